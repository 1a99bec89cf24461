//! Sweeps over one variable, repeated over seeds, and the paper's experiments as such sweeps.

mod estimate;
pub mod paper;
mod results;
mod sweep;
mod trial;

pub use self::estimate::Estimate;
pub use self::results::{Measure, Quantity, Results};
pub use self::sweep::{Case, Design, Sweep, Variable};
pub use self::trial::{Digest, Trial};
