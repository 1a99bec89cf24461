//! Contraflow's drawings. Each is a [`Scene`]: shapes, the spots that answer a pointer, and the
//! same facts as a table. One painter puts any scene on any plotters backend, canvas or SVG.

pub mod chart;
mod curve;
mod ink;
mod key;
mod motion;
mod paint;
mod scene;
mod sheet;

// These two modules are internal to Contraflow's own crates, and may change in any release.
#[doc(hidden)]
pub mod drawings;
#[doc(hidden)]
pub mod text;

#[deprecated = "the crate `contraflow` replaces this"]
#[allow(deprecated)]
mod released;

pub use ink::{Ink, Theme};
pub use paint::{paint, svg, svg_in_millimetres};
#[allow(deprecated)]
pub use released::{layout, lesson, link, plots, tables, topology, words};
pub use scene::{Hotspot, Point, Scene, Table, Target};
