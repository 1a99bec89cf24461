//! Traffic that comes and goes. Requests arrive at random, hold their slots for a while and leave.
//! No fibre is added: one that finds no room is *blocked*.
//!
//! ```
//! use contraflow_core::simulate::{Curves, Live, Policy, Simulation, Simulator};
//! use contraflow_core::{Demands, Mode, Project, Scenario, Settings, Traffic, builtin};
//!
//! let project = Project::from(Scenario {
//!     network: builtin::network("n6s8").unwrap().into(),
//!     demands: Demands::Generated(Traffic::default()),
//!     settings: Settings::default(),
//! });
//! let mut live = Live::default();
//! live.loads = Some(vec![500.0]);
//! live.requests = 2000;
//! let simulation = Simulation::new(&project, &[], &[Mode::Co], &[Policy::FirstFit], live)?;
//! let mut simulator = Simulator::new(&simulation);
//! let samples = Vec::from_iter((0..simulation.runs()).map(|run| simulator.run(run)));
//! assert!(Curves::of(&samples).points[0].blocking.mean > 0.0);
//! # Ok::<(), contraflow_core::Diagnostic>(())
//! ```

mod arrivals;
mod curves;
mod doubts;
mod fibres;
mod loads;
mod operator;
mod policy;
mod routes;
mod sample;
mod simulation;
mod simulator;
#[cfg(test)]
mod tests;

use self::arrivals::Request;
pub use self::curves::{Carried, Curves, Point};
pub use self::policy::Policy;
pub use self::sample::{Cause, Counts, Curve, Sample};
pub use self::simulation::Simulation;
pub use self::simulator::Simulator;
pub use crate::model::{Arrivals, Directions, Live, RouteOrder, Sizes};

/// Rises whenever a simulation comes to give other counts, so that stored ones are known to be stale.
/// `tests/simulate.rs` notices such a change.
pub const REVISION: u32 = 1;
