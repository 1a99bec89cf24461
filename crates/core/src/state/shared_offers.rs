//! The windows that a link offers a shared backup, and what each costs. Such a backup pays only
//! for the light that it adds, in the slots that are still dark.

use std::ops::Range;

use super::lanes::{BLOCK, Block, block_at, lower, map2};
use super::slot_sets::{for_words, runs, spread_down};
use super::{LinkState, Offer};
use crate::model::{Direction, FailureSet};

/// What a shared backup pays for each slot that it is the first to light.
#[derive(Clone, Copy)]
pub(crate) enum SharedCost {
    Exposure,
    /// The exposure, and a surcharge that makes the backup share where it can.
    Surcharged,
}

impl SharedCost {
    /// The surcharge for lighting this many slots, in units of the crosstalk factor.
    #[inline(always)]
    pub fn surcharge(self, slots: usize) -> u32 {
        match self {
            Self::Exposure => 0,
            Self::Surcharged => 1000 * slots as u32,
        }
    }
}

/// Which offers a shared backup asks for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    All,
    /// Nothing is cheaper than adding no light, so once a core offers a window in which the backup
    /// would add none, no later core offers that window.
    Cheapest,
}

impl LinkState<'_> {
    /// Hands out the offers for a backup that these failures activate, the lowest core first.
    #[inline(always)]
    pub(super) fn offer_shared(
        &self,
        direction: Direction,
        width: usize,
        triggers: &FailureSet,
        wanted: Wanted,
        mut take: impl FnMut(Offer),
    ) {
        let words = self.held.words();
        let (windows, lit) = (0..(self.slots + 1).saturating_sub(width), self.lit(0..width).len());
        // A window that would reach into the next core is never open, so all cores are spread at once.
        let mut barred = self.sharers.barred(0..self.cores(), &self.held, triggers);
        spread_down(&mut barred, width);
        let (mut open, mut adding) = (vec![0; words], vec![0; words]);
        for_words(windows.clone(), |word, bits| open[word] = bits);
        for (core, barred) in barred.chunks(words).enumerate() {
            let offered = |word: usize| open[word] & !barred[word];
            if !self.cores[core].may_run(direction) || (0..words).all(|word| offered(word) == 0) {
                continue;
            }
            runs(
                windows.clone(),
                |word| !offered(word),
                #[inline(always)]
                |windows| {
                    if !windows.is_empty() {
                        take(Offer { core, windows });
                    }
                },
            );
            if wanted == Wanted::Cheapest && self.has_sharers(core) {
                adding
                    .iter_mut()
                    .zip(self.sharers.lit_slots(core))
                    .for_each(|(dark, lit)| *dark = !lit);
                spread_down(&mut adding, lit);
                for ((open, barred), adding) in open.iter_mut().zip(barred).zip(&adding) {
                    *open &= barred | adding;
                }
            }
        }
    }

    /// Does [`Self::price_windows`] for a backup that these failures activate, and counts the offers.
    pub fn price_shared_windows(
        &self,
        direction: Direction,
        width: usize,
        triggers: &FailureSet,
        table: &mut [Block<u32>],
    ) -> usize {
        let mut offers = 0;
        self.offer_shared(direction, width, triggers, Wanted::All, |offer| {
            offers += 1;
            self.price_shared_offer(&offer, direction, width, SharedCost::Exposure, table);
        });
        offers
    }

    /// Lowers `table` to the cost of each window of an offer to a shared backup.
    #[inline(always)]
    pub fn price_shared_offer(
        &self,
        offer: &Offer,
        direction: Direction,
        width: usize,
        cost: SharedCost,
        table: &mut [Block<u32>],
    ) {
        let (core, windows, lit) = (offer.core, offer.windows.clone(), self.lit(0..width).len());
        if self.has_sharers(core) {
            let sums = self.running_costs(core, direction, cost);
            lower(
                table,
                windows,
                #[inline(always)]
                |first| map2(block_at(sums, first + lit), block_at(sums, first), u32::wrapping_sub),
            );
        } else {
            let exposures = self.exposure_blocks(core, direction, width);
            let surcharges = [cost.surcharge(lit); BLOCK];
            lower(
                table,
                windows,
                #[inline(always)]
                |first| map2(exposures(first), surcharges, u32::wrapping_add),
            );
        }
    }

    /// The cost of one window that is on offer to a shared backup.
    #[inline(always)]
    pub fn shared_cost(
        &self,
        core: usize,
        direction: Direction,
        window: &Range<usize>,
        cost: SharedCost,
    ) -> u32 {
        let lit = self.lit(window.clone());
        if self.has_sharers(core) {
            let sums = self.running_costs(core, direction, cost);
            sums[lit.end].wrapping_sub(sums[lit.start])
        } else {
            self.exposure(core, direction, window) + cost.surcharge(lit.len())
        }
    }

    /// The running sum of a cost over the slots of a core that has sharers. It depends on neither
    /// the backup's width nor its triggers, so it serves many backups.
    #[inline(always)]
    fn running_costs(&self, core: usize, direction: Direction, cost: SharedCost) -> &[u32] {
        self.cores[core].shared_costs[cost as usize].get_or_init(|| {
            // A window's end is read a whole block at a time.
            let mut sums = vec![0; self.slots + 1 + BLOCK];
            for run in self.dark_runs(core, 0..self.slots) {
                let exposures = self.exposures(core, direction, run.clone(), 1 + self.guard);
                for (sum, exposure) in sums[run.start + 1..].iter_mut().zip(exposures) {
                    *sum = exposure + cost.surcharge(1);
                }
            }
            let mut total = 0_u32;
            for sum in &mut sums {
                total = total.wrapping_add(*sum);
                *sum = total;
            }
            sums.into()
        })
    }
}
