//! Sets of slots as bits.

use std::ops::Range;

pub(super) const WORD: usize = u64::BITS as usize;

/// `N` sets for each core of a link.
#[derive(Clone)]
pub(super) struct SlotSets<const N: usize> {
    words: Vec<[u64; N]>,
    /// The number of words for each core.
    stride: usize,
}

impl<const N: usize> SlotSets<N> {
    pub fn new(slots: usize) -> Self {
        Self { words: Vec::new(), stride: slots.div_ceil(WORD) }
    }

    pub fn grow(&mut self, cores: usize) {
        self.words.resize(cores * self.stride, [0; N]);
    }

    /// The number of words in one set.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.stride
    }

    /// All sets of a core, word by word.
    #[inline(always)]
    pub fn of_core(&self, core: usize) -> &[[u64; N]] {
        &self.words[core * self.stride..][..self.stride]
    }

    /// Takes some slots out of all sets.
    #[inline(always)]
    pub fn clear(&mut self, core: usize, slots: Range<usize>) {
        for_words(slots, |word, bits| {
            self.words[core * self.stride + word].iter_mut().for_each(|set| *set &= !bits);
        });
    }

    /// Adds to a set those of some slots that pass a test.
    #[inline(always)]
    pub fn insert(
        &mut self,
        core: usize,
        set: usize,
        slots: Range<usize>,
        passes: impl Fn(usize) -> bool,
    ) {
        for slot in slots {
            self.words[core * self.stride + slot / WORD][set] |=
                u64::from(passes(slot)) << (slot % WORD);
        }
    }

    #[inline(always)]
    pub fn fill(&mut self, core: usize, set: usize, slots: Range<usize>) {
        for_words(slots, |word, bits| self.words[core * self.stride + word][set] |= bits);
    }

    #[inline(always)]
    pub fn meets(&self, core: usize, set: usize, slots: Range<usize>) -> bool {
        let mut met = 0;
        for_words(slots, |word, bits| met |= self.words[core * self.stride + word][set] & bits);
        met != 0
    }

    /// The bits of at most a word's worth of slots, the first slot lowest.
    #[inline(always)]
    pub fn bits(&self, core: usize, set: usize, slots: Range<usize>) -> u64 {
        let word = |slot: usize| u128::from(self.words[core * self.stride + slot / WORD][set]);
        let both = word(slots.end - 1) << WORD | word(slots.start);
        (both >> (slots.start % WORD)) as u64 & u64::MAX >> (WORD - slots.len())
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        for word in 0..self.stride {
            self.words.swap(a * self.stride + word, b * self.stride + word);
        }
    }
}

impl SlotSets<1> {
    /// The words of these cores, one core after another.
    #[inline(always)]
    pub fn of_cores(&self, cores: Range<usize>) -> &[u64] {
        self.words[cores.start * self.stride..cores.end * self.stride].as_flattened()
    }
}

/// Turns a set of slots into the windows of this width that meet any.
#[inline(always)]
pub(super) fn spread_down(set: &mut [u64], width: usize) {
    let mut reach = 1;
    while reach < width {
        let step = reach.min(width - reach).min(WORD - 1);
        let mut above = 0;
        for bits in set.iter_mut().rev() {
            let ahead = *bits >> step | above << (WORD - step);
            above = *bits;
            *bits |= ahead;
        }
        reach += step;
    }
}

/// Hands out the runs of these slots that are not barred; some are empty. `barred` gives one word's bits.
#[inline(always)]
pub(super) fn runs(
    slots: Range<usize>,
    barred: impl Fn(usize) -> u64,
    mut take: impl FnMut(Range<usize>),
) {
    let mut start = slots.start;
    for_words(
        slots.clone(),
        #[inline(always)]
        |word, within| {
            let bits = barred(word) & within;
            // Marking both ends of each barred run at once spares a run the wait for the one before.
            let (mut firsts, mut lasts) = (bits & !(bits << 1), bits & !(bits >> 1));
            while firsts != 0 {
                take(start..word * WORD + firsts.trailing_zeros() as usize);
                start = word * WORD + lasts.trailing_zeros() as usize + 1;
                firsts &= firsts - 1;
                lasts &= lasts - 1;
            }
        },
    );
    take(start..slots.end);
}

/// Hands out each word that holds any of these slots, with their bits in it.
#[inline(always)]
pub(super) fn for_words(slots: Range<usize>, mut take: impl FnMut(usize, u64)) {
    if slots.is_empty() {
        return;
    }
    let last = (slots.end - 1) / WORD;
    let mut bits = u64::MAX << (slots.start % WORD);
    for word in slots.start / WORD..last {
        take(word, std::mem::replace(&mut bits, u64::MAX));
    }
    take(last, bits & u64::MAX >> (slots.end.wrapping_neg() % WORD));
}
