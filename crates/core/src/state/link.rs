//! The cores of one link, with the lightpaths in each.

use std::ops::Range;

use super::lanes::{Block, Windows};
use super::occupants::{Core, Occupant};
use super::sharers::Sharers;
use super::slot_sets::{SlotSets, runs};
use super::{Exposure, Ramp};
use crate::model::{Direction, Fibre, Mode, Rules};

/// Adjacent windows in which one core could take a lightpath.
#[derive(Clone)]
pub(crate) struct Offer {
    pub core: usize,
    pub windows: Windows,
}

/// The cores of one link, numbered fibre after fibre.
pub(crate) struct LinkState<'a> {
    fibre: &'a Fibre,
    mode: Mode,
    pub(super) slots: usize,
    pub(super) guard: usize,
    pub(super) cores: Vec<Core>,
    /// The slots that are held in each core, so that a whole word is judged at once.
    pub(super) held: SlotSets<1>,
    pub(super) sharers: Sharers,
    /// Whether the cores list their occupants. Otherwise only `held` is kept.
    pub(super) lists_occupants: bool,
    /// The exposures in each direction, up to date for the cores that may run that way.
    exposure: [Exposure<u32>; 2],
    ramp: Ramp<u32>,
}

impl<'a> LinkState<'a> {
    pub(super) fn new(fibre: &'a Fibre, rules: &Rules) -> Self {
        Self {
            fibre,
            mode: rules.mode,
            slots: rules.slots as usize,
            guard: rules.guard as usize,
            cores: Vec::new(),
            held: SlotSets::new(rules.slots as usize),
            sharers: Sharers::new(rules.slots as usize, rules.guard as usize),
            lists_occupants: true,
            exposure: [Exposure::new(rules), Exposure::new(rules)],
            ramp: Ramp::new(rules),
        }
    }

    #[inline(always)]
    pub fn cores(&self) -> usize {
        self.cores.len()
    }

    /// The number of fibres laid; in the conventional mode, of pairs.
    #[inline(always)]
    pub fn fibres(&self) -> usize {
        self.cores.len() / self.fibre.cores()
    }

    #[inline(always)]
    pub fn direction(&self, core: usize) -> Option<Direction> {
        self.cores[core].direction
    }

    /// A core's occupants, from the lowest slot up.
    #[inline(always)]
    pub fn occupants(&self, core: usize) -> &[Occupant] {
        &self.cores[core].occupants
    }

    /// The run of free slots that holds this one.
    #[inline(always)]
    pub fn gap_at(&self, core: usize, slot: usize) -> Range<usize> {
        let mut found = slot..slot;
        self.gaps(core, |gap| {
            if gap.contains(&slot) {
                found = gap;
            }
        });
        found
    }

    /// The places of those occupants that hold any of these slots.
    #[inline(always)]
    pub fn overlapping(&self, core: usize, slots: &Range<usize>) -> Range<usize> {
        let occupants = self.occupants(core);
        let first = occupants.partition_point(|other| usize::from(other.end) <= slots.start);
        let later = &occupants[first..];
        first..first + later.partition_point(|other| usize::from(other.first) < slots.end)
    }

    /// The cores of the fibre that holds this one.
    #[inline(always)]
    pub fn fibre_of(&self, core: usize) -> Range<usize> {
        let first = core - core % self.fibre.cores();
        first..first + self.fibre.cores()
    }

    /// The cores one pitch from this one; none if its fibre is not laid yet.
    #[inline(always)]
    pub fn neighbours(&self, core: usize) -> impl Iterator<Item = usize> {
        let first = self.fibre_of(core).start;
        let neighbours =
            if core < self.cores() { self.fibre.neighbours(core - first) } else { &[] };
        neighbours.iter().map(move |other| first + other)
    }

    /// The slots of a window that carry light.
    #[inline(always)]
    pub fn lit(&self, window: Range<usize>) -> Range<usize> {
        window.start..window.end - self.guard
    }

    /// Whether a core may run this way, and has these slots free.
    #[inline(always)]
    pub fn is_free(&self, core: usize, direction: Direction, window: &Range<usize>) -> bool {
        self.cores[core].may_run(direction)
            && window.end <= self.slots
            && !self.held.meets(core, 0, window.clone())
    }

    /// For ordinary fibre, alone or in a pair: the one core that may run this way.
    #[inline(always)]
    pub fn only_core(&self, direction: Direction) -> Option<usize> {
        match &self.cores[..] {
            [core] if core.may_run(direction) => Some(0),
            [a, b] if a.may_run(direction) != b.may_run(direction) => {
                Some(b.may_run(direction).into())
            }
            _ => None,
        }
    }

    /// A core's held slots, as bits.
    #[inline(always)]
    pub(super) fn held_slots(&self, core: usize) -> &[u64] {
        self.held.of_cores(core..core + 1)
    }

    /// The share of the slots that are held, in the cores that may run this way.
    #[inline(always)]
    pub fn share_held(&self, direction: Direction) -> f64 {
        let (mut held, mut slots) = (0, 0);
        for core in (0..self.cores()).filter(|&core| self.cores[core].may_run(direction)) {
            held += self.held_slots(core).iter().map(|bits| bits.count_ones()).sum::<u32>();
            slots += self.slots;
        }
        if slots == 0 { 1.0 } else { f64::from(held) / slots as f64 }
    }

    /// Whether a core holds no lightpath.
    #[inline(always)]
    pub fn is_unused(&self, core: usize) -> bool {
        if self.lists_occupants {
            self.occupants(core).is_empty()
        } else {
            self.held_slots(core).iter().all(|&bits| bits == 0)
        }
    }

    /// Hands out the runs of a core's free slots, and perhaps some empty ones.
    #[inline(always)]
    fn gaps(&self, core: usize, take: impl FnMut(Range<usize>)) {
        let held = self.held_slots(core);
        runs(0..self.slots, |word| held[word], take);
    }

    /// Hands out every offer for a lightpath of this width, and counts the cores that made one.
    #[inline(always)]
    pub(super) fn offer(
        &self,
        direction: Direction,
        width: usize,
        mut take: impl FnMut(Offer),
    ) -> usize {
        let mut offering = 0;
        for (number, core) in self.cores.iter().enumerate() {
            if core.widest_gap >= width && core.may_run(direction) {
                offering += 1;
                self.gaps(
                    number,
                    #[inline(always)]
                    |gap| {
                        if gap.end >= gap.start + width {
                            take(Offer { core: number, windows: gap.start..gap.end + 1 - width });
                        }
                    },
                );
            }
        }
        offering
    }

    /// The crosstalk factor that light in a window of a core meets, each pair counted once.
    #[inline(always)]
    pub fn exposure(&self, core: usize, direction: Direction, window: &Range<usize>) -> u32 {
        self.exposure[direction as usize].cost(core, window.start, window.end - window.start)
    }

    /// [`Self::exposure`] for each of some windows.
    #[inline(always)]
    pub(super) fn exposures(
        &self,
        core: usize,
        direction: Direction,
        windows: Windows,
        width: usize,
    ) -> impl Iterator<Item = u32> {
        self.exposure[direction as usize].costs(core, windows, width)
    }

    /// Gives [`Self::exposure`] for a block of windows from any on.
    #[inline(always)]
    pub fn exposure_blocks(
        &self,
        core: usize,
        direction: Direction,
        width: usize,
    ) -> impl Fn(usize) -> Block<u32> {
        self.exposure[direction as usize].blocks(core, width)
    }

    /// Lowers `table` to each free window's least exposure, and counts the cores that offer one.
    #[inline(always)]
    pub fn price_windows(
        &self,
        direction: Direction,
        width: usize,
        table: &mut [Block<u32>],
    ) -> usize {
        self.offer(
            direction,
            width,
            #[inline(always)]
            |offer| self.price_offer(&offer, direction, width, table),
        )
    }

    /// Lowers `table` to the exposure of each window of an offer.
    #[inline(always)]
    pub fn price_offer(
        &self,
        offer: &Offer,
        direction: Direction,
        width: usize,
        table: &mut [Block<u32>],
    ) {
        self.exposure[direction as usize].offer(offer.core, offer.windows.clone(), width, table);
    }

    /// The weight of any two cores of the link.
    #[inline(always)]
    pub fn weight(&self, cores: [usize; 2]) -> u32 {
        self.within_fibre(cores).map_or(0, |[a, b]| self.fibre.weight(a, b))
    }

    /// The crosstalk factor that two lists of occupants would have in two cores of one direction.
    #[inline(always)]
    pub fn factor(&self, cores: [usize; 2], [ours, theirs]: [&[Occupant]; 2]) -> u64 {
        let Some(cores) = self.within_fibre(cores) else { return 0 };
        let lit = |occupant: &Occupant| {
            u32::from(occupant.first)..u32::from(occupant.end) - self.guard as u32
        };
        self.fibre.crosstalk_factor(cores, [ours.iter().map(lit), theirs.iter().map(lit)])
    }

    /// The numbers that two cores have in their fibre, if they share one.
    #[inline(always)]
    fn within_fibre(&self, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
        let fibre = self.fibre_of(a);
        fibre.contains(&b).then(|| [a - fibre.start, b - fibre.start])
    }

    /// Adds a dark fibre whose cores have no direction yet.
    pub(super) fn lay(&mut self) {
        let dark = Core {
            direction: None,
            occupants: Vec::new(),
            shared_costs: Default::default(),
            widest_gap: self.slots,
        };
        self.cores.resize(self.cores() + self.fibre.cores(), dark);
        self.held.grow(self.cores());
        self.sharers.grow(self.cores());
        for exposure in &mut self.exposure {
            exposure.resize(self.cores.len());
        }
    }

    /// Sets the direction of an empty core or, unless cores may oppose, that of its empty fibre.
    pub(super) fn direct(&mut self, core: usize, direction: Direction) {
        let was_kept_up = self.cores[core].may_run(direction);
        let cores = if self.mode == Mode::Counter { core..core + 1 } else { self.fibre_of(core) };
        self.cores[cores].iter_mut().for_each(|core| core.direction = Some(direction));
        if !was_kept_up {
            self.relight(core);
        }
    }

    /// Lets an empty core take either direction again.
    pub(super) fn undirect(&mut self, core: usize) {
        let Some(direction) = self.cores[core].direction.take() else { return };
        let opposite = direction.reversed();
        let fibre = self.fibre_of(core);
        let exposure = &mut self.exposure[opposite as usize];
        exposure.darken(core..core + 1);
        for other in fibre.clone().filter(|&other| self.cores[other].direction == Some(opposite)) {
            let weight = self.fibre.weight(core - fibre.start, other - fibre.start);
            for window in self.cores[other].occupants.iter().map(|occupant| occupant.window()) {
                self.ramp.set(window.start, window.len());
                exposure.add(core, &self.ramp, weight);
            }
        }
    }

    /// Takes a lightpath into free slots, and returns its exposure.
    #[inline(always)]
    pub(super) fn insert(&mut self, core: usize, direction: Direction, occupant: Occupant) -> u32 {
        if self.cores[core].direction.is_none() {
            self.direct(core, direction);
        }
        self.held.fill(core, 0, occupant.window());
        if !self.lists_occupants {
            return 0;
        }
        let place = self.place_of(core, occupant);
        let state = &mut self.cores[core];
        let was_widest = state.gap(place, self.slots).len() == state.widest_gap;
        state.occupants.insert(place, occupant);
        if was_widest {
            state.find_widest_gap(self.slots);
        }
        self.add_light(core, direction, occupant, 1)
    }

    /// Takes a lightpath out, and returns its exposure. The core keeps its direction.
    #[inline(always)]
    pub(super) fn remove(&mut self, core: usize, direction: Direction, occupant: Occupant) -> u32 {
        if !self.lists_occupants {
            self.held.clear(core, occupant.window());
            return 0;
        }
        let place = self.place_of(core, occupant);
        let state = &mut self.cores[core];
        state.occupants.remove(place);
        // Not the occupant's window, which another reserve may overlap.
        let gap = state.gap(place, self.slots);
        state.widest_gap = state.widest_gap.max(gap.len());
        self.held.clear(core, gap);
        self.add_light(core, direction, occupant, 1_u32.wrapping_neg())
    }

    /// Two cores change places, with their directions and lightpaths.
    pub(super) fn swap(&mut self, a: usize, b: usize) {
        self.cores.swap(a, b);
        self.held.swap(a, b);
        self.sharers.swap(a, b);
        self.relight(a);
        if !self.fibre_of(a).contains(&b) {
            self.relight(b);
        }
    }

    /// The crosstalk over all ordered pairs of cores in the fibres of `a` and `b`.
    pub(super) fn crosstalk_around(&self, a: usize, b: usize) -> u64 {
        let first = self.fibre_of(a);
        let second = self.fibre_of(b).filter(|core| !first.contains(core));
        let mut crosstalk = 0;
        for core in first.clone().chain(second) {
            let Some(direction) = self.direction(core) else { continue };
            for occupant in self.occupants(core) {
                crosstalk += u64::from(self.exposure(core, direction, &occupant.window()));
            }
        }
        crosstalk
    }

    #[inline(always)]
    fn place_of(&self, core: usize, occupant: Occupant) -> usize {
        self.occupants(core).partition_point(|other| other.first < occupant.first)
    }

    /// Updates a core's widest gap and held slots, after any change to its occupants.
    pub(super) fn measure_gaps(&mut self, core: usize) {
        self.cores[core].find_widest_gap(self.slots);
        self.held.clear(core, 0..self.slots);
        for occupant in &self.cores[core].occupants {
            self.held.fill(core, 0, occupant.window());
        }
    }

    /// Adds an occupant's light, multiplied by `times`, to its fibre's exposures, and returns the
    /// occupant's own exposure. A wrapping -1 removes the light.
    #[inline(always)]
    pub(super) fn add_light(
        &mut self,
        core: usize,
        direction: Direction,
        occupant: Occupant,
        times: u32,
    ) -> u32 {
        let window = occupant.window();
        let fibre = self.fibre_of(core);
        self.ramp.set(window.start, window.end - window.start);
        for other in fibre.clone() {
            self.cores[other].shared_costs = Default::default();
            if other != core && self.cores[other].may_run(direction) {
                let weight = self.fibre.weight(core - fibre.start, other - fibre.start);
                self.exposure[direction as usize].add(
                    other,
                    &self.ramp,
                    weight.wrapping_mul(times),
                );
            }
        }
        self.exposure(core, direction, &window)
    }

    /// Works out the exposures of a core's fibre anew.
    fn relight(&mut self, core: usize) {
        let fibre = self.fibre_of(core);
        for exposure in &mut self.exposure {
            exposure.darken(fibre.clone());
        }
        for core in fibre {
            let Some(direction) = self.direction(core) else { continue };
            for place in 0..self.occupants(core).len() {
                self.add_light(core, direction, self.occupants(core)[place], 1);
            }
        }
    }
}
