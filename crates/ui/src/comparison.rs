//! One scenario planned in each design.

use std::rc::Rc;
use std::sync::Arc;

use contraflow_core::run::{Batch, Run};
use contraflow_core::{Method, Mode, Network, Plan, Scenario};
use contraflow_figures::Point;

use crate::inputs::Inputs;
use crate::{controls, dom};

pub struct Comparison {
    /// Differs from that of every other comparison.
    pub stamp: u64,
    pub name: String,
    pub places: Rc<[Point]>,
    /// Counter-propagating, conventional, and one-way if that is asked for.
    pub plans: Vec<Arc<Plan>>,
    pub fibres_by_link: Vec<Vec<u32>>,
}

impl Comparison {
    /// A run for each mode, unless its plan is `given`. An optimiser gets the paper's method beside it.
    pub fn batch(scenario: &Scenario, given: &[Arc<Plan>], replays: &[(Mode, String)]) -> Batch {
        let modes = controls::modes();
        let in_mode = |&mode: &Mode| {
            scenario.with(|settings| {
                settings.mode = mode;
                settings.max_fibres = settings.max_fibres.filter(|_| mode == Mode::Counter);
                settings.replay =
                    replays.iter().find(|(of, _)| *of == mode).map(|(_, steps)| steps.clone());
            })
        };
        let mut scenarios = Vec::from_iter(modes.iter().map(in_mode));
        if !scenario.settings.method.is_greedy()
            && given.iter().all(|plan| plan.settings.mode != Mode::Counter)
        {
            scenarios.push(scenario.with(|settings| settings.switch_to(Method::LeastCost)));
        }
        let mut batch = Batch::together(&scenarios);
        for plan in given {
            modes
                .iter()
                .position(|&mode| mode == plan.settings.mode)
                .inspect(|&place| batch.give(place, plan.clone()));
        }
        batch
    }

    /// One for each mode. The run of the paper's method, beside a search, is no part of the counts.
    fn runs(batch: &Batch) -> impl Iterator<Item = &Run> {
        batch.runs().iter().take(controls::modes().len())
    }

    pub fn is_finished(batch: &Batch) -> bool {
        Self::runs(batch).all(Run::is_finished)
    }

    pub fn of(batch: &Batch, inputs: &Inputs) -> Option<Self> {
        let plans: Vec<_> =
            Self::runs(batch).map(|run| run.plan().cloned()).collect::<Option<_>>()?;
        let site = inputs.site(&dom::value("network"))?;
        Some(Self {
            stamp: crate::pool::fresh_number(),
            name: site.name,
            places: site.places,
            fibres_by_link: plans.iter().map(|plan| plan.fibres_by_link()).collect(),
            plans,
        })
    }

    /// Whether these are the batch's newest plans.
    pub fn is_of(&self, batch: &Batch) -> bool {
        self.plans
            .iter()
            .zip(batch.runs())
            .all(|(shown, run)| run.plan().is_some_and(|plan| Arc::ptr_eq(shown, plan)))
    }

    pub fn network(&self) -> &Network {
        &self.plans[0].network
    }

    pub fn plan(&self, mode: Mode) -> Option<&Arc<Plan>> {
        self.plans.iter().find(|plan| plan.settings.mode == mode)
    }
}
