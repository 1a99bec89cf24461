//! Traffic that comes and goes. Requests arrive at random, hold their slots for a while and leave.
//! No fibre is added: one that finds no free spectrum is *blocked*.

mod arrivals;
mod curves;
mod doubts;
mod fibres;
mod loads;
mod operator;
mod policy;
mod routes;
mod sample;
mod setup;
mod simulator;
#[cfg(test)]
mod tests;

pub use self::curves::{Carried, Curves, Point};
pub use self::policy::Policy;
pub use self::sample::{Cause, Counts, Curve, Sample};
pub use self::setup::Simulation;
pub use self::simulator::Simulator;
use crate::model::Request;

/// The simulator's revision, which rises whenever it comes to give other counts, so that stored
/// ones are known to be stale.
/// `tests/simulate.rs` notices such a change.
pub const REVISION: u32 = 1;
