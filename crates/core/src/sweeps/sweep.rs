use serde::{Deserialize, Serialize};

use crate::model::settings::{self, Options, Setting};
use crate::model::{Demands, Diagnostic, Method, Mode, Project, Refusal, readable};
use crate::model::{Traffic, in_range, limits, named};
use crate::routing::sift;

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

impl Variable {
    #[doc(hidden)]
    pub fn setting(self) -> &'static Setting {
        match self {
            Self::X => &settings::X,
            Self::Ar => &settings::AR,
            Self::Cores => &settings::CORES,
            Self::Requests => &settings::REQUESTS,
            Self::Coupling => &settings::COUPLING,
        }
    }
}

/// One line of a chart.
pub type Design = (Mode, Method);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// The project that every run varies, with the first seed.
    pub base: Project,
    pub over: Variable,
    pub values: Vec<f64>,
    pub seeds: u32,
    pub designs: Vec<Design>,
}

/// One run of a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Case {
    /// The number counts from 0, seed after seed, so more seeds leave the numbers as they are.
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
        let point = number / self.designs.len();
        let design = self.designs[number % self.designs.len()];
        let seed = self.base.solver.seed.saturating_add((point / self.values.len()) as u64);
        Case { number, value: self.values[point % self.values.len()], seed, design }
    }

    pub fn cases(&self) -> impl Iterator<Item = Case> {
        (0..self.runs()).map(|number| self.case(number))
    }

    /// The project of a run. All designs see the same traffic for a seed.
    pub fn project(&self, Case { value, seed, design: (mode, method), .. }: Case) -> Project {
        let mut project = self.base.clone();
        if method.is_greedy() {
            project.switch_to(method);
        }
        let Project { question, solver } = &mut project;
        (solver.method, solver.seed, solver.replay) = (method, seed, None);
        question.rules.mode = mode;
        question.rules.alpha.take_if(|_| method != Method::Exact);
        match (self.over, &mut question.demands) {
            (Variable::X, demands) => *demands = demands.reshaped(Some(value as u32), None),
            (Variable::Ar, demands) => *demands = demands.reshaped(None, Some(value)),
            (Variable::Cores, _) => question.catalogue.fibre.cores = value as u32,
            (Variable::Coupling, _) => {
                question.catalogue.fibre.coupling = value;
                question.rules.crosstalk_limit = true;
            }
            (Variable::Requests, Demands::Generated(Traffic { requests, .. })) => {
                *requests = value as u32
            }
            (Variable::Requests, _) => {}
        }
        project
    }

    fn is_greedy(&self) -> bool {
        self.designs.iter().all(|(_, method)| method.is_greedy())
    }

    /// Checks every value and method before any work is done.
    pub fn check(&self) -> Result<(), Refusal> {
        let base = &self.base.question;
        let bad = |reason: String| Err(Refusal::BadSweep(reason));
        in_range("seeds", "The number of seeds", self.seeds, 1, limits::SEEDS)?;
        if self.runs() == 0 || self.runs() > limits::RUNS {
            return bad(format!(
                "it has {} runs. Choose values, modes and methods that make from 1 to {}",
                self.runs(),
                limits::RUNS
            ));
        }
        if self.over == Variable::Requests && base.demands.traffic().is_none() {
            return bad("a file fixes the number of requests. Sweep something else, or generate the traffic".into());
        }
        if self.over == Variable::Cores && base.catalogue.fibre.layout.is_some() {
            return bad(
                "a layout fixes the number of cores. Sweep something else, or leave the layout out"
                    .into(),
            );
        }
        if base.rules.max_fibres.is_some() && self.is_greedy() {
            return bad("only search and exact keep to a most number of fibres. Add one of them, or leave that out".into());
        }
        if base.rules.max_cost.is_some() && self.is_greedy() {
            return bad(
                "only search and exact keep to a most cost. Add one of them, or leave that out"
                    .into(),
            );
        }
        for (place, &value) in self.values.iter().enumerate() {
            if self.values[..place].contains(&value) {
                return bad(format!("the value {} is listed twice. List it once", readable(value)));
            }
            if !matches!(self.over, Variable::Ar | Variable::Coupling)
                && f64::from(value as u32) != value
            {
                return bad(format!(
                    "{} cannot be {}. Use whole numbers that are not negative",
                    self.over,
                    readable(value)
                ));
            }
        }
        let last_seed = self.runs() - self.values.len() * self.designs.len();
        let checks = |case: &Case| {
            case.design == self.designs[0] || case.design.1 == Method::Exact || base.kept.is_some()
        };
        self.cases().skip(last_seed).filter(checks).try_for_each(|case| {
            let project = self.project(case);
            sift(&project.question, project.demands_for_method()?).map(drop)
        })
    }

    /// The note for a user who has given this setting, if it has an effect on none of the runs.
    pub fn idle(&self, setting: &'static Setting, base: &Options) -> Option<Diagnostic> {
        if setting == self.over.setting() {
            return Some(setting.idle_because("the sweep sets it to each of its values"));
        }
        if *setting == settings::REPLAY {
            return Some(setting.idle_because("each run of a sweep finds its own"));
        }
        if *setting == settings::TIME_LIMIT && self.is_greedy() {
            return Some(setting.idle_because("in a sweep it is only for search and exact"));
        }
        let in_run = |number| {
            let Project { question, solver } = self.project(self.case(number));
            let (catalogue, rules) = (question.catalogue, question.rules);
            Options { catalogue, rules, solver, ..base.clone() }.idle_in_counts(setting)
        };
        let notes: Option<Vec<_>> = (0..self.designs.len().min(self.runs())).map(in_run).collect();
        notes?.pop()
    }
}
