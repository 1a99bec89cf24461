//! What every slot of every lightpath suffers, kept up to date while a plan is built.

use crate::solution::Placement;
use crate::{Hop, LinkId, Problem};

/// Powers are whole numbers of this share of the signal, so that adding and removing are exact.
const QUANTUM: f64 = 1.0 / (1_u64 << 56) as f64;
/// Far past any threshold, and small enough that sums cannot overflow in an `i128`.
const MOST_POWER: f64 = 4.0;

/// What lies in one slot of one core.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cell {
    Free,
    Guard,
    /// With the place of that slot's margin.
    Lit(u32),
}

#[derive(Clone)]
pub(crate) struct Core {
    pub direction: Option<Hop>,
    pub cells: Vec<Cell>,
    /// The longest run of free slots.
    pub widest_gap: usize,
}

pub(crate) struct Ledger<'a> {
    problem: &'a Problem,
    /// For each link, fibre after fibre.
    pub cores: Vec<Vec<Core>>,
    leaks: Vec<[i128; 2]>,
    /// For each lit slot of each lightpath, the power that it can still take.
    margins: Vec<i128>,
    charges: Vec<(u32, i128)>,
}

impl<'a> Ledger<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let quanta = |power: f64| (power.min(MOST_POWER) / QUANTUM).ceil() as i128;
        let leaks = problem
            .scenario
            .network
            .links
            .iter()
            .map(|link| problem.settings().physics.leaks(link.metres).map(quanta));
        Self {
            problem,
            cores: vec![Vec::new(); problem.links()],
            leaks: leaks.collect(),
            margins: Vec::new(),
            charges: Vec::new(),
        }
    }

    /// The power that a lightpath on this route may take.
    pub fn allowance(&self, route: &[Hop]) -> i128 {
        let threshold = self.problem.settings().physics.threshold(self.problem.modulation(route));
        (libm::exp10(threshold.unwrap_or(0.0) / 10.0) / QUANTUM) as i128
    }

    /// The cells of each neighbour in use, and the power that passes between it and this core. A
    /// core past the end is in a fibre that is not laid yet.
    pub fn neighbours(&self, channel: Hop, core: usize) -> Vec<(&[Cell], i128)> {
        let (link, own) = (channel.link(), core % self.problem.fibre.cores());
        let cores = self
            .problem
            .fibre
            .neighbours(own)
            .iter()
            .filter_map(|other| self.cores[link].get(core - own + other));
        cores
            .filter_map(|other| {
                Some((&other.cells[..], self.leaks[link][usize::from(other.direction? != channel)]))
            })
            .collect()
    }

    /// Whether light in a slot would, on this link alone, be too much for itself or for a neighbour.
    #[inline]
    pub fn forbids(
        &self,
        neighbours: &[(&[Cell], i128)],
        slot: usize,
        mut allowance: i128,
    ) -> bool {
        lit_in(neighbours, slot).any(|(place, power)| {
            allowance -= power;
            allowance < 0 || self.margins[place as usize] < power
        })
    }

    /// Lights a placement in free slots, unless it or another would pass its threshold. Then the
    /// error is the hop that leaks most.
    pub fn light(&mut self, placement: &Placement) -> Result<(), usize> {
        let Placement { route, first_slot, width, cores } = placement;
        let (lit, start) =
            (*first_slot..first_slot + width - self.problem.guard(), self.margins.len());
        self.margins.resize(start + lit.len(), self.allowance(route));
        let (mut charges, mut loudest) = (std::mem::take(&mut self.charges), (0, 0));
        charges.clear();
        for (step, (&hop, &core)) in route.iter().zip(cores).enumerate() {
            let neighbours = self.neighbours(self.problem.channel(hop), core);
            for (own, slot) in (start as u32..).zip(lit.clone()) {
                let before = charges.len();
                charges.extend(
                    lit_in(&neighbours, slot)
                        .flat_map(|(place, power)| [(place, power), (own, power)]),
                );
                loudest =
                    loudest.max((charges[before..].iter().map(|(_, power)| power).sum(), step));
            }
        }
        charges.iter().for_each(|&(place, power)| self.margins[place as usize] -= power);
        let is_over = charges.iter().any(|&(place, _)| self.margins[place as usize] < 0);
        if is_over {
            charges.iter().for_each(|&(place, power)| self.margins[place as usize] += power);
            self.margins.truncate(start);
        } else {
            route
                .iter()
                .zip(cores)
                .for_each(|(&hop, &core)| self.occupy(hop, core, placement, start));
        }
        self.charges = charges;
        if is_over { Err(loudest.1) } else { Ok(()) }
    }

    fn occupy(
        &mut self,
        hop: Hop,
        core: usize,
        &Placement { first_slot, width, .. }: &Placement,
        start: usize,
    ) {
        self.lay(hop.link(), core);
        let Core { direction, cells, widest_gap } = &mut self.cores[hop.link()][core];
        *direction = Some(self.problem.channel(hop));
        for (offset, cell) in cells[first_slot..][..width].iter_mut().enumerate() {
            *cell = if offset + self.problem.guard() < width {
                Cell::Lit((start + offset) as u32)
            } else {
                Cell::Guard
            };
        }
        *widest_gap = cells.split(|&cell| cell != Cell::Free).map(<[_]>::len).max().unwrap_or(0);
    }

    /// Makes sure that a core's fibre is there.
    fn lay(&mut self, link: LinkId, core: usize) {
        let (size, slots) = (self.problem.fibre.cores(), self.problem.slots());
        if core >= self.cores[link].len() {
            self.cores[link].resize(
                (core / size + 1) * size,
                Core { direction: None, cells: vec![Cell::Free; slots], widest_gap: slots },
            );
        }
    }
}

/// The neighbours that light a slot: the place of each one's margin, and the power that passes.
#[inline]
fn lit_in(neighbours: &[(&[Cell], i128)], slot: usize) -> impl Iterator<Item = (u32, i128)> {
    neighbours.iter().filter_map(move |&(cells, power)| match cells[slot] {
        Cell::Lit(place) => Some((place, power)),
        Cell::Free | Cell::Guard => None,
    })
}
