//! The results of many runs, as CSV.

use contraflow_core::frontier::{Frontier, TradeOff};
use contraflow_core::simulate::Simulation;
use contraflow_core::study::{Case, Row, Sweep, Trial};
use contraflow_core::{Project, Refusal};
use serde::{Deserialize, Serialize};

use crate::writers::results;
pub use crate::writers::results::{Heading, Record, SampleRecord, read_runs, write_runs};

/// As [`trade_off_csv`].
pub fn frontier_csv(frontier: &Frontier) -> String {
    trade_off_csv(&frontier.into())
}

/// A row for each point, and then one for each plan of the paper's methods.
pub fn trade_off_csv(trade_off: &TradeOff) -> String {
    results::frontier_csv(&trade_off.into())
}

/// A sweep, with the names by which the command line would find its inputs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sheet {
    pub sweep: Sweep,
    pub network: String,
    pub demands: Option<String>,
    pub options: String,
}

/// A sheet, and the project that it varies.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Experiment {
    pub sheet: Sheet,
    /// All but its scenario holds for every run.
    pub base: Project,
}

/// The experiment has the paper's rules, no ducts and no kept plan.
impl From<Sheet> for Experiment {
    fn from(sheet: Sheet) -> Self {
        Self { base: sheet.sweep.base.clone().into(), sheet }
    }
}

impl Experiment {
    pub fn new(sheet: Sheet, base: Project) -> Self {
        Self { sheet, base }
    }

    fn working(&self) -> results::Experiment {
        let Sheet { sweep, network, demands, options } = self.sheet.clone();
        results::Experiment { sweep: sweep.under(&self.base), network, demands, options }
    }

    /// Checks every value and method before any work is done.
    pub fn check(&self) -> Result<(), Refusal> {
        self.sheet.sweep.check_under(&self.base)
    }

    pub fn project(&self, case: Case) -> Project {
        self.sheet.sweep.project(case, &self.base)
    }

    pub fn fingerprint(&self) -> String {
        self.working().fingerprint()
    }

    pub fn record(&self, fingerprint: &str, trial: &Trial) -> Record {
        self.working().record(fingerprint, &trial.into())
    }

    pub fn caption(&self, seeds: usize) -> String {
        self.working().caption(seeds)
    }

    pub fn records<'a>(&self, trials: impl IntoIterator<Item = &'a Trial>) -> Vec<Record> {
        self.working().records(&Vec::from_iter(trials.into_iter().map(Into::into)))
    }
}

impl Record {
    pub fn trial(&self) -> Trial {
        self.to_trial().into()
    }

    pub fn row(&self) -> Row {
        self.trial().row
    }
}

impl Heading {
    /// `network` and `arguments` make its project again on the command line.
    pub fn new(simulation: &Simulation, network: &str, arguments: Vec<String>) -> Self {
        Self::of(simulation.as_ref(), network, arguments)
    }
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
