//! Simulated annealing of a design. Each move is judged by the flow that results.

use super::precedents::Precedents;
use super::spending::Spending;
use super::{Designer, Flow, Move};
use crate::solve::search::abort::{Abort, recover};

/// Congestion alone would tolerate a single overfull hop. So past this peak utilisation, each
/// further per cent adds `OVERLOAD_WEIGHT` per cent to the cost.
const MAX_UTILISATION: f64 = 0.99;
const OVERLOAD_WEIGHT: f64 = 24.0;
/// Starting temperatures, of which each run draws one, since no one suits all networks.
const TEMPERATURES: [f64; 4] = [0.3, 0.6, 1.5, 4.0];
/// Crosstalk varies less between designs than congestion does, so it anneals this much colder.
const CROSSTALK_COOLING: f64 = 6.0;

impl Designer<'_> {
    /// Returns the best design found. Any that `spending` allows ranks above all that it does not.
    pub(super) fn anneal(
        &mut self,
        mut flow: Flow,
        spending: Spending,
        change: Move,
        effort: f64,
    ) -> Result<Flow, Abort> {
        let allowance = self.meter.allow(effort);
        let tally = self.sites.tally(flow.cores());
        let mut cost = self.equilibrate(&mut flow, 6)? * spending.factor(tally) * overload(&flow);
        let mut best = flow.clone();
        let mut least = (!spending.allows(tally), cost);
        let mut trial = flow.clone();
        let counts_crosstalk = flow.congestion.crosstalk_weight > 0.0;
        // The cuts bound congestion alone.
        let mut precedents = (!counts_crosstalk).then(|| Precedents::new(self.problem, &flow));
        let temperature = self.random.pick(&TEMPERATURES)
            / self.sites.all.len() as f64
            / if counts_crosstalk { CROSSTALK_COOLING } else { 1.0 };
        while let Some(left) = self.meter.left(allowance) {
            let cut_ticks =
                precedents.as_mut().map_or(0, |precedents| std::mem::take(&mut precedents.ticks));
            self.meter.spend(300 + 8 * self.sites.all.len() + cut_ticks)?;
            // Most moves are rejected before they need the routes, so those are copied later.
            trial.congestion.cores.clone_from(&flow.congestion.cores);
            trial.load.clone_from(&flow.load);
            let cutoff = cost * (1.0 + temperature * left * self.random.exponential());
            if change(self, &mut trial).is_none() {
                continue;
            }
            let tally = self.sites.tally(trial.cores());
            let factor = spending.factor(tally);
            if precedents
                .as_mut()
                .is_some_and(|precedents| precedents.rule_out(trial.cores(), cutoff / factor))
            {
                continue;
            }
            let cores = std::mem::take(&mut trial.congestion.cores);
            trial.assign(&flow);
            trial.congestion.cores = cores;
            let Some(mut settled) =
                recover(self.balancer.settle(&mut trial, cutoff / factor, self.meter))?
            else {
                continue;
            };
            if settled * factor < cutoff {
                settled = self.equilibrate(&mut trial, 2)?;
            }
            if let Some(precedents) = &mut precedents {
                precedents.learn(&trial);
            }
            settled *= factor * overload(&trial);
            if settled < cutoff {
                std::mem::swap(&mut flow, &mut trial);
                if let Some(precedents) = &mut precedents {
                    precedents.move_to(&flow);
                }
                cost = settled;
                if (!spending.allows(tally), cost) < least {
                    least = (!spending.allows(tally), cost);
                    best.assign(&flow);
                }
            }
        }
        self.equilibrate(&mut best, 8)?;
        Ok(best)
    }
}

/// The factor by which an overfull hop raises the cost of a flow.
fn overload(flow: &Flow) -> f64 {
    libm::exp(OVERLOAD_WEIGHT * (flow.peak() - MAX_UTILISATION).clamp(0.0, 1.0))
}
