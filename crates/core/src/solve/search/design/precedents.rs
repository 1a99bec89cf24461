//! Tells from flows that have settled before what a design must at least cost, so that most moves
//! need no flow of their own.
//!
//! A settled flow's prices give a metric inequality: if the cores of another design, weighted by those
//! prices, are so much fewer, the same traffic crowds them so much more. That is a Benders cut.

use super::Flow;
use super::congestion::fifteenth;
use crate::model::{Adjacency, Hop, NodeId};
use crate::routing::{ShortestPaths, Ties};
use crate::solve::Problem;

const MOST_PRECEDENTS: usize = 300;

struct Precedent {
    crowding: f64,
    /// What one core is worth on each hop, as a share of all that the flow had.
    weights: Vec<f32>,
    /// That of the present design's cores.
    worth: f64,
}

pub(super) struct Precedents<'a> {
    problem: &'a Problem,
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    tree: ShortestPaths<f64>,
    /// The most recently useful first.
    known: Vec<Precedent>,
    /// Those of the present design, and the part of its cost that no cores would lower.
    cores: Vec<u32>,
    base_cost: f64,
    changes: Vec<(usize, f64)>,
    pub ticks: usize,
}

impl<'a> Precedents<'a> {
    pub fn new(problem: &'a Problem, present: &Flow) -> Self {
        let network = problem.network();
        let mut precedents = Self {
            problem,
            adjacency: network.adjacency(),
            tree: ShortestPaths::new(network.nodes.len(), Ties::FirstFound),
            known: Vec::new(),
            cores: present.congestion.cores.clone(),
            base_cost: present.base_cost(),
            changes: Vec::new(),
            ticks: 0,
        };
        precedents.learn(present);
        precedents
    }

    pub fn learn(&mut self, flow: &Flow) {
        let network = self.problem.network();
        let crowding = |hop| flow.crowding_price(hop);
        let prices = Vec::from_iter(network.hops().map(crowding));
        let mut weights = Vec::from_iter(network.hops().map(|hop| {
            let price = match prices[hop.index()] {
                price if price.is_finite() => price,
                // At the price of the way round, a closed hop would stay unused.
                _ if flow.congestion.is_shared && !hop.is_forward() => 0.0,
                _ => way_round(&mut self.tree, &self.adjacency, network.ends(hop), &prices),
            };
            price as f32
        }));
        self.ticks +=
            (30 + 3 * prices.iter().filter(|price| price.is_infinite()).count()) * prices.len();
        let all = worth(&weights, &flow.congestion.cores) as f32;
        weights.iter_mut().for_each(|weight| *weight /= all);
        let worth = worth(&weights, &self.cores);
        self.known.truncate(MOST_PRECEDENTS - 1);
        self.known.insert(0, Precedent { crowding: flow.crowding(), weights, worth });
    }

    /// Makes this the present design.
    pub fn move_to(&mut self, flow: &Flow) {
        self.note_changes(flow.cores());
        for precedent in &mut self.known {
            precedent.worth = precedent.worth_after(&self.changes);
        }
        flow.cores().clone_into(&mut self.cores);
        self.base_cost = flow.base_cost();
    }

    /// Whether a design near the present one is known to cost more than this.
    pub fn rule_out(&mut self, cores: &[u32], cutoff: f64) -> bool {
        self.note_changes(cores);
        let most_crowding = cutoff - self.base_cost;
        let forbids = |precedent: &Precedent| {
            precedent.crowding > most_crowding * fifteenth(precedent.worth_after(&self.changes))
        };
        let found = self.known.iter().position(forbids);
        self.ticks += found.unwrap_or(self.known.len()) * (4 + 2 * self.changes.len());
        found.inspect(|&place| self.known.swap(place, place / 2)).is_some()
    }

    fn note_changes(&mut self, cores: &[u32]) {
        let changed =
            cores.iter().zip(&self.cores).enumerate().filter(|(_, (new, old))| new != old);
        self.changes.clear();
        self.changes
            .extend(changed.map(|(hop, (&new, &old))| (hop, f64::from(new) - f64::from(old))));
    }
}

impl Precedent {
    fn worth_after(&self, changes: &[(usize, f64)]) -> f64 {
        let change = |&(hop, cores): &(usize, f64)| f64::from(self.weights[hop]) * cores;
        self.worth + changes.iter().map(change).sum::<f64>()
    }
}

fn worth(weights: &[f32], cores: &[u32]) -> f64 {
    weights.iter().zip(cores).map(|(&weight, &cores)| f64::from(weight) * f64::from(cores)).sum()
}

fn way_round(
    tree: &mut ShortestPaths<f64>,
    adjacency: &Adjacency,
    (from, to): (NodeId, NodeId),
    prices: &[f64],
) -> f64 {
    tree.grow(adjacency, from, Some(to), |_, hop, _| prices[hop.index()]);
    tree.distance(to).min(1e30)
}
