//! Least cost for the demands that need no fibre bought, which is nearly all. Their crosstalk is
//! small, so saturating sums in narrow lanes are exact.
//!
//! Every loop runs over whole tables. A processor guesses the end of a shorter one wrongly, which
//! costs more than the windows that it would spare.

use super::channel::Channel;
use super::links::Links;
use crate::model::{Hop, Route};
use crate::solve::greedy::rule::Choice;
use crate::solve::greedy::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::state::lanes::{
    BLOCK, Block, Lane, add_and_least, all_ones_if, least, map2, position, table,
};

/// From this cost on a sum may have saturated.
const CEILING: u64 = CROSSTALK_UNIT as u64 * u16::MAX as u64;

/// Scratch tables, each with an entry for every window.
pub(super) struct Shortcut<L> {
    slots: usize,
    /// On one link: the least crosstalk in a core that is in use, and in one that is not.
    used: Vec<Block<L>>,
    unused: Vec<Block<L>>,
    /// Along one route: whole units of cost, and the hops in used cores, which decide ties.
    units: Vec<Block<L>>,
    used_hops: Vec<Block<L>>,
}

impl<L: Lane> Shortcut<L> {
    pub fn new(slots: usize) -> Self {
        let [used, unused, units, used_hops] = [slots; 4].map(table);
        Self { slots, used, unused, units, used_hops }
    }

    #[inline(always)]
    pub fn choose(
        &mut self,
        links: &Links<L>,
        routes: &[Route],
        widths: &[usize],
    ) -> Option<Choice> {
        let mut best = Choice { price: 0, cost: CEILING, route: 0, first_slot: 0 };
        for (route, (hops, &width)) in routes.iter().zip(widths).enumerate() {
            if let Some((cost, first_slot)) = self.in_used_cores(links, hops, width, best.cost) {
                best = Choice { price: 0, cost, route, first_slot };
            }
        }
        for (route, (hops, &width)) in routes.iter().zip(widths).enumerate() {
            if best.cost >= ENTER_UNUSED.into()
                && hops.iter().any(|&hop| has_room(links, hop))
                && let Some((cost, first_slot)) = self.in_any_cores(links, hops, width, best.cost)
            {
                best = best.min(Choice { price: 0, cost, route, first_slot });
            }
        }
        (best.cost < CEILING).then_some(best)
    }

    /// The cost and first slot of a route's cheapest window, if that costs less than `to_beat`.
    #[inline(always)]
    fn in_used_cores(
        &mut self,
        links: &Links<L>,
        route: &[Hop],
        width: usize,
        to_beat: u64,
    ) -> Option<(u64, usize)> {
        let mut lowest = L::zero();
        if cost(lowest, route.len()) >= to_beat || !have_gaps(links, route.iter().copied(), width) {
            return None;
        }
        self.units.fill([L::zero(); BLOCK]);
        for &hop in route {
            lowest = self.add_used(links.channel(hop), width);
            if cost(lowest, route.len()) >= to_beat {
                return None;
            }
        }
        Some((cost(lowest, route.len()), position(&self.units, lowest)))
    }

    /// The same where it may enter unused cores, if it costs no more than `to_match`.
    #[inline(always)]
    fn in_any_cores(
        &mut self,
        links: &Links<L>,
        route: &[Hop],
        width: usize,
        to_match: u64,
    ) -> Option<(u64, usize)> {
        let full = || route.iter().copied().filter(|&hop| !has_room(links, hop));
        if !have_gaps(links, full(), width) {
            return None;
        }
        // Only a choice that enters a core can be new, and a hop with no gap must enter one.
        let entries = route.iter().filter(|&&hop| !links.channel(hop).gaps.any_fits(width)).count();
        let left = to_match.checked_sub(u64::from(ENTER_UNUSED) * entries.max(1) as u64)?;
        self.units.fill([L::zero(); BLOCK]);
        for hop in full() {
            if cost(self.add_used(links.channel(hop), width), 0) > left {
                return None;
            }
        }
        // A free fibre would have a cost for the lanes beyond the windows too.
        self.units.as_flattened_mut()[self.slots + 1 - width..].fill(L::max_value());
        self.used_hops.fill([L::of(full().count()); BLOCK]);
        for &hop in route.iter().filter(|&&hop| has_room(links, hop)) {
            if cost(self.add_any(links.channel(hop), width), 0) > to_match {
                return None;
            }
        }
        self.cheapest()
    }

    /// Adds the crosstalk in a hop's used cores to the units, and returns the least.
    #[inline(always)]
    fn add_used(&mut self, channel: &Channel<L>, width: usize) -> L {
        channel.offer_used(width, &mut self.used);
        add_and_least(&mut self.units, &self.used)
    }

    /// The same in any core of a hop that [has room](has_room).
    #[inline(always)]
    fn add_any(&mut self, channel: &Channel<L>, width: usize) -> L {
        let entry = L::of((ENTER_UNUSED / CROSSTALK_UNIT) as usize);
        channel.offer_used(width, &mut self.used);
        channel.offer_unused(&(0..self.slots + 1 - width), width, &mut self.unused);
        // A free fibre is laid only where no core offers the window.
        let of_new: L = if channel.has_unused() { L::max_value() } else { L::zero() };
        let sums = self.units.iter_mut().zip(&mut self.used_hops);
        for ((units, used_hops), (&used, &unused)) in sums.zip(self.used.iter().zip(&self.unused)) {
            let entering = map2(unused, used, |unused, used| {
                unused.min(of_new | all_ones_if(used != L::max_value())).saturating_add(entry)
            });
            let is_used = map2(used, entering, |used, entering| L::of((used < entering).into()));
            *used_hops = map2(*used_hops, is_used, |sum, hop| sum + hop);
            *units = map2(*units, map2(used, entering, L::min), L::saturating_add);
        }
        least(&self.units)
    }

    /// The cost and first slot of the least window, by its units and then its used hops.
    #[inline(always)]
    fn cheapest(&mut self) -> Option<(u64, usize)> {
        let lowest = least(&self.units);
        for (hops, units) in self.used_hops.iter_mut().zip(&self.units) {
            *hops = map2(*hops, *units, |hops, units| hops | all_ones_if(units != lowest));
        }
        let fewest = least(&self.used_hops);
        Some((cost(lowest, fewest.to_usize()?), position(&self.used_hops, fewest)))
    }
}

/// Whether each of some hops has a gap that is wide enough.
#[inline(always)]
fn have_gaps<L: Lane>(links: &Links<L>, hops: impl Iterator<Item = Hop>, width: usize) -> bool {
    hops.fold(true, |all, hop| all & links.channel(hop).gaps.any_fits(width))
}

/// Whether a hop takes any window at no price: in an unused core, or in a fibre that costs nothing.
#[inline(always)]
fn has_room<L: Lane>(links: &Links<L>, hop: Hop) -> bool {
    links.channel(hop).has_unused() || links.next_price(hop) == 0
}

#[inline(always)]
fn cost<L: Lane>(units: L, used_hops: usize) -> u64 {
    u64::from(CROSSTALK_UNIT) * units.into() + u64::from(ENTER_USED) * used_hops as u64
}
