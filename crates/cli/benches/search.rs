//! The optimiser beside the best known results, through the command line on two threads.

use std::error::Error;
use std::process::Command;

use serde_json::Value;

const BENCHMARKS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../benchmarks");

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| Demands | `lc` fibres | After 1 s | After 10 s | Best known | Bound | Known bound | Crosstalk at `lc`'s fibres | Best known |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    for row in include_str!("../../../benchmarks/best-known.csv").lines().skip(1) {
        let [demands, network, cores, slots, paper, _, bound, best, _, quietest] =
            Vec::from_iter(row.split(','))[..]
        else {
            return Err(format!("a row is not whole: {row}").into());
        };
        let search = |options: &[&str]| -> Result<Value, Box<dyn Error>> {
            let output = Command::new(env!("CARGO_BIN_EXE_contraflow"))
                .args(["plan", network, "--demands", &format!("{BENCHMARKS}/{demands}.csv")])
                .args([
                    "--cores",
                    cores,
                    "--slots",
                    slots,
                    "--method",
                    "search",
                    "--threads",
                    "2",
                    "--json",
                ])
                .args(options)
                .output()?;
            // Reading a plan verifies it.
            Ok(serde_json::to_value(
                contraflow_formats::plan_file::read(demands, &output.stdout)?.summary,
            )?)
        };
        let (early, late) = (search(&["--time-limit", "1"])?, search(&["--time-limit", "10"])?);
        let quiet = search(&["--time-limit", "10", "--max-fibres", paper])?;
        println!(
            "| {demands} | {paper} | {} | **{}** | {best} | {} | {bound} | **{}** | {quietest} |",
            early["fibres"], late["fibres"], late["lower_bound"], quiet["crosstalk"]
        );
    }
    Ok(())
}
