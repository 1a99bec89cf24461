//! The formats that are not tables, and the cleaning that all share.

use contraflow_core::model::{Demand, Position, Size, Unit, builtin};
use contraflow_formats::import::Import;
use contraflow_formats::writers::graphml::graphml;

use crate::{assert_refused, open};

const SNDLIB: &str = "?SNDlib native format; type: network; version: 1.0
NODES (\n Å ( 10.5 50.0 ) # west\n B ( 10.5 51.0 )\n)
LINKS (\n L1 ( Å B ) 0 0 0 999 ( 40 7 )\n)
DEMANDS (\n D1 ( Å B ) 1 30.0 UNLIMITED\n)
ADMISSIBLE_PATHS (\n D1 (\n  P ( L1 )\n )\n)";
const SNDLIB_XML: &str = r#"<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes coordinatesType="pixel"><node id="Å"><coordinates><x>1.5</x><y>2</y></coordinates></node>
<node id="B"/></nodes><links><link id="L"><source>Å</source><target>B</target></link></links>
</networkStructure><demands><demand id="D"><source>B</source><target>Å</target>
<demandValue>3</demandValue></demand></demands></network>"#;
const GML: &str = r#"Creator "a [tool]" graph [ node [ id 0 label "&#197;" ] node [ id 1 label "B" ]
edge [ source 0 target 1 dist 9 ] edge [ source 1 target 0 dist 7 ] edge [ source 1 target 1 ] ]"#;
const GRAPHML: &str = r#"<graphml><key id="d0" for="node" attr.name="label"/>
<key id="d1" for="edge" attr.name="length_m"><default>7000</default></key><graph>
<node id="0"><data key="d0">Å</data></node><node id="B"/><edge source="0" target="B"/></graph></graphml>"#;
const NODE_LINK: &str = r#"{"graph": {"demands": {"5": {"6": 2, "5": 1}, "6": {"5": 0}}},
"nodes": [{"id": 5, "name": "Å"}, {"id": 6, "name": "B"}], "edges": [{"source": 5, "target": "6", "dist": 7}]}"#;
const FLEX: &str = r#"{"nodes": [{"id": 0, "label": "Å"}, {"id": 1, "label": "B"}],
"links": [{"src": 0, "dst": 1, "length": 7, "slots": [[80]]}]}"#;
const GNPY: &str = r#"{"elements": [{"uid": "roadm Å", "type": "Roadm"}, {"uid": "B", "type": "Roadm"},
{"uid": "t", "type": "Transceiver"}, {"uid": "e", "type": "Edfa"},
{"uid": "f", "type": "Fiber", "params": {"length": 3}},
{"uid": "g", "type": "RamanFiber", "params": {"length": 4000, "length_units": "m"}}],
"connections": [{"from_node": "t", "to_node": "B"}, {"from_node": "B", "to_node": "f"},
{"from_node": "f", "to_node": "e"}, {"from_node": "e", "to_node": "g"}, {"from_node": "g", "to_node": "roadm Å"}]}"#;
const LAYERS: &str = r#"<network version="5"><node id="2" name="Å"/><node id="3" name="B"/>
<layer id="0"><link id="8" originNodeId="2" destinationNodeId="3" lengthInKm="1"/>
<demand ingressNodeId="2" egressNodeId="3" offeredTraffic="4"/></layer>
<layer id="1"><link id="9" originNodeId="2" destinationNodeId="3" lengthInKm="7"/></layer>
<layerCouplingDemand lowerLayerDemandId="4" upperLayerLinkId="8"/></network>"#;
const OLD_NET2PLAN: &str = r#"<network><physicalTopology><node name="Å"/><node name="B"/>
<link originNodeId="0" destinationNodeId="1" linkLengthInKm="7"/></physicalTopology></network>"#;

/// Each is the link Å–B, with its length and the number of demands.
pub const FILES: [(&str, Option<f64>, usize); 9] = [
    (SNDLIB, Some(111.195), 1),
    (SNDLIB_XML, None, 1),
    (GML, Some(7.0), 0),
    (GRAPHML, Some(7.0), 0),
    (NODE_LINK, Some(7.0), 1),
    (FLEX, Some(7.0), 0),
    (GNPY, Some(7.0), 0),
    (LAYERS, Some(7.0), 1),
    (OLD_NET2PLAN, Some(7.0), 0),
];

fn names(import: &Import) -> Vec<&str> {
    import.network.iter().flat_map(|network| &network.nodes).map(|node| &*node.id).collect()
}

#[test]
fn every_format_reads_in_every_encoding() {
    for (text, km, demands) in FILES {
        let encodings: [Vec<u8>; 5] = [
            text.into(),
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|latin| latin as u8).collect(),
        ];
        for bytes in encodings {
            let import = open(bytes).unwrap();
            let found = import.inspect();
            assert_eq!(names(&import), ["Å", "B"], "{text}");
            assert_eq!((found.links, found.total_km, found.demands), (1, km, demands), "{text}");
            if let (Some(list), Some(network)) = (import.demands, import.network) {
                assert_eq!(list.demands_on(&network, Unit::Slots, 1.0, true).unwrap().len(), 2);
            }
        }
    }
}

#[test]
fn another_script_or_a_stray_byte_keeps_the_names() {
    let russian = GML.replace("&#197;", "Новосибирск");
    let stray = [russian.as_bytes(), b"# \xff"].concat();
    for bytes in [&*encoding_rs::WINDOWS_1251.encode(&russian).0, &stray] {
        assert_eq!(names(&open(bytes).unwrap()), ["Новосибирск", "B"]);
    }
}

#[test]
fn shared_labels_stay_separate_nodes() {
    let import = open(GML.replace("&#197;", "B")).unwrap();
    assert_eq!(names(&import), ["B (0)", "B (1)"]);
    for change in ["share a label", "Self-loops", "shortest", "\"dist\""] {
        assert_eq!(import.notes.iter().filter(|note| note.contains(change)).count(), 1, "{change}");
    }
}

#[test]
fn a_second_file_may_use_positions_own_ids_or_another_case() {
    let import = open(NODE_LINK).unwrap();
    let traffic = r#"<network><node name="x"/><node name="y"/>
        <demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="30"/></network>"#;
    for text in [traffic, "source,target,slots\n6,5,30", "source,target,slots\nb,A\u{30a},30"] {
        let list = open(text).unwrap().named_as_in(&import).demands.unwrap();
        let demands = list.demands_on(import.network.as_ref().unwrap(), Unit::Slots, 0.1, false);
        assert_eq!(demands.unwrap(), [Demand::new(1, 0, Size::Slots(3))]);
    }
}

#[test]
fn the_usual_scale_is_round_and_fits_a_core() {
    let list = open(SNDLIB).unwrap().demands.unwrap();
    assert_eq!([320, 20, 2].map(|slots| list.usual_scale(slots)), [1.0, 0.5, 0.05]);
}

#[test]
fn a_node_list_replaces_stand_ins() {
    let list = r#"{"nodes": [{"id": "Å", "lat": 50, "lon": 9}, {"id": "B", "lat": 51, "lon": 9}]}"#;
    let found = open(SNDLIB_XML).unwrap().with_nodes(&open(list).unwrap()).inspect();
    assert_eq!(found.total_km, Some(111.195));
    assert!(!found.notes.concat().contains("stand-in"));
}

#[test]
fn graphml_reads_back_the_same() {
    let mut network = builtin::network("nsfnet").unwrap();
    network.nodes[0].id = "=1+1 <b>&\"\n'".into();
    for plane in [false, true] {
        for (node, x) in network.nodes.iter_mut().zip(0..).filter(|_| plane) {
            node.position = Some(Position::Plane { x: x.into(), y: 0.5 });
        }
        assert_eq!(open(graphml(&network)).unwrap().network.as_deref(), Some(&network));
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, words) in [
        (GML.replace("dist 7", "dist -7"), "line 2: The length \"-7\""),
        (SNDLIB.replace("30.0", "many"), "line 10: The demand value \"many\""),
        (format!("graph [ {}", "a [ ".repeat(100_000)), "128 levels"),
        (format!("<graphml>{}", "<a b='/>'>".repeat(100_000)), "128 levels"),
        ("<!DOCTYPE a [<!ENTITY b 'c'>]><graphml>&b;</graphml>".into(), "DOCTYPE"),
    ] {
        let error = open(text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn blank_lines_before_an_xml_declaration_count_in_places() {
    let start = "\n\n<?xml version=\"1.0\"?>\n<graphml><graph>\n";
    assert_refused(
        format!("{start}<edge source=\"A\"/></graph></graphml>"),
        &["line 5:", "target"],
    );
    assert_refused(format!("{start}</graphml>"), &["line 5:", "XML cannot be read"]);
}
