//! The line along which a link is drawn. A lone link is straight, and parallel links fan out as arcs.

use contraflow_core::model::{Hop, Network};

use super::Viewport;
use crate::Point;
use crate::curve::Curve;
use crate::scene::distance;

/// The gap between the middles of neighbouring arcs, in pixels, where there is room. Two counts fit side by side.
const GAP: f64 = 30.0;
/// The fan of a short link is as wide as this share of its length, so that its arcs stay gentle.
const BREADTH: f64 = 0.5;
/// However short their link, arcs keep this gap if the map has room, so that a pointer can part them.
const LEAST_GAP: f64 = 16.0;
/// A fan keeps this far from the map's edge, to leave room for a count.
const EDGE: f64 = 9.0;
/// A fan may always reach this far to each side, which the map's margin allows.
const LEAST_ROOM: f64 = 17.0;

/// The curve of each link, from its node `a` to its node `b`. `points` are the nodes' pixels in a
/// map of the given size.
pub(super) fn of_links(
    network: &Network,
    points: &[Point],
    viewport: Viewport,
    size: Point,
) -> Vec<Curve> {
    let straight = network.links.iter().map(|link| Curve::straight(points[link.a], points[link.b]));
    let mut curves = Vec::from_iter(straight);
    // The links of a fan keep the network's order. Sides are told from the lower node, so that it
    // does not matter which way round a link is listed.
    let mut order = Vec::from_iter(network.links.iter().map(|link| link.ends()).zip(0_usize..));
    order.sort_unstable();
    for fan in order.chunk_by(|a, b| a.0 == b.0).filter(|fan| fan.len() > 1) {
        let [low, high] = fan[0].0.map(|node| points[node]);
        let chord = Curve::straight(low, high);
        let (side, gaps) = (chord.side(), (fan.len() - 1) as f64);
        let room = (viewport.room_at(chord.at(0.5), side, size) - EDGE).max(LEAST_ROOM);
        let gap =
            (BREADTH * distance(low, high) / gaps).clamp(LEAST_GAP, GAP).min(2.0 * room / gaps);
        for (place, &(_, link)) in fan.iter().enumerate() {
            let offset = gap * (gaps / 2.0 - place as f64);
            curves[link].bulge = (offset * side.0, offset * side.1);
        }
    }
    curves
}

/// The curve of a hop's link, in the direction of the hop.
pub(super) fn of_hop(network: &Network, curves: &[Curve], hop: Hop) -> Curve {
    let curve = curves[hop.link()];
    if network.ends(hop).0 == network.links[hop.link()].a { curve } else { curve.reversed() }
}
