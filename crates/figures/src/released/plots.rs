//! The charts of results, the same in the page and in files.

#[doc(hidden)]
pub use crate::drawings::plots::asymmetry;
pub use crate::drawings::plots::{
    bandwidth_blocking, blocking, blocking_sheet, decibels, frontier, layouts, saving,
    search_progress, sweep, sweep_sheet, trade_off,
};
