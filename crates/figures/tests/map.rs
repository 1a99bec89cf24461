//! The map and its layout, seen from outside: by pointer and as SVG.

use contraflow_core::{Link, Mode, Network, Node, builtin};
use contraflow_figures::topology::{Topology, Viewport};
use contraflow_figures::{Scene, Target, layout, svg};

fn map(network: &Network, width: f64, height: f64) -> Scene {
    let topology = Topology {
        network,
        places: &layout::places(network),
        fibres: &[(Mode::Counter, &vec![2; network.links.len()])],
        chosen: None,
        route: &[],
        other_routes: &[],
        viewport: Viewport::default(),
    };
    topology.scene(width, height)
}

/// A network with no coordinates.
fn joined(nodes: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Network {
    Network {
        nodes: (0..nodes).map(|node| Node::named(format!("Exchange {node}"))).collect(),
        links: links.into_iter().map(|(a, b)| Link { a, b, metres: 1000 }).collect(),
    }
}

fn star(leaves: usize) -> Network {
    joined(leaves + 1, (1..=leaves).map(|leaf| (0, leaf)))
}

#[test]
fn a_pointer_finds_each_link_and_node_and_nothing_beside_them() {
    let scene = map(&star(6), 600.0, 400.0);
    assert_eq!(scene.hotspots.len(), 6 + 7);
    for (place, spot) in scene.hotspots.iter().enumerate() {
        assert_eq!(scene.hit(spot.centre()), Some(place), "{}", spot.tip);
    }
    assert_eq!(scene.hotspots[3].target, Target::Link(3));
    assert_eq!(scene.hit((0.0, 0.0)), None);
}

#[test]
fn labels_do_not_collide() {
    // After the paper, each rectangle is the backing of one label.
    let labels = |network: &Network| {
        let text = svg(&map(network, 500.0, 360.0));
        let span = |rect: &str, start: &str, length: &str| {
            let [start, length] = [start, length].map(|name| {
                let (_, rest) = rect.split_once(&format!(" {name}=\"")).unwrap();
                rest.split('"').next().unwrap().parse::<i32>().unwrap()
            });
            start..start + length
        };
        let area = |rect| [span(rect, "x", "width"), span(rect, "y", "height")];
        Vec::from_iter(text.split("<rect").skip(2).map(area))
    };
    assert_eq!(labels(&builtin::network("nsfnet").unwrap()).len(), 14);
    let crowded = labels(&star(80));
    assert!((5..81).contains(&crowded.len()), "{} labels", crowded.len());
    for (place, one) in crowded.iter().enumerate() {
        for other in &crowded[..place] {
            let apart = one.iter().zip(other).any(|(a, b)| a.end <= b.start || b.end <= a.start);
            assert!(apart, "{one:?} overlaps {other:?}");
        }
    }
}

#[test]
fn svg_escapes_names() {
    let mut network = star(1);
    network.nodes[0].id = "<b>&".into();
    let text = svg(&map(&network, 600.0, 400.0));
    assert!(text.contains("&lt;b&gt;&amp;") && !text.contains("<b>"), "{text}");
}

#[test]
fn every_node_gets_a_finite_place_of_its_own() {
    let mut partly_placed = builtin::network("nsfnet").unwrap();
    partly_placed.nodes[..3].iter_mut().for_each(|node| node.position = None);
    let ring = joined(200, (0..200).map(|node| (node, (node + 1) % 200)));
    let pieces = joined(5, [(0, 1), (2, 3)]);
    for network in [partly_placed, ring, pieces, star(1), star(80)] {
        let places = layout::places(&network);
        assert_eq!(places.len(), network.nodes.len());
        for (node, &(x, y)) in places.iter().enumerate() {
            assert!(x.is_finite() && y.is_finite());
            assert!(places[..node].iter().all(|other| (other.0 - x).hypot(other.1 - y) > 1e-3));
        }
    }
}
