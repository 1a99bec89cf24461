//! Changes the fibres during a fit: removes one whenever all traffic fits, and adds capacity where
//! it will not. The other lightpaths stay in place, so each change takes little work.

use super::{Fitter, Spectrum};
use crate::model::{Hop, Mode, Objective, Outlay, Priority, Random, Tally};
use crate::solve::search::abort::{Abort, Result};
use crate::solve::search::meter::Meter;
use crate::solve::search::sites::Sites;
use crate::state::{LightpathId, Placement};

/// The share of the effort for each fit after the first.
const PATIENCE: f64 = 0.06;
/// The multiple of the effort that may be spent until a fit has succeeded.
const OVERTIME: f64 = 2.0;
/// Only one in this many clashing hops gets more cores at a time.
const HOPS_PER_ADDITION: usize = 16;
/// A core may be reversed if the direction that loses it stays within this utilisation.
const MAX_UTILISATION_TO_TURN: f64 = 0.85;

/// The cores on each hop, and the lightpaths that fit them.
pub(in crate::solve::search) struct Fit {
    pub cores: Vec<u32>,
    pub placements: Vec<(LightpathId, Placement)>,
}

pub(in crate::solve::search) struct Trimmer<'a, S> {
    fitter: Fitter<'a, S>,
    sites: Sites<'a>,
    cores: Vec<u32>,
    /// How often each site needed more capacity, which makes it a poor place to save a fibre.
    setbacks: Vec<u32>,
    incumbent: Tally,
}

impl<'a, S: Spectrum> Trimmer<'a, S> {
    pub fn new(fitter: Fitter<'a, S>, cores: &[u32], incumbent: Tally) -> Self {
        let sites = Sites::new(fitter.problem);
        Self { fitter, sites, cores: cores.into(), setbacks: vec![0; cores.len()], incumbent }
    }

    /// Returns the cheapest fit found, and stops early at an outlay of `enough`. The first fit may
    /// take the share `patience` of the effort.
    pub fn trim(
        mut self,
        enough: Outlay,
        effort: f64,
        mut patience: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<Fit> {
        let objective =
            Objective { priority: Priority::Cheapest, ..self.fitter.problem.objective() };
        let [allowance, overtime] = [1.0, OVERTIME].map(|share| meter.allow(share * effort));
        let mut best: Option<(Tally, Fit)> = None;
        while meter.left(if best.is_some() { allowance } else { overtime }).is_some() {
            let clashing = self.fitter.settle(patience * effort, random, meter)?;
            patience = PATIENCE;
            let tally = self.sites.tally(&self.cores);
            if clashing > 0 {
                self.add_capacity();
                let is_worse = self.incumbent.is_leaner_than(self.sites.tally(&self.cores));
                if is_worse && enough == Outlay::MAX {
                    break;
                }
                continue;
            }
            if best.as_ref().is_none_or(|&(best, _)| objective.compare(tally, best).is_lt()) {
                meter.spend(150 * self.fitter.problem.lightpaths())?;
                let placements = self.fitter.placements();
                best = Some((tally, Fit { cores: self.cores.clone(), placements }));
            }
            if tally.outlay <= enough || !self.remove_fibre(random, meter)? {
                break;
            }
        }
        best.map(|(_, fit)| fit).ok_or(Abort::Infeasible)
    }

    fn by_hop(&self, figure: impl Fn(&S, Hop) -> usize) -> Vec<f64> {
        let hops = self.fitter.problem.network().hops();
        hops.map(|hop| figure(&self.fitter.spectrum, hop) as f64).collect()
    }

    /// Removes the fibre that displaces the least load for its price. Returns false if none can go.
    fn remove_fibre(&mut self, random: &mut Random, meter: &mut Meter) -> Result<bool> {
        let Self { sites, cores, setbacks, .. } = &*self;
        let load = self.by_hop(S::load);
        let slack = 0.05 * f64::from(sites.fibre_cores) * self.fitter.problem.slots() as f64;
        let mut score = |site: Hop| {
            let saving = sites.last_fibre_price(cores, site);
            if saving == 0 || !sites.may_take_from(cores, site) {
                return None;
            }
            let displaced = sites.displaced(cores, &load, site).max(0.0) + slack;
            let penalty = f64::from(1 + setbacks[site.index()]) * (2.0 + random.exponential());
            Some((displaced * penalty * penalty / saving as f64, site))
        };
        let mut ranked = Vec::from_iter(sites.all.iter().filter_map(|&site| score(site)));
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        meter.spend(40 * cores.len() + 20 * self.fitter.problem.lightpaths())?;
        let fewer = ranked.into_iter().find_map(|(_, site)| {
            self.changed(site, -1, &load).filter(|fewer| sites.meets_cut_sets(fewer, site, meter))
        });
        let Some(fewer) = fewer else { return Ok(false) };
        self.adopt(&fewer);
        Ok(true)
    }

    /// Turns a core to, or lays a fibre at, the hops that clash worst.
    fn add_capacity(&mut self) {
        let load = self.by_hop(S::load);
        let overflow = self.by_hop(S::overflow);
        let network = self.fitter.problem.network();
        let mut ranked = Vec::from_iter(network.hops().filter(|hop| overflow[hop.index()] > 0.0));
        ranked.sort_by(|a, b| overflow[b.index()].total_cmp(&overflow[a.index()]));
        let hops = 1 + ranked.len() / HOPS_PER_ADDITION;
        let mut relieved = Vec::new();
        for hop in ranked {
            let site = self.fitter.problem.mode().site(hop);
            if relieved.len() == hops || relieved.contains(&site) {
                continue;
            }
            let laid = || {
                self.sites.next_fibre_price(&self.cores, site)?;
                self.changed(site, 1, &load)
            };
            if let Some(more) = self.turned(hop, &load).or_else(laid) {
                self.adopt(&more);
                self.setbacks[site.index()] += 1;
                relieved.push(site);
            }
        }
    }

    /// The fewest cores that a hop may have. An open hop stays open, since candidates may use it.
    fn least_cores(&self, hop: Hop) -> u32 {
        self.sites.kept_cores[hop.index()].max(self.cores[hop.index()].min(1))
    }

    /// The design in which a core has turned to this hop, if the other direction can spare one.
    fn turned(&self, hop: Hop, load: &[f64]) -> Option<Vec<u32>> {
        let problem = self.fitter.problem;
        let other = hop.reversed();
        let left = self.cores[other.index()].checked_sub(1)?;
        let can_spare = load[other.index()]
            <= MAX_UTILISATION_TO_TURN * f64::from(left) * problem.slots() as f64;
        let may_turn = problem.mode() == Mode::Counter && left >= self.least_cores(other);
        (can_spare && may_turn).then(|| {
            let mut cores = self.cores.clone();
            cores[other.index()] = left;
            cores[hop.index()] += 1;
            cores
        })
    }

    /// The design with `fibres` more fibres at a site, unless that would close a hop.
    fn changed(&self, site: Hop, fibres: i32, load: &[f64]) -> Option<Vec<u32>> {
        let mut cores = self.cores.clone();
        let all = self
            .sites
            .sum(&cores, site)
            .checked_add_signed(fibres * self.sites.fibre_cores as i32)?;
        let both = [site, site.reversed()];
        let least = both.map(|hop| self.least_cores(hop));
        if self.fitter.problem.mode() != Mode::Counter {
            cores[site.index()] = all;
            return (all >= least[0]).then_some(cores);
        }
        if all < least[0] + least[1] {
            return None;
        }
        let shares = match least {
            [0, _] => [0, all],
            [_, 0] => [all, 0],
            _ => self.sites.divide(all, both.map(|hop| load[hop.index()]), least, 0.0),
        };
        cores[site.index()..][..2].copy_from_slice(&shares);
        Some(cores)
    }

    fn adopt(&mut self, cores: &[u32]) {
        for hop in self.fitter.problem.network().hops() {
            if cores[hop.index()] != self.cores[hop.index()] {
                self.fitter.spectrum.resize(hop, self.cores[hop.index()], cores[hop.index()]);
            }
        }
        cores.clone_into(&mut self.cores);
    }
}
