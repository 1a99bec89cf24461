//! The steps that make a sketch valid and plausible, each with a note of what was changed.

pub(crate) mod demands;
pub(crate) mod ends;
pub(crate) mod geography;
pub(crate) mod lines;
pub(crate) mod links;
pub(crate) mod nodes;
mod parallel;
pub(crate) mod plausible;
pub(crate) mod segments;
