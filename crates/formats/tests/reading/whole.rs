//! All that a file holds is used or named, and nothing is made up.

use serde_json::{Value, json};

use crate::{assert_links, assert_noted, links, opened};

fn pairs(text: impl ToString) -> String {
    let links = links(&opened(text.to_string()));
    Vec::from_iter(links.split(", ").map(|link| link.rsplit_once(' ').map_or(link, |it| it.0)))
        .join(", ")
}

fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    json!({"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties})
}

/// A map of four points and one cable.
fn cable(parts: Value) -> Value {
    let points = [("A", [10, 60]), ("B", [11, 60]), ("C", [10, 62]), ("D", [11, 62])];
    let points = points.map(|(name, at)| feature("Point", json!(at), json!({"name": name})));
    json!({"features": Value::from_iter(points.into_iter().chain([feature("MultiLineString", parts, json!({}))]))})
}

#[test]
fn the_parts_of_a_line_join_only_where_they_meet() {
    assert_eq!(pairs(cable(json!([[[10, 60], [11, 60]], [[10, 62], [11, 62]]]))), "A–B, C–D");
    assert_eq!(
        pairs(cable(json!([[[10, 62], [10, 61]], [[11, 60], [11, 62]], [[10, 60], [10, 61]]]))),
        "A–C, B–D"
    );
    assert_eq!(pairs(cable(json!([[[10, 60], [10, 61]], [[10, 61.001], [10, 62]]]))), "A–C, B, D");
    let branched =
        cable(json!([[[10, 60], [10.5, 61]], [[11, 60], [10.5, 61]], [[10.5, 61], [10, 62]]]));
    assert_eq!(pairs(branched), "A–Branch 1, Branch 1–C, B–Branch 1, D");
    let broken = cable(json!([[[10, 60], [11, 60]], [[10, 62], [10.5, 62]]]));
    assert_noted(&opened(broken.to_string()), "parts of one");
}

fn span(network: &str, ends: [&str; 2], more: Value) -> Value {
    let end = |at: usize| json!({"id": at.to_string(), "name": ends[at]});
    let mut properties =
        json!({"start": end(0), "end": end(1), "network": {"id": network, "name": network}});
    properties.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    feature("LineString", json!([[10, 60], [10, 61]]), properties)
}

#[test]
fn the_standards_fibre_length_is_in_km_unless_it_is_plainly_in_metres() {
    let map = |length| span("Norway", ["A", "B"], json!({"fibreLength": length})).to_string();
    let table = |length| {
        format!(
            "spans/0/start,spans/0/end,spans/0/fibreLength,spans/0/route\nA,B,{length},\"LINESTRING (10 60, 10 61)\""
        )
    };
    assert_links([map(140), map(140_000), table(140), table(140_000)], "A–B 140");
}

#[test]
fn of_two_networks_one_is_read_and_the_other_named() {
    let km = || json!({"fibreLength": 140});
    let spans = [span("Norway", ["A", "B"], km()), span("Sweden", ["P", "Q"], km())];
    let package =
        |name, a, b| json!({"name": name, "spans": [{"start": a, "end": b, "fibreLength": 140}]});
    let packages = [package("Norway", "A", "B"), package("Sweden", "P", "Q")];
    for text in [
        json!({"features": spans}).to_string(),
        format!("{}\n{}\n", spans[0], spans[1]),
        format!("\x1e{}\n\x1e{}\n", spans[0], spans[1]),
        json!({"networks": packages}).to_string(),
        format!("{}\n{}\n", packages[0], packages[1]),
        "id,name,spans/0/start,spans/0/end,spans/0/fibreLength\n1,Norway,A,B,140\n2,Sweden,P,Q,140"
            .into(),
    ] {
        assert_links([&text], "A–B 140");
        assert_noted(&opened(text), "not \"Sweden\"");
    }
    let graph = |a, b| format!("graph [ edge [ source \"{a}\" target \"{b}\" km 140 ] ]\n");
    let two = opened(graph("A", "B") + &graph("P", "Q"));
    assert_eq!(links(&two), "A–B 140");
    assert_noted(&two, "Further graphs");
}

#[test]
fn a_link_that_is_no_fibre_is_dropped() {
    let spans = [("B", json!(["microwave", "fibre"])), ("C", json!(["microwave"]))]
        .map(|(end, media)| json!({"start": "A", "end": end, "fibreLength": 9, "transmissionMedium": media}));
    for text in [
        json!({"spans": spans}).to_string(),
        "from,to,km,medium\nA,B,9,Fiber\nA,C,9,Microwave".into(),
    ] {
        let import = opened(text);
        assert_eq!(import.inspect().links, 1);
        assert_noted(&import, "icrowave");
    }
}

#[test]
fn the_origin_is_no_place_unless_the_nodes_are_drawn_round_it() {
    let file = |a, b| format!("node,lat,lon\nA,{a}\nB,{b}\nC,0,0\n\nsource,target\nA,B\nB,C");
    let import = opened(file("60,10", "61,10"));
    assert_eq!(links(&import), "A–B 111.195, B–C 112");
    assert_noted(&import, "no known place: 1 (C)");
    assert_links([file("2,0", "1,0")], "A–B 111.195, B–C 111.195");
}

#[test]
fn demands_beside_a_graph_are_read_in_any_usual_form() {
    let graph = json!({"nodes": [0, 1, 2], "edges": [[0, 1], [1, 2]]});
    for demands in [
        json!([{"src": 0, "dst": 2}, {"src": 1, "dst": 2}]),
        json!([{"source": 0, "target": 2, "gbps": 100}, {"source": 1, "target": 2, "gbps": 400}]),
        json!({"d1": {"source": 0, "target": 2, "size": 4}, "d2": {"source": 1, "target": 2, "size": 4}}),
        json!({"0": {"2": 4}, "1": {"2": 5}}),
        json!([[0, 2, 4], [1, 2, 5]]),
        json!([[0, 0, 4], [0, 0, 5], [0, 0, 0]]),
    ] {
        let mut beside = graph.clone();
        beside["demands"] = demands.clone();
        for document in [json!({"graph": graph, "traffics": demands}), beside] {
            let import = opened(document.to_string());
            let counts = import.inspect();
            assert_eq!((counts.links, counts.demands), (2, 2), "{document}");
            assert!(!counts.notes.concat().contains("ot used"), "{:?}", counts.notes);
        }
    }
    let odd = json!({"graph": graph, "traffic": [{"hour": 1}], "failures": [{"edge": 1}]});
    for words in ["Not used: \"traffic\"", "failures"] {
        assert_noted(&opened(odd.to_string()), words);
    }
}

#[test]
fn nodes_may_list_their_neighbours() {
    for document in [
        json!({"A": {"connected": ["B", "C"], "position": [0, 0]}, "B": {"connected": ["A"]}, "C": {"connected": []}}),
        json!({"A": {"peers": {"B": 5, "C": 7}}, "B": {"peers": {}}, "C": {"peers": {}}}),
        json!([{"id": "A", "next": ["B", "C"]}, {"id": "B"}, {"id": "C"}]),
        json!({"nodes": [{"name": "A", "links": [{"to": "B", "km": 5}, {"to": "C", "km": 7}]}, {"name": "B"}, {"name": "C"}]}),
    ] {
        assert_eq!(pairs(document), "A–B, A–C");
    }
}

#[test]
fn unused_attributes_are_named_apart_from_the_notes_that_matter() {
    let import = opened(
        r#"graph [ node [ id 0 Country "NO" ] node [ id 1 ] edge [ source 0 target 1 km 9 owner "X" ] ]"#,
    );
    assert_eq!(import.notes, [""; 0]);
    assert_eq!(
        import.routine,
        [r#"Not used: the nodes' "Country"."#, r#"Not used: the links' "owner"."#]
    );
}

#[test]
fn a_route_with_a_gap_is_no_shorter_than_the_way_between_its_nodes() {
    let node = |id, lat| json!({"id": id, "location": {"type": "Point", "coordinates": [10, lat]}});
    let parts = json!([[[10, 60], [10, 60.2]], [[10, 60.8], [10, 61]]]);
    let route = json!({"type": "MultiLineString", "coordinates": parts});
    let span = json!({"start": "A", "end": "B", "route": route, "fibreCount": 24});
    let network = json!({"nodes": [node("A", 60), node("B", 61)], "spans": [span]});
    let import = opened(json!({"networks": [network]}).to_string());
    assert_eq!(links(&import), "A–B 111.195");
    assert_noted(&import, "have gaps");
    assert_noted(&import, "\"fibreCount\"");
    assert!(!import.notes.concat().contains("rename it to km"));
}
