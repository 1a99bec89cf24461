//! Gives every demand of a multi-core fibre network a route, spectrum and cores.
//!
//! This crate knows no files, threads or DOM. Its indices count from 0.
//!
//! ```
//! use contraflow_core::{Demands, Scenario, Settings, Traffic, builtin, run, verify};
//!
//! let scenario = Scenario {
//!     network: builtin::network("n6s8").unwrap().into(),
//!     demands: Demands::Generated(Traffic { requests: 200, x: 8, ..Traffic::default() }),
//!     settings: Settings { slots: 50, orders: 10, ..Settings::default() },
//! };
//! let plan = run::plan(&scenario)?;
//! assert_eq!(verify(&plan), Ok(()));
//! # Ok::<(), contraflow_core::Error>(())
//! ```

mod bound;
mod budget;
pub mod builtin;
mod clock;
mod error;
pub mod exact;
mod fibre;
pub mod frontier;
pub mod heuristic;
pub mod lesson;
pub mod limits;
mod network;
pub mod physics;
mod plan;
mod problem;
mod random;
mod reach;
mod routes;
pub mod run;
mod scenario;
mod search;
mod solution;
mod spectrum;
pub mod study;
mod traffic;
mod verify;

pub use error::Error;
pub use fibre::Fibre;
pub use network::{Hop, Link, LinkId, Metres, Network, Node, NodeId, Position};
pub use physics::{Modulation, Physics};
pub use plan::{CoreRef, Lightpath, Plan, Score, Signal, Summary};
pub use problem::Problem;
pub use scenario::{Demands, Method, Mode, Scenario, Settings};
pub use traffic::{Demand, Slots, Traffic};
pub use verify::{Fault, verify};
