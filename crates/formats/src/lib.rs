//! Bytes in; a network, demands or a plan out; and back.

// The layers, as the data flows. Each uses only those before it, as tests/layers.rs checks.
// They are internal and no promise: `released` declares the public paths.
#[doc(hidden)]
pub mod input;

#[doc(hidden)]
pub mod sketch;

#[doc(hidden)]
pub mod readers;

mod cleaning;

#[doc(hidden)]
pub mod plans;

#[doc(hidden)]
pub mod import;

#[doc(hidden)]
pub mod writers;

#[deprecated = "the crate `contraflow` replaces this"]
#[allow(deprecated)]
mod released;

#[allow(deprecated)]
pub use released::*;
