use serde::{Deserialize, Serialize};

use crate::error::in_range;
use crate::scenario::named;
use crate::{Demands, Error, Method, Mode, Scenario, Traffic, limits, reach};

/// What a sweep changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Variable {
    X,
    Ar,
    Cores,
    Requests,
    /// The coupling h, under the crosstalk limit.
    Coupling,
}

named!(Variable {
    X => "x", "Size X (slots)";
    Ar => "ar", "Asymmetry AR";
    Cores => "cores", "Cores of a fibre";
    Requests => "requests", "Requests";
    Coupling => "coupling", "Coupling h (per metre)";
});

/// One line of a chart.
pub type Design = (Mode, Method);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// Its seed is the first.
    pub base: Scenario,
    pub over: Variable,
    pub values: Vec<f64>,
    pub seeds: u32,
    pub designs: Vec<Design>,
}

/// One run of a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Case {
    /// Counts from 0, seed after seed, so more seeds leave the numbers as they are.
    pub number: usize,
    pub value: f64,
    pub seed: u64,
    pub design: Design,
}

impl Sweep {
    /// Every mode by every method.
    pub fn designs(modes: &[Mode], methods: &[Method]) -> Vec<Design> {
        let mut designs = Vec::from_iter(
            modes.iter().flat_map(|&mode| methods.iter().map(move |&method| (mode, method))),
        );
        designs.sort();
        designs.dedup();
        designs
    }

    pub fn runs(&self) -> usize {
        (self.values.len() * self.designs.len()).saturating_mul(self.seeds as usize)
    }

    pub fn case(&self, number: usize) -> Case {
        let (point, design) =
            (number / self.designs.len(), self.designs[number % self.designs.len()]);
        let seed = self.base.settings.seed.saturating_add((point / self.values.len()) as u64);
        Case { number, value: self.values[point % self.values.len()], seed, design }
    }

    pub fn cases(&self) -> impl Iterator<Item = Case> {
        (0..self.runs()).map(|number| self.case(number))
    }

    /// All designs see the same traffic for a seed.
    pub fn scenario(&self, Case { value, seed, design: (mode, method), .. }: Case) -> Scenario {
        let mut scenario = self.base.with(|settings| {
            let (time_limit, max_fibres, alpha) =
                (settings.time_limit, settings.max_fibres, settings.alpha);
            settings.switch_to(method);
            if !method.is_greedy() {
                (settings.time_limit, settings.max_fibres) = (time_limit, max_fibres);
            }
            (settings.mode, settings.seed, settings.alpha) =
                (mode, seed, alpha.filter(|_| method == Method::Exact));
        });
        match (self.over, &mut scenario.demands) {
            (Variable::X, demands) => *demands = demands.reshaped(Some(value as u32), None),
            (Variable::Ar, demands) => *demands = demands.reshaped(None, Some(value)),
            (Variable::Cores, _) => scenario.settings.cores = value as u32,
            (Variable::Coupling, _) => {
                (scenario.settings.physics.coupling, scenario.settings.physics.crosstalk_limit) =
                    (value, true)
            }
            (Variable::Requests, Demands::Generated(Traffic { requests, .. })) => {
                *requests = value as u32
            }
            (Variable::Requests, _) => {}
        }
        scenario
    }

    /// Checks every value and method before any work is done.
    pub fn check(&self) -> Result<(), Error> {
        let bad = |reason: String| Err(Error::BadSweep(reason));
        in_range("seeds", "The number of seeds", self.seeds, 1, limits::SEEDS)?;
        if self.runs() == 0 || self.runs() > limits::RUNS {
            return bad(format!(
                "it has {} runs. Choose values, modes and methods that make from 1 to {}",
                self.runs(),
                limits::RUNS
            ));
        }
        if self.over == Variable::Requests && self.base.demands.traffic().is_none() {
            return bad("a file fixes the number of requests. Sweep something else, or generate the traffic".into());
        }
        if self.over == Variable::Cores && self.base.settings.physics.layout.is_some() {
            return bad(
                "a layout fixes the number of cores. Sweep something else, or leave the layout out"
                    .into(),
            );
        }
        if self.base.settings.max_fibres.is_some()
            && self.designs.iter().all(|(_, method)| method.is_greedy())
        {
            return bad("only search and exact keep to a most number of fibres. Add one of them, or leave that out".into());
        }
        for (place, &value) in self.values.iter().enumerate() {
            if self.values[..place].contains(&value) {
                return bad(format!("the value {value} is listed twice. List it once"));
            }
            if !matches!(self.over, Variable::Ar | Variable::Coupling)
                && f64::from(value as u32) != value
            {
                return bad(format!(
                    "{} cannot be {value}. Use whole numbers that are not negative",
                    self.over
                ));
            }
        }
        let last_seed = self.runs() - self.values.len() * self.designs.len();
        let checks = |case: &Case| case.design == self.designs[0] || case.design.1 == Method::Exact;
        self.cases().skip(last_seed).filter(checks).try_for_each(|case| {
            let scenario = self.scenario(case);
            scenario
                .check()
                .and_then(|()| reach::sift(&scenario, scenario.checked_demands()?))
                .map(drop)
        })
    }
}
