//! The released interface, which must keep working although no layer uses it.
//!
//! Every released path is declared here. A type that the layers still use as it is, such as
//! `ReadError`, is re-exported. Any other item is kept as it was released, in terms of the core's
//! released types: it converts to the model, calls the layers, and converts back.

mod choices;
mod import;

pub mod bundle;
pub mod export;
pub mod plan_file;
pub mod project;
pub mod results;

use std::sync::Arc;

use contraflow_core::{Metres, Node, Outcome, Plan, model};

pub use self::choices::Choices;
pub use self::import::{Import, read};
pub use crate::import::{DemandList, Inspection};
pub use crate::input::{
    Column, LengthUnit, MOST_BYTES, Preview, ReadError, TableKind, check_size, decode,
};
pub use crate::sketch::DemandUnit;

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

/// The note for a plan whose names the released types cannot hold.
fn note_on_names(plan: &model::Plan) -> Option<String> {
    let has_names = plan.network.links.iter().any(|link| link.name.is_some())
        || plan.demands().any(|demand| demand.name.is_some());
    has_names.then(|| "The names of the plan's links and demands were left out.".into())
}
