use super::gaps::Gaps;
use crate::state::Exposure;
use crate::state::lanes::{Block, Lane, Windows, blocks_of, close, common, map2};

/// One link as a lightpath sees it going one way. Cores are numbered fibre after fibre.
#[derive(Clone)]
pub(super) struct Channel<L> {
    /// The free slots of the cores that already run this way.
    pub gaps: Gaps,
    pub exposure: Exposure<L>,
    /// For each fibre, as bits, the cores that run this way or still could.
    pub open: Vec<u64>,
    /// A fibre is laid only when no core is unused, so all unused cores lie in one fibre: as bits,
    /// and the number of that fibre's first core.
    pub unused: u64,
    pub unused_base: usize,
}

impl<L: Lane> Channel<L> {
    #[inline(always)]
    pub fn has_unused(&self) -> bool {
        self.unused != 0
    }

    #[inline(always)]
    pub fn unused_cores(&self) -> impl Iterator<Item = usize> {
        ones(self.unused).map(|core| self.unused_base + core)
    }

    /// Fills `table` with the least crosstalk of each window in the cores that are in use.
    #[inline(always)]
    pub fn offer_used(&self, windows: &Windows, width: usize, table: &mut [Block<L>]) {
        close(&mut table[blocks_of(windows)]);
        // A branch for the gaps that hold none of the windows would cost more than it spares.
        let offers =
            self.gaps.fitting(width).map(|gap| (gap.core(), common(windows, &gap.windows(width))));
        self.exposure.offer_all(offers, width, table);
    }

    /// Fills `table` likewise for the unused cores. The lanes around the windows may hold anything.
    #[inline(always)]
    pub fn offer_unused(&self, windows: &Windows, width: usize, table: &mut [Block<L>]) {
        let blocks = blocks_of(windows);
        let table = &mut table[blocks.clone()];
        let mut cores = self.unused_cores();
        let Some(first) = cores.next() else { return close(table) };
        for (least, costs) in
            table.iter_mut().zip(self.exposure.whole_blocks(first, blocks.clone(), width))
        {
            *least = costs;
        }
        for core in cores {
            for (least, costs) in
                table.iter_mut().zip(self.exposure.whole_blocks(core, blocks.clone(), width))
            {
                *least = map2(*least, costs, L::min);
            }
        }
    }

    /// Narrows these windows to the range from the first to the last that is free in some used core.
    #[inline(always)]
    pub fn narrow(&self, windows: &Windows, width: usize) -> Windows {
        let (mut start, mut end) = (usize::MAX, 0);
        for free in self.gaps.fitting(width).map(|gap| gap.windows(width)) {
            (start, end) = (start.min(free.start), end.max(free.end));
            if start <= windows.start && end >= windows.end {
                break;
            }
        }
        common(windows, &(start..end))
    }
}

/// The positions of the set bits.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
