//! Networks and plans, for other programs.

pub mod csv;
mod graphml;

pub use graphml::graphml;
