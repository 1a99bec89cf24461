//! Designs by diving: the fibres start as fractions, and are rounded a few sites at a time while the
//! flow makes up for it. It takes some dozens of sweeps, however large the network. Then one
//! neighbourhood after another is loosened and rounded again.

use super::relaxation::{Charge, Relaxation};
use super::{Designer, Flow};
use crate::model::{Hop, Mode, Outlay, Tally};
use crate::solve::search::abort::{Abort, recover};

/// The share of the loose sites that each round fixes: of a whole network, and of a neighbourhood.
const PACE: f64 = 0.14;
const LOCAL_PACE: f64 = 0.3;
/// In fibres, so that each dive rounds differently.
const NOISE: f64 = 0.4;
/// Rounding leans upward by this much of a fibre, as each direction needs whole cores.
const LEANING: f64 = 0.15;
/// The sites of an average neighbourhood.
const NEIGHBOURHOOD: usize = 14;
/// A hop gets more cores once its price is so many times its rent.
const DEAREST: f64 = 20.0;
/// Overfull hops may relieve each other, so only one in so many gets more cores at a time.
const BUYERS_APART: usize = 4;
/// A hop is overfull past this share of its room.
const TOLERANCE: f64 = 1.01;
/// In the end, the least that a full hop charges, in rents.
const SMOOTHING: f64 = 2.0;
const MOST_LAST_SWEEPS: usize = 200;
/// Even a free fibre has this much of an average rent, so that it is not laid for nothing.
const LEAST_RENT: f64 = 0.02;

pub(super) struct Diver<'a, 'd> {
    designer: &'d mut Designer<'a>,
    /// The slots of a core that the design may count on.
    usable: f64,
    mean_price: f64,
}

impl<'a, 'd> Diver<'a, 'd> {
    /// It fills cores to the share `fill`, and fixes every site as the flow has it.
    pub fn new(designer: &'d mut Designer<'a>, flow: &mut Flow, fill: f64) -> Self {
        let problem = designer.problem;
        let price = |link| problem.tariff.terms(link).price as f64;
        let mean_price =
            ((0..problem.links()).map(price).sum::<f64>() / problem.links() as f64).max(1.0);
        let diver = Self { designer, usable: fill * problem.slots() as f64, mean_price };
        let charge = |hop: Hop| {
            let rent = (price(hop.link()) / mean_price).max(LEAST_RENT);
            let rent = if problem.tariff.room(hop.link()) == 0 { f64::INFINITY } else { rent };
            let cores = f64::from(flow.cores()[hop.index()]);
            // The plan in hand proves that its own load fits.
            let room = (cores * diver.usable).max(diver.load(flow, hop));
            let room = if cores > 0.0 && rent.is_finite() { room } else { 0.0 };
            Charge { is_loose: false, rent, room, multiplier: rent }
        };
        let charges = problem.network().hops().map(charge).collect();
        let slots_of_a_fibre = (problem.slots() * problem.fibre.cores()) as f64;
        flow.congestion.relaxation = Some(Relaxation { charges, slots_of_a_fibre });
        diver
    }

    /// The best design that it comes to, from that of the flow or, if `is_afresh`, from none.
    pub fn improve(&mut self, mut best: Flow, is_afresh: bool, effort: f64) -> Result<Flow, Abort> {
        let allowance = self.designer.meter.allow(effort);
        if is_afresh {
            let all = self.designer.sites.all.clone();
            self.dive(&mut best, all, PACE, Outlay::MAX)?;
        }
        let mut trial = best.clone();
        while self.designer.meter.left(allowance).is_some() {
            let in_hand = self.tally(&best);
            let to_beat = if in_hand.excess > 0 { Outlay::MAX } else { in_hand.outlay };
            let loose = self.neighbourhood();
            trial.assign(&best);
            if recover(self.dive(&mut trial, loose, LOCAL_PACE, to_beat))?.is_some()
                && !in_hand.is_leaner_than(self.tally(&trial))
            {
                std::mem::swap(&mut best, &mut trial);
            }
        }
        self.smooth(&mut best)?;
        Ok(best)
    }

    /// The multipliers leave many hops just full that need not be. Each that is not makes the fit easier.
    fn smooth(&mut self, flow: &mut Flow) -> Result<(), Abort> {
        for charge in charges(flow) {
            charge.multiplier = charge.multiplier.max(SMOOTHING * charge.rent);
            if charge.room == 0.0 {
                charge.rent = f64::INFINITY;
            }
        }
        self.designer.equilibrate(flow, 3).map(drop)
    }

    /// Some sites that hang together, grown from a random one.
    fn neighbourhood(&mut self) -> Vec<Hop> {
        let Designer { problem, sites, random, .. } = &mut *self.designer;
        let network = problem.network();
        let size = NEIGHBOURHOOD / 2 + random.below(NEIGHBOURHOOD);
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

    /// Loosens some sites and rounds them again. Gives up once it will plainly cost more than `to_beat`.
    fn dive(
        &mut self,
        flow: &mut Flow,
        mut loose: Vec<Hop>,
        pace: f64,
        to_beat: Outlay,
    ) -> Result<(), Abort> {
        loose.iter().for_each(|&site| self.loosen(flow, site));
        let sweeps = self.designer.balancer.sweeps_to_respond();
        let hopeless = to_beat as f64 + self.mean_price * f64::from(self.copies());
        self.sweep(flow)?;
        while !loose.is_empty() {
            for _ in 0..sweeps {
                self.sweep(flow)?;
            }
            let fractions: f64 = loose.iter().map(|&site| self.unpaid(flow, site)).sum();
            if self.tally(flow).outlay as f64 + fractions > hopeless {
                return Err(Abort::NoGain);
            }
            let mut rounded = Vec::from_iter(loose.drain(..).map(|site| self.round(flow, site)));
            rounded.sort_by(|a, b| a.0.total_cmp(&b.0));
            let count = (rounded.len() as f64 * pace).ceil() as usize;
            rounded[..count].iter().for_each(|&(_, site, fibres)| self.fix(flow, site, fibres));
            loose.extend(rounded[count..].iter().map(|&(_, site, _)| site));
        }
        for _ in 0..MOST_LAST_SWEEPS {
            if self.sweep(flow)? < TOLERANCE {
                self.drop_idle_fibres(flow);
                return Ok(());
            }
            if self.tally(flow).outlay as f64 > hopeless {
                return Err(Abort::NoGain);
            }
        }
        Err(Abort::Infeasible)
    }

    /// How far a loose site is from whole fibres, and the nearest number of those.
    fn round(&mut self, flow: &Flow, site: Hop) -> (f64, Hop, u32) {
        let noise = NOISE * (self.designer.random.below(1000) as f64 / 1000.0 - 0.5);
        let wanted = self.fibres_needed(flow, site) + LEANING + noise;
        let Designer { sites, problem, .. } = &*self.designer;
        let paid = sites.paid_for(site);
        let others = sites.laid(flow.cores(), site.link()) as u32 - paid;
        let most = (problem.tariff.room(site.link()) as u32).saturating_sub(others);
        let fibres = (wanted.round() as u32).min(most).max(paid);
        // A site that wants more than its duct holds has no choice, so it goes first.
        let doubt = if wanted > most.into() {
            0.0
        } else {
            (wanted.max(paid.into()) - f64::from(fibres)).abs()
        };
        (doubt, site, fibres)
    }

    /// Balances the flow, moves the multipliers, and buys cores. Returns the most that a load is of its room.
    fn sweep(&mut self, flow: &mut Flow) -> Result<f64, Abort> {
        let Designer { problem, balancer, meter, .. } = &mut *self.designer;
        balancer.sweep(flow, meter)?;
        meter.spend(80 * problem.links())?;
        let problem = *problem;
        let mut peak: f64 = 0.0;
        let mut buyers = Vec::new();
        for hop in problem.network().hops().filter(|&hop| problem.channel(hop) == hop) {
            let load = self.load(flow, hop);
            let charge = &mut charges(flow)[hop.index()];
            if charge.is_loose || charge.rent.is_infinite() {
                continue;
            }
            let fullness = load / (charge.room + 1e-3);
            let change = super::congestion::fifteenth(fullness).clamp(0.5, 3.0);
            let dearness = (charge.multiplier / charge.rent * change).clamp(0.05, 1e4);
            charge.multiplier = dearness * charge.rent;
            peak = peak.max(fullness);
            if fullness > (1.0 + TOLERANCE) / 2.0 && (dearness > DEAREST || charge.room == 0.0) {
                buyers.push((dearness * fullness, hop));
            }
        }
        buyers.sort_by(|a, b| b.0.total_cmp(&a.0));
        buyers.retain(|&(_, hop)| self.may_turn_to(flow, hop) || self.may_lay(flow, hop));
        for (place, &(_, hop)) in buyers.iter().enumerate() {
            let charge = &mut charges(flow)[hop.index()];
            charge.multiplier = charge.multiplier.min(0.7 * DEAREST * charge.rent);
            if place % BUYERS_APART == 0 && self.load(flow, hop) > charges(flow)[hop.index()].room {
                self.relieve(flow, hop);
            }
        }
        Ok(peak)
    }

    /// Turns a core to an overfull hop or, if none can be spared, lays a fibre.
    fn relieve(&self, flow: &mut Flow, hop: Hop) {
        if self.may_turn_to(flow, hop) {
            self.give(flow, hop.reversed(), flow.cores()[hop.reversed().index()] - 1);
            self.give(flow, hop, flow.cores()[hop.index()] + 1);
        } else if self.may_lay(flow, hop) {
            let site = self.designer.sites.of(hop);
            self.fix(flow, site, self.designer.cores_at(flow, site) / self.designer.sites.size + 1);
        }
    }

    fn may_turn_to(&self, flow: &Flow, hop: Hop) -> bool {
        let other = hop.reversed();
        self.mode() == Mode::Counter && self.cores_needed(flow, other) < flow.cores()[other.index()]
    }

    fn may_lay(&self, flow: &Flow, hop: Hop) -> bool {
        self.designer.sites.charge(flow.cores(), hop).is_some()
    }

    fn drop_idle_fibres(&self, flow: &mut Flow) {
        let sites = &self.designer.sites;
        for &site in &sites.all {
            let cores: u32 = self.hops(site).map(|hop| self.cores_needed(flow, hop)).sum();
            let fibres = cores.div_ceil(sites.size).max(sites.paid_for(site));
            if fibres * sites.size < self.designer.cores_at(flow, site) {
                self.fix(flow, site, fibres);
            }
        }
    }

    /// It keeps the fibres that are paid for.
    fn loosen(&self, flow: &mut Flow, site: Hop) {
        self.fix(flow, site, self.designer.sites.paid_for(site));
        self.hops(site).for_each(|hop| charges(flow)[hop.index()].is_loose = true);
    }

    fn fix(&self, flow: &mut Flow, site: Hop, fibres: u32) {
        let cores = fibres * self.designer.sites.size;
        flow.congestion.cores[site.index()] = cores;
        if self.mode() == Mode::Counter {
            self.designer.divide(flow, site.link(), cores);
        }
        self.hops(site).for_each(|hop| self.give(flow, hop, flow.cores()[hop.index()]));
    }

    fn give(&self, flow: &mut Flow, hop: Hop, cores: u32) {
        flow.congestion.cores[hop.index()] = cores;
        let charge = &mut charges(flow)[hop.index()];
        let room = f64::from(cores) * self.usable;
        *charge = Charge { is_loose: false, room, multiplier: charge.rent, ..*charge };
    }

    /// Those that have cores of their own at a site.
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
        sites.sum(&flow.load, site) / self.usable / f64::from(sites.size)
    }

    /// The outlay for the fraction of fibres that a loose site needs beyond those that it has.
    fn unpaid(&self, flow: &Flow, site: Hop) -> f64 {
        let Designer { sites, problem, .. } = &*self.designer;
        let lacking = (self.fibres_needed(flow, site) - f64::from(sites.paid_for(site))).max(0.0);
        lacking * f64::from(self.copies()) * problem.tariff.terms(site.link()).price as f64
    }

    fn tally(&self, flow: &Flow) -> Tally {
        self.designer.sites.tally(flow.cores())
    }

    fn mode(&self) -> Mode {
        self.designer.problem.mode()
    }

    fn copies(&self) -> u32 {
        self.mode().copies()
    }
}

fn charges(flow: &mut Flow) -> &mut [Charge] {
    flow.congestion.relaxation.as_mut().map_or(&mut [], |relaxation| &mut relaxation.charges)
}
