//! Where to draw each node: at its own coordinates if it has any, and otherwise by its links.

pub use crate::drawings::layout::places;
