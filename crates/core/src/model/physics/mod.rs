//! Reach, noise and crosstalk in dB. docs/physics.md gives the formulas and what they leave out.

mod leakage;
mod noise;
mod optics;

pub use self::leakage::{Leak, Leakage};
pub use self::noise::{Noise, Quality};
pub(crate) use self::optics::{Impairment, Optics};

pub(super) const SLOT_GHZ: f64 = 12.5;

pub fn decibels(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}

/// The inverse of [`decibels`].
fn ratio(decibels: f64) -> f64 {
    libm::exp10(decibels / 10.0)
}
