//! The cores of a design, and the cost of a load in them.

use super::relaxation::Relaxation;
use crate::model::{Hop, LinkId, Mode};
use crate::solve::Problem;
use crate::solve::search::colour::cores_in_hand;
use crate::state::Solution;

/// The price of a slot even on an empty hop, so that traffic takes no needless detour.
pub(super) const BASE_PRICE: f64 = 0.01;

#[derive(Clone)]
pub(in crate::solve::search) struct Congestion {
    /// The cores of each hop. If the directions are pooled, the forward hop has them all.
    pub cores: Vec<u32>,
    /// Whether both directions of a link draw on the same cores.
    pub pools_directions: bool,
    pub crosstalk_weight: f64,
    /// Sets the prices during a dive.
    pub(super) relaxation: Option<Relaxation>,
    mode: Mode,
    slots: f64,
}

impl Congestion {
    /// A design in which the cores of `counter` links are not yet divided between the directions.
    pub fn new(problem: &Problem, mut cores: Vec<u32>, crosstalk_weight: f64) -> Self {
        let mode = problem.mode();
        if mode == Mode::Counter {
            cores.chunks_mut(2).for_each(|both| both[0] += std::mem::take(&mut both[1]));
        }
        Self {
            cores,
            pools_directions: mode != Mode::OneWay,
            crosstalk_weight,
            relaxation: None,
            mode,
            slots: problem.slots() as f64,
        }
    }

    /// The design of a solution, in which each core has its direction.
    pub fn of_solution(problem: &Problem, solution: &Solution) -> Self {
        let cores = cores_in_hand(problem, solution);
        let pools_directions = problem.mode() == Mode::Co;
        Self { cores, pools_directions, ..Self::new(problem, Vec::new(), 0.0) }
    }

    pub fn utilisation(&self, hop: Hop, loads: [f64; 2]) -> f64 {
        self.shares(hop.link(), loads).0[hop.index() % 2]
    }

    /// For each direction, the utilisation, and the load as a share of all slots in the fibres.
    #[inline]
    fn shares(&self, link: LinkId, [out, back]: [f64; 2]) -> ([f64; 2], [f64; 2]) {
        let capacity = [0, 1].map(|way| f64::from(self.cores[2 * link + way]) * self.slots);
        let full = if self.pools_directions {
            [(out + back) / capacity[0]; 2]
        } else {
            [out / capacity[0], back / capacity[1]]
        };
        match self.mode {
            Mode::Counter if self.crosstalk_weight > 0.0 => {
                (full, [out, back].map(|load| load / (capacity[0] + capacity[1])))
            }
            _ => (full, full),
        }
    }

    /// The cost of a link. Congestion grows as utilisation to the 16th power. The least crosstalk
    /// among k same-way cores of a hexagonal fibre grows about as k to the 4th.
    pub fn cost(&self, link: LinkId, loads: [f64; 2]) -> f64 {
        let prices = self.prices(link, loads);
        let is_open = self.open(link);
        let (full, _) = self.shares(link, loads);
        let of_way = |way: usize| {
            let congestion = pow15(full[way]);
            loads[way]
                * (congestion / 16.0 + (prices[way] - congestion - BASE_PRICE) / 4.0 + BASE_PRICE)
        };
        (0..2).filter(|&way| is_open[way]).map(of_way).sum()
    }

    /// The slope of the cost in each direction.
    #[inline]
    pub fn prices(&self, link: LinkId, loads: [f64; 2]) -> [f64; 2] {
        if let Some(relaxation) = &self.relaxation {
            let price = |way, load| relaxation.price(2 * link + way, load).0;
            return match self.pools_directions {
                true => [price(0, loads[0] + loads[1]); 2],
                false => [price(0, loads[0]), price(1, loads[1])],
            };
        }
        let (full, lit) = self.shares(link, loads);
        let is_open = self.open(link);
        [0, 1].map(|way| {
            let price = pow15(full[way])
                + self.crosstalk_weight * lit[way] * lit[way] * lit[way]
                + BASE_PRICE;
            if is_open[way] { price } else { f64::INFINITY }
        })
    }

    /// How fast a hop's price rises with its load, roughly.
    #[inline]
    pub fn curvature(&self, hop: Hop, loads: [f64; 2], price: f64) -> f64 {
        let load = if self.pools_directions { loads[0] + loads[1] } else { loads[hop.index() % 2] };
        if let Some(relaxation) = &self.relaxation {
            return relaxation.price(self.mode.channel(hop).index(), load).1;
        }
        let power = if self.crosstalk_weight > 0.0 { 8.0 } else { 15.0 };
        power * (price - BASE_PRICE).max(1e-9) / load.max(1.0)
    }

    #[inline]
    fn open(&self, link: LinkId) -> [bool; 2] {
        [0, usize::from(!self.pools_directions)].map(|way| self.cores[2 * link + way] > 0)
    }
}

/// The 15th power, multiplied out since `powi` may round differently from one platform to the next.
#[inline]
pub(super) fn pow15(base: f64) -> f64 {
    // Beyond this a price would overflow an `f32`.
    let base = base.min(50.0);
    let cube = base * base * base;
    let sixth = cube * cube;
    sixth * sixth * cube
}
