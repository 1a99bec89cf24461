//! The optimiser on large public networks, whose files lie in the folder that NETWORKS names.

mod common;

use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::var("NETWORKS").map_err(|_| "set NETWORKS to the networks' folder")?;
    println!(
        "| File | Nodes | Requests | First pass | After 2 s | After 20 s | Fluid design | Bound | HiGHS's bound |"
    );
    println!("|---|---|---|---|---|---|---|---|---|");
    for row in include_str!("../../../benchmarks/large.csv").lines().skip(1) {
        let [file, requests, bound, fluid] = Vec::from_iter(row.split(','))[..] else {
            return Err(format!("a row is not whole: {row}").into());
        };
        let path = Path::new(&folder).join(file);
        let search = |options: &str| {
            common::search(&format!("{} --requests {requests} {options}", path.display()))
        };
        let first = search("--time-limit 0.001")?;
        let (early, late) = (search("--time-limit 2")?, search("--time-limit 20")?);
        println!(
            "| {file} | {} | {requests} | {} | {} | **{}** | {fluid} | {} | {bound} |",
            first.network.nodes.len(),
            first.summary.fibres,
            early.summary.fibres,
            late.summary.fibres,
            late.summary.lower_bound.unwrap_or(0),
        );
    }
    Ok(())
}
