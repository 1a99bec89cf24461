//! The names of links and demands, in words, tables, tips and SVG.

use contraflow_core::model::physics::Leakage;
use contraflow_core::model::{
    Demand, Demands, Hop, Length, Link, Network, Node, Plan, Project, Protection, Unit,
};
use contraflow_core::planning;
use contraflow_figures::drawings::link::{LinkFigure, describe};
use contraflow_figures::drawings::topology::Map;
use contraflow_figures::drawings::{layout, lesson};
use contraflow_figures::text::{tables, words};
use contraflow_figures::{Table, svg};

/// Three links join A and B. C hangs on B by one link, and D is out of reach.
fn network() -> Network {
    let links = [
        (0, 1, 100.0, Some("rail")),
        (1, 0, 120.0, None),
        (0, 1, 900.0, None),
        (1, 2, 50.0, Some("spur")),
        (2, 3, 9000.0, None),
    ];
    let link = |(a, b, km, name): (_, _, _, Option<&str>)| Link {
        name: name.map(Into::into),
        ..Link::new(a, b, Length::from_km(km))
    };
    Network { nodes: ["A", "B", "C", "D"].map(Node::named).into(), links: links.map(link).into() }
}

fn plan_of(network: Network, demands: &[(usize, usize, Option<&str>)]) -> Plan {
    let demand = |&(from, to, name): &(_, _, Option<&str>)| Demand {
        name: name.map(Into::into),
        ..Demand::new(from, to, Unit::Gbps.size(100_000))
    };
    let mut project = Project::new(network, Demands::Listed(demands.iter().map(demand).collect()));
    let rules = &mut project.question.rules;
    (rules.unit, rules.protect, rules.skip_unreachable) = (Unit::Gbps, Protection::Dedicated, true);
    // Each core holds one lightpath, and each demand takes its shortest route.
    (rules.slots, rules.max_stretch, project.solver.orders) = (2, Some(1.0), 1);
    planning::solve(&project).unwrap()
}

fn plan() -> Plan {
    let served = [(0, 1, Some("gold")), (0, 2, None), (0, 2, Some("tin")), (0, 2, None)];
    plan_of(network(), &[&served[..], &[(0, 3, Some("far")), (1, 3, None)]].concat())
}

fn column<'a>(table: &'a Table, head: &str) -> Vec<&'a str> {
    assert!(table.rows.iter().all(|row| row.len() == table.head.len()));
    let place = table.head.iter().position(|own| own == head).unwrap();
    table.rows.iter().map(|row| &*row[place]).collect()
}

#[test]
fn a_route_says_which_of_several_links_it_takes() {
    let network = network();
    let route = |hops: &[(usize, bool)]| {
        words::route(&network, &Vec::from_iter(hops.iter().map(|&(link, way)| Hop::new(link, way))))
    };
    assert_eq!(route(&[(0, true), (3, true)]), r#"A → B [link "rail"] → C"#);
    assert_eq!(route(&[(3, false), (2, false)]), "C → B → A [link #3]");
    assert_eq!(route(&[]), "");
}

#[test]
fn a_description_names_the_demand_and_its_links() {
    let plan = plan();
    let texts = Vec::from_iter(plan.lightpaths().map(|lightpath| describe(&plan, lightpath)));
    let [working, .., backup] = &texts[..] else { panic!() };
    assert!(working.starts_with(r#"A → B "gold": 2 slots"#), "{working}");
    assert!(working.contains("\nRoute A, B [link \"rail\"] (100 km"), "{working}");
    assert!(working.contains("\nBackup A, B [link #2] (120 km"), "{working}");
    assert!(backup.starts_with(r#"Backup of A → B "gold""#), "{backup}");
    assert!(backup.contains("\nWorking route A, B [link \"rail\"]"), "{backup}");
    assert!(texts[2].ends_with(r#"every route depends on the link B–C "spur""#), "{}", texts[2]);
    let scene = LinkFigure { plan: &plan, link: 1, page: 0, lit: None }.scene(500.0);
    assert!(scene.hotspots.iter().any(|spot| spot.tip == *backup));
}

#[test]
fn tables_and_words_name_links() {
    let plan = plan();
    let (impacts, places) = (plan.impacts(), layout::places(&plan.network));
    let names = [r#"A–B "rail""#, "A–B #2", "A–B #3", r#"B–C "spur""#, "C–D"];
    assert_eq!(column(&tables::bill(&plan), "Link"), [names[0], names[1], names[3], "Total"]);
    assert_eq!(
        column(&tables::failures(&plan, &impacts), "Failure"),
        [3, 0, 1, 2, 4].map(|link| format!("link {}", names[link]))
    );
    assert!(words::impact(&plan, &impacts[1]).starts_with("Losing the link A–B #2 breaks no"));
    assert!(words::worst_cut(&plan).starts_with(r#"losing the link B–C "spur""#));
    for cut in [None, Some((&plan, &impacts[0]))] {
        let scene = Map { cut, ..Map::new(&plan.network, &places) }.scene(2000.0, 900.0);
        assert_eq!(column(&scene.table, "Link"), names);
    }
}

#[test]
fn tables_of_demands_end_in_a_column_of_names() {
    let plan = plan();
    let (cut, unprotected) = (tables::cut(&plan, &plan.impacts()[0]), tables::unprotected(&plan));
    assert_eq!(column(&cut, "Name"), ["", "tin", "", "gold"]);
    assert_eq!(cut.rows[3][2..4], [r#"A → B [link "rail"]"#, "A → B [link #2]"]);
    assert_eq!(column(&unprotected, "Name"), ["", "tin"]);
    assert_eq!(column(&unprotected, "Demands"), ["2", "1"]);
    assert_eq!(tables::unserved(&plan).rows, [["A", "D", "100", "far"], ["B", "D", "100", ""]]);
}

#[test]
fn a_table_without_a_named_row_has_no_column_of_names() {
    let plan = plan_of(network(), &[(0, 1, Some("gold")), (0, 2, None), (0, 3, None)]);
    let cut = tables::cut(&plan, &plan.impacts()[3]);
    for table in [cut, tables::unprotected(&plan), tables::unserved(&plan)] {
        assert!(table.rows.len() == 1 && !table.head.contains(&"Name".into()), "{table:?}");
    }
}

#[test]
fn a_disturber_is_named() {
    let plan = plan_of(network(), &[(0, 1, Some("gold")); 7]);
    let table = tables::disturbers(&plan, &Leakage::new(&plan).unwrap().worst_leaks(0));
    assert_eq!(table.rows[0][0], r#"A–B "rail" (100 %)"#);
    assert_eq!(table.rows[0][2], r#"A → B "gold""#);
}

#[test]
fn the_lesson_tells_parallel_links_apart_however_long_their_names() {
    let mut network = network();
    network.links[1].name = Some("along the northern railway".into());
    network.links[2].name = network.links[1].name.clone();
    let plan = plan_of(network, &[(0, 1, None)]);
    let route = [Hop::new(2, true), Hop::new(3, true)];
    let scene = lesson::window(&plan, &route, &[vec![], vec![]], 0..1, (500.0, 300.0));
    assert_eq!(column(&scene.table, "Link"), [r#"A → B "along the nor…" #3"#, "B → C"]);
}

#[test]
fn a_name_stays_text_in_svg() {
    let mut network = network();
    network.links[0].name = Some("</text><b>&\u{1}".into());
    let plan = plan_of(network, &[(0, 1, Some("<b>"))]);
    let figure = LinkFigure { plan: &plan, link: 0, page: 0, lit: None };
    let window = lesson::window(&plan, &[Hop::new(0, true)], &[vec![]], 0..1, (500.0, 300.0));
    for text in [figure.print(500.0), figure.printed_sections(500.0), window].iter().map(svg) {
        assert!(text.contains("&lt;/text&gt;&lt;b&gt;&amp; ") && !text.contains("<b>"), "{text}");
    }
}
