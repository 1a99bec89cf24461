use std::collections::{BTreeMap, BTreeSet};

use super::{Design, Estimate, Trial, Variable};
use crate::model::{Aim, Mode, Plan};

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
}

/// What runs are compared in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    Measure(Measure),
    /// The cost of the new fibres.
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

    #[doc(hidden)]
    pub fn of_plan(self, plan: &Plan) -> f64 {
        match self {
            Self::Measure(Measure::Fibres) => plan.summary.fibres.into(),
            Self::Measure(Measure::AverageCrosstalk) => plan.summary.average_crosstalk,
            Self::Measure(Measure::WastedSlots) => plan.wasted_slots() as f64,
            Self::Cost => plan.assessment.cost,
        }
    }

    pub(crate) fn of_trial(self, trial: &Trial) -> Option<f64> {
        match self {
            Self::Measure(Measure::Fibres) => Some(trial.summary.fibres.into()),
            Self::Measure(Measure::AverageCrosstalk) => Some(trial.summary.average_crosstalk),
            Self::Measure(Measure::WastedSlots) => Some(trial.wasted_slots as f64),
            Self::Cost => trial.digest.map(|digest| digest.cost),
        }
    }
}

/// The finished runs of a sweep, by design, value and seed.
#[derive(Clone, Debug)]
pub struct Results {
    pub over: Variable,
    pub in_gbps: bool,
    /// What the sweep's runs minimise.
    pub aim: Aim,
    /// The bits of a value sort as it does, since none is negative.
    trials: BTreeMap<(Design, u64, u64), Trial>,
}

impl Results {
    pub fn new(
        over: Variable,
        in_gbps: bool,
        aim: Aim,
        trials: impl IntoIterator<Item = Trial>,
    ) -> Self {
        let mut results = Self { over, in_gbps, aim, trials: BTreeMap::new() };
        trials.into_iter().for_each(|trial| results.add(trial));
        results
    }

    pub fn add(&mut self, trial: Trial) {
        let case = trial.case;
        self.trials.insert((case.design, case.value.to_bits(), case.seed), trial);
    }

    pub fn trials(&self) -> impl ExactSizeIterator<Item = &Trial> {
        self.trials.values()
    }

    pub fn designs(&self) -> BTreeSet<Design> {
        BTreeSet::from_iter(self.trials().map(|trial| trial.case.design))
    }

    pub fn values(&self) -> Vec<f64> {
        BTreeSet::from_iter(self.trials.keys().map(|&(_, value, _)| value))
            .into_iter()
            .map(f64::from_bits)
            .collect()
    }

    pub fn seeds(&self) -> BTreeSet<u64> {
        BTreeSet::from_iter(self.trials().map(|trial| trial.case.seed))
    }

    /// The runs of one design at one value: one for each seed.
    pub fn at(&self, design: Design, value: f64) -> impl Iterator<Item = &Trial> {
        self.trials
            .range((design, value.to_bits(), 0)..=(design, value.to_bits(), u64::MAX))
            .map(|(_, trial)| trial)
    }

    pub fn trial(&self, design: Design, value: f64, seed: u64) -> Option<&Trial> {
        self.trials.get(&(design, value.to_bits(), seed))
    }

    pub fn get(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
        seed: u64,
    ) -> Option<f64> {
        quantity.into().of_trial(self.trial(design, value, seed)?)
    }

    pub fn mean(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
    ) -> Option<Estimate> {
        let quantity = quantity.into();
        Estimate::of(self.at(design, value).filter_map(|trial| quantity.of_trial(trial)))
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
        let pair = |trial: &Trial| {
            let old = self.get(quantity, old, value, trial.case.seed)?;
            Some(compare(quantity.of_trial(trial)?, old))
        };
        Estimate::of(self.at(new, value).filter_map(pair).filter(|sample| sample.is_finite()))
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
