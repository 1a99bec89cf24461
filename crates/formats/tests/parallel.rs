//! Parallel links and names, in plan files and in the exports.

use std::sync::Arc;

use contraflow_core::model::settings::{self, Entries};
use contraflow_core::model::{Length, Link, Network, Node, Plan};
use contraflow_core::planning::solve;
use contraflow_formats::import::{self, Import, project};
use contraflow_formats::input::Choices;
use contraflow_formats::plans;
use contraflow_formats::writers::csv;
use contraflow_formats::writers::graphml::graphml;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

const PARALLEL: &str = "source,target,km,name\nA,B,100,=rail\nA,B,120,road\nB,C,50,\nC,D,9000,";
const CHAIN: &str = "source,target,km,name\nA,B,100,rail\nB,C,50,\nC,D,9000,";
const DEMANDS: &str = "source,target,gbps,name\nB,A,100,gold\nB,C,40,\"a, b\"\nA,D,10,far\nC,B,10,";

fn open(text: &str) -> Import {
    import::read("file", text.as_bytes(), &Choices::default()).unwrap()
}

fn plan(network: &str, mode: &str) -> Plan {
    let mut entries = Entries::default();
    for flag in [&settings::GBPS, &settings::SKIP_UNREACHABLE, &settings::ORDERS] {
        entries.set(flag, "1");
    }
    entries.set(&settings::MODE, mode);
    entries.set(&settings::PROTECT, "dedicated");
    let (network, list) = (open(network).network.unwrap(), open(DEMANDS).demands);
    solve(&project::read(network, list.as_ref(), &entries).unwrap()).unwrap()
}

fn document(network: &str) -> Value {
    serde_json::from_str(&plans::write(&plan(network, "counter"))).unwrap()
}

#[test]
fn a_plan_reads_back_with_its_links_and_names() {
    for (network, mode) in [(PARALLEL, "counter"), (PARALLEL, "co"), (CHAIN, "one-way")] {
        let plan = plan(network, mode);
        let text = plans::write(&plan);
        let back = plans::read("file", text.as_bytes()).unwrap();
        assert_eq!((&back.plan, &back.notes[..]), (&plan, &[][..]));
        let list = open(&text).demands.unwrap();
        let scale = list.scale(None, true, 320);
        let demands = list.demands_on(&plan.network, plan.rules.unit, scale, false).unwrap();
        assert!(demands.iter().eq(plan.demands()));
    }
}

#[test]
fn links_are_given_only_where_a_path_leaves_a_doubt() {
    let document = document(PARALLEL);
    for (place, wanted) in [
        ("/version", json!(3)),
        ("/network/links/1/name", json!("road")),
        ("/lightpaths/0/name", json!("gold")),
        ("/lightpaths/0/links", json!([1])),
        ("/lightpaths/0/backup/links", json!([2])),
        ("/unprotected/0/name", json!("a, b")),
        ("/unserved/0/name", json!("far")),
    ] {
        assert_eq!(document.pointer(place), Some(&wanted), "{place}");
    }
    for place in ["/lightpaths/1/links", "/lightpaths/2/name", "/lightpaths/0/backup/name"] {
        assert_eq!(document.pointer(place), None, "{place}");
    }
}

#[test]
fn names_alone_raise_no_version() {
    assert_eq!(document(CHAIN)["version"], 1);
}

#[test]
fn wrong_links_and_versions_are_faults() {
    let whole = document(PARALLEL);
    for (place, value, words) in [
        ("/version", json!(2), "A–B is listed twice, which version 2 cannot hold"),
        ("/version", json!(1), "A–B is listed twice, which version 1 cannot hold"),
        ("/version", json!(4), "newer Contraflow"),
        ("/lightpaths/0/links", json!(null), "lightpath 1 (B → A \"gold\"): several links join"),
        ("/lightpaths/0/backup/links", json!(null), "the backup of lightpath 1"),
        ("/lightpaths/0/links", json!([3]), "has 3, which does not join B and A"),
        ("/lightpaths/0/links", json!([0]), "has 0, which"),
        ("/lightpaths/0/links", json!([i64::MIN]), "does not join"),
        ("/lightpaths/0/links", json!([1, 3]), "one number for each link"),
        ("/lightpaths/0/backup/links", json!([1]), "fails together with its backup"),
    ] {
        let mut damaged = whole.clone();
        *damaged.pointer_mut(place).unwrap() = value;
        let error = plans::read("file", damaged.to_string().as_bytes()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn new_columns_come_last_and_only_where_they_are_used() {
    let ends = |csv: String, wanted: &[&str]| {
        assert!(csv.lines().zip(wanted).all(|(line, end)| line.ends_with(end)), "{csv}");
        assert!(csv.lines().count() >= wanted.len(), "{csv}");
    };
    let (parallel, chain) = (plan(PARALLEL, "counter"), plan(CHAIN, "counter"));
    let rows = [",backup_delay_ms,name,links,backup_links", ",gold,1,2", ",,\"a, b\",3,", ",,3,"];
    ends(csv::lightpaths(&parallel), &rows);
    ends(csv::lightpaths(&chain), &[",delay_ms,name", ",gold"]);
    ends(csv::bill(&parallel), &[",cost,name", ",100,'=rail", ",120,road", ",50,"]);
    let demands = csv::demands(&parallel.project()).unwrap();
    assert_eq!(
        demands,
        "source,target,gbps,name\nB,A,100,gold\nB,C,40,\"a, b\"\nC,B,10,\nA,D,10,far\n"
    );
}

#[test]
fn csv_numbers_the_parallel_links_that_nothing_tells_apart() {
    let link = |a, b, name: Option<&str>| Link {
        name: name.map(Into::into),
        ..Link::new(a, b, Length::from_km(7.0))
    };
    let links = [
        link(0, 1, None),
        link(1, 0, Some("link 1")),
        link(0, 1, Some("link 1")),
        link(0, 1, None),
    ];
    let network = Network { nodes: ["A", "B"].map(Node::named).into(), links: links.into() };
    let text = csv::network(&network);
    assert_eq!(
        text,
        "source,target,km,name\nA,B,7,link 2\nA,B,7,link 1\nA,B,7,link 1 3\nA,B,7,link 4\n"
    );
    assert_eq!(open(&text).inspect().links, 4);
}

/// A few nodes in a ring, many of whose links are parallel, and perhaps a node with none.
fn networks() -> impl Strategy<Value = Network> {
    let name = r#"rail|road|link 2|NA|'NA|Total|1|2|1,5|2024-05-12|#N/A|source|[-=+@#'"<&;|,a-cé]([-=#'"<&;|, a-cé]{0,9}[a-c])?"#;
    let duct = (prop::option::of(1..3_u32), prop::option::of(0..2_u32), any::<bool>());
    let link = (0..3_usize, 2..5_u64, prop::option::of(name), prop::option::of(duct));
    (prop::collection::vec(link, 0..9), any::<bool>()).prop_map(|(more, has_lone_node)| {
        let ring = (0..3).map(|a| (a, 7, None, None));
        let links = ring.chain(more).map(|(a, km, name, duct)| {
            let mut link =
                Link { name, ..Link::new(a, (a + 1) % 3, Length::from_metres(km * 10_500)) };
            if let Some((price, installed, has_risk)) = duct {
                (link.duct.price, link.duct.installed) = (price.map(f64::from), installed);
                link.duct.risks.extend(has_risk.then(|| "bridge".into()));
            }
            link
        });
        let mut nodes = Vec::from(["A", "B", "C"].map(Node::named));
        nodes
            .extend(has_lone_node.then(|| Node { label: Some("Dale".into()), ..Node::named("D") }));
        Network { nodes, links: links.collect() }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn graphml_reads_back_the_same(network in networks()) {
        prop_assert_eq!(open(&graphml(&network)).network, Some(Arc::new(network)));
    }

    #[test]
    fn csv_reads_back_the_same_but_for_numbered_names(network in networks()) {
        let text = csv::network(&network);
        let mut back = Arc::unwrap_or_clone(open(&text).network.unwrap());
        prop_assert_eq!(&csv::network(&back), &text);
        for (link, own) in back.links.iter_mut().zip(&network.links) {
            let is_twin = |it: &&Link| it.ends() == own.ends() && (own.name.is_none() || it.name == own.name);
            if network.links.iter().filter(is_twin).count() > 1 {
                link.name.clone_from(&own.name);
            }
        }
        prop_assert_eq!(back, network, "{}", text);
    }
}
