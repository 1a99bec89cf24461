//! The optimiser's cost after 10 s, beside the bounds that HiGHS proved.

mod common;

use std::error::Error;

use contraflow_figures::text::words::grouped;

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Demands | Backups | Detour | Cost | Known bound | Cost over it | Our bound |");
    println!("|---|---|---|---|---|---|---|");
    for row in include_str!("../../../benchmarks/cost-bounds.csv").lines().skip(1) {
        let [demands, network, cores, slots, protect, stretch, known, _] =
            Vec::from_iter(row.split(','))[..]
        else {
            return Err(format!("a row is not whole: {row}").into());
        };
        let (limit, detour) = match stretch {
            "" => (String::new(), "any"),
            _ => (format!("--max-stretch {stretch}"), stretch),
        };
        let plan = common::search(&format!(
            "{network} --demands {demands}.csv --cores {cores} --slots {slots} \
             --minimise cost --protect {protect} {limit} --time-limit 10"
        ))?;
        let figures =
            [plan.assessment.cost, known.parse()?, plan.summary.cost_bound.unwrap_or(0.0)];
        let over = 100.0 * (figures[0] / figures[1] - 1.0);
        let [cost, known, ours] = figures.map(|km: f64| grouped(km.round() as u64));
        println!(
            "| {demands} | {protect} | {detour} | {cost} | {known} | **{over:.1} %** | {ours} |"
        );
    }
    Ok(())
}
