//! The simulator's speed on one thread. Rivals take turns, and each figure is a median of the rounds.

mod masks;

use std::error::Error;
use std::time::Instant;

use contraflow_core::model::settings::{self, Entries, Options};
use contraflow_core::model::{Mode, Network, builtin};
use contraflow_core::simulation::{Cause, Policy, Simulation, Simulator};
use contraflow_formats::import::{self, project};

use self::masks::Masks;

const ROUNDS: usize = 9;
const LOAD: f64 = 171.74;
const DEEP_RMSA: &str =
    "cores=1 slots=100 gbps=1 routes=5 live-arrivals=demands live-sizes=25..100";
const SEVEN_CORES: &str = "x=40 ar=3 live-load=450";

/// Serves some requests, and gives their number with the share that was blocked.
type Rival = (String, Box<dyn FnMut() -> (u64, f64)>);

fn main() -> Result<(), Box<dyn Error>> {
    let file = include_bytes!("../../../../benchmarks/deeprmsa-nsfnet.csv");
    let ordinary =
        import::read("nsfnet.csv", file, &Default::default())?.network.ok_or("no network")?;
    let links =
        Vec::from_iter(ordinary.links.iter().map(|link| (link.a, link.b, link.length.km())));
    let masks = Masks::new(ordinary.nodes.len(), &links);
    let mut rivals: Vec<Rival> = vec![(
        "a plain loop over bit masks".into(),
        Box::new(move || (1_000_000, masks.run(LOAD, 1_000_000))),
    )];
    for &policy in Policy::ALL {
        let requests = if policy == Policy::FirstFit { 1_000_000 } else { 100_000 };
        let options = format!("{DEEP_RMSA} live-load={LOAD} live-requests={requests}");
        rivals.push(simulated("1 core", &ordinary, Mode::OneWay, policy, &options)?);
    }
    let nsfnet = builtin::network("nsfnet").ok_or("no NSFNET")?;
    for &policy in Policy::ALL {
        let options = format!("{SEVEN_CORES} live-requests=30000");
        rivals.push(simulated("7 cores", &nsfnet, Mode::Counter, policy, &options)?);
    }

    let mut round = || {
        let measure = |(_, run): &mut Rival| {
            let start = Instant::now();
            let (requests, blocking) = run();
            (requests as f64 / start.elapsed().as_secs_f64(), blocking)
        };
        Vec::from_iter(rivals.iter_mut().map(measure))
    };
    let rounds = Vec::from_iter((0..ROUNDS).map(|_| round()));
    for (place, (name, _)) in rivals.iter().enumerate() {
        let speed = median(rounds.iter().map(|round| round[place].0));
        let ratio = median(rounds.iter().map(|round| round[place].0 / round[0].0));
        let blocking = 100.0 * rounds[0][place].1;
        println!(
            "{name:28} {speed:9.0} requests/s  {ratio:.3} of the loop's speed  {blocking:.2} % blocked"
        );
    }
    Ok(())
}

fn simulated(
    name: &str,
    network: &Network,
    mode: Mode,
    policy: Policy,
    options: &str,
) -> Result<Rival, Box<dyn Error>> {
    let mut entries = Entries::default();
    entries
        .set(&settings::MODULATIONS, include_str!("../../../../benchmarks/deeprmsa-formats.csv"));
    entries.set(&settings::live::WARM_UP, "0");
    for (name, text) in options.split(' ').filter_map(|option| option.split_once('=')) {
        entries.set(settings::named(name).ok_or("no such setting")?, text);
    }
    let project = project::read(network.clone().into(), None, &entries)?;
    let mut simulator = Simulator::new(&Simulation::new(
        &project,
        &[],
        &[mode],
        &[policy],
        Options::read_live(&entries)?,
    )?);
    let run = move || {
        let counts = simulator.run(0).counts;
        (counts.requests, counts.blocking(Cause::ALL))
    };
    Ok((format!("{name}, {policy}"), Box::new(run)))
}

fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures = Vec::from_iter(figures);
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}
