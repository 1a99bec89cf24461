//! Designs by diving: fibre counts start as fractions, and are rounded a few sites at a time while
//! the flow adapts. A dive takes some dozens of sweeps, however large the network. Then one
//! neighbourhood after another is relaxed and rounded again.

use super::relaxation::{HopTerms, Relaxation};
use super::{Designer, Flow};
use crate::model::{Hop, Mode, Outlay, Tally};
use crate::solve::search::abort::{Abort, Result, recover};

/// The share of the relaxed sites that each round fixes, in a whole network and in a neighbourhood.
const FIXED_PER_ROUND: f64 = 0.14;
const FIXED_PER_LOCAL_ROUND: f64 = 0.3;
/// The range of the noise before rounding, in fibres, so that each dive rounds differently.
const ROUNDING_NOISE: f64 = 0.4;
/// Rounding leans upward by this much of a fibre, as each direction needs whole cores.
const ROUNDING_BIAS: f64 = 0.15;
const NEIGHBOURHOOD_SIZE: usize = 14;
/// A hop gets more cores once its price is this many times its unit cost.
const MAX_PRICE_RATIO: f64 = 20.0;
/// Overfull hops may relieve each other, so only one in this many gets more cores at a time.
const HOPS_PER_ADDITION: usize = 4;
/// A hop is overfull past this share of its capacity.
const TOLERANCE: f64 = 1.01;
/// The least price of a full hop in the final flow, in unit costs.
const SMOOTHING: f64 = 2.0;
const MAX_FINAL_SWEEPS: usize = 200;
/// Even a free fibre has this unit cost, so that none is laid needlessly.
const MIN_UNIT_COST: f64 = 0.02;

pub(super) struct Diver<'a, 'd> {
    designer: &'d mut Designer<'a>,
    /// The slots of a core that the design may count on.
    usable: f64,
    mean_price: f64,
}

impl<'a, 'd> Diver<'a, 'd> {
    /// Prepares a dive that fills cores to the share `fill`. All sites start fixed.
    pub fn new(designer: &'d mut Designer<'a>, flow: &mut Flow, fill: f64) -> Self {
        let problem = designer.problem;
        let price = |link| problem.tariff.terms(link).price as f64;
        let mean_price =
            ((0..problem.links()).map(price).sum::<f64>() / problem.links() as f64).max(1.0);
        let diver = Self { designer, usable: fill * problem.slots() as f64, mean_price };
        let of_hop = |hop: Hop| {
            let unit_cost = (price(hop.link()) / mean_price).max(MIN_UNIT_COST);
            let unit_cost =
                if problem.tariff.capacity(hop.link()) == 0 { f64::INFINITY } else { unit_cost };
            let cores = f64::from(flow.cores()[hop.index()]);
            // The incumbent proves that its own load fits.
            let capacity = (cores * diver.usable).max(diver.load(flow, hop));
            let capacity = if cores > 0.0 && unit_cost.is_finite() { capacity } else { 0.0 };
            HopTerms { is_relaxed: false, unit_cost, capacity, multiplier: unit_cost }
        };
        let terms = problem.network().hops().map(of_hop).collect();
        let slots_per_fibre = (problem.slots() * problem.fibre.cores()) as f64;
        flow.congestion.relaxation = Some(Relaxation { terms, slots_per_fibre });
        diver
    }

    /// Returns the best design found, from the flow's design or, if `is_afresh`, from none.
    pub fn improve(&mut self, mut best: Flow, is_afresh: bool, effort: f64) -> Result<Flow> {
        let allowance = self.designer.meter.allow(effort);
        if is_afresh {
            let all = self.designer.sites.all.clone();
            self.dive(&mut best, all, FIXED_PER_ROUND, Outlay::MAX)?;
        }
        let mut trial = best.clone();
        while self.designer.meter.left(allowance).is_some() {
            let present = self.tally(&best);
            let to_beat = if present.excess > 0 { Outlay::MAX } else { present.outlay };
            let relaxed = self.neighbourhood();
            trial.assign(&best);
            if recover(self.dive(&mut trial, relaxed, FIXED_PER_LOCAL_ROUND, to_beat))?.is_some()
                && !present.is_leaner_than(self.tally(&trial))
            {
                std::mem::swap(&mut best, &mut trial);
            }
        }
        self.smooth(&mut best)?;
        Ok(best)
    }

    /// Spreads the final flow, since hops that are needlessly full make the fit harder.
    fn smooth(&mut self, flow: &mut Flow) -> Result<()> {
        for terms in hop_terms(flow) {
            terms.multiplier = terms.multiplier.max(SMOOTHING * terms.unit_cost);
            if terms.capacity == 0.0 {
                terms.unit_cost = f64::INFINITY;
            }
        }
        self.designer.balance(flow, 3).map(drop)
    }

    /// A connected set of sites, grown from a random one.
    fn neighbourhood(&mut self) -> Vec<Hop> {
        let Designer { problem, sites, random, .. } = &mut *self.designer;
        let network = problem.network();
        let size = NEIGHBOURHOOD_SIZE / 2 + random.below(NEIGHBOURHOOD_SIZE);
        let mut chosen = vec![random.pick(&sites.all)];
        let mut nodes = Vec::from(<[_; 2]>::from(network.ends(chosen[0])));
        while chosen.len() < size {
            let touches = |site: &Hop| {
                let (a, b) = network.ends(*site);
                (nodes.contains(&a) || nodes.contains(&b)) && !chosen.contains(site)
            };
            let border = Vec::from_iter(sites.all.iter().copied().filter(touches));
            if border.is_empty() {
                break;
            }
            let site = random.pick(&border);
            nodes.extend(<[_; 2]>::from(network.ends(site)));
            chosen.push(site);
        }
        chosen
    }

    /// Relaxes some sites and rounds them again. Gives up if the outlay plainly exceeds `to_beat`.
    fn dive(
        &mut self,
        flow: &mut Flow,
        mut relaxed: Vec<Hop>,
        share_per_round: f64,
        to_beat: Outlay,
    ) -> Result<()> {
        relaxed.iter().for_each(|&site| self.relax(flow, site));
        let sweeps = self.designer.balancer.sweeps_to_respond();
        let cutoff = to_beat as f64 + self.mean_price * f64::from(self.mode().copies());
        self.sweep(flow)?;
        while !relaxed.is_empty() {
            for _ in 0..sweeps {
                self.sweep(flow)?;
            }
            let fractions: f64 =
                relaxed.iter().map(|&site| self.fractional_outlay(flow, site)).sum();
            if self.tally(flow).outlay as f64 + fractions > cutoff {
                return Err(Abort::NoGain);
            }
            let mut rounded = Vec::from_iter(relaxed.drain(..).map(|site| self.round(flow, site)));
            rounded.sort_by(|a, b| a.0.total_cmp(&b.0));
            let count = (rounded.len() as f64 * share_per_round).ceil() as usize;
            rounded[..count].iter().for_each(|&(_, site, fibres)| self.fix(flow, site, fibres));
            relaxed.extend(rounded[count..].iter().map(|&(_, site, _)| site));
        }
        for _ in 0..MAX_FINAL_SWEEPS {
            if self.sweep(flow)? < TOLERANCE {
                self.drop_idle_fibres(flow);
                return Ok(());
            }
            if self.tally(flow).outlay as f64 > cutoff {
                return Err(Abort::NoGain);
            }
        }
        Err(Abort::Infeasible)
    }

    /// Rounds a relaxed site, and returns the rounding error, the site and its fibres.
    fn round(&mut self, flow: &Flow, site: Hop) -> (f64, Hop, u32) {
        let noise = ROUNDING_NOISE * (self.designer.random.below(1000) as f64 / 1000.0 - 0.5);
        let wanted = self.fibres_needed(flow, site) + ROUNDING_BIAS + noise;
        let Designer { sites, problem, .. } = &*self.designer;
        let paid = sites.prepaid(site);
        let others = sites.laid(flow.cores(), site.link()) as u32 - paid;
        let most = (problem.tariff.capacity(site.link()) as u32).saturating_sub(others);
        let fibres = (wanted.round() as u32).min(most).max(paid);
        // A site that wants more than its duct holds has no choice, so it goes first.
        let distance = if wanted > most.into() {
            0.0
        } else {
            (wanted.max(paid.into()) - f64::from(fibres)).abs()
        };
        (distance, site, fibres)
    }

    /// Balances the flow, updates the multipliers and adds cores. Returns the peak utilisation.
    fn sweep(&mut self, flow: &mut Flow) -> Result<f64> {
        let Designer { problem, balancer, meter, .. } = &mut *self.designer;
        balancer.sweep(flow, meter)?;
        meter.spend(80 * problem.links())?;
        let problem = *problem;
        let mut peak: f64 = 0.0;
        let mut overfull = Vec::new();
        for hop in problem.network().hops().filter(|&hop| problem.channel(hop) == hop) {
            let load = self.load(flow, hop);
            let terms = &mut hop_terms(flow)[hop.index()];
            if terms.is_relaxed || terms.unit_cost.is_infinite() {
                continue;
            }
            let utilisation = load / (terms.capacity + 1e-3);
            let change = super::congestion::pow15(utilisation).clamp(0.5, 3.0);
            let price_ratio = (terms.multiplier / terms.unit_cost * change).clamp(0.05, 1e4);
            terms.multiplier = price_ratio * terms.unit_cost;
            peak = peak.max(utilisation);
            if utilisation > (1.0 + TOLERANCE) / 2.0
                && (price_ratio > MAX_PRICE_RATIO || terms.capacity == 0.0)
            {
                overfull.push((price_ratio * utilisation, hop));
            }
        }
        overfull.sort_by(|a, b| b.0.total_cmp(&a.0));
        overfull.retain(|&(_, hop)| self.may_turn_to(flow, hop) || self.may_lay(flow, hop));
        for (place, &(_, hop)) in overfull.iter().enumerate() {
            let terms = &mut hop_terms(flow)[hop.index()];
            terms.multiplier = terms.multiplier.min(0.7 * MAX_PRICE_RATIO * terms.unit_cost);
            if place % HOPS_PER_ADDITION == 0
                && self.load(flow, hop) > hop_terms(flow)[hop.index()].capacity
            {
                self.add_capacity(flow, hop);
            }
        }
        Ok(peak)
    }

    /// Turns a core to an overfull hop or, if none can be spared, lays a fibre.
    fn add_capacity(&self, flow: &mut Flow, hop: Hop) {
        if self.may_turn_to(flow, hop) {
            self.set_cores(flow, hop.reversed(), flow.cores()[hop.reversed().index()] - 1);
            self.set_cores(flow, hop, flow.cores()[hop.index()] + 1);
        } else if self.may_lay(flow, hop) {
            let site = self.mode().site(hop);
            let laid = self.designer.cores_at(flow, site) / self.designer.sites.fibre_cores;
            self.fix(flow, site, laid + 1);
        }
    }

    fn may_turn_to(&self, flow: &Flow, hop: Hop) -> bool {
        let other = hop.reversed();
        self.mode() == Mode::Counter && self.cores_needed(flow, other) < flow.cores()[other.index()]
    }

    fn may_lay(&self, flow: &Flow, hop: Hop) -> bool {
        self.designer.sites.next_fibre_price(flow.cores(), hop).is_some()
    }

    fn drop_idle_fibres(&self, flow: &mut Flow) {
        let sites = &self.designer.sites;
        for &site in &sites.all {
            let cores: u32 = self.hops(site).map(|hop| self.cores_needed(flow, hop)).sum();
            let fibres = cores.div_ceil(sites.fibre_cores).max(sites.prepaid(site));
            if fibres * sites.fibre_cores < self.designer.cores_at(flow, site) {
                self.fix(flow, site, fibres);
            }
        }
    }

    /// Relaxes a site, which keeps its prepaid fibres.
    fn relax(&self, flow: &mut Flow, site: Hop) {
        self.fix(flow, site, self.designer.sites.prepaid(site));
        self.hops(site).for_each(|hop| hop_terms(flow)[hop.index()].is_relaxed = true);
    }

    fn fix(&self, flow: &mut Flow, site: Hop, fibres: u32) {
        let cores = fibres * self.designer.sites.fibre_cores;
        flow.congestion.cores[site.index()] = cores;
        if self.mode() == Mode::Counter {
            self.designer.divide(flow, site.link(), cores);
        }
        self.hops(site).for_each(|hop| self.set_cores(flow, hop, flow.cores()[hop.index()]));
    }

    fn set_cores(&self, flow: &mut Flow, hop: Hop, cores: u32) {
        flow.congestion.cores[hop.index()] = cores;
        let terms = &mut hop_terms(flow)[hop.index()];
        let capacity = f64::from(cores) * self.usable;
        *terms = HopTerms { is_relaxed: false, capacity, multiplier: terms.unit_cost, ..*terms };
    }

    /// The hops that have cores of their own at a site.
    fn hops(&self, site: Hop) -> impl Iterator<Item = Hop> + use<> {
        [site, site.reversed()].into_iter().take(1 + usize::from(self.mode() == Mode::Counter))
    }

    fn load(&self, flow: &Flow, hop: Hop) -> f64 {
        match self.mode() {
            Mode::Co => flow.both_ways(hop.link()).iter().sum(),
            Mode::Counter | Mode::OneWay => flow.load[hop.index()],
        }
    }

    fn cores_needed(&self, flow: &Flow, hop: Hop) -> u32 {
        let cores = ((self.load(flow, hop) - 1e-3) / (self.usable * TOLERANCE)).ceil() as u32;
        cores.max(self.designer.sites.kept_cores[hop.index()])
    }

    fn fibres_needed(&self, flow: &Flow, site: Hop) -> f64 {
        let sites = &self.designer.sites;
        sites.sum(&flow.load, site) / self.usable / f64::from(sites.fibre_cores)
    }

    /// The outlay for the fractional fibres that a relaxed site needs beyond its prepaid ones.
    fn fractional_outlay(&self, flow: &Flow, site: Hop) -> f64 {
        let Designer { sites, problem, .. } = &*self.designer;
        let lacking = (self.fibres_needed(flow, site) - f64::from(sites.prepaid(site))).max(0.0);
        lacking * f64::from(self.mode().copies()) * problem.tariff.terms(site.link()).price as f64
    }

    fn tally(&self, flow: &Flow) -> Tally {
        self.designer.sites.tally(flow.cores())
    }

    fn mode(&self) -> Mode {
        self.designer.problem.mode()
    }
}

fn hop_terms(flow: &mut Flow) -> &mut [HopTerms] {
    flow.congestion.relaxation.as_mut().map_or(&mut [], |relaxation| &mut relaxation.terms)
}
