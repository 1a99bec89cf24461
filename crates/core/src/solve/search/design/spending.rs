//! What a design may lay where fibres differ: in their price, in the room for them, or in being kept.

use super::{Designer, Flow};
use crate::model::{Goal, Hop, Outlay, Tally};
use crate::solve::Problem;
use crate::solve::search::abort::{Abort, recover};
use crate::solve::search::sites::Sites;

/// One per cent more capacity takes about this many per cent off the cost of a crowded flow. Saving
/// is worth less than that and overspending costs more, which holds a design near its budget.
const SAVING_WEIGHT: f64 = 8.0;
const OVERSPENDING_WEIGHT: f64 = 24.0;
/// For a fibre that its duct has no room for, and for any, so that free ones do not pile up.
const EXCESS_WEIGHT: f64 = 3.0;
const FIBRE_WEIGHT: f64 = 0.001;

#[derive(Clone, Copy)]
pub(super) struct Spending {
    /// What it aims at, and the most that is still of use.
    budget: Outlay,
    most: Outlay,
    max_fibres: u32,
    saving_weight: f64,
    /// The price of all fibres of the plan in hand, free ones too. Outlays are judged against it.
    worth: f64,
    /// No design lays more fibres than this, however cheap they are.
    plenty: u32,
}

impl Spending {
    /// For a step that aims at a `level`, from a plan of this outlay and a design of these cores.
    pub fn new(
        problem: &Problem,
        sites: &Sites,
        (goal, level): (Goal, u32),
        in_hand: Outlay,
        cores: &[u32],
    ) -> Self {
        let tariff = &problem.tariff;
        // A level covers a range of outlays, so it must not be an excuse to spend more than is allowed.
        let is_no_higher = level <= tariff.level(in_hand);
        let allowed = problem.objective().budget().or(is_no_higher.then_some(in_hand));
        let budget = tariff.budget(level).min(allowed.unwrap_or(Outlay::MAX));
        let of_link = |link| tariff.terms(link).price as f64 * sites.laid(cores, link) as f64;
        let worth = (0..problem.links()).map(of_link).sum::<f64>() * f64::from(tariff.copies());
        // A budget that the user has given is there to be spent on quiet.
        let is_to_be_spent = goal == Goal::Crosstalk && problem.objective().budget().is_some();
        Self {
            budget,
            saving_weight: if is_to_be_spent { 0.0 } else { SAVING_WEIGHT },
            most: budget.max(in_hand.saturating_sub(1)),
            max_fibres: problem.objective().max_fibres.unwrap_or(u32::MAX),
            worth: worth.max(1.0),
            plenty: 2 * sites.tally(cores).fibres + 2 * problem.links() as u32,
        }
    }

    pub fn allows(self, tally: Tally) -> bool {
        tally.excess == 0 && tally.outlay <= self.most && tally.fibres <= self.max_fibres
    }

    /// By what the cost of a flow is multiplied, to weigh it against what its fibres take.
    pub fn factor(self, tally: Tally) -> f64 {
        let over = (tally.outlay as f64 - self.budget as f64) / self.worth;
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
    /// Lays what is free or there is money for, and takes away what there is no money or room for,
    /// as far as the traffic still has its routes.
    pub(super) fn fit_spending(
        &mut self,
        flow: &mut Flow,
        spending: Spending,
        effort: f64,
    ) -> Result<(), Abort> {
        self.lay_installed(flow, spending);
        self.open_detours(flow);
        self.equilibrate(flow, 3)?;
        self.spend_up(flow, spending)?;
        self.cut_down(flow, spending, effort)
    }

    fn lay_installed(&mut self, flow: &mut Flow, spending: Spending) {
        let most = spending.plenty.min(spending.max_fibres);
        let laid = self.sites.tally(flow.cores()).fibres;
        let mut room = most.saturating_sub(laid) / self.problem.tariff.copies();
        loop {
            let before = room;
            for &site in &self.sites.all {
                if room > 0 && self.sites.charge(flow.cores(), site) == Some(0) {
                    self.lay(flow, site, 1);
                    room -= 1;
                }
            }
            if room == before {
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
            if self.cores_at(flow, site) == 0 && self.sites.charge(flow.cores(), site).is_some() {
                self.lay(flow, site, 1);
            }
        }
    }

    fn spend_up(&mut self, flow: &mut Flow, spending: Spending) -> Result<(), Abort> {
        loop {
            self.meter.spend(20 * self.sites.all.len())?;
            let Tally { outlay, fibres, .. } = self.sites.tally(flow.cores());
            let relief = |&site: &Hop| {
                let charge = self.sites.charge(flow.cores(), site)?;
                (outlay + charge <= spending.budget && self.cores_at(flow, site) > 0)
                    .then(|| (self.urgency(flow, site) / (1.0 + charge as f64), site))
            };
            let is_plenty =
                fibres + self.problem.tariff.copies() > spending.plenty.min(spending.max_fibres);
            match self.sites.all.iter().filter_map(relief).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, site)) if !is_plenty => self.lay(flow, site, 1),
                _ => return Ok(()),
            }
        }
    }

    fn cut_down(&mut self, flow: &mut Flow, spending: Spending, effort: f64) -> Result<(), Abort> {
        let allowance = self.meter.allow(effort);
        let mut spare = self.sites.all.clone();
        let mut before = flow.clone();
        loop {
            self.meter.spend(20 * self.sites.all.len())?;
            let now = self.sites.tally(flow.cores());
            if spending.allows(now) && now.outlay <= spending.budget {
                return Ok(());
            }
            // The least traffic is put out of its way for what it gains.
            let harm = |(place, &site): (usize, &Hop)| {
                let gain = match now.excess {
                    0 if now.outlay > spending.budget => self.sites.refund(flow.cores(), site),
                    0 => 1,
                    _ => self.sites.is_overfull(flow.cores(), site).into(),
                };
                if gain == 0 || !self.sites.may_take_from(flow.cores(), site) {
                    return None;
                }
                let displaced = self.displaced(flow, site);
                let harm = if displaced > 0.0 { displaced / gain as f64 } else { -(gain as f64) };
                Some((harm, place))
            };
            let Some((_, place)) =
                spare.iter().enumerate().filter_map(harm).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return Ok(());
            };
            let site = spare[place];
            let must_settle = self.cores_at(flow, site) == self.sites.size
                || self.meter.left(allowance).is_some();
            before.assign(flow);
            self.lay(flow, site, -1);
            if now.excess == 0 && !self.sites.borders_hold(flow.cores(), site, self.meter)
                || must_settle && recover(self.balancer.sweep(flow, self.meter))?.is_none()
            {
                flow.assign(&before);
                spare.swap_remove(place);
            }
        }
    }

    /// Lays fibres, whatever they cost, where traffic that has no other way overfills its cores.
    pub(super) fn relieve(&mut self, flow: &mut Flow) -> Result<(), Abort> {
        for _ in 0..self.sites.all.len() {
            self.equilibrate(flow, 3)?;
            let fullness = |&site: &Hop| flow.fullness(site).max(flow.fullness(site.reversed()));
            let overfull = self.sites.all.iter().copied().filter(|site| {
                fullness(site) > 1.0 && self.sites.charge(flow.cores(), *site).is_some()
            });
            let Some(site) = overfull.max_by(|a, b| fullness(a).total_cmp(&fullness(b))) else {
                break;
            };
            self.lay(flow, site, 1);
        }
        Ok(())
    }
}
