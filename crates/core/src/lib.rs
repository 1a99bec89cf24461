//! The model and the methods of Contraflow, which gives every demand of a multi-core fibre network a
//! route, spectrum and cores. This crate knows no files, threads or DOM. Its indices count from 0.
//!
//! New programs should use the crate `contraflow`. What is documented here was released, and keeps
//! working. The hidden modules are internal to Contraflow's own crates, and may change at any time.

// The layers must not use the released interface.
#![deny(deprecated)]

// The layers, from the ground up. Each uses only those before it, as tests/layers.rs checks.
#[doc(hidden)]
pub mod model;

mod routing;

mod state;

#[doc(hidden)]
pub mod assess;

#[doc(hidden)]
pub mod verify;

#[doc(hidden)]
pub mod solve;

#[doc(hidden)]
pub mod planning;

#[doc(hidden)]
pub mod sweeps;

#[doc(hidden)]
pub mod simulation;

#[doc(hidden)]
pub mod teaching;

#[deprecated = "the crate `contraflow` replaces this"]
mod released;

#[allow(deprecated)]
pub use released::*;
