//! The results of many runs, as CSV.

mod experiment;
mod fingerprint;
mod frontier;
mod rows;
mod runs;
mod samples;

pub use self::experiment::Experiment;
pub use self::frontier::frontier_csv;
pub use self::runs::{Record, read_runs, write_runs};
pub use self::samples::{Heading, SampleRecord};
