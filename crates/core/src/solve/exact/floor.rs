//! Crosstalk that cannot be avoided, from how many cores must be lit at once.

use super::{lit_routes, lit_slots};
use crate::model::{Fibre, Mode};
use crate::solve::Problem;

/// Larger fibres have too many sets of cores to try them all.
const MOST_CORES_TO_TRY: usize = 19;

pub(super) struct Floor {
    /// For each number of cores lit one way in one slot of a fibre, a lower bound on their
    /// crosstalk. The sequence is convex, so an even spread costs least.
    by_lit: Vec<u64>,
    /// The slots of a fibre, counted twice if cores may run both ways.
    places: u64,
    /// Lit slots × hops of all connections, each on its most sparing route.
    volume: u64,
}

impl Floor {
    pub fn new(problem: &Problem) -> Self {
        let mode = problem.mode();
        let volumes = problem.connections.iter().filter_map(|each| {
            lit_routes(problem, each).map(|(route, lit)| lit * route.len()).min()
        });
        let both_orders = 2 * u64::from(mode.copies());
        Self {
            by_lit: convex(&least_weights(&problem.fibre))
                .iter()
                .map(|x| x * both_orders)
                .collect(),
            places: lit_slots(problem) as u64 * if mode == Mode::Counter { 2 } else { 1 },
            volume: volumes.map(|volume| volume as u64).sum(),
        }
    }

    /// The floor of a whole plan with this many fibres, or conventional pairs.
    pub fn network(&self, fibres: u32) -> u64 {
        self.spread(self.volume, u64::from(fibres) * self.places).unwrap_or(0)
    }

    /// Every way to light one slot of one fibre: the cores lit each way, and their floor.
    pub fn lightings(&self, problem: &Problem) -> Vec<([usize; 2], u64)> {
        let fibre = &problem.fibre;
        let mode = problem.mode();
        let counts = (0..=fibre.cores())
            .flat_map(|out| (0..=fibre.cores() - out).map(move |back| [out, back]));
        let allowed = counts.filter(|&[out, back]| mode == Mode::Counter || out.min(back) == 0);
        let apart = |[out, back]: [usize; 2]| self.by_lit[out] + self.by_lit[back];
        allowed.map(|lit| (lit, apart(lit).max(2 * least_weight_both_ways(fibre, lit)))).collect()
    }

    /// The floor of `lit` cores over `places` slots of fibres; none if they do not fit.
    pub fn spread(&self, lit: u64, places: u64) -> Option<u64> {
        if places == 0 {
            return (lit == 0).then_some(0);
        }
        let (each, fuller) = ((lit / places) as usize, lit % places);
        let above = if fuller > 0 { fuller * self.by_lit.get(each + 1)? } else { 0 };
        Some((places - fuller) * self.by_lit.get(each)? + above)
    }

    /// The floor of one direction in `fibres` fibres, where each slot already has `depths` lit
    /// cores and `loose` more are yet to be lit in any slots.
    pub fn direction(&self, depths: &[u64], loose: u64, fibres: u64) -> Option<u64> {
        // The loose ones fill up the shallow slots to one level, and leave the deeper ones alone.
        let mut lit = loose + depths.iter().sum::<u64>();
        let mut slots = depths.len() as u64;
        let mut deeper = 0;
        let mut level = u64::MAX;
        while let Some(depth) = depths.iter().copied().filter(|&depth| depth < level).max()
            && depth * slots > lit
        {
            let count = depths.iter().filter(|&&other| other == depth).count() as u64;
            deeper += count * self.spread(depth, fibres)?;
            lit -= count * depth;
            slots -= count;
            level = depth;
        }
        Some(deeper + self.spread(lit, slots * fibres)?)
    }
}

/// For each number of cores, a lower bound on the weight among that many.
fn least_weights(fibre: &Fibre) -> Vec<u64> {
    let cores = fibre.cores();
    if cores <= MOST_CORES_TO_TRY {
        let mut least = vec![u64::MAX; cores + 1];
        try_sets(fibre, &mut Vec::new(), 0, &mut least);
        return least;
    }
    // No pair weighs less than the lightest, and a dark core takes away at most the worst exposure.
    let weights = (0..cores).flat_map(|i| (0..i).map(move |j| u64::from(fibre.weight(i, j))));
    let (all, lightest): (u64, _) = (weights.clone().sum(), weights.min().unwrap_or(0));
    let rest = |lit: usize| all.saturating_sub((cores - lit) as u64 * fibre.worst_exposure());
    (0..=cores)
        .map(|lit| rest(lit).max(lightest * (lit * lit.saturating_sub(1) / 2) as u64))
        .collect()
}

/// The least weight of two sets of cores that share none; 0 for a fibre too large to try them all.
fn least_weight_both_ways(fibre: &Fibre, [out, back]: [usize; 2]) -> u64 {
    let cores = fibre.cores();
    if 2 * cores > MOST_CORES_TO_TRY {
        return 0;
    }
    let sets = |size| (0..1_u32 << cores).filter(move |set| set.count_ones() as usize == size);
    let weight = |set: u32| {
        let pairs = (0..cores).flat_map(|i| (0..i).map(move |j| (i, j)));
        let lit = pairs.filter(|(i, j)| set >> i & set >> j & 1 == 1);
        lit.map(|(i, j)| u64::from(fibre.weight(i, j))).sum::<u64>()
    };
    let pairs = sets(out).flat_map(|a| sets(back).filter(move |b| a & b == 0).map(move |b| (a, b)));
    pairs.map(|(a, b)| weight(a) + weight(b)).min().unwrap_or(0)
}

fn try_sets(fibre: &Fibre, set: &mut Vec<usize>, weight: u64, least: &mut [u64]) {
    least[set.len()] = least[set.len()].min(weight);
    for core in set.last().map_or(0, |last| last + 1)..fibre.cores() {
        let added: u32 = set.iter().map(|&other| fibre.weight(core, other)).sum();
        set.push(core);
        try_sets(fibre, set, weight + u64::from(added), least);
        set.pop();
    }
}

/// A convex sequence that stays below a rising one, by always taking the gentlest slope ahead.
fn convex(values: &[u64]) -> Vec<u64> {
    let mut below = vec![0];
    for next in 1..values.len() {
        let here = below[next - 1];
        let slopes = values[next..].iter().zip(1..).map(|(value, steps)| (value - here) / steps);
        below.push(here + slopes.min().unwrap_or(0));
    }
    below
}
