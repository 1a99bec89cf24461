//! Lines and points on the globe, as GeoJSON and WKT give them: longitude first, in degrees.

use std::collections::HashMap;

use contraflow_core::{Node, Position};

use crate::geography::{fits_globe, great_circle};
use crate::sketch::LinkEntry;

pub(crate) type Point = (f64, f64);

/// A point, or a route in one or more parts.
#[derive(Clone, Default)]
pub(crate) struct Geometry(pub Vec<Vec<Point>>);

impl Geometry {
    /// `POINT (10 50)`, `LINESTRING (10 50, 10 49)` or `MULTILINESTRING ((…), (…))`.
    pub fn of_wkt(text: &str) -> Option<Self> {
        let (kind, lists) = text.split_once('(')?;
        let kind = kind.rsplit(';').next()?.split_whitespace().next()?.to_uppercase();
        ["POINT", "LINESTRING", "MULTILINESTRING"].contains(&kind.as_str()).then_some(())?;
        let parts = lists.split(')').map(|part| part.trim_matches(['(', ',', ' ']));
        let line = |part: &str| part.split(',').map(|it| point(it.split_whitespace())).collect();
        parts.filter(|part| !part.is_empty()).map(line).collect::<Option<_>>().map(Self)
    }

    /// `10;50` or `10,50;10,49`, as in the first tables of the Open Fibre Data Standard.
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

    /// Its stretches from each node on it to the next, with those two.
    pub fn between_nodes(&self, spots: &Spots) -> Vec<([String; 2], Self)> {
        let (mut stretches, mut from, mut points) = (Vec::new(), None::<&String>, Vec::new());
        for point in self.points() {
            points.push(point);
            let Some(node) = spots.node_at(point).filter(|&node| from != Some(node)) else {
                continue;
            };
            let passed = Self(vec![std::mem::replace(&mut points, vec![point])]);
            stretches.extend(from.replace(node).map(|from| ([from.clone(), node.clone()], passed)));
        }
        stretches
    }

    /// None for a point, and for coordinates that are not degrees.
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

fn position((lon, lat): Point) -> Position {
    Position::Globe { lat, lon }
}

/// Finds the node within some 10 m of a point.
#[derive(Default)]
pub(crate) struct Spots(HashMap<[i64; 2], String>);

impl Spots {
    pub fn add(&mut self, point: Point, node: String) {
        self.0.insert(spot(point), node);
    }

    pub fn node_at(&self, point: Point) -> Option<&String> {
        let [x, y] = spot(point);
        let mut around = [0, -1, 1].into_iter().flat_map(|across| {
            [0, -1, 1].map(|up| [x.saturating_add(across), y.saturating_add(up)])
        });
        around.find_map(|spot| self.0.get(&spot))
    }
}

/// A square of some 10 m.
pub(crate) fn spot((lon, lat): Point) -> [i64; 2] {
    [lon, lat].map(|degrees| (degrees * 1e4).round() as i64)
}

/// Places the nodes that have no position where their routes end. A route may be drawn backwards, so
/// a node goes where most of its routes meet.
pub(crate) fn place_at_ends(nodes: &mut [Node], links: &[LinkEntry]) {
    let mut votes = HashMap::<_, u32>::new();
    let mut winners = HashMap::new();
    for (link, [first, last]) in links.iter().filter_map(|link| Some((link, link.route_ends?))) {
        for (name, point, weight) in
            [(&link.a, first, 3), (&link.a, last, 2), (&link.b, last, 3), (&link.b, first, 2)]
        {
            let votes = votes.entry((name, spot(point))).or_default();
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
