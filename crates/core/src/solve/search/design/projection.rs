//! Balances the flow by gradient projection, over shortest paths or a pair's listed routes.

use std::collections::BTreeMap;

use super::{Balancer, Flow};
use crate::model::{Hop, NodeId};
use crate::routing::ShortestPaths;
use crate::solve::search::abort::{Abort, Result};
use crate::solve::search::itinerary::{Itinerary, KnownItinerary};
use crate::solve::search::meter::Meter;
use crate::solve::{Connection, Problem};
use crate::state::Placement;

/// The share of a pair's traffic on one route, with the route's number of hops and the slots that
/// all the pair's traffic would take there.
#[derive(Clone, Copy)]
struct PathFlow {
    pair: u32,
    hops: u32,
    share: f64,
    slots: f64,
}

/// All paths, sorted by source and then by pair. The layout is flat, so that a copy is cheap.
#[derive(Clone, Default)]
pub(super) struct PathFlows {
    list: Vec<PathFlow>,
    /// The hops of all paths in a row, each path from its end to its start.
    hops: Vec<Hop>,
}

impl PathFlows {
    /// Copies without allocating.
    pub fn assign(&mut self, other: &Self) {
        self.list.clone_from(&other.list);
        self.hops.clone_from(&other.hops);
    }

    pub fn itineraries(&self) -> impl Iterator<Item = KnownItinerary> {
        let mut hops = &self.hops[..];
        self.list.iter().filter_map(move |path| {
            let working = hops.split_off(..path.hops as usize)?.iter().rev().copied().collect();
            let itinerary = Itinerary { working, backup: None };
            Some(KnownItinerary { pair: path.pair as usize, itinerary, share: path.share })
        })
    }

    fn push(&mut self, pair: usize, route: &[Hop], share: f64, slots: f64) {
        self.list.push(PathFlow { pair: pair as u32, hops: route.len() as u32, share, slots });
        self.hops.extend_from_slice(route);
    }
}

pub(super) struct GradientProjection<'a> {
    problem: &'a Problem,
    /// For each pair: one of its connections, and the slots that all of them take on each listed
    /// route. A pair that may take any route has a single figure.
    pairs: Vec<Option<(&'a Connection, Vec<f64>)>>,
    tree: ShortestPaths<f32>,
    root: Option<NodeId>,
    /// Marks the hops of `cheapest` during a shift, and is all false otherwise.
    is_on_cheapest: Vec<bool>,
    prices: Vec<f64>,
    buffer: PathFlows,
    cheapest: Vec<Hop>,
    /// What moving all of a pair's traffic from a route to the cheapest would add to each hop.
    detour: Vec<(Hop, f64)>,
}

impl<'a> GradientProjection<'a> {
    /// Loads placements, one for each connection, into a flow.
    pub fn new(problem: &'a Problem, placements: &[Placement], flow: &mut Flow) -> Self {
        let mut by_pair = BTreeMap::<_, Vec<_>>::new();
        let mut pairs = vec![None; problem.pairs.len()];
        let placed = problem.connections.iter().zip(placements);
        for (connection, placement) in placed.filter(|(connection, _)| connection.kept.is_none()) {
            let key = (connection.source, connection.pair);
            by_pair.entry(key).or_default().push((connection, placement));
            placement.route.iter().for_each(|hop| flow.load[hop.index()] += placement.width as f64);
        }
        for ((_, pair), mut members) in by_pair {
            let slots_on = |place| -> Option<f64> {
                members.iter().map(|(it, _)| Some(problem.width_on(it, place)? as f64)).sum()
            };
            let routes = problem.confined_to(members[0].0).map_or(1, <[_]>::len);
            let slots = Vec::from_iter((0..routes).map_while(slots_on));
            members.sort_by_key(|(_, placement)| &placement.route);
            for along in members.chunk_by(|a, b| a.1.route == b.1.route) {
                let narrowest: f64 = along.iter().map(|(it, _)| it.width as f64).sum();
                let share = narrowest / slots[0];
                let held = along.iter().map(|(_, placement)| placement.width as f64).sum::<f64>();
                let route = Vec::from_iter(along[0].1.route.iter().rev().copied());
                flow.paths.push(pair, &route, share, held / share);
            }
            pairs[pair] = Some((members[0].0, slots));
        }
        Self {
            problem,
            pairs,
            tree: ShortestPaths::new(problem.network().nodes.len()),
            root: None,
            is_on_cheapest: vec![false; flow.load.len()],
            prices: flow.load.clone(),
            buffer: PathFlows::default(),
            cheapest: Vec::new(),
            detour: Vec::new(),
        }
    }

    /// Finds a pair's `cheapest` route, and returns the slots that the pair's traffic takes there.
    fn find_cheapest(&mut self, pair: usize, meter: &mut Meter) -> Result<f64> {
        let (connection, slots) =
            self.pairs[pair].as_ref().expect("only pairs with traffic have paths");
        self.cheapest.clear();
        if let Some(routes) = self.problem.confined_to(connection) {
            meter.spend(6 * slots.len())?;
            let price =
                |route: &[Hop]| route.iter().map(|hop| self.prices[hop.index()]).sum::<f64>();
            let priced = routes
                .iter()
                .zip(slots)
                .map(|(route, &slots)| (slots * price(route), route, slots));
            let (_, route, slots) = priced
                .filter(|(price, ..)| price.is_finite())
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .ok_or(Abort::Infeasible)?;
            self.cheapest.extend(route.iter().rev());
            return Ok(slots);
        }
        if self.root.replace(connection.source) != Some(connection.source) {
            meter.spend(30 * self.problem.adjacency.len() + 5 * self.prices.len())?;
            let price = |_, hop: Hop, _| self.prices[hop.index()] as f32;
            self.tree.grow(&self.problem.adjacency, connection.source, None, price);
        }
        self.cheapest.extend(self.tree.way_back(connection.target).map(|(_, hop)| hop));
        (!self.cheapest.is_empty()).then_some(slots[0]).ok_or(Abort::Infeasible)
    }

    /// Moves some of a path to the cheapest route, and returns the share of the pair that moved.
    fn shift(&mut self, flow: &mut Flow, route: &[Hop], path: &PathFlow, slots: f64) -> f64 {
        self.find_detour(route, path.slots, slots);
        let saving = self.saving();
        if saving <= 0.0 && !self.detour.is_empty() {
            return 0.0;
        }
        let curvature =
            |&(hop, change): &(Hop, f64)| change * change * flow.curvature(hop, &self.prices);
        let must_leave = saving.is_infinite() || self.detour.is_empty();
        let mut moved = if must_leave {
            path.share
        } else {
            path.share.min(saving / self.detour.iter().map(curvature).sum::<f64>())
        };
        self.add_traffic(flow, moved);
        // Newton's step goes too far where a link was nearly empty.
        while saving.is_finite() && self.saving() < -saving && moved > 1e-6 {
            moved /= 2.0;
            self.add_traffic(flow, -moved);
        }
        moved
    }

    fn find_detour(&mut self, route: &[Hop], slots_there: f64, slots: f64) {
        self.detour.clear();
        self.cheapest.iter().for_each(|hop| self.is_on_cheapest[hop.index()] = true);
        for &hop in route {
            let is_common = std::mem::take(&mut self.is_on_cheapest[hop.index()]);
            let change = if is_common { slots - slots_there } else { -slots_there };
            if change != 0.0 {
                self.detour.push((hop, change));
            }
        }
        for &hop in &self.cheapest {
            if std::mem::take(&mut self.is_on_cheapest[hop.index()]) {
                self.detour.push((hop, slots));
            }
        }
    }

    fn saving(&self) -> f64 {
        -self.detour.iter().map(|&(hop, change)| change * self.prices[hop.index()]).sum::<f64>()
    }

    fn add_traffic(&mut self, flow: &mut Flow, share: f64) {
        for place in 0..self.detour.len() {
            let (hop, change) = self.detour[place];
            flow.load[hop.index()] += change * share;
            flow.reprice(hop.link(), &mut self.prices);
        }
    }
}

impl Balancer for GradientProjection<'_> {
    fn sweep(&mut self, flow: &mut Flow, meter: &mut Meter) -> Result<f64> {
        (0..self.problem.links()).for_each(|link| flow.reprice(link, &mut self.prices));
        self.root = None;
        let old = std::mem::replace(&mut flow.paths, std::mem::take(&mut self.buffer));
        flow.paths.list.clear();
        flow.paths.hops.clear();
        let mut hops = &old.hops[..];
        for paths in old.list.chunk_by(|a, b| a.pair == b.pair) {
            let pair = paths[0].pair as usize;
            let slots = self.find_cheapest(pair, meter)?;
            let mut gathered = 0.0;
            for path in paths {
                let route = hops.split_off(..path.hops as usize).expect("every path has its hops");
                let is_there = route == self.cheapest && path.slots == slots;
                let moved =
                    if is_there { path.share } else { self.shift(flow, route, path, slots) };
                gathered += moved;
                if moved < path.share {
                    flow.paths.push(pair, route, path.share - moved, path.slots);
                }
            }
            if gathered > 0.0 {
                flow.paths.push(pair, &self.cheapest, gathered, slots);
            }
            meter.spend((paths.len() * 45 - 25) * (1 + self.cheapest.len() / 2))?;
        }
        self.buffer = old;
        Ok(flow.cost())
    }

    fn sweeps_to_respond(&self) -> usize {
        1
    }
}
