use std::array;
use std::ops::Range;

use super::lanes::{BLOCK, Block, Lane, Windows, block_at, blocks_of, lower, map2};
use crate::model::Rules;

/// For each core, the running sum over its slots of the crosstalk that light there would meet, so
/// that a window's cost is one subtraction. The sums may wrap; their differences never do.
#[derive(Clone)]
pub(crate) struct Exposure<L> {
    sums: Vec<Block<L>>,
    /// Blocks for each core: one spare, as a window's end is read a whole block at a time.
    stride: usize,
    /// The dark slots at the end of every window.
    guard: usize,
}

impl<L: Lane> Exposure<L> {
    pub fn new(rules: &Rules) -> Self {
        Self {
            sums: Vec::new(),
            stride: (rules.slots as usize).div_ceil(BLOCK) + 1,
            guard: rules.guard as usize,
        }
    }

    /// Drops cores, or adds dark ones.
    #[inline(always)]
    pub fn resize(&mut self, cores: usize) {
        self.sums.resize(cores * self.stride, [L::zero(); BLOCK]);
    }

    pub fn darken(&mut self, cores: Range<usize>) {
        self.sums[cores.start * self.stride..cores.end * self.stride].fill([L::zero(); BLOCK]);
    }

    #[inline(always)]
    fn row(&self, core: usize) -> &[Block<L>] {
        &self.sums[core * self.stride..][..self.stride]
    }

    /// The crosstalk factor of a lightpath in this core, each pair counted once.
    #[inline(always)]
    pub fn cost(&self, core: usize, first: usize, width: usize) -> L {
        let sums = self.row(core).as_flattened();
        sums[first + width - self.guard].wrapping_sub(&sums[first])
    }

    /// [`Self::cost`] for each of some windows.
    #[inline(always)]
    pub fn costs(&self, core: usize, windows: Windows, width: usize) -> impl Iterator<Item = L> {
        let sums = self.row(core).as_flattened();
        let ends = &sums[windows.start + width - self.guard..];
        sums[windows].iter().zip(ends).map(|(start, end)| end.wrapping_sub(start))
    }

    /// Gives [`Self::cost`] for a block of windows from any on.
    #[inline(always)]
    pub fn blocks(&self, core: usize, width: usize) -> impl Fn(usize) -> Block<L> {
        let starts = self.row(core).as_flattened();
        let ends = &starts[width - self.guard..];
        #[inline(always)]
        move |first| {
            map2(block_at(ends, first), block_at(starts, first), |end, start| {
                end.wrapping_sub(&start)
            })
        }
    }

    /// Lowers `table`, at each of `windows`, to that window's cost in this core.
    #[inline(always)]
    pub fn offer(&self, core: usize, windows: Windows, width: usize, table: &mut [Block<L>]) {
        lower(table, windows, self.blocks(core, width));
    }

    /// [`Self::offer`] for many cores, each with its windows.
    #[inline(always)]
    pub fn offer_all(
        &self,
        offers: impl Iterator<Item = (usize, Windows)>,
        width: usize,
        table: &mut [Block<L>],
    ) {
        let sums = self.sums.as_flattened();
        let Some(ends) = sums.get(width - self.guard..) else { return };
        // With equal lengths, one check of bounds serves both.
        let starts = &sums[..ends.len()];
        let stride = self.stride * BLOCK;
        for (core, windows) in offers {
            lower(
                table,
                windows,
                #[inline(always)]
                |first| {
                    let first = core * stride + first;
                    map2(block_at(ends, first), block_at(starts, first), |end, start| {
                        end.wrapping_sub(&start)
                    })
                },
            );
        }
    }

    /// [`Self::cost`] for each window of some blocks.
    #[inline(always)]
    pub fn whole_blocks(
        &self,
        core: usize,
        blocks: Range<usize>,
        width: usize,
    ) -> impl Iterator<Item = Block<L>> {
        let starts = &self.row(core)[blocks.start..];
        let (ends, _) = starts.as_flattened()[width - self.guard..].as_chunks();
        ends.iter().zip(starts).map(
            #[inline(always)]
            |(ends, starts)| map2(*ends, *starts, |end, start| end.wrapping_sub(&start)),
        )
    }

    /// Records a lightpath in a neighbour of this core, of crosstalk weight `weight`.
    #[inline(always)]
    pub fn add(&mut self, core: usize, ramp: &Ramp<L>, weight: L) {
        self.add_all([(core, weight)], ramp);
    }

    /// [`Self::add`] for many cores, each with its weight.
    #[inline(always)]
    pub fn add_all(&mut self, cores: impl IntoIterator<Item = (usize, L)>, ramp: &Ramp<L>) {
        let (rows, stride, steps) =
            (&mut self.sums[ramp.first_block..], self.stride, &ramp.steps[..]);
        for (core, weight) in cores {
            for (sums, steps) in rows[core * stride..][..steps.len()].iter_mut().zip(steps) {
                *sums =
                    map2(*sums, *steps, |sum, step| sum.wrapping_add(&step.wrapping_mul(&weight)));
            }
        }
    }
}

/// What one lightpath adds to running sums, for a weight of 1.
pub(crate) struct Ramp<L> {
    first_block: usize,
    steps: Vec<Block<L>>,
    slots: usize,
    guard: usize,
}

impl<L: Lane> Ramp<L> {
    pub fn new(rules: &Rules) -> Self {
        Self {
            first_block: 0,
            steps: Vec::new(),
            slots: rules.slots as usize,
            guard: rules.guard as usize,
        }
    }

    /// Sets the ramp to a window. Only differences count, so the ramp raises the sums above the
    /// window or lowers those below, whichever are fewer.
    #[inline(always)]
    pub fn set(&mut self, first: usize, width: usize) {
        let width = width - self.guard;
        let (span, base) = if 2 * first + width > self.slots {
            (first..self.slots + 1, 0)
        } else {
            (0..first + width, width)
        };
        let blocks = blocks_of(&span);
        let low = L::of(first);
        let high = L::of(first + width);
        let base = L::of(first + base);
        let mut slots: Block<L> = array::from_fn(|lane| L::of(blocks.start * BLOCK + lane));
        self.first_block = blocks.start;
        self.steps.resize(blocks.len(), slots);
        for steps in &mut self.steps {
            *steps = map2(slots, slots, |slot, _| slot.max(low).min(high).wrapping_sub(&base));
            slots = map2(slots, [L::of(BLOCK); BLOCK], |slot, step| slot.wrapping_add(&step));
        }
    }
}
