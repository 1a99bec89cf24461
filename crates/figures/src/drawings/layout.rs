//! Where to draw each node: at its own coordinates if it has any, and otherwise by its links.

use std::collections::VecDeque;

use contraflow_core::model::{Network, Node, NodeId, Position};

use crate::Point;
use crate::scene::{between, distance};

/// The angle that spreads points most evenly round a centre.
const GOLDEN_ANGLE: f64 = 2.399_963;
/// The automatic layout fits each node's distance to at most this many pivots, to bound its work.
const PIVOTS: usize = 60;
const ROUNDS: i32 = 30;

type Neighbours = Vec<Vec<NodeId>>;

/// A place for every node, in any unit; y grows downwards.
pub fn places(network: &Network) -> Vec<Point> {
    let neighbours = neighbours(network);
    match known_places(network) {
        Some((known, size)) => fill_in(known, &neighbours, size / 40.0),
        None => by_stress(&neighbours),
    }
}

/// Each node's neighbours. A neighbour counts once, so that parallel links do not move any node.
fn neighbours(network: &Network) -> Neighbours {
    let distinct = |hops: Vec<_>| {
        let mut nodes = Vec::from_iter(hops.into_iter().map(|(node, _)| node));
        nodes.dedup();
        nodes
    };
    network.adjacency().into_iter().map(distinct).collect()
}

/// The places that the nodes' coordinates give, and the diagonal of the box round them. Returns
/// `None` if fewer than half the nodes have coordinates, or the diagonal is zero or not finite.
pub(crate) fn known_places(network: &Network) -> Option<(Vec<Option<Point>>, f64)> {
    let projection = Projection::of(network);
    let place = |node: &Node| Some(projection.place(node.position?));
    let known = Vec::from_iter(network.nodes.iter().map(place));
    let size = extent(known.iter().flatten().copied()).map(|(min, max)| distance(min, max))?;
    let are_enough = 2 * known.iter().flatten().count() >= known.len();
    (size > 0.0 && size.is_finite() && are_enough).then_some((known, size))
}

/// The corners of the box round some points.
pub(crate) fn extent(points: impl Iterator<Item = Point>) -> Option<(Point, Point)> {
    points.map(|point| (point, point)).reduce(|(min, max), (point, _)| {
        ((min.0.min(point.0), min.1.min(point.1)), (max.0.max(point.0), max.1.max(point.1)))
    })
}

/// An equirectangular projection, true to scale at the nodes' mean latitude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    /// Whether any node is on the globe. The other fields matter only then.
    pub is_of_globe: bool,
    /// The longitude of the map's edge. It lies in the widest gap between nodes, to keep the
    /// network whole.
    pub cut: f64,
    /// The length of a degree of longitude, in degrees of latitude.
    pub longitude_scale: f64,
}

impl Projection {
    pub fn of(network: &Network) -> Self {
        let (mut longitudes, latitudes): (Vec<f64>, Vec<f64>) = (network.nodes.iter())
            .filter_map(|node| match node.position? {
                Position::Globe { lat, lon } => Some((lon, lat)),
                Position::Plane { .. } => None,
            })
            .unzip();
        let middle = latitudes.iter().sum::<f64>() / latitudes.len().max(1) as f64;
        longitudes.sort_by(f64::total_cmp);
        longitudes.extend(longitudes.first().map(|west| west + 360.0));
        let widest_gap =
            longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        Self {
            is_of_globe: !latitudes.is_empty(),
            cut: widest_gap.map_or(0.0, |gap| gap[0].midpoint(gap[1])),
            longitude_scale: middle.to_radians().cos(),
        }
    }

    pub fn place(self, position: Position) -> Point {
        match position {
            Position::Globe { lat, lon } => {
                ((lon - self.cut).rem_euclid(360.0) * self.longitude_scale, -lat)
            }
            Position::Plane { x, y } => (x, -y),
        }
    }

    pub fn position(self, (x, y): Point) -> Position {
        if !self.is_of_globe {
            return Position::Plane { x, y: -y };
        }
        let lon = (x / self.longitude_scale + self.cut + 180.0).rem_euclid(360.0) - 180.0;
        Position::Globe { lat: (-y).clamp(-90.0, 90.0), lon }
    }
}

fn spiral(index: usize, radius: f64) -> Point {
    let (sin, cos) = (index as f64 * GOLDEN_ANGLE).sin_cos();
    (radius * cos, radius * sin)
}

/// Puts each node that has no place near the middle of its placed neighbours.
fn fill_in(mut places: Vec<Option<Point>>, neighbours: &Neighbours, step: f64) -> Vec<Point> {
    let corner = extent(places.iter().flatten().copied()).unwrap_or_default().0;
    let beside = |(x, y): Point, node| (x + spiral(node, step).0, y + spiral(node, step).1);
    let mut queue: VecDeque<_> = (0..places.len()).filter(|&node| places[node].is_some()).collect();
    while let Some(placed) = queue.pop_front() {
        for &node in &neighbours[placed] {
            if places[node].is_none() {
                let around = extent(neighbours[node].iter().filter_map(|&other| places[other]));
                places[node] = around.map(|(min, max)| beside(between(min, max, 0.5), node));
                queue.push_back(node);
            }
        }
    }
    places.iter().enumerate().map(|(node, place)| place.unwrap_or(beside(corner, node))).collect()
}

/// Moves pairs of nodes towards their distance in hops, by ever smaller steps (stress descent).
fn by_stress(neighbours: &Neighbours) -> Vec<Point> {
    let count = neighbours.len();
    let mut pairs = Vec::new();
    for pivot in (0..count).step_by(count.div_ceil(PIVOTS).max(1)) {
        let hops = hops_from(pivot, neighbours);
        let apart = hops.iter().flatten().max().map_or(1, |farthest| farthest + 1).max(2);
        pairs.extend(hops.iter().zip(0..).map(|(hops, node)| (pivot, node, hops.unwrap_or(apart))));
    }
    for (node, around) in neighbours.iter().enumerate() {
        pairs.extend(around.iter().map(|&other| (node, other, 1)));
        pairs.extend(around.windows(2).map(|siblings| (siblings[0], siblings[1], 2)));
    }
    pairs.retain(|&(a, b, _)| a != b);
    let widest = f64::from(pairs.iter().map(|&(.., hops)| hops).max().unwrap_or(1));
    let mut places: Vec<Point> =
        (0..count).map(|node| spiral(node, (node as f64).sqrt())).collect();
    for round in 0..ROUNDS {
        let rate =
            widest.powi(2) * (0.05 / widest.powi(2)).powf(f64::from(round) / f64::from(ROUNDS - 1));
        for turn in 0..pairs.len() as u64 {
            // A large prime stride stands in for a shuffle.
            let (a, b, hops) =
                pairs[((turn * 1_000_003 + round as u64) % pairs.len() as u64) as usize];
            let (gap, wanted) = (distance(places[a], places[b]).max(1e-6), f64::from(hops));
            let share = (rate / wanted.powi(2)).min(1.0) * (gap - wanted) / gap / 2.0;
            (places[a], places[b]) =
                (between(places[a], places[b], share), between(places[b], places[a], share));
        }
    }
    turned_to_landscape(places)
}

fn hops_from(start: NodeId, neighbours: &Neighbours) -> Vec<Option<u32>> {
    let mut hops = vec![None; neighbours.len()];
    let mut queue = VecDeque::from([(start, 0)]);
    while let Some((node, count)) = queue.pop_front() {
        if hops[node].is_none() {
            hops[node] = Some(count);
            queue.extend(neighbours[node].iter().map(|&next| (next, count + 1)));
        }
    }
    hops
}

/// Turns the drawing so that its long axis lies across the screen.
fn turned_to_landscape(places: Vec<Point>) -> Vec<Point> {
    let mean =
        |of: &dyn Fn(&Point) -> f64| places.iter().map(of).sum::<f64>() / places.len() as f64;
    let (x, y) = (mean(&|p| p.0), mean(&|p| p.1));
    let tilt = mean(&|p| 2.0 * (p.0 - x) * (p.1 - y))
        .atan2(mean(&|p| (p.0 - x).powi(2) - (p.1 - y).powi(2)));
    let (sin, cos) = (tilt / 2.0).sin_cos();
    places.iter().map(|p| (p.0 * cos + p.1 * sin, p.1 * cos - p.0 * sin)).collect()
}
