//! The optimiser: a large neighbourhood search. It improves the incumbent in *steps*. A step
//! depends only on the incumbent and on its own parameters, so a list of steps makes the same plan
//! again on any machine. `planning/policy.rs` chooses the steps.
//!
//! A step that lays fibres goes through [`design`], [`fit`] and [`colour`], and one that trims
//! fibres through the last two; all end with [`anneal`]. Where the crosstalk limit binds, [`evict`]
//! does the fitting. `docs/search.md` explains the whole.

mod abort;
mod anneal;
mod candidates;
mod colour;
mod design;
mod evict;
mod fit;
mod itinerary;
mod meter;
mod parameters;
pub(crate) mod pattern;
mod sites;
mod stepper;
mod tolls;

use serde::{Deserialize, Serialize};

use self::abort::Abort;
use self::stepper::Stepper;
use super::{Deadline, Problem};
use crate::model::{Action, Goal, Step};
use crate::state::Solution;

/// The best solution so far, which a step starts from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Incumbent {
    pub solution: Solution,
    pub pending_design: Option<PendingDesign>,
}

/// A design that gave no better plan yet. The next step with the same goal and level resumes it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PendingDesign {
    goal: Goal,
    pub level: u32,
    pub cost: f64,
    cores: Vec<u32>,
}

pub(crate) struct Taken {
    /// `None` if the step failed or ran out of time.
    pub made: Option<Incumbent>,
    pub effort: f64,
    /// If a dive laid too few fibres: roughly the share of the needed fibres that it laid.
    pub shortfall: Option<f64>,
}

pub(crate) fn take(problem: &Problem, step: Step, from: &Incumbent, deadline: Deadline) -> Taken {
    let mut stepper = Stepper::new(problem, step, from, deadline);
    let made = match step.action {
        Action::Polish => stepper.polish(),
        Action::Compact => stepper.compact().map(Incumbent::from),
        Action::Trim => stepper.trim().map(Incumbent::from),
        Action::Dive(dive) => stepper.dive(dive).map(Incumbent::from),
        Action::Lay(goal, level) => stepper.lay_anew(goal, level),
        // These run another method, and `planning` carries them out.
        Action::Mirror | Action::Orders(_) => Err(Abort::NoGain),
    };
    let Stepper { meter, shortfall, .. } = stepper;
    Taken { made: made.ok().filter(|_| !meter.is_late()), effort: meter.effort_spent(), shortfall }
}

impl From<Solution> for Incumbent {
    fn from(solution: Solution) -> Self {
        Self { solution, pending_design: None }
    }
}
