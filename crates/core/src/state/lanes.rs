//! Tables with one number for each window, in blocks that compile to vector instructions.
//!
//! All of it is inlined, so that it takes on the instruction set that its caller chose at run time.

use std::ops::Range;

use num_traits::{AsPrimitive, PrimInt, WrappingAdd, WrappingMul, WrappingSub};

pub(crate) const BLOCK: usize = 16;
pub(crate) type Block<L> = [L; BLOCK];

/// Windows, by their first slot.
pub(crate) type Windows = Range<usize>;

/// A whole number that holds the crosstalk of any one window. The narrower, the more to a vector.
pub(crate) trait Lane:
    PrimInt + WrappingAdd + WrappingSub + WrappingMul + Into<u64>
{
    /// Holds the cost of a whole route, in hundredths.
    type Wide: PrimInt + From<Self> + From<u32> + Into<u64>;

    /// Keeps the low bits.
    fn of(value: usize) -> Self;
}

impl Lane for u16 {
    type Wide = u32;

    #[inline(always)]
    fn of(value: usize) -> Self {
        value.as_()
    }
}

impl Lane for u32 {
    type Wide = u64;

    #[inline(always)]
    fn of(value: usize) -> Self {
        value.as_()
    }
}

/// A table for every window of a core of `slots` slots.
pub(crate) fn table<L: PrimInt>(slots: usize) -> Vec<Block<L>> {
    vec![[L::zero(); BLOCK]; slots.div_ceil(BLOCK)]
}

/// The blocks that hold these windows.
#[inline(always)]
pub(crate) fn blocks_of(windows: &Windows) -> Range<usize> {
    windows.start / BLOCK..windows.end.div_ceil(BLOCK)
}

/// A block's worth of numbers from any place on.
#[inline(always)]
pub(crate) fn block_at<L: PrimInt>(numbers: &[L], first: usize) -> Block<L> {
    let mut block = [L::zero(); BLOCK];
    block.copy_from_slice(&numbers[first..first + BLOCK]);
    block
}

/// The slots, or windows, that lie in both.
#[inline(always)]
pub(crate) fn common(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}

#[inline(always)]
pub(crate) fn map2<A: Copy, B: Copy>(
    mut a: Block<A>,
    b: Block<B>,
    combine: impl Fn(A, B) -> A,
) -> Block<A> {
    for lane in 0..BLOCK {
        a[lane] = combine(a[lane], b[lane]);
    }
    a
}

/// Lowers a table at some windows. `costs` gives those of a block of windows from any on.
///
/// Most gaps have fewer windows than a block, and those take no branch.
#[inline(always)]
pub(crate) fn lower<L: Lane>(
    table: &mut [Block<L>],
    windows: Windows,
    costs: impl Fn(usize) -> Block<L>,
) {
    let table = table.as_flattened_mut();
    let mut first = windows.start;
    while first + BLOCK < windows.end {
        lower_block(table, first, costs(first));
        first += BLOCK;
    }
    let first = windows.end.saturating_sub(BLOCK);
    let count = L::of(windows.len());
    let offsets = counting_from(first.wrapping_sub(windows.start));
    let costs = map2(costs(first), offsets, |cost, offset: L| cost | all_ones_if(offset >= count));
    lower_block(table, first, costs);
}

#[inline(always)]
fn lower_block<L: Lane>(table: &mut [L], first: usize, costs: Block<L>) {
    let lowered = map2(block_at(table, first), costs, L::min);
    table[first..first + BLOCK].copy_from_slice(&lowered);
}

/// It wraps round.
#[inline(always)]
pub(crate) fn counting_from<L: Lane>(first: usize) -> Block<L> {
    map2([L::of(first); BLOCK], std::array::from_fn(L::of), |first, lane| first.wrapping_add(&lane))
}

/// The least number of a table.
#[inline(always)]
pub(crate) fn least<L: PrimInt>(table: &[Block<L>]) -> L {
    let mut lanes = [L::max_value(); BLOCK];
    for block in table {
        lanes = map2(lanes, *block, L::min);
    }
    lanes.into_iter().fold(L::max_value(), L::min)
}

/// Adds one table to another, where the largest number stays the largest, and returns the least sum.
#[inline(always)]
pub(crate) fn add_and_least<L: PrimInt>(sums: &mut [Block<L>], table: &[Block<L>]) -> L {
    let mut lanes = [L::max_value(); BLOCK];
    for (sums, block) in sums.iter_mut().zip(table) {
        *sums = map2(*sums, *block, L::saturating_add);
        lanes = map2(lanes, *sums, L::min);
    }
    least(&[lanes])
}

#[inline(always)]
pub(crate) fn holds<L: PrimInt>(block: &Block<L>, value: L) -> bool {
    block.iter().fold(false, |found, &lane| found | (lane == value))
}

/// The first window of a table that has this value, which must be there.
#[inline(always)]
pub(crate) fn position<L: PrimInt>(table: &[Block<L>], value: L) -> usize {
    let block = table.iter().position(|block| holds(block, value)).unwrap_or(0);
    block * BLOCK + table[block].iter().position(|&lane| lane == value).unwrap_or(0)
}

/// A mask that turns a cost into "no core" without a branch.
#[inline(always)]
pub(crate) fn all_ones_if<L: PrimInt>(condition: bool) -> L {
    if condition { L::max_value() } else { L::zero() }
}
