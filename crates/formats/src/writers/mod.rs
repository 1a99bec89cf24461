//! Networks, plans, settings and results, as text for people and other programs.

pub mod csv;
pub mod graphml;
pub mod physical;
pub mod results;
pub mod settings;
