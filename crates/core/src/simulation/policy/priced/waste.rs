//! The spectrum that a window spoils in one core, beyond the slots that it holds.

use std::array;
use std::ops::Range;

use super::SLOT;
use crate::model::Direction;
use crate::state::lanes::{BLOCK, Block, Windows, close, lower, map2};
use crate::state::{LinkState, NetworkState, Offer};

/// The waste of a gap in mean widths, and its limit as a multiple of the gap's length.
const OF_A_GAP: f64 = 0.6;
const OF_A_SMALL_GAP: f64 = 1.6;
const OF_A_SLOT: u32 = (SLOT * OF_A_SMALL_GAP) as u32;
/// The waste, in mean widths, of taking an empty core that could still run either way. A busy core
/// seldom empties, so one that is taken early may run the wrong way for good.
const OF_A_FREE_CORE: f64 = 5.0;
/// Under the crosstalk limit, the paper's crosstalk of 1 wastes this many slots.
const OF_CROSSTALK: f64 = 0.003;
const FINE: u32 = 8;
/// Exposure is capped here, so that no product overflows.
const MOST_EXPOSURE: u32 = 1 << 20;

pub(super) struct Waste {
    of_a_gap: u32,
    /// What gaps of 0, 1, 2 and more slots would waste if they were all small. As a constant, it
    /// would be built anew for every block in WebAssembly.
    of_small_gaps: Block<u32>,
    of_a_free_core: u32,
    /// The waste of one unit of crosstalk, with [`FINE`] binary places.
    of_crosstalk: u32,
}

impl Waste {
    pub fn new(state: &NetworkState) -> Self {
        let of_crosstalk = if state.margins().is_some() { OF_CROSSTALK } else { 0.0 };
        Self {
            of_a_gap: 0,
            of_small_gaps: array::from_fn(|slots| slots as u32 * OF_A_SLOT),
            of_a_free_core: 0,
            of_crosstalk: (SLOT * of_crosstalk * f64::from(1 << FINE)) as u32,
        }
    }

    pub fn set_mean_width(&mut self, mean_width: f64) {
        self.of_a_gap = (SLOT * OF_A_GAP * mean_width) as u32;
        self.of_a_free_core = (SLOT * OF_A_FREE_CORE * mean_width) as u32;
    }

    /// What is added to every window's waste to keep it from being negative, as filling a gap lessens waste.
    pub fn offset(&self) -> u32 {
        self.of_a_gap
    }

    /// Fills `table` with each window's least waste in the offers of a link.
    #[inline(always)]
    pub fn fill(
        &self,
        link: &LinkState,
        direction: Direction,
        offers: &[Offer],
        width: usize,
        table: &mut [Block<u32>],
    ) {
        close(table);
        for Offer { core, windows } in offers {
            lower(table, windows.clone(), self.in_gap(link, *core, direction, windows, width));
        }
    }

    /// The waste of one window, which must be free.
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
        self.in_gap(link, core, direction, &windows, window.len())(window.start)[0]
    }

    /// Gives the waste of a block of windows from any on, in the gap that has just these `windows`.
    #[inline(always)]
    fn in_gap(
        &self,
        link: &LinkState,
        core: usize,
        direction: Direction,
        windows: &Windows,
        width: usize,
    ) -> impl Fn(usize) -> Block<u32> {
        let Self { of_a_gap, of_small_gaps, of_a_free_core, of_crosstalk } = *self;
        let start = windows.start;
        let spare = (windows.len() as u32 - 1) * OF_A_SLOT;
        let entry = if link.direction(core).is_none() { of_a_free_core } else { 0 };
        let base = self.offset() - of_a_gap.min(spare + width as u32 * OF_A_SLOT) + entry;
        // Each step has a loop of its own, as LLVM makes no vectors of a long one in WebAssembly.
        #[inline(always)]
        move |first| {
            let skipped = (first - start) as u32 * OF_A_SLOT;
            let below = map2(of_small_gaps, [skipped; BLOCK], u32::wrapping_add);
            let above = map2([spare; BLOCK], below, u32::wrapping_sub);
            let gaps = map2(below, above, |below, above| below.min(of_a_gap) + above.min(of_a_gap));
            let waste = map2(gaps, [base; BLOCK], u32::wrapping_add);
            if of_crosstalk == 0 {
                return waste;
            }
            let exposures = link.exposure_blocks(core, direction, width)(first);
            map2(waste, exposures, |waste, exposure| {
                waste + (exposure.min(MOST_EXPOSURE).wrapping_mul(of_crosstalk) >> FINE)
            })
        }
    }
}
