//! The paper's least cost: the fewest dark cores entered, and the least crosstalk.

use super::{Attempt, Placer};
use crate::model::{Method, Question};
use crate::state::NetworkState;

pub(super) struct LeastCost;

impl Placer for LeastCost {
    fn new(_: &Question, _: &NetworkState) -> Self {
        Self
    }

    fn place(&mut self, attempt: &mut Attempt) -> Option<()> {
        attempt.light_by(Method::LeastCost)
    }
}
