//! The itineraries that a step may use: the cheapest over the links that have cores.

use std::collections::BTreeMap;

use super::abort::{Abort, Result};
use super::itinerary::{Itinerary, KnownItinerary, Leg};
use super::meter::Meter;
use super::tolls::{TOLL, Tolls};
use crate::model::{Hop, Route, RouteSet};
use crate::routing::Router;
use crate::solve::{Connection, Problem};

const BACKUPS_PER_ROUTE: usize = 3;
const MAX_PROTECTED_ITINERARIES: usize = 12;
/// Above this product of pairs and nodes, even a second route per pair takes too long to find.
const HUGE_PROBLEM: usize = 3_000_000;

/// An itinerary, given by the indices of its legs in [`PairCandidates::legs`].
pub(super) struct Candidate {
    pub working: usize,
    pub backup: Option<usize>,
    /// The toll in excess of the pair's cheapest itinerary.
    pub toll: u32,
    /// The share of the pair's traffic that the flow sends this way.
    pub share: f64,
}

/// The candidates of one pair of nodes, the cheapest first.
#[derive(Default)]
pub(super) struct PairCandidates {
    pub legs: Vec<Leg>,
    pub candidates: Vec<Candidate>,
}

pub(super) struct Candidates(Vec<PairCandidates>);

impl Candidates {
    /// Lists the `known` itineraries, and others whose toll is within `detour` average hops of the
    /// cheapest. Fails if a pair has none.
    pub fn new(
        problem: &Problem,
        tolls: &Tolls,
        known: impl Iterator<Item = KnownItinerary>,
        detour: f64,
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut by_pair = vec![BTreeMap::new(); problem.pairs.len()];
        for KnownItinerary { pair, itinerary, share } in known {
            *by_pair[pair].entry(itinerary).or_default() += share;
        }
        let mut pairs = Vec::from_iter(
            problem.connections.iter().filter(|connection| !problem.is_settled(connection)),
        );
        // A route that fits the largest connection of a pair fits all.
        pairs.sort_by_key(|connection| (connection.pair, u32::MAX - connection.size()));
        pairs.dedup_by_key(|connection| connection.pair);
        let network = problem.network();
        let min_routes = if pairs.len() * network.nodes.len() > HUGE_PROBLEM { 1 } else { 3 };
        let mut finder = CandidateFinder {
            problem,
            tolls,
            router: Router::by_length(network, |hop| tolls.of(hop).map(u64::from)),
            backup_router: Router::new(network),
            // Many pairs balance the load with fewer choices each.
            routes_per_pair: (10_000 / pairs.len().max(1)).clamp(min_routes, 8),
            max_toll: (detour * f64::from(TOLL)) as u32,
        };
        let mut lists = Vec::from_iter(problem.pairs.iter().map(|_| PairCandidates::default()));
        for connection in pairs {
            lists[connection.pair] = finder.list(connection, &by_pair[connection.pair], meter)?;
        }
        Ok(Self(lists))
    }

    #[inline]
    pub fn of(&self, connection: &Connection) -> &PairCandidates {
        &self.0[connection.pair]
    }
}

struct CandidateFinder<'a> {
    problem: &'a Problem,
    tolls: &'a Tolls<'a>,
    router: Router,
    backup_router: Router,
    routes_per_pair: usize,
    max_toll: u32,
}

impl CandidateFinder<'_> {
    fn list(
        &mut self,
        connection: &Connection,
        known: &BTreeMap<Itinerary, f64>,
        meter: &mut Meter,
    ) -> Result<PairCandidates> {
        let mut itineraries = Vec::new();
        for working in self.working_routes(connection, known, meter)? {
            if self.problem.is_protected(connection) {
                let backups = self.backups(connection, &working, meter)?.into_iter();
                itineraries.extend(
                    backups
                        .map(|backup| Itinerary { working: working.clone(), backup: Some(backup) }),
                );
            } else {
                itineraries.push(Itinerary { working, backup: None });
            }
        }
        itineraries.retain(|itinerary| !known.contains_key(itinerary));
        let all = known.keys().cloned().chain(itineraries);
        let mut tolled = Vec::from_iter(
            all.filter_map(|itinerary| Some((self.toll(connection, &itinerary)?, itinerary))),
        );
        tolled.sort_by_key(|&(toll, _)| toll);
        let cheapest = tolled.first().ok_or(Abort::Infeasible)?.0;
        let mut list = PairCandidates::default();
        for (toll, itinerary) in tolled {
            let is_list_full =
                itinerary.backup.is_some() && list.candidates.len() >= MAX_PROTECTED_ITINERARIES;
            let share = known.get(&itinerary).copied();
            if toll - cheapest <= self.max_toll && !is_list_full || share.is_some() {
                let share = share.unwrap_or(0.0);
                let working = list.leg_index(self.problem, itinerary.working);
                let backup = itinerary.backup.map(|backup| list.leg_index(self.problem, backup));
                list.candidates.push(Candidate { working, backup, toll: toll - cheapest, share });
            }
        }
        Ok(list)
    }

    fn working_routes(
        &mut self,
        connection: &Connection,
        known: &BTreeMap<Itinerary, f64>,
        meter: &mut Meter,
    ) -> Result<Vec<Route>> {
        let problem = self.problem;
        let mut routes = match problem.confined_to(connection) {
            Some(routes) => routes.to_vec(),
            None => {
                self.router.shortest(connection.source, connection.target, self.routes_per_pair)
            }
        };
        meter.spend(350 * routes.iter().map(Vec::len).sum::<usize>())?;
        if problem.route_set == RouteSet::Lawful && connection.kept.is_none() {
            // The cheapest may all be too long.
            routes
                .retain(|route| problem.may_work_on(problem.pairs[connection.pair].request, route));
            for route in
                problem.routes(connection).iter().chain(known.keys().map(|known| &known.working))
            {
                if !routes.contains(route) {
                    routes.push(route.clone());
                }
            }
        }
        let fits = |&(place, _): &(usize, Route)| {
            problem.route_set == RouteSet::Lawful || problem.width_on(connection, place).is_some()
        };
        let fitting = routes.into_iter().enumerate().filter(fits).map(|(_, route)| route);
        Ok(fitting.filter(|route| route.iter().all(|&hop| self.tolls.of(hop).is_some())).collect())
    }

    fn backups(
        &mut self,
        connection: &Connection,
        working: &[Hop],
        meter: &mut Meter,
    ) -> Result<Vec<Route>> {
        let problem = self.problem;
        let triggers = problem.failures.breaking(working);
        let hops = problem.network().hops();
        self.backup_router
            .set_lengths(hops.map(|hop| self.tolls.of_backup(hop, &triggers).map(u64::from)));
        let mut backups = self.backup_router.avoiding(problem.failures.down(&triggers), |router| {
            router.shortest(connection.source, connection.target, BACKUPS_PER_ROUTE)
        });
        meter.spend(60 * problem.links() + 350 * backups.iter().map(Vec::len).sum::<usize>())?;
        backups.retain(|backup| {
            problem.pairs[connection.pair].request.reaches(backup, &problem.optics)
        });
        Ok(backups)
    }

    /// The toll of an itinerary per slot of the connection, or `None` if it crosses a closed hop.
    fn toll(
        &self,
        connection: &Connection,
        Itinerary { working, backup }: &Itinerary,
    ) -> Option<u32> {
        let problem = self.problem;
        let width = |route: &[Hop]| {
            problem.optics.slots_held(connection.size(), problem.optics.of_route(route))
        };
        let working_toll = working.iter().map(|&hop| self.tolls.of(hop)).sum::<Option<u32>>()?;
        let mut toll =
            if connection.kept.is_some() { 0 } else { u64::from(working_toll) * width(working)? };
        if let Some(backup) = backup {
            let triggers = problem.failures.breaking(working);
            let backup_toll = backup
                .iter()
                .map(|&hop| self.tolls.of_backup(hop, &triggers))
                .sum::<Option<u32>>()?;
            toll += u64::from(backup_toll) * width(backup)?;
        }
        Some((toll / connection.width as u64).min(1 << 24) as u32)
    }
}

impl PairCandidates {
    fn leg_index(&mut self, problem: &Problem, route: Route) -> usize {
        self.legs.iter().position(|leg| leg.route == route).unwrap_or_else(|| {
            self.legs.push(Leg::new(problem, route));
            self.legs.len() - 1
        })
    }

    pub fn may_work(&self, leg: usize) -> bool {
        self.candidates.iter().any(|candidate| candidate.working == leg)
    }
}
