//! Least cost for the demands that need no fibre bought, which is nearly all. Their crosstalk is
//! small, so saturating sums in narrow lanes are exact.

use super::channel::Channel;
use super::links::Links;
use crate::model::{Hop, Route};
use crate::solve::greedy::rule::Choice;
use crate::solve::greedy::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::state::lanes::{
    BLOCK, Block, Lane, Windows, add_and_least, all_ones_if, blocks_of, close_around, common,
    least, map2, padded_table, position,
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
        let [used, unused, units, used_hops] = [slots; 4].map(padded_table);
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
                && hops.iter().any(|&hop| has_spare_core(links, hop))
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
        if cost(L::zero(), route.len()) >= to_beat {
            return None;
        }
        let mut windows = self.windows(links, route, |_| true, width)?;
        let (&first, others) = route.split_first()?;
        // The first hop's costs are the sums so far, which spares a pass to clear them and one to add.
        links.channel(first).offer_used(&windows, width, &mut self.units);
        let mut lowest = least(&self.units[blocks_of(&windows)]);
        for &hop in others {
            if cost(lowest, route.len()) >= to_beat {
                return None;
            }
            windows = self.still_open(windows, to_beat);
            lowest = self.add_used(links.channel(hop), &windows, width);
        }
        if cost(lowest, route.len()) >= to_beat {
            return None;
        }
        let blocks = blocks_of(&windows);
        Some((
            cost(lowest, route.len()),
            blocks.start * BLOCK + position(&self.units[blocks], lowest),
        ))
    }

    /// The cheapest window if unused cores may be entered, unless it costs more than `to_match`.
    /// Some hop must [have a spare core](has_spare_core).
    #[inline(always)]
    fn in_any_cores(
        &mut self,
        links: &Links<L>,
        route: &[Hop],
        width: usize,
        to_match: u64,
    ) -> Option<(u64, usize)> {
        // Only a choice that enters a core can be new, and a hop with no gap must enter one.
        let entries = route.iter().filter(|&&hop| !links.channel(hop).gaps.any_fits(width)).count();
        let left = to_match.checked_sub(u64::from(ENTER_UNUSED) * entries.max(1) as u64)?;
        let mut windows = self.windows(links, route, |hop| !has_spare_core(links, hop), width)?;
        self.units[blocks_of(&windows)].fill([L::zero(); BLOCK]);
        // Unused cores and free fibres have costs for the lanes around the windows too.
        close_around(&mut self.units, &windows);
        let mut full_hops = 0;
        for &hop in route {
            if has_spare_core(links, hop) {
                continue;
            }
            if cost(self.add_used(links.channel(hop), &windows, width), 0) > left {
                return None;
            }
            windows = self.still_open(windows, left);
            full_hops += 1;
        }
        self.used_hops[blocks_of(&windows)].fill([L::zero(); BLOCK]);
        let mut lowest = L::zero();
        for &hop in route {
            if !has_spare_core(links, hop) {
                continue;
            }
            lowest = self.add_any(links.channel(hop), &windows, width);
            if cost(lowest, 0) > to_match {
                return None;
            }
        }
        let (used_hops, first_slot) = self.fewest_used_hops(&windows, lowest);
        Some((cost(lowest, full_hops + used_hops.to_usize()?), first_slot))
    }

    /// [`Self::add_used`] for a hop that [has a spare core](has_spare_core). This also counts the used hops.
    #[inline(always)]
    fn add_any(&mut self, channel: &Channel<L>, windows: &Windows, width: usize) -> L {
        let blocks = blocks_of(windows);
        channel.offer_used(windows, width, &mut self.used);
        let used = &self.used[blocks.clone()];
        if channel.has_unused() {
            channel.offer_unused(windows, width, &mut self.unused);
        } else {
            // A free fibre is laid only where no core offers the window.
            for (new, used) in self.unused[blocks.clone()].iter_mut().zip(used) {
                *new = map2(*used, *used, |used, _| all_ones_if(used != L::max_value()));
            }
        }
        let entry = [L::of((ENTER_UNUSED / CROSSTALK_UNIT) as usize); BLOCK];
        let link = used.iter().zip(&self.unused[blocks.clone()]);
        let route = self.units[blocks.clone()].iter_mut().zip(&mut self.used_hops[blocks]);
        let mut lowest = [L::max_value(); BLOCK];
        for ((units, used_hops), (&used, &unused)) in route.zip(link) {
            let entering = map2(unused, entry, L::saturating_add);
            let cheaper = map2(used, entering, L::min);
            let is_used =
                map2(cheaper, entering, |cheaper, entering| L::of((cheaper != entering).into()));
            *used_hops = map2(*used_hops, is_used, L::add);
            *units = map2(*units, cheaper, L::saturating_add);
            lowest = map2(lowest, *units, L::min);
        }
        least(&[lowest])
    }

    /// Adds the crosstalk in a hop's used cores to the units of some windows, and returns the least.
    #[inline(always)]
    fn add_used(&mut self, channel: &Channel<L>, windows: &Windows, width: usize) -> L {
        let blocks = blocks_of(windows);
        channel.offer_used(windows, width, &mut self.used);
        add_and_least(&mut self.units[blocks.clone()], &self.used[blocks])
    }

    /// The fewest used hops among the windows that cost `lowest`, and the first window with that few.
    #[inline(always)]
    fn fewest_used_hops(&mut self, windows: &Windows, lowest: L) -> (L, usize) {
        let blocks = blocks_of(windows);
        for (hops, units) in
            self.used_hops[blocks.clone()].iter_mut().zip(&self.units[blocks.clone()])
        {
            *hops = map2(*hops, *units, |hops, units| hops | all_ones_if(units != lowest));
        }
        let fewest = least(&self.used_hops[blocks.clone()]);
        let first_slot = blocks.start * BLOCK + position(&self.used_hops[blocks], fewest);
        (fewest, first_slot)
    }

    /// The range from the first to the last window that is free in the used cores of each hop that `counts`.
    #[inline(always)]
    fn windows(
        &self,
        links: &Links<L>,
        route: &[Hop],
        counts: impl Fn(Hop) -> bool,
        width: usize,
    ) -> Option<Windows> {
        for &hop in route {
            if counts(hop) && !links.channel(hop).gaps.any_fits(width) {
                return None;
            }
        }
        let mut windows = 0..self.slots + 1 - width;
        for &hop in route {
            if counts(hop) {
                windows = links.channel(hop).narrow(&windows, width);
            }
        }
        (!windows.is_empty()).then_some(windows)
    }

    /// Trims the blocks at either end in which every window costs more than `most`. Some window must not.
    #[inline(always)]
    fn still_open(&self, windows: Windows, most: u64) -> Windows {
        let most = L::of((most / u64::from(CROSSTALK_UNIT)).min(u64::from(u16::MAX) - 1) as usize);
        let is_open =
            |block: &Block<L>| block.iter().fold(false, |any, &units| any | (units <= most));
        let blocks = blocks_of(&windows);
        let units = &self.units[blocks.clone()];
        let first = blocks.start + units.iter().position(is_open).unwrap_or(0);
        let last = blocks.start + units.iter().rposition(is_open).unwrap_or(0);
        common(&windows, &(first * BLOCK..(last + 1) * BLOCK))
    }
}

/// Whether a hop takes any window at no price: in an unused core, or in a fibre that costs nothing.
#[inline(always)]
fn has_spare_core<L: Lane>(links: &Links<L>, hop: Hop) -> bool {
    links.channel(hop).has_unused() || links.next_price(hop) == 0
}

#[inline(always)]
fn cost<L: Lane>(units: L, used_hops: usize) -> u64 {
    u64::from(CROSSTALK_UNIT) * units.into() + u64::from(ENTER_USED) * used_hops as u64
}
