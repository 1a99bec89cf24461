//! A reader for each format. Networks and demands come out as a `Sketch`.

mod gnpy_line;
pub(crate) mod structured;
pub(crate) mod table;

use contraflow_core::model::Modulation;

pub use self::table::physical::{read_layout, read_modulations};
use crate::sketch::Sketch;

/// What a reader has found.
pub(crate) enum Content<'a> {
    Sketch(Box<Sketch>),
    /// The text of a plan file.
    Plan(&'a str),
    Modulations(Vec<Modulation>),
    Layout(Vec<(f64, f64)>),
}

impl From<Sketch> for Content<'_> {
    fn from(sketch: Sketch) -> Self {
        Self::Sketch(Box::new(sketch))
    }
}
