//! The drawings of the lesson.

use std::ops::Range;

use contraflow_core::lesson::{Edge, Tide};
use contraflow_core::{Hop, Plan};

use crate::drawings::lesson;
pub use crate::drawings::lesson::{Spot, anatomy, choices, cost, leak, misread, sandbox};
use crate::{Point, Scene};

/// Draws the auxiliary graph: a column of cores for each link, each joined to every core of the
/// next.
pub fn auxiliary_graph(plan: &Plan, route: &[Hop], graph: &[Vec<Edge>], width: f64) -> Scene {
    lesson::auxiliary_graph(&plan.into(), route, graph, width)
}

/// Draws the links of a route before a demand is placed, with a window across them.
pub fn window(
    before: &Plan,
    route: &[Hop],
    graph: &[Vec<Edge>],
    window: Range<usize>,
    width: f64,
) -> Scene {
    window_within(before, route, graph, window, (width, f64::INFINITY))
}

/// Draws [`window()`] with thinner cores where that helps the scene to fit a height.
pub fn window_within(
    before: &Plan,
    route: &[Hop],
    graph: &[Vec<Edge>],
    window: Range<usize>,
    size: Point,
) -> Scene {
    lesson::window(&before.into(), route, graph, window, size)
}

/// Draws one fibre under live traffic.
pub fn tide(tide: &Tide, width: f64) -> Scene {
    lesson::tide(&tide.into(), width)
}
