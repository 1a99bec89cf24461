//! Draws a window from Boltzmann's distribution, as the cheapest one after Gumbel noise is added.

use crate::model::{FailureSet, Hop, Random};
use crate::solve::Problem;
use crate::state::NetworkState;
use crate::state::lanes::{BLOCK, Block, least, map2, position, table};

const NOISE_SAMPLES: usize = 4096;
/// The cost of a window with no free core. Two such costs still add up without overflow.
pub(super) const BLOCKED: u32 = 1 << 30;

pub(super) struct HeatBath {
    gumbel: Vec<f64>,
    /// The Gumbel samples, scaled to the present temperature.
    noise: Vec<u32>,
    route_costs: Vec<Block<u32>>,
    hop_costs: Vec<HopCosts>,
    /// Rises whenever the state changes, which makes `hop_costs` stale.
    draws: u64,
}

/// The least exposure among a hop's cores in every window, cached for all routes over the hop.
#[derive(Clone, Default)]
struct HopCosts {
    /// The draw and the width for which the costs are valid.
    stamp: (u64, usize),
    costs: Vec<Block<u32>>,
}

pub(super) struct WindowRequest<'a> {
    pub route: &'a [Hop],
    pub width: usize,
    /// For a shared backup, the failures that activate it.
    pub triggers: Option<&'a FailureSet>,
}

pub(super) struct Draw {
    pub first_slot: usize,
    pub exposure: u32,
    pub noisy_exposure: u32,
}

impl HeatBath {
    /// Above this temperature, noise could make a free window look blocked.
    pub const MAX_TEMPERATURE: f64 = BLOCKED as f64 / 100.0;

    pub fn new(problem: &Problem, random: &mut Random) -> Self {
        let samples = 0..NOISE_SAMPLES + problem.slots() + BLOCK;
        Self {
            gumbel: samples.map(|_| (libm::log(random.exponential()) + 24.0).max(0.0)).collect(),
            noise: Vec::new(),
            route_costs: table(problem.slots()),
            hop_costs: vec![HopCosts::default(); 2 * problem.links()],
            draws: 0,
        }
    }

    pub fn set_temperature(&mut self, temperature: f64) {
        self.noise = self.gumbel.iter().map(|noise| (noise * temperature) as u32).collect();
    }

    pub fn ticks(&self) -> usize {
        2 * self.gumbel.len()
    }

    #[inline(always)]
    pub fn noise(&self, random: &mut Random) -> u32 {
        self.noise[random.below(NOISE_SAMPLES)]
    }

    /// Drops the cached costs. Call this whenever the state has changed.
    #[inline(always)]
    pub fn forget_costs(&mut self) {
        self.draws += 1;
    }

    /// Draws a window on a route, if its exposure plus noise is below `to_beat`.
    #[inline(always)]
    pub fn draw(
        &mut self,
        state: &NetworkState,
        WindowRequest { route, width, triggers }: WindowRequest,
        to_beat: u32,
        random: &mut Random,
        ticks: &mut usize,
    ) -> Option<Draw> {
        let noise = &self.noise[random.below(NOISE_SAMPLES)..];
        let blocks = self.route_costs.len();
        self.route_costs.copy_from_slice(&noise.as_chunks().0[..blocks]);
        let mut lowest = 0;
        for &hop in route {
            let HopCosts { stamp, costs } = &mut self.hop_costs[hop.index()];
            if *stamp != (self.draws, width) {
                *stamp = (self.draws, width);
                costs.clear();
                // Pricing needs a block to spare.
                costs.resize(blocks + 1, [BLOCKED; BLOCK]);
                let link = state.link(hop.link());
                let direction = state.direction(hop);
                *ticks += 2 * (link.cores() + blocks);
                *ticks += match triggers {
                    None => 70 * link.price_windows(direction, width, costs),
                    Some(triggers) => {
                        let offers = link.price_shared_windows(direction, width, triggers, costs);
                        100 * link.cores() + 200 * offers
                    }
                };
            }
            for (sum, cost) in self.route_costs.iter_mut().zip(&*costs) {
                *sum = map2(*sum, *cost, |sum, cost| (sum + cost).min(BLOCKED));
            }
            lowest = least(&self.route_costs);
            *ticks += 20 + 2 * blocks;
            if lowest >= to_beat {
                return None;
            }
        }
        let first_slot = position(&self.route_costs, lowest);
        Some(Draw { first_slot, exposure: lowest - noise[first_slot], noisy_exposure: lowest })
    }
}
