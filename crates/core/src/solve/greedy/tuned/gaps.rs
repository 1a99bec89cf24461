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
    pub fn core(&self) -> usize {
        self.core as usize
    }

    /// Whether the gap, which must be wide enough, holds this window. One comparison tests both ends.
    #[inline(always)]
    pub fn holds(&self, first: usize, width: usize) -> bool {
        first.wrapping_sub(self.first.into()) <= usize::from(self.len) - width
    }

    /// The windows of `width` slots within the gap, which must be at least that wide.
    #[inline(always)]
    pub fn windows(&self, width: usize) -> Windows {
        self.first.into()..usize::from(self.first) + usize::from(self.len) + 1 - width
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
    pub fn fitting(&self, width: usize) -> impl Iterator<Item = &Gap> {
        self.0.iter().take_while(move |gap| usize::from(gap.len) >= width)
    }

    #[inline(always)]
    pub fn insert(&mut self, gap: Gap) {
        let mut place = self.0.len();
        self.0.push(gap);
        let gaps = &mut self.0[..];
        while place > 0 && gaps[place - 1].len < gap.len {
            gaps[place] = gaps[place - 1];
            place -= 1;
        }
        gaps[place] = gap;
    }

    /// Takes a window out of the gap at `place`, and forgets what is left if it is under `narrowest`.
    ///
    /// The lists are short, so plain loops beat `Vec::insert` and `Vec::remove`, whose moves are slow
    /// calls in WebAssembly.
    #[inline(always)]
    pub fn fill(&mut self, place: usize, first: usize, width: usize, narrowest: usize) {
        let gap = self.0[place];
        let (start, end) = (usize::from(gap.first), usize::from(gap.first + gap.len));
        let below = Gap::new(gap.core(), start, first - start);
        let above = Gap::new(gap.core(), first + width, end - first - width);
        let (longer, shorter) =
            if below.len >= above.len { (below, above) } else { (above, below) };
        self.shorten(place, longer);
        // A gap that is too narrow is shorter than all others, so it has moved to the end.
        if usize::from(longer.len) < narrowest {
            self.0.pop();
        } else if usize::from(shorter.len) >= narrowest {
            self.insert(shorter);
        }
    }

    /// Replaces the gap at `place` with a shorter one.
    #[inline(always)]
    fn shorten(&mut self, mut place: usize, gap: Gap) {
        let gaps = &mut self.0[..];
        while let Some(&next) = gaps.get(place + 1)
            && next.len >= gap.len
        {
            gaps[place] = next;
            place += 1;
        }
        gaps[place] = gap;
    }
}
