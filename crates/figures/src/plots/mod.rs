//! The charts of results, the same in the page and in files.

mod frontier;
mod search;

use contraflow_core::Summary;

pub use self::frontier::frontier;
pub use self::search::search_progress;

/// A number that every plan has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Fibres,
    AverageCrosstalk,
}

impl Measure {
    pub fn title(self) -> &'static str {
        match self {
            Self::Fibres => "Fibres",
            Self::AverageCrosstalk => "Average crosstalk (per slot)",
        }
    }

    pub fn of(self, summary: &Summary) -> f64 {
        match self {
            Self::Fibres => summary.fibres.into(),
            Self::AverageCrosstalk => summary.average_crosstalk,
        }
    }
}
