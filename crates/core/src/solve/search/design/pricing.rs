//! The pricing step of column generation: finds cheap routes that keep the rules on length and
//! protection.
//!
//! The cheapest route within a length is NP-hard to find. So a growing multiple of each hop's
//! length is added to its price, until the cheapest route is short enough (Lagrangian relaxation).

use super::Flow;
use crate::model::{FailureSet, Hop, Impairment, NodeId, Route};
use crate::routing::{RouteRequest, ShortestPaths, Suurballe};
use crate::solve::Problem;

/// The weights of length against price, on a scale where an average hop has 1 of each.
const LENGTH_WEIGHTS: [f64; 4] = [0.0, 0.3, 2.0, 1e6];

pub(super) struct Pricer<'a> {
    problem: &'a Problem,
    /// The price of each hop at the start of the sweep.
    prices: Vec<f64>,
    /// The length of each hop, scaled to the prices.
    lengths: Vec<f64>,
    /// A tree of shortest paths for each weight of length, with its root.
    trees: [(Option<NodeId>, ShortestPaths<f64>); LENGTH_WEIGHTS.len()],
    suurballe: (Option<NodeId>, Suurballe),
    backup_prices: Vec<f64>,
    backup_tree: ShortestPaths<f64>,
    pub ticks: usize,
}

impl<'a> Pricer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let network = problem.network();
        let tree = || ShortestPaths::new(network.nodes.len());
        Self {
            problem,
            prices: Vec::new(),
            lengths: Vec::new(),
            trees: std::array::from_fn(|_| (None, tree())),
            suurballe: (None, Suurballe::new(network)),
            backup_prices: Vec::new(),
            backup_tree: tree(),
            ticks: 0,
        }
    }

    pub fn set_prices(&mut self, prices: &[f64]) {
        let network = self.problem.network();
        let impairment = |hop: Hop| self.problem.optics.of_link(hop.link()) as f64;
        let open = || network.hops().zip(prices).filter(|(_, price)| price.is_finite());
        let price_per_length = open().map(|(_, price)| price).sum::<f64>()
            / open().map(|(hop, _)| impairment(hop)).sum::<f64>().max(1.0);
        self.lengths.clear();
        self.lengths.extend(network.hops().map(|hop| impairment(hop) * price_per_length));
        prices.clone_into(&mut self.prices);
        self.trees.iter_mut().for_each(|(root, _)| *root = None);
        self.suurballe.0 = None;
    }

    fn search_ticks(&self) -> usize {
        20 * self.problem.adjacency.len() + 4 * self.prices.len()
    }

    /// The cheapest working route that is short enough. With formats, where a shorter route may
    /// need fewer slots, there is one for each weight of length.
    pub fn working_routes(&mut self, request: RouteRequest) -> Vec<Route> {
        let mut routes = Vec::new();
        let ticks = self.search_ticks();
        for ((root, tree), weight) in self.trees.iter_mut().zip(LENGTH_WEIGHTS) {
            if root.replace(request.source) != Some(request.source) {
                let length =
                    |_, hop: Hop, _| self.prices[hop.index()] + weight * self.lengths[hop.index()];
                tree.grow(&self.problem.adjacency, request.source, None, length);
                self.ticks += ticks;
            }
            self.ticks += 100;
            let Some(route) = tree.route_to(request.target) else { break };
            if self.problem.may_work_on(request, &route) && !routes.contains(&route) {
                routes.push(route);
                if !self.problem.optics.has_formats() {
                    break;
                }
            }
        }
        routes
    }

    /// The routes of the cheapest disjoint pair, if there is one, that are short enough to work on.
    pub fn disjoint_routes(&mut self, request: RouteRequest) -> Option<Vec<Route>> {
        let (root, suurballe) = &mut self.suurballe;
        if root.replace(request.source) != Some(request.source) {
            suurballe.start_at(request.source, &self.prices);
        }
        let pair =
            suurballe.pair(request.target, &self.prices, self.problem.failures.include_nodes());
        self.ticks += 4 * self.search_ticks();
        let is_short_enough = |route: &Route| self.problem.may_work_on(request, route);
        Some(pair.ok()?.into_iter().filter(is_short_enough).collect())
    }

    /// The cheapest backup that survives the failures `triggers`, which activate it.
    pub fn backup(
        &mut self,
        request: RouteRequest,
        triggers: &FailureSet,
        flow: &Flow,
    ) -> Option<Route> {
        let problem = self.problem;
        self.prices.clone_into(&mut self.backup_prices);
        for link in problem.failures.down(triggers) {
            self.backup_prices[2 * link..][..2].fill(f64::INFINITY);
        }
        let weights =
            if request.reach == Impairment::MAX { &LENGTH_WEIGHTS[..1] } else { &LENGTH_WEIGHTS };
        for weight in weights {
            let length = |_, hop: Hop, _| {
                self.backup_prices[hop.index()]
                    * flow.spare.marginal_load(problem.channel(hop), triggers)
                    + weight * self.lengths[hop.index()]
            };
            self.backup_tree.grow(
                &self.problem.adjacency,
                request.source,
                Some(request.target),
                length,
            );
            self.ticks += self.search_ticks() * (1 + usize::from(problem.is_shared()));
            let route = self.backup_tree.route_to(request.target)?;
            if request.reaches(&route, &problem.optics) {
                return Some(route);
            }
        }
        None
    }
}
