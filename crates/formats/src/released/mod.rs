//! The public modules, which must keep working. No layer uses them.

pub mod export;
pub mod plan_file;
pub mod results;

use std::sync::Arc;

use contraflow_core::{Outcome, Plan};

/// The files that a user has opened, packed for a link or a browser's storage.
pub mod bundle {
    pub use crate::import::bundle::{Source, pack, unpack};
}

/// Modulation formats and the coordinates of a fibre's cores, as text.
pub mod physical {
    pub use crate::readers::{read_layout, read_modulations};
    pub use crate::writers::physical::{write_layout, write_modulations};
}

/// A project from what the user gave, and back.
pub mod project {
    pub use crate::import::project::{options, read, read_table};
    pub use crate::writers::settings::{argument, entries, file_argument};
}

/// What the user can say about a table, and the preview that helps them.
pub mod table {
    pub use crate::input::{Choices, Column, LengthUnit, Preview, TableKind};
}

fn outcome(plan: &Plan) -> Outcome {
    Arc::new(plan.clone()).into()
}
