//! Decides what the optimiser tries next, and for how long.

use super::task::Outcome;
use crate::search::{Aim, Step};
use crate::{Method, Scenario};

/// Without a time limit, the effort of a whole search: so much for each demand, within these ends.
const EFFORT_PER_DEMAND: f64 = 8.0;
const EFFORTS: (f64, f64) = (200.0, 16_000.0);
/// Until this share of a search has passed, it tries for fewer fibres.
const SHRINKING_ENDS: f64 = 0.75;
/// After this share, it only polishes.
const RELAYING_ENDS: f64 = 0.8;
/// Without a time limit, this many steps start from the same plan.
pub(super) const LANES: usize = 2;

pub(super) struct Pace {
    /// The effort of the whole search, if that is fixed.
    budget: Option<f64>,
    effort_spent: f64,
    seconds_spent: f64,
    steps: u32,
    /// How many fibres to drop at once. It halves when that fails.
    stride: u32,
    shrink_effort: f64,
    least_effort: f64,
    /// Fibres laid at a time.
    copies: u32,
    quiet_failures: u32,
    /// Turns to quiet when a crosstalk limit has added fibres to a design.
    shrink_aim: Aim,
}

/// Where a search stands.
pub(super) struct Standing {
    pub fibres: u32,
    pub bound: u32,
    pub max_fibres: Option<u32>,
    /// The time limit, and what is left of it.
    pub seconds: Option<(f64, f64)>,
}

impl Pace {
    pub fn new(scenario: &Scenario) -> Self {
        let (settings, demands) = (&scenario.settings, scenario.demands.count() as f64);
        let budget = (EFFORT_PER_DEMAND * demands).clamp(EFFORTS.0, EFFORTS.1);
        let least_effort = (demands * 0.08).clamp(5.0, 500.0);
        Self {
            budget: (settings.time_limit.is_none() || settings.method == Method::Exact)
                .then_some(budget),
            effort_spent: 0.0,
            seconds_spent: 0.0,
            steps: 0,
            stride: u32::MAX,
            shrink_effort: least_effort,
            least_effort,
            copies: settings.mode.copies(),
            quiet_failures: 0,
            shrink_aim: Aim::Room,
        }
    }

    /// The share of the search that has passed.
    pub fn progress(&self, seconds: Option<(f64, f64)>) -> f64 {
        let by_effort = self.budget.map_or(0.0, |budget| self.effort_spent / budget);
        by_effort.max(seconds.map_or(0.0, |(limit, left)| 1.0 - left / limit)).min(1.0)
    }

    /// Whether fewer fibres have become hard to find.
    pub fn is_struggling(&self) -> bool {
        self.shrink_effort > 1.5 * self.least_effort
    }

    /// The effort that one lane can still spend.
    fn effort_left(&self, seconds: Option<(f64, f64)>) -> f64 {
        let speed = (self.effort_spent + 25.0) / (self.seconds_spent + 0.05);
        let by_clock = seconds.map_or(f64::MAX, |(_, left)| 0.8 * left * speed);
        by_clock
            .min(self.budget.map_or(f64::MAX, |budget| (budget - self.effort_spent) / LANES as f64))
    }

    pub fn next_step(
        &mut self,
        Standing { fibres, bound, max_fibres, seconds }: Standing,
    ) -> Option<Step> {
        let (progress, left) = (self.progress(seconds), self.effort_left(seconds));
        if left < self.least_effort.min(20.0) / 2.0 {
            return None;
        }
        let floor = bound.max(max_fibres.unwrap_or(0) / self.copies * self.copies);
        let whole = left / (1.0 - progress).max(0.01);
        self.steps += 1;
        let (lay, effort) = if fibres > floor && (progress < SHRINKING_ENDS || max_fibres.is_some())
        {
            let gap = (fibres - floor).div_ceil(self.copies);
            self.stride = self.stride.min(if max_fibres.is_some() { gap } else { gap.div_ceil(2) });
            // Steps side by side try different strides.
            let stride =
                if self.steps.is_multiple_of(2) { self.stride.div_ceil(2) } else { self.stride };
            (
                Some((self.shrink_aim, fibres - stride * self.copies)),
                self.shrink_effort.min(whole / 6.0),
            )
        } else if progress < RELAYING_ENDS
            && self.steps % (2 + self.quiet_failures) < 2
            && (max_fibres.is_some() || progress < SHRINKING_ENDS)
        {
            let allowed = max_fibres.map_or(fibres, |most| most.min(2 * fibres));
            (Some((Aim::Quiet, allowed)), whole * (0.03 + 0.5 * progress))
        } else {
            (None, if progress < SHRINKING_ENDS { whole / 10.0 } else { left })
        };
        Some(Step { number: self.steps, effort: effort.min(left).ceil() as u32, lay })
    }

    pub fn learn(&mut self, outcome: &Outcome, fibres_now: u32) {
        // Even a step that fails at once must bring the end nearer.
        self.effort_spent += outcome.effort.max(0.1);
        self.seconds_spent += outcome.seconds;
        let Some((aim, fibres)) = outcome.step.lay else { return };
        let built = outcome.found.as_ref().filter(|found| found.footing.draft.is_none());
        match (
            built.map(|found| found.footing.solution.score.fibres),
            fibres_now.saturating_sub(fibres) / self.copies,
        ) {
            (Some(built), _) if built <= fibres => {}
            (Some(_), 1..) if aim == Aim::Room => self.shrink_aim = Aim::Quiet,
            (Some(built), _) if built < fibres_now => {}
            (_, 0) => self.quiet_failures += u32::from(aim == Aim::Quiet),
            (built, 1) => {
                self.shrink_effort = (self.shrink_effort * 1.4).min(1e7);
                if built.is_none() {
                    self.shrink_aim = Aim::Room;
                }
            }
            (_, stride) => self.stride = self.stride.min(stride / 2),
        }
    }
}
