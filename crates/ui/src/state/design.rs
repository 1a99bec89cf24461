//! The result in one mode, with what the views work out from it.

use std::cell::OnceCell;
use std::sync::Arc;

use contraflow_core::physics::Quality;
use contraflow_core::run::Run;
use contraflow_core::{Failure, Impact, Mode, Outcome, Plan};
use contraflow_figures::words;

use crate::state::provenance::Stop;

pub struct Design {
    pub outcome: Outcome,
    /// The plan with its backups added. Figures refer to lightpaths by their index here.
    pub with_backups: Arc<Plan>,
    pub fibres_by_link: Vec<u32>,
    /// Whether the outcome came from a file, so that its bounds are unchecked.
    pub is_stated: bool,
    pub stop: Option<Stop>,
    /// The run's own plan. The outcome has an altered copy if the run was stopped.
    found: Arc<Plan>,
    /// False if the plan overfills a duct, or passes the limit on fibres or cost.
    pub is_within_limits: bool,
    /// Whether the paper's heuristic made the plan, so that the lesson can replay it.
    pub has_story: bool,
    // These are slow to work out, and seldom shown.
    decibels: OnceCell<Vec<Option<f64>>>,
    impacts: OnceCell<Vec<Impact>>,
}

/// A greedy plan that was stopped is the best of the orders that it got, and its file must say so.
pub fn stopped_at(mut outcome: Outcome, stop: Option<Stop>) -> Outcome {
    if let Some(Stop::Orders { tried, .. }) = stop
        && outcome.plan.settings.orders != tried
    {
        Arc::make_mut(&mut outcome.plan).settings.orders = tried;
    }
    outcome
}

impl Design {
    /// The run's result; none until it has a plan.
    pub fn of(run: &Run, is_stated: bool, stop: Option<Stop>) -> Option<Self> {
        let found = run.plan()?.clone();
        let outcome = stopped_at(run.outcome()?.clone(), stop);
        let with_backups = outcome.with_backups();
        Some(Self {
            fibres_by_link: with_backups.fibres_by_link(),
            is_stated,
            stop,
            found,
            is_within_limits: run.verdict().is_ok(),
            has_story: outcome.plan.summary.order.is_some() && run.project().is_the_papers(),
            decibels: OnceCell::new(),
            impacts: OnceCell::new(),
            outcome,
            with_backups,
        })
    }

    pub fn is_newest_of(&self, run: &Run) -> bool {
        run.outcome().is_some_and(|newest| {
            Arc::ptr_eq(&newest.plan, &self.found) && newest.cost_bound == self.outcome.cost_bound
        })
    }

    pub fn plan(&self) -> &Arc<Plan> {
        &self.outcome.plan
    }

    pub fn mode(&self) -> Mode {
        self.plan().settings.mode
    }

    pub fn title(&self) -> &'static str {
        words::design(self.mode(), self.plan().settings.cores)
    }

    pub fn proof(&self) -> Option<String> {
        if self.is_stated { words::stated(&self.outcome) } else { words::proved(&self.outcome) }
    }

    /// Each lightpath's crosstalk, if it has any.
    pub fn decibels(&self) -> &[Option<f64>] {
        self.decibels.get_or_init(|| self.with_backups.decibels())
    }

    pub fn loudest_lightpath(&self) -> Option<usize> {
        self.highest(|index| self.decibels()[index])
    }

    /// The lightpath with least margin if noise decides the formats, or else with most crosstalk.
    pub fn worst_lightpath(&self) -> Option<usize> {
        let shortfall = |index| Some(-self.quality(index)?.margin_db());
        self.highest(shortfall).or_else(|| self.loudest_lightpath())
    }

    pub fn quality(&self, index: usize) -> Option<Quality> {
        self.outcome.quality(self.with_backups.lightpaths.get(index)?, self.decibels()[index])
    }

    fn highest(&self, figure: impl Fn(usize) -> Option<f64>) -> Option<usize> {
        let figures =
            (0..self.with_backups.lightpaths.len()).filter_map(|it| Some((it, figure(it)?)));
        figures.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    pub fn impacts(&self) -> &[Impact] {
        self.impacts.get_or_init(|| self.outcome.impacts())
    }

    pub fn impact(&self, failure: &Failure) -> Option<&Impact> {
        self.impacts().iter().find(|impact| impact.failure == *failure)
    }

    /// The failure that loses most or, if none loses anything, moves most.
    pub fn gravest_failure(&self) -> Option<Failure> {
        self.outcome.assessment.worst_failure.clone().or_else(|| {
            let busiest = self.impacts().iter().rev().max_by_key(|it| it.moved_share.to_bits());
            busiest.map(|impact| impact.failure.clone())
        })
    }
}
