//! Bytes in; a network, demands or a plan out; and back.

mod error;
mod import;
pub mod plan_file;
pub mod results;
mod table;

pub use error::ReadError;
pub use import::{DemandList, Import, Inspection, read};
