//! A slot is worth more to later requests if it is also free on the hops that join its own. So a
//! window should lie where those are taken already.

use std::sync::Arc;

use super::SLOT;
use crate::model::{Adjacency, Hop, Mode, Network, NodeId, Question, Rules};
use crate::state::lanes::{Block, map2};
use crate::state::{Exposure, NetworkState, Placement, Ramp};

/// What a slot costs more, in slots, if it is free in all the joining hops.
const MISFIT: f64 = 1.2;
/// The number of binary places in the sums.
const FINE: u32 = 10;

pub(super) struct Crowding {
    mode: Mode,
    network: Arc<Network>,
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    /// For each hop: one over the hops that join it, and one over its cores.
    shares: Vec<[f64; 2]>,
    /// For each hop in the place of a core: how much of each slot the joining hops hold.
    taken: Exposure<u32>,
    ramp: Ramp<u32>,
}

impl Crowding {
    pub fn new(Question { network, rules, .. }: &Question, state: &NetworkState) -> Self {
        // A guard band takes spectrum too.
        let rules = Rules { guard: 0, ..rules.clone() };
        let adjacency = network.adjacency();
        let ways = if rules.mode == Mode::Co { 1.0 } else { 2.0 };
        let shares = |hop: Hop| {
            let joining = joining(&adjacency, network.ends(hop)).count();
            [1.0 / joining.max(1) as f64, ways / state.link(hop.link()).cores().max(1) as f64]
        };
        let mut taken = Exposure::new(&rules);
        taken.resize(2 * network.links.len());
        Self {
            mode: rules.mode,
            network: network.clone(),
            shares: network.hops().map(shares).collect(),
            adjacency,
            taken,
            ramp: Ramp::new(&rules),
        }
    }

    /// Counts a lightpath, multiplied by `times`. A wrapping -1 removes it.
    pub fn add(&mut self, placement: &Placement, times: u32) {
        self.ramp.set(placement.first_slot, placement.width);
        for &hop in &placement.route {
            for other in joining(&self.adjacency, self.network.ends(hop)) {
                let share = self.shares[other.index()][0] * self.shares[hop.index()][1];
                let weight = (SLOT * MISFIT * share * f64::from(1 << FINE)) as u32;
                self.taken.add(
                    self.mode.channel(other).index(),
                    &self.ramp,
                    weight.wrapping_mul(times),
                );
            }
        }
    }

    /// Gives what a block of windows from any on costs for not lying where the joining hops are taken.
    #[inline(always)]
    pub fn misfits(&self, hop: Hop, width: usize) -> impl Fn(usize) -> Block<u32> {
        let most = (SLOT * MISFIT * width as f64) as u32;
        let taken = self.taken.blocks(self.mode.channel(hop).index(), width);
        #[inline(always)]
        move |first| {
            let taken = taken(first);
            map2(taken, taken, |taken, _| most.saturating_sub(taken >> FINE))
        }
    }
}

/// The hops that a route may take just before or just after a hop between these nodes. No route
/// turns back, be it over the same link or a parallel one.
#[inline]
fn joining(adjacency: &Adjacency, (from, to): (NodeId, NodeId)) -> impl Iterator<Item = Hop> {
    let before = adjacency[from].iter().filter(move |&&(next, _)| next != to);
    let after = adjacency[to].iter().filter(move |&&(next, _)| next != from);
    before.map(|(_, out)| out.reversed()).chain(after.map(|&(_, out)| out))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::builtin;

    #[test]
    fn a_parallel_link_joins_the_links_beyond_its_ends_but_not_its_twin() {
        let adjacency = builtin::with_parallel_links().adjacency();
        let links = |ends| Vec::from_iter(joining(&adjacency, ends).map(Hop::link));
        assert_eq!((links((0, 1)), links((2, 0))), (vec![1, 2, 3], vec![2, 4, 9, 10, 0, 8]));
    }
}
