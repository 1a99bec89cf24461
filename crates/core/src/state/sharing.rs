//! Backups that hold the same slots of a core.
//!
//! Backups whose light overlaps make one *reserve*, which occupies the core in their place. So a
//! shared slot is held and lit once, and other code treats a reserve as any lightpath.

use std::ops::Range;

use super::sharers::Sharer;
use super::slot_sets::for_words;
use super::{LightpathId, LinkState, Occupant};
use crate::model::{Direction, FailureSet};

impl LinkState<'_> {
    /// The lightpaths that an occupant stands for: itself, or the sharers of a reserve.
    #[inline(always)]
    pub fn members(&self, core: usize, occupant: Occupant) -> impl Iterator<Item = Occupant> {
        let sharers = &self.sharers.of_core(core)[self.sharers_of(core, occupant)];
        let own = Some(occupant).filter(|occupant| !occupant.is_reserve());
        own.into_iter().chain(sharers.iter().map(|sharer| sharer.occupant))
    }

    #[inline(always)]
    pub(super) fn has_sharers(&self, core: usize) -> bool {
        !self.sharers.of_core(core).is_empty()
    }

    /// The places of a reserve's members among the core's sharers; empty for any other occupant.
    #[inline(always)]
    fn sharers_of(&self, core: usize, occupant: Occupant) -> Range<usize> {
        if !occupant.is_reserve() {
            return 0..0;
        }
        let lit = self.lit(occupant.window());
        let below = |slot| {
            self.sharers
                .of_core(core)
                .partition_point(|sharer| sharer.occupant.window().start < slot)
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
        let sharers = self.sharers.of_core(core);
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
        let (barred, mut clashes) = (self.sharers.barred(core..core + 1, &self.held, triggers), 0);
        for_words(window.clone(), |word, bits| clashes |= barred[word] & bits);
        clashes == 0
    }

    /// The [exposure](Self::exposure) of the light that a shared backup would add.
    pub fn added_exposure(&self, core: usize, direction: Direction, window: &Range<usize>) -> u32 {
        let of_run =
            |run: Range<usize>| self.exposure(core, direction, &(run.start..run.end + self.guard));
        self.dark_runs(core, self.lit(window.clone())).map(of_run).sum()
    }

    /// Takes a backup into slots that it may share, and returns the exposure of the light that it adds.
    pub(super) fn join(&mut self, core: usize, direction: Direction, sharer: Sharer) -> u32 {
        if self.cores[core].direction.is_none() {
            self.direct(core, direction);
        }
        let exposure = self.add_light_where_dark(core, direction, sharer.occupant, 1);
        self.sharers.add(core, sharer);
        self.gather_reserves(core);
        exposure
    }

    /// Takes a backup out, and returns the exposure of the light that goes with it.
    pub(super) fn leave(&mut self, core: usize, direction: Direction, occupant: Occupant) -> u32 {
        let is_leaving = |sharer: &Sharer| sharer.occupant == occupant;
        if let Some(place) = self.sharers.of_core(core).iter().position(is_leaving) {
            self.sharers.take(core, place..place + 1);
        }
        self.gather_reserves(core);
        self.add_light_where_dark(core, direction, occupant, 1_u32.wrapping_neg())
    }

    /// Takes out the sharers of those occupants that are reserves, to follow them to another core.
    pub(super) fn take_sharers(&mut self, core: usize, occupants: &[Occupant]) -> Vec<Sharer> {
        let mut taken = Vec::new();
        for &reserve in occupants.iter().filter(|occupant| occupant.is_reserve()) {
            let places = self.sharers_of(core, reserve);
            taken.extend(self.sharers.take(core, places));
        }
        taken
    }

    pub(super) fn add_sharers(&mut self, core: usize, added: Vec<Sharer>) {
        added.into_iter().for_each(|sharer| self.sharers.add(core, sharer));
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
        for window in self.sharers.of_core(core).iter().map(|sharer| sharer.occupant.window()) {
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
