//! Whether the best that a run has found is a plan that may be built.

use super::Run;
use crate::model::{Error, LinkId, Outcome, Refusal, Summary};

/// If the first plan overfills a duct, a run first looks for a proof that every plan must.
#[derive(PartialEq)]
pub(super) enum DuctCheck {
    NotNeeded,
    Due,
    Running,
    Undecided,
    TooSmall(Vec<LinkId>),
}

impl Run {
    /// The best outcome so far, if it keeps to the ducts and to the limits on fibres and cost.
    pub fn verdict(&self) -> Result<&Outcome, Refusal> {
        let outcome = self.outcome().ok_or(Error::NoPlanYet)?;
        if let Some(refusal) = self.overfull() {
            return Err(refusal);
        }
        let Summary { fibres, lower_bound, .. } = outcome.plan.summary;
        match (self.project.scenario.settings.max_fibres, lower_bound) {
            (Some(most), Some(bound)) if most < bound => {
                return Err(Error::TooFewFibres { most, bound }.into());
            }
            (Some(most), _) if most < fibres => {
                return Err(Error::NoPlanWithin { most, fewest: fibres }.into());
            }
            _ => {}
        }
        let cost = outcome.assessment.cost;
        match (self.project.rules.max_cost, outcome.cost_bound) {
            (Some(most), _) if cost <= most * (1.0 + 1e-11) => Ok(outcome),
            (Some(most), Some(least)) if most < least => {
                Err(Refusal::OverBudget { most, least, is_proved: true })
            }
            (Some(most), _) => Err(Refusal::OverBudget { most, least: cost, is_proved: false }),
            (None, _) => Ok(outcome),
        }
    }

    /// Whether the best outcome so far, if there is one, has room for its fibres.
    pub fn fits_ducts(&self) -> bool {
        self.answer().is_none_or(|answer| answer.tally.excess == 0)
    }

    pub(super) fn overfull(&self) -> Option<Refusal> {
        let outcome = self.outcome().filter(|_| !self.fits_ducts())?;
        let fibres = outcome.fibres_by_link();
        let overfull = (0..fibres.len()).filter(|&link| !outcome.ducts.holds(link, fibres[link]));
        let (links, is_proved) = match &self.ducts {
            DuctCheck::TooSmall(links) => (links.clone(), true),
            _ => (overfull.clone().collect(), false),
        };
        let name = |link| outcome.plan.network.link_name(link);
        // A proof names one bottleneck, and there may be others.
        let need = |link| Some((name(link), fibres[link], outcome.ducts.of(link).max_fibres?));
        let needs = overfull.filter_map(need).collect();
        let settings = &self.scenario().settings;
        let are_unpaired = links.iter().any(|&link| {
            outcome.ducts.of(link).max_fibres.is_some_and(|most| most % settings.mode.copies() != 0)
        });
        let links = links.into_iter().map(name).collect();
        Some(Refusal::DuctsFull { links, is_proved, needs, method: settings.method, are_unpaired })
    }
}
