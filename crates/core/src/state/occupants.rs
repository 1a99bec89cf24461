//! One core, and what holds its slots.

use std::cell::OnceCell;
use std::ops::Range;

use super::LightpathId;
use crate::model::Direction;

/// A lightpath, or a [reserve](super::sharing), as one core sees it: the slots that it holds, guard included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Occupant {
    pub(super) first: u16,
    pub(super) end: u16,
    lightpath: u32,
}

impl Occupant {
    const RESERVE: u32 = u32::MAX;

    pub(super) fn reserve(window: Range<usize>) -> Self {
        Self { lightpath: Self::RESERVE, ..Self::new(0, window) }
    }

    #[inline(always)]
    pub fn is_reserve(self) -> bool {
        self.lightpath == Self::RESERVE
    }

    #[inline(always)]
    pub(super) fn new(lightpath: LightpathId, window: Range<usize>) -> Self {
        Self { first: window.start as u16, end: window.end as u16, lightpath: lightpath as u32 }
    }

    #[inline(always)]
    pub fn lightpath(self) -> LightpathId {
        self.lightpath as LightpathId
    }

    #[inline(always)]
    pub fn window(self) -> Range<usize> {
        self.first.into()..self.end.into()
    }
}

#[derive(Clone)]
pub(super) struct Core {
    /// The direction, once the core is given one or takes that of a lightpath.
    pub direction: Option<Direction>,
    /// The occupants, from the lowest slot up.
    pub occupants: Vec<Occupant>,
    /// For each [`SharedCost`](super::SharedCost), its running sum over the slots. Each is worked out
    /// when a shared backup asks, and dropped when the light in the fibre changes.
    pub shared_costs: [OnceCell<Box<[u32]>>; 2],
    /// An upper bound on the width of the core's gaps.
    pub widest_gap: usize,
}

impl Core {
    #[inline(always)]
    pub fn may_run(&self, direction: Direction) -> bool {
        self.direction.is_none_or(|own| own == direction)
    }

    /// The free slots below the occupant at this place, or above the last. There may be none.
    #[inline(always)]
    pub fn gap(&self, place: usize, slots: usize) -> Range<usize> {
        let start = place.checked_sub(1).map_or(0, |before| self.occupants[before].end.into());
        start..self.occupants.get(place).map_or(slots, |next| next.first.into())
    }

    #[inline(always)]
    pub fn find_widest_gap(&mut self, slots: usize) {
        let gaps = (0..self.occupants.len() + 1).map(|place| self.gap(place, slots).len());
        self.widest_gap = gaps.max().unwrap_or(0);
    }
}
