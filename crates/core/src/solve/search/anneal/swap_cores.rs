//! A move in which two cores of a link change places, with their directions and lightpaths.

use super::{Annealer, Move, Pick};
use crate::model::Mode;

pub(super) struct SwapCores {
    pick: Pick,
    gain: i64,
}

impl Move for SwapCores {
    fn propose(annealer: &mut Annealer, pick: Pick) -> Option<Self> {
        let link = annealer.state.link(pick.link);
        let (a, b) = (pick.core, pick.other);
        let may_oppose = annealer.problem.mode() == Mode::Counter;
        let is_fixed =
            [a, b].iter().any(|&core| annealer.holds_kept(pick.link, core, link.occupants(core)));
        if is_fixed || !may_oppose && link.direction(a) != link.direction(b) {
            annealer.ticks += 40;
            return None;
        }
        // The crosstalk that `core` would meet at `place`, from all cores but `a` and `b`.
        let met = |core: usize, place: usize| {
            let disturbs = |&other: &usize| {
                other != a && other != b && link.direction(other) == link.direction(core)
            };
            let factor =
                |other| link.factor([place, other], [link.occupants(core), link.occupants(other)]);
            link.fibre_of(place).filter(disturbs).map(factor).sum::<u64>() as i64
        };
        let gain = met(a, a) + met(b, b) - met(a, b) - met(b, a);
        annealer.ticks += judging_ticks(annealer, pick);
        (gain != 0).then_some(Self { pick, gain })
    }

    fn gain(&self) -> i64 {
        self.gain
    }

    fn apply(self, annealer: &mut Annealer) {
        annealer.ticks += relighting_ticks(annealer, self.pick);
        annealer.state.swap_cores(self.pick.link, self.pick.core, self.pick.other);
    }
}

pub(super) fn judging_ticks(annealer: &Annealer, pick: Pick) -> usize {
    12 * annealer.problem.fibre.cores() * annealer.state.link(pick.link).occupants(pick.core).len()
}

pub(super) fn relighting_ticks(annealer: &Annealer, pick: Pick) -> usize {
    let link = annealer.state.link(pick.link);
    8 * annealer.problem.fibre.cores() * link.cores() * link.occupants(pick.core).len()
}
