//! The cores of least crosstalk for the lightpaths of one link. Cores may change at nodes, so once
//! routes, slots and fibre counts are fixed, each link is a problem of its own.

use std::collections::HashMap;
use std::rc::Rc;

use crate::model::{Fibre, Mode};
use crate::solve::Problem;
use crate::solve::budget::{Budget, Unsettled};

/// The answers kept before starting afresh: some tens of megabytes.
const MOST_KNOWN: usize = 200_000;
/// The exposure of a core that an interval cannot take.
const BARRED: u64 = 1 << 48;

/// A lightpath as one link sees it, guard band included.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Interval {
    pub way: u8,
    pub start: u16,
    pub end: u16,
    /// The core that a kept lightpath has.
    pub kept: Option<u16>,
}

pub(super) struct Layout {
    pub crosstalk: u64,
    /// For each interval, fibre × cores of a fibre + core.
    pub cores: Vec<usize>,
}

pub(super) struct Cores<'a> {
    problem: &'a Problem,
    symmetries: Vec<Vec<usize>>,
    known: HashMap<(usize, Vec<Interval>), Option<Rc<Layout>>>,
}

impl<'a> Cores<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, symmetries: symmetries(&problem.fibre), known: HashMap::new() }
    }

    /// The best layout of sorted intervals in this many fibres; none if they do not fit.
    pub fn best(
        &mut self,
        intervals: &[Interval],
        fibres: usize,
        budget: &mut Budget,
    ) -> Result<Option<Rc<Layout>>, Unsettled> {
        budget.spend(20 + 4 * intervals.len())?;
        let key = (fibres, intervals.to_vec());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        // What each tail of the list costs alone bounds what it adds to the intervals before it.
        let mut tails = vec![0; intervals.len() + 1];
        for first in (1..intervals.len()).rev() {
            let Some(tail) = self.best(&intervals[first..], fibres, budget)? else {
                return Ok(None);
            };
            tails[..=first].fill(tail.crosstalk);
        }
        let highest_kept = intervals.iter().filter_map(|interval| interval.kept).max();
        let kept_fibres =
            highest_kept.map_or(0, |core| usize::from(core) / self.problem.fibre.cores() + 1);
        let mut search = Search {
            of: self,
            intervals,
            kept_fibres,
            tails,
            cores: Vec::new(),
            best: None,
            budget,
        };
        let cores = 0..fibres * self.problem.fibre.cores();
        let at_first = |interval: &Interval| {
            let kept = interval.kept.map(usize::from);
            cores
                .clone()
                .map(move |core| if kept.is_none_or(|kept| kept == core) { 0 } else { BARRED })
        };
        let unbroken =
            (0..fibres).map(|fibre| if fibre < search.kept_fibres { 0 } else { u32::MAX });
        search.extend(
            0,
            &Vec::from_iter(intervals.iter().flat_map(at_first)),
            &Vec::from_iter(unbroken),
        )?;
        let best = search.best.map(Rc::new);
        if self.known.len() >= MOST_KNOWN {
            self.known.clear();
        }
        self.known.insert(key, best.clone());
        Ok(best)
    }
}

struct Search<'a> {
    of: &'a Cores<'a>,
    intervals: &'a [Interval],
    /// The number of leading fibres that hold kept lightpaths, and so have no symmetry.
    kept_fibres: usize,
    tails: Vec<u64>,
    cores: Vec<usize>,
    best: Option<Layout>,
    budget: &'a mut Budget,
}

impl Search<'_> {
    /// `exposures` holds what each core would cost each interval still to place, and `unbroken` the
    /// symmetries that each fibre still has, as bits.
    fn extend(&mut self, cost: u64, exposures: &[u64], unbroken: &[u32]) -> Result<(), Unsettled> {
        self.budget.spend(30 + exposures.len())?;
        let next = self.cores.len();
        let per_fibre = self.of.problem.fibre.cores();
        let all = unbroken.len() * per_fibre;
        let cheapest = exposures.chunks(all.max(1)).filter_map(|row| row.iter().min());
        let floor = cost + self.tails[next] + cheapest.sum::<u64>();
        let is_hopeless =
            |best: &Option<Layout>| floor >= best.as_ref().map_or(BARRED, |b| b.crosstalk);
        if is_hopeless(&self.best) {
            return Ok(());
        }
        if next == self.intervals.len() {
            self.best = Some(Layout { crosstalk: cost, cores: self.cores.clone() });
            return Ok(());
        }
        // Empty fibres are alike, so one of them is enough.
        let opened =
            self.cores.iter().map(|core| core / per_fibre + 1).fold(self.kept_fibres, usize::max);
        let is_twin = next > 0 && self.intervals[next - 1] == self.intervals[next];
        let lowest = if is_twin { self.cores[next - 1] + 1 } else { 0 };
        let offered = lowest..all.min((opened + 1) * per_fibre);
        let mut choices: Vec<_> = offered.filter(|&index| exposures[index] < BARRED).collect();
        choices.sort_by_key(|&index| exposures[index]);
        for index in choices {
            let (fibre, core) = (index / per_fibre, index % per_fibre);
            let Some(kept) = self.symmetries_kept(unbroken[fibre], core) else { continue };
            let mut unbroken = unbroken.to_vec();
            unbroken[fibre] = kept;
            let mut later = exposures[all..].to_vec();
            for (row, &other) in later.chunks_mut(all).zip(&self.intervals[next + 1..]) {
                self.expose(
                    &mut row[fibre * per_fibre..][..per_fibre],
                    other,
                    self.intervals[next],
                    core,
                );
            }
            self.cores.push(index);
            self.extend(cost + exposures[index], &later, &unbroken)?;
            self.cores.pop();
            if is_hopeless(&self.best) {
                break;
            }
        }
        Ok(())
    }

    /// The symmetries that leave a core in place; none if one maps it to a lower core, its equal.
    fn symmetries_kept(&self, unbroken: u32, core: usize) -> Option<u32> {
        let maps = self.of.symmetries.iter().enumerate();
        maps.filter(|(bit, _)| unbroken >> bit & 1 == 1).try_fold(0, |kept, (bit, map)| {
            (map[core] >= core).then_some(kept | u32::from(map[core] == core) << bit)
        })
    }

    /// Adds to the exposures of `interval` in one fibre what `placed` does to it from `core`.
    fn expose(&self, exposures: &mut [u64], interval: Interval, placed: Interval, core: usize) {
        let fibre = &self.of.problem.fibre;
        let mode = self.of.problem.mode();
        let shared = interval.end.min(placed.end).saturating_sub(interval.start.max(placed.start));
        if interval.way != placed.way && mode == Mode::OneWay {
            exposures.fill(BARRED);
        } else if interval.way != placed.way {
            exposures[core] = BARRED;
        } else if shared > 0 {
            let lit = usize::from(shared).saturating_sub(self.of.problem.guard());
            let factor = 2 * u64::from(mode.copies()) * lit as u64;
            for (other, exposure) in exposures.iter_mut().enumerate() {
                *exposure += factor * u64::from(fibre.weight(core, other));
            }
            exposures[core] = BARRED;
        }
    }
}

/// The turns by twelfths and the reflections that map the fibre onto itself, as maps of its cores.
fn symmetries(fibre: &Fibre) -> Vec<Vec<usize>> {
    let places = fibre.positions();
    let map = |turns: u32, flip: f64| {
        let (sin, cos) = (f64::from(turns) * std::f64::consts::FRAC_PI_6).sin_cos();
        let image = |&(x, y): &(f64, f64)| {
            let (x, y) = (x * cos - y * sin, flip * (x * sin + y * cos));
            places.iter().position(|place| (place.0 - x).abs() + (place.1 - y).abs() < 1e-6)
        };
        places.iter().map(image).collect::<Option<Vec<_>>>()
    };
    // A layout may be all but symmetric, with a pair of cores on the verge of being neighbours.
    let keeps_weights = |map: &Vec<usize>| {
        (0..map.len()).all(|i| (0..i).all(|j| fibre.weight(i, j) == fibre.weight(map[i], map[j])))
    };
    let maps = (0..12).flat_map(|turns| [map(turns, 1.0), map(turns, -1.0)]);
    maps.flatten().filter(keeps_weights).collect()
}
