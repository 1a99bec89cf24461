//! A whole plan in a form that can be changed a little at a time.

use std::collections::BTreeMap;

use super::duct::{Bar, Duct};
use super::meter::Meter;
use super::pattern::quiet_pattern;
use crate::random::Random;
use crate::solution::{Placement, Solution};
use crate::{Hop, Mode, Problem, Score};

pub(super) struct Plant<'a> {
    pub problem: &'a Problem,
    pub ducts: Vec<Duct<'a>>,
    pub placements: Vec<Placement>,
}

impl<'a> Plant<'a> {
    /// Lays so many cores on each hop, and gives each placement its cores. Going up the spectrum,
    /// a core is always free if no slot is overfull.
    pub fn colour(
        problem: &'a Problem,
        cores: &[u32],
        placements: Vec<Placement>,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Option<Self> {
        let (size, mut patterns) = (problem.fibre.cores(), BTreeMap::new());
        let duct = |both: &[u32]| {
            let (forward, fibres) = (both[0] as usize, (both[0] + both[1]) as usize / size);
            let mut directions = Vec::new();
            for fibre in 0..fibres {
                let share = match problem.settings().mode {
                    Mode::Counter => (forward + fibre) / fibres,
                    _ => forward.saturating_sub(fibre * size).min(size),
                };
                directions.extend_from_slice(
                    patterns
                        .entry(share)
                        .or_insert_with(|| quiet_pattern(&problem.fibre, share, random)),
                );
            }
            Duct::new(problem, &directions)
        };
        let mut plant = Self { problem, ducts: cores.chunks(2).map(duct).collect(), placements };
        let mut upwards = Vec::from_iter(0..plant.placements.len());
        upwards.sort_by_key(|&index| plant.placements[index].first_slot);
        for index in upwards {
            plant.choose_cores(index)?;
            meter.spend(plant.set_lit(index, true))?;
        }
        Some(plant)
    }

    pub fn of(problem: &'a Problem, solution: &Solution, meter: &mut Meter) -> Option<Self> {
        let size = problem.fibre.cores();
        let mut known = vec![Vec::new(); problem.links()];
        for Placement { route, cores, .. } in &solution.placements {
            for (&hop, &core) in route.iter().zip(cores) {
                let link = &mut known[hop.link()];
                link.resize(link.len().max((core / size + 1) * size), None);
                link[core] = Some(problem.channel(hop).is_forward());
            }
        }
        let duct = |link: &Vec<_>| {
            Duct::new(
                problem,
                &Vec::from_iter(link.chunks(size).flat_map(|fibre| complete(problem, fibre))),
            )
        };
        let mut plant = Self {
            problem,
            ducts: known.iter().map(duct).collect(),
            placements: solution.placements.clone(),
        };
        (0..plant.placements.len())
            .try_for_each(|index| meter.spend(plant.set_lit(index, true)))?;
        Some(plant)
    }

    #[inline(always)]
    pub fn bar(&self, index: usize) -> Bar {
        Bar::new(index, self.placements[index].first_slot, self.placements[index].width)
    }

    pub fn is_open(&self, hop: Hop) -> bool {
        self.ducts[hop.link()]
            .cores
            .iter()
            .any(|core| core.is_forward == self.problem.channel(hop).is_forward())
    }

    /// Gives a placement that is not lit the cheapest free core of each link.
    #[inline(always)]
    pub fn choose_cores(&mut self, index: usize) -> Option<()> {
        let bar = self.bar(index);
        let Placement { route, cores, .. } = &mut self.placements[index];
        cores.clear();
        for &hop in &*route {
            let duct = &self.ducts[hop.link()];
            // Among equals the outer cores, which have fewer neighbours.
            let rank = |&core: &usize| (duct.cost(core, bar), usize::MAX - core);
            cores.push(
                duct.free_cores(self.problem.channel(hop).is_forward(), bar).min_by_key(rank)?,
            );
        }
        Some(())
    }

    /// Returns the ticks that it took.
    #[inline(always)]
    pub fn set_lit(&mut self, index: usize, is_lit: bool) -> usize {
        let (bar, Placement { route, cores, .. }) = (self.bar(index), &self.placements[index]);
        for (hop, &core) in route.iter().zip(cores) {
            self.ducts[hop.link()].set_lit(core, bar, is_lit);
        }
        route.len() * (70 + self.problem.fibre.cores() * (2 + self.problem.slots() / 40))
    }

    pub fn crosstalk(&self) -> u64 {
        self.ducts.iter().map(Duct::crosstalk).sum()
    }

    pub fn into_solution(self) -> Solution {
        let crosstalk = u64::from(self.problem.settings().mode.copies()) * self.crosstalk();
        let mut solution =
            Solution { score: Score { fibres: 0, crosstalk }, placements: self.placements };
        solution.drop_dark_fibres(self.problem);
        solution
    }
}

/// Gives the unused cores of a fibre a direction: against their neighbours, if the mode allows.
fn complete(problem: &Problem, known: &[Option<bool>]) -> Vec<bool> {
    let mut known = known.to_vec();
    for core in 0..known.len() {
        let weight = |way| {
            (0..known.len())
                .filter(|&other| known[other] == Some(way))
                .map(|other| problem.fibre.weight(core, other))
                .sum::<u32>()
        };
        let chosen = match problem.settings().mode {
            Mode::Counter => weight(true) < weight(false),
            _ => !known.contains(&Some(false)),
        };
        known[core].get_or_insert(chosen);
    }
    known.into_iter().flatten().collect()
}
