//! A checked simulation: the curves, loads and seeds that make up its runs.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::arrivals::Generator;
use super::fibres::Fibres;
use super::{Curve, Policy, loads};
use crate::model::settings::live::{self, FIBRES, LOAD, SEEDS};
use crate::model::settings::{self, Options, Section, Setting};
use crate::model::{
    Catalogue, Cure, Diagnostic, Directions, Duct, Fibre, Live, Mode, Plan, Project, Question,
    Rules, Solver, limits, readable,
};

/// The fibres on each link of a network that has no plan: one pair, which suits every mode.
const USUAL_FIBRES: u32 = 2;
const LOADS: RangeInclusive<f64> = 1e-6..=1e6;

#[derive(Clone)]
pub struct Simulation {
    pub(super) project: Project,
    pub(super) live: Live,
    pub(super) fibre: Fibre,
    pub(super) generator: Generator,
    pub(super) curves: Vec<(Curve, Arc<Fibres>)>,
    /// Each link's duct, which binds no simulation but may call for a note.
    pub(super) ducts: Vec<Duct>,
}

impl Simulation {
    /// Requests are drawn from the project's demands. Unless `live` gives a number of fibres, each
    /// mode has those of its own plan, or else as many as the first plan has.
    pub fn new(
        project: &Project,
        plans: &[Plan],
        modes: &[Mode],
        policies: &[Policy],
        live: Live,
    ) -> Result<Self, Diagnostic> {
        live.check_ranges()?;
        check_loads(live.loads.as_deref().unwrap_or_default())?;
        let ducts = project.question.network.links.iter().map(|link| link.duct.clone()).collect();
        let project = without_planning(project);
        let generator = Generator::new(&project, &live)?;
        let fibre = project.question.catalogue.cross_section()?;
        let mut simulation = Self { project, live, fibre, generator, curves: Vec::new(), ducts };
        for mode in BTreeSet::from_iter(modes.iter().copied()) {
            let fixed = [Directions::Fixed];
            let directions =
                if mode == Mode::Counter { &simulation.live.directions[..] } else { &fixed };
            for directions in BTreeSet::from_iter(directions.iter().copied()) {
                let fibres = Arc::new(simulation.fibres(plans, (mode, directions))?);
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

    fn fibres(&self, plans: &[Plan], design: (Mode, Directions)) -> Result<Fibres, Diagnostic> {
        let Question { network, catalogue, rules, .. } = &self.project.question;
        let (mode, directions) = design;
        let plan = plans.iter().find(|plan| plan.rules.mode == mode).or(plans.first());
        let plan = plan.filter(|_| self.live.fibres.is_none());
        if plan.is_some_and(|plan| !plan.network.has_links_of(network)) {
            let cure = Cure::Choose(&FIBRES, "a number of fibres for each link".into());
            return Err(Diagnostic::new("The plan is of another network.", [cure]));
        }
        let counts = match plan {
            Some(plan) => plan.fibres_by_link(),
            None => vec![self.live.fibres.unwrap_or(USUAL_FIBRES); network.links.len()],
        };
        let cores = counts.iter().copied().map(u64::from).sum::<u64>() * self.fibre.cores() as u64;
        // The two tables of exposure, and a generous share of all else.
        if cores * (16 * u64::from(rules.slots) + 512) > limits::MEMORY {
            let cause = format!(
                "So many cores need more than the limit of {} MB of memory.",
                limits::MEMORY >> 20
            );
            return Err(Diagnostic::new(
                cause,
                [Cure::Lower(&FIBRES), Cure::Lower(&settings::SLOTS)],
            ));
        }
        let has_directions = |plan: &&Plan| {
            (plan.rules.mode, plan.catalogue.fibre.cores) == (mode, catalogue.fibre.cores)
        };
        match plan.filter(has_directions).filter(|_| directions == Directions::Fixed) {
            Some(plan) => Ok(Fibres::planned(plan, &self.fibre)),
            None => Fibres::counted(network, &counts, &self.fibre, design),
        }
    }

    /// The project, without the settings that only planning needs.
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

    /// Whether a run belongs to one of the `shards`, counting from 0. A shard takes all curves
    /// of a load, as they differ much in cost.
    pub fn is_in_shard(&self, run: usize, shard: usize, shards: usize) -> bool {
        run / self.curves.len() % shards == shard
    }

    /// Each curve with its fibres, for a fingerprint.
    pub fn curves_with_fibres(&self) -> impl serde::Serialize + use<> {
        self.curves.clone()
    }

    /// Whether a setting of a project bears on planning alone.
    pub fn ignores(setting: &Setting) -> bool {
        matches!(setting.section, Section::Optimiser | Section::Building)
            || [&settings::METHOD, &settings::ORDERS, &settings::REQUESTS].contains(&setting)
    }

    /// The note for a user who has given this setting, if it has an effect on none of the runs.
    pub fn idle(&self, setting: &'static Setting, options: &Options) -> Option<Diagnostic> {
        let asked = (options.solver.routes as usize, self.live.route_order);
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
            _ => return options.idle_in_counts(setting),
        };
        Some(setting.idle_because(reason))
    }
}

fn check_loads(loads: &[f64]) -> Result<(), Diagnostic> {
    for (place, load) in loads.iter().enumerate().take(limits::RUNS) {
        let (cause, wanted) = if !LOADS.contains(load) {
            (
                format!("The load is {} Erlang.", readable(*load)),
                "loads above 0, from 0.000001 to 1000000",
            )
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
    let Project { mut question, solver } = project.clone();
    question.kept = None;
    let links = Arc::make_mut(&mut question.network).links.iter_mut();
    links.for_each(|link| link.duct = Duct::default());
    let (fibre, usual) = (&mut question.catalogue.fibre, Catalogue::default().fibre);
    (fibre.price_per_km, fibre.price_per_fibre) = (usual.price_per_km, usual.price_per_fibre);
    let Rules {
        mode, max_stretch, protect, disjoint, minimise, max_fibres, max_cost, alpha, ..
    } = Rules::default();
    question.rules = Rules {
        mode,
        max_stretch,
        protect,
        disjoint,
        minimise,
        max_fibres,
        max_cost,
        alpha,
        ..question.rules
    };
    Project {
        question,
        solver: Solver { routes: solver.routes, seed: solver.seed, ..Solver::default() },
    }
}
