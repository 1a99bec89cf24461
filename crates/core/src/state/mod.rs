//! The fibres that are laid, the lightpaths in them, and what those do to each other.

mod crosstalk_filter;
mod exposure;
mod free_windows;
pub(crate) mod lanes;
mod link;
mod margins;
mod network;
mod occupants;
mod shared_offers;
mod sharers;
mod sharing;
mod slot_sets;
mod solution;
#[cfg(test)]
mod tests;

pub(crate) use self::exposure::{Exposure, Ramp};
pub(crate) use self::free_windows::FreeWindows;
pub(crate) use self::link::{LinkState, Offer};
pub(crate) use self::margins::{Margins, Power};
pub(crate) use self::network::{Blocked, NetworkState};
pub(crate) use self::occupants::Occupant;
pub(crate) use self::shared_offers::SharedCost;
pub(crate) use self::solution::{Placement, Solution};

/// The number by which the owner of a state knows one of its lightpaths.
pub(crate) type LightpathId = usize;
