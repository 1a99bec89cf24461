//! The optimiser. It improves a plan in *steps*, each of which depends only on the plan before it
//! and on its own numbers, so that a list of steps makes the same plan again on any machine.
//!
//! A step that lays fibres goes through [`design`], [`fit`] and [`plant`]; all end with [`anneal`].

mod anneal;
mod design;
mod duct;
mod fit;
mod flow;
mod menu;
mod meter;
mod pattern;
mod plant;
mod step;
mod strain;
mod tree;

use serde::{Deserialize, Serialize};

use self::anneal::anneal;
use self::design::Designer;
use self::fit::Fitter;
use self::flow::Flow;
use self::menu::{Menu, TOLL};
use self::meter::Meter;
use self::plant::Plant;
pub(crate) use self::step::{Aim, Step};
use crate::clock::Deadline;
use crate::random::{Random, Stream};
use crate::solution::Solution;
use crate::{Problem, heuristic};

/// Starting temperatures, as shares of the crosstalk of an average lightpath.
const HEAT: f64 = 0.06;
const REHEAT: f64 = 0.05;
/// The part of a toll that is the same on every hop; the rest follows the flow's prices.
const FLAT_TOLL: f64 = 0.4;

/// What a step starts from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Footing {
    pub solution: Solution,
    pub draft: Option<Draft>,
}

/// Fibres for a better plan, which the next step may improve on though they gave no such plan yet.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Draft {
    aim: Aim,
    pub fibres: u32,
    pub cost: f64,
    cores: Vec<u32>,
}

/// What a step makes, unless it fails or runs out of time; and the effort that it took.
pub(crate) fn take(
    problem: &Problem,
    step: Step,
    from: &Footing,
    deadline: Deadline,
) -> (Option<Footing>, f64) {
    let mut meter = Meter::new(deadline);
    let mut random = Random::new(problem.settings().seed, Stream::Step(step.number));
    let footing = match step.lay {
        Some((aim, fibres)) => {
            relay(problem, from, aim, fibres, step.effort.into(), &mut random, &mut meter)
        }
        None => quieten(problem, from, step.effort.into(), &mut random, &mut meter),
    };
    (footing.filter(|_| !meter.is_late()), meter.effort_spent())
}

fn relay(
    problem: &Problem,
    from: &Footing,
    aim: Aim,
    fibres: u32,
    effort: f64,
    random: &mut Random,
    meter: &mut Meter,
) -> Option<Footing> {
    let [designing, fitting, annealing] = match aim {
        Aim::Room => [0.4, 0.6, 0.05],
        Aim::Quiet => [0.2, 0.3, 0.75],
    }
    .map(|share| share * effort);
    let flow = Designer::design(problem, from, fibres, aim, designing, random, meter)?;
    let mut build = || {
        let detour = if aim == Aim::Room { 2.5 } else { 1.0 };
        let menu = Menu::new(problem, &tolls(problem, &flow), detour, meter)?;
        let placements =
            Fitter::new(problem, &menu, &flow.strain.cores).fit(fitting, random, meter)?;
        let mut plant = Plant::colour(problem, &flow.strain.cores, placements, random, meter)?;
        anneal(&mut plant, &menu, HEAT, annealing, random, meter);
        finish(problem, plant, meter)
    };
    // The flow is not quite even, so a little over full may still fit.
    Some(match (flow.peak() < 1.02).then(&mut build).flatten() {
        Some(solution) => Footing { solution, draft: None },
        None => Footing {
            solution: from.solution.clone(),
            draft: Some(Draft { aim, fibres, cost: flow.cost(), cores: flow.strain.cores }),
        },
    })
}

fn tolls(problem: &Problem, flow: &Flow) -> Vec<Option<u32>> {
    let prices = Vec::from_iter(
        problem
            .scenario
            .network
            .hops()
            .map(|hop| Some(flow.price(hop)).filter(|price| price.is_finite())),
    );
    let paid: f64 =
        prices.iter().zip(&flow.load).map(|(price, load)| price.unwrap_or(0.0) * load).sum();
    let mean = paid / flow.load.iter().sum::<f64>();
    let toll = |price: f64| {
        (f64::from(TOLL) * (FLAT_TOLL + (1.0 - FLAT_TOLL) * (price / mean).min(20.0))) as u32
    };
    prices.into_iter().map(|price| price.map(toll)).collect()
}

fn quieten(
    problem: &Problem,
    from: &Footing,
    effort: f64,
    random: &mut Random,
    meter: &mut Meter,
) -> Option<Footing> {
    let mut plant = Plant::of(problem, &from.solution, meter)?;
    let tolls = Vec::from_iter(
        problem.scenario.network.hops().map(|hop| plant.is_open(hop).then_some(TOLL)),
    );
    let menu = Menu::new(problem, &tolls, 1.0, meter)?;
    anneal(&mut plant, &menu, REHEAT, effort, random, meter);
    Some(Footing { solution: finish(problem, plant, meter)?, draft: from.draft.clone() })
}

/// Annealing knows only the paper's crosstalk. Lightpaths that pass a limit in dB are placed anew.
fn finish(problem: &Problem, plant: Plant, meter: &mut Meter) -> Option<Solution> {
    let solution = plant.into_solution();
    if !problem.settings().physics.crosstalk_limit {
        return Some(solution);
    }
    meter.spend(3000 * solution.placements.len())?;
    heuristic::repair(problem, &solution, || meter.spend(250 * problem.slots()).is_some())
}
