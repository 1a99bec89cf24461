//! The paper's three networks. `docs/model.md` credits the sources of their figures.

use super::{Length, Link, Network, Node, NodeId, Position};

pub const NAMES: [&str; 3] = ["n6s8", "nsfnet", "cost239"];

/// A built-in network's name as people write it.
pub fn title(name: &str) -> String {
    if name == "n6s8" { name.into() } else { name.to_ascii_uppercase() }
}

/// The built-in network of that name, in any case.
pub fn network(name: &str) -> Option<Network> {
    let on_globe = |&(city, lat, lon): &Site| (Some(city), Position::Globe { lat, lon });
    Some(match name.to_ascii_lowercase().as_str() {
        "n6s8" => {
            build(N6S8_SITES.iter().map(|&(x, y)| (None, Position::Plane { x, y })), N6S8_LINKS)
        }
        "nsfnet" => build(NSFNET_SITES.iter().map(on_globe), NSFNET_LINKS),
        "cost239" => build(COST239_SITES.iter().map(on_globe), COST239_LINKS),
        _ => return None,
    })
}

/// n6s8 with three more links, beside N0–N1 and N2–N4. Each is as long as its twin, or shorter, or longer.
#[cfg(test)]
pub(crate) fn with_parallel_links() -> Network {
    let mut network = network("n6s8").unwrap();
    let added = [(1, 0, 400.0), (2, 4, 480.0), (2, 4, 700.0)];
    network.links.extend(added.map(|(a, b, km)| Link::new(a, b, Length::from_km(km))));
    network
}

fn build<'a>(
    sites: impl Iterator<Item = (Option<&'a str>, Position)>,
    links: &[LinkRow],
) -> Network {
    let nodes = sites.enumerate().map(|(index, (city, position))| Node {
        id: format!("N{index}"),
        label: city.map(String::from),
        position: Some(position),
    });
    let links = links.iter().map(|&(a, b, km)| Link::new(a, b, Length::from_metres(km * 1000)));
    Network { nodes: nodes.collect(), links: links.collect() }
}

/// City, latitude, longitude.
type Site = (&'static str, f64, f64);
/// Two nodes and the kilometres between them.
type LinkRow = (NodeId, NodeId, u64);

const N6S8_SITES: &[(f64, f64)] =
    &[(0.0, 1.0), (1.5, 2.0), (1.5, 0.0), (4.0, 2.0), (4.0, 0.0), (5.5, 1.0)];
const N6S8_LINKS: &[LinkRow] = &[
    (0, 1, 400),
    (0, 2, 450),
    (1, 2, 350),
    (1, 3, 600),
    (2, 4, 550),
    (3, 4, 380),
    (3, 5, 420),
    (4, 5, 470),
];

const NSFNET_SITES: &[Site] = &[
    ("Palo Alto", 37.4417, -122.1633),
    ("Seattle", 47.6583, -122.2917),
    ("San Diego", 32.8853, -117.2389),
    ("Salt Lake City", 40.7683, -111.8428),
    ("Boulder", 39.9775, -105.2747),
    ("Houston", 29.7572, -95.3603),
    ("Lincoln", 40.8231, -96.6969),
    ("Urbana-Champaign", 40.1131, -88.2267),
    ("Pittsburgh", 40.4386, -80.0),
    ("Atlanta", 33.75, -84.3833),
    ("Ann Arbor", 42.2889, -83.7144),
    ("Ithaca", 42.4436, -76.4767),
    ("College Park", 38.9903, -76.9417),
    ("Princeton", 40.35, -74.6517),
];
const NSFNET_LINKS: &[LinkRow] = &[
    (0, 1, 1127),
    (0, 2, 701),
    (0, 3, 959),
    (1, 2, 1703),
    (1, 7, 2841),
    (2, 5, 2080),
    (3, 4, 568),
    (3, 10, 2337),
    (4, 5, 1458),
    (4, 6, 730),
    (5, 9, 1130),
    (5, 12, 1979),
    (6, 7, 720),
    (7, 8, 700),
    (8, 9, 839),
    (8, 11, 367),
    (8, 13, 452),
    (10, 11, 596),
    (10, 13, 788),
    (11, 12, 382),
    (12, 13, 246),
];

const COST239_SITES: &[Site] = &[
    ("Copenhagen", 55.67, 12.56),
    ("London", 51.5, -0.12),
    ("Amsterdam", 52.37, 4.89),
    ("Berlin", 52.52, 13.41),
    ("Brussels", 50.85, 4.35),
    ("Luxembourg", 49.61, 6.13),
    ("Prague", 50.08, 14.43),
    ("Paris", 48.85, 2.35),
    ("Zurich", 47.37, 8.54),
    ("Vienna", 48.21, 16.37),
    ("Milan", 45.46, 9.18),
];
const COST239_LINKS: &[LinkRow] = &[
    (0, 1, 1310),
    (0, 2, 760),
    (0, 3, 390),
    (0, 6, 740),
    (1, 2, 550),
    (1, 4, 390),
    (1, 7, 450),
    (2, 3, 660),
    (2, 4, 210),
    (2, 5, 390),
    (3, 6, 340),
    (3, 7, 1090),
    (3, 9, 660),
    (4, 5, 220),
    (4, 7, 300),
    (4, 10, 930),
    (5, 6, 730),
    (5, 7, 400),
    (5, 8, 350),
    (6, 8, 565),
    (6, 9, 320),
    (7, 8, 600),
    (7, 10, 820),
    (8, 9, 730),
    (8, 10, 320),
    (9, 10, 820),
];
