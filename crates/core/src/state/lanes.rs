//! Tables with one number for each window, in blocks that compile to vector instructions.
//!
//! Every function is inlined, to take on the instruction set that its caller chose at run time.

use std::hint::black_box;
use std::ops::Range;

use num_traits::{AsPrimitive, PrimInt, WrappingAdd, WrappingMul, WrappingSub};

pub(crate) const BLOCK: usize = 16;
pub(crate) type Block<L> = [L; BLOCK];

/// Windows, by their first slot.
pub(crate) type Windows = Range<usize>;

/// A whole number that holds the crosstalk of any one window. The narrower, the more to a vector.
pub(crate) trait Lane:
    PrimInt + WrappingAdd + WrappingSub + WrappingMul + Into<u64> + 'static
{
    /// Holds the cost of a whole route, in hundredths.
    type Wide: PrimInt + From<Self> + From<u32> + Into<u64>;

    /// A block of zeros and then one of the largest number, from which [`mask_from`] cuts its masks.
    const EDGE: &[Block<Self>; 2];

    /// Converts a number, keeping its low bits.
    fn of(value: usize) -> Self;
}

impl Lane for u16 {
    type Wide = u32;
    const EDGE: &[Block<Self>; 2] = &[[0; BLOCK], [Self::MAX; BLOCK]];

    #[inline(always)]
    fn of(value: usize) -> Self {
        value.as_()
    }
}

impl Lane for u32 {
    type Wide = u64;
    const EDGE: &[Block<Self>; 2] = &[[0; BLOCK], [Self::MAX; BLOCK]];

    #[inline(always)]
    fn of(value: usize) -> Self {
        value.as_()
    }
}

/// A table for every window of a core of `slots` slots.
pub(crate) fn table<L: PrimInt>(slots: usize) -> Vec<Block<L>> {
    vec![[L::zero(); BLOCK]; slots.div_ceil(BLOCK)]
}

/// A [table] with a block to spare, which [`lower`] needs.
pub(crate) fn padded_table<L: PrimInt>(slots: usize) -> Vec<Block<L>> {
    table(slots + BLOCK)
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

/// Lowers a [padded table](padded_table) at some windows. `costs` gives the costs of the block of
/// windows that starts at a given one.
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
    let mut left = windows.len();
    while left > BLOCK {
        lower_block(table, first, costs(first));
        first += BLOCK;
        left -= BLOCK;
    }
    lower_block(table, first, map2(costs(first), mask_from(left), L::bitor));
}

/// Gives the largest number to the lanes that share a block with these windows but lie outside them.
#[inline(always)]
pub(crate) fn close_around<L: Lane>(table: &mut [Block<L>], windows: &Windows) {
    let blocks = blocks_of(windows);
    let (first, last) = (blocks.start, blocks.end - 1);
    let inside = mask_from::<L>(windows.start % BLOCK);
    table[first] = map2(table[first], inside, |cost, inside| cost | !inside);
    table[last] = map2(table[last], mask_from((windows.end - 1) % BLOCK + 1), L::bitor);
}

/// Sets every lane to the largest number.
#[inline(always)]
pub(crate) fn close<L: Lane>(table: &mut [Block<L>]) {
    // Were the value known, WebAssembly would store it eight bytes at a time.
    let [zeros, ones] = *black_box(L::EDGE);
    table.fill(map2(zeros, ones, L::bitor));
}

/// The largest number in the lanes from this one on, and zero before it. A mask is quicker to load
/// than to compute, above all in WebAssembly, where a vector constant takes four instructions.
#[inline(always)]
fn mask_from<L: Lane>(lane: usize) -> Block<L> {
    block_at(L::EDGE.as_flattened(), BLOCK - lane)
}

#[inline(always)]
fn lower_block<L: Lane>(table: &mut [L], first: usize, costs: Block<L>) {
    let lowered = map2(block_at(table, first), costs, L::min);
    table[first..first + BLOCK].copy_from_slice(&lowered);
}

/// A block of consecutive numbers from `first`, which wrap on overflow.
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
