//! The released interface, which must keep working although no layer uses it.
//!
//! Every released path is declared here. A type that the layers still use as it is, such as
//! `ReadError`, is re-exported. Any other item is kept as it was released, in terms of the core's
//! released types: it converts to the model, calls the layers, and converts back.

mod import;

pub mod export;
pub mod plan_file;
pub mod project;
pub mod results;

use std::sync::Arc;

use contraflow_core::{Metres, Node, Outcome, Plan};

pub use self::import::{Import, read};
pub use crate::import::{DemandList, Inspection};
pub use crate::input::{
    Choices, Column, LengthUnit, MOST_BYTES, Preview, ReadError, TableKind, check_size, decode,
};
pub use crate::sketch::DemandUnit;

/// The files that a user has opened, packed for a link or a browser's storage.
pub mod bundle {
    pub use crate::import::bundle::{Source, pack, unpack};
}

/// Modulation formats and the coordinates of a fibre's cores, as text.
pub mod physical {
    pub use crate::readers::{read_layout, read_modulations};
    pub use crate::writers::physical::{write_layout, write_modulations};
}

/// What the user can say about a table, and the preview that helps them.
pub mod table {
    pub use crate::released::{Choices, Column, LengthUnit, Preview, TableKind};
}

/// The distance along the great circle, if both nodes are on the globe.
pub fn metres_between(a: &Node, b: &Node) -> Option<Metres> {
    Some(crate::sketch::distance(&a.into(), &b.into())?.metres())
}

fn outcome(plan: &Plan) -> Outcome {
    Arc::new(plan.clone()).into()
}
