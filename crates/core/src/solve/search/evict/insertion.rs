//! Finds the window and cores in which a lightpath would evict the least.

use std::ops::Range;

use crate::model::{FailureSet, Hop, LinkId, Mode};
use crate::solve::Problem;
use crate::state::{LightpathId, NetworkState, Placement, Power};

/// The cost of evicting a kept lightpath, and that of a window that no core offers.
const IMMOVABLE: u32 = 1 << 17;
const NO_CORE: u32 = 1 << 30;
/// A tolerable neighbour costs this share of an eviction, times its share of the allowance.
const NEIGHBOUR_WEIGHT: f64 = 0.5;

pub(super) struct Insertion {
    pub cost: u32,
    pub placement: Placement,
}

pub(super) struct InsertionFinder {
    /// The cost of evicting each connection.
    pub weights: Vec<u32>,
    /// Cores that must stay dark.
    pub closed: Option<(LinkId, Range<usize>)>,
    pub ticks: usize,
    /// For one core, the difference between each window's cost and that of the window before.
    cost_steps: Vec<u32>,
}

impl InsertionFinder {
    pub fn new(problem: &Problem, weights: Vec<u32>) -> Self {
        Self { weights, closed: None, ticks: 0, cost_steps: vec![0; problem.slots() + 1] }
    }

    /// Gives `shape` a window and cores, if any cost less than `to_beat`.
    pub fn cheapest(
        &mut self,
        problem: &Problem,
        state: &NetworkState,
        mut shape: Placement,
        triggers: Option<&FailureSet>,
        to_beat: u32,
    ) -> Option<Insertion> {
        let windows = problem.slots() + 1 - shape.width;
        let allowance = state.margins()?.allowance(&shape.route, shape.format);
        let mut totals = vec![0_u32; windows];
        let mut cores_by_hop = Vec::new();
        let mut lowest = 0;
        for &hop in &shape.route {
            if lowest >= to_beat.min(NO_CORE) {
                return None;
            }
            let mut costs = vec![NO_CORE; windows];
            let mut cores = vec![0; windows];
            // Ties go to the outer cores, which have fewer neighbours.
            for core in (0..state.link(hop.link()).cores()).rev() {
                let Some(turning) = self.entry_cost(problem, state, hop, core) else { continue };
                self.price_core(problem, state, (hop, core), shape.width, allowance, triggers);
                let mut cost = turning;
                for ((least, best), step) in costs.iter_mut().zip(&mut cores).zip(&self.cost_steps)
                {
                    cost = cost.wrapping_add(*step);
                    if cost < *least {
                        (*least, *best) = (cost, core as u32);
                    }
                }
            }
            totals
                .iter_mut()
                .zip(costs)
                .for_each(|(total, cost)| *total = (*total + cost).min(NO_CORE));
            lowest = totals.iter().copied().min()?;
            cores_by_hop.push(cores);
            self.ticks += 200 + windows;
        }
        if lowest >= to_beat.min(NO_CORE) {
            return None;
        }
        shape.first_slot = totals.iter().position(|&total| total == lowest)?;
        shape.cores = cores_by_hop.iter().map(|cores| cores[shape.first_slot] as usize).collect();
        Some(Insertion { cost: lowest, placement: shape })
    }

    /// The cost of using a core for a hop: 1 if the core must be reversed, and `None` if it cannot.
    fn entry_cost(
        &self,
        problem: &Problem,
        state: &NetworkState,
        hop: Hop,
        core: usize,
    ) -> Option<u32> {
        let link = state.link(hop.link());
        let is_closed =
            |(id, cores): &(LinkId, Range<usize>)| *id == hop.link() && cores.contains(&core);
        let is_empty = |core| link.occupants(core).is_empty();
        let may_turn = || match problem.mode() {
            Mode::Counter => is_empty(core),
            Mode::Co | Mode::OneWay => link.fibre_of(core).all(is_empty),
        };
        if self.closed.as_ref().is_some_and(is_closed) {
            None
        } else if link.direction(core) == Some(state.direction(hop)) {
            Some(0)
        } else {
            may_turn().then_some(1)
        }
    }

    /// Fills `cost_steps` with the evictions that each window of a core would need.
    fn price_core(
        &mut self,
        problem: &Problem,
        state: &NetworkState,
        (hop, core): (Hop, usize),
        width: usize,
        allowance: Power,
        triggers: Option<&FailureSet>,
    ) {
        let Self { weights, cost_steps, ticks, .. } = self;
        let Some(margins) = state.margins() else { return };
        let link = state.link(hop.link());
        let weight = |id: LightpathId| match problem.kept(id) {
            Some(_) => IMMOVABLE,
            None => weights[problem.protected_by(id).unwrap_or(id)],
        };
        cost_steps.fill(0);
        *ticks += 3 * cost_steps.len() / 2;
        // Adds `cost` to every window of `width` that overlaps `slots`.
        let mut charge = |slots: Range<usize>, width: usize, cost: u32| {
            let first = (slots.start + 1).saturating_sub(width);
            cost_steps[first] = cost_steps[first].wrapping_add(cost);
            cost_steps[slots.end] = cost_steps[slots.end].wrapping_sub(cost);
            *ticks += 8;
        };
        link.rivals(core, triggers)
            .for_each(|it| charge(it.window(), width, weight(it.lightpath())));
        for other in link.neighbours(core) {
            let is_same_way = link.direction(other) == Some(state.direction(hop));
            let leak = margins.leak(hop.link(), is_same_way);
            let exceeds_allowance = leak > allowance;
            let neighbour_share = NEIGHBOUR_WEIGHT * leak as f64 / allowance.max(1) as f64;
            for member in link.occupants(other).iter().flat_map(|&it| link.members(other, it)) {
                let lit = link.lit(member.window());
                let weight = weight(member.lightpath());
                let must_go = exceeds_allowance
                    || margins.is_fragile(hop.link(), other, lit.clone(), is_same_way);
                let tolerated = (neighbour_share * f64::from(weight.min(super::MAX_WEIGHT))) as u32;
                charge(lit, link.lit(0..width).len(), if must_go { weight } else { tolerated });
            }
        }
    }
}
