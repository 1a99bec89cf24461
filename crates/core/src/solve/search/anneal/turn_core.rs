//! A move that reverses an empty core. This gains nothing at once, but serves the other direction.

use super::swap_cores::{judging_ticks, relighting_ticks};
use super::{Annealer, Move, Pick};
use crate::model::{Direction, Mode};

pub(super) struct TurnCore {
    pick: Pick,
    direction: Direction,
}

impl Move for TurnCore {
    /// Declines half of the time, so that a swap of cores is tried instead.
    fn propose(annealer: &mut Annealer, pick: Pick) -> Option<Self> {
        let link = annealer.state.link(pick.link);
        let direction = link.direction(pick.other)?.reversed();
        let may_turn =
            annealer.problem.mode() == Mode::Counter && link.occupants(pick.other).is_empty();
        (may_turn && annealer.random.below(2) == 0).then_some(Self { pick, direction })
    }

    fn gain(&self) -> i64 {
        0
    }

    fn apply(self, annealer: &mut Annealer) {
        annealer.ticks +=
            judging_ticks(annealer, self.pick) + relighting_ticks(annealer, self.pick);
        annealer.state.direct(self.pick.link, self.pick.other, self.direction);
    }
}
