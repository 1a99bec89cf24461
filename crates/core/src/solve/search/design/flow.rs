//! The traffic as a fluid, spread over given cores so that no link is much fuller than it must be.
//!
//! The cost of a link rises steeply with its load. Each pair of nodes in turn shifts traffic from
//! its dearer routes to its cheapest, by a step of Newton's method (gradient projection).

use super::columns::Share;
use super::congestion::{BASE_PRICE, Congestion};
use super::projection::PathFlows;
use super::spare::SpareCapacity;
use crate::model::{Hop, LinkId};
use crate::solve::Problem;
use crate::solve::search::abort::Result;
use crate::solve::search::itinerary::KnownItinerary;
use crate::solve::search::meter::Meter;

const MAX_SWEEPS: usize = 20;

#[derive(Clone)]
pub(in crate::solve::search) struct Flow {
    pub congestion: Congestion,
    /// The slots in use on each hop.
    pub load: Vec<f64>,
    pub spare: SpareCapacity,
    /// Where the traffic goes: gradient projection uses `paths`, and column generation `shares`.
    pub(super) paths: PathFlows,
    pub(super) shares: Vec<Share>,
}

impl Flow {
    /// A flow that carries only the kept lightpaths.
    pub(super) fn new(problem: &Problem, congestion: Congestion) -> Self {
        let mut flow = Self {
            congestion,
            load: vec![0.0; 2 * problem.links()],
            spare: SpareCapacity::new(problem),
            paths: PathFlows::default(),
            shares: Vec::new(),
        };
        for (working, backup) in
            problem.connections.iter().filter_map(|connection| connection.kept.as_deref())
        {
            working
                .route
                .iter()
                .for_each(|&hop| flow.load[problem.channel(hop).index()] += working.width as f64);
            let Some(backup) = backup else { continue };
            let triggers = problem.failures.breaking(&working.route);
            for hop in backup.route.iter().map(|&hop| problem.channel(hop)) {
                flow.load[hop.index()] += flow.spare.add(hop, &triggers, backup.width as f64);
            }
        }
        flow
    }

    pub fn cores(&self) -> &[u32] {
        &self.congestion.cores
    }

    pub fn cost(&self) -> f64 {
        (0..self.load.len() / 2).map(|link| self.congestion.cost(link, self.both_ways(link))).sum()
    }

    pub fn both_ways(&self, link: LinkId) -> [f64; 2] {
        [self.load[2 * link], self.load[2 * link + 1]]
    }

    /// What one more slot on this hop would cost; infinite if the hop is closed.
    pub fn price(&self, hop: Hop) -> f64 {
        self.congestion.prices(hop.link(), self.both_ways(hop.link()))[hop.index() % 2]
    }

    /// The part of a hop's price that more cores would lower.
    pub(super) fn congestion_price(&self, hop: Hop) -> f64 {
        (self.price(hop) - BASE_PRICE).max(1e-12)
    }

    /// The part of the flow's cost that more cores would not lower.
    pub(super) fn base_cost(&self) -> f64 {
        BASE_PRICE * self.load.iter().sum::<f64>()
    }

    /// How fast a hop's price rises with its load, given a table of the present prices.
    #[inline]
    pub(super) fn curvature(&self, hop: Hop, prices: &[f64]) -> f64 {
        self.congestion.curvature(hop, self.both_ways(hop.link()), prices[hop.index()])
    }

    /// Updates the two hops of a link in a table of prices.
    #[inline]
    pub(super) fn reprice(&self, link: LinkId, prices: &mut [f64]) {
        prices[2 * link..][..2]
            .copy_from_slice(&self.congestion.prices(link, self.both_ways(link)));
    }

    pub fn peak_utilisation(&self) -> f64 {
        let hops = (0..self.load.len()).map(|index| Hop::new(index / 2, index % 2 == 0));
        hops.map(|hop| self.utilisation(hop)).fold(0.0, f64::max)
    }

    /// The share of a hop's slots in use, or 0 if the hop is closed.
    pub(super) fn utilisation(&self, hop: Hop) -> f64 {
        let is_open = self.price(hop).is_finite();
        if is_open { self.congestion.utilisation(hop, self.both_ways(hop.link())) } else { 0.0 }
    }

    /// The itineraries that carry traffic.
    pub fn itineraries(&self) -> impl Iterator<Item = KnownItinerary> {
        self.shares.iter().map(Share::itinerary).chain(self.paths.itineraries())
    }

    /// Copies without allocating.
    pub fn assign(&mut self, other: &Self) {
        self.congestion.clone_from(&other.congestion);
        self.load.clone_from(&other.load);
        self.spare.assign(&other.spare);
        self.paths.assign(&other.paths);
        self.shares.clone_from(&other.shares);
    }
}

pub(super) trait Balancer {
    /// Lets every pair shift once, and returns the cost. A pair with no route spoils the flow.
    fn sweep(&mut self, flow: &mut Flow, meter: &mut Meter) -> Result<f64>;

    /// How many sweeps the flow needs to respond to a change of design.
    fn sweeps_to_respond(&self) -> usize;

    /// Sweeps until the cost is below `cutoff`, or plainly will not get there, and returns the cost.
    fn settle(&mut self, flow: &mut Flow, cutoff: f64, meter: &mut Meter) -> Result<f64> {
        let mut cost = self.sweep(flow, meter)?;
        for _ in 1..MAX_SWEEPS {
            if cost < cutoff {
                break;
            }
            let before = std::mem::replace(&mut cost, self.sweep(flow, meter)?);
            if (before - cost) * 4.0 < cost - cutoff {
                break;
            }
        }
        Ok(cost)
    }
}
