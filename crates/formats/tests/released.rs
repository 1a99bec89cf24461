//! The released interface gives what it always gave, in the core's released types.

#![allow(deprecated)]

mod common;

use std::sync::Arc;

use contraflow_core::settings::{self, Entries};
use contraflow_core::simulate::{Live, Policy, Simulation};
use contraflow_core::study::{Sweep, Trial, Variable};
use contraflow_core::{Demand, Method, Mode, Node, Position, builtin};
use contraflow_formats::results::{Experiment, Heading, Sheet, read_runs, write_runs};
use contraflow_formats::table::{Choices, LengthUnit};
use contraflow_formats::{Import, bundle, export, metres_between, plan_file, project, read};

const PLAIN: &str = include_str!("../../../tests/fixtures/220abd5/lc-noise.json");
const PROTECTED: &str = include_str!("../../../tests/fixtures/220abd5/search-shared.json");
const DUCTS: &str = include_str!("../../../tests/fixtures/220abd5/ducts.csv");

fn open(text: &str) -> Import {
    read("file", text.as_bytes(), &Choices::default()).unwrap()
}

fn entries(given: &[(&settings::Setting, &str)]) -> Entries {
    let mut entries = Entries::default();
    given.iter().for_each(|&(setting, text)| entries.set(setting, text));
    entries
}

#[test]
fn a_network_has_its_ducts_beside_it() {
    let Import { network: Some(network), ducts, .. } = open(DUCTS) else { panic!() };
    assert_eq!((network.links[0].metres, ducts.of(0).price), (100_000, Some(7.0)));
    assert_eq!(export::csv::links(&network, &ducts), DUCTS);
    assert_eq!(open(&export::graphml_with(&network, &ducts)).ducts, ducts);
    for bare in [export::csv::network(&network), export::graphml(&network)] {
        assert!(open(&bare).ducts.is_empty());
        assert_eq!(open(&bare).network.as_ref(), Some(&network));
    }
}

#[test]
fn files_are_joined() {
    let nodes = open("node,lat,lon\nA,50,9\nB,51,9");
    let import = open("source,target,price\nA,B,5").with_nodes(&nodes);
    assert_eq!((import.inspect().total_km, import.ducts.of(0).price), (Some(111.195), Some(5.0)));
    assert_eq!(metres_between(&nodes.nodes[0], &nodes.nodes[1]), Some(111_195));
    let on_plane = Node { position: Some(Position::Plane { x: 0.0, y: 0.0 }), ..Node::named("C") };
    assert_eq!(metres_between(&nodes.nodes[0], &on_plane), None);

    let list = open("source,target,gbps\nb,a,2.5").named_as_in(&import).demands.unwrap();
    let demands = list.resolve(&import.network.unwrap(), list.scale(None, true, 320), false);
    assert_eq!(demands.unwrap(), [Demand { source: 1, target: 0, size: 2500 }]);
}

#[test]
fn a_bundle_keeps_its_choices() {
    let choices = Choices { columns: None, kind: None, length_unit: Some(LengthUnit::Miles) };
    let sources = [bundle::Source { name: "a.csv".into(), bytes: b"A,B,1".into(), choices }];
    assert_eq!(bundle::unpack(&bundle::pack(&sources)).unwrap(), sources);
}

#[test]
fn only_an_outcome_holds_backups() {
    for text in [PLAIN, PROTECTED] {
        let outcome = plan_file::open("file", text.as_bytes()).unwrap().outcome;
        assert_eq!(common::without_osnr(&plan_file::write_outcome(&outcome)), text);
        assert_eq!(export::csv::lightpaths_of(&outcome).contains("backup_"), text == PROTECTED);
        assert_eq!(export::csv::bill_of(&outcome).lines().count(), 1 + open(text).inspect().links);
        assert_eq!(open(text).plan, plan_file::read("file", text.as_bytes()).ok());
        assert_eq!(open(text).plan.is_some(), text == PLAIN);
        assert_eq!(open(text).outcome, Some(outcome));
    }
}

#[test]
fn a_project_gives_its_entries_back() {
    let network = Arc::new(builtin::network("n6s8").unwrap());
    let given = entries(&[(&settings::REQUESTS, "8"), (&settings::LAYOUT, "x,y\n0,0\n40,0")]);
    let posed = project::read(network.clone(), None, &given).unwrap();
    assert!(Arc::ptr_eq(&posed.scenario.network, &network));
    assert_eq!(project::entries(&posed), given);
    assert_eq!(export::csv::demands(&posed).unwrap().lines().count(), 9);
    let mut options = project::options(&given, false).unwrap();
    assert_eq!(options.settings.cores, 2);
    project::read_table(&settings::LAYOUT, "file", "0,0\n1,0\n2,0", &mut options).unwrap();
    assert_eq!((options.settings.cores, options.traffic.requests), (3, 8));
}

#[test]
fn runs_keep_their_fingerprints_and_read_back() {
    let network = Arc::new(builtin::network("n6s8").unwrap());
    let given =
        [(&settings::REQUESTS, "8"), (&settings::ORDERS, "1"), (&settings::THRESHOLD, "-20")];
    let base = project::read(network.clone(), None, &entries(&given)).unwrap().scenario;
    let (values, designs) = (vec![1e-10, 2e-10], vec![(Mode::Counter, Method::FirstFit)]);
    let sweep = Sweep { base, over: Variable::Coupling, values, seeds: 1, designs };
    let case = sweep.case(0);
    let sheet = Sheet { sweep, network: "n6s8".into(), demands: None, options: String::new() };
    assert_eq!(sheet.fingerprint(), "s2cdef40f218541a4");
    let outcome = plan_file::open("file", PLAIN.as_bytes()).unwrap().outcome;
    let records = Experiment::from(sheet).records([&Trial::new(case, &outcome)]);
    let back = read_runs("file", write_runs(&records, true).as_bytes()).unwrap();
    assert_eq!(back[0].trial().digest, Trial::new(case, &outcome).digest);
    assert_eq!(back[0].row().case, case);

    let usual = project::read(network, None, &Entries::default()).unwrap();
    let mut live = Live::default();
    (live.loads, live.requests) = (Some(vec![5.0]), 100);
    let simulation = Simulation::new(&usual, &[], &[Mode::Counter], &[Policy::Priced], live);
    let heading = Heading::new(&simulation.unwrap(), "n6s8", Vec::new());
    assert_eq!(serde_json::to_value(heading).unwrap()["fingerprint"], "s6b652454c5c36648");
}

#[test]
fn parallel_links_are_merged_and_names_are_not_used() {
    let import = open("source,target,km,price,name\nA,B,120,5,rail\nA,B,100,6,road");
    assert_eq!((import.inspect().total_km, import.ducts.of(0).price), (Some(100.0), Some(5.0)));
    assert_eq!(
        import.notes,
        [
            "Not used: column \"name\".",
            "Links listed again with another length, merged to the shortest: 1 (line 3).",
            "Links listed again with another price or number of fibres, where the first was kept: 1 (line 3).",
            "Read for the links: price.",
        ]
    );
}

#[test]
fn what_the_released_types_cannot_hold_is_refused_or_noted() {
    let newer = PROTECTED.replacen(r#""version": 2"#, r#""version": 3"#, 1);
    for error in [
        plan_file::open("file", newer.as_bytes()).unwrap_err().to_string(),
        read("file", newer.as_bytes(), &Choices::default()).unwrap_err().to_string(),
    ] {
        assert!(error.contains("version 3") && error.contains("up to version 2"), "{error}");
    }

    let named = PROTECTED.replacen(r#"{"source""#, r#"{"name":"gold","source""#, 1);
    let file = plan_file::open("file", named.as_bytes()).unwrap();
    assert_eq!(plan_file::write_outcome(&file.outcome), PROTECTED);
    assert_eq!(file.notes, ["The names of the plan's links and demands were left out."]);
    assert_eq!(open(&named).notes, file.notes);

    use contraflow_formats::{import::bundle as working, input};
    let choices = input::Choices { keep_parallel: true, ..input::Choices::default() };
    let packed = working::pack(&[working::Source { name: "a".into(), bytes: vec![], choices }]);
    assert_eq!(bundle::unpack(&packed), None);
}

#[test]
fn the_files_of_a_released_link_give_the_network_that_they_gave_then() {
    use contraflow_formats::import::{self, bundle as working};
    let (name, bytes) =
        ("a.csv".to_owned(), b"source,target,km,name\nA,B,5,rail\nA,B,6,road".to_vec());
    let old = bundle::pack(&[bundle::Source {
        name: name.clone(),
        bytes: bytes.clone(),
        choices: Default::default(),
    }]);
    let new = working::pack(&[working::Source { name, bytes, choices: Default::default() }]);
    let links_of = |bundle: &[u8]| {
        let sources = working::unpack(bundle).unwrap();
        assert_eq!(working::pack(&sources), bundle);
        let import = import::read("", &sources[0].bytes, &sources[0].choices).unwrap();
        (import.has_merged_links(), import.network.unwrap().link_names())
    };
    assert_eq!(links_of(&old), (true, vec!["A–B".into()]));
    assert_eq!(links_of(&new), (false, vec!["A–B \"rail\"".into(), "A–B \"road\"".into()]));
}
