//! Numbers and results as people read them.

pub use crate::text::words::{
    availability, carried, counted, curve, decibels, detour, failing, grouped, impact, load,
    method, noise_sources, proof, proved, purchase, quality, reliability, rounded, route, share,
    size, stated, worst_crosstalk, worst_cut, worst_signal,
};
#[doc(hidden)]
pub use crate::text::words::{design, policy};
