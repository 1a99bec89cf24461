//! The heuristic's speed on one thread. Rivals take turns, and each figure is a median of the rounds.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use contraflow_core::model::{Demands, Project, Protection, Traffic, Unit, builtin};
use contraflow_core::solve::{Problem, greedy};
use contraflow_formats::import;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const ROUNDS: u32 = 7;
/// The crosstalk limit binds at all three, and costs the most time between the extremes.
const COUPLINGS: [f64; 3] = [1e-8, 3e-8, 1e-7];

/// In milliseconds.
struct Round {
    literal: f64,
    plain: f64,
    tuned: f64,
    dedicated: f64,
    shared: f64,
    free: f64,
    limited: [f64; 3],
    best_of_1000: f64,
    small: f64,
    large: f64,
    /// With shared backups: 1000 requests, and 10,000.
    growing_shared: [f64; 2],
}

fn main() -> Result<(), Box<dyn Error>> {
    let network = builtin::network("nsfnet").ok_or("no NSFNET")?;
    let bytes = include_bytes!("../../../benchmarks/nsfnet-x20.csv");
    let file = import::read("nsfnet-x20.csv", bytes, &Default::default())?;
    let list = file.demands.ok_or("no demands")?;
    let listed = import::project::read(network.clone().into(), Some(&list), &Default::default())?;
    let problem = |demands| Problem::new(&Project::new(network.clone(), demands));
    let generated =
        |requests| problem(Demands::Generated(Traffic { requests, ..Traffic::default() }));
    let (paper, small, large) = (Problem::new(&listed)?, generated(1000)?, generated(10_000)?);
    let protected = |protect| Problem::new(&listed.with(|it| it.question.rules.protect = protect));
    let (dedicated, shared) = (protected(Protection::Dedicated)?, protected(Protection::Shared)?);
    let in_gbps = |coupling: Option<f64>| {
        let demands = Demands::Generated(Traffic { x: 200, min_slots: 50, ..Traffic::default() });
        let mut project = Project::new(network.clone(), demands);
        let (rules, fibre) = (&mut project.question.rules, &mut project.question.catalogue.fibre);
        (rules.unit, rules.guard, rules.skip_unreachable) = (Unit::Gbps, 1, true);
        rules.crosstalk_limit = coupling.is_some();
        fibre.coupling = coupling.unwrap_or(fibre.coupling);
        Problem::new(&project)
    };
    let free = in_gbps(None)?;
    let limited =
        [in_gbps(Some(COUPLINGS[0]))?, in_gbps(Some(COUPLINGS[1]))?, in_gbps(Some(COUPLINGS[2]))?];
    let with_shared = |requests| {
        let demands = Demands::Generated(Traffic { requests, ..Traffic::default() });
        let project = Project::new(network.clone(), demands);
        Problem::new(&project.with(|it| it.question.rules.protect = Protection::Shared))
    };
    let (small_shared, large_shared) = (with_shared(1000)?, with_shared(10_000)?);

    let rounds = Vec::from_iter((0..ROUNDS).map(|order| Round {
        literal: milliseconds(|| greedy::literal_plan(&paper, order)),
        plain: mean_of(20, |order| greedy::plain_plan(&paper, order)),
        tuned: whole_order(&paper, 200),
        dedicated: whole_order(&dedicated, 50),
        shared: whole_order(&shared, 5),
        free: whole_order(&free, 100),
        limited: limited.each_ref().map(|problem| whole_order(problem, 20)),
        best_of_1000: milliseconds(|| greedy::best_plan(&paper, 0..1000)),
        small: whole_order(&small, 100),
        large: whole_order(&large, 10),
        growing_shared: [whole_order(&small_shared, 5), whole_order(&large_shared, 1)],
    }));
    let median = |figure: &dyn Fn(&Round) -> f64| {
        let mut figures = Vec::from_iter(rounds.iter().map(figure));
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    };
    HEAP.reset_peak_usage();
    black_box(greedy::best_plan(&large, 0..10));

    println!("literal, one order                 {:8.1} ms", median(&|round| round.literal));
    println!(
        "plain, one whole order             {:8.3} ms  {:.1} times that of tuned",
        median(&|round| round.plain),
        median(&|round| round.plain / round.tuned)
    );
    println!(
        "tuned, one whole order             {:8.3} ms  {:.0} times as fast as literal",
        median(&|round| round.tuned),
        median(&|round| round.literal / round.tuned)
    );
    println!(
        "dedicated backups, one whole order {:8.3} ms  {:.1} times that of tuned",
        median(&|round| round.dedicated),
        median(&|round| round.dedicated / round.tuned)
    );
    println!(
        "shared backups, one whole order    {:8.3} ms  {:.1} times that of tuned",
        median(&|round| round.shared),
        median(&|round| round.shared / round.tuned)
    );
    for (place, coupling) in COUPLINGS.into_iter().enumerate() {
        println!(
            "Gb/s under the limit, h = {coupling:e}     {:8.3} ms  {:.1} times that of a free order",
            median(&|round| round.limited[place]),
            median(&|round| round.limited[place] / round.free)
        );
    }
    println!(
        "tuned, best of 1000 orders         {:8.0} ms  {:.0} times as fast as literal",
        median(&|round| round.best_of_1000),
        median(&|round| 1000.0 * round.literal / round.best_of_1000)
    );
    println!(
        "10,000 requests, one whole order   {:8.1} ms  {:.1} times that of 1000",
        median(&|round| round.large),
        median(&|round| round.large / round.small)
    );
    println!(
        "the same with shared backups       {:8.1} ms  {:.1} times that of 1000",
        median(&|round| round.growing_shared[1]),
        median(&|round| round.growing_shared[1] / round.growing_shared[0])
    );
    println!("10,000 requests, peak heap         {:8.1} MB", HEAP.peak_usage_as_mb());
    Ok(())
}

/// The mean time of an order that is planned to its end, from fresh buffers to a finished plan.
fn whole_order(problem: &Problem, orders: u32) -> f64 {
    mean_of(orders, |order| greedy::best_plan(problem, order..order + 1))
}

fn mean_of<T>(orders: u32, pass: impl Fn(u32) -> T) -> f64 {
    let all = || {
        for order in 0..orders {
            black_box(pass(order));
        }
    };
    milliseconds(all) / f64::from(orders)
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64() * 1000.0
}
