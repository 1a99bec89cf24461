//! The plan file: JSON that names nodes, and counts fibres, cores and slots from 1.

use std::sync::Arc;

use contraflow_core::{Outcome, Plan};

use super::{note_on_names, outcome};
use crate::input::ReadError;
use crate::plans;
pub use crate::plans::PlanError;

/// What a plan file holds, verified.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlanFile {
    pub outcome: Outcome,
    /// What the user should know all the same.
    pub notes: Vec<String>,
}

/// Reads a plan file and verifies the plan. `file` is the name that errors give.
/// A plan of version 3 is refused, and names are left out.
pub fn open(file: &str, bytes: &[u8]) -> Result<PlanFile, PlanError> {
    let plans::PlanFile { plan, mut notes } =
        plans::read_up_to(file, bytes, plans::RELEASED_VERSION)?;
    notes.extend(note_on_names(&plan));
    Ok(PlanFile { outcome: (&plan).into(), notes })
}

/// The plan as JSON, one lightpath a line.
pub fn write_outcome(outcome: &Outcome) -> String {
    plans::write(&outcome.into())
}

/// As [`open`], for a plan without backups.
pub fn read(file: &str, bytes: &[u8]) -> Result<Plan, PlanError> {
    let outcome = open(file, bytes)?.outcome;
    if outcome.protected().next().is_some() {
        return Err(ReadError::new(
            file,
            "The plan has backups, which this program does not read.",
        )
        .into());
    }
    Ok(Arc::unwrap_or_clone(outcome.plan))
}

/// As [`write_outcome`].
pub fn write(plan: &Plan) -> String {
    write_outcome(&outcome(plan))
}
