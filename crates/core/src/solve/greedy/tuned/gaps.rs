use crate::state::lanes::Windows;

/// A run of free slots in one core.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gap {
    core: u32,
    first: u16,
    len: u16,
}

impl Gap {
    #[inline(always)]
    pub fn new(core: usize, first: usize, len: usize) -> Self {
        Self { core: core as u32, first: first as u16, len: len as u16 }
    }

    #[inline(always)]
    pub fn core(self) -> usize {
        self.core as usize
    }

    /// The windows of `width` slots within it; it must be at least that wide.
    #[inline(always)]
    pub fn windows(self, width: usize) -> Windows {
        self.first.into()..usize::from(self.first + self.len) + 1 - width
    }
}

/// The gaps of the cores that run one way in one link. Longest first, so that a demand never looks
/// at a core that is too full for it.
#[derive(Clone, Default)]
pub(super) struct Gaps(Vec<Gap>);

impl Gaps {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub fn any_fits(&self, width: usize) -> bool {
        self.0.first().is_some_and(|gap| usize::from(gap.len) >= width)
    }

    #[inline(always)]
    pub fn fitting(&self, width: usize) -> impl Iterator<Item = Gap> {
        self.0.iter().copied().take_while(move |gap| usize::from(gap.len) >= width)
    }

    #[inline(always)]
    pub fn insert(&mut self, gap: Gap) {
        self.0.insert(self.0.partition_point(|other| other.len >= gap.len), gap);
    }

    /// Takes a window out of the gap at `place`, and forgets what is left if it is under `narrowest`.
    #[inline(always)]
    pub fn fill(&mut self, place: usize, first: usize, width: usize, narrowest: usize) {
        let gap = self.0.remove(place);
        let (start, end) = (usize::from(gap.first), usize::from(gap.first + gap.len));
        for rest in [start..first, first + width..end] {
            if rest.len() >= narrowest {
                self.insert(Gap::new(gap.core(), rest.start, rest.len()));
            }
        }
    }
}
