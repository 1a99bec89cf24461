//! Sweeps over one variable, repeated over seeds, and the paper's experiments as such sweeps.

mod estimate;
pub mod paper;
mod results;
mod sweep;

pub use self::estimate::Estimate;
pub use self::results::{Measure, Results, Row};
pub use self::sweep::{Case, Design, Sweep, Variable};
