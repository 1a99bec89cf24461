//! What graph libraries and editors write.

use contraflow_core::model::Position;

use crate::{assert_links, assert_noted, assert_refused, links, opened};

const PATH: &str = "A–B 120, B–C 80.5";
pub const TEXTS: &[&str] = &[
    r#"{"links": [{"u": "A", "v": "B", "length_km": 120, "road_distance": 7}, {"u": "B", "v": "C", "air_km": 60, "length": 80.5}]}"#,
    r#"{"A": {"B": {"0": {"km": 120}}}, "B": {"C": {"0": {"km": 80.5}}}, "C": {}}"#,
    r#"{"links": [{"u": "A", "v": "B", "distance": 90, "fiber_length": 120}, {"u": "B", "v": "C", "distance": 60, "fiber_length": 80.5}]}"#,
    r#"{"links": [{"u": "A", "v": "B", "span_length_km": 40, "num_spans": 3}, {"u": "B", "v": "C", "span_length_km": 80.5, "num_spans": 1}]}"#,
    r#"{"links": [{"u": "A", "v": "B", "km": 120}, {"u": "B", "v": "C", "km": 80.5}, {"u": "A", "v": "C", "km": Infinity}]}"#,
    r#"{"graph": [], "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "adjacency": [[{"km": 120, "id": "B"}], [{"km": 120, "id": "A"}, {"km": 80.5, "id": "C"}], []]}"#,
    r#"{"data": [], "elements": {"nodes": [{"data": {"id": "1", "name": "A"}}, {"data": {"id": "2", "name": "B"}}, {"data": {"id": "3", "name": "C"}}],
        "edges": [{"data": {"km": 120, "source": 1, "target": 2}}, {"data": {"km": 80.5, "source": 2, "target": 3}}]}}"#,
    r#"{"elements": [{"data": {"id": "A"}}, {"data": {"id": "B"}}, {"data": {"id": "C"}}, {"data": {"source": "A", "target": "B", "km": 120}}, {"data": {"source": "C", "target": "B", "km": 80.5}}]}"#,
    "A B {'km': 120, 'lit': True, 'by': None}\n# two\nB C {'weight': 1, 'km': np.float64(80.5), 'at': (1, 2)}",
    "A;B;{'length': 120}\nB;C;{'length': 80.5}",
    "{'A': {'B': {'km': 120}}, 'B': {'A': {'km': 120}, 'C': {'km': 80.5}}, 'C': {}}",
    "graph = {\n 'A': {'B': 120},\n 'B': {'C': 80.5},\n 'C': {'B': 80.5},\n}",
    "nodes = ['A', 'B', 'C']\nedges = [('A', 'B', {'km': 120}), ('B', 'C', {'km': 80.5})]\nG = nx.Graph(edges)",
    "G.add_edges_from([('A', 'B', {'km': 120}), ('B', 'C', {'km': 80.5})])",
    r#"{"links": [{"km":120,"max":Infinity,"source":"A","target":"B"},{"km":80.5,"loss":[NaN,-Infinity],"note":"a: NaN","source":"B","target":"C"}]}"#,
    "// ours\n{ /* two */ links: [\n{source: 'A', target: 'B', km: 120,}, // west\n{\"source\": \"B\", \"target\": \"C\", \"km\": 80.5, url: 'http://x'},\n],}",
    "/* ours */\n{\"edges\": [[\"A\", \"B\", 120], [\"B\", \"C\", 80.5]]}",
    "```json\n[{\"from\": \"A\", \"to\": \"B\", \"km\": 120}, {\"from\": \"B\", \"to\": \"C\", \"km\": 80.5}]\n```",
    "{\"from\": \"A\", \"to\": \"B\", \"km\": 120}\n{\"from\": \"B\", \"to\": \"C\", \"km\": 80.5}",
    r#"{"graph": {"nodes": {"a": {"label": "A"}, "b": {"label": "B"}, "c": {"label": "C"}}, "edges": [{"source": "a", "target": "b", "metadata": {"km": 120}}, {"source": "b", "target": "c", "metadata": {"km": 80.5}}]}}"#,
    r#"{"units": "m", "Sites": ["A", "B", "C"], "Fibers": [{"nodeA": "A", "nodeB": "B", "length": 120000}, {"nodeA": "B", "nodeB": "C", "length": {"value": 80.5, "unit": "km"}}]}"#,
    // The ends by position, from 0 and from 1; by another key; and by labels that look like ids.
    r#"{"nodes": [{"name": "A", "group": 1}, {"name": "B", "group": 0}, {"name": "C", "group": 2}], "links": [{"source": 0, "target": 1, "km": 120}, {"source": 1, "target": 2, "km": 80.5}]}"#,
    r#"{"nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "links": [{"source": 0, "target": 1, "km": 120}, {"source": 1, "target": 2, "km": 80.5}]}"#,
    r#"{"nodes": [{"name": "A"}, {"name": "B"}, {"name": "C"}], "links": [{"source": 1, "target": 2, "km": 120}, {"source": 2, "target": 3, "km": 80.5}]}"#,
    r#"{"nodes": [{"node_id": 2, "name": "C"}, {"node_id": 0, "name": "A"}, {"node_id": 1, "name": "B"}], "links": [{"source": 0, "target": 1, "km": 120}, {"source": 1, "target": 2, "km": 80.5}]}"#,
    r#"{"nodes": [{"id": 7, "name": "A", "clli": "x"}, {"id": 8, "name": "B", "clli": "y"}, {"id": 9, "name": "C", "clli": "z"}], "links": [{"source": {"id": "x"}, "target": "y", "km": 120}, {"source": "y", "target": "z", "km": 80.5}]}"#,
    r#"graph [ node [ id 0 label "A" ] node [ id 1 label "B" ] node [ id 2 label "C" ] edge [ source "a" target "b" km 120 ] edge [ source "b" target "c" km 80.5 ] ]"#,
    r#"{"nodes": [{"name": "A"}, {"name": "B"}, {"name": "C"}], "links": [{"source": "A", "destination": "B", "slots": 320, "size": 120.0}, {"source": "B", "destination": "C", "slots": 320, "size": 80.5}]}"#,
    r#"<flexgridsim><traffic calls="9"/><physical-topology cores="7"><nodes><node id="A"/><node id="B"/><node id="C"/></nodes><links>
        <link id="0" source="A" destination="B" delay="0.6" weight="1" distance="120"/><link id="1" source="B" destination="C" weight="1" distance="80.5"/></links></physical-topology></flexgridsim>"#,
    YED,
    r#"graph [ node [ id 9 label "North" isGroup 1 ] node [ id 0 label "A" graphics [ x 1.5 y 2 w 30 ] ] node [ id 1 label "B" ] node [ id 2 label "C" ]
        edge [ source 0 target 1 label "120 km" ] edge [ source 1 target 2 label "80500 m" ] ]"#,
];

const YED: &str = r#"<graphml xmlns:y="y"><key id="d"/><graph>
<node id="g" yfiles.foldertype="group"><data key="d"><y:Proxy><y:GroupNode><y:NodeLabel>North</y:NodeLabel></y:GroupNode></y:Proxy></data><graph>
<node id="g::0"><data key="d"><y:ShapeNode><y:Geometry x="15.5" y="37.4"/><y:NodeLabel>A</y:NodeLabel></y:ShapeNode></data></node>
<node id="g::1"><data key="d"><y:ShapeNode><y:Geometry x="120" y="37.4"/><y:NodeLabel>B</y:NodeLabel></y:ShapeNode></data></node></graph></node>
<node id="2"><data key="d"><y:ShapeNode><y:Geometry x="160" y="80"/><y:NodeLabel>C</y:NodeLabel></y:ShapeNode></data></node>
<edge source="g::0" target="g::1"><data key="d"><y:PolyLineEdge><y:EdgeLabel>120 km</y:EdgeLabel></y:PolyLineEdge></data></edge>
<edge source="g::1" target="2"><data key="d"><y:PolyLineEdge><y:EdgeLabel>80.5km</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>"#;

fn one_link(attributes: &str) -> String {
    format!(r#"{{"links": [{{"source": "A", "target": "B", {attributes}}}]}}"#)
}

#[test]
fn every_writer_gives_the_same_links() {
    assert_links(TEXTS, PATH);
}

#[test]
fn a_length_has_any_key_that_a_header_may_have() {
    let in_km = [
        "Length (km)",
        "lengthKm",
        "fibre_length",
        "Distância",
        "distkm",
        "link-distance",
        "Länge",
    ];
    assert_links(in_km.map(|key| one_link(&format!(r#""weight": 3, "{key}": 120"#))), "A–B 120");
    let in_metres = ["lengthm", "Length [m]", "distance_in_meters", "linklengthm"];
    assert_links(in_metres.map(|key| one_link(&format!(r#""{key}": 120000"#))), "A–B 120");
    let others = [
        "wavelength",
        "wave_length",
        "loss (dB/km)",
        "cost_km",
        "PMD ps/km",
        "hop_distance",
        "slot_length",
    ];
    assert_links(others.map(|key| one_link(&format!(r#""{key}": 7"#))), "A–B 100");
}

#[test]
fn numbers_that_are_not_used_are_named_if_a_length_is_made_up() {
    assert_noted(
        &opened(one_link(r#""id": 4, "cost": 7, "span": "81.5""#)),
        r#"the links' "cost", "span"."#,
    );
    assert_eq!(opened(one_link(r#""cost": 7, "km": 5"#)).notes, [""; 0]);
    let some_lack_it = opened("A B {'km': 120, 'weight': 1}\nB C {'weight': 1}");
    assert_eq!(links(&some_lack_it), "A–B 120, B–C 120");
    assert_noted(&some_lack_it, r#""weight""#);
    assert_noted(&opened(r#"{"links": [["A", "B"]], "routes": [["A", "B", 5]]}"#), "routes");
}

#[test]
fn a_drawing_is_not_the_globe() {
    let import = opened(YED);
    assert_eq!(
        import.network.unwrap().nodes[0].position,
        Some(Position::Plane { x: 15.5, y: -37.4 })
    );
    let unlabelled = opened(YED.replace("120 km", "").replace("80.5km", ""));
    assert_eq!(unlabelled.inspect().total_km, None);
}

#[test]
fn a_position_may_be_a_pair_in_any_form() {
    let gml =
        |a, b| format!("graph [ node [ id 0 {a} ] node [ id 1 {b} ] edge [ source 0 target 1 ] ]");
    assert_links(
        [
            gml("pos 10.5 pos 50", "pos 10.5 pos 51"),
            gml("pos \"(10.5, 50)\"", "pos \"10.5,51!\""),
            gml("geo_lat 50 geo_lon 10", "geo_lat 51 geo_lon 10"),
            r#"{"nodes": [{"id": 0, "location": {"lat": 50, "lng": 10}}, {"id": 1, "location": {"lat": 51, "lng": 10}}], "links": [[0, 1]]}"#.into(),
        ],
        "0–1 111.195",
    );
}

#[test]
fn names_outlast_igraph() {
    let resaved = r#"<graphml><key id="g_c" attr.name="Creator"/><key id="v_id" for="node" attr.name="id"/><key id="e_km" attr.name="km"/>
        <graph><data key="g_c">Contraflow</data><node id="n0"><data key="v_id">A &amp;#38; B</data></node><node id="n1"><data key="v_id">n0</data></node>
        <edge source="n0" target="n1"><data key="e_km">12.5</data></edge></graph></graphml>"#;
    assert_links([resaved, &resaved.replace("Contraflow", "NetworkX")], "A & B–n0 12.5");
    let graphml = r#"<graphml><key id="v" for="node" attr.name="_nx_name"/><graph><node id="n0"><data key="v">A</data></node>
        <node id="n1"><data key="v">B</data></node><edge source="n0" target="n1"/></graph></graphml>"#;
    let gml = r#"graph [ node [ id 0 igraphnxname "A" ] node [ id 1 igraphnxname "B" ] edge [ source 0 target 1 ] ]"#;
    assert_links([graphml, gml, &graphml.replace("_nx_name", "Nombre")], "A–B 100");
    assert_links([gml.replace("\"A\"", "7").replace("\"B\"", "9")], "7–9 100");
    assert_links([gml.replace('B', "A")], "0–1 100");
}

#[test]
fn an_adjacency_list_has_no_lengths() {
    let rings = ["0 1 3\n1 0 2\n2 1 3\n3 2 0", "0 1 3\n1 2\n2 3\n3", "0: 1, 3\n1: 2\n2: 3\n3:"];
    assert_links(rings, "0–1 100, 0–3 100, 1–2 100, 2–3 100");
    assert_links(
        ["#script.py\n# GMT Tue May  5 10:00:00 2026\n# \n0 1 2\n1 2\n2\n3"],
        "0–1 100, 0–2 100, 1–2 100, 3",
    );
}

#[test]
fn the_nodes_of_a_grid_are_tuples() {
    assert_links(["(0, 0) (1, 0) {}"], "(0, 0)–(1, 0) 100");
}

#[test]
fn what_cannot_be_matched_is_refused() {
    assert_refused("New York Boston {'km': 300}", &["line 1", "not two names"]);
    assert_refused(
        r#"{"nodes": [{"id": "A"}, {"id": "B"}], "links": [["x", "y"]]}"#,
        &["No link ends at a listed node"],
    );
    assert_refused(
        r#"{"nodes": [{"id": "A", "lat": 1, "lon": 2}], "ducts": [{"a": 1}]}"#,
        &["no links", "\"ducts\""],
    );
    assert_refused(
        "graph [ node [ id 0 ] node [ id 1 ] link [ a 0 b 1 ] ]",
        &["2 nodes but no links"],
    );
    assert_refused("// ours\n{\"links\": [\n{\"source\" 1}]}", &["line 3: The JSON"]);
    assert_refused("D = [0 1;\n 1 0", &["line 1", "none closes"]);
}
