//! Bytes in; a network, demands or a plan out; and back.

// The layers, as the data flows. Each uses only those before it, as tests/layers.rs checks.
// They are internal and no promise: the public paths are the re-exports below.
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

mod released;

pub use import::{DemandList, Import, Inspection, read};
pub use input::{
    Choices, Column, LengthUnit, MOST_BYTES, Preview, ReadError, TableKind, check_size, decode,
};
pub use released::{bundle, export, physical, plan_file, project, results, table};
pub use sketch::{DemandUnit, metres_between};
