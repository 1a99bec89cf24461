//! The backups that share slots in one link, with sets of slots that judge a newcomer quickly.

use std::ops::Range;

use super::Occupant;
use super::slot_sets::{SlotSets, for_words};
use crate::model::FailureSet;

/// The sets of slots: those that any sharer holds, those that any lights, and then, for each class
/// of failures, those that are held by the sharers that it activates.
const HELD: usize = 0;
const LIT: usize = 1;
const FIRST_CLASS: usize = 2;

#[derive(Clone)]
pub(super) struct Sharer {
    pub occupant: Occupant,
    /// The failures that activate the backup.
    pub triggers: FailureSet,
}

pub(super) struct Sharers {
    /// The sharers of each core, from the lowest slot up.
    lists: Vec<Vec<Sharer>>,
    /// Each set has all cores side by side, as a newcomer reads a few sets of every core. The sets
    /// that are missing at the end are empty.
    sets: Vec<SlotSets<1>>,
    slots: usize,
    guard: usize,
    /// Whether the classes tell exactly which failures activate each sharer.
    is_exact: bool,
}

impl Sharers {
    pub fn new(slots: usize, guard: usize) -> Self {
        Self { lists: Vec::new(), sets: Vec::new(), slots, guard, is_exact: true }
    }

    pub fn grow(&mut self, cores: usize) {
        self.lists.resize(cores, Vec::new());
        self.sets.iter_mut().for_each(|set| set.grow(cores));
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        self.lists.swap(a, b);
        self.sets.iter_mut().for_each(|set| set.swap(a, b));
    }

    #[inline(always)]
    pub fn of_core(&self, core: usize) -> &[Sharer] {
        &self.lists[core]
    }

    pub fn add(&mut self, core: usize, sharer: Sharer) {
        let sets = FIRST_CLASS + sharer.triggers.classes().last().map_or(0, |class| class + 1);
        if sets > self.sets.len() {
            self.sets.resize(sets, SlotSets::new(self.slots));
            self.grow(self.lists.len());
        }
        self.is_exact &= sharer.triggers.is_exact();
        let (list, first) = (&mut self.lists[core], sharer.occupant.first);
        let place = list.partition_point(|other| other.occupant.first < first);
        list.insert(place, sharer);
        self.enter(core, place);
    }

    /// Takes out the sharers at these places of a core.
    pub fn take(&mut self, core: usize, places: Range<usize>) -> Vec<Sharer> {
        let taken = Vec::from_iter(self.lists[core].drain(places));
        let Some(first) = taken.first().map(|sharer| sharer.occupant.window().start) else {
            return taken;
        };
        let end = taken.iter().fold(first, |end, sharer| end.max(sharer.occupant.window().end));
        self.sets.iter_mut().for_each(|set| set.clear(core, first..end));
        for place in 0..self.lists[core].len() {
            let window = self.lists[core][place].occupant.window();
            if window.start < end && first < window.end {
                self.enter(core, place);
            }
        }
        taken
    }

    /// Adds the slots of the sharer at this place to its sets.
    fn enter(&mut self, core: usize, place: usize) {
        let Sharer { occupant, triggers } = &self.lists[core][place];
        let window = occupant.window();
        self.sets[HELD].fill(core, 0, window.clone());
        self.sets[LIT].fill(core, 0, window.start..window.end - self.guard);
        for class in triggers.classes() {
            self.sets[FIRST_CLASS + class].fill(core, 0, window.clone());
        }
    }

    /// Of the slots that are `held` in some cores, those that a backup with these `triggers` must avoid.
    #[inline(always)]
    pub fn barred(
        &self,
        cores: Range<usize>,
        held: &SlotSets<1>,
        triggers: &FailureSet,
    ) -> Vec<u64> {
        let mut barred = held.of_cores(cores.clone()).to_vec();
        let set =
            |set: usize| self.sets.get(set).map_or(&[][..], |set| set.of_cores(cores.clone()));
        barred.iter_mut().zip(set(HELD)).for_each(|(barred, shared)| *barred &= !shared);
        if self.is_exact && triggers.is_exact() {
            for rivals in triggers.classes().map(|class| set(FIRST_CLASS + class)) {
                barred.iter_mut().zip(rivals).for_each(|(barred, rivals)| *barred |= rivals);
            }
        } else {
            for (list, barred) in
                self.lists[cores.clone()].iter().zip(barred.chunks_mut(held.words()))
            {
                for rival in list.iter().filter(|sharer| sharer.triggers.meets(triggers)) {
                    for_words(rival.occupant.window(), |word, bits| barred[word] |= bits);
                }
            }
        }
        barred
    }

    /// The slots that the sharers of a core light. The core must have some sharer.
    #[inline(always)]
    pub fn lit_slots(&self, core: usize) -> &[u64] {
        self.sets[LIT].of_cores(core..core + 1)
    }
}
