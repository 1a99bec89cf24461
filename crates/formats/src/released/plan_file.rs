//! The plan file: JSON that names nodes, and counts fibres, cores and slots from 1.

use std::sync::Arc;

use contraflow_core::Plan;

use super::outcome;
use crate::input::ReadError;
pub use crate::plans::{PlanError, PlanFile, open, write_outcome};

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
