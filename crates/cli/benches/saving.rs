//! What counter-propagation saves in cost under each kind of protection, paired by seed.

mod common;

use std::error::Error;

use contraflow_core::model::Protection;
use contraflow_core::sweeps::Estimate;

const SEEDS: u64 = 5;
const NETWORKS: [&str; 2] = ["nsfnet", "cost239"];
/// The same load, symmetric and one-sided.
const ASYMMETRIES: [u32; 2] = [1, 3];

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Network | AR | No backups | Dedicated | Shared |");
    println!("|---|---|---|---|---|");
    for network in NETWORKS {
        for ar in ASYMMETRIES {
            let case = format!("{network} --x 40 --ar {ar} --minimise cost --time-limit 3");
            let cells =
                Protection::ALL.iter().map(|kind| cell(&format!("{case} --protect {kind}")));
            println!(
                "| {network} | {ar} | {} |",
                cells.collect::<Result<Vec<_>, _>>()?.join(" | ")
            );
        }
    }
    Ok(())
}

fn cell(case: &str) -> Result<String, Box<dyn Error>> {
    let mut savings = Vec::new();
    for seed in 1..=SEEDS {
        let cost = |mode| {
            common::search(&format!("{case} --seed {seed} --mode {mode}"))
                .map(|it| it.assessment.cost)
        };
        savings.push(100.0 * (1.0 - cost("counter")? / cost("co")?));
    }
    let Estimate { mean, spread, .. } = Estimate::of(savings).ok_or("there are no seeds")?;
    Ok(format!("{mean:.1} ± {:.1} %", spread.unwrap_or(0.0)))
}
