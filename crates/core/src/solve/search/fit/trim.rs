//! Changes the fibres under a fit: takes one away whenever all traffic fits, and makes room where it
//! will not. The other lightpaths stay meanwhile, so each change takes little work.

use super::{Fitter, Spectrum};
use crate::model::{Hop, Mode, Objective, Outlay, Priority, Random, Tally};
use crate::solve::search::abort::Abort;
use crate::solve::search::meter::Meter;
use crate::solve::search::sites::Sites;
use crate::state::{LightpathId, Placement};

/// Shares of the effort: for each fit after the first, and the most before any has succeeded.
const PATIENCE: f64 = 0.06;
const OVERTIME: f64 = 2.0;
/// Of the hops that clash, one in so many gets more cores at a time.
const HOPS_FOR_A_FIBRE: usize = 16;
/// A core turns round if its own direction is then no fuller than this.
const FULLEST_TO_TURN: f64 = 0.85;

/// The cores on each hop, and the lightpaths that fit them.
pub(in crate::solve::search) struct Fit {
    pub cores: Vec<u32>,
    pub placements: Vec<(LightpathId, Placement)>,
}

pub(in crate::solve::search) struct Trimmer<'a, S> {
    fitter: Fitter<'a, S>,
    sites: Sites<'a>,
    cores: Vec<u32>,
    /// For each hop, how often a fibre had to be laid there, which makes it a poor place to save one.
    setbacks: Vec<u32>,
    /// That of the plan in hand.
    incumbent: Tally,
}

impl<'a, S: Spectrum> Trimmer<'a, S> {
    pub fn new(fitter: Fitter<'a, S>, cores: &[u32], incumbent: Tally) -> Self {
        let sites = Sites::new(fitter.problem);
        Self { fitter, sites, cores: cores.into(), setbacks: vec![0; cores.len()], incumbent }
    }

    /// The cheapest fit that it comes to. It stops early if its outlay is `enough`. The first fit
    /// may take the share `patience` of the effort.
    pub fn trim(
        mut self,
        enough: Outlay,
        effort: f64,
        mut patience: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<Fit, Abort> {
        let objective =
            Objective { priority: Priority::Cheapest, ..self.fitter.problem.objective() };
        let [allowance, overtime] = [1.0, OVERTIME].map(|share| meter.allow(share * effort));
        let mut best: Option<(Tally, Fit)> = None;
        while meter.left(if best.is_some() { allowance } else { overtime }).is_some() {
            let clashing = self.fitter.settle(patience * effort, random, meter)?;
            patience = PATIENCE;
            let tally = self.sites.tally(&self.cores);
            if clashing > 0 {
                self.relieve();
                let is_lost = self.incumbent.is_leaner_than(self.sites.tally(&self.cores));
                if is_lost && enough == Outlay::MAX {
                    break;
                }
                continue;
            }
            if best.as_ref().is_none_or(|&(best, _)| objective.compare(tally, best).is_lt()) {
                meter.spend(150 * self.fitter.problem.lightpaths())?;
                let placements = self.fitter.placements();
                best = Some((tally, Fit { cores: self.cores.clone(), placements }));
            }
            if tally.outlay <= enough || !self.take_a_fibre(random, meter)? {
                break;
            }
        }
        best.map(|(_, fit)| fit).ok_or(Abort::Infeasible)
    }

    fn by_hop(&self, figure: impl Fn(&S, Hop) -> usize) -> Vec<f64> {
        let hops = self.fitter.problem.network().hops();
        hops.map(|hop| figure(&self.fitter.spectrum, hop) as f64).collect()
    }

    /// From where the least traffic is put out of its way for the outlay saved.
    fn take_a_fibre(&mut self, random: &mut Random, meter: &mut Meter) -> Result<bool, Abort> {
        let Self { sites, cores, setbacks, .. } = &*self;
        let load = self.by_hop(S::load);
        let slack = 0.05 * f64::from(sites.size) * self.fitter.problem.slots() as f64;
        let mut harm = |site: Hop| {
            let refund = sites.refund(cores, site);
            if refund == 0 || !sites.may_take_from(cores, site) {
                return None;
            }
            let displaced = sites.displaced(cores, &load, site).max(0.0) + slack;
            let doubt = f64::from(1 + setbacks[site.index()]) * (2.0 + random.exponential());
            Some((displaced * doubt * doubt / refund as f64, site))
        };
        let mut ranked = Vec::from_iter(sites.all.iter().filter_map(|&site| harm(site)));
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        meter.spend(40 * cores.len() + 20 * self.fitter.problem.lightpaths())?;
        let fewer = ranked.into_iter().find_map(|(_, site)| {
            self.changed(site, -1, &load).filter(|fewer| sites.borders_hold(fewer, site, meter))
        });
        let Some(fewer) = fewer else { return Ok(false) };
        self.adopt(&fewer);
        Ok(true)
    }

    /// At the hops that clash worst.
    fn relieve(&mut self) {
        let load = self.by_hop(S::load);
        let overflow = self.by_hop(S::overflow);
        let network = self.fitter.problem.network();
        let mut ranked = Vec::from_iter(network.hops().filter(|hop| overflow[hop.index()] > 0.0));
        ranked.sort_by(|a, b| overflow[b.index()].total_cmp(&overflow[a.index()]));
        let hops = 1 + ranked.len() / HOPS_FOR_A_FIBRE;
        let mut relieved = Vec::new();
        for hop in ranked {
            let site = self.sites.of(hop);
            if relieved.len() == hops || relieved.contains(&site) {
                continue;
            }
            let laid = || {
                self.sites.charge(&self.cores, site)?;
                self.changed(site, 1, &load)
            };
            if let Some(more) = self.turned(hop, &load).or_else(laid) {
                self.adopt(&more);
                self.setbacks[site.index()] += 1;
                relieved.push(site);
            }
        }
    }

    /// No hop is closed, as the candidates need it.
    fn least_cores(&self, hop: Hop) -> u32 {
        self.sites.kept_cores[hop.index()].max(self.cores[hop.index()].min(1))
    }

    /// The design in which a core has turned to this hop, if the other direction can spare one.
    fn turned(&self, hop: Hop, load: &[f64]) -> Option<Vec<u32>> {
        let problem = self.fitter.problem;
        let other = hop.reversed();
        let left = self.cores[other.index()].checked_sub(1)?;
        let has_room =
            load[other.index()] <= FULLEST_TO_TURN * f64::from(left) * problem.slots() as f64;
        let may_turn = problem.mode() == Mode::Counter && left >= self.least_cores(other);
        (has_room && may_turn).then(|| {
            let mut cores = self.cores.clone();
            cores[other.index()] = left;
            cores[hop.index()] += 1;
            cores
        })
    }

    /// The design with so many more fibres at a site, unless that would close a hop.
    fn changed(&self, site: Hop, fibres: i32, load: &[f64]) -> Option<Vec<u32>> {
        let mut cores = self.cores.clone();
        let all =
            self.sites.sum(&cores, site).checked_add_signed(fibres * self.sites.size as i32)?;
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
