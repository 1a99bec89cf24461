//! Checks a run's best plan against the ducts and the limits on fibres and cost.

use super::Run;
use crate::model::{LinkId, Plan, Refusal, Summary};

/// If the first plan overfills a duct, a run first looks for a proof that every plan must.
#[derive(Clone, PartialEq)]
pub(super) enum DuctCheck {
    NotNeeded,
    Due,
    Running,
    Undecided,
    TooSmall(Vec<LinkId>),
}

impl Run {
    /// The best plan so far, if it keeps to the ducts and to the limits on fibres and cost.
    pub fn result(&self) -> Result<&Plan, Refusal> {
        let plan = self.plan().ok_or(Refusal::NoPlanYet)?;
        if let Some(refusal) = self.overfull() {
            return Err(refusal);
        }
        let Summary { fibres, lower_bound, .. } = plan.summary;
        match (plan.rules.max_fibres, lower_bound) {
            (Some(most), Some(bound)) if most < bound => {
                return Err(Refusal::TooFewFibres { most, bound });
            }
            (Some(most), _) if most < fibres => {
                return Err(Refusal::NoPlanWithin { most, fewest: fibres });
            }
            _ => {}
        }
        let cost = plan.assessment.cost;
        match (plan.rules.max_cost, plan.summary.cost_bound) {
            (Some(most), _) if cost <= most * (1.0 + 1e-11) => Ok(plan),
            (Some(most), Some(least)) if most < least => {
                Err(Refusal::OverBudget { most, least, is_proved: true })
            }
            (Some(most), _) => Err(Refusal::OverBudget { most, least: cost, is_proved: false }),
            (None, _) => Ok(plan),
        }
    }

    /// Whether the best plan so far, if there is one, overfills no duct.
    pub fn fits_ducts(&self) -> bool {
        self.answer().is_none_or(|answer| answer.tally.excess == 0)
    }

    pub(super) fn overfull(&self) -> Option<Refusal> {
        let plan = self.plan().filter(|_| !self.fits_ducts())?;
        let fibres = plan.fibres_by_link();
        let duct = |link: LinkId| &plan.network.links[link].duct;
        let overfull = (0..fibres.len()).filter(|&link| !duct(link).holds(fibres[link]));
        let (links, is_proved) = match &self.ducts {
            DuctCheck::TooSmall(links) => (links.clone(), true),
            _ => (overfull.clone().collect(), false),
        };
        let names = plan.network.link_names();
        let name = |link: LinkId| names[link].clone();
        // A proof names one bottleneck, and there may be others.
        let need = |link| Some((name(link), fibres[link], duct(link).max_fibres?));
        let needs = overfull.filter_map(need).collect();
        let are_unpaired = links.iter().any(|&link| {
            duct(link).max_fibres.is_some_and(|most| most % plan.rules.mode.copies() != 0)
        });
        let links = links.into_iter().map(name).collect();
        Some(Refusal::DuctsFull {
            links,
            is_proved,
            needs,
            method: plan.solver.method,
            are_unpaired,
        })
    }
}
