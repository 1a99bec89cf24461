//! Parallel links on the map, seen from outside: by pointer and as SVG.

use contraflow_core::model::{
    Demand, Demands, Hop, Length, Link, Mode, Network, Node, Plan, Position, Project, Protection,
    Size, builtin,
};
use contraflow_core::planning;
use contraflow_figures::drawings::layout;
use contraflow_figures::drawings::topology::{Map, Viewport};
use contraflow_figures::{Point, Scene, Target, svg};

const SIZE: Point = (600.0, 400.0);

fn network(nodes: &[Point], links: &[(usize, usize)]) -> Network {
    let node = |(&(x, y), id): (&Point, char)| Node {
        position: Some(Position::Plane { x, y }),
        ..Node::named(id)
    };
    let link = |(&(a, b), km): (&(usize, usize), u32)| Link::new(a, b, Length::from_km(km.into()));
    Network {
        nodes: nodes.iter().zip('A'..).map(node).collect(),
        links: links.iter().zip(100..).map(link).collect(),
    }
}

/// Three links join A and B, along the top edge of the map. Two join B and C, and one C and A.
fn triangle() -> Network {
    let links = [(0, 1), (1, 2), (1, 0), (2, 0), (2, 1), (0, 1)];
    network(&[(0.0, 9.0), (10.0, 9.0), (10.0, 0.0)], &links)
}

fn plan_of(network: Network, protect: Protection) -> Plan {
    let demands = [(0, 1), (1, 0), (1, 2)].map(|(a, b)| Demand::new(a, b, Size::Slots(9)));
    let mut project = Project::new(network, Demands::Listed(demands.into()));
    (project.question.rules.protect, project.solver.orders) = (protect, 1);
    planning::solve(&project).unwrap()
}

fn draw(network: &Network, scene: impl Fn(Map) -> Scene) -> Scene {
    scene(Map::new(network, &layout::places(network)))
}

fn bare(network: &Network) -> Scene {
    draw(network, |map| map.scene(SIZE.0, SIZE.1))
}

fn middle(scene: &Scene, link: usize) -> Point {
    scene.hotspots.iter().find(|spot| spot.target == Target::Link(link)).unwrap().centre()
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn link_under(scene: &Scene, point: Point) -> Option<usize> {
    match scene.hotspots[scene.hit(point)?].target {
        Target::Link(link) => Some(link),
        _ => None,
    }
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap()
}

/// An SVG has ten units to a pixel.
fn pixel(x: &str, y: &str) -> Point {
    (x.parse::<f64>().unwrap() / 10.0, y.parse::<f64>().unwrap() / 10.0)
}

/// The points of the lines that are drawn in a colour and at a width, above the key.
fn lines(scene: &Scene, colour: &str, width: Option<u32>) -> Vec<Vec<Point>> {
    let text = svg(scene);
    let is_wanted = |line: &&str| {
        attribute(line, "stroke").eq_ignore_ascii_case(colour)
            && width.is_none_or(|it| attribute(line, "stroke-width") == (10 * it).to_string())
    };
    let points = |line| {
        let pairs = attribute(line, "points").split_whitespace();
        Vec::from_iter(pairs.map(|pair| pair.split_once(',').map(|(x, y)| pixel(x, y)).unwrap()))
    };
    let lines = text.split("<polyline").skip(1).filter(is_wanted).map(points);
    lines.filter(|line| line[0].1 < SIZE.1).collect()
}

/// The link under the middle of each line.
fn links_under(scene: &Scene, lines: &[Vec<Point>]) -> Vec<usize> {
    let under = |line: &Vec<Point>| {
        let (a, b) = (line[(line.len() - 1) / 2], line[line.len() / 2]);
        link_under(scene, (a.0.midpoint(b.0), a.1.midpoint(b.1)))
    };
    let mut links = Vec::from_iter(lines.iter().filter_map(under));
    links.dedup();
    links
}

/// The link under each place where this text is written.
fn links_marked(drawn: &Scene, scene: &Scene, words: &str) -> Vec<usize> {
    let text = svg(drawn);
    let has_words = |it: &&str| it.split(['>', '<']).nth(1).unwrap().trim() == words;
    let places = text.split("<text").skip(1).filter(has_words);
    places
        .filter_map(|it| link_under(scene, pixel(attribute(it, "x"), attribute(it, "y"))))
        .collect()
}

#[test]
fn parallel_links_fan_out_evenly_in_their_order_and_a_lone_link_is_straight() {
    let scene = bare(&triangle());
    let [first, second, third] = [0, 2, 5].map(|link| middle(&scene, link));
    assert!(first.1 > 0.0 && second.1 - first.1 >= 16.0, "{first:?}, {second:?}");
    assert!((first.1 + third.1 - 2.0 * second.1).abs() < 1e-6 && first.0 == third.0);
    assert!(distance(middle(&scene, 1), middle(&scene, 4)) > 20.0);
    let is_straight = lines(&scene, "#566372", None).into_iter().map(|line| line.len() == 2);
    assert_eq!(Vec::from_iter(is_straight), [false, false, true, true, false, false]);

    let mut turned = triangle();
    turned.links.iter_mut().for_each(|link| (link.a, link.b) = (link.b, link.a));
    let turned = bare(&turned);
    assert!((0..6).all(|link| distance(middle(&scene, link), middle(&turned, link)) < 1e-6));
}

#[test]
fn each_link_has_a_hotspot_of_its_own_in_every_view() {
    let (network, plan) = (triangle(), plan_of(triangle(), Protection::Dedicated));
    let impact = &plan.impacts()[0];
    let scenes = [
        bare(&network),
        bare(&network).with_margin(),
        draw(&network, |map| map.scene(200.0, 140.0)),
        draw(&network, |map| Map { picks_nodes: true, ..map }.scene(SIZE.0, SIZE.1)),
        draw(&network, |map| Map { cut: Some((&plan, impact)), ..map }.scene(SIZE.0, SIZE.1)),
    ];
    for scene in scenes {
        // The keys step through the hotspots, so each link must have just one.
        assert_eq!(scene.hotspots.len(), 6 + 3);
        for link in 0..6 {
            let (x, y) = middle(&scene, link);
            for near in [(x, y), (x + 3.0, y + 3.0), (x - 3.0, y - 3.0)] {
                assert_eq!(link_under(&scene, near), Some(link));
            }
            assert!(scene.hotspots[link].tip.starts_with(&network.link_name(link)));
        }
    }
}

#[test]
fn a_wide_fan_or_a_short_one_stays_in_view_and_apart() {
    let far = (100.0, -60.0);
    for (nodes, count) in [([(0.0, 0.0), (90.0, 0.0), far], 9), ([(0.0, 0.0), (0.0, 0.0), far], 2)]
    {
        let scene = bare(&network(&nodes, &vec![(0, 1); count]));
        assert!(!format!("{scene:?}").contains("NaN"));
        for link in 0..count {
            let (x, y) = middle(&scene, link);
            assert!((0.0..SIZE.0).contains(&x) && (0.0..SIZE.1).contains(&y));
            assert_eq!(link_under(&scene, (x, y)), Some(link), "of {count}");
        }
    }
}

#[test]
fn a_pan_moves_the_arcs_without_changing_them() {
    let panned = |by| {
        let mut viewport = Viewport::default();
        viewport.pan(by);
        draw(&triangle(), |map| Map { viewport, picks_nodes: true, ..map }.scene(SIZE.0, SIZE.1))
    };
    let (before, after) = (panned((0.0, 0.0)), panned((0.0, -30.0)));
    // The line from A to B has left the view, but the arc below it has not.
    let (x, y) = middle(&before, 5);
    assert!(distance(middle(&after, 5), (x, y - 30.0)) < 1e-6);
    assert!(after.hotspots.iter().all(|spot| spot.target != Target::Link(0)));
}

#[test]
fn each_count_is_on_its_own_link_and_stays_there_in_motion() {
    let (own, other) = ([11, 12, 13, 14, 15, 16], [21, 22, 23, 24, 25, 26]);
    let map = |fibres: &[(Mode, &[u32])], compares| {
        draw(&triangle(), |map| Map { fibres, compares, ..map }.scene(SIZE.0, SIZE.1))
    };
    let both = [(Mode::Counter, &own[..]), (Mode::Co, &other[..])];
    let (before, after, compared) = (map(&both, false), map(&both[1..], false), map(&both, true));
    assert!(after.moves_from(&before));
    let [early, late] = [0.3, 0.7].map(|share| after.on_the_way_from(&before, share));
    for link in 0..6 {
        let [own, other] = [own[link], other[link]].map(|count| count.to_string());
        for (drawn, count) in [(&before, &own), (&early, &own), (&late, &other)] {
            assert_eq!(links_marked(drawn, &before, count), [link], "{count}");
        }
        for count in [&own, &other] {
            assert_eq!(links_marked(&compared, &compared, count), [link], "{count}");
        }
    }
    for scene in [before, compared] {
        assert_eq!(links_under(&scene, &lines(&scene, "#00785A", None)[..6]), [0, 1, 2, 3, 4, 5]);
    }
}

#[test]
fn a_route_and_its_backup_follow_their_own_links() {
    for (working, backup, is_forward) in [(0, 5, true), (5, 2, false), (4, 1, true)] {
        let (route, other_routes) =
            (&[Hop::new(working, is_forward)], &[vec![Hop::new(backup, is_forward)]]);
        let scene =
            draw(&triangle(), |map| Map { route, other_routes, ..map }.scene(SIZE.0, SIZE.1));
        let mut dashes = lines(&scene, "#18212B", Some(3));
        let route = dashes.pop().unwrap();
        assert_eq!(links_under(&scene, &[route]), [working]);
        assert_eq!(links_under(&scene, &dashes), [backup]);
    }
}

#[test]
fn a_cut_takes_one_of_the_parallel_links_and_its_traffic_moves_to_another() {
    let network = network(&[(0.0, 0.0), (9.0, 0.0), (9.0, 5.0)], &[(0, 1), (0, 1), (1, 2)]);
    let plan = plan_of(network, Protection::Dedicated);
    let cut = plan.services[0].working.route()[0].link();
    let impact = &plan.impacts()[cut];
    let scene =
        draw(&plan.network, |map| Map { cut: Some((&plan, impact)), ..map }.scene(SIZE.0, SIZE.1));
    assert_eq!(links_under(&scene, &lines(&scene, "#18212B", None)), [cut], "the cross");
    assert_eq!(links_under(&scene, &lines(&scene, "#0072B2", None)), [1 - cut]);
    assert_eq!(scene.hotspots[cut].tip, format!("A–B #{} is cut", cut + 1));
}

#[test]
fn parallel_links_move_no_node() {
    let placed = builtin::network("nsfnet").unwrap();
    let mut unplaced = placed.clone();
    unplaced.nodes.iter_mut().for_each(|node| node.position = None);
    for plain in [placed, unplaced] {
        let mut doubled = plain.clone();
        doubled.links.extend(plain.links.iter().step_by(2).cloned());
        assert_eq!(layout::places(&plain), layout::places(&doubled));
        let [plain, doubled] = [&plain, &doubled].map(|network| {
            let scene = draw(network, |map| map.scene(366.0, 260.0));
            Vec::from_iter(scene.hotspots[network.links.len()..].iter().map(|spot| spot.centre()))
        });
        assert_eq!(plain, doubled);
    }
}
