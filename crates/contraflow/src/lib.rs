// The manual's page is the crate's documentation, so its examples run as tests. In a package the page
// lies elsewhere, and Cargo tells where.
#![doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]

mod error;
mod input;
mod job;
mod plan;

pub use error::{Error, ErrorKind, Note};
pub use input::Input;
pub use job::{Job, Resumed};
pub use plan::Plan;

/// What Contraflow's own command line and page need beyond the above. It may change at any time.
#[doc(hidden)]
pub mod internal {
    pub use crate::error::{idle_flag, worded};
    pub use crate::input::assembly::{Fault, Parts};
    pub use crate::input::files::bytes;
    pub use crate::input::{Posed, Reader};
    pub use crate::job::rows::Rows;
    pub use crate::job::schedule::{Finished, Schedule};
    pub use crate::job::task::{Report, Subject, Task, TrafficSetup, TrafficWorker, Work};
}
