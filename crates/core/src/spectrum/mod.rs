//! Vector-friendly bookkeeping of slots: which are free, and what each window would cost.

mod exposure;
mod gaps;
mod lanes;

pub(crate) use exposure::{Exposure, Ramp};
pub(crate) use gaps::{Gap, Gaps};
pub(crate) use lanes::{
    BLOCK, Block, Lane, Windows, all_ones_if, blocks_of, holds, least, map2, position, table,
};
