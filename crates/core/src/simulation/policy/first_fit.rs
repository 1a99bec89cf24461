//! The first route with a free window, at its lowest slot, and there the paper's cheapest cores.

use super::{Attempt, Placer};
use crate::model::{Method, Question};
use crate::solve::greedy::core_cost;
use crate::state::NetworkState;

pub(super) struct FirstFit;

impl Placer for FirstFit {
    fn new(_: &Question, _: &NetworkState) -> Self {
        Self
    }

    fn place(&mut self, attempt: &mut Attempt) -> Option<()> {
        let (route, first_slot) = (0..attempt.routes.len())
            .find_map(|route| Some((route, attempt.first_free(route)?)))?;
        let lit = attempt.light(route, first_slot, |link, core, direction, window| {
            core_cost(link.exposure(core, direction, window), link.is_unused(core))
        });
        // The crosstalk limit may forbid that window, and allow a later one.
        lit.or_else(|| attempt.light_by(Method::FirstFit))
    }
}
