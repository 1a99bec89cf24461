use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Aim, LinkId, Outlay, Rules, Tariff};

/// All that the objective asks about a plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// The fibres beyond the capacity of their ducts. A solution with any is no plan yet.
    pub excess: u32,
    pub outlay: Outlay,
    pub fibres: u32,
    pub crosstalk: u64,
}

impl Tally {
    /// Counts one more fibre, or conventional pair, in a link that has `laid` of them.
    #[inline]
    pub fn lay(&mut self, tariff: &Tariff, link: LinkId, laid: usize) {
        self.excess += tariff.excess(link, laid + 1) - tariff.excess(link, laid);
        self.outlay += tariff.outlay(link, laid + 1) - tariff.outlay(link, laid);
        self.fibres += tariff.copies();
    }

    /// The tally of a plan that lays these numbers of fibres, or conventional pairs, in the links.
    pub fn of(tariff: &Tariff, laid: impl IntoIterator<Item = usize>, crosstalk: u64) -> Self {
        let mut tally = Self { crosstalk, ..Self::default() };
        for (link, laid) in laid.into_iter().enumerate() {
            tally.excess += tariff.excess(link, laid);
            tally.outlay += tariff.outlay(link, laid);
            tally.fibres += tariff.copies() * laid as u32;
        }
        tally
    }

    /// Whether these fibres overfill the ducts less than another tally's or, failing that, have less outlay.
    pub fn is_leaner_than(self, other: Self) -> bool {
        (self.excess, self.outlay) < (other.excess, other.outlay)
    }

    /// The tally of a plan for the paper's problem, where every fibre counts as one and fits.
    pub fn flat(fibres: u32, crosstalk: u64) -> Self {
        Self { excess: 0, outlay: fibres.into(), fibres, crosstalk }
    }
}

/// What makes one plan better than another. Every method asks it, and none has an order of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Objective {
    pub priority: Priority,
    pub max_fibres: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Priority {
    /// The least outlay, and then the least crosstalk.
    Cheapest,
    /// The least crosstalk within an outlay.
    LeastCrosstalk { budget: Outlay },
    /// The least fibres + α · crosstalk.
    Weighted { alpha: f64 },
}

impl Objective {
    pub const CHEAPEST: Self = Self { priority: Priority::Cheapest, max_fibres: None };

    pub fn of(rules: &Rules, tariff: &Tariff) -> Self {
        let max_fibres = rules.max_fibres;
        let budget = match rules.minimise {
            Aim::Fibres => max_fibres.map(Outlay::from),
            Aim::Cost => rules.max_cost.map(|cost| tariff.within(cost)),
        };
        let priority = match (rules.alpha, budget) {
            (Some(alpha), _) if alpha > 0.0 => Priority::Weighted { alpha },
            (_, Some(budget)) => Priority::LeastCrosstalk { budget },
            (_, None) => Priority::Cheapest,
        };
        Self { priority, max_fibres }
    }

    /// The objective with fibres first, for a method that cannot trade them against crosstalk.
    pub fn unweighted(self) -> Self {
        let priority = match (self.priority, self.max_fibres) {
            (Priority::Weighted { .. }, Some(most)) => {
                Priority::LeastCrosstalk { budget: most.into() }
            }
            (Priority::Weighted { .. }, None) => Priority::Cheapest,
            (priority, _) => priority,
        };
        Self { priority, ..self }
    }

    /// The outlay that is there to be spent.
    pub fn budget(self) -> Option<Outlay> {
        match self.priority {
            Priority::LeastCrosstalk { budget } => Some(budget),
            Priority::Cheapest | Priority::Weighted { .. } => None,
        }
    }

    /// By how much a plan breaks each limit: the ducts, the fibres and the budget.
    #[inline]
    fn overrun(self, tally: Tally) -> (u32, u32, Outlay) {
        let fibres = tally.fibres.saturating_sub(self.max_fibres.unwrap_or(u32::MAX));
        (tally.excess, fibres, tally.outlay.saturating_sub(self.budget().unwrap_or(Outlay::MAX)))
    }

    pub fn allows(self, tally: Tally) -> bool {
        self.overrun(tally) == (0, 0, 0)
    }

    /// The better plan is the lesser. More fibres or more crosstalk never make a plan better.
    #[inline]
    pub fn compare(self, a: Tally, b: Tally) -> Ordering {
        let by_outlay = a.outlay.cmp(&b.outlay);
        let by_crosstalk = a.crosstalk.cmp(&b.crosstalk);
        let by_priority = match self.priority {
            Priority::Cheapest => by_outlay.then(by_crosstalk),
            Priority::LeastCrosstalk { .. } => by_crosstalk.then(by_outlay),
            Priority::Weighted { alpha } => {
                let sum = |tally: Tally| f64::from(tally.fibres) + alpha * tally.crosstalk as f64;
                sum(a).total_cmp(&sum(b))
            }
        };
        self.overrun(a).cmp(&self.overrun(b)).then(by_priority)
    }

    /// A plan of this outlay, if it is allowed, beats the incumbent with any crosstalk below the result.
    pub fn crosstalk_to_beat(self, outlay: Outlay, incumbent: Tally) -> u64 {
        match self.priority {
            Priority::Cheapest if outlay < incumbent.outlay => u64::MAX,
            Priority::Cheapest if outlay > incumbent.outlay => 0,
            Priority::Cheapest | Priority::LeastCrosstalk { .. } => incumbent.crosstalk,
            Priority::Weighted { alpha } => {
                let saved = incumbent.outlay as f64 - outlay as f64;
                (incumbent.crosstalk as f64 + saved / alpha - 1e-6).ceil() as u64
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Priority::{Cheapest, LeastCrosstalk, Weighted};
    use super::*;

    fn winner(objective: Objective, tallies: &[Tally]) -> Option<usize> {
        (0..tallies.len()).min_by(|&a, &b| objective.compare(tallies[a], tallies[b]))
    }

    #[test]
    fn each_objective_has_its_own_winner() {
        let tallies = [(3, 900), (3, 800), (4, 500), (5, 450), (6, 0)]
            .map(|(fibres, crosstalk)| Tally::flat(fibres, crosstalk));
        for (priority, max_fibres, expected) in [
            (Cheapest, None, 1),
            (LeastCrosstalk { budget: 5 }, Some(5), 3),
            (LeastCrosstalk { budget: 2 }, Some(2), 1),
            (Weighted { alpha: 0.01 }, None, 4),
            (Weighted { alpha: 0.01 }, Some(5), 2),
        ] {
            let objective = Objective { priority, max_fibres };
            assert_eq!(winner(objective, &tallies), Some(expected), "{objective:?}");
        }
    }

    #[test]
    fn the_cheapest_plan_must_fit_its_ducts_and_its_limit_on_fibres() {
        let tallies = [(1, 10, 2), (0, 20, 5), (0, 30, 3)].map(|(excess, outlay, fibres)| Tally {
            excess,
            outlay,
            fibres,
            crosstalk: 0,
        });
        assert_eq!(winner(Objective::CHEAPEST, &tallies), Some(1));
        let limited = Objective { max_fibres: Some(4), ..Objective::CHEAPEST };
        assert_eq!(winner(limited, &tallies), Some(2));
    }
}
