//! The cores that a design lays, and what a load costs in them.

use super::relaxation::Relaxation;
use crate::model::{Hop, LinkId, Mode};
use crate::solve::Problem;

/// What every slot costs besides, so that traffic takes no needless detour.
pub(super) const BASE_PRICE: f64 = 0.01;

#[derive(Clone)]
pub(in crate::solve::search) struct Congestion {
    /// For each hop. If the directions of a link share its cores, the forward hop has them all.
    pub cores: Vec<u32>,
    pub is_shared: bool,
    /// The weight of crosstalk against that of crowding.
    pub crosstalk_weight: f64,
    /// During a dive, it sets the prices.
    pub(super) relaxation: Option<Relaxation>,
    mode: Mode,
    slots: f64,
}

impl Congestion {
    /// Counter-propagating links start with their cores not yet divided between the directions.
    pub fn new(problem: &Problem, mut cores: Vec<u32>, crosstalk_weight: f64) -> Self {
        let mode = problem.mode();
        if mode == Mode::Counter {
            cores.chunks_mut(2).for_each(|both| both[0] += std::mem::take(&mut both[1]));
        }
        Self {
            cores,
            is_shared: mode != Mode::OneWay,
            crosstalk_weight,
            relaxation: None,
            mode,
            slots: problem.slots() as f64,
        }
    }

    /// With each core in its direction already.
    pub fn divided(problem: &Problem, cores: Vec<u32>) -> Self {
        let is_shared = problem.mode() == Mode::Co;
        Self { cores, is_shared, ..Self::new(problem, Vec::new(), 0.0) }
    }

    pub fn link_cores(&self, link: LinkId) -> u32 {
        self.cores[2 * link] + self.cores[2 * link + 1]
    }

    /// The share of its slots that a hop's cores have in use.
    pub fn fullness(&self, hop: Hop, loads: [f64; 2]) -> f64 {
        self.shares(hop.link(), loads).0[hop.index() % 2]
    }

    /// For each direction: its fullness, and its light as a share of all slots of its fibres.
    #[inline]
    fn shares(&self, link: LinkId, [out, back]: [f64; 2]) -> ([f64; 2], [f64; 2]) {
        let room = [0, 1].map(|way| f64::from(self.cores[2 * link + way]) * self.slots);
        let full = if self.is_shared {
            [(out + back) / room[0]; 2]
        } else {
            [out / room[0], back / room[1]]
        };
        match self.mode {
            Mode::Counter if self.crosstalk_weight > 0.0 => {
                (full, [out, back].map(|load| load / (room[0] + room[1])))
            }
            _ => (full, full),
        }
    }

    /// Crowding grows as fullness to the 16th power. The least crosstalk among k same-way cores of
    /// a hexagonal fibre grows about as k to the 4th.
    pub fn cost(&self, link: LinkId, loads: [f64; 2]) -> f64 {
        let prices = self.prices(link, loads);
        let is_open = self.open(link);
        let (full, _) = self.shares(link, loads);
        let of_way = |way: usize| {
            let crowding = fifteenth(full[way]);
            loads[way]
                * (crowding / 16.0 + (prices[way] - crowding - BASE_PRICE) / 4.0 + BASE_PRICE)
        };
        (0..2).filter(|&way| is_open[way]).map(of_way).sum()
    }

    /// The slope of the cost in each direction.
    #[inline]
    pub fn prices(&self, link: LinkId, loads: [f64; 2]) -> [f64; 2] {
        if let Some(relaxation) = &self.relaxation {
            let price = |way, load| relaxation.price(2 * link + way, load).0;
            return match self.is_shared {
                true => [price(0, loads[0] + loads[1]); 2],
                false => [price(0, loads[0]), price(1, loads[1])],
            };
        }
        let (full, lit) = self.shares(link, loads);
        let is_open = self.open(link);
        [0, 1].map(|way| {
            let price = fifteenth(full[way])
                + self.crosstalk_weight * lit[way] * lit[way] * lit[way]
                + BASE_PRICE;
            if is_open[way] { price } else { f64::INFINITY }
        })
    }

    /// How fast a hop's price rises with its load, roughly.
    #[inline]
    pub fn curvature(&self, hop: Hop, loads: [f64; 2], price: f64) -> f64 {
        let load = if self.is_shared { loads[0] + loads[1] } else { loads[hop.index() % 2] };
        if let Some(relaxation) = &self.relaxation {
            return relaxation.price(self.mode.channel(hop).index(), load).1;
        }
        let power = if self.crosstalk_weight > 0.0 { 8.0 } else { 15.0 };
        power * (price - BASE_PRICE).max(1e-9) / load.max(1.0)
    }

    #[inline]
    fn open(&self, link: LinkId) -> [bool; 2] {
        [0, usize::from(!self.is_shared)].map(|way| self.cores[2 * link + way] > 0)
    }
}

/// Multiplied out, since `powi` may round differently from one platform to the next.
#[inline]
pub(super) fn fifteenth(base: f64) -> f64 {
    // Beyond this a price would overflow an `f32`.
    let base = base.min(50.0);
    let cube = base * base * base;
    let sixth = cube * cube;
    sixth * sixth * cube
}
