//! The optimiser beside the best known results.

mod common;

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| Demands | `lc` fibres | After 1 s | After 10 s | Bound | Known bound | Crosstalk at `lc`'s fibres |"
    );
    println!("|---|---|---|---|---|---|---|");
    for row in include_str!("../../../benchmarks/best-known.csv").lines().skip(1) {
        let [demands, network, cores, slots, paper, _, bound, ..] =
            Vec::from_iter(row.split(','))[..]
        else {
            return Err(format!("a row is not whole: {row}").into());
        };
        let case = format!("{network} --demands {demands}.csv --cores {cores} --slots {slots}");
        let search =
            |options: &str| common::search(&format!("{case} {options}")).map(|plan| plan.summary);
        let (early, late) = (search("--time-limit 1")?, search("--time-limit 10")?);
        let spending = search(&format!("--time-limit 10 --max-fibres {paper}"))?;
        println!(
            "| {demands} | {paper} | {} | **{}** | {} | {bound} | **{}** |",
            early.fibres,
            late.fibres,
            late.lower_bound.unwrap_or(0),
            spending.crosstalk
        );
    }
    Ok(())
}
