//! A way to serve a connection: its working route and, if it is protected, its backup.

use crate::model::{FailureSet, Route};
use crate::solve::{Connection, Problem};
use crate::state::Solution;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Itinerary {
    pub working: Route,
    pub backup: Option<Route>,
}

impl Itinerary {
    pub fn taken(solution: &Solution, connection: usize) -> Self {
        let backup = solution.backups.get(connection).and_then(Option::as_ref);
        Self {
            working: solution.placements[connection].route.clone(),
            backup: backup.map(|backup| backup.route.clone()),
        }
    }
}

/// An itinerary known to serve a pair well, with the share of the pair's flow that takes it.
pub(super) struct KnownItinerary {
    pub pair: usize,
    pub itinerary: Itinerary,
    pub share: f64,
}

impl KnownItinerary {
    pub fn taken(problem: &Problem, solution: &Solution) -> impl Iterator<Item = Self> {
        problem.connections.iter().enumerate().map(|(index, connection)| Self {
            pair: connection.pair,
            itinerary: Itinerary::taken(solution, index),
            share: 0.0,
        })
    }
}

/// One route of an itinerary: the working route or the backup.
pub(super) struct Leg {
    pub route: Route,
    /// How much of a demand's size one slot carries on this route.
    rate: u32,
    /// The failures that break the route. Empty if the problem has no backups.
    pub breaking: FailureSet,
}

impl Leg {
    pub fn new(problem: &Problem, route: Route) -> Self {
        let rate = problem.optics.rate(problem.optics.format_on(&route));
        let has_backups = problem.lightpaths() > problem.connections.len();
        let breaking =
            if has_backups { problem.failures.breaking(&route) } else { FailureSet::default() };
        Self { route, rate, breaking }
    }

    /// The slots that a connection holds on this leg, guard band included.
    #[inline]
    pub fn width(&self, problem: &Problem, connection: &Connection) -> usize {
        connection.size().div_ceil(self.rate) as usize + problem.guard()
    }
}
