//! Gives every demand of a multi-core fibre network a route, spectrum and cores.
//!
//! This crate knows no files, threads or DOM. Its indices count from 0.
//!
//! ```
//! use contraflow_core::{Demands, Project, Scenario, Settings, Traffic, builtin, run, verify_outcome};
//!
//! let project = Project::from(Scenario {
//!     network: builtin::network("n6s8").unwrap().into(),
//!     demands: Demands::Generated(Traffic { requests: 200, x: 8, ..Traffic::default() }),
//!     settings: Settings { slots: 50, orders: 10, ..Settings::default() },
//! });
//! let outcome = run::solve(&project)?;
//! assert_eq!(verify_outcome(&outcome), Ok(()));
//! # Ok::<(), contraflow_core::Refusal>(())
//! ```

// The layers, from the ground up. Each uses only those before it, as tests/layers.rs checks.
mod model;

mod routing;

mod state;

mod assess;

mod verify;

mod solve;

pub mod run;

pub mod study;

pub mod simulate;

pub mod lesson;

mod released;

pub use assess::{Bill, Impact, Items, Reliability};
pub use model::{
    Aim, Assessment, CoreRef, Cure, Demand, Demands, Diagnostic, Disjoint, Duct, Ducts, Error,
    Failure, Fibre, Hop, Kept, Lightpath, Link, LinkId, Method, Metres, Mode, Modulation, Network,
    Node, NodeId, Obstacle, Outcome, Physics, Plan, Position, Project, Protection, Reach, Refusal,
    Rules, Scenario, Score, Settings, Signal, Slots, Summary, Traffic, builtin, limits, physics,
    settings,
};
pub use released::heuristic;
pub use run::frontier;
pub use solve::{Problem, exact};
pub use verify::{Fault, verify, verify_demands, verify_outcome};
