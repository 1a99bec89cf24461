//! One scenario planned in both designs.

use std::rc::Rc;
use std::sync::Arc;

use contraflow_core::run::Batch;
use contraflow_core::{Mode, Network, Plan, Scenario};
use contraflow_figures::Point;

use crate::dom;
use crate::inputs::Inputs;

pub const MODES: [Mode; 2] = [Mode::Counter, Mode::Co];

pub struct Comparison {
    /// Differs from that of every other comparison.
    pub stamp: u64,
    pub name: String,
    pub places: Rc<[Point]>,
    /// In the order of [`MODES`].
    pub plans: [Arc<Plan>; 2],
    pub fibres_by_link: [Vec<u32>; 2],
}

impl Comparison {
    pub fn batch(scenario: &Scenario) -> Batch {
        Batch::together(&MODES.map(|mode| scenario.with(|settings| settings.mode = mode)))
    }

    pub fn of(batch: &Batch, inputs: &Inputs) -> Option<Self> {
        let plans = [batch.runs()[0].plan()?.clone(), batch.runs()[1].plan()?.clone()];
        let site = inputs.site(&dom::value("network"))?;
        Some(Self {
            stamp: crate::pool::fresh_number(),
            name: site.name,
            places: site.places,
            fibres_by_link: plans.each_ref().map(|plan| plan.fibres_by_link()),
            plans,
        })
    }

    pub fn network(&self) -> &Network {
        &self.plans[0].network
    }

    pub fn plan(&self, mode: Mode) -> &Plan {
        &self.plans[usize::from(mode == MODES[1])]
    }
}
