//! The browser around the state: the document, workers, the address, storage and downloads.

pub mod address;
pub mod app;
mod clerk;
pub mod dom;
pub mod download;
pub mod land;
pub mod opening;
pub mod planners;
pub mod png;
mod shelf;
pub mod simulators;
pub mod storage;
pub mod tutor;
mod worker;
