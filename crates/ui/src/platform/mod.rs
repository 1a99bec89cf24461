//! The browser around the state: the document, workers, the address, storage and downloads.

pub mod address;
pub mod app;
mod client;
pub mod dom;
pub mod download;
mod file_worker;
pub mod land;
pub mod lesson_worker;
pub mod opening;
pub mod png;
pub mod pool;
pub mod storage;
mod stored_files;
