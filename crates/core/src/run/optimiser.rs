//! The run of `search`, and of `exact`, which starts with a search on its own routes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::pace::{LANES, Pace, Standing};
use super::task::{Found, News, Outcome, Task, Work};
use crate::clock::Deadline;
use crate::search::{Footing, Step};
use crate::{Method, Plan, Scenario, Score, Settings};

/// The share of the time limit that the bound may take, on one thread.
const BOUND_SHARE: f64 = 0.4;
/// The share of the time limit that `exact` gives to its search.
const SEARCH_SHARE: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Waiting,
    Running,
    Over,
}

pub(super) struct Optimiser {
    settings: Settings,
    pace: Pace,
    pub plan: Option<Arc<Plan>>,
    /// The plan's solution, and the steps that led to it.
    best: Option<(Arc<Footing>, Vec<Step>)>,
    /// The steps under way, each with those before it.
    under_way: BTreeMap<u32, Vec<Step>>,
    /// Outcomes that wait for the other lanes, so that the order of arrival cannot matter.
    held: Vec<Outcome>,
    replay: Option<VecDeque<Step>>,
    cheap_bound: u32,
    bound: u32,
    starting: Stage,
    searching: Stage,
    tightening: Stage,
    solving: Stage,
}

impl Optimiser {
    pub fn new(scenario: &Scenario) -> Self {
        let settings = scenario.settings.clone();
        Self {
            pace: Pace::new(scenario),
            plan: None,
            best: None,
            under_way: BTreeMap::new(),
            held: Vec::new(),
            replay: settings
                .replay
                .as_deref()
                .map(|text| Step::read_list(text).unwrap_or_default().into()),
            cheap_bound: 0,
            bound: 0,
            starting: Stage::Waiting,
            searching: Stage::Running,
            tightening: Stage::Waiting,
            solving: if settings.method == Method::Exact { Stage::Waiting } else { Stage::Over },
            settings,
        }
    }

    fn is_timed(&self) -> bool {
        self.settings.time_limit.is_some() && self.replay.is_none()
    }

    /// The search's part of the time limit, and what is left of it.
    fn search_seconds(&self, deadline: Deadline) -> Option<(f64, f64)> {
        let limit = self.settings.time_limit.filter(|_| self.is_timed())?;
        let share = if self.settings.method == Method::Exact { SEARCH_SHARE } else { 1.0 };
        Some((share * limit, (deadline.seconds_left()? - (1.0 - share) * limit).max(0.0)))
    }

    pub fn progress(&self, deadline: Deadline) -> f64 {
        let share = if self.settings.method == Method::Exact { SEARCH_SHARE } else { 1.0 };
        let by_clock = self
            .settings
            .time_limit
            .zip(deadline.seconds_left())
            .map(|(limit, left)| 1.0 - left / limit);
        by_clock.unwrap_or(0.0).max(share * self.pace.progress(None))
    }

    pub fn is_finished(&self) -> bool {
        self.under_way.is_empty()
            && [self.searching, self.tightening, self.solving] == [Stage::Over; 3]
    }

    pub fn next_task(&mut self, deadline: Deadline) -> Option<Task> {
        if std::mem::replace(&mut self.starting, Stage::Running) == Stage::Waiting {
            return Some(Task { work: Work::Start, seconds: None });
        }
        let from = self.best.as_ref()?.0.clone();
        let seconds = self.search_seconds(deadline);
        // The first moments are worth more to the search than to the bound.
        let is_due =
            !self.is_timed() || self.pace.is_struggling() || self.pace.progress(seconds) > 0.15;
        if self.tightening == Stage::Waiting && (is_due || self.searching == Stage::Over) {
            self.tightening = Stage::Running;
            let seconds = seconds.map(|(limit, left)| left.min(BOUND_SHARE * limit));
            return Some(Task {
                work: Work::Tighten { fibres: from.solution.score.fibres },
                seconds,
            });
        }
        if self.searching == Stage::Running && self.has_free_lane() {
            let Some(step) = self.next_step(from.solution.score, seconds) else {
                self.searching = Stage::Over;
                if self.held.len() == self.under_way.len() {
                    self.release();
                }
                return self.next_task(deadline);
            };
            self.under_way.insert(step.number, self.best.as_ref()?.1.clone());
            return Some(Task {
                work: Work::Step { step, from },
                seconds: seconds.map(|(_, left)| left),
            });
        }
        if self.solving == Stage::Waiting
            && self.under_way.is_empty()
            && [self.searching, self.tightening] == [Stage::Over; 2]
        {
            self.solving = Stage::Running;
            return Some(Task {
                work: Work::Solve { from, fibre_bound: self.bound },
                seconds: deadline.seconds_left(),
            });
        }
        None
    }

    fn has_free_lane(&self) -> bool {
        self.is_timed() || self.under_way.len() < if self.replay.is_some() { 1 } else { LANES }
    }

    fn next_step(
        &mut self,
        Score { fibres, crosstalk }: Score,
        seconds: Option<(f64, f64)>,
    ) -> Option<Step> {
        // When the tight bound arrives depends on the clock, so a reproducible search ignores it.
        let bound = if self.is_timed() { self.bound } else { self.cheap_bound };
        let max_fibres = self.settings.max_fibres;
        match &mut self.replay {
            Some(steps) => steps.pop_front(),
            None if max_fibres.is_some_and(|most| most < bound) => None,
            None if crosstalk == 0 && fibres <= max_fibres.unwrap_or(bound) => None,
            None => self.pace.next_step(Standing { fibres, bound, max_fibres, seconds }),
        }
    }

    pub fn absorb(&mut self, news: News) {
        match news {
            News::Started { found, fibre_bound } => {
                (self.cheap_bound, self.bound) = (fibre_bound, fibre_bound);
                self.adopt(found, Vec::new());
            }
            News::Stepped(outcome) => {
                self.held.push(outcome);
                if self.is_timed()
                    || (self.held.len() == self.under_way.len()
                        && (self.searching == Stage::Over || !self.has_free_lane()))
                {
                    self.release();
                }
            }
            News::Bounded(bound) => self.bound = self.bound.max(bound),
            News::Tightened => self.tightening = Stage::Over,
            News::Solving { plan, fibre_bound, crosstalk_bound, optimal } => {
                self.bound = self.bound.max(fibre_bound);
                self.plan = plan.map(Arc::new).or(self.plan.take());
                if let Some(plan) = self.plan.as_mut().map(Arc::make_mut) {
                    (plan.summary.crosstalk_bound, plan.summary.optimal) =
                        (Some(crosstalk_bound), Some(optimal));
                }
            }
            News::Solved => self.solving = Stage::Over,
            News::Tried { .. } => {}
        }
        let bound = Some(self.bound);
        if let Some(plan) = self.plan.as_mut().filter(|plan| plan.summary.lower_bound != bound) {
            Arc::make_mut(plan).summary.lower_bound = bound;
        }
    }

    fn release(&mut self) {
        self.held.sort_by_key(|outcome| outcome.step.number);
        for outcome in std::mem::take(&mut self.held) {
            let mut steps = self.under_way.remove(&outcome.step.number).unwrap_or_default();
            let Some((best, _)) = self.best.clone() else { return };
            self.pace.learn(&outcome, best.solution.score.fibres);
            if let Some(found) = outcome.found.filter(|found| {
                self.replay.is_some() || self.rank(&found.footing) < self.rank(&best)
            }) {
                steps.push(outcome.step);
                self.adopt(found, steps);
            }
        }
    }

    /// Lower is better. Between equal plans, the more promising draft decides.
    fn rank(&self, Footing { solution, draft }: &Footing) -> impl Ord + use<> {
        let Score { fibres, crosstalk } = solution.score;
        let promise = draft.as_ref().map_or((0, 0), |draft| (draft.fibres, !draft.cost.to_bits()));
        (fibres.max(self.settings.max_fibres.unwrap_or(0)), crosstalk, fibres, Reverse(promise))
    }

    fn adopt(&mut self, Found { footing, mut plan }: Found, steps: Vec<Step>) {
        plan.summary.lower_bound = Some(self.bound);
        match self.settings.method {
            Method::Exact => plan.summary.optimal = Some(false),
            _ => plan.settings.replay = Some(Step::write_list(&steps)),
        }
        (self.plan, self.best) = (Some(plan.into()), Some((footing, steps)));
    }
}
