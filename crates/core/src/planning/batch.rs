use super::{Driver, Report, Run, Task};
use crate::model::{Plan, Project, Refusal};

/// Several runs that share threads or workers.
pub struct Batch {
    runs: Vec<Run>,
    /// The run to ask first for a task.
    turn: usize,
    is_side_by_side: bool,
    second_round: Option<SecondRound>,
    /// Plans for the places that the second round has yet to add.
    recalled: Vec<(usize, Plan)>,
}

/// Gives more projects, from the finished runs.
type SecondRound = fn(&[Run]) -> Vec<Project>;

impl Batch {
    /// Runs that advance side by side, so that they can be compared all along.
    pub fn side_by_side(projects: &[Project]) -> Self {
        let runs = projects.iter().map(Run::new).collect();
        Self { runs, turn: 0, is_side_by_side: true, second_round: None, recalled: Vec::new() }
    }

    /// Runs that finish one after another.
    pub fn one_by_one(projects: &[Project]) -> Self {
        Self { is_side_by_side: false, ..Self::side_by_side(projects) }
    }

    pub(super) fn followed_by(self, second_round: SecondRound) -> Self {
        Self { second_round: Some(second_round), ..self }
    }

    /// Finishes the run at `place` with a plan that already exists.
    pub fn give(&mut self, place: usize, plan: Plan) {
        self.runs[place] = Run::given(plan);
    }

    /// Resumes the greedy run at `place` after `tried` orders. `best` counts from 1, as in a summary.
    pub fn resume(&mut self, place: usize, tried: u32, best: u32) {
        if let Some(Driver::Orders(orders)) = self.runs.get_mut(place).map(|run| &mut run.driver) {
            orders.resume(tried, best.wrapping_sub(1));
        }
    }

    /// Finishes runs with the plans that an earlier batch of the same projects made at those places.
    pub fn recall(&mut self, plans: Vec<(usize, Plan)>) {
        self.recalled = plans;
        self.take_recalled();
        self.add_second_round();
    }

    fn take_recalled(&mut self) {
        let count = self.runs.len();
        for (place, plan) in self.recalled.extract_if(.., |(place, _)| *place < count) {
            self.runs[place].end_with(plan);
        }
    }

    /// Adds the runs of the second round, if it is due.
    fn add_second_round(&mut self) -> Option<()> {
        let second_round = self.second_round.take_if(|_| self.runs.iter().all(Run::is_finished))?;
        self.runs.extend(second_round(&self.runs).iter().map(Run::new));
        self.take_recalled();
        Some(())
    }

    /// Hands over the plans of the runs that have finished since the last call, with their places.
    /// A plan that overfills a duct is replaced by its refusal.
    pub fn take_finished(&mut self) -> Vec<(usize, Result<Plan, Refusal>)> {
        let runs = self.runs.iter_mut().enumerate();
        runs.filter_map(|(place, run)| Some((place, run.take_plan()?))).collect()
    }

    /// A task, and the place of its run. If there is none now, a report may bring one.
    pub fn next_task(&mut self) -> Option<(usize, Task)> {
        for place in (self.turn..self.runs.len()).chain(0..self.turn) {
            let run = &mut self.runs[place];
            if let Some(task) = run.next_task() {
                self.turn = if self.is_side_by_side { place + 1 } else { 0 };
                return Some((place, task));
            }
            // The next run's clock must not start while this one still wants every thread.
            if !self.is_side_by_side
                && !run.is_finished()
                && run.project.solver.time_limit.is_some()
            {
                break;
            }
        }
        self.add_second_round()?;
        self.next_task()
    }

    /// A task of the run whose time limit is running, which would lose time if other work went first.
    pub fn next_pressing_task(&mut self) -> Option<(usize, Task)> {
        let is_ticking = |run: &Run| {
            run.has_started() && run.project.solver.time_limit.is_some() && !run.is_finished()
        };
        let place = self.runs.iter().position(is_ticking).filter(|_| !self.is_side_by_side)?;
        Some((place, self.runs[place].next_task()?))
    }

    /// Takes in a report for the run at `place`, and tells whether its plan changed.
    pub fn absorb(&mut self, place: usize, report: Report) -> bool {
        self.runs[place].absorb(report)
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.runs.iter().map(Run::progress).sum::<f64>() / self.runs.len().max(1) as f64
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn is_finished(&self) -> bool {
        self.second_round.is_none() && self.runs.iter().all(Run::is_finished)
    }
}
