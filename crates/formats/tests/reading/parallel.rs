//! Several entries between the same two nodes: which are one link, and which are not.

use contraflow_formats::import::{Import, read};
use contraflow_formats::input::Choices;

use crate::books::workbook;
use crate::{assert_noted, lengths_and_names, opened};

/// Each has links of 100 and 120 km between two nodes, and nothing else that tells them apart.
pub const TWICE: &[&str] = &[
    "source,target,km\nA,B,100\nA,B,120",
    "source,target,km\nA,B,100\nA,B,120\nB,A,121\nB,A,101",
    "A B 100\nB A 100\nA B 120",
    r#"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 km 100 ] edge [ source 0 target 1 km 120 ] ]"#,
    r#"graph [ multigraph 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 km 100 ] edge [ source 1 target 0 km 120 ] ]"#,
    r#"<graphml><graph edgedefault="undirected"><node id="A"/><node id="B"/>
       <edge source="A" target="B" km="100"/><edge source="B" target="A" km="120"/></graph></graphml>"#,
    r#"<graphml><graph edgedefault="directed"><node id="A"/><node id="B"/><edge source="A" target="B" km="100"/>
       <edge source="B" target="A" km="100"/><edge source="B" target="A" km="120"/></graph></graphml>"#,
    r#"{"multigraph": true, "directed": false, "nodes": [{"id": "A"}, {"id": "B"}], "links": [
       {"source": "A", "target": "B", "key": 0, "km": 100}, {"source": "B", "target": "A", "key": 1, "km": 120}]}"#,
    r#"{"multigraph": true, "nodes": [{"id": "A"}, {"id": "B"}], "adjacency": [
       [{"id": "B", "km": 100}, {"id": "B", "km": 120}], [{"id": "A", "km": 100}, {"id": "A", "km": 120}]]}"#,
    r#"{"A": {"B": {"0": {"km": 100}, "1": {"km": 120}}}, "B": {"A": {"0": {"km": 100}, "1": {"km": 120}}}}"#,
    r#"{"elements": [{"uid": "A", "type": "Roadm"}, {"uid": "B", "type": "Roadm"},
       {"uid": "f", "type": "Fiber", "params": {"length": 120}}, {"uid": "g", "type": "Fiber", "params": {"length": 100}},
       {"uid": "h", "type": "Fiber", "params": {"length": 100}}, {"uid": "i", "type": "Fiber", "params": {"length": 120}}],
       "connections": [{"from_node": "A", "to_node": "f"}, {"from_node": "f", "to_node": "B"},
       {"from_node": "A", "to_node": "g"}, {"from_node": "g", "to_node": "B"}, {"from_node": "B", "to_node": "h"},
       {"from_node": "h", "to_node": "A"}, {"from_node": "B", "to_node": "i"}, {"from_node": "i", "to_node": "A"}]}"#,
    r#"<network><node id="0"/><node id="1"/><layer id="0">
       <link originNodeId="0" destinationNodeId="1" lengthInKm="100"/><link originNodeId="1" destinationNodeId="0" lengthInKm="100"/>
       <link originNodeId="0" destinationNodeId="1" lengthInKm="120"/><link originNodeId="1" destinationNodeId="0" lengthInKm="120"/>
       </layer></network>"#,
];

fn kept(bytes: impl AsRef<[u8]>) -> Import {
    read("file", bytes.as_ref(), &Choices { keep_parallel: true, ..Choices::default() }).unwrap()
}

#[test]
fn repeats_are_merged_unless_the_user_keeps_them() {
    let book = workbook(&[
        ("Nodes", "City,Type\nA,ROADM\nx,ILA\nB,ROADM"),
        ("Links", "Node A,Node Z,Distance (km)\nA,B,100\nB,x,60\nx,A,60"),
    ]);
    for bytes in TWICE.iter().map(|text| text.as_bytes()).chain([&book[..]]) {
        let (merged, kept, text) = (opened(bytes), kept(bytes), String::from_utf8_lossy(bytes));
        assert_eq!(lengths_and_names(&merged), "100", "{text}");
        assert_eq!(lengths_and_names(&kept), "100, 120", "{text}");
        assert!(merged.has_merged_links() && !kept.has_merged_links(), "{text}");
        assert_noted(&kept, "Parallel links, kept apart: 1");
        assert!(!merged.notes.concat().contains("--"));
    }
    let sndlib = "NODES (\nA ( 10.5 50 )\nB ( 10.5 51 )\n)\nLINKS (\nL1 ( A B ) 0\nL2 ( A B ) 0\nL3 ( B A ) 0\n)";
    assert_eq!(lengths_and_names(&kept(sndlib)), "111.195, 111.195");
}

#[test]
fn the_two_directions_of_a_link_are_always_one() {
    for text in [
        "source,target,km\nA,B,100\nB,A,100",
        "source,target,km\nA,B,101\nB,A,100",
        "km,A,B\nA,0,100\nB,101,0",
        "source,target,km,price,risks\nA,B,100,5,\nB,A,100,,bridge",
        "source,target,km,risks\nA,B,100,a;b\nB,A,100,b;a;a",
        // Net2Plan's links run one way, and each direction may be a risk group of its own.
        r#"<network><node id="0"/><node id="1"/><layer id="0"><link id="2" originNodeId="0" destinationNodeId="1" lengthInKm="100"/>
           <link id="3" originNodeId="1" destinationNodeId="0" lengthInKm="100"/></layer><srg id="4" links="2"/><srg id="5" links="3"/></network>"#,
    ] {
        assert_eq!(
            [opened(text), kept(text)].map(|it| lengths_and_names(&it)),
            ["100"; 2],
            "{text}"
        );
        assert!(!opened(text).has_merged_links(), "{text}");
    }
    let import = kept("source,target,km,name\nA,B,100,out\nB,A,100,back");
    assert_eq!(lengths_and_names(&import), "100 out");
    assert_noted(&import, "under another name, where the first was kept: 1 (line 3, \"back\")");
    assert_noted(&import, "list both in the same direction");
}

#[test]
fn another_duct_keeps_rows_apart() {
    for field in ["price", "installed", "max_fibres", "risks"] {
        for (second, note) in
            [("A,B,120,4", "another"), ("B,A,120,4", "another"), ("A,B,120,", "only one gives")]
        {
            let import = opened(format!("source,target,km,{field}\nA,B,100,2\n{second}"));
            assert_eq!(lengths_and_names(&import), "100, 120", "{field}: {second}");
            assert_noted(&import, note);
            assert!(!import.has_merged_links());
        }
    }
    assert_eq!(opened("source,target,km,installed\nA,B,100,0\nA,B,120,").inspect().links, 1);
}

#[test]
fn each_direction_finds_its_own_link() {
    let text = "source,target,km,price,risks\nA,B,100,1,\nA,B,120,2,\nB,A,100,,river\nB,A,120,2,";
    let import = opened(text);
    assert_eq!(lengths_and_names(&import), "100, 120");
    assert_eq!(import.network.unwrap().links[0].duct.risks, ["river"]);
    let text = "source,target,km,name\nA,B,100,rail\nA,B,110,road\nB,A,100,road\nB,A,110,rail";
    assert!(!opened(text).notes.concat().contains("under another name"));
}

#[test]
fn only_a_tables_names_in_one_direction_keep_rows_apart() {
    for (rows, merged, apart) in [
        ("A,B,100,rail\nA,B,120,road", "100 rail, 120 road", "100 rail, 120 road"),
        ("A,B,100,rail\nA,B,120,rail", "100 rail", "100 rail, 120 rail"),
        ("A,B,100,\nA,B,120,road", "100 road", "100, 120 road"),
        ("A,B,100,rail\nB,A,120,road", "100 rail", "100 rail, 120 road"),
    ] {
        let text = format!("source,target,km,name\n{rows}");
        assert_eq!([opened(&text), kept(&text)].map(|it| lengths_and_names(&it)), [merged, apart]);
        assert_eq!(opened(&text).has_merged_links(), merged != apart, "{rows}");
    }
    let graph = "A B {'km': 100, 'name': 'rail'}\nA B {'km': 120, 'name': 'road'}";
    assert_eq!(lengths_and_names(&opened(graph)), "100 rail");
    assert_eq!(lengths_and_names(&kept(graph)), "100 rail, 120 road");
}

#[test]
fn a_second_table_may_add_facts_to_the_same_links() {
    let import = opened("source,target,km\nA,B,100\nB,C,50\n\nsource,target,price\nA,B,5\nB,C,7");
    assert_eq!(lengths_and_names(&import), "100, 50");
    assert_eq!(import.network.unwrap().links[1].duct.price, Some(7.0));
}

#[test]
fn the_segments_of_a_line_stay_one_link() {
    let line = |points: &str, price| {
        format!(
            r#"{{"properties": {{"from": "A", "to": "B", "price": {price}}}, "geometry": {{"type": "LineString", "coordinates": {points}}}}}"#
        )
    };
    let map = |lines: &[String]| format!(r#"{{"features": [{}]}}"#, lines.join(","));
    let halves = [line("[[10, 50], [10, 50.5]]", 1), line("[[10, 50.5], [10, 51]]", 2)];
    assert_eq!(lengths_and_names(&kept(map(&halves))), "111.195");
    assert_eq!(lengths_and_names(&opened(map(&halves))), "111.195");
    assert!(!opened(map(&halves)).has_merged_links());

    let detour = [line("[[10, 50], [10.5, 50.5]]", 1), line("[[10.5, 50.5], [10, 51]]", 1)];
    let both = map(&[halves, detour].concat());
    assert_eq!(lengths_and_names(&opened(&both)), "111.195");
    assert!(lengths_and_names(&kept(&both)).starts_with("111.195, 131."));
}

#[test]
fn many_rows_between_two_nodes_are_quick_and_within_the_limit() {
    let rows = |count| {
        let row = |number| format!("\nA,B,7,c{number}\nB,A,7,c{number}");
        format!("source,target,km,name{}", String::from_iter((0..count).map(row)))
    };
    assert_eq!(opened(rows(2000)).inspect().links, 2000);
    let text = format!("source,target,km{}", "\nA,B,7".repeat(50_001));
    let choices = Choices { keep_parallel: true, ..Choices::default() };
    assert!(read("file", text.as_bytes(), &choices).unwrap_err().message.contains("50001 links"));
}
