//! A checked question: the curves, loads and seeds that make up its runs.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::arrivals::Source;
use super::fibres::Fibres;
use super::{Curve, Policy, loads};
use crate::model::settings::live::{self, FIBRES, LOAD, SEEDS};
use crate::model::settings::{self, Options, Section, Setting};
use crate::model::{
    Cure, Diagnostic, Directions, Fibre, Live, Mode, Outcome, Plan, Project, Rules, Settings,
    limits,
};

/// On each link of a network that has no plan: one pair, which suits every mode.
const USUAL_FIBRES: u32 = 2;
const LOADS: RangeInclusive<f64> = 1e-6..=1e6;

#[derive(Clone)]
pub struct Simulation {
    pub(super) project: Project,
    pub(super) live: Live,
    pub(super) fibre: Fibre,
    pub(super) source: Source,
    pub(super) curves: Vec<(Curve, Arc<Fibres>)>,
}

impl Simulation {
    /// Requests are drawn from the project's demands. Unless `live` gives a number of fibres, each
    /// mode has those of its own plan, or else as many as the first plan has.
    pub fn new(
        project: &Project,
        plans: &[Outcome],
        modes: &[Mode],
        policies: &[Policy],
        live: Live,
    ) -> Result<Self, Diagnostic> {
        live.check_ranges()?;
        check_loads(live.loads.as_deref().unwrap_or_default())?;
        let project = without_planning(project);
        let source = Source::new(&project, &live)?;
        let fibre = project.scenario.settings.fibre()?;
        let mut simulation = Self { project, live, fibre, source, curves: Vec::new() };
        let plans = Vec::from_iter(plans.iter().map(Outcome::with_backups));
        for mode in BTreeSet::from_iter(modes.iter().copied()) {
            let fixed = [Directions::Fixed];
            let directions =
                if mode == Mode::Counter { &simulation.live.directions[..] } else { &fixed };
            for directions in BTreeSet::from_iter(directions.iter().copied()) {
                let fibres = Arc::new(simulation.fibres(&plans, (mode, directions))?);
                let count = mode.copies() * (fibres.cores() / simulation.fibre.cores()) as u32;
                for policy in BTreeSet::from_iter(policies.iter().copied()) {
                    simulation
                        .curves
                        .push((Curve::new(mode, directions, policy, count), fibres.clone()));
                }
            }
        }
        if !(1..=limits::RUNS).contains(&simulation.runs()) {
            let cause = format!(
                "That makes {} runs, and a simulation has 1 to {}.",
                simulation.runs(),
                limits::RUNS
            );
            let cures = [Cure::Lower(&SEEDS), Cure::Choose(&LOAD, "fewer loads".into())];
            return Err(Diagnostic::new(cause, cures).about(&SEEDS));
        }
        Ok(simulation)
    }

    fn fibres(
        &self,
        plans: &[Arc<Plan>],
        design: (Mode, Directions),
    ) -> Result<Fibres, Diagnostic> {
        let scenario = &self.project.scenario;
        let (mode, directions) = design;
        let plan = plans.iter().find(|plan| plan.settings.mode == mode).or(plans.first());
        let plan = plan.filter(|_| self.live.fibres.is_none());
        if plan.is_some_and(|plan| plan.network.links != scenario.network.links) {
            let cure = Cure::Choose(&FIBRES, "a number of fibres for each link".into());
            return Err(Diagnostic::new("The plan is of another network.", [cure]));
        }
        let counts = match plan {
            Some(plan) => plan.fibres_by_link(),
            None => vec![self.live.fibres.unwrap_or(USUAL_FIBRES); scenario.network.links.len()],
        };
        let cores = counts.iter().copied().map(u64::from).sum::<u64>() * self.fibre.cores() as u64;
        // The two tables of exposure, and a generous share of all else.
        if cores * (16 * u64::from(scenario.settings.slots) + 512) > limits::MEMORY {
            let cause = format!(
                "So many cores need more than the limit of {} MB of memory.",
                limits::MEMORY >> 20
            );
            return Err(Diagnostic::new(
                cause,
                [Cure::Lower(&FIBRES), Cure::Lower(&settings::SLOTS)],
            ));
        }
        let has_directions = |plan: &&Arc<Plan>| {
            (plan.settings.mode, plan.settings.cores) == (mode, scenario.settings.cores)
        };
        match plan.filter(has_directions).filter(|_| directions == Directions::Fixed) {
            Some(plan) => Ok(Fibres::planned(plan, &self.fibre)),
            None => Fibres::counted(&scenario.network, &counts, &self.fibre, design),
        }
    }

    /// Without the settings that only planning needs.
    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn live(&self) -> &Live {
        &self.live
    }

    pub fn runs(&self) -> usize {
        self.curves.len() * self.loads_of_a_curve() * self.live.seeds as usize
    }

    pub(super) fn loads_of_a_curve(&self) -> usize {
        self.live.loads.as_ref().map_or(loads::COUNT, Vec::len)
    }

    /// Whether a run belongs to one of so many `shards`, counting from 0. A shard takes all curves
    /// of a load, as they differ much in cost.
    pub fn is_in_shard(&self, run: usize, shard: usize, shards: usize) -> bool {
        run / self.curves.len() % shards == shard
    }

    /// All that its counts depend on, for a fingerprint. More seeds only add runs, so they do not count.
    pub fn essence(&self) -> impl serde::Serialize {
        let curves = Vec::from_iter(self.curves.iter().map(|(curve, fibres)| (curve, &**fibres)));
        (
            &self.project.scenario,
            &self.project.rules,
            Live { seeds: 0, ..self.live.clone() },
            curves,
        )
    }

    /// Whether a setting of a project bears on planning alone.
    pub fn ignores(setting: &Setting) -> bool {
        matches!(setting.section, Section::Optimiser | Section::Building)
            || [&settings::METHOD, &settings::ORDERS, &settings::REQUESTS].contains(&setting)
    }

    /// The note for a user who has given this setting, if it has an effect on none of the runs.
    pub fn idle(&self, setting: &'static Setting, options: &Options) -> Option<Diagnostic> {
        let asked = (options.settings.routes as usize, self.live.route_order);
        let none_has =
            |wanted: &dyn Fn(&Curve) -> bool| !self.curves.iter().any(|(curve, _)| wanted(curve));
        let reason = match setting {
            _ if Self::ignores(setting) => "it is only for planning",
            _ if *setting == settings::SEED => return None,
            _ if [&settings::X, &settings::MIN_SLOTS].contains(&setting)
                && self.live.sizes.is_some() =>
            {
                "the range of sizes takes its place"
            }
            _ if *setting == settings::ROUTES
                && none_has(&|curve| curve.policy.routes(asked).0 == asked.0) =>
            {
                "the policy takes more routes than that"
            }
            _ if *setting == live::ROUTE_ORDER
                && none_has(&|curve| curve.policy.routes(asked).1 == asked.1) =>
            {
                "the policy has an order of its own"
            }
            _ if *setting == live::DIRECTIONS && none_has(&|curve| curve.mode == Mode::Counter) => {
                "it is only for the mode counter"
            }
            _ => return setting.idle(options).or_else(|| setting.idle_without_decibels(options)),
        };
        Some(setting.idle_because(reason))
    }
}

fn check_loads(loads: &[f64]) -> Result<(), Diagnostic> {
    for (place, load) in loads.iter().enumerate().take(limits::RUNS) {
        let (cause, wanted) = if !LOADS.contains(load) {
            (format!("The load is {load} Erlang."), "loads above 0, from 0.000001 to 1000000")
        } else if loads[..place].contains(load) {
            (format!("The load {load} is listed twice."), "each load once")
        } else {
            continue;
        };
        return Err(Diagnostic::new(cause, [Cure::Choose(&LOAD, wanted.into())]).about(&LOAD));
    }
    Ok(())
}

/// A simulation lays nothing, keeps nothing and protects nothing.
fn without_planning(project: &Project) -> Project {
    let scenario = project.scenario.with(|settings| {
        let usual = Settings::default();
        settings.switch_to(usual.method);
        settings.mode = usual.mode;
        settings.orders = usual.orders;
    });
    let usual = Rules::default();
    let rules = Rules {
        minimise: usual.minimise,
        price_per_km: usual.price_per_km,
        price_per_fibre: usual.price_per_fibre,
        max_cost: usual.max_cost,
        max_stretch: usual.max_stretch,
        protect: usual.protect,
        disjoint: usual.disjoint,
        ..project.rules.clone()
    };
    Project::new(scenario, rules)
}
