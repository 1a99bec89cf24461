//! The released interface, which must keep working although the product no longer uses it.
//!
//! Every released path is declared here. A type that the model still uses as it is, such as `Mode`,
//! is re-exported. Any other type is kept as it was released, and each of its functions converts to
//! the model, calls the layers, and converts back. A newcomer can skip this folder.

mod error;
mod network;
mod plan;
mod problem;
mod project;

pub mod heuristic;
pub mod lesson;
pub mod physics;
pub mod run;
pub mod settings;
pub mod simulate;
pub mod study;

pub use self::error::{Error, Refusal};
pub use self::network::{Ducts, Link, Metres, Network, Node, builtin};
pub use self::plan::{
    Lightpath, Outcome, Plan, Score, Signal, Summary, verify, verify_demands, verify_outcome,
};
pub use self::problem::{Problem, exact};
pub use self::project::{
    Demand, Demands, Kept, Physics, Project, Rules, Scenario, Settings, Slots,
};
pub use self::run::frontier;
pub use crate::assess::{Bill, Impact, Items, Reliability};
pub use crate::model::{
    Aim, Assessment, CoreRef, Cure, Diagnostic, Disjoint, Duct, Failure, Fibre, Hop, LinkId,
    Method, Mode, Modulation, NodeId, Obstacle, Position, Protection, Reach, Traffic, limits,
};
pub use crate::verify::Fault;

/// Converts each item of a list.
fn each<'a, A: 'a, B: From<&'a A>, List: FromIterator<B>>(
    items: impl IntoIterator<Item = &'a A>,
) -> List {
    items.into_iter().map(B::from).collect()
}
