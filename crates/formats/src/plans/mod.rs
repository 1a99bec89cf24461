//! The plan file: JSON that names nodes, and counts fibres, cores and slots from 1.

mod document;
mod keys;
mod read;
mod settings;
mod stated;
mod write;

use contraflow_core::model::Plan;
use contraflow_core::verify::Fault;

pub use self::read::read;
pub(crate) use self::read::{is_plan, read_stored, read_up_to};
pub(crate) use self::settings::SettingsRecord;
pub(crate) use self::write::drop_nulls;
pub use self::write::write;
use crate::input::ReadError;
use crate::input::unknown::PLAN_FORMAT as FORMAT;

/// The newest version. A plan has the lowest whose readers would not misread it.
pub(crate) const VERSION: u64 = 3;
/// The newest version that the released types can hold.
pub(crate) const RELEASED_VERSION: u64 = 2;

/// What a plan file holds, verified.
#[derive(Clone, Debug, PartialEq)]
pub struct PlanFile {
    pub plan: Plan,
    /// What the user should know all the same.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PlanError {
    /// It is not a plan file.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    /// It is one, but the plan breaks a rule.
    #[error("{file}: the plan is not valid: {fault}.")]
    Invalid { file: String, fault: Fault },
}
