//! Moves the crowded nodes of a small network a little apart, so that each link has room for its count.

use std::collections::BTreeSet;

use contraflow_core::model::Network;

use crate::Point;
use crate::scene::{between, distance};

const MOST_NODES: usize = 40;
const ROUNDS: usize = 40;
/// The length in pixels to which short links are stretched, if the map has the space.
const LEAST_LENGTH: f64 = 50.0;
/// The farthest that a node may move, in pixels.
const MOST_SHIFT: f64 = 34.0;
const EDGE: f64 = 12.0;

/// Moves crowded nodes apart. `points` are the nodes' pixels in a map of the given size.
pub(super) fn spread(points: &mut [Point], network: &Network, (width, height): Point) {
    if points.len() > MOST_NODES {
        return;
    }
    let origins = points.to_vec();
    let length = LEAST_LENGTH.min(0.66 * (width * height / points.len() as f64).sqrt());
    // Parallel links push no harder than one link.
    let mut seen = BTreeSet::new();
    let links = network.links.iter().filter(|link| seen.insert(link.ends()));
    let mut pairs = Vec::from_iter(links.map(|link| (link.a, link.b, length)));
    pairs.extend((0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b, 0.75 * length))));
    for _ in 0..ROUNDS {
        for &(a, b, least) in &pairs {
            let gap = distance(points[a], points[b]);
            if gap > 0.0 && gap < least {
                let share = 0.3 * (gap - least) / gap;
                (points[a], points[b]) =
                    (between(points[a], points[b], share), between(points[b], points[a], share));
            }
        }
        for (point, &origin) in points.iter_mut().zip(&origins) {
            let (x, y) = between(origin, *point, (MOST_SHIFT / distance(origin, *point)).min(1.0));
            // No node is pushed out of view, and none that is out of view is pulled in.
            let within = |at: f64, origin: f64, size: f64| {
                at.max(EDGE.min(origin)).min((size - EDGE).max(origin))
            };
            *point = (within(x, origin.0, width), within(y, origin.1, height));
        }
    }
}
