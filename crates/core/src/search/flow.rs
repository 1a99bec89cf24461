//! The traffic as a fluid, spread over given cores so that no link is much fuller than it must be.
//!
//! The cost of a link rises steeply with its load. Each pair of nodes in turn shifts traffic from
//! its dearer routes to its cheapest, by a step of Newton's method (gradient projection).

use std::collections::BTreeMap;

use super::meter::Meter;
use super::strain::Strain;
use super::tree::Tree;
use crate::problem::Connection;
use crate::{Hop, LinkId, Method, Problem};

const MOST_SWEEPS: usize = 20;

/// Some of a pair's slots, and the number of hops of their route.
#[derive(Clone, Copy)]
struct Stream {
    pair: u32,
    hops: u32,
    slots: f64,
}

/// In order of their pairs. Flat, so that a copy is cheap.
#[derive(Clone, Default)]
struct Streams {
    list: Vec<Stream>,
    /// Route after route, each from its end to its start.
    hops: Vec<Hop>,
}

impl Streams {
    fn push(&mut self, pair: usize, route: &[Hop], slots: f64) {
        self.list.push(Stream { pair: pair as u32, hops: route.len() as u32, slots });
        self.hops.extend_from_slice(route);
    }
}

#[derive(Clone)]
pub(super) struct Flow {
    pub strain: Strain,
    /// Slots on each hop.
    pub load: Vec<f64>,
    streams: Streams,
}

impl Flow {
    pub fn cost(&self) -> f64 {
        (0..self.load.len() / 2).map(|link| self.strain.cost(link, self.both_ways(link))).sum()
    }

    pub fn both_ways(&self, link: LinkId) -> [f64; 2] {
        [self.load[2 * link], self.load[2 * link + 1]]
    }

    /// What one more slot on this hop would cost; infinite if the hop is closed.
    pub fn price(&self, hop: Hop) -> f64 {
        self.strain.prices(hop.link(), self.both_ways(hop.link()))[hop.index() % 2]
    }

    /// The share of slots in use on the fullest hop.
    pub fn peak(&self) -> f64 {
        let hops = (0..self.load.len()).map(|index| Hop::new(index / 2, index % 2 == 0));
        let open = hops.filter(|&hop| self.price(hop).is_finite());
        open.map(|hop| self.strain.fullness(hop, self.both_ways(hop.link()))).fold(0.0, f64::max)
    }

    /// Copies without allocating.
    pub fn assign(&mut self, other: &Self) {
        self.strain.clone_from(&other.strain);
        self.load.clone_from(&other.load);
        self.streams.list.clone_from(&other.streams.list);
        self.streams.hops.clone_from(&other.streams.hops);
    }
}

pub(super) struct Spreader<'a> {
    problem: &'a Problem,
    /// One connection for each pair of nodes, by source and then target.
    pairs: Vec<&'a Connection>,
    tree: Tree,
    prices: Vec<f64>,
    spare: Streams,
    cheapest: Vec<Hop>,
    /// The hops that only one of two routes has: +1 for the cheaper route, −1 for the dearer.
    detour: Vec<(Hop, f64)>,
}

impl<'a> Spreader<'a> {
    /// With the flow of these routes, one for each connection.
    pub fn new<'r>(
        problem: &'a Problem,
        routes: impl Iterator<Item = &'r [Hop]>,
        strain: Strain,
    ) -> (Self, Flow) {
        let mut flow =
            Flow { strain, load: vec![0.0; 2 * problem.links()], streams: Streams::default() };
        let mut by_ends = BTreeMap::new();
        for (connection, route) in problem.connections.iter().zip(routes) {
            let (_, by_route) = by_ends
                .entry((connection.source, connection.target))
                .or_insert((connection, BTreeMap::new()));
            *by_route.entry(route).or_default() += connection.width as f64;
            route.iter().for_each(|hop| flow.load[hop.index()] += connection.width as f64);
        }
        for (pair, (_, by_route)) in by_ends.values().enumerate() {
            for (route, &slots) in by_route {
                flow.streams.push(pair, &Vec::from_iter(route.iter().rev().copied()), slots);
            }
        }
        let spreader = Self {
            problem,
            pairs: by_ends.into_values().map(|(connection, _)| connection).collect(),
            tree: Tree::new(&problem.scenario.network),
            prices: flow.load.clone(),
            spare: Streams::default(),
            cheapest: Vec::new(),
            detour: Vec::new(),
        };
        (spreader, flow)
    }

    /// Sweeps until the cost is below `bar`, or plainly will not get there, and returns the cost.
    pub fn settle(&mut self, flow: &mut Flow, bar: f64, meter: &mut Meter) -> Option<f64> {
        let mut cost = self.sweep(flow, meter)?;
        for _ in 1..MOST_SWEEPS {
            if cost < bar {
                break;
            }
            let before = std::mem::replace(&mut cost, self.sweep(flow, meter)?);
            if (before - cost) * 4.0 < cost - bar {
                break;
            }
        }
        Some(cost)
    }

    /// Lets every pair shift once, and returns the cost. If a pair has no route, the flow is spoilt.
    pub fn sweep(&mut self, flow: &mut Flow, meter: &mut Meter) -> Option<f64> {
        (0..self.problem.links()).for_each(|link| self.reprice(flow, link));
        let old = std::mem::replace(&mut flow.streams, std::mem::take(&mut self.spare));
        flow.streams.list.clear();
        flow.streams.hops.clear();
        let mut hops = &old.hops[..];
        for streams in old.list.chunk_by(|a, b| a.pair == b.pair) {
            let pair = streams[0].pair as usize;
            self.find_cheapest(pair, meter)?;
            let mut gathered = 0.0;
            for stream in streams {
                let route = hops.split_off(..stream.hops as usize)?;
                let moved = if route == self.cheapest {
                    stream.slots
                } else {
                    self.shift(flow, route, stream.slots)
                };
                gathered += moved;
                if moved < stream.slots {
                    flow.streams.push(pair, route, stream.slots - moved);
                }
            }
            if gathered > 0.0 {
                flow.streams.push(pair, &self.cheapest, gathered);
            }
            meter.spend((streams.len() * 45 - 25) * (1 + self.cheapest.len() / 2))?;
        }
        self.spare = old;
        Some(flow.cost())
    }

    fn reprice(&mut self, flow: &Flow, link: LinkId) {
        self.prices[2 * link..][..2]
            .copy_from_slice(&flow.strain.prices(link, flow.both_ways(link)));
    }

    fn find_cheapest(&mut self, pair: usize, meter: &mut Meter) -> Option<()> {
        let connection = self.pairs[pair];
        self.cheapest.clear();
        if self.problem.settings().method == Method::Exact {
            let price =
                |route: &[Hop]| route.iter().map(|hop| self.prices[hop.index()]).sum::<f64>();
            let open =
                self.problem.routes(connection).iter().filter(|route| price(route).is_finite());
            self.cheapest.extend(open.min_by(|a, b| price(a).total_cmp(&price(b)))?.iter().rev());
        } else {
            if pair == 0 || self.pairs[pair - 1].source != connection.source {
                meter.spend(
                    30 * self.problem.scenario.network.nodes.len() + 5 * self.prices.len(),
                )?;
                self.tree.grow(connection.source, &self.prices);
            }
            self.cheapest.extend(self.tree.way_back(connection.target));
        }
        (!self.cheapest.is_empty()).then_some(())
    }

    /// Moves up to `slots` from a route to the cheapest, and returns how many.
    fn shift(&mut self, flow: &mut Flow, route: &[Hop], slots: f64) -> f64 {
        self.detour.clear();
        self.detour.extend(
            route.iter().filter(|hop| !self.cheapest.contains(hop)).map(|&hop| (hop, -1.0)),
        );
        self.detour
            .extend(self.cheapest.iter().filter(|hop| !route.contains(hop)).map(|&hop| (hop, 1.0)));
        let saving = self.saving();
        if saving <= 0.0 {
            return 0.0;
        }
        let bend = |&(hop, _): &(Hop, f64)| {
            flow.strain.bend(hop, flow.both_ways(hop.link()), self.prices[hop.index()])
        };
        let mut moved = if saving.is_finite() {
            slots.min(saving / self.detour.iter().map(bend).sum::<f64>())
        } else {
            slots
        };
        self.pour(flow, moved);
        // Newton's step goes too far where a link was nearly empty.
        while saving.is_finite() && self.saving() < -saving && moved > 1e-3 {
            moved /= 2.0;
            self.pour(flow, -moved);
        }
        moved
    }

    fn saving(&self) -> f64 {
        -self.detour.iter().map(|&(hop, sign)| sign * self.prices[hop.index()]).sum::<f64>()
    }

    fn pour(&mut self, flow: &mut Flow, slots: f64) {
        for place in 0..self.detour.len() {
            let (hop, sign) = self.detour[place];
            flow.load[hop.index()] += sign * slots;
            self.reprice(flow, hop.link());
        }
    }
}
