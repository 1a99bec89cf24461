//! The results of many plans, as CSV.

mod frontier;
mod runs;

pub use self::frontier::frontier_csv;
pub use self::runs::{Record, Sheet, read_runs, write_runs};
