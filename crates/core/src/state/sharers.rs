//! The backups that share slots in one core, with sets of slots that judge a newcomer quickly.

use std::ops::{Deref, Range};

use super::Occupant;
use super::slot_sets::{WORD, for_words};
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

impl Sharer {
    /// Adds the backup's slots to its sets, each of which has this many `words`.
    fn enter(&self, sets: &mut [u64], words: usize, guard: usize) {
        let window = self.occupant.window();
        let mut fill =
            |set: usize, slots| for_words(slots, |word, bits| sets[set * words + word] |= bits);
        fill(HELD, window.clone());
        fill(LIT, window.start..window.end - guard);
        self.triggers.classes().for_each(|class| fill(FIRST_CLASS + class, window.clone()));
    }
}

/// The sharers of a core, from the lowest slot up.
#[derive(Clone)]
pub(super) struct Sharers {
    list: Vec<Sharer>,
    /// The sets, one after another. Those that are missing at the end are empty.
    sets: Vec<u64>,
    words: usize,
    guard: usize,
    /// Whether the classes tell exactly which failures activate each sharer.
    is_exact: bool,
}

impl Deref for Sharers {
    type Target = [Sharer];

    #[inline(always)]
    fn deref(&self) -> &[Sharer] {
        &self.list
    }
}

impl Sharers {
    pub fn new(slots: usize, guard: usize) -> Self {
        Self {
            list: Vec::new(),
            sets: Vec::new(),
            words: slots.div_ceil(WORD),
            guard,
            is_exact: true,
        }
    }

    pub fn add(&mut self, sharer: Sharer) {
        let window = sharer.occupant.window();
        let sets = FIRST_CLASS + sharer.triggers.classes().last().map_or(0, |class| class + 1);
        self.sets.resize(self.sets.len().max(sets * self.words), 0);
        sharer.enter(&mut self.sets, self.words, self.guard);
        self.is_exact &= sharer.triggers.is_exact();
        let place = self.partition_point(|other| other.occupant.window().start < window.start);
        self.list.insert(place, sharer);
    }

    /// Takes out the sharers at these places.
    pub fn take(&mut self, places: Range<usize>) -> Vec<Sharer> {
        let taken = Vec::from_iter(self.list.drain(places));
        let Some(first) = taken.first().map(|sharer| sharer.occupant.window().start) else {
            return taken;
        };
        let end = taken.iter().fold(first, |end, sharer| end.max(sharer.occupant.window().end));
        for set in self.sets.chunks_mut(self.words) {
            for_words(first..end, |word, bits| set[word] &= !bits);
        }
        let overlaps = |window: Range<usize>| window.start < end && first < window.end;
        for sharer in self.list.iter().filter(|sharer| overlaps(sharer.occupant.window())) {
            sharer.enter(&mut self.sets, self.words, self.guard);
        }
        taken
    }

    /// Of the slots that are `held` in the core, finds those that a backup with these `triggers` must avoid.
    #[inline(always)]
    pub fn find_barred(&self, held: &[u64], triggers: &FailureSet, barred: &mut [u64]) {
        let shared = self.set(HELD).iter().chain(std::iter::repeat(&0));
        for ((barred, held), shared) in barred.iter_mut().zip(held).zip(shared) {
            *barred = held & !shared;
        }
        if self.is_exact && triggers.is_exact() {
            for class in triggers.classes() {
                barred
                    .iter_mut()
                    .zip(self.set(FIRST_CLASS + class))
                    .for_each(|(barred, rivals)| *barred |= rivals);
            }
        } else {
            for rival in self.iter().filter(|sharer| sharer.triggers.meets(triggers)) {
                for_words(rival.occupant.window(), |word, bits| barred[word] |= bits);
            }
        }
    }

    /// For each of some windows, how many of its first `lit` slots no sharer lights.
    #[inline(always)]
    pub fn dark_slots(&self, windows: Range<usize>, lit: usize) -> impl Iterator<Item = u32> {
        let set = self.set(LIT);
        let is_dark = move |slot: usize| {
            set.get(slot / WORD).map_or(1, |bits| !bits >> (slot % WORD) & 1) as u32
        };
        let mut dark = lit as u32 - 1;
        if !set.is_empty() {
            for_words(windows.start..windows.start + lit - 1, |word, bits| {
                dark -= (set[word] & bits).count_ones()
            });
        }
        windows.map(move |first| {
            let own = dark + is_dark(first + lit - 1);
            dark = own - is_dark(first);
            own
        })
    }

    #[inline(always)]
    fn set(&self, set: usize) -> &[u64] {
        self.sets.get(set * self.words..(set + 1) * self.words).unwrap_or_default()
    }
}
