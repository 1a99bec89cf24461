//! The drawings of the lesson.

mod anatomy;
mod choices;
mod graph;
mod leak;
mod sandbox;
mod tide;
mod window;

pub use self::anatomy::anatomy;
pub use self::choices::choices;
pub use self::graph::auxiliary_graph;
pub use self::leak::{leak, misread};
pub use self::sandbox::{Spot, sandbox};
pub use self::tide::tide;
pub use self::window::window;
use crate::text::words::grouped;

/// The caption under a grid of slots.
const SLOTS_CAPTION: &str = "slots (one row for each core)";

/// Formats a cost given in hundredths, as the paper writes costs.
pub fn cost(hundredths: u64) -> String {
    match hundredths % 100 {
        0 => grouped(hundredths / 100),
        rest => format!("{}.{rest:02}", grouped(hundredths / 100)),
    }
}
