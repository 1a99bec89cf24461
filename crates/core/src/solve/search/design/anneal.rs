//! Simulated annealing of a design. Each move is judged by the flow that results.

use super::cuts::Cuts;
use super::moves::Move;
use super::target::Target;
use super::{Designer, Flow};
use crate::solve::search::abort::{Result, recover};

/// Congestion alone would tolerate a single overfull hop. So past this peak utilisation, each
/// further per cent adds `OVERLOAD_WEIGHT` per cent to the cost.
const MAX_UTILISATION: f64 = 0.99;
const OVERLOAD_WEIGHT: f64 = 24.0;
/// Starting temperatures, of which each run draws one, since no one suits all networks.
const TEMPERATURES: [f64; 4] = [0.3, 0.6, 1.5, 4.0];
/// Crosstalk is a gentler cost than congestion, so its temperature is divided by this.
const CROSSTALK_COOLING: f64 = 6.0;

impl Designer<'_> {
    /// Returns the best design found. A design that `target` allows beats any that it does not.
    pub(super) fn anneal(
        &mut self,
        mut flow: Flow,
        target: Target,
        change: Move,
        effort: f64,
    ) -> Result<Flow> {
        let allowance = self.meter.allow(effort);
        let tally = self.sites.tally(flow.cores());
        let mut cost = self.balance(&mut flow, 6)? * target.factor(tally) * overload(&flow);
        let mut best = flow.clone();
        let mut least = (!target.allows(tally), cost);
        let mut trial = flow.clone();
        let counts_crosstalk = flow.congestion.crosstalk_weight > 0.0;
        let mut cuts = Cuts::new(self.problem, &flow);
        let temperature = self.random.pick(&TEMPERATURES)
            / self.sites.all.len() as f64
            / if counts_crosstalk { CROSSTALK_COOLING } else { 1.0 };
        while let Some(left) = self.meter.left(allowance) {
            self.meter.spend(300 + 8 * self.sites.all.len() + std::mem::take(&mut cuts.ticks))?;
            // Most moves are rejected before they need the routes, so those are copied later.
            trial.congestion.cores.clone_from(&flow.congestion.cores);
            trial.load.clone_from(&flow.load);
            let cutoff = cost * (1.0 + temperature * left * self.random.exponential());
            if change(self, &mut trial).is_none() {
                continue;
            }
            let tally = self.sites.tally(trial.cores());
            let factor = target.factor(tally);
            if cuts.rule_out(trial.cores(), cutoff / factor) {
                continue;
            }
            let cores = std::mem::take(&mut trial.congestion.cores);
            trial.assign(&flow);
            trial.congestion.cores = cores;
            let settled = self.balancer.settle(&mut trial, cutoff / factor, self.meter);
            let Some(mut settled) = recover(settled)? else { continue };
            if settled * factor < cutoff {
                settled = self.balance(&mut trial, 2)?;
            }
            cuts.add(&trial);
            settled *= factor * overload(&trial);
            if settled < cutoff {
                std::mem::swap(&mut flow, &mut trial);
                cuts.move_to(&flow);
                cost = settled;
                if (!target.allows(tally), cost) < least {
                    least = (!target.allows(tally), cost);
                    best.assign(&flow);
                }
            }
        }
        self.balance(&mut best, 8)?;
        Ok(best)
    }
}

/// The factor by which an overfull hop raises the cost of a flow.
fn overload(flow: &Flow) -> f64 {
    libm::exp(OVERLOAD_WEIGHT * (flow.peak_utilisation() - MAX_UTILISATION).clamp(0.0, 1.0))
}
