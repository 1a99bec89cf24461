//! Sets of slots as bits.

use std::ops::Range;

const WORD: usize = u64::BITS as usize;

/// `N` sets for each core of a link.
#[derive(Clone)]
pub(super) struct SlotSets<const N: usize> {
    words: Vec<[u64; N]>,
    /// For each core.
    stride: usize,
}

impl<const N: usize> SlotSets<N> {
    pub fn new(slots: usize) -> Self {
        Self { words: Vec::new(), stride: slots.div_ceil(WORD) }
    }

    pub fn grow(&mut self, cores: usize) {
        self.words.resize(cores * self.stride, [0; N]);
    }

    /// How many a set takes.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.stride
    }

    /// Word by word, all its sets.
    #[inline(always)]
    pub fn of_core(&self, core: usize) -> &[[u64; N]] {
        &self.words[core * self.stride..][..self.stride]
    }

    /// Takes some slots out of all sets.
    #[inline(always)]
    pub fn clear(&mut self, core: usize, slots: Range<usize>) {
        for (word, slots) in by_word(slots) {
            let kept = !mask(slots);
            self.words[core * self.stride + word].iter_mut().for_each(|set| *set &= kept);
        }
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
        for (word, slots) in by_word(slots) {
            let bits = slots.fold(0, |bits, slot| bits | u64::from(passes(slot)) << (slot % WORD));
            self.words[core * self.stride + word][set] |= bits;
        }
    }

    #[inline(always)]
    pub fn meets(&self, core: usize, set: usize, slots: Range<usize>) -> bool {
        by_word(slots).any(|(word, slots)| self.of_core(core)[word][set] & mask(slots) != 0)
    }
}

impl SlotSets<1> {
    #[inline(always)]
    pub fn fill(&mut self, core: usize, slots: Range<usize>) {
        for (word, slots) in by_word(slots) {
            self.words[core * self.stride + word][0] |= mask(slots);
        }
    }

    #[inline(always)]
    pub fn holds(&self, core: usize, slots: Range<usize>) -> bool {
        by_word(slots).all(|(word, slots)| !self.of_core(core)[word][0] & mask(slots) == 0)
    }

    #[inline(always)]
    pub fn count(&self, core: usize) -> usize {
        self.of_core(core).iter().map(|[word]| word.count_ones() as usize).sum()
    }

    pub fn swap(&mut self, a: usize, b: usize) {
        for word in 0..self.stride {
            self.words.swap(a * self.stride + word, b * self.stride + word);
        }
    }

    /// Those slots of one word from which on a core's set holds `length` in a row.
    #[inline(always)]
    pub fn starts_of_runs(&self, core: usize, word: usize, length: usize) -> u64 {
        let at = |word: usize| self.of_core(core).get(word).map_or(0, |[bits]| *bits);
        let mut starts = u64::MAX;
        for (ahead, slots) in by_word(0..length) {
            starts &= starts_within(at(word + ahead), at(word + ahead + 1), slots.len());
        }
        starts
    }
}

/// The bits of `low` that begin `length` ones, which is at most a word. They may go on into `high`.
#[inline(always)]
fn starts_within(low: u64, high: u64, length: usize) -> u64 {
    let mut starts = u128::from(high) << WORD | u128::from(low);
    let mut found = 1;
    while 2 * found <= length {
        starts &= starts >> (found % WORD);
        found *= 2;
    }
    (starts & starts >> ((length - found) % WORD)) as u64
}

/// Windows of one width, by their first slots.
pub(crate) struct WindowSet(Vec<u64>);

impl WindowSet {
    pub fn new(slots: usize) -> Self {
        Self(vec![0; slots.div_ceil(WORD)])
    }

    #[inline(always)]
    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        Some(word * WORD + self.0[word].trailing_zeros() as usize)
    }

    #[inline(always)]
    pub(super) fn fill(&mut self) {
        self.0.fill(u64::MAX);
    }

    /// `kept` gives the bits of a word.
    #[inline(always)]
    pub(super) fn keep(&mut self, kept: impl Fn(usize) -> u64) {
        for (word, bits) in self.0.iter_mut().enumerate() {
            *bits &= kept(word);
        }
    }
}

/// Hands out the runs of these slots that are not `barred`. Some are empty.
#[inline(always)]
pub(super) fn runs(slots: Range<usize>, barred: &[u64], mut take: impl FnMut(Range<usize>)) {
    let mut start = slots.start;
    for (word, slots) in by_word(slots.clone()) {
        let mut bits = barred[word] & mask(slots);
        while bits != 0 {
            let first = bits.trailing_zeros();
            let end = first + (bits >> first).trailing_ones();
            take(start..word * WORD + first as usize);
            start = word * WORD + end as usize;
            bits &= u64::MAX.unbounded_shl(end);
        }
    }
    take(start..slots.end);
}

/// Each word that holds any of these slots, with those that it holds.
#[inline(always)]
fn by_word(slots: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    let words = if slots.is_empty() { 0..0 } else { slots.start / WORD..slots.end.div_ceil(WORD) };
    words.map(move |word| (word, slots.start.max(word * WORD)..slots.end.min((word + 1) * WORD)))
}

/// Of some slots within one word.
#[inline(always)]
fn mask(slots: Range<usize>) -> u64 {
    u64::MAX >> (WORD - slots.len()) << (slots.start % WORD)
}
