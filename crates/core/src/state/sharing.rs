//! Backups that hold the same slots of a core.
//!
//! Backups whose light overlaps make one *reserve*, which occupies the core in their place. So a
//! shared slot is held and lit once, and other code treats a reserve as any lightpath.

use std::ops::Range;

use super::lanes::{Block, Windows};
use super::sharers::Sharer;
use super::slot_sets::{WORD, for_words, runs};
use super::{LightpathId, LinkState, Occupant, Offer};
use crate::model::{Direction, FailureSet};

impl LinkState<'_> {
    /// The lightpaths that an occupant stands for: itself, or the sharers of a reserve.
    #[inline(always)]
    pub fn members(&self, core: usize, occupant: Occupant) -> impl Iterator<Item = Occupant> {
        let sharers = &self.cores[core].sharers[self.sharers_of(core, occupant)];
        let own = Some(occupant).filter(|occupant| !occupant.is_reserve());
        own.into_iter().chain(sharers.iter().map(|sharer| sharer.occupant))
    }

    #[inline(always)]
    pub(super) fn has_sharers(&self, core: usize) -> bool {
        !self.cores[core].sharers.is_empty()
    }

    /// The places of a reserve's members among the core's sharers; empty for any other occupant.
    #[inline(always)]
    fn sharers_of(&self, core: usize, occupant: Occupant) -> Range<usize> {
        if !occupant.is_reserve() {
            return 0..0;
        }
        let lit = self.lit(occupant.window());
        let below = |slot| {
            self.cores[core].sharers.partition_point(|sharer| sharer.occupant.window().start < slot)
        };
        below(lit.start)..below(lit.end)
    }

    /// The runs of these slots that a core does not light: all, if it is not laid yet.
    pub fn dark_runs(
        &self,
        core: usize,
        slots: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> {
        let is_laid = core < self.cores();
        let occupants =
            if is_laid { &self.occupants(core)[self.overlapping(core, &slots)] } else { &[] };
        between(occupants.iter().map(|occupant| self.lit(occupant.window())), slots)
    }

    /// The lightpaths of a core that a new one must not overlap: all or, for a backup with these
    /// `triggers`, all but the backups that it may share with.
    #[inline(always)]
    pub fn rivals(
        &self,
        core: usize,
        triggers: Option<&FailureSet>,
    ) -> impl Iterator<Item = Occupant> {
        let sharers = &self.cores[core].sharers;
        self.occupants(core).iter().flat_map(move |&occupant| {
            let own = Some(occupant).filter(|occupant| !occupant.is_reserve());
            let rivals = sharers[self.sharers_of(core, occupant)].iter().filter(move |sharer| {
                triggers.is_none_or(|triggers| sharer.triggers.meets(triggers))
            });
            own.into_iter().chain(rivals.map(|sharer| sharer.occupant))
        })
    }

    pub fn may_share(
        &self,
        core: usize,
        direction: Direction,
        window: &Range<usize>,
        triggers: &FailureSet,
    ) -> bool {
        if !self.cores[core].may_run(direction) || window.end > self.slots {
            return false;
        }
        let held = self.held_slots(core);
        let (mut barred, mut clashes) = (vec![0; held.len()], 0);
        self.cores[core].sharers.find_barred(held, triggers, &mut barred);
        for_words(window.clone(), |word, bits| clashes |= barred[word] & bits);
        clashes == 0
    }

    /// Hands out every offer for a backup that these failures activate.
    #[inline(always)]
    pub(super) fn offer_shared(
        &self,
        direction: Direction,
        width: usize,
        triggers: &FailureSet,
        mut take: impl FnMut(Offer),
    ) {
        let mut barred = vec![0; self.slots.div_ceil(WORD)];
        for (number, core) in self.cores.iter().enumerate() {
            if core.may_run(direction) && (core.widest_gap >= width || !core.sharers.is_empty()) {
                core.sharers.find_barred(self.held_slots(number), triggers, &mut barred);
                runs(
                    0..self.slots,
                    |word| barred[word],
                    #[inline(always)]
                    |run| {
                        if run.end >= run.start + width {
                            take(Offer { core: number, windows: run.start..run.end + 1 - width });
                        }
                    },
                );
            }
        }
    }

    /// For each of some windows that are on offer to a shared backup, the number of slots that it would be the first to light.
    #[inline(always)]
    pub fn added_slots(
        &self,
        core: usize,
        windows: Windows,
        width: usize,
    ) -> impl Iterator<Item = u32> {
        self.cores[core].sharers.dark_slots(windows, self.lit(0..width).len())
    }

    /// For each of some windows, the exposure of the light that a shared backup would add there, and
    /// `surcharge` for each slot of that light. `sums` is a buffer.
    #[inline(always)]
    pub fn added_exposures(
        &self,
        core: usize,
        direction: Direction,
        windows: Windows,
        width: usize,
        surcharge: u32,
        sums: &mut Vec<u32>,
    ) -> impl Iterator<Item = u32> {
        let lit = self.lit(0..width).len();
        let slots = windows.start..windows.end - 1 + lit;
        sums.clear();
        sums.resize(slots.len() + 1, 0);
        for run in self.dark_runs(core, slots.clone()) {
            let exposures = self.exposures(core, direction, run.clone(), 1 + self.guard);
            for (sum, exposure) in sums[run.start - slots.start + 1..].iter_mut().zip(exposures) {
                *sum = surcharge + exposure;
            }
        }
        for slot in 1..sums.len() {
            sums[slot] += sums[slot - 1];
        }
        (0..windows.len()).map(move |start| sums[start + lit] - sums[start])
    }

    /// The [exposure](Self::exposure) of the light that a shared backup would add.
    pub fn added_exposure(&self, core: usize, direction: Direction, window: &Range<usize>) -> u32 {
        let of_run =
            |run: Range<usize>| self.exposure(core, direction, &(run.start..run.end + self.guard));
        self.dark_runs(core, self.lit(window.clone())).map(of_run).sum()
    }

    /// Does [`Self::price_windows`] for a backup that these failures activate, and counts the offers.
    pub fn price_shared_windows(
        &self,
        direction: Direction,
        width: usize,
        triggers: &FailureSet,
        table: &mut [Block<u32>],
    ) -> usize {
        let (mut offers, mut sums) = (0, Vec::new());
        self.offer_shared(direction, width, triggers, |Offer { core, windows }| {
            offers += 1;
            let exposures =
                self.added_exposures(core, direction, windows.clone(), width, 0, &mut sums);
            for (least, exposure) in table.as_flattened_mut()[windows].iter_mut().zip(exposures) {
                *least = exposure.min(*least);
            }
        });
        offers
    }

    /// Takes a backup into slots that it may share, and returns the exposure of the light that it adds.
    pub(super) fn join(&mut self, core: usize, direction: Direction, sharer: Sharer) -> u32 {
        if self.cores[core].direction.is_none() {
            self.direct(core, direction);
        }
        let exposure = self.add_light_where_dark(core, direction, sharer.occupant, 1);
        self.cores[core].sharers.add(sharer);
        self.gather_reserves(core);
        exposure
    }

    /// Takes a backup out, and returns the exposure of the light that goes with it.
    pub(super) fn leave(&mut self, core: usize, direction: Direction, occupant: Occupant) -> u32 {
        let sharers = &mut self.cores[core].sharers;
        if let Some(place) = sharers.iter().position(|sharer| sharer.occupant == occupant) {
            sharers.take(place..place + 1);
        }
        self.gather_reserves(core);
        self.add_light_where_dark(core, direction, occupant, 1_u32.wrapping_neg())
    }

    /// Takes out the sharers of those occupants that are reserves, to follow them to another core.
    pub(super) fn take_sharers(&mut self, core: usize, occupants: &[Occupant]) -> Vec<Sharer> {
        let mut taken = Vec::new();
        for &reserve in occupants.iter().filter(|occupant| occupant.is_reserve()) {
            let places = self.sharers_of(core, reserve);
            taken.extend(self.cores[core].sharers.take(places));
        }
        taken
    }

    pub(super) fn add_sharers(&mut self, core: usize, added: Vec<Sharer>) {
        added.into_iter().for_each(|sharer| self.cores[core].sharers.add(sharer));
    }

    /// The lightpaths in a core, sharers and all.
    pub fn lightpaths(&self, core: usize) -> impl Iterator<Item = LightpathId> {
        self.occupants(core)
            .iter()
            .flat_map(move |&occupant| self.members(core, occupant))
            .map(Occupant::lightpath)
    }

    fn add_light_where_dark(
        &mut self,
        core: usize,
        direction: Direction,
        occupant: Occupant,
        times: u32,
    ) -> u32 {
        let runs = Vec::from_iter(self.dark_runs(core, self.lit(occupant.window())));
        let add_light = |run: Range<usize>| {
            self.add_light(
                core,
                direction,
                Occupant::reserve(run.start..run.end + self.guard),
                times,
            )
        };
        runs.into_iter().map(add_light).sum()
    }

    /// Makes the reserves of a core anew from its sharers. Two may overlap by a guard band.
    fn gather_reserves(&mut self, core: usize) {
        let mut reserves: Vec<Range<usize>> = Vec::new();
        for window in self.cores[core].sharers.iter().map(|sharer| sharer.occupant.window()) {
            match reserves.last_mut() {
                Some(last) if window.start < last.end - self.guard => {
                    last.end = last.end.max(window.end)
                }
                _ => reserves.push(window),
            }
        }
        let occupants = &mut self.cores[core].occupants;
        occupants.retain(|occupant| !occupant.is_reserve());
        occupants.extend(reserves.into_iter().map(Occupant::reserve));
        occupants.sort_by_key(|occupant| occupant.window().start);
        self.measure_gaps(core);
    }
}

/// The runs of `slots` that lie in none of these ranges, which come in the order of their starts.
fn between(
    ranges: impl Iterator<Item = Range<usize>>,
    slots: Range<usize>,
) -> impl Iterator<Item = Range<usize>> {
    let mut start = slots.start;
    let run_before = move |range: Range<usize>| {
        let run = start..range.start.min(slots.end);
        start = start.max(range.end);
        run
    };
    ranges
        .chain(std::iter::once(slots.end..slots.end))
        .map(run_before)
        .filter(|run| !run.is_empty())
}
