//! The heuristic's speed on one thread. Rivals take turns, and each figure is a median of the rounds.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use contraflow_core::{Demands, Problem, Scenario, Settings, Traffic, builtin, heuristic};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const ROUNDS: u32 = 7;

fn main() -> Result<(), Box<dyn Error>> {
    let network = builtin::network("nsfnet").ok_or("no NSFNET")?;
    let file = contraflow_formats::read(
        "nsfnet-x20.csv",
        include_bytes!("../../../benchmarks/nsfnet-x20.csv"),
        &contraflow_formats::Choices::default(),
    )?;
    let listed =
        Demands::Listed(file.demands.ok_or("no demands")?.resolve(&network, 1.0, false)?.into());
    let problem = |demands| {
        Problem::new(&Scenario {
            network: network.clone().into(),
            demands,
            settings: Settings::default(),
        })
    };
    let generated =
        |requests| problem(Demands::Generated(Traffic { requests, ..Traffic::default() }));
    let (paper, small, large) = (problem(listed)?, generated(1000)?, generated(10_000)?);

    let rounds = Vec::from_iter((0..ROUNDS).map(|round| {
        let literal = milliseconds(|| heuristic::literal(&paper, round));
        [
            literal,
            whole_order(&paper, 200),
            milliseconds(|| heuristic::best_of(&paper, 0..1000, None)),
            whole_order(&small, 100),
            whole_order(&large, 10),
        ]
    }));
    let median = |figure: fn(&[f64; 5]) -> f64| {
        let mut figures = Vec::from_iter(rounds.iter().map(figure));
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    };
    HEAP.reset_peak_usage();
    black_box(heuristic::best_of(&large, 0..10, None));

    println!("literal, one order                 {:8.1} ms", median(|round| round[0]));
    println!(
        "tuned, one whole order             {:8.3} ms  {:.0} times as fast",
        median(|round| round[1]),
        median(|round| round[0] / round[1])
    );
    println!(
        "tuned, best of 1000 orders         {:8.0} ms  {:.0} times as fast",
        median(|round| round[2]),
        median(|round| 1000.0 * round[0] / round[2])
    );
    println!(
        "10,000 requests, one whole order   {:8.1} ms  {:.1} times that of 1000",
        median(|round| round[4]),
        median(|round| round[4] / round[3])
    );
    println!("10,000 requests, peak heap         {:8.1} MB", HEAP.peak_usage_as_mb());
    Ok(())
}

/// The mean time of an order that is planned to its end, from fresh buffers to a finished plan.
fn whole_order(problem: &Problem, orders: u32) -> f64 {
    milliseconds(|| {
        (0..orders)
            .for_each(|order| _ = black_box(heuristic::best_of(problem, order..order + 1, None)))
    }) / f64::from(orders)
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64() * 1000.0
}
