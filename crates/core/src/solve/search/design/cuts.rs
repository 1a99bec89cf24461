//! Benders cuts: lower bounds on a design's cost, from flows that were balanced before. They reject
//! most moves without balancing a flow.
//!
//! The prices of a balanced flow weight the hops. If another design has less weighted capacity, the
//! same traffic must congest it correspondingly more (a metric inequality).

use super::Flow;
use super::congestion::pow15;
use crate::routing::ShortestPaths;
use crate::solve::Problem;

const MAX_CUTS: usize = 300;

struct Cut {
    congestion_cost: f64,
    /// The weight of one core on each hop, scaled so that the cut's own design has a capacity of 1.
    weights: Vec<f32>,
    /// The weighted capacity of the present design.
    capacity: f64,
}

pub(super) struct Cuts<'a> {
    problem: &'a Problem,
    tree: ShortestPaths<f64>,
    /// The cuts, with the recently useful ones near the front.
    list: Vec<Cut>,
    /// The cores of the present design.
    cores: Vec<u32>,
    /// The part of the present flow's cost that more cores would not lower.
    base_cost: f64,
    changes: Vec<(usize, f64)>,
    pub ticks: usize,
}

impl<'a> Cuts<'a> {
    pub fn new(problem: &'a Problem, present: &Flow) -> Self {
        let network = problem.network();
        let mut cuts = Self {
            problem,
            tree: ShortestPaths::new(network.nodes.len()),
            list: Vec::new(),
            cores: present.congestion.cores.clone(),
            base_cost: present.base_cost(),
            changes: Vec::new(),
            ticks: 0,
        };
        cuts.add(present);
        cuts
    }

    /// Adds the cut of a balanced flow, unless the cost includes crosstalk, which no cut bounds.
    pub fn add(&mut self, flow: &Flow) {
        if flow.congestion.crosstalk_weight > 0.0 {
            return;
        }
        let network = self.problem.network();
        let prices = Vec::from_iter(network.hops().map(|hop| flow.congestion_price(hop)));
        let mut weights = Vec::from_iter(network.hops().map(|hop| {
            let price = match prices[hop.index()] {
                price if price.is_finite() => price,
                // A closed hop is priced as its cheapest detour, at which it would stay unused.
                _ if flow.congestion.pools_directions && !hop.is_forward() => 0.0,
                _ => {
                    let (from, to) = network.ends(hop);
                    self.tree.grow(&self.problem.adjacency, from, Some(to), |_, hop, _| {
                        prices[hop.index()]
                    });
                    self.tree.distance(to).min(1e30)
                }
            };
            price as f32
        }));
        self.ticks +=
            (30 + 3 * prices.iter().filter(|price| price.is_infinite()).count()) * prices.len();
        let total = capacity(&weights, &flow.congestion.cores) as f32;
        weights.iter_mut().for_each(|weight| *weight /= total);
        let capacity = capacity(&weights, &self.cores);
        self.list.truncate(MAX_CUTS - 1);
        let congestion_cost = flow.cost() - flow.base_cost();
        self.list.insert(0, Cut { congestion_cost, weights, capacity });
    }

    pub fn move_to(&mut self, flow: &Flow) {
        self.note_changes(flow.cores());
        for cut in &mut self.list {
            cut.capacity = cut.capacity_after(&self.changes);
        }
        flow.cores().clone_into(&mut self.cores);
        self.base_cost = flow.base_cost();
    }

    /// Whether a cut shows that a design costs more than `cutoff`. Fastest near the present design.
    pub fn rule_out(&mut self, cores: &[u32], cutoff: f64) -> bool {
        self.note_changes(cores);
        let max_congestion = cutoff - self.base_cost;
        let forbids = |cut: &Cut| {
            cut.congestion_cost > max_congestion * pow15(cut.capacity_after(&self.changes))
        };
        let found = self.list.iter().position(forbids);
        self.ticks += found.unwrap_or(self.list.len()) * (4 + 2 * self.changes.len());
        found.inspect(|&place| self.list.swap(place, place / 2)).is_some()
    }

    fn note_changes(&mut self, cores: &[u32]) {
        let changed =
            cores.iter().zip(&self.cores).enumerate().filter(|(_, (new, old))| new != old);
        self.changes.clear();
        self.changes
            .extend(changed.map(|(hop, (&new, &old))| (hop, f64::from(new) - f64::from(old))));
    }
}

impl Cut {
    fn capacity_after(&self, changes: &[(usize, f64)]) -> f64 {
        let change = |&(hop, cores): &(usize, f64)| f64::from(self.weights[hop]) * cores;
        self.capacity + changes.iter().map(change).sum::<f64>()
    }
}

fn capacity(weights: &[f32], cores: &[u32]) -> f64 {
    weights.iter().zip(cores).map(|(&weight, &cores)| f64::from(weight) * f64::from(cores)).sum()
}
