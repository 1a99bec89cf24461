//! Checks the nodes' positions, and derives missing lengths from them.

use std::collections::HashMap;

use contraflow_core::model::{Length, LinkId, Network, Node, Position};

use crate::sketch::geometry::{fits_globe, grid_square, position};
use crate::sketch::notes::tally;
use crate::sketch::{LinkEntry, distance};

/// The length of every link, if the network has no known length at all.
const STAND_IN: Length = Length::from_metres(100_000);

fn xy(position: Position) -> (f64, f64) {
    match position {
        Position::Globe { lat, lon } => (lon, lat),
        Position::Plane { x, y } => (x, y),
    }
}

fn is_on_globe(node: &Node) -> bool {
    matches!(node.position, Some(Position::Globe { .. }))
}

fn points(nodes: &[Node]) -> impl Iterator<Item = (f64, f64)> {
    nodes.iter().filter_map(|node| node.position).map(xy)
}

fn convert_positions(nodes: &mut [Node], position: fn((f64, f64)) -> Position) {
    nodes.iter_mut().for_each(|node| node.position = node.position.map(xy).map(position));
}

pub(crate) const GUESS_NOTE: &str = "The coordinates were taken as longitude and latitude.";

/// Takes bare x and y as degrees, unless they look like pixels, a grid or a unit square.
pub(crate) fn guess_degrees(nodes: &mut [Node]) -> bool {
    let are_degrees = !nodes.iter().any(is_on_globe)
        && points(nodes).all(fits_globe)
        && points(nodes).any(|(x, y)| x.fract() != 0.0 || y.fract() != 0.0)
        && points(nodes).any(|(x, y)| x.abs().max(y.abs()) > 1.0);
    if are_degrees {
        convert_positions(nodes, position);
    }
    are_degrees
}

/// Turns degrees into plane coordinates, which shape the map but give no lengths.
pub(crate) fn flatten(nodes: &mut [Node]) {
    convert_positions(nodes, |(x, y)| Position::Plane { x, y });
}

/// Drops the positions that cannot be drawn, or that mix the plane with the globe.
pub(crate) fn drop_unusable(nodes: &mut [Node], notes: &mut Vec<String>) {
    let globe = nodes.iter().any(is_on_globe);
    let first = points(nodes).next();
    let one_spot = points(nodes).count() > 1 && points(nodes).all(|point| Some(point) == first);
    let mut dropped = Vec::new();
    for node in nodes.iter_mut() {
        let Some((x, y)) = node.position.map(xy) else { continue };
        if one_spot || !(x.abs() < 1e15 && y.abs() < 1e15) || globe != is_on_globe(node) {
            node.position = None;
            dropped.push(node.id.clone());
        }
    }
    tally(notes, "Nodes whose coordinates are of no use, and were dropped", &dropped);
    if globe && !points(nodes).all(fits_globe) {
        flatten(nodes);
        notes.push(
            "The coordinates are out of range for degrees, so they only shape the map.".into(),
        );
    }
}

/// Drops the position 0, 0, which programs write for a place that they do not know. No land lies within
/// four degrees of it, so it is a true position only in a drawing that has other nodes near.
pub(crate) fn drop_origin(nodes: &mut [Node], are_degrees_guessed: bool, notes: &mut Vec<String>) {
    const ORIGIN: Option<Position> = Some(Position::Globe { lat: 0.0, lon: 0.0 });
    let others = || points(nodes).filter(|&point| point != (0.0, 0.0));
    let from = |(x, y): (f64, f64)| others().map(move |other| (other.0 - x).hypot(other.1 - y));
    let Some(first) = others().next() else { return };
    // Bare x and y may be a drawing of any size.
    let least = if are_degrees_guessed { from(first).fold(4.0, f64::max) } else { 4.0 };
    if from((0.0, 0.0)).all(|degrees| degrees > least) {
        let unplaced = nodes.iter_mut().filter(|node| node.position == ORIGIN).map(|node| {
            node.position = None;
            &node.id
        });
        tally(notes, "Nodes at latitude 0 and longitude 0, taken to have no known place", unplaced);
    }
}

/// Measures the links in the sorted list `unknown`. Returns those given a made-up length.
pub(crate) fn measure(
    network: &mut Network,
    unknown: &[LinkId],
    notes: &mut Vec<String>,
) -> Vec<LinkId> {
    let names = if unknown.is_empty() { Vec::new() } else { network.link_names() };
    let (mut derived, mut stand_ins) = (Vec::new(), Vec::new());
    for &id in unknown {
        let link = &mut network.links[id];
        match distance(&network.nodes[link.a], &network.nodes[link.b]) {
            Some(length) => {
                link.length = length;
                derived.push(&names[id]);
            }
            None => stand_ins.push(id),
        }
    }
    tally(notes, "Links with no length, measured along the great circle", &derived);
    let known = (0..network.links.len()).filter(|id| stand_ins.binary_search(id).is_err());
    let mut known = Vec::from_iter(known.map(|id| network.links[id].length));
    known.sort_unstable();
    let median = known.get(known.len() / 2);
    let length = median.map_or(STAND_IN, |median| Length::from_km(median.km().ceil().max(1.0)));
    stand_ins.iter().for_each(|&id| network.links[id].length = length);
    let origin = if median.is_some() { ", the median of the others" } else { "" };
    tally(
        notes,
        &format!("{STAND_IN_NOTE} of {} km{origin}", length.km()),
        stand_ins.iter().map(|&id| &names[id]),
    );
    stand_ins
}

/// How the note on stand-ins begins, so that it can be withdrawn once coordinates are known.
pub(crate) const STAND_IN_NOTE: &str =
    "Links with no length and no geographic coordinates, given a stand-in";

/// Places the nodes that have no position where their routes end. A route may be drawn backwards, so
/// a node goes where most of its routes meet.
pub(crate) fn place_at_ends(nodes: &mut [Node], links: &[LinkEntry]) {
    let mut votes = HashMap::<_, u32>::new();
    let mut winners = HashMap::new();
    for (link, [first, last]) in links.iter().filter_map(|link| Some((link, link.route_ends?))) {
        for (name, point, weight) in
            [(&link.a, first, 3), (&link.a, last, 2), (&link.b, last, 3), (&link.b, first, 2)]
        {
            let votes = votes.entry((name, grid_square(point))).or_default();
            *votes += weight;
            let winner = winners.entry(name).or_insert((0, point));
            if *votes > winner.0 {
                *winner = (*votes, point);
            }
        }
    }
    for node in nodes.iter_mut().filter(|node| node.position.is_none()) {
        node.position = winners.get(&node.id).map(|&(_, point)| position(point));
    }
}
