//! The released modules, which must keep working although the product no longer uses them.
//!
//! Each lists its items by name, so that the working code can grow without adding to the public
//! interface. An item that takes the core's released types converts them to the model, and calls the
//! working code. The rest of this crate does not import from here, as tests/layers.rs checks.

pub mod layout;
pub mod lesson;
pub mod link;
pub mod plots;
pub mod tables;
pub mod topology;
pub mod words;
