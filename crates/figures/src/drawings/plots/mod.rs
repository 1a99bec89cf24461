//! The charts of results, the same in the page and in files.

mod asymmetry;
mod blocking;
mod decibels;
mod frontier;
mod layouts;
mod search;
mod sweep;

pub use self::asymmetry::asymmetry;
pub use self::blocking::{bandwidth_blocking, blocking, blocking_sheet};
pub use self::decibels::decibels;
pub use self::frontier::frontier;
pub use self::layouts::layouts;
pub(crate) use self::search::history_chart;
pub use self::search::search_progress;
pub use self::sweep::{saving, sweep, sweep_sheet};
