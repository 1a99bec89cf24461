//! The result in one mode, with what the views work out from it.

use std::cell::OnceCell;
use std::sync::Arc;

use contraflow_core::assess::Impact;
use contraflow_core::model::physics::Quality;
use contraflow_core::model::{Failure, Mode, Plan};
use contraflow_core::planning::Run;
use contraflow_figures::text::words;

use crate::state::provenance::Stop;

pub struct Design {
    pub plan: Plan,
    pub fibres_by_link: Vec<u32>,
    /// Whether the plan came from a file, so that its bounds are unchecked.
    pub is_stated: bool,
    pub stop: Option<Stop>,

    /// False if the plan overfills a duct, or passes the limit on fibres or cost.
    pub is_within_limits: bool,
    /// Whether the paper's heuristic made the plan, so that the lesson can replay it.
    pub has_story: bool,
    // These are slow to work out, and seldom shown.
    decibels: OnceCell<Vec<Option<f64>>>,
    impacts: OnceCell<Vec<Impact>>,
}

/// A greedy plan that was stopped is the best of the orders that it got, and its file must say so.
pub fn stopped_at(mut plan: Plan, stop: Option<Stop>) -> Plan {
    if let Some(Stop::Orders { tried, .. }) = stop {
        plan.solver.orders = tried;
    }
    plan
}

impl Design {
    /// The run's result; none until it has a plan.
    pub fn of(run: &Run, is_stated: bool, stop: Option<Stop>) -> Option<Self> {
        let plan = stopped_at(run.plan()?.clone(), stop);
        Some(Self {
            fibres_by_link: plan.fibres_by_link(),
            is_stated,
            stop,
            is_within_limits: run.result().is_ok(),
            has_story: plan.summary.order.is_some() && run.project().question.suits_literal_pass(),
            decibels: OnceCell::new(),
            impacts: OnceCell::new(),
            plan,
        })
    }

    /// A report may bring a better bound for the same services, so the summary counts too.
    pub fn is_newest_of(&self, run: &Run) -> bool {
        run.plan().is_some_and(|newest| {
            Arc::ptr_eq(&newest.services, &self.plan.services)
                && newest.summary == self.plan.summary
        })
    }

    pub fn mode(&self) -> Mode {
        self.plan.rules.mode
    }

    pub fn title(&self) -> &'static str {
        words::design(self.mode(), self.plan.catalogue.fibre.cores)
    }

    pub fn proof(&self) -> Option<String> {
        if self.is_stated { words::stated(&self.plan) } else { words::proof(&self.plan) }
    }

    /// Each lightpath's crosstalk, if it has any.
    pub fn decibels(&self) -> &[Option<f64>] {
        self.decibels.get_or_init(|| self.plan.decibels())
    }

    pub fn loudest_lightpath(&self) -> Option<usize> {
        highest(self.decibels().iter().copied())
    }

    /// The lightpath with least margin if noise decides the formats, or else with most crosstalk.
    pub fn worst_lightpath(&self) -> Option<usize> {
        let qualities = self
            .plan
            .lightpaths()
            .zip(self.decibels())
            .map(|(it, &level)| self.plan.quality(it.segment, level));
        highest(qualities.map(|quality| Some(-quality?.margin_db())))
            .or_else(|| self.loudest_lightpath())
    }

    pub fn quality(&self, index: usize) -> Option<Quality> {
        self.plan.quality(self.plan.lightpath(index)?.segment, self.decibels()[index])
    }

    pub fn impacts(&self) -> &[Impact] {
        self.impacts.get_or_init(|| self.plan.impacts())
    }

    pub fn impact(&self, failure: &Failure) -> Option<&Impact> {
        self.impacts().iter().find(|impact| impact.failure == *failure)
    }

    /// The failure that loses most or, if none loses anything, moves most.
    pub fn gravest_failure(&self) -> Option<Failure> {
        self.plan.assessment.worst_failure.clone().or_else(|| {
            let busiest = self.impacts().iter().rev().max_by_key(|it| it.moved_share.to_bits());
            busiest.map(|impact| impact.failure.clone())
        })
    }
}

/// The place of the highest figure.
fn highest(figures: impl Iterator<Item = Option<f64>>) -> Option<usize> {
    let known = figures.enumerate().filter_map(|(place, figure)| Some((place, figure?)));
    known.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(place, _)| place)
}
