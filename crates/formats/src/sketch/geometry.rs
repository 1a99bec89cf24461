//! Lines and points on the globe, as GeoJSON and WKT give them: longitude first, in degrees.

use std::collections::HashMap;

use contraflow_core::model::{Length, Node, Position};

const EARTH_RADIUS: f64 = 6_371_009.0;

/// The widest gap between two parts of a route that are still one line.
const LONGEST_SLIP_METRES: f64 = 1000.0;

pub(crate) type Point = (f64, f64);

/// A point, or a route in one or more parts.
#[derive(Clone, Default)]
pub(crate) struct Geometry(pub Vec<Vec<Point>>);

impl Geometry {
    /// Parses `POINT (10 50)`, `LINESTRING (10 50, 10 49)` or `MULTILINESTRING ((…), (…))`.
    pub fn of_wkt(text: &str) -> Option<Self> {
        let (kind, lists) = text.split_once('(')?;
        let kind = kind.rsplit(';').next()?.split_whitespace().next()?.to_uppercase();
        ["POINT", "LINESTRING", "MULTILINESTRING"].contains(&kind.as_str()).then_some(())?;
        let parts = lists.split(')').map(|part| part.trim_matches(['(', ',', ' ']));
        let line = |part: &str| part.split(',').map(|it| point(it.split_whitespace())).collect();
        parts.filter(|part| !part.is_empty()).map(line).collect::<Option<_>>().map(Self)
    }

    /// Parses `10;50` or `10,50;10,49`, as in early tables of the Open Fibre Data Standard.
    pub fn of_list(text: &str) -> Option<Self> {
        let points = if text.contains(',') {
            text.split(';').map(|it| point(it.split(','))).collect::<Option<_>>()?
        } else {
            vec![point(text.split(';'))?]
        };
        Some(Self(vec![points]))
    }

    fn points(&self) -> impl DoubleEndedIterator<Item = Point> {
        self.0.iter().flatten().copied()
    }

    pub fn position(&self) -> Option<Position> {
        self.points().next().map(position)
    }

    pub fn ends(&self) -> Option<[Point; 2]> {
        let mut points = self.points();
        Some([points.next()?, points.next_back()?])
    }

    /// The unbroken lines that the parts make. Two parts join where only they meet, and over a slip of
    /// the pen from one to the next, unless that leaves a node.
    pub fn lines(&self, locator: &NodeLocator) -> Vec<Self> {
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for part in self.0.iter().filter(|part| !part.is_empty()) {
            let is_slip = |&end: &Point| {
                grid_square(end) != grid_square(part[0])
                    && great_circle(end, part[0]) < LONGEST_SLIP_METRES
                    && locator.node_at(end).or(locator.node_at(part[0])).is_none()
            };
            match parts.last_mut().filter(|last| last.last().is_some_and(is_slip)) {
                Some(last) => last.extend(part),
                None => parts.push(part.clone()),
            }
        }
        let mut meeting = HashMap::<_, Vec<_>>::new();
        for (place, part) in parts.iter().enumerate() {
            for end in [part[0], part[part.len() - 1]] {
                meeting.entry(grid_square(end)).or_default().push(place);
            }
        }
        let mut lines = Vec::new();
        for place in 0..parts.len() {
            let mut line = std::mem::take(&mut parts[place]);
            for _ in ["forwards", "backwards"] {
                while let Some(end) = line.last().copied().map(grid_square)
                    && let [a, b] = meeting[&end][..]
                    && let Some(next) = [a, b].into_iter().find(|&it| !parts[it].is_empty())
                {
                    let mut next = std::mem::take(&mut parts[next]);
                    if grid_square(next[0]) != end {
                        next.reverse();
                    }
                    line.extend(next);
                }
                line.reverse();
            }
            lines.extend((!line.is_empty()).then(|| Self(vec![line])));
        }
        lines
    }

    /// Cuts an unbroken line at the nodes on it, and gives each stretch with its two ends.
    pub fn between_nodes(&self, locator: &NodeLocator) -> Vec<([String; 2], Self)> {
        let (mut stretches, mut from, mut points) = (Vec::new(), None::<&String>, Vec::new());
        for point in self.points() {
            points.push(point);
            let Some(node) = locator.node_at(point).filter(|&node| from != Some(node)) else {
                continue;
            };
            let passed = Self(vec![std::mem::replace(&mut points, vec![point])]);
            stretches.extend(from.replace(node).map(|from| ([from.clone(), node.clone()], passed)));
        }
        stretches
    }

    /// The route's length. `None` for a point, or if the coordinates are not degrees.
    pub fn km(&self) -> Option<f64> {
        let legs = self.0.iter().flat_map(|part| part.windows(2));
        let metres = legs.map(|leg| great_circle(leg[0], leg[1])).reduce(|sum, leg| sum + leg)?;
        self.points().all(fits_globe).then_some(metres / 1000.0)
    }
}

fn point<'a>(numbers: impl Iterator<Item = &'a str>) -> Option<Point> {
    let mut numbers = numbers.map(|it| it.trim().parse().ok().filter(|it: &f64| it.is_finite()));
    Some((numbers.next()??, numbers.next()??))
}

pub(crate) fn position((lon, lat): Point) -> Position {
    Position::Globe { lat, lon }
}

/// Finds the node within some 10 m of a point.
#[derive(Default)]
pub(crate) struct NodeLocator(HashMap<[i64; 2], String>);

impl NodeLocator {
    pub fn add(&mut self, point: Point, node: String) {
        self.0.insert(grid_square(point), node);
    }

    pub fn node_at(&self, point: Point) -> Option<&String> {
        let [x, y] = grid_square(point);
        let mut around = [0, -1, 1].into_iter().flat_map(|across| {
            [0, -1, 1].map(|up| [x.saturating_add(across), y.saturating_add(up)])
        });
        around.find_map(|grid_square| self.0.get(&grid_square))
    }
}

/// The square of about 10 m that holds a point.
pub(crate) fn grid_square((lon, lat): Point) -> [i64; 2] {
    [lon, lat].map(|degrees| (degrees * 1e4).round() as i64)
}

pub(crate) fn fits_globe((lon, lat): (f64, f64)) -> bool {
    (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0
}

/// The distance in metres between two points, each a longitude and a latitude.
pub(crate) fn great_circle(a: (f64, f64), b: (f64, f64)) -> f64 {
    let [(lon_a, lat_a), (lon_b, lat_b)] = [a, b].map(|(x, y)| (x.to_radians(), y.to_radians()));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let chord = haversine(lat_b - lat_a) + lat_a.cos() * lat_b.cos() * haversine(lon_b - lon_a);
    2.0 * EARTH_RADIUS * chord.clamp(0.0, 1.0).sqrt().asin()
}

/// The distance along the great circle, if both nodes are on the globe.
pub fn distance(a: &Node, b: &Node) -> Option<Length> {
    let point = |node: &Node| match node.position? {
        Position::Globe { lat, lon } => Some((lon, lat)),
        Position::Plane { .. } => None,
    };
    Some(Length::from_metres(great_circle(point(a)?, point(b)?).round() as u64))
}
