//! The map and its layout, seen from outside: by pointer and as SVG.

use contraflow_core::model::{Length, Link, Mode, Network, Node, builtin};
use contraflow_figures::drawings::layout;
use contraflow_figures::drawings::topology::Map;
use contraflow_figures::{Scene, Target, svg};

fn map(network: &Network, width: f64, height: f64) -> Scene {
    drawn(network, &vec![2; network.links.len()], width, height)
}

fn drawn(network: &Network, fibres: &[u32], width: f64, height: f64) -> Scene {
    let places = layout::places(network);
    Map { fibres: &[(Mode::Counter, fibres)], ..Map::new(network, &places) }.scene(width, height)
}

/// A network with no coordinates.
fn joined(nodes: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Network {
    Network {
        nodes: (0..nodes).map(|node| Node::named(format!("Exchange {node}"))).collect(),
        links: links.into_iter().map(|(a, b)| Link::new(a, b, Length::from_km(1.0))).collect(),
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
fn labels_do_not_collide_or_stand_by_another_node() {
    // Each rectangle is the backing of one label, but for the paper and the backing of the key.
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
        let mut areas = Vec::from_iter(text.split("<rect").skip(2).map(area));
        areas.pop();
        areas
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
    let grid = joined(36, (0..30).flat_map(|node| [(node, node + 1), (node, node + 6)]));
    let nodes = map(&grid, 500.0, 360.0).hotspots.split_off(grid.links.len());
    for label in labels(&grid) {
        // An SVG has ten units to a pixel.
        let gap = |axis: usize, at: f64| {
            (f64::from(label[axis].start) / 10.0 - at)
                .max(at - f64::from(label[axis].end) / 10.0)
                .max(0.0)
        };
        let gaps = nodes.iter().map(|node| gap(0, node.centre().0).hypot(gap(1, node.centre().1)));
        // Its own node is 7 pixels away, or 10 at a corner, unless a line leads there.
        let near = Vec::from_iter(gaps.filter(|&gap| gap < 13.0));
        assert!(matches!(near[..], [] | [6.5..7.5] | [9.5..10.5]), "{label:?}: {near:?}");
    }
}

#[test]
fn every_count_is_shown_or_the_key_says_how_many_are_not() {
    // The sevens drawn, the counts that the key reports as left out, and whether the key gives the
    // usual count.
    let told = |network: &Network, fibres: &[u32], width: f64| {
        let scene = drawn(network, fibres, width, 0.55 * width);
        let words = texts(&scene).join(" ");
        let (map, key) = words.split_once("counter-propagating").unwrap();
        let lost = key.split_once("no room for ").and_then(|(_, rest)| rest.split(' ').next());
        let shown = map.split(' ').filter(|&word| word == "7").count();
        (shown, lost.map_or(0, |count| count.parse().unwrap()), key.contains("1 unless marked"))
    };
    let nsfnet = builtin::network("nsfnet").unwrap();
    assert_eq!(told(&nsfnet, &[7; 21], 600.0), (21, 0, false));
    let mut grid = joined(100, (0..90).flat_map(|node| [(node, node + 1), (node, node + 10)]));
    grid.nodes.iter_mut().for_each(|node| node.id = node.id.replace(' ', ""));
    let fibres = Vec::from_iter((0..180).map(|link| if link < 80 { 7 } else { 1 }));
    assert_eq!(told(&grid, &fibres, 4000.0), (80, 0, true));
    let (shown, lost, tells_usual) = told(&grid, &fibres, 380.0);
    assert!(shown > 0 && lost > 0 && shown + lost == 80 && !tells_usual, "{shown} and {lost}");
}

#[test]
fn svg_escapes_names() {
    let mut network = star(1);
    network.nodes[0].id = "<b>&_".into();
    let text = svg(&map(&network, 600.0, 400.0));
    assert!(text.contains("&lt;b&gt;&amp;_") && !text.contains("<b>"), "{text}");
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

fn texts(scene: &Scene) -> Vec<String> {
    let text = svg(scene);
    let texts = text.split("</text>").filter_map(|part| Some(part.rsplit_once('>')?.1.trim()));
    texts.map(String::from).collect()
}

#[test]
fn a_built_in_network_shows_every_name_and_both_counts_on_a_phone_a_projector_and_one_column() {
    for name in ["nsfnet", "cost239", "n6s8"] {
        let network = builtin::network(name).unwrap();
        let [sevens, eights] = [7, 8].map(|count| vec![count; network.links.len()]);
        for (width, height) in [(366.0, 290.0), (381.0, 260.0), (540.0, 250.0), (900.0, 480.0)] {
            let places = layout::places(&network);
            let fibres = &[(Mode::Counter, &sevens[..]), (Mode::Co, &eights[..])];
            for compares in [false, true] {
                let map = Map { fibres, compares, ..Map::new(&network, &places) };
                let texts = texts(&map.scene(width, height));
                let count = |digit: &str| texts.iter().filter(|text| *text == digit).count();
                let links = network.links.len();
                let case = format!("{name} at {width}: {texts:?}");
                assert_eq!(
                    (count("7"), count("8")),
                    (links, if compares { links } else { 0 }),
                    "{case}"
                );
                for node in &network.nodes {
                    let names_it =
                        |text: &String| format!("{text} ").starts_with(&format!("{} ", node.id));
                    assert!(texts.iter().any(names_it), "{} of {case}", node.id);
                }
            }
        }
    }
}
