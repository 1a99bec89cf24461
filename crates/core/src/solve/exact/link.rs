//! One link of a partial plan.

use super::cores::Interval;
use super::floor::Floor;
use crate::model::Mode;
use crate::solve::Problem;

#[derive(Clone, Default)]
pub(super) struct Link {
    /// Fibres or, in the conventional mode, pairs.
    pub fibres: usize,
    /// For each way, the widths of the lightpaths that have a route here but no slots yet.
    pub loose: [Vec<usize>; 2],
    /// The lightpaths that have their slots, sorted, and the connection of each.
    pub intervals: Vec<Interval>,
    pub owners: Vec<usize>,
    /// A lower bound on the link's crosstalk in any completion.
    pub floor: u64,
}

impl Link {
    pub fn loose_count(&self) -> usize {
        self.loose[0].len() + self.loose[1].len()
    }

    /// A lower bound on the fibres that the loose lightpaths need.
    pub fn fewest_fibres(&self, problem: &Problem) -> usize {
        let cores = self.loose.each_ref().map(|widths| {
            let wide = widths.iter().filter(|&&width| 2 * width > problem.slots()).count();
            widths.iter().sum::<usize>().div_ceil(problem.slots()).max(wide)
        });
        fibres_for(problem, cores)
    }

    /// A floor that holds wherever the loose lightpaths go; none if they cannot fit.
    pub fn floor_with(&self, fibres: usize, problem: &Problem, floor: &Floor) -> Option<u64> {
        let slots = super::lit_slots(problem);
        let guard = problem.guard();
        let mut depths = [vec![0; slots], vec![0; slots]];
        let mut loose = [0; 2];
        for interval in &self.intervals {
            let lit = &mut depths[usize::from(interval.way)]
                [interval.start.into()..usize::from(interval.end) - guard];
            lit.iter_mut().for_each(|depth| *depth += 1);
        }
        for way in 0..2 {
            for width in self.loose[way].iter().map(|held| held - guard) {
                // A wide lightpath covers the middle slots wherever it starts.
                let middle = slots - width..width;
                loose[way] += (width - middle.len()) as u64;
                middle.for_each(|slot| depths[way][slot] += 1);
            }
        }
        let deepest = depths.each_ref().map(|way| way.iter().max().map_or(0, |&d| d as usize));
        if fibres_for(problem, deepest) > fibres {
            return None;
        }
        let cost = |way: usize, fibres| floor.direction(&depths[way], loose[way], fibres as u64);
        if problem.mode() == Mode::OneWay {
            (0..=fibres).filter_map(|out| Some(cost(0, out)? + cost(1, fibres - out)?)).min()
        } else {
            Some(cost(0, fibres)? + cost(1, fibres)?)
        }
    }

    /// Gives slots to the last loose lightpath of its way.
    pub fn fix(&mut self, interval: Interval, owner: usize) {
        let place = self.intervals.partition_point(|&other| other <= interval);
        self.loose[usize::from(interval.way)].pop();
        self.intervals.insert(place, interval);
        self.owners.insert(place, owner);
    }

    /// Undoes the latest [`Self::fix`].
    pub fn loosen(&mut self, interval: Interval) {
        let place = self.intervals.partition_point(|&other| other <= interval) - 1;
        self.loose[usize::from(interval.way)].push((interval.end - interval.start).into());
        self.intervals.remove(place);
        self.owners.remove(place);
    }
}

/// The fibres that hold this many cores each way.
fn fibres_for(problem: &Problem, [out, back]: [usize; 2]) -> usize {
    let cores = problem.fibre.cores();
    if problem.mode() == Mode::OneWay {
        out.div_ceil(cores) + back.div_ceil(cores)
    } else {
        (out + back).div_ceil(cores)
    }
}
