//! The network state, cut down for speed: it can only grow, and forgets gaps too small to use.

use super::channel::{Channel, ones};
use super::gaps::{Gap, Gaps};
use crate::model::{Hop, Mode, Outlay, Tally};
use crate::solve::Problem;
use crate::solve::greedy::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::state::lanes::Lane;
use crate::state::{Exposure, Ramp};

pub(super) struct Links<'a, L> {
    pub problem: &'a Problem,
    pub tally: Tally,
    mode: Mode,
    channels: Vec<Channel<L>>,
    ramp: Ramp<L>,
    /// The weight of each two cores of a fibre, row after row.
    weights: Vec<L>,
    /// No demand fits a gap narrower than this.
    narrowest: usize,
}

impl<'a, L: Lane> Links<'a, L> {
    pub fn new(problem: &'a Problem) -> Self {
        let exposure = Exposure::new(problem.rules());
        let empty = Channel {
            gaps: Gaps::default(),
            exposure,
            open: Vec::new(),
            unused: 0,
            unused_base: 0,
        };
        let cores = problem.fibre.cores();
        let weight = |pair| L::of(problem.fibre.weight(pair / cores, pair % cores) as usize);
        Self {
            problem,
            tally: Tally::default(),
            mode: problem.mode(),
            channels: vec![empty; 2 * problem.links()],
            ramp: Ramp::new(problem.rules()),
            weights: (0..cores * cores).map(weight).collect(),
            narrowest: problem
                .connections
                .iter()
                .map(|connection| connection.width)
                .min()
                .unwrap_or(1),
        }
    }

    pub fn clear(&mut self) {
        self.tally = Tally::default();
        for channel in &mut self.channels {
            channel.gaps.clear();
            channel.exposure.resize(0);
            channel.open.clear();
            channel.unused = 0;
        }
    }

    #[inline(always)]
    pub fn channel(&self, hop: Hop) -> &Channel<L> {
        &self.channels[self.mode.channel(hop).index()]
    }

    /// The price of one more fibre on a hop.
    #[inline(always)]
    pub fn next_price(&self, hop: Hop) -> Outlay {
        self.problem.tariff.next_price(hop.link(), self.channel(hop).open.len())
    }

    /// Lights the window in the cheapest core of each link, and lists those cores.
    #[inline(always)]
    pub fn place(&mut self, route: &[Hop], first: usize, width: usize, cores: &mut Vec<usize>) {
        let size = self.problem.fibre.cores();
        let copies = self.mode.copies();
        self.ramp.set(first, width);
        for &hop in route {
            let hop = self.mode.channel(hop);
            let (core, gap) = self
                .cheapest_core(hop, first, width)
                .unwrap_or_else(|| (self.lay_fibre(hop), None));
            let gap = gap.unwrap_or_else(|| self.take_unused(hop, core));
            let channel = &mut self.channels[hop.index()];
            channel.gaps.fill(gap, first, width, self.narrowest);
            self.tally.crosstalk +=
                2 * u64::from(copies) * channel.exposure.cost(core, first, width).into();
            let (number, own) = (core / size, core % size);
            let weights = &self.weights[own * size..][..size];
            let others = ones(channel.open[number] & !(1 << own));
            channel
                .exposure
                .add_all(others.map(|other| (core - own + other, weights[other])), &self.ramp);
            cores.push(core);
        }
    }

    /// The cheapest eligible core, with the place of its gap if it is in use.
    #[inline(always)]
    fn cheapest_core(
        &self,
        hop: Hop,
        first: usize,
        width: usize,
    ) -> Option<(usize, Option<usize>)> {
        let channel = &self.channels[hop.index()];
        let cost = |core, entry: u32| {
            u64::from(CROSSTALK_UNIT) * channel.exposure.cost(core, first, width).into()
                + u64::from(entry)
        };
        let mut best = (u64::MAX, 0, None);
        for (place, gap) in channel.gaps.fitting(width).enumerate() {
            if gap.holds(first, width) {
                let cost = cost(gap.core(), ENTER_USED);
                if cost < best.0 || (cost == best.0 && gap.core() < best.1) {
                    best = (cost, gap.core(), Some(place));
                }
            }
        }
        if best.0 > ENTER_UNUSED.into() {
            // Unused cores come lowest first and never cost the same as a used one, so ties need no test.
            for core in channel.unused_cores() {
                let cost = cost(core, ENTER_UNUSED);
                if cost < best.0 {
                    best = (cost, core, None);
                }
            }
        }
        (best.0 < u64::MAX).then_some((best.1, best.2))
    }

    /// Adds a fibre and returns its first core.
    fn lay_fibre(&mut self, hop: Hop) -> usize {
        let size = self.problem.fibre.cores();
        let base = self.channels[hop.index()].open.len() * size;
        let all = u64::MAX >> (64 - size);
        for way in [hop, hop.reversed()] {
            let channel = &mut self.channels[way.index()];
            let usable = way == hop || self.mode == Mode::Counter;
            channel.open.push(if usable { all } else { 0 });
            if usable {
                channel.unused = all;
                channel.unused_base = base;
                channel.exposure.resize(base + size);
            }
        }
        self.tally.lay(&self.problem.tariff, hop.link(), base / size);
        base
    }

    /// Gives an unused core this direction, and returns the place of its gap.
    fn take_unused(&mut self, hop: Hop, core: usize) -> usize {
        let size = self.problem.fibre.cores();
        let others = !(1 << (core % size));
        if self.mode == Mode::Counter {
            let opposite = &mut self.channels[hop.reversed().index()];
            opposite.unused &= others;
            opposite.open[core / size] &= others;
        }
        let channel = &mut self.channels[hop.index()];
        channel.unused &= others;
        channel.gaps.insert(Gap::new(core, 0, self.problem.slots()));
        // No other gap spans the whole band, so this one is the longest.
        0
    }
}
