//! Splits the making of a plan into tasks, and gathers their reports.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::{Diagnostic, Error, Outcome, Plan, Problem, Project, Refusal, Scenario, Summary, each};
use crate::planning;
pub use crate::planning::Report;

pub fn solve(project: &Project) -> Result<Outcome, Refusal> {
    Ok((&planning::solve(&project.validated()?)?).into())
}

pub fn plan(scenario: &Scenario) -> Result<Plan, Error> {
    Ok(Arc::unwrap_or_clone(solve(&scenario.clone().into())?.plan))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task(planning::Task);

impl Task {
    pub fn is_greedy(&self) -> bool {
        self.0.is_greedy()
    }

    pub fn execute_greedy(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        self.0.execute_greedy(&problem.inner, report);
    }

    pub fn execute_quick(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        self.0.execute_tuned(&problem.inner, report);
    }

    pub fn execute(self, problem: &Problem, report: &mut dyn FnMut(Report)) {
        self.0.execute(&problem.inner, report);
    }
}

/// The making of one plan. What it lends out is converted on first use.
pub struct Run {
    inner: planning::Run,
    project: OnceLock<Project>,
    state: OnceLock<RunState>,
}

struct RunState {
    outcome: Option<Outcome>,
    history: Vec<(f64, Summary)>,
    costs: Vec<(f64, Option<f64>)>,
}

impl Run {
    fn around(inner: planning::Run) -> Self {
        Self { inner, project: OnceLock::new(), state: OnceLock::new() }
    }

    fn state(&self) -> &RunState {
        let history = || self.inner.history().iter();
        self.state.get_or_init(|| RunState {
            outcome: self.inner.plan().map(Into::into),
            history: history().map(|it| (it.seconds, it.summary.into())).collect(),
            costs: history().map(|it| (it.cost, it.summary.cost_bound)).collect(),
        })
    }

    pub fn of(project: &Project) -> Self {
        Self::around(planning::Run::new(&project.into()))
    }

    pub fn new(scenario: &Scenario) -> Self {
        Self::of(&scenario.clone().into())
    }

    pub fn project(&self) -> &Project {
        self.project.get_or_init(|| self.inner.project().into())
    }

    pub fn scenario(&self) -> &Scenario {
        &self.project().scenario
    }

    pub fn next_task(&mut self) -> Option<Task> {
        self.state.take();
        self.inner.next_task().map(Task)
    }

    pub fn absorb(&mut self, report: Report) -> bool {
        self.state.take();
        self.inner.absorb(report)
    }

    pub fn seconds(&self) -> f64 {
        self.inner.seconds()
    }

    pub fn history(&self) -> &[(f64, Summary)] {
        &self.state().history
    }

    pub fn cost_history(&self) -> &[(f64, Option<f64>)] {
        &self.state().costs
    }

    pub fn progress(&self) -> f64 {
        self.inner.progress()
    }

    pub fn is_finished(&self) -> bool {
        self.inner.is_finished()
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.state().outcome.as_ref()
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        Some(&self.outcome()?.plan)
    }

    pub fn remark(&self) -> Option<&Diagnostic> {
        self.inner.remark()
    }

    pub fn fits_ducts(&self) -> bool {
        self.inner.fits_ducts()
    }

    pub fn verdict(&self) -> Result<&Outcome, Refusal> {
        self.inner.result()?;
        Ok(self.outcome().ok_or(Error::NoPlanYet)?)
    }

    pub fn result(&self) -> Result<&Arc<Plan>, Error> {
        Ok(&self.verdict()?.plan)
    }
}

/// Several runs that share threads or workers.
pub struct Batch {
    inner: planning::Batch,
    /// A copy of each inner run, since [`Self::runs`] lends out a slice of the released type.
    runs: Vec<Run>,
}

impl Batch {
    fn around(inner: planning::Batch) -> Self {
        let mut batch = Self { inner, runs: Vec::new() };
        batch.copy_runs([]);
        batch
    }

    /// Copies the runs that are new or under way, and those at these places.
    fn copy_runs(&mut self, places: impl IntoIterator<Item = usize>) {
        let inner = self.inner.runs();
        self.runs.extend(inner[self.runs.len()..].iter().cloned().map(Run::around));
        let is_under_way =
            |&place: &usize| !self.runs[place].is_finished() && inner[place].has_started();
        for place in Vec::from_iter((0..inner.len()).filter(is_under_way).chain(places)) {
            self.runs[place].inner = inner[place].clone();
            self.runs[place].state.take();
        }
    }

    pub fn side_by_side(projects: &[Project]) -> Self {
        Self::around(planning::Batch::side_by_side(&each::<_, _, Vec<_>>(projects)))
    }

    pub fn one_by_one(projects: &[Project]) -> Self {
        Self::around(planning::Batch::one_by_one(&each::<_, _, Vec<_>>(projects)))
    }

    pub fn together(scenarios: &[Scenario]) -> Self {
        Self::side_by_side(&Vec::from_iter(scenarios.iter().cloned().map(Project::from)))
    }

    pub fn in_turn(scenarios: &[Scenario]) -> Self {
        Self::one_by_one(&Vec::from_iter(scenarios.iter().cloned().map(Project::from)))
    }

    pub fn give_outcome(&mut self, place: usize, outcome: Outcome) {
        self.inner.give(place, (&outcome).into());
        self.runs[place] = Run::around(self.inner.runs()[place].clone());
    }

    pub fn give(&mut self, place: usize, plan: Arc<Plan>) {
        self.give_outcome(place, plan.into());
    }

    pub fn recall(&mut self, outcomes: Vec<(usize, Outcome)>) {
        self.inner.recall(outcomes.iter().map(|(place, it)| (*place, it.into())).collect());
        self.copy_runs(0..self.runs.len());
    }

    pub fn take_outcomes(&mut self) -> Vec<(usize, Result<Outcome, Refusal>)> {
        let taken = self.inner.take_finished();
        self.copy_runs(taken.iter().map(|(place, _)| *place));
        taken
            .into_iter()
            .map(|(place, it)| (place, it.map(|it| (&it).into()).map_err(Into::into)))
            .collect()
    }

    pub fn take_finished(&mut self) -> Vec<(usize, Arc<Plan>)> {
        let taken = self.take_outcomes().into_iter();
        taken.filter_map(|(place, outcome)| Some((place, outcome.ok()?.plan))).collect()
    }

    pub fn next_task(&mut self) -> Option<(usize, Task)> {
        let next = self.inner.next_task();
        self.copy_runs([]);
        next.map(|(place, task)| (place, Task(task)))
    }

    pub fn next_pressing_task(&mut self) -> Option<(usize, Task)> {
        let next = self.inner.next_pressing_task();
        self.copy_runs([]);
        next.map(|(place, task)| (place, Task(task)))
    }

    pub fn absorb(&mut self, place: usize, report: Report) -> bool {
        let has_changed = self.inner.absorb(place, report);
        self.copy_runs([place]);
        has_changed
    }

    pub fn progress(&self) -> f64 {
        self.inner.progress()
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn is_finished(&self) -> bool {
        self.inner.is_finished()
    }
}

/// The least crosstalk for each number of fibres, or for each cost.
pub mod frontier {
    use std::sync::Arc;

    use super::{Batch, Diagnostic, Outcome, Plan, Project, Scenario, each};
    use crate::model::Aim;
    use crate::planning::frontier;
    use crate::released::settings::{Options, Setting};

    pub fn batch_of(project: &Project) -> Batch {
        Batch::around(frontier::batch(&project.into()))
    }

    pub fn batch(scenario: &Scenario) -> Batch {
        batch_of(&scenario.clone().into())
    }

    pub fn idle(setting: &'static Setting, options: &Options) -> Option<Diagnostic> {
        frontier::idle(setting, &options.into())
    }

    #[non_exhaustive]
    pub struct TradeOff {
        pub aim: Aim,
        pub points: Vec<(f64, Outcome)>,
        pub marks: Vec<Outcome>,
    }

    pub struct Frontier {
        pub points: Vec<(u32, Arc<Plan>)>,
        pub marks: Vec<Arc<Plan>>,
    }

    impl TradeOff {
        pub fn of(batch: &Batch) -> Self {
            let frontier::Frontier { aim, points, marks } = frontier::Frontier::of(&batch.inner);
            let points = points.iter().map(|(limit, plan)| (*limit, plan.into())).collect();
            Self { aim, points, marks: each(&marks) }
        }

        pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
            self.points.iter().map(|(_, outcome)| outcome).chain(&self.marks)
        }
    }

    impl Frontier {
        pub fn of(batch: &Batch) -> Self {
            let TradeOff { points, marks, .. } = TradeOff::of(batch);
            let points = points.into_iter().map(|(fibres, it)| (fibres as u32, it.plan)).collect();
            Self { points, marks: marks.into_iter().map(|outcome| outcome.plan).collect() }
        }

        pub fn plans(&self) -> impl Iterator<Item = &Arc<Plan>> {
            self.points.iter().map(|(_, plan)| plan).chain(&self.marks)
        }
    }

    impl From<&Frontier> for TradeOff {
        fn from(Frontier { points, marks }: &Frontier) -> Self {
            let points =
                points.iter().map(|(fibres, plan)| ((*fibres).into(), plan.clone().into()));
            let marks = marks.iter().cloned().map(Outcome::from).collect();
            Self { aim: Aim::Fibres, points: points.collect(), marks }
        }
    }

    impl From<&TradeOff> for frontier::Frontier {
        fn from(TradeOff { aim, points, marks }: &TradeOff) -> Self {
            let points = points.iter().map(|(limit, outcome)| (*limit, outcome.into())).collect();
            Self { aim: *aim, points, marks: each(marks) }
        }
    }
}
