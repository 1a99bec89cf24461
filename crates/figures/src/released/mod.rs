//! The released modules. Each lists its items by name, so that the working code can grow without
//! adding to the public interface. The rest of this crate does not import from here.

pub mod layout;
pub mod lesson;
pub mod link;
pub mod plots;
pub mod tables;
pub mod topology;
pub mod words;
