//! Takes the steps of an earlier search again.

use std::collections::VecDeque;

use super::task::StepReport;
use crate::model::{Cure, Diagnostic, Method, Replay, Solver, Step, settings};
use crate::solve::Deadline;

/// The most effort that a search can have spent in a second. Steps within this rate ignore the time
/// limit, so that a slower or busier machine still makes the same plan.
const MOST_EFFORT_A_SECOND: f64 = 2000.0;

/// The first pass has been the same since this revision, so a list of no steps still gives its plan.
const FIRST_PASS_SINCE: u32 = 3;

#[derive(Clone)]
pub(super) struct Replayer {
    steps: VecDeque<Step>,
    taken: usize,
    /// The effort that may still be spent off the clock.
    credit: f64,
    /// Whether the step under way is held to the clock.
    is_on_clock: bool,
}

impl Replayer {
    /// The replayer of a solver's steps, if it has any. The error says why they cannot be taken.
    pub fn new(solver: &Solver) -> Result<Option<Self>, Diagnostic> {
        let replay = solver.replay.as_deref().and_then(|text| text.parse().ok());
        let Some(Replay { revision, steps }) = replay else { return Ok(None) };
        let is_first_pass =
            steps.is_empty() && (FIRST_PASS_SINCE..Method::Search.revision()).contains(&revision);
        if revision != Method::Search.revision() && !is_first_pass {
            return Err(afresh("The steps are from another version of the optimiser"));
        }
        let credit = solver.time_limit.map_or(f64::INFINITY, |limit| limit * MOST_EFFORT_A_SECOND);
        Ok(Some(Self { steps: steps.into(), taken: 0, credit, is_on_clock: false }))
    }

    /// The next step, and the seconds that it may take.
    pub fn next_step(&mut self, deadline: Deadline) -> Option<(Step, Option<f64>)> {
        let step = self.steps.pop_front()?;
        self.is_on_clock = f64::from(step.effort) > self.credit;
        Some((step, deadline.seconds_left().filter(|_| self.is_on_clock)))
    }

    /// Fails if the step made nothing, since the later ones then have nothing to start from.
    pub fn learn(&mut self, report: &StepReport, deadline: Deadline) -> Result<(), Diagnostic> {
        self.credit -= report.effort;
        self.taken += 1;
        let number = self.taken;
        let all = self.taken + self.steps.len();
        match report.found {
            Some(_) => Ok(()),
            None if self.is_on_clock && deadline.has_passed() => {
                let cause = format!(
                    "The time limit ended step {number} of {all}, so this is not the plan that the steps lead to."
                );
                let limit = &settings::TIME_LIMIT;
                Err(Diagnostic::new(cause, [Cure::Raise(limit)]).about(limit))
            }
            None => Err(afresh(&format!("Step {number} of {all} cannot be repeated"))),
        }
    }
}

fn afresh(reason: &str) -> Diagnostic {
    let cause = format!("{reason}, so the search ran afresh and its plan may differ.");
    Diagnostic::new(cause, []).about(&settings::REPLAY)
}
