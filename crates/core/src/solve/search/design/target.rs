//! The outlay that an annealed design aims at, and the greedy changes that bring a design near it.

use super::moves::exchange;
use super::{Designer, Flow};
use crate::model::{Goal, Hop, Outlay, Tally};
use crate::solve::Problem;
use crate::solve::search::abort::{Abort, Result, recover};
use crate::solve::search::sites::Sites;

/// One per cent more capacity takes about 15 per cent off the cost of a congested flow. Saving is
/// worth less than that and overspending costs more, which holds a design near its budget.
const SAVING_WEIGHT: f64 = 8.0;
const OVERSPENDING_WEIGHT: f64 = 24.0;
/// The penalties for a fibre that overfills its duct, and for any fibre, lest free ones pile up.
const EXCESS_WEIGHT: f64 = 3.0;
const FIBRE_WEIGHT: f64 = 0.001;

#[derive(Clone, Copy)]
pub(super) struct Target {
    /// The outlay to aim at.
    budget: Outlay,
    /// The most outlay that is still of use: the budget, or anything below the incumbent's.
    max_outlay: Outlay,
    max_fibres: u32,
    saving_weight: f64,
    /// The price of all fibres at the start, free ones too: the scale for differences of outlay.
    total_price: f64,
    /// The greedy changes stop at this many fibres, however cheap they are.
    max_to_lay: u32,
}

impl Target {
    /// The target for a `level`, given the incumbent's outlay and the starting design.
    pub fn new(
        problem: &Problem,
        sites: &Sites,
        (goal, level): (Goal, u32),
        incumbent: Outlay,
        cores: &[u32],
    ) -> Self {
        let tariff = &problem.tariff;
        // A level covers a range of outlays, and its top may be more than is allowed.
        let is_no_higher = level <= tariff.level(incumbent);
        let allowed = problem.objective().budget().or(is_no_higher.then_some(incumbent));
        let budget = tariff.budget(level).min(allowed.unwrap_or(Outlay::MAX));
        let of_link = |link| tariff.terms(link).price as f64 * sites.laid(cores, link) as f64;
        let total_price =
            (0..problem.links()).map(of_link).sum::<f64>() * f64::from(tariff.copies());
        let max_fibres = problem.objective().max_fibres.unwrap_or(u32::MAX);
        // A budget from the user is there to be spent on less crosstalk.
        let is_to_be_spent = goal == Goal::Crosstalk && problem.objective().budget().is_some();
        Self {
            budget,
            saving_weight: if is_to_be_spent { 0.0 } else { SAVING_WEIGHT },
            max_outlay: budget.max(incumbent.saturating_sub(1)),
            max_fibres,
            total_price: total_price.max(1.0),
            max_to_lay: max_fibres.min(2 * sites.tally(cores).fibres + 2 * problem.links() as u32),
        }
    }

    pub fn allows(self, tally: Tally) -> bool {
        tally.excess == 0 && tally.outlay <= self.max_outlay && tally.fibres <= self.max_fibres
    }

    /// The factor on a flow's cost that accounts for the outlay and fibres of its design.
    pub fn factor(self, tally: Tally) -> f64 {
        let over = (tally.outlay as f64 - self.budget as f64) / self.total_price;
        let too_many =
            f64::from(tally.fibres.saturating_sub(self.max_fibres)) / f64::from(tally.fibres);
        let for_outlay = over * if over > 0.0 { OVERSPENDING_WEIGHT } else { self.saving_weight };
        let for_fibres = OVERSPENDING_WEIGHT * too_many
            + EXCESS_WEIGHT * f64::from(tally.excess)
            + FIBRE_WEIGHT * f64::from(tally.fibres);
        libm::exp((for_outlay + for_fibres).min(500.0))
    }
}

impl Designer<'_> {
    /// Lays free and affordable fibres, and removes those beyond the budget or the ducts.
    pub(super) fn approach_target(
        &mut self,
        flow: &mut Flow,
        target: Target,
        effort: f64,
    ) -> Result<()> {
        self.lay_installed(flow, target);
        self.open_detours(flow);
        self.balance(flow, 3)?;
        self.lay_affordable(flow, target)?;
        self.remove_surplus(flow, target, effort)
    }

    fn lay_installed(&mut self, flow: &mut Flow, target: Target) {
        let laid = self.sites.tally(flow.cores()).fibres;
        let mut left = target.max_to_lay.saturating_sub(laid) / self.problem.tariff.copies();
        loop {
            let before = left;
            for &site in &self.sites.all {
                if left > 0 && self.sites.next_fibre_price(flow.cores(), site) == Some(0) {
                    self.lay(flow, site, 1);
                    left -= 1;
                }
            }
            if left == before {
                return;
            }
        }
    }

    /// A way round an overfull duct may need several new links at once, which no one move would lay.
    fn open_detours(&mut self, flow: &mut Flow) {
        if self.sites.tally(flow.cores()).excess == 0 {
            return;
        }
        for &site in &self.sites.all {
            if self.cores_at(flow, site) == 0
                && self.sites.next_fibre_price(flow.cores(), site).is_some()
            {
                self.lay(flow, site, 1);
            }
        }
    }

    fn lay_affordable(&mut self, flow: &mut Flow, target: Target) -> Result<()> {
        loop {
            self.meter.spend(20 * self.sites.all.len())?;
            let Tally { outlay, fibres, .. } = self.sites.tally(flow.cores());
            let benefit = |&site: &Hop| {
                let price = self.sites.next_fibre_price(flow.cores(), site)?;
                (outlay + price <= target.budget && self.cores_at(flow, site) > 0)
                    .then(|| (self.site_price(flow, site) / (1.0 + price as f64), site))
            };
            let is_at_limit = fibres + self.problem.tariff.copies() > target.max_to_lay;
            match self.sites.all.iter().filter_map(benefit).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, site)) if !is_at_limit => self.lay(flow, site, 1),
                _ => return Ok(()),
            }
        }
    }

    fn remove_surplus(&mut self, flow: &mut Flow, target: Target, effort: f64) -> Result<()> {
        let allowance = self.meter.allow(effort);
        let mut removable = self.sites.all.clone();
        let mut before = flow.clone();
        loop {
            self.meter.spend(20 * self.sites.all.len())?;
            let now = self.sites.tally(flow.cores());
            if target.allows(now) && now.outlay <= target.budget {
                return Ok(());
            }
            // Prefer the fibre that displaces the least load for what its removal saves.
            let score = |(place, &site): (usize, &Hop)| {
                let gain = match now.excess {
                    0 if now.outlay > target.budget => {
                        self.sites.last_fibre_price(flow.cores(), site)
                    }
                    0 => 1,
                    _ => self.sites.is_overfull(flow.cores(), site).into(),
                };
                if gain == 0 || !self.sites.may_take_from(flow.cores(), site) {
                    return None;
                }
                let displaced = self.displaced(flow, site);
                let gain = gain as f64;
                Some((if displaced > 0.0 { displaced / gain } else { -gain }, place))
            };
            let Some((_, place)) =
                removable.iter().enumerate().filter_map(score).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                // Where prices differ, annealing is guided by them and does better than a walk.
                if target.allows(now) || !self.problem.tariff.is_flat() {
                    return Ok(());
                }
                self.meter.left(allowance).ok_or(Abort::Infeasible)?;
                self.random_walk(flow, &mut before)?;
                removable.clone_from(&self.sites.all);
                continue;
            };
            let site = removable[place];
            let must_settle = self.cores_at(flow, site) == self.sites.fibre_cores
                || self.meter.left(allowance).is_some();
            before.assign(flow);
            self.lay(flow, site, -1);
            if now.excess == 0 && !self.sites.meets_cut_sets(flow.cores(), site, self.meter)
                || must_settle && recover(self.balancer.sweep(flow, self.meter))?.is_none()
            {
                flow.assign(&before);
                removable.swap_remove(place);
            }
        }
    }

    /// Moves fibres at random. In a sparse design every fibre may be some pair's only way, and
    /// annealing favours short routes too much to find a design that can spare one.
    fn random_walk(&mut self, flow: &mut Flow, trial: &mut Flow) -> Result<()> {
        for _ in 0..self.sites.all.len() {
            self.meter.spend(300 + 8 * self.sites.all.len())?;
            trial.assign(flow);
            if exchange(self, trial, (1, 1)).is_some()
                && recover(self.balancer.sweep(trial, self.meter))?.is_some()
            {
                std::mem::swap(flow, trial);
            }
        }
        Ok(())
    }

    /// Lays fibres, whatever they cost, where traffic that has no other way overfills its cores.
    pub(super) fn add_capacity(&mut self, flow: &mut Flow) -> Result<()> {
        for _ in 0..self.sites.all.len() {
            self.balance(flow, 3)?;
            let utilisation =
                |&site: &Hop| flow.utilisation(site).max(flow.utilisation(site.reversed()));
            let overfull = self.sites.all.iter().copied().filter(|site| {
                utilisation(site) > 1.0
                    && self.sites.next_fibre_price(flow.cores(), *site).is_some()
            });
            let Some(site) = overfull.max_by(|a, b| utilisation(a).total_cmp(&utilisation(b)))
            else {
                break;
            };
            self.lay(flow, site, 1);
        }
        Ok(())
    }
}
