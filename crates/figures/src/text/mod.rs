//! Results as tables and in words.

pub mod tables;
pub mod words;
