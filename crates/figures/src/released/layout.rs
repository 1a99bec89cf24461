//! Where to draw each node: at its own coordinates if it has any, and otherwise by its links.

use contraflow_core::Network;

use crate::Point;
use crate::drawings::layout;

/// A place for every node, in any unit; y grows downwards.
pub fn places(network: &Network) -> Vec<Point> {
    layout::places(&network.into())
}
