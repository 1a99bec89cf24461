//! A plan as a plan file and as CSV.

mod common;

use contraflow_core::model::*;
use contraflow_core::planning::solve;
use contraflow_formats::plans;
use contraflow_formats::writers::csv;

/// Two cores on a chain of four nodes, whose ends are out of each other's reach.
fn plan(mode: Mode) -> Plan {
    let nodes = ["=A", "B, b", "C", "D"].map(Node::named).into();
    let links = [(0, 400.0), (1, 100.0), (2, 3900.0)]
        .map(|(a, km)| Link::new(a, a + 1, Length::from_km(km)));
    let demands = [(0, 2, 100_000), (1, 0, 37_500), (0, 3, 10_000)];
    let demands =
        demands.map(|(source, target, mbps)| Demand::new(source, target, Unit::Gbps.size(mbps)));
    let network = Network { nodes, links: links.into() };
    let mut project = Project::new(network, Demands::Listed(demands.into()));
    project.question.rules = Rules {
        mode,
        guard: 1,
        unit: Unit::Gbps,
        skip_unreachable: true,
        crosstalk_limit: true,
        ..Rules::default()
    };
    let Catalogue { fibre, formats, .. } = &mut project.question.catalogue;
    (fibre.cores, fibre.weights) = (2, [9, 3, 0]);
    fibre.layout = Some(vec![(0.0, 0.0), (40.5, 0.0)]);
    formats[3].name = "Ours".into();
    project.solver.orders = 1;
    solve(&project).unwrap()
}

const PROTECTED: &str = include_str!("../../../tests/fixtures/220abd5/search-shared.json");

#[test]
fn a_released_plan_is_written_again_byte_for_byte() {
    for text in [
        PROTECTED,
        include_str!("../../../tests/fixtures/220abd5/exact-cost.json"),
        include_str!("../../../tests/fixtures/220abd5/ff-dedicated.json"),
        include_str!("../../../tests/fixtures/220abd5/lc-kept.json"),
        include_str!("../../../tests/fixtures/220abd5/lc-noise.json"),
    ] {
        let written = plans::write(&plans::read("file", text.as_bytes()).unwrap().plan);
        assert_eq!(common::without_osnr(&written), text);
    }
}

#[test]
fn unknown_keys_are_named_at_every_depth() {
    for (known, unknown) in [
        (r#""mode""#, "settings.note"),
        (r#""in_gbps""#, "settings.physics.note"),
        (r#""average_crosstalk""#, "summary.note"),
        (r#""first_slot""#, "lightpaths.note"),
        (r#""fibre""#, "lightpaths.cores.note"),
    ] {
        let text = PROTECTED.replacen(known, &format!(r#""note":1,{known}"#), 1);
        let notes = plans::read("file", text.as_bytes()).unwrap().notes;
        assert_eq!(notes, [format!("Unknown keys, neither used nor checked: {unknown}.")]);
    }
    let text = PROTECTED.replacen(r#""backup":{"#, r#""backup":{"note":1,"source":"X","#, 1);
    let notes = plans::read("file", text.as_bytes()).unwrap().notes.concat();
    assert!(notes.contains("lightpaths.backup.note, lightpaths.backup.source"), "{notes}");
}

#[test]
fn a_lightpath_needs_both_ends() {
    let text = PROTECTED.replacen(r#"{"source""#, r#"{"from""#, 1);
    let error = plans::read("file", text.as_bytes()).unwrap_err().to_string();
    assert!(error.contains("lightpath 1 lacks") && error.contains("lightpaths.from"), "{error}");
}

#[test]
fn a_plan_file_keeps_the_layout_the_formats_and_the_unserved() {
    for plan in Mode::ALL.iter().copied().map(plan) {
        assert_eq!(plan.unserved.len(), 1);
        assert_eq!(plans::read("file", plans::write(&plan).as_bytes()).unwrap().plan, plan);
    }
}

#[test]
fn lightpaths_count_from_one_and_are_safe_in_a_spreadsheet() {
    assert_eq!(
        Vec::from_iter(csv::lightpaths(&plan(Mode::Counter)).lines()),
        [
            "lightpath,source,target,slots,reserved,first_slot,last_slot,km,path,fibres,cores,gbps,modulation,crosstalk_db,delay_ms",
            r#"1,'=A,C,2,3,1,3,500,"'=A > B, b > C",1 > 1,1 > 1,100,Ours,-65.67,2.450"#,
            r#"2,"B, b",'=A,1,2,1,2,400,"B, b > =A",1,2,37.5,Ours,-65.67,1.960"#,
        ]
    );
}

#[test]
fn the_bill_has_a_row_for_every_link() {
    assert_eq!(
        Vec::from_iter(csv::bill(&plan(Mode::OneWay)).lines()),
        [
            "source,target,km,fibres,fibre_km,cores_forward,cores_backward,installed,new_fibres,new_km,amplifier_sites,cost",
            r#"'=A,"B, b",400,2,800,1,1,0,2,800,4,800"#,
            r#""B, b",C,100,1,100,1,0,0,1,100,1,100"#,
            "C,D,3900,0,0,0,0,0,0,0,0,0",
        ]
    );
}
