//! Bytes in; a network, demands or a plan out; and back.

pub mod bundle;
mod clean;
mod demands;
mod ducts;
mod ends;
mod error;
pub mod export;
mod geography;
mod geometry;
mod import;
mod join;
mod limits;
mod links;
mod names;
mod notes;
pub mod physical;
pub mod plan_file;
mod plausible;
pub mod project;
mod released;
pub mod results;
mod segments;
mod sketch;
mod structured;
pub mod table;
mod text;
mod unknown;

pub use demands::{DemandList, DemandUnit};
pub use error::ReadError;
pub use geography::metres_between;
pub use import::{Import, Inspection, read};
pub use limits::{MOST_BYTES, check_size};
pub use table::{Choices, Column, LengthUnit, Preview, TableKind};
pub use text::decode;
