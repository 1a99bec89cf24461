//! The whole question. [`Scenario`] is the paper's problem; its fields are public and released, so
//! it cannot grow. The type here holds it, and can.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::settings::{MINIMISE, PROTECT, TIME_LIMIT};
use super::{
    Aim, Cure, Diagnostic, Duct, Ducts, Kept, Method, Protection, Rules, Scenario, Settings,
};

/// All that a method needs to make a plan. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Project {
    /// Its demands come on top of those that are kept.
    pub scenario: Scenario,
    pub rules: Rules,
    pub ducts: Ducts,
    pub kept: Option<Arc<Kept>>,
}

impl Project {
    /// In an empty network.
    pub fn new(scenario: Scenario, rules: Rules) -> Self {
        Self { scenario, rules, ducts: Ducts::default(), kept: None }
    }

    /// The same project with changed settings.
    pub fn with(&self, change: impl FnOnce(&mut Settings)) -> Self {
        self.with_scenario(self.scenario.with(change))
    }

    /// The same with other demands or settings, on the same network.
    pub fn with_scenario(&self, scenario: Scenario) -> Self {
        Self { scenario, ..self.clone() }
    }

    /// Changes the method, and drops the options that belonged to the one before.
    pub fn switch_to(&mut self, method: Method) {
        self.scenario.settings.switch_to(method);
        self.rules.max_cost = None;
    }

    /// Whether it asks for nothing that the paper's heuristic lacks.
    pub fn is_the_papers(&self) -> bool {
        let Rules { minimise, max_stretch, protect, .. } = Rules::default();
        (minimise, max_stretch, protect)
            == (self.rules.minimise, self.rules.max_stretch, self.rules.protect)
            && self.kept.is_none()
            && !self.ducts.any(|duct| duct.max_fibres.is_some())
    }

    /// Whether a count of overlaps cannot tell what fits, as some lightpaths share or keep their cores.
    pub(crate) fn is_fitted_by_core(&self) -> bool {
        self.rules.protect == Protection::Shared || self.kept.is_some()
    }

    /// The note for a user who has given prices or installed fibres, while the aim is still fibres.
    pub fn unused_prices(&self) -> Option<Diagnostic> {
        let Rules { price_per_km, price_per_fibre, .. } = Rules::default();
        let is_priced = (price_per_km, price_per_fibre)
            != (self.rules.price_per_km, self.rules.price_per_fibre)
            || self.ducts.bear_on_cost();
        let cause = "The aim is the fewest fibres, so prices and installed fibres count in the bill but do not steer the plan.";
        let cure = Cure::Set(&MINIMISE, Aim::Cost.to_string());
        (is_priced && self.rules.minimise == Aim::Fibres)
            .then(|| Diagnostic::new(cause, [cure]).about(&MINIMISE))
    }

    /// The note for a user whose time limit is likely to pass before there is a first plan.
    pub fn slow_start(&self) -> Option<Diagnostic> {
        // What a search for shortest paths takes for each node and hop, on a modest computer.
        const SECONDS_PER_STEP: f64 = 4e-8;
        let Scenario { network, demands, settings } = &self.scenario;
        let nodes = network.nodes.len() as f64;
        let pairs = (demands.count() as f64).min(nodes * nodes);
        let for_backups = if self.rules.protect == Protection::None { 0.0 } else { 3.0 };
        let searches =
            3.0 * pairs.min(nodes) + pairs * (0.05 + for_backups) * f64::from(settings.routes);
        let seconds = SECONDS_PER_STEP * searches * (nodes + 2.0 * network.links.len() as f64);
        let cause = format!(
            "Finding the routes of so large a job takes roughly {seconds:.0} s, which the time limit cannot cut short."
        );
        (seconds > settings.time_limit?.max(1.0))
            .then(|| Diagnostic::new(cause, [Cure::Raise(&TIME_LIMIT)]).about(&TIME_LIMIT))
    }

    /// The note for a user who grows a protected plan, but asks for no protection.
    pub fn lapsed_protection(&self) -> Option<Diagnostic> {
        let has_backups = self.kept.as_ref()?.backups.iter().any(Option::is_some);
        let cause = "The kept plan has backups, but the demands that are added get none.";
        let cure = Cure::Choose(&PROTECT, "a kind of protection".into());
        (has_backups && self.rules.protect == Protection::None)
            .then(|| Diagnostic::new(cause, [cure]).about(&PROTECT))
    }

    /// With the kept fibres counted as installed.
    #[doc(hidden)]
    pub fn ducts_with_kept(&self) -> Ducts {
        let Some(kept) = &self.kept else { return self.ducts.clone() };
        let duct = |(link, &kept): (usize, &u32)| {
            let duct = self.ducts.of(link).clone();
            Duct { installed: duct.installed.max(Some(kept).filter(|&kept| kept > 0)), ..duct }
        };
        kept.installed.iter().enumerate().map(duct).collect()
    }
}

impl From<Scenario> for Project {
    fn from(scenario: Scenario) -> Self {
        Self::new(scenario, Rules::default())
    }
}
