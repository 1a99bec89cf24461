//! Contraflow's drawings. Each is a [`Scene`]: shapes, the spots that answer a pointer, and the
//! same facts as a table. One painter puts any scene on any plotters backend, canvas or SVG.

pub mod chart;
mod ink;
mod key;
pub mod layout;
pub mod lesson;
pub mod link;
mod motion;
mod paint;
pub mod plots;
mod scene;
mod sheet;
pub mod tables;
pub mod topology;
pub mod words;

pub use ink::{Ink, Theme};
pub use paint::{paint, svg, svg_in_millimetres};
pub use scene::{Hotspot, Point, Scene, Table, Target};
