//! The cores of one link, with the lightpaths in each.

use crate::spectrum::{Block, Exposure, Ramp};
use crate::{Fibre, Problem};

/// A lightpath's slots in one core.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bar {
    pub first: u16,
    pub end: u16,
    pub owner: u32,
}

impl Bar {
    pub fn new(owner: usize, first: usize, width: usize) -> Self {
        Self { first: first as u16, end: (first + width) as u16, owner: owner as u32 }
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        (self.end - self.first).into()
    }
}

#[derive(Clone, Default)]
pub(super) struct Core {
    pub is_forward: bool,
    /// From the lowest slot up.
    pub bars: Vec<Bar>,
    widest_gap: usize,
}

/// Cores are numbered fibre after fibre.
pub(super) struct Duct<'a> {
    pub cores: Vec<Core>,
    fibre: &'a Fibre,
    slots: usize,
    guard: u16,
    exposure: Exposure<u32>,
    ramp: Ramp<u32>,
}

impl<'a> Duct<'a> {
    pub fn new(problem: &'a Problem, directions: &[bool]) -> Self {
        let slots = problem.slots();
        let cores = directions.iter().map(|&is_forward| Core {
            is_forward,
            bars: Vec::new(),
            widest_gap: slots,
        });
        let mut exposure = Exposure::new(problem);
        exposure.resize(directions.len());
        Self {
            cores: cores.collect(),
            fibre: &problem.fibre,
            slots,
            guard: problem.guard() as u16,
            exposure,
            ramp: Ramp::new(problem),
        }
    }

    /// The other cores of a core's fibre, each with its weight.
    #[inline(always)]
    pub fn siblings(&self, core: usize) -> impl Iterator<Item = (usize, u32)> + use<'a> {
        let (fibre, own) = (self.fibre, core % self.fibre.cores());
        (0..fibre.cores())
            .filter(move |&other| other != own)
            .map(move |other| (core - own + other, fibre.weight(own, other)))
    }

    /// The weight of any two cores of the link.
    pub fn weight(&self, a: usize, b: usize) -> u32 {
        let size = self.fibre.cores();
        if a / size == b / size { self.fibre.weight(a % size, b % size) } else { 0 }
    }

    /// The crosstalk factor of these slots in a core, each pair counted once.
    #[inline(always)]
    pub fn cost(&self, core: usize, bar: Bar) -> u32 {
        self.exposure.cost(core, bar.first.into(), bar.width())
    }

    /// The cores of one direction in which these slots are free.
    #[inline(always)]
    pub fn free_cores(&self, is_forward: bool, bar: Bar) -> impl Iterator<Item = usize> {
        let is_free = move |core: &Core| {
            let next = || core.bars.get(core.bars.partition_point(|other| other.end <= bar.first));
            core.is_forward == is_forward
                && core.widest_gap >= bar.width()
                && next().is_none_or(|next| next.first >= bar.end)
        };
        (0..self.cores.len()).filter(move |&core| is_free(&self.cores[core]))
    }

    /// Lowers `table` to each free window's least cost. Returns the number of cores with room.
    #[inline(always)]
    pub fn offer(&self, is_forward: bool, width: usize, table: &mut [Block<u32>]) -> usize {
        let mut roomy = 0;
        for (number, core) in self.cores.iter().enumerate() {
            if core.is_forward == is_forward && core.widest_gap >= width {
                roomy += 1;
                for (start, end) in gaps(&core.bars, self.slots) {
                    if end - start >= width {
                        self.exposure.offer(number, start..end + 1 - width, width, table);
                    }
                }
            }
        }
        roomy
    }

    #[inline(always)]
    pub fn set_lit(&mut self, core: usize, bar: Bar, is_lit: bool) {
        let Core { bars, widest_gap, .. } = &mut self.cores[core];
        match bars.partition_point(|other| other.first < bar.first) {
            place if is_lit => bars.insert(place, bar),
            place => _ = bars.remove(place),
        }
        *widest_gap = gaps(bars, self.slots).map(|(start, end)| end - start).max().unwrap_or(0);
        self.shine(core, bar, is_lit);
    }

    #[inline(always)]
    fn shine(&mut self, core: usize, bar: Bar, is_lit: bool) {
        self.ramp.set(bar.first.into(), bar.width());
        for (other, weight) in self.siblings(core) {
            if self.cores[other].is_forward == self.cores[core].is_forward {
                self.exposure.add(
                    other,
                    &self.ramp,
                    if is_lit { weight } else { weight.wrapping_neg() },
                );
            }
        }
    }

    /// Recomputes the exposures, after cores have changed places or directions.
    #[inline(always)]
    pub fn relight(&mut self) {
        self.exposure.resize(0);
        self.exposure.resize(self.cores.len());
        for core in 0..self.cores.len() {
            for place in 0..self.cores[core].bars.len() {
                self.shine(core, self.cores[core].bars[place], true);
            }
        }
    }

    /// The slots that the lightpaths of two cores both light.
    pub fn overlap(&self, mut a: &[Bar], mut b: &[Bar]) -> i64 {
        let mut shared = 0;
        while let (Some(x), Some(y)) = (a.first(), b.first()) {
            shared += i64::from(x.end.min(y.end).saturating_sub(x.first.max(y.first) + self.guard));
            if x.end < y.end { a = &a[1..] } else { b = &b[1..] }
        }
        shared
    }

    /// Over all ordered pairs of cores.
    pub fn crosstalk(&self) -> u64 {
        let of_core = |(number, core): (usize, &Core)| {
            core.bars.iter().map(|&bar| u64::from(self.cost(number, bar))).sum::<u64>()
        };
        self.cores.iter().enumerate().map(of_core).sum()
    }
}

#[inline(always)]
fn gaps(bars: &[Bar], slots: usize) -> impl Iterator<Item = (usize, usize)> {
    let start = |place: usize| place.checked_sub(1).map_or(0, |before| bars[before].end.into());
    (0..bars.len() + 1)
        .map(move |place| (start(place), bars.get(place).map_or(slots, |bar| bar.first.into())))
}
