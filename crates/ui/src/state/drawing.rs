//! A network that the user has drawn or edited, and its demands. Fields hold it, for links and undo.

use contraflow_core::model::{Duct, Length, Link, Network, Node, NodeId, OpticalLine, Position};
use contraflow_figures::Point;
use contraflow_figures::drawings::layout;
use contraflow_figures::drawings::topology::Frame;
use contraflow_formats::sketch::{LineField, distance};
use contraflow_worker::PlacedNetwork;

use crate::state::cells::{self, Row};
use crate::state::fields::{Values, tick_text};

/// The value of `network` and of `demands` that chooses the drawing.
pub const DRAWN: &str = "drawn";
pub const FIELDS: [&str; 7] =
    [NAME, "on-globe", "drawn-nodes", "drawn-links", LINK_NAMES, LINK_LINES, "drawn-demands"];
pub const NAME: &str = "drawn-name";
/// The place and name of each link that has one. A link's own row ends in any number of risks.
const LINK_NAMES: &str = "drawn-link-names";
/// The place, loss and spans of each link that has its own.
const LINK_LINES: &str = "drawn-link-lines";

#[derive(Clone, Default, PartialEq)]
pub struct Drawing {
    /// The nodes, all on the globe or all on a plane whose unit is a kilometre.
    pub nodes: Vec<Node>,
    pub links: Vec<DrawnLink>,
    pub demands: Vec<DrawnDemand>,
}

#[derive(Clone, PartialEq)]
pub struct DrawnLink {
    pub ends: [NodeId; 2],
    /// The length that the user gave. Without one, the link is as long as it is drawn.
    pub km: Option<f64>,
    pub name: Option<String>,
    pub duct: Duct,
    pub line: OpticalLine,
}

#[derive(Clone, PartialEq)]
pub struct DrawnDemand {
    /// The source, and then the target.
    pub ends: [NodeId; 2],
    /// The size, in the unit that the settings name.
    pub size: f64,
    pub name: Option<String>,
}

impl Drawing {
    /// A drawing of a network, with every node where the map shows it.
    pub fn of(PlacedNetwork { network, places, .. }: &PlacedNetwork) -> Self {
        let frame = Frame::fitting(network, places);
        let scale = km_per_place(network, places);
        let placed = |(node, &(x, y)): (&Node, &Point)| {
            let position = match node.position {
                Some(own @ Position::Globe { .. }) if frame.is_on_globe() => own,
                _ if frame.is_on_globe() => tidied(frame.position((x, y))),
                _ => tidied(Position::Plane { x: scale * x, y: -scale * y }),
            };
            Node { position: Some(position), ..node.clone() }
        };
        let drawn = |link: &Link| DrawnLink {
            ends: [link.a, link.b],
            km: Some(link.length.km()),
            name: link.name.clone(),
            duct: link.duct.clone(),
            line: link.line.clone(),
        };
        Self {
            nodes: network.nodes.iter().zip(places.iter()).map(placed).collect(),
            links: network.links.iter().map(drawn).collect(),
            demands: Vec::new(),
        }
    }

    /// Reads the drawing from the fields; none if they are damaged.
    pub fn read(values: &Values) -> Option<Self> {
        let is_on_globe = values.is_ticked("on-globe");
        let node = |row: Row| {
            let (x, y) = (row.number(1)?, row.number(2)?);
            let position = match is_on_globe {
                true => (y.abs() <= 90.0).then_some(Position::Globe { lat: y, lon: x })?,
                false => (x.abs().max(y.abs()) < 1e15).then_some(Position::Plane { x, y })?,
            };
            Some(Node { id: row.text(0).into(), label: row.name(3), position: Some(position) })
        };
        let nodes: Vec<_> =
            cells::read(values.get("drawn-nodes")).map(node).collect::<Option<_>>()?;
        let ends = |row: &Row| {
            let end = |column| row.text(column).parse().ok().filter(|&node| node < nodes.len());
            Some([end(0)?, end(1)?]).filter(|[a, b]| a != b)
        };
        let link = |row: Row| {
            let given = |column| match row.text(column) {
                "" => Some(None),
                _ => row.number(column).filter(|&number| number >= 0.0).map(Some),
            };
            let mut duct = Duct::default();
            duct.price = given(3)?;
            duct.installed = given(4)?.map(|count| count as u32);
            duct.max_fibres = given(5)?.map(|count| count as u32);
            duct.risks = row.from(6).to_vec();
            Some(DrawnLink {
                ends: ends(&row)?,
                km: given(2)?,
                name: None,
                duct,
                line: OpticalLine::default(),
            })
        };
        let demand = |row: Row| {
            let size = row.number(2).filter(|&size| size > 0.0)?;
            Some(DrawnDemand { ends: ends(&row)?, size, name: row.name(3) })
        };
        let mut links: Vec<_> =
            cells::read(values.get("drawn-links")).map(link).collect::<Option<_>>()?;
        for row in cells::read(values.get(LINK_NAMES)) {
            links.get_mut(row.text(0).parse::<usize>().ok()?)?.name = row.name(1);
        }
        for row in cells::read(values.get(LINK_LINES)) {
            let line = &mut links.get_mut(row.text(0).parse::<usize>().ok()?)?.line;
            for (field, column) in LineField::ALL.into_iter().zip(1..) {
                field.read(row.text(column), None, line).ok()?;
            }
        }
        let demands =
            cells::read(values.get("drawn-demands")).map(demand).collect::<Option<_>>()?;
        Some(Self { nodes, links, demands })
    }

    pub fn write(&self, values: &mut Values) {
        let node = |node: &Node| {
            let (x, y) = node.position.map(coordinates).unwrap_or_default();
            vec![
                node.id.clone(),
                x.to_string(),
                y.to_string(),
                node.label.clone().unwrap_or_default(),
            ]
        };
        let link = |DrawnLink { ends, km, duct, .. }: &DrawnLink| {
            let counts = [duct.installed, duct.max_fibres].map(|count| count.map(f64::from));
            let facts = [*km, duct.price, counts[0], counts[1]].map(optional_text);
            [&ends.map(|end| end.to_string())[..], &facts, &duct.risks].concat()
        };
        let link_name =
            |(place, link): (usize, &DrawnLink)| Some(vec![place.to_string(), link.name.clone()?]);
        let link_line = |(place, link): (usize, &DrawnLink)| {
            let [loss, spans] = LineField::ALL.map(|it| it.text(&link.line).unwrap_or_default());
            (link.line != OpticalLine::default()).then(|| vec![place.to_string(), loss, spans])
        };
        let demand = |DrawnDemand { ends: [source, target], size, name }: &DrawnDemand| {
            vec![
                source.to_string(),
                target.to_string(),
                size.to_string(),
                name.clone().unwrap_or_default(),
            ]
        };
        values.set("on-globe", tick_text(self.is_on_globe()));
        values.set("drawn-nodes", &cells::write(self.nodes.iter().map(node)));
        values.set("drawn-links", &cells::write(self.links.iter().map(link)));
        values.set(LINK_NAMES, &cells::write(self.links.iter().enumerate().filter_map(link_name)));
        values.set(LINK_LINES, &cells::write(self.links.iter().enumerate().filter_map(link_line)));
        values.set("drawn-demands", &cells::write(self.demands.iter().map(demand)));
    }

    pub fn is_on_globe(&self) -> bool {
        matches!(self.nodes.first().and_then(|node| node.position), Some(Position::Globe { .. }))
    }

    pub fn are_linked(&self, a: NodeId, b: NodeId) -> bool {
        self.links.iter().any(|link| link.ends == [a, b] || link.ends == [b, a])
    }

    /// A link's drawn length, to the nearest kilometre and at least one.
    pub fn measured_km(&self, link: &DrawnLink) -> f64 {
        let [a, b] = link.ends.map(|end| &self.nodes[end]);
        let on_plane = || {
            let [a, b] = [a, b].map(|node| node.position.map(coordinates).unwrap_or_default());
            (a.0 - b.0).hypot(a.1 - b.1)
        };
        distance(a, b).map_or_else(on_plane, Length::km).round().max(1.0)
    }

    pub fn km(&self, link: &DrawnLink) -> f64 {
        link.km.unwrap_or_else(|| self.measured_km(link))
    }

    /// A link's loss and spans at its present length.
    pub fn line(&self, link: &DrawnLink) -> OpticalLine {
        link.line.clone().scaled_to(Length::from_km(self.km(link)))
    }

    fn network(&self) -> Network {
        let link = |link: &DrawnLink| {
            let length = Length::from_km(self.km(link));
            Link {
                name: link.name.clone(),
                duct: link.duct.clone(),
                line: self.line(link),
                ..Link::new(link.ends[0], link.ends[1], length)
            }
        };
        Network { nodes: self.nodes.clone(), links: self.links.iter().map(link).collect() }
    }

    pub fn placed_network(&self, name: &str) -> PlacedNetwork {
        let network = self.network();
        PlacedNetwork {
            name: name.into(),
            places: layout::places(&network).into(),
            network: network.into(),
        }
    }

    /// The demands whose two ends are connected.
    pub fn routable_demands(&self) -> Vec<&DrawnDemand> {
        let mut piece_of = vec![0; self.nodes.len()];
        for (number, piece) in self.network().pieces().into_iter().enumerate() {
            for node in piece {
                piece_of[node] = number;
            }
        }
        self.demands.iter().filter(|it| piece_of[it.ends[0]] == piece_of[it.ends[1]]).collect()
    }
}

/// A position as (east, north).
pub fn coordinates(position: Position) -> Point {
    match position {
        Position::Globe { lat, lon } => (lon, lat),
        Position::Plane { x, y } => (x, y),
    }
}

/// Rounds a position to about a hundred metres, which keeps the address short.
pub fn tidied(position: Position) -> Position {
    let round = |value: f64, parts: f64| (value * parts).round() / parts + 0.0;
    match position {
        Position::Globe { lat, lon } => {
            Position::Globe { lat: round(lat, 1e3), lon: round(lon, 1e3) }
        }
        Position::Plane { x, y } => Position::Plane { x: round(x, 10.0), y: round(y, 10.0) },
    }
}

pub fn optional_text(number: Option<f64>) -> String {
    number.map(|number| number.to_string()).unwrap_or_default()
}

/// The scale at which the drawn links have their true total length. A mean link is drawn at least 5 km
/// long, so that rounding does not move its ends.
fn km_per_place(network: &Network, places: &[Point]) -> f64 {
    let drawn = |link: &Link| {
        let (a, b) = (places[link.a], places[link.b]);
        (a.0 - b.0).hypot(a.1 - b.1)
    };
    let km: f64 = network.links.iter().map(|link| link.length.km()).sum();
    let scale =
        km.max(5.0 * network.links.len() as f64) / network.links.iter().map(drawn).sum::<f64>();
    if scale.is_normal() { scale } else { 100.0 }
}
