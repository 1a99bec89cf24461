//! Tolls: the hop lengths by which candidate routes are ranked, so that they avoid scarce hops.

use super::design::Flow;
use crate::model::{FailureSet, Hop};
use crate::solve::Problem;

/// The toll of an average hop.
pub(super) const TOLL: u32 = 64;
/// The part of a toll that is the same on every hop; the rest follows the flow's prices.
const FLAT_TOLL: f64 = 0.4;

pub(super) struct Tolls<'a> {
    problem: &'a Problem,
    /// `None` for a hop that has no cores.
    by_hop: Vec<Option<u32>>,
    flow: Option<&'a Flow>,
}

impl<'a> Tolls<'a> {
    pub fn of_flow(problem: &'a Problem, flow: &'a Flow) -> Self {
        let hops = problem.network().hops();
        let prices =
            Vec::from_iter(hops.map(|hop| Some(flow.price(hop)).filter(|it| it.is_finite())));
        let paid: f64 =
            prices.iter().zip(&flow.load).map(|(price, load)| price.unwrap_or(0.0) * load).sum();
        let mean = paid / flow.load.iter().sum::<f64>();
        let toll = |price: f64| {
            (f64::from(TOLL) * (FLAT_TOLL + (1.0 - FLAT_TOLL) * (price / mean).min(20.0))) as u32
        };
        Self {
            problem,
            by_hop: prices.into_iter().map(|price| price.map(toll)).collect(),
            flow: Some(flow),
        }
    }

    pub fn flat(problem: &'a Problem, cores: &[u32]) -> Self {
        let toll = |hop: Hop| (cores[problem.channel(hop).index()] > 0).then_some(TOLL);
        Self { problem, by_hop: problem.network().hops().map(toll).collect(), flow: None }
    }

    pub fn of(&self, hop: Hop) -> Option<u32> {
        self.by_hop[hop.index()]
    }

    /// The toll of a backup that the failures `triggers` activate: lower where it can probably share.
    pub fn of_backup(&self, hop: Hop, triggers: &FailureSet) -> Option<u32> {
        let marginal_load = self
            .flow
            .map_or(1.0, |flow| flow.spare.marginal_load(self.problem.channel(hop), triggers));
        Some((f64::from(self.of(hop)?) * marginal_load).ceil() as u32)
    }
}
