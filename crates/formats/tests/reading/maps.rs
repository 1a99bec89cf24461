//! Operators' maps: GeoJSON, and the Open Fibre Data Standard.

use contraflow_core::model::Position;

use crate::{assert_links, assert_noted, assert_refused, links, opened};

/// A degree south and a degree back north, beside the straight way of one degree.
const BENT: &str = "A–B 333.585";
pub const TEXTS: &[&str] = &[
    r#"{"networks": [{"id": "n", "nodes": [{"id": "a", "name": "A", "location": {"type": "Point", "coordinates": [10, 50]}}, {"id": "b", "name": "B"}],
        "spans": [{"id": "s", "start": "a", "end": "b", "fibreCount": 24, "route": {"type": "LineString", "coordinates": [[10, 50], [10, 48], [10, 49]]}}]}]}"#,
    r#"{"type": "FeatureCollection", "features": [{"type": "Feature", "id": 1, "properties": {"id": "s", "start": {"id": "a", "name": "A"}, "end": {"id": "b", "name": "B"}, "readyForServiceDate": "2019-07-01"},
        "geometry": {"type": "LineString", "coordinates": [[10, 50, 12], [10, 48, 7], [10, 49, 3]]}}]}"#,
    r#"{"features": [{"properties": {"start_year": 1999, "FROM_NODE": "A", "TO_NODE": "B", "Shape_Length": 3.0},
        "geometry": {"type": "MultiLineString", "coordinates": [[[10, 50], [10, 48]], [[10, 48], [10, 49]]]}}]}"#,
    r#"{"features": [{"properties": {"name": "A"}, "geometry": {"type": "Point", "coordinates": [10, 50]}}, {"properties": {"name": "B"}, "geometry": {"type": "Point", "coordinates": [10, 49]}},
        {"properties": null, "geometry": {"type": "LineString", "coordinates": [[10, 50], [10, 48], [10, 49]]}}, {"geometry": {"type": "Polygon"}}]}"#,
    "id,spans/0/id,spans/0/name,spans/0/start,spans/0/end,spans/0/route,spans/0/fibreCount,spans/0/fibreLength\nn,s,A to B,A,B,\"LINESTRING (10 50, 10 48, 10 49)\",24,",
    "id,spans/0/start,spans/0/end,spans/0/route/type,spans/0/route/coordinates\nn,A,B,LineString,\"10,50;10,48;10,49\"",
    "from,to,wkt\nA,B,\"LINESTRING (10 50, 10 49.5)\"\nA,B,\"LINESTRING (10 48, 10 49)\"\nA,B,\"LINESTRING (10 48, 10 49.5)\"",
    "WKT,from,to\n\"MULTILINESTRING Z ((10 50 0,10 48 0),(10 48 0,10 49 0))\",A,B",
];

#[test]
fn a_link_is_measured_along_its_route() {
    assert_links(TEXTS, BENT);
    for text in TEXTS {
        let network = opened(text).network.unwrap();
        assert_eq!(
            network.nodes[1].position,
            Some(Position::Globe { lat: 49.0, lon: 10.0 }),
            "{text}"
        );
    }
    assert_noted(&opened(TEXTS[0]), "fibreCount");
    assert_links([TEXTS[0].replace("\"fibreCount\": 24", "\"length_km\": 350")], "A–B 350");
}

#[test]
fn only_lines_that_meet_end_to_end_are_segments() {
    let two = |first: &str, second: &str| {
        format!("from,to,km,wkt\nA,B,{first},\"LINESTRING (10 50, 10 49)\"\nA,B,{second}\"")
    };
    assert_links([two("120", "130,\"LINESTRING (10 49, 10 48)")], "A–B 250");
    assert_links([two("250", "250,\"LINESTRING (10 49, 10 48)")], "A–B 250");
    assert_links([two("120", "350,\"LINESTRING (10 50, 10 48, 10 49)")], "A–B 120");
    assert_links([two("120", "130,\"LINESTRING (10 49, 10.0002 50)")], "A–B 120");
}

#[test]
fn a_span_that_is_gone_is_dropped_and_one_to_come_is_noted() {
    let import = opened(
        r#"{"networks": [{"spans": [{"start": "A", "end": "B", "km": 5, "status": "underConstruction"},
            {"start": "A", "end": "C", "km": 7, "status": "decommissioned"}]}]}"#,
    );
    assert!(links(&import).starts_with("A–B 5") && import.inspect().links == 1);
    assert_noted(&import, "underConstruction");
}

#[test]
fn spans_with_routes_tell_the_unit_of_those_without() {
    let text = "spans/0/start,spans/0/end,spans/0/fibreLength,spans/0/route\nA,B,120000,\"LINESTRING (10 50, 10 49)\"\nB,C,7000,";
    assert_links([text], "A–B 120, B–C 7");
}

#[test]
fn the_standards_nodes_name_and_place_its_spans() {
    let spans = opened("id,spans/0/id,spans/0/start,spans/0/end\nn,s,1,2");
    for nodes in [
        "id,nodes/0/id,nodes/0/name,nodes/0/location\nn,1,Upper,POINT (10 50)\nn,2,Lower,POINT (10 49)",
        "id,nodes/0/id,nodes/0/name,nodes/0/location/type,nodes/0/location/coordinates\nn,1,Upper,Point,10;50\nn,2,Lower,Point,10;49",
        r#"{"features": [{"properties": {"id": "1", "name": "Upper"}, "geometry": {"type": "Point", "coordinates": [10, 50]}},
            {"properties": {"id": "2", "name": "Lower"}, "geometry": {"type": "Point", "coordinates": [10, 49]}}]}"#,
    ] {
        let joined = spans.with_nodes(&opened(nodes));
        assert_eq!(links(&joined), "1–2 111.195", "{nodes}");
        assert_eq!(joined.network.unwrap().nodes[0].label.as_deref(), Some("Upper"), "{nodes}");
    }
}

#[test]
fn a_line_that_is_drawn_backwards_does_not_move_its_nodes() {
    let text = "from,to,wkt\nA,B,\"LINESTRING (10 49, 10 50)\"\nB,C,\"LINESTRING (10 49, 10 48)\"";
    let network = opened(text).network.unwrap();
    assert_eq!(network.nodes[1].position, Some(Position::Globe { lat: 49.0, lon: 10.0 }));
}

#[test]
fn nameless_lines_join_the_points_that_they_pass_or_else_each_other() {
    let point = |name, lat| {
        format!(
            r#"{{"properties": {{"name": "{name}"}}, "geometry": {{"type": "Point", "coordinates": [10.000049, {lat}]}}}}"#
        )
    };
    let line = |lats: &[u32]| {
        let points = Vec::from_iter(lats.iter().map(|lat| format!("[10.000051, {lat}]"))).join(",");
        format!(r#"{{"geometry": {{"type": "LineString", "coordinates": [{points}]}}}}"#)
    };
    let map = |features: &[String]| format!(r#"{{"features": [{}]}}"#, features.join(","));
    let named = map(&[point("A", 50), point("B", 51), point("C", 53), line(&[50, 51, 52, 53])]);
    assert_links([named], "A–B 111.195, B–C 222.39");
    assert_links([map(&[line(&[50, 51]), line(&[51, 53])])], "N1–N2 111.195, N2–N3 222.39");
}

#[test]
fn a_line_with_a_broken_point_is_refused() {
    assert_refused(TEXTS[0].replace("[10, 48]", "[null, 48]"), &["entry 1", "not two numbers"]);
}

#[test]
fn lines_without_ends_are_refused() {
    let text = r#"{"features": [{"properties": {"name": "Route 1"}, "geometry": {"type": "LineString", "coordinates": [[10, 50], [10, 49]]}}]}"#;
    assert_refused(text, &["which nodes they join", "source and target"]);
}

#[test]
fn lines_that_agree_name_their_ends() {
    let map = |names: [&str; 2]| {
        let line = |name, from, to| {
            format!(
                r#"{{"properties": {{"name": "{name}"}}, "geometry": {{"type": "LineString", "coordinates": [[10, {from}], [10, {to}]]}}}}"#
            )
        };
        format!(r#"{{"features": [{}, {}]}}"#, line(names[0], 50, 51), line(names[1], 51, 53))
    };
    let named = [["A - B", "B - C-D"], ["B–A", "C-D to B"]];
    assert_links(named.map(map), "A–B 111.195, B–C-D 222.39");
    let numbered = [["A - B", "C - D"], ["A - B", "B - A"], ["A - B", "South"]];
    assert_links(numbered.map(map), "N1–N2 111.195, N2–N3 222.39");
}
