//! The results of many runs, as CSV.

use contraflow_core::frontier::Frontier;
use contraflow_core::study::{Row, Trial};

pub use crate::writers::results::{
    Experiment, Heading, Record, SampleRecord, Sheet, read_runs, trade_off_csv, write_runs,
};

/// As [`trade_off_csv`].
pub fn frontier_csv(frontier: &Frontier) -> String {
    trade_off_csv(&frontier.into())
}

impl Sheet {
    fn experiment(&self) -> Experiment {
        self.clone().into()
    }

    /// As [`Experiment::fingerprint`].
    pub fn fingerprint(&self) -> String {
        self.experiment().fingerprint()
    }

    /// As [`Experiment::record`].
    pub fn record(&self, fingerprint: &str, row: &Row) -> Record {
        self.experiment().record(fingerprint, &row.clone().into())
    }

    /// As [`Experiment::caption`].
    pub fn caption(&self, seeds: usize) -> String {
        self.experiment().caption(seeds)
    }

    /// As [`Experiment::records`].
    pub fn records<'a>(&self, rows: impl Iterator<Item = &'a Row>) -> Vec<Record> {
        self.experiment().records(&Vec::from_iter(rows.cloned().map(Trial::from)))
    }
}
