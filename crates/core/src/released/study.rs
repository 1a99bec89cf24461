//! Sweeps over one variable, and the paper's experiments.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::settings::{Options, Setting};
use super::{
    Aim, Diagnostic, Error, Method, Mode, Outcome, Plan, Project, Refusal, Scenario, Summary,
};
use crate::model;
use crate::sweeps;
pub use crate::sweeps::{Case, Design, Estimate, Measure, Quantity, Variable};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub base: Scenario,
    pub over: Variable,
    pub values: Vec<f64>,
    pub seeds: u32,
    pub designs: Vec<Design>,
}

impl From<sweeps::Sweep> for Sweep {
    fn from(sweeps::Sweep { base, over, values, seeds, designs }: sweeps::Sweep) -> Self {
        Self { base: Project::from(&base).scenario, over, values, seeds, designs }
    }
}

impl Sweep {
    /// The sweep in the model, with all but its scenario from `base`.
    #[doc(hidden)]
    pub fn under(&self, base: &Project) -> sweeps::Sweep {
        let Self { base: scenario, over, values, seeds, designs } = self.clone();
        sweeps::Sweep { base: (&base.with_scenario(scenario)).into(), over, values, seeds, designs }
    }

    fn alone(&self) -> sweeps::Sweep {
        self.under(&self.base.clone().into())
    }

    pub fn designs(modes: &[Mode], methods: &[Method]) -> Vec<Design> {
        sweeps::Sweep::designs(modes, methods)
    }

    pub fn runs(&self) -> usize {
        self.alone().runs()
    }

    pub fn case(&self, number: usize) -> Case {
        self.alone().case(number)
    }

    pub fn cases(&self) -> impl Iterator<Item = Case> {
        Vec::from_iter(self.alone().cases()).into_iter()
    }

    pub fn scenario(&self, case: Case) -> Scenario {
        self.project(case, &self.base.clone().into()).scenario
    }

    pub fn project(&self, case: Case, base: &Project) -> Project {
        (&self.under(base).project(case)).into()
    }

    pub fn check_under(&self, base: &Project) -> Result<(), Refusal> {
        self.under(base).check()?;
        Ok(self.base.network.validate()?)
    }

    pub fn check(&self) -> Result<(), Error> {
        Ok(self.check_under(&self.base.clone().into())?)
    }

    pub fn idle(&self, setting: &'static Setting, base: &Options) -> Option<Diagnostic> {
        self.under(&Project::new(self.base.clone(), base.rules.clone())).idle(setting, &base.into())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub case: Case,
    pub summary: Summary,
    pub wasted_slots: u64,
    pub replay: Option<String>,
    pub cores_by_link: Vec<[u32; 2]>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    pub row: Row,
    pub digest: Option<Digest>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Digest {
    pub new_fibres: u32,
    pub cost: f64,
    pub cost_bound: Option<f64>,
    pub fibre_km: f64,
    pub max_stretch: f64,
    pub worst_cut: f64,
    pub unprotected: usize,
}

impl Row {
    pub fn new(case: Case, plan: &Plan) -> Self {
        Trial::from(sweeps::Trial::new(case, &plan.into())).row
    }
}

impl Trial {
    pub fn new(case: Case, outcome: &Outcome) -> Self {
        sweeps::Trial::new(case, &outcome.into()).into()
    }
}

impl From<Row> for Trial {
    fn from(row: Row) -> Self {
        Self { row, digest: None }
    }
}

impl From<sweeps::Trial> for Trial {
    fn from(trial: sweeps::Trial) -> Self {
        let sweeps::Trial { case, summary, wasted_slots, replay, cores_by_link, digest } = trial;
        let cost_bound = summary.cost_bound;
        let digest = digest.map(
            |sweeps::Digest { new_fibres, cost, fibre_km, max_stretch, worst_cut, unprotected }| {
                Digest {
                    new_fibres,
                    cost,
                    cost_bound,
                    fibre_km,
                    max_stretch,
                    worst_cut,
                    unprotected,
                }
            },
        );
        Self {
            row: Row { case, summary: summary.into(), wasted_slots, replay, cores_by_link },
            digest,
        }
    }
}

impl From<&Trial> for sweeps::Trial {
    fn from(Trial { row, digest }: &Trial) -> Self {
        let Row { case, summary, wasted_slots, replay, cores_by_link } = row.clone();
        let summary = summary.with_bound(digest.and_then(|digest| digest.cost_bound));
        let digest = digest.map(
            |Digest { new_fibres, cost, fibre_km, max_stretch, worst_cut, unprotected, .. }| {
                sweeps::Digest { new_fibres, cost, fibre_km, max_stretch, worst_cut, unprotected }
            },
        );
        Self { case, summary, wasted_slots, replay, cores_by_link, digest }
    }
}

impl Measure {
    pub fn of(self, summary: &Summary, wasted_slots: u64) -> f64 {
        match self {
            Self::Fibres => summary.fibres.into(),
            Self::AverageCrosstalk => summary.average_crosstalk,
            Self::WastedSlots => wasted_slots as f64,
        }
    }
}

impl Quantity {
    pub fn of_outcome(self, outcome: &Outcome) -> f64 {
        self.of_plan(&model::Plan::from(outcome))
    }
}

/// The finished runs of a sweep, by design, value and seed.
#[derive(Clone, Debug)]
pub struct Results {
    pub over: Variable,
    pub in_gbps: bool,
    pub aim: Aim,
    inner: sweeps::Results,
    /// The same runs, to be lent out in the released type.
    trials: BTreeMap<(Design, u64, u64), Trial>,
}

impl From<&Results> for sweeps::Results {
    fn from(&Results { over, in_gbps, aim, ref inner, .. }: &Results) -> Self {
        Self::new(over, in_gbps, aim, inner.trials().cloned())
    }
}

impl Results {
    pub fn new(over: Variable, in_gbps: bool, rows: impl IntoIterator<Item = Row>) -> Self {
        let inner = sweeps::Results::new(over, in_gbps, Aim::Fibres, []);
        let mut results = Self { over, in_gbps, aim: Aim::Fibres, inner, trials: BTreeMap::new() };
        rows.into_iter().for_each(|row| results.add(row));
        results
    }

    pub fn add(&mut self, row: Row) {
        self.add_trial(row.into());
    }

    pub fn add_trial(&mut self, trial: Trial) {
        let Case { design, value, seed, .. } = trial.row.case;
        self.inner.add((&trial).into());
        self.trials.insert((design, value.to_bits(), seed), trial);
    }

    pub fn trials(&self) -> impl ExactSizeIterator<Item = &Trial> {
        self.trials.values()
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &Row> {
        self.trials().map(|trial| &trial.row)
    }

    pub fn designs(&self) -> BTreeSet<Design> {
        self.inner.designs()
    }

    pub fn values(&self) -> Vec<f64> {
        self.inner.values()
    }

    pub fn seeds(&self) -> BTreeSet<u64> {
        self.inner.seeds()
    }

    pub fn at(&self, design: Design, value: f64) -> impl Iterator<Item = &Row> {
        self.inner.at(design, value).filter_map(move |it| self.row(design, value, it.case.seed))
    }

    pub fn row(&self, design: Design, value: f64, seed: u64) -> Option<&Row> {
        Some(&self.trials.get(&(design, value.to_bits(), seed))?.row)
    }

    pub fn get(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
        seed: u64,
    ) -> Option<f64> {
        self.inner.get(quantity, design, value, seed)
    }

    pub fn mean(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
    ) -> Option<Estimate> {
        self.inner.mean(quantity, design, value)
    }

    pub fn paired(
        &self,
        quantity: impl Into<Quantity>,
        designs: [Design; 2],
        value: f64,
        compare: impl Fn(f64, f64) -> f64,
    ) -> Option<Estimate> {
        self.inner.paired(quantity, designs, value, compare)
    }

    pub fn saving(
        &self,
        quantity: impl Into<Quantity>,
        design: Design,
        value: f64,
    ) -> Option<Estimate> {
        self.inner.saving(quantity, design, value)
    }
}

pub mod paper {
    use std::collections::BTreeMap;

    use super::{Measure, Project, Results, Scenario, Sweep};
    use crate::model::LinkId;
    use crate::sweeps::paper;
    pub use crate::sweeps::paper::{Claim, FIGURES, Figure, Gain, Judgement, Verdict};

    pub type Findings<'a> = BTreeMap<&'static str, &'a Results>;

    #[doc(hidden)]
    pub fn in_model<'a>(findings: &Findings<'a>) -> paper::Findings<'a> {
        findings.iter().map(|(&figure, results)| (figure, &results.inner)).collect()
    }

    pub fn claims(findings: &Findings) -> Vec<Claim> {
        judgements(findings).into_iter().map(|judgement| judgement.claim).collect()
    }

    pub fn judgements(findings: &Findings) -> Vec<Judgement> {
        paper::judgements(&in_model(findings))
    }

    pub fn gain(results: &Results, measure: Measure) -> Gain {
        paper::gain(&results.inner, measure)
    }

    pub fn layouts(orders: u32) -> (LinkId, Vec<Scenario>) {
        let (link, projects) = paper::layouts(orders);
        (link, projects.iter().map(|project| Project::from(project).scenario).collect())
    }

    impl Figure {
        pub fn sweep(&self, orders: u32, seeds: u32) -> Sweep {
            self.main_sweep(orders, seeds).into()
        }

        pub fn searches(&self, seeds: u32) -> Sweep {
            self.search_sweep(seeds).into()
        }
    }
}
