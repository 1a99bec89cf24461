//! The *sites* where fibres may be laid or removed, and at what price. A *design* is the number of
//! cores on each hop.

use std::collections::BTreeSet;

use super::meter::Meter;
use crate::model::{Hop, LinkId, Mode, Outlay, Tally};
use crate::solve::Problem;
use crate::state::Placement;

pub(super) struct Sites<'a> {
    problem: &'a Problem,
    /// Each link's forward hop or, for one-way fibres, every hop.
    pub all: Vec<Hop>,
    /// For each hop, the cores that kept lightpaths fix: their own in `counter`, else whole fibres.
    pub kept_cores: Vec<u32>,
    pub fibre_cores: u32,
    mode: Mode,
    /// This many fibres in one link would hold all the traffic twice over.
    max_useful: u32,
}

impl<'a> Sites<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mode = problem.mode();
        let kept = (0..problem.lightpaths()).filter_map(|id| problem.kept(id));
        let kept_cores = match mode {
            Mode::Counter => lit_cores(problem, kept),
            Mode::Co | Mode::OneWay => cores_of(problem, kept),
        };
        let all = problem.network().hops().filter(|&hop| mode.site(hop) == hop).collect();
        let slots: usize = problem.connections.iter().map(|connection| connection.width).sum();
        let fibre_cores = problem.fibre.cores() as u32;
        let max_useful = 2 + (2 * slots / problem.slots() / problem.fibre.cores()) as u32;
        Self { problem, all, kept_cores, fibre_cores, mode, max_useful }
    }

    /// The fibres, or conventional pairs, that add no outlay at a site: those kept or free.
    pub fn prepaid(&self, site: Hop) -> u32 {
        let tariff = &self.problem.tariff;
        let kept = self.sum(&self.kept_cores, site).div_ceil(self.fibre_cores);
        let laid = self.problem.kept_fibres(site.link()) as u32;
        let free = (tariff.terms(site.link()).free / tariff.copies()).min(self.max_useful);
        match self.mode {
            Mode::OneWay => kept + (free.saturating_sub(laid) + u32::from(site.is_forward())) / 2,
            Mode::Counter | Mode::Co => free.max(laid),
        }
    }

    /// The sum of a figure over the hops that a site's fibres serve.
    pub fn sum<T: Copy + std::ops::Add<Output = T>>(&self, by_hop: &[T], site: Hop) -> T {
        match self.mode {
            Mode::OneWay => by_hop[site.index()],
            Mode::Counter | Mode::Co => by_hop[2 * site.link()] + by_hop[2 * site.link() + 1],
        }
    }

    /// The slots that would need another route if a site lost a fibre; negative if all would fit.
    pub fn displaced(&self, cores: &[u32], load: &[f64], site: Hop) -> f64 {
        let left = self.sum(cores, site) - self.fibre_cores;
        self.sum(load, site) - 0.9 * f64::from(left) * self.problem.slots() as f64
    }

    /// The fibres, or conventional pairs, in a link.
    pub fn laid(&self, cores: &[u32], link: LinkId) -> usize {
        ((cores[2 * link] + cores[2 * link + 1]) / self.fibre_cores) as usize
    }

    pub fn tally(&self, cores: &[u32]) -> Tally {
        let laid = (0..self.problem.links()).map(|link| self.laid(cores, link));
        Tally::of(&self.problem.tariff, laid, 0)
    }

    /// The outlay for one more fibre at a site, or `None` if the duct is full.
    pub fn next_fibre_price(&self, cores: &[u32], site: Hop) -> Option<Outlay> {
        let laid = self.laid(cores, site.link());
        let tariff = &self.problem.tariff;
        (laid < tariff.capacity(site.link())).then(|| tariff.next_price(site.link(), laid))
    }

    /// The outlay saved by removing one fibre from a site.
    pub fn last_fibre_price(&self, cores: &[u32], site: Hop) -> Outlay {
        let laid = self.laid(cores, site.link());
        let outlay = |laid| self.problem.tariff.outlay(site.link(), laid);
        outlay(laid) - outlay(laid.saturating_sub(1))
    }

    pub fn is_overfull(&self, cores: &[u32], site: Hop) -> bool {
        self.laid(cores, site.link()) > self.problem.tariff.capacity(site.link())
    }

    /// Whether a site has a fibre that is not kept.
    pub fn may_take_from(&self, cores: &[u32], site: Hop) -> bool {
        let kept = match self.mode {
            Mode::OneWay => self.kept_cores[site.index()],
            Mode::Counter | Mode::Co => {
                self.problem.kept_fibres(site.link()) as u32 * self.fibre_cores
            }
        };
        self.sum(cores, site) > kept
    }

    /// Whether every small cut-set through a site's link has the fibres that its traffic needs.
    pub fn meets_cut_sets(&self, cores: &[u32], site: Hop, meter: &mut Meter) -> bool {
        let laid = |number| self.sum(cores, self.all[number]) / self.fibre_cores;
        let mut ticks = 0;
        let holds = self.problem.borders().hold_at(site.link(), laid, &mut ticks);
        meter.count(ticks);
        holds
    }

    /// Divides a link's cores between the directions by their loads, with at least `least` for
    /// each. Below the utilisation `even_below` the split is even, since opposite cores shield each
    /// other.
    pub fn divide(
        &self,
        cores: u32,
        loads: [f64; 2],
        least: [u32; 2],
        even_below: f64,
    ) -> [u32; 2] {
        let needs = loads.map(|load| load.max(0.0) / self.problem.slots() as f64 + 1e-3);
        let rank = |&forward: &u32| {
            let utilisation = |need: f64, cores: u32| need / (f64::from(cores) + 2e-3);
            let highest =
                utilisation(needs[0], forward).max(utilisation(needs[1], cores - forward));
            (
                highest.max(even_below).to_bits(),
                forward.abs_diff(cores - forward),
                highest.to_bits(),
            )
        };
        let forward = (least[0]..=cores - least[1]).min_by_key(rank).unwrap_or(least[0]);
        [forward, cores - forward]
    }
}

/// The cores that some lightpaths light on each hop.
fn lit_cores<'a>(problem: &Problem, placements: impl Iterator<Item = &'a Placement>) -> Vec<u32> {
    let mut cores = vec![0; 2 * problem.links()];
    for (hop, _) in BTreeSet::from_iter(placements.flat_map(Placement::hops)) {
        cores[hop.index()] += 1;
    }
    cores
}

/// For each hop, all cores of the fibres that some lightpaths light. Both directions of a link
/// count as forward, unless each has fibres of its own.
pub(super) fn cores_of<'a>(
    problem: &Problem,
    placements: impl Iterator<Item = &'a Placement>,
) -> Vec<u32> {
    let fibre_cores = problem.fibre.cores();
    let site = |hop| problem.mode().site(hop);
    let hops = placements.flat_map(Placement::hops);
    let mut cores = vec![0; 2 * problem.links()];
    for (site, _) in BTreeSet::from_iter(hops.map(|(hop, core)| (site(hop), core / fibre_cores))) {
        cores[site.index()] += fibre_cores as u32;
    }
    cores
}
