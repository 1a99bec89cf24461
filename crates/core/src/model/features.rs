//! What a question asks beyond the paper's problem, by name.
//!
//! A shortcut lists the features that it can handle. It therefore declines any feature that is added
//! later, until someone adds that feature to its list.

use super::{Aim, Protection, Question};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    /// Several links join the same two nodes.
    ParallelLinks,
    BitRates,
    CrosstalkLimit,
    /// Cost is the aim.
    Cost,
    /// Some duct has a limit on its fibres.
    DuctLimits,
    /// The limit on detours may rule out some route.
    StretchLimit,
    DedicatedBackups,
    SharedBackups,
    KeptPlan,
    /// The kept plan has backups.
    KeptBackups,
}

impl Question {
    /// Whether every feature of the question is among these.
    pub fn needs_only(&self, handled: &[Feature]) -> bool {
        let rules = &self.rules;
        let has_duct_limits = self.network.links.iter().any(|link| link.duct.max_fibres.is_some());
        let features = [
            (Feature::ParallelLinks, self.network.first_parallel_link().is_some()),
            (Feature::BitRates, rules.in_gbps()),
            (Feature::CrosstalkLimit, rules.crosstalk_limit),
            (Feature::Cost, rules.minimise == Aim::Cost),
            (Feature::DuctLimits, has_duct_limits),
            (Feature::StretchLimit, self.may_stretch_bind()),
            (Feature::DedicatedBackups, rules.protect == Protection::Dedicated),
            (Feature::SharedBackups, rules.protect == Protection::Shared),
            (Feature::KeptPlan, self.kept.is_some()),
            (Feature::KeptBackups, self.kept.as_ref().is_some_and(|kept| kept.plan.has_backups())),
        ];
        features.iter().all(|(feature, is_asked)| !is_asked || handled.contains(feature))
    }

    /// No route is shorter than the shortest link, or longer than all links together.
    fn may_stretch_bind(&self) -> bool {
        let lengths = || self.network.links.iter().map(|link| link.length);
        self.rules.max_stretch.is_some()
            && self.rules.longest_working(lengths().min().unwrap_or_default()) < lengths().sum()
    }
}
