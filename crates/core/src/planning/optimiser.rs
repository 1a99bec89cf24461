//! The run of `search`, and of `exact`, which starts with a search on its own routes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::policy::{PARALLEL_STEPS, Policy, SearchStatus, Time};
use super::replayer::Replayer;
use super::safeguard::{self, Safeguard};
use super::task::{Event, ResumablePlan, StepReport, TalliedPlan, Task, Work};
use crate::model::settings::TIME_LIMIT;
use crate::model::{
    Aim, Cure, Diagnostic, Method, Objective, Outlay, Project, Replay, Step, Tally, Tariff,
};
use crate::solve::Deadline;
use crate::solve::bound::Bounds;
use crate::solve::search::Incumbent;
use crate::state::Solution;

/// The share of the time limit that the bound may take, on one thread.
const BOUND_SHARE: f64 = 0.4;
/// The bound waits for this share of the search, as the first moments are worth more to the steps.
const BOUND_WAITS: f64 = 0.15;
/// The share of the time limit that `exact` gives to its search.
const SEARCH_SHARE: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Waiting,
    Running,
    Over,
}

#[derive(Clone)]
pub(super) struct Optimiser {
    /// Whether branch and bound follows the search.
    is_exact: bool,
    objective: Objective,
    tariff: Tariff,
    time_limit: Option<f64>,
    policy: Policy,
    /// The policy for a search that starts afresh, after steps that could not be repeated.
    untried_policy: Policy,
    safeguard: Option<Safeguard>,
    /// The replayer, if there is one, chooses the steps in place of the policy.
    replayer: Option<Replayer>,
    pub answer: Option<TalliedPlan>,
    pub remark: Option<Diagnostic>,
    /// The best solution, with the steps that led to it.
    incumbent: Option<(Arc<Incumbent>, Vec<Step>)>,
    /// The steps under way, by number, each with the steps before it.
    under_way: BTreeMap<u32, Vec<Step>>,
    /// Reports that wait for the other parallel steps, so that the order of arrival cannot matter.
    held: Vec<StepReport>,
    quick: Bounds,
    bound: Outlay,
    starting: Stage,
    searching: Stage,
    tightening: Stage,
    solving: Stage,
}

impl Optimiser {
    pub fn new(project: &Project) -> Self {
        let Project { question, solver } = project;
        let tariff = Tariff::new(question);
        let (replayer, remark) = match Replayer::new(solver) {
            Ok(replayer) => (replayer, None),
            Err(remark) => (None, Some(remark)),
        };
        let is_exact = solver.method == Method::Exact;
        Self {
            is_exact,
            objective: Objective::of(&question.rules, &tariff).unweighted(),
            time_limit: solver.time_limit,
            policy: Policy::new(project, &tariff),
            untried_policy: Policy::new(project, &tariff),
            safeguard: Safeguard::new(project),
            tariff,
            replayer,
            answer: None,
            remark,
            incumbent: None,
            under_way: BTreeMap::new(),
            held: Vec::new(),
            quick: Bounds::default(),
            bound: 0,
            starting: Stage::Waiting,
            searching: Stage::Running,
            tightening: Stage::Waiting,
            solving: if is_exact { Stage::Waiting } else { Stage::Over },
        }
    }

    /// Fixes the effort of the whole search. With less than the usual, it has none for greedy orders.
    pub fn with_effort(mut self, effort: f64) -> Self {
        self.safeguard.take_if(|_| Some(effort) < self.policy.budget);
        self.policy.budget = Some(effort);
        self
    }

    /// The best solution so far.
    pub fn solution(&self) -> Option<&Solution> {
        Some(&self.incumbent.as_ref()?.0.solution)
    }

    /// Whether the clock decides which steps are taken.
    fn is_timed(&self) -> bool {
        self.time_limit.is_some() && self.replayer.is_none()
    }

    fn search_share(&self) -> f64 {
        if self.is_exact { SEARCH_SHARE } else { 1.0 }
    }

    /// The search's part of the time limit.
    fn search_time(&self, deadline: Deadline) -> Option<Time> {
        let whole = self.time_limit?;
        let share = self.search_share();
        let left = deadline.seconds_left()? - (1.0 - share) * whole;
        Some(Time { limit: share * whole, left: left.max(0.0) })
    }

    pub fn progress(&self, deadline: Deadline) -> f64 {
        let time = self.time_limit.zip(deadline.seconds_left());
        let by_clock = time.map_or(0.0, |(limit, left)| 1.0 - left / limit);
        by_clock.max(self.search_share() * self.policy.progress(None))
    }

    pub fn is_finished(&self) -> bool {
        self.has_searched() && self.solving == Stage::Over
    }

    fn has_searched(&self) -> bool {
        self.under_way.is_empty() && self.searching == Stage::Over && self.tightening == Stage::Over
    }

    pub fn next_task(&mut self, deadline: Deadline) -> Option<Task> {
        if self.starting == Stage::Waiting {
            self.starting = Stage::Running;
            return Some(Task { work: Work::Start, seconds: None });
        }
        let from = self.incumbent.as_ref()?.0.clone();
        let time = self.search_time(deadline);
        // A plan that overfills its ducts says nothing about where the bound may end.
        let fits = from.solution.tally.excess == 0 || self.searching == Stage::Over;
        if self.tightening == Stage::Waiting && fits && self.is_bound_due(time) {
            self.tightening = Stage::Running;
            let seconds = time.map(|time| time.left.min(BOUND_SHARE * time.limit));
            return Some(Task {
                work: Work::Tighten { known: from.solution.tally.outlay },
                seconds,
            });
        }
        if self.searching == Stage::Running && self.may_start_a_step() {
            let Some((step, seconds)) = self.next_step(from.solution.tally, deadline) else {
                self.searching = Stage::Over;
                self.judge_steps(deadline);
                self.warn_if_unimproved();
                return self.next_task(deadline);
            };
            self.under_way.insert(step.number, self.incumbent.as_ref()?.1.clone());
            return Some(Task { work: Work::Step { step, from }, seconds });
        }
        if self.solving == Stage::Waiting && self.has_searched() {
            self.solving = Stage::Running;
            let work = Work::Solve { from, bound: self.bound };
            return Some(Task { work, seconds: deadline.seconds_left() });
        }
        None
    }

    fn is_bound_due(&self, time: Option<Time>) -> bool {
        !self.is_timed()
            || self.searching == Stage::Over
            || self.policy.is_struggling()
            || self.policy.progress(time) > BOUND_WAITS
    }

    fn may_start_a_step(&self) -> bool {
        let parallel = if self.replayer.is_some() { 1 } else { PARALLEL_STEPS };
        self.is_timed() || self.under_way.len() < parallel
    }

    /// The next step, with the seconds that it may take.
    fn next_step(&mut self, tally: Tally, deadline: Deadline) -> Option<(Step, Option<f64>)> {
        if let Some(replayer) = &mut self.replayer {
            return replayer.next_step(deadline);
        }
        let bound = self.usable_bound();
        let is_hopeless = !self.objective.allows(Tally {
            outlay: bound,
            fibres: self.fibre_bound(bound),
            ..Tally::default()
        });
        let is_perfect =
            tally.crosstalk == 0 && tally.outlay <= bound && self.objective.allows(tally);
        if is_hopeless || is_perfect {
            return None;
        }
        let status = self.status(tally, deadline);
        self.next_orders(tally, self.policy.progress(status.time), status.time)
            .or_else(|| Some((self.policy.next_step(&status)?, status.time.map(|time| time.left))))
            .or_else(|| self.next_orders(tally, 1.0, status.time))
    }

    fn next_orders(
        &mut self,
        best: Tally,
        progress: f64,
        time: Option<Time>,
    ) -> Option<(Step, Option<f64>)> {
        let first = self.safeguard.as_mut()?.next_step(best, progress, time)?;
        Some((self.policy.step_of_orders(first), time.map(safeguard::seconds_for_step)))
    }

    /// When the tight bound arrives depends on the clock, so a reproducible search ignores it.
    fn usable_bound(&self) -> Outlay {
        if self.is_timed() { self.bound } else { self.quick.outlay }
    }

    /// The bound on fibres that goes with a bound on the outlay.
    fn fibre_bound(&self, bound: Outlay) -> u32 {
        match self.tariff.aim() {
            Aim::Fibres => self.tariff.level(bound),
            Aim::Cost => self.quick.fibres,
        }
    }

    /// Whether a plan keeps the limits that are not on its outlay.
    fn fits(&self, tally: Tally) -> bool {
        let max_fibres = self.objective.max_fibres.filter(|_| self.tariff.aim() == Aim::Cost);
        tally.excess == 0 && max_fibres.is_none_or(|most| tally.fibres <= most)
    }

    fn status(&self, tally: Tally, deadline: Deadline) -> SearchStatus {
        let level = |outlay| self.tariff.level(outlay);
        SearchStatus {
            level: level(tally.outlay),
            bound: level(self.usable_bound()),
            budget: self.objective.budget().map(level),
            is_crosstalk_free: tally.crosstalk == 0,
            repair_level: (!self.fits(tally)).then(|| level(self.tariff.ample(tally))),
            time: self.search_time(deadline),
        }
    }

    pub fn absorb(&mut self, event: Event, deadline: Deadline) {
        match event {
            Event::Started { found, bounds, seconds } => {
                if let Some(safeguard) = &mut self.safeguard {
                    safeguard.note_first_pass(found.incumbent.solution.tally, seconds);
                }
                self.quick = bounds;
                self.bound = bounds.outlay;
                self.adopt(found, Vec::new());
            }
            Event::Stepped(report) => {
                self.held.push(report);
                self.judge_steps(deadline);
            }
            Event::Bounded(bound) => self.bound = self.bound.max(bound),
            Event::Tightened => self.tightening = Stage::Over,
            Event::Solving { answer, bound, crosstalk_bound, optimal } => {
                self.bound = self.bound.max(bound);
                self.answer = answer.or(self.answer.take());
                if let Some(answer) = &mut self.answer {
                    let summary = &mut answer.plan.summary;
                    summary.crosstalk_bound = Some(crosstalk_bound);
                    summary.optimal = Some(optimal);
                }
            }
            Event::Solved => self.solving = Stage::Over,
            Event::Tried { .. } | Event::DuctsChecked { .. } => {}
        }
        self.state_bounds();
        self.warn_if_unimproved();
    }

    /// Warns if the search never improved on its first pass, which might be taken for an optimised plan.
    fn warn_if_unimproved(&mut self) {
        let Some((incumbent, steps)) = &self.incumbent else { return };
        let may_be_better = incumbent.solution.tally.outlay > self.bound;
        let is_over = self.is_timed() && !self.is_exact && self.has_searched();
        if is_over && steps.is_empty() && may_be_better {
            let cause = "In this time the search found nothing better than its first pass.";
            self.remark.get_or_insert_with(|| Diagnostic::new(cause, [Cure::Raise(&TIME_LIMIT)]));
        }
    }

    fn state_bounds(&mut self) {
        let fibres = Some(self.fibre_bound(self.bound));
        let Some(TalliedPlan { tally, plan }) = &mut self.answer else { return };
        plan.summary.lower_bound = fibres;
        if self.tariff.aim() == Aim::Cost {
            // The plan's own figure, as sums in another order may differ in their last digit.
            let cost = plan.assessment.cost;
            plan.summary.cost_bound = Some(if self.bound >= tally.outlay {
                cost
            } else {
                self.tariff.cost(self.bound).min(cost)
            });
        }
    }

    /// Takes in the held reports: at once under a time limit, or else when all parallel steps are back.
    fn judge_steps(&mut self, deadline: Deadline) {
        let are_all_issued = self.searching == Stage::Over || !self.may_start_a_step();
        if !(self.is_timed() || are_all_issued && self.held.len() == self.under_way.len()) {
            return;
        }
        self.held.sort_by_key(|report| report.step.number);
        for report in std::mem::take(&mut self.held) {
            let mut steps = self.under_way.remove(&report.step.number).unwrap_or_default();
            let Some((incumbent, _)) = self.incumbent.clone() else { return };
            self.learn(&report, &incumbent, deadline);
            if let Some(found) = report.found
                && (self.replayer.is_some() || self.beats(&found.incumbent, &incumbent))
            {
                steps.push(report.step);
                self.adopt(found, steps);
            }
        }
    }

    fn learn(&mut self, report: &StepReport, incumbent: &Incumbent, deadline: Deadline) {
        let built = report
            .built()
            .filter(|&built| self.fits(built))
            .map(|built| self.tariff.level(built.outlay));
        let status = self.status(incumbent.solution.tally, deadline);
        self.policy.learn(report, built, &status);
        if let Some(replayer) = &mut self.replayer
            && let Err(remark) = replayer.learn(report, deadline)
        {
            self.replayer = None;
            self.policy = self.untried_policy.clone();
            self.remark = Some(remark);
        }
    }

    /// Whether `new` is the better incumbent. Between equal plans, a pending design of a higher
    /// level, or else of a cheaper flow, wins, as it is nearer to its next success.
    fn beats(&self, new: &Incumbent, old: &Incumbent) -> bool {
        let promise = |incumbent: &Incumbent| {
            incumbent
                .pending_design
                .as_ref()
                .map_or((0, 0), |design| (design.level, !design.cost.to_bits()))
        };
        let by_plan = self.objective.compare(new.solution.tally, old.solution.tally);
        by_plan.then(promise(old).cmp(&promise(new))).is_lt()
    }

    fn adopt(&mut self, ResumablePlan { incumbent, mut plan }: ResumablePlan, steps: Vec<Step>) {
        if self.is_exact {
            plan.summary.optimal = Some(false);
        } else {
            let replay = Replay { revision: Method::Search.revision(), steps: steps.clone() };
            plan.solver.replay = Some(replay.to_string());
        }
        self.answer = Some(TalliedPlan { tally: incumbent.solution.tally, plan });
        self.incumbent = Some((incumbent, steps));
        self.state_bounds();
    }
}
