use std::collections::{BTreeMap, BTreeSet};

use super::{Design, Estimate, Row, Trial, Variable};
use crate::model::{Aim, Mode, Outcome, Summary};

/// A number that every run has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Fibres,
    AverageCrosstalk,
    WastedSlots,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Fibres, Self::AverageCrosstalk, Self::WastedSlots];

    pub fn title(self) -> &'static str {
        match self {
            Self::Fibres => "Fibres",
            Self::AverageCrosstalk => "Crosstalk score",
            Self::WastedSlots => "Slots reserved but empty",
        }
    }

    pub fn of(self, summary: &Summary, wasted_slots: u64) -> f64 {
        match self {
            Self::Fibres => summary.fibres.into(),
            Self::AverageCrosstalk => summary.average_crosstalk,
            Self::WastedSlots => wasted_slots as f64,
        }
    }
}

/// What runs are compared in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    Measure(Measure),
    /// Of the new fibres.
    Cost,
}

impl From<Measure> for Quantity {
    fn from(measure: Measure) -> Self {
        Self::Measure(measure)
    }
}

impl From<Aim> for Quantity {
    fn from(aim: Aim) -> Self {
        match aim {
            Aim::Fibres => Measure::Fibres.into(),
            Aim::Cost => Self::Cost,
        }
    }
}

impl Quantity {
    pub fn title(self) -> &'static str {
        match self {
            Self::Measure(measure) => measure.title(),
            Self::Cost => Aim::Cost.title(),
        }
    }

    pub fn of_outcome(self, outcome: &Outcome) -> f64 {
        match self {
            Self::Measure(Measure::WastedSlots) => outcome.with_backups().wasted_slots() as f64,
            Self::Measure(measure) => measure.of(&outcome.plan.summary, 0),
            Self::Cost => outcome.assessment.cost,
        }
    }

    fn of(self, Trial { row, digest }: &Trial) -> Option<f64> {
        match self {
            Self::Measure(measure) => Some(measure.of(&row.summary, row.wasted_slots)),
            Self::Cost => digest.map(|digest| digest.cost),
        }
    }
}

/// The finished runs of a sweep, by design, value and seed.
#[derive(Clone, Debug)]
pub struct Results {
    pub over: Variable,
    pub in_gbps: bool,
    /// What its runs minimise.
    pub aim: Aim,
    /// The bits of a value sort as it does, since none is negative.
    trials: BTreeMap<(Design, u64, u64), Trial>,
}

impl Results {
    pub fn new(over: Variable, in_gbps: bool, rows: impl IntoIterator<Item = Row>) -> Self {
        let mut results = Self { over, in_gbps, aim: Aim::Fibres, trials: BTreeMap::new() };
        rows.into_iter().for_each(|row| results.add(row));
        results
    }

    pub fn add(&mut self, row: Row) {
        self.add_trial(row.into());
    }

    pub fn add_trial(&mut self, trial: Trial) {
        let case = trial.row.case;
        self.trials.insert((case.design, case.value.to_bits(), case.seed), trial);
    }

    pub fn trials(&self) -> impl ExactSizeIterator<Item = &Trial> {
        self.trials.values()
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &Row> {
        self.trials().map(|trial| &trial.row)
    }

    pub fn designs(&self) -> BTreeSet<Design> {
        BTreeSet::from_iter(self.rows().map(|row| row.case.design))
    }

    pub fn values(&self) -> Vec<f64> {
        BTreeSet::from_iter(self.trials.keys().map(|&(_, value, _)| value))
            .into_iter()
            .map(f64::from_bits)
            .collect()
    }

    pub fn seeds(&self) -> BTreeSet<u64> {
        BTreeSet::from_iter(self.rows().map(|row| row.case.seed))
    }

    /// One row for each seed.
    pub fn at(&self, design: Design, value: f64) -> impl Iterator<Item = &Row> {
        self.trials
            .range((design, value.to_bits(), 0)..=(design, value.to_bits(), u64::MAX))
            .map(|(_, trial)| &trial.row)
    }

    pub fn row(&self, design: Design, value: f64, seed: u64) -> Option<&Row> {
        self.trials.get(&(design, value.to_bits(), seed)).map(|trial| &trial.row)
    }

    pub fn get(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
        seed: u64,
    ) -> Option<f64> {
        quantity.into().of(self.trials.get(&(design, value.to_bits(), seed))?)
    }

    pub fn mean(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
    ) -> Option<Estimate> {
        let quantity = quantity.into();
        Estimate::of(
            self.at(design, value)
                .filter_map(|row| self.get(quantity, design, value, row.case.seed)),
        )
    }

    /// Compares two designs seed by seed, where both have run.
    pub fn paired(
        &self,
        quantity: impl Into<Quantity>,
        [new, old]: [Design; 2],
        value: f64,
        compare: impl Fn(f64, f64) -> f64,
    ) -> Option<Estimate> {
        let quantity = quantity.into();
        let pair = |seed| {
            Some(compare(
                self.get(quantity, new, value, seed)?,
                self.get(quantity, old, value, seed)?,
            ))
        };
        Estimate::of(
            self.at(new, value)
                .filter_map(|row| pair(row.case.seed))
                .filter(|sample| sample.is_finite()),
        )
    }

    /// What a design saves against the conventional one by the same method, as a paired difference.
    pub fn saving(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
    ) -> Option<Estimate> {
        let conventional =
            Some((Mode::Co, design.1)).filter(|&conventional| conventional != design)?;
        self.paired(quantity, [design, conventional], value, |new, old| old - new)
    }
}
