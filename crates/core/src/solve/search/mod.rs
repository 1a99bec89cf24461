//! The optimiser: a large neighbourhood search. It improves the incumbent in *steps*, each of which
//! depends only on that and on its own numbers, so that a list of steps makes the same plan again on
//! any machine. `run/policy.rs` chooses the steps.
//!
//! A step that lays fibres goes through [`design`], [`fit`] and [`colour`], and one that trims them
//! through the last two; all end with [`anneal`]. Where the crosstalk limit binds, [`evict`] does the fitting.

mod abort;
mod anneal;
mod candidates;
mod colour;
mod design;
mod evict;
mod fit;
mod itinerary;
mod meter;
pub(crate) mod pattern;
mod recipe;
mod sites;
mod stepper;
mod tolls;

use serde::{Deserialize, Serialize};

use self::abort::Abort;
use self::stepper::Stepper;
use super::{Deadline, Problem};
use crate::model::{Action, Goal, Step};
use crate::state::Solution;

/// The best so far, which a step starts from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Incumbent {
    pub solution: Solution,
    pub draft: Option<Draft>,
}

/// Fibres for a better plan, which the next step may improve on though they gave no such plan yet.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Draft {
    goal: Goal,
    pub level: u32,
    pub cost: f64,
    cores: Vec<u32>,
}

/// What a step has done.
pub(crate) struct Taken {
    /// None if it failed, or ran out of time.
    pub made: Option<Incumbent>,
    pub effort: f64,
    /// If the traffic needed more than its dive had laid: about what share of that the dive laid.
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
        // It takes a run of its own, which a task starts.
        Action::Mirror => Err(Abort::NoGain),
    };
    let Stepper { meter, shortfall, .. } = stepper;
    Taken { made: made.ok().filter(|_| !meter.is_late()), effort: meter.effort_spent(), shortfall }
}

impl From<Solution> for Incumbent {
    fn from(solution: Solution) -> Self {
        Self { solution, draft: None }
    }
}
