//! The one place that chooses among algorithms. Each shortcut lists the features that it can handle,
//! and a question with any other feature gets the general algorithm.

use super::Feature::{self, *};
use super::{Method, Project, Question};

/// The tables of the tuned pass can only fill empty slots of an empty network.
const TUNED_PASS: [Feature; 6] =
    [ParallelLinks, BitRates, Cost, DuctLimits, StretchLimit, DedicatedBackups];
/// The literal pass knows only the paper's problem. A crosstalk limit may overrule its choices.
const LITERAL_PASS: [Feature; 3] = [ParallelLinks, BitRates, CrosstalkLimit];
/// A count of overlaps tells what fits only while no lightpath shares its slots or keeps its core.
const FIT_BY_DEPTH: [Feature; 7] =
    [ParallelLinks, BitRates, CrosstalkLimit, Cost, DuctLimits, StretchLimit, DedicatedBackups];
/// A plain shortest path heeds no rule on lengths, widths or backups.
const ANY_ROUTE: [Feature; 5] = [ParallelLinks, CrosstalkLimit, Cost, DuctLimits, KeptPlan];
/// A list of routes can be cut down to those that are short enough, but it has no backups or cheap
/// detours, and parallel links would make it too long.
const LISTED_ROUTES: [Feature; 3] = [BitRates, CrosstalkLimit, StretchLimit];
/// The paper's lists of routes suffice while no price, full duct, backup or parallel link calls for another route.
const PAPERS_ROUTES: [Feature; 2] = [BitRates, CrosstalkLimit];

/// How the passes of a greedy method are made. All three ways give the same plan.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    Tuned,
    /// The tuned pass ignores the crosstalk limit, and the plain one takes over where that binds.
    TunedThenPlain,
    Plain,
}

/// The routes that a method may take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RouteSet {
    /// The K shortest or, if noise decides the formats, the K least noisy, each by its parallel links too.
    Shortest,
    /// K routes that share no link, as in the paper's exact model.
    Disjoint,
    /// Both the shortest and the disjoint routes.
    ShortestAndDisjoint,
    /// Any route, once the search has left the K shortest of its first pass.
    Any,
    /// A longer list of the shortest, since the width of a bit rate is worked out for each route.
    Listed,
    /// Any route that keeps the rules on length and protection.
    Lawful,
}

impl Pass {
    pub fn of(question: &Question) -> Self {
        if question.needs_only(&TUNED_PASS) {
            Self::Tuned
        } else if question.needs_only(&[&TUNED_PASS[..], &[CrosstalkLimit]].concat()) {
            Self::TunedThenPlain
        } else {
            Self::Plain
        }
    }
}

impl RouteSet {
    pub fn of(Project { question, solver }: &Project) -> Self {
        match solver.method {
            Method::FirstFit | Method::LeastCost => Self::Shortest,
            Method::Search if question.needs_only(&ANY_ROUTE) => Self::Any,
            Method::Search if question.rules.in_gbps() && question.needs_only(&LISTED_ROUTES) => {
                Self::Listed
            }
            Method::Search => Self::Lawful,
            Method::Exact if question.needs_only(&PAPERS_ROUTES) => Self::Disjoint,
            Method::Exact => Self::ShortestAndDisjoint,
        }
    }
}

impl Question {
    /// Whether the paper's heuristic, taken literally, can explain the choices of a greedy plan.
    pub fn suits_literal_pass(&self) -> bool {
        self.needs_only(&LITERAL_PASS)
    }
}

impl Project {
    /// Whether the search must give every lightpath its cores to tell what fits.
    pub(crate) fn is_fitted_by_core(&self) -> bool {
        !self.question.needs_only(&FIT_BY_DEPTH)
    }

    /// Whether demands of all sizes share one list of routes, of which each takes the first that it fits.
    pub(crate) fn has_one_list_for_all_sizes(&self) -> bool {
        RouteSet::of(self) == RouteSet::Listed || self.question.needs_only(&PAPERS_ROUTES)
    }
}
