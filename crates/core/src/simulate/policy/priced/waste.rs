//! The room that a window spoils in one core, beyond the slots that it holds.

use std::ops::Range;

use super::SLOT;
use crate::model::{Direction, Hop};
use crate::state::lanes::{BLOCK, Block, Windows, counting_from, lower, map2};
use crate::state::{LinkState, NetworkState, Offer};

/// Every gap wastes so many mean widths, but no more than so many times its own length.
const OF_A_GAP: f64 = 0.6;
const OF_A_SMALL_GAP: f64 = 1.6;
/// Taking an empty core that could still run either way wastes so many mean widths. A busy core
/// seldom empties, so one that is taken early may run the wrong way for good.
const OF_A_FREE_CORE: f64 = 5.0;
/// Under the crosstalk limit, the paper's crosstalk of 1 wastes this many slots.
const OF_CROSSTALK: f64 = 0.003;
const FINE: u32 = 8;
/// More counts no more, so that no product overflows.
const MOST_EXPOSURE: u32 = 1 << 20;

pub(super) struct Waste {
    pub mean_width: f64,
    of_a_gap: u32,
    of_a_slot: u32,
    of_a_free_core: u32,
    /// With [`FINE`] binary places.
    of_crosstalk: u32,
}

impl Waste {
    pub fn new(mean_width: f64, state: &NetworkState) -> Self {
        let of_crosstalk = if state.margins().is_some() { OF_CROSSTALK } else { 0.0 };
        Self {
            mean_width,
            of_a_gap: (SLOT * OF_A_GAP * mean_width) as u32,
            of_a_slot: (SLOT * OF_A_SMALL_GAP) as u32,
            of_a_free_core: (SLOT * OF_A_FREE_CORE * mean_width) as u32,
            of_crosstalk: (SLOT * of_crosstalk * f64::from(1 << FINE)) as u32,
        }
    }

    /// Filling a gap makes less waste. So much is added to every window's, to keep it from being negative.
    pub fn offset(&self) -> u32 {
        self.of_a_gap
    }

    /// Fills `table` with each window's least waste in the cores of the hop at this place of a route.
    #[inline(always)]
    pub fn fill(
        &self,
        state: &NetworkState,
        route: &[Hop],
        place: usize,
        width: usize,
        table: &mut [Block<u32>],
    ) {
        let (link, direction) = (state.link(route[place].link()), state.direction(route[place]));
        table.fill([u32::MAX; BLOCK]);
        for Offer { core, windows } in state.offers(route, place, width, None) {
            lower(table, windows.clone(), self.in_gap(link, core, direction, windows, width));
        }
    }

    /// The window must be free.
    #[inline(always)]
    pub fn of_window(
        &self,
        link: &LinkState,
        core: usize,
        direction: Direction,
        window: &Range<usize>,
    ) -> u32 {
        let gap = link.gap_at(core, window.start);
        let windows = gap.start..gap.end + 1 - window.len();
        self.in_gap(link, core, direction, windows, window.len())(window.start)[0]
    }

    /// Gives the waste of a block of windows from any on, in the gap that has just these `windows`.
    #[inline(always)]
    fn in_gap(
        &self,
        link: &LinkState,
        core: usize,
        direction: Direction,
        windows: Windows,
        width: usize,
    ) -> impl Fn(usize) -> Block<u32> {
        let of_gap = |slots: u32| self.of_a_gap.min(slots.wrapping_mul(self.of_a_slot));
        let spare = windows.len() as u32 - 1;
        let entry = if link.direction(core).is_none() { self.of_a_free_core } else { 0 };
        let base = self.offset() - of_gap(spare + width as u32) + entry;
        let exposures = link.exposure_blocks(core, direction, width);
        #[inline(always)]
        move |first| {
            map2(
                exposures(first),
                counting_from(first.wrapping_sub(windows.start)),
                |exposure, below| {
                    let crosstalk =
                        exposure.min(MOST_EXPOSURE).wrapping_mul(self.of_crosstalk) >> FINE;
                    base + of_gap(below) + of_gap(spare.wrapping_sub(below)) + crosstalk
                },
            )
        }
    }
}
