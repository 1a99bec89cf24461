//! The network as a map, on which each link shows its fibres.

pub use crate::drawings::topology::{Frame, Land, Map, Topology, Viewport};
