//! The last look at every import.

use contraflow_core::model::Position;
use contraflow_formats::import::{Import, read};
use contraflow_formats::input::{Choices, LengthUnit};

use crate::{assert_links, assert_noted, links, open, opened};

const ON_MAP: &str = "A–B 111.195, B–C 222.39";

/// Three nodes on a meridian, and two links with this key.
fn placed(key: &str, lengths: [f64; 2]) -> String {
    let [first, second] = lengths;
    format!(
        r#"{{"nodes": [{{"id": "A", "lat": 50, "lon": 10.5}}, {{"id": "B", "lat": 51, "lon": 10.5}}, {{"id": "C", "lat": 53, "lon": 10.5}}],
        "links": [{{"source": "A", "target": "B", "{key}": {first}}}, {{"source": "B", "target": "C", "{key}": {second}}}]}}"#
    )
}

fn in_unit(text: &str, unit: LengthUnit) -> Import {
    read("file", text.as_bytes(), &Choices { length_unit: Some(unit), ..Choices::default() })
        .unwrap()
}

#[test]
fn what_is_certain_is_mended_and_the_user_can_overrule_it() {
    for (text, mended, kept) in [
        (placed("length", [130e3, 250e3]), "A–B 130, B–C 250", "A–B 130000, B–C 250000"),
        (placed("km", [130e3, 250e3]), "A–B 130, B–C 250", "A–B 130000, B–C 250000"),
        (placed("weight", [1.0, 1.0]), ON_MAP, "A–B 1, B–C 1"),
        (placed("length", [0.0, 0.0]), ON_MAP, "A–B 0, B–C 0"),
        (placed("weight", [3.0, 5.0]), ON_MAP, "A–B 3, B–C 5"),
        ("A B 130000\nB C 250000".into(), "A–B 130, B–C 250", "A–B 130000, B–C 250000"),
    ] {
        let import = opened(&text);
        assert_eq!(links(&import), mended);
        assert!(import.is_length_unit_open() && import.preview.is_some());
        assert_eq!(links(&in_unit(&text, LengthUnit::Km)), kept);
    }
    assert_links(["from,to,length\nA,B,2500000\nB,C,1300000"], "A–B 2500, B–C 1300");
}

#[test]
fn what_is_in_doubt_is_asked_and_the_answer_settles_it() {
    for (text, cause, answer, settled) in [
        (
            placed("length", [1300.0, 2500.0]),
            "about 11 times",
            LengthUnit::Km,
            "A–B 1300, B–C 2500",
        ),
        (placed("distance", [1.3, 2.5]), "times the lengths", LengthUnit::Km, "A–B 1.3, B–C 2.5"),
        (
            "from,to,km\nA,B,463000\nB,C,126\nC,D,381".into(),
            "correct that one",
            LengthUnit::Km,
            "A–B 463000, B–C 126, C–D 381",
        ),
        (
            "A B 45000\nB C 9000\nC D 800".into(),
            "A–B would be 45000 km",
            LengthUnit::Metres,
            "A–B 45, B–C 9, C–D 0.8",
        ),
        (
            "A B {'km': 130000}\nB C {'km': 250000}".into(),
            "Earth",
            LengthUnit::Metres,
            "A–B 130, B–C 250",
        ),
    ] {
        let error = open(&text).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
        assert_eq!(error.doubt.unwrap().length_unit, answer);
        assert_eq!(links(&in_unit(&text, answer)), settled);
    }
}

#[test]
fn no_unit_is_offered_that_would_be_refused_too() {
    let error = open("from,to,km\nA,B,2147483647\nB,C,126\nC,D,381").unwrap_err();
    assert!(error.message.contains("A–B") && error.doubt.is_none(), "{error}");
}

#[test]
fn what_the_file_states_is_kept_with_a_note() {
    assert_noted(&opened(placed("km", [13.0, 25.0])), "states their unit");
    assert_noted(&opened(placed("length", [80.0, 160.0])), "miles");
    assert_noted(&opened(placed("km", [130.0, 25000.0])), "B–C, 25000 km against 222");
    assert_noted(&opened("A B 1\nB C 1\nC A 1"), "all 1");
    assert_eq!(opened(placed("km", [130.0, 250.0])).notes, [""; 0]);
}

#[test]
fn lengths_outweigh_coordinates_that_were_only_guessed_to_be_degrees() {
    let import = opened(placed("km", [1.0, 3.0]).replace("lat", "y").replace("lon", "x"));
    assert_eq!(links(&import), "A–B 1, B–C 3");
    assert_eq!(
        import.network.unwrap().nodes[0].position,
        Some(Position::Plane { x: 10.5, y: 50.0 })
    );
}

#[test]
fn coordinates_from_a_second_file_count_too() {
    let nodes = opened("node,lat,lon\nA,50,10\nB,51,10\nC,53,10");
    assert_eq!(links(&opened("A B 1\nB C 1").with_nodes(&nodes)), ON_MAP);
    assert_eq!(links(&in_unit("A B 1\nB C 1", LengthUnit::Km).with_nodes(&nodes)), "A–B 1, B–C 1");
    assert_eq!(links(&opened("A B 130000\nB C 250000").with_nodes(&nodes)), "A–B 130, B–C 250");
    assert_noted(&opened("from,to,length\nA,B,13\nB,C,25").with_nodes(&nodes), "times the lengths");
}

#[test]
fn the_row_that_splits_a_network_is_named() {
    assert_links(["A,B,5\nB,C,7\nrevision,two\nC,A,9"], "A–B 5, A–C 9, B–C 7");
    assert_noted(&opened("A,B,5\nB,C,7\nX,Y,3\nC,A,9"), "line 3, X–Y");
    assert_noted(&opened("A,B,5\nB,St. Paul,7\nSt Paul,D,3\nD,E,9"), "\"St Paul\"");
}
