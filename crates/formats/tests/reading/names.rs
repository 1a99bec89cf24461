//! The names of links and demands.

use contraflow_core::model::Unit;
use contraflow_formats::import::{Import, read};
use contraflow_formats::input::{Choices, Column};

use crate::books::workbook;
use crate::{assert_noted, assert_refused, lengths_and_names, opened};

/// The demands' names on the network A–B–C, with `-` for none.
fn demand_names(import: &Import, both_ways: bool) -> String {
    let network = opened("A,B,1\nB,C,1").network.unwrap();
    let list = import.demands.as_ref().unwrap();
    let demands = list.demands_on(&network, Unit::Slots, 1.0, both_ways).unwrap();
    Vec::from_iter(demands.iter().map(|it| it.name.as_deref().unwrap_or("-"))).join(" ")
}

#[test]
fn a_link_has_its_name_in_every_format() {
    for heading in ["name", "Link name", "cable", "cablename", "Name of the cable", "Nom"] {
        let import = opened(format!("{heading},source,target,km\nrail,A,B,7\nn/a,B,C,8"));
        assert_eq!(lengths_and_names(&import), "7 rail, 8", "{heading}");
        assert_eq!(import.notes, [""; 0], "{heading}");
        assert_eq!(import.preview.unwrap().column_of_names(), Some(0));
    }
    let book = workbook(&[
        ("Nodes", "City,Type\nA,ROADM\nx,ILA\nB,ROADM"),
        ("Links", "Node A,Node Z,Distance (km),Name\nA,x,3,rail\nx,B,4,rail"),
    ]);
    assert_eq!(lengths_and_names(&opened(book)), "7 rail");
    for text in [
        r#"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 km 7 label "rail" ] ]"#,
        r#"<graphml><key id="d" attr.name="name"/><graph><edge source="A" target="B" km="7"><data key="d">rail</data></edge></graph></graphml>"#,
        r#"{"links": [{"source": "A", "target": "B", "km": 7, "name": "rail", "label": "other"}]}"#,
        r#"[{"source": "A", "target": "B", "km": 7, "name": "rail"}]"#,
        r#"{"features": [{"properties": {"from": "A", "to": "B", "km": 7, "name": "rail"}}]}"#,
        r#"<network><node id="0"/><node id="1"/><link name="rail" originNodeId="0" destinationNodeId="1" lengthInKm="7"/></network>"#,
    ] {
        assert_eq!(lengths_and_names(&opened(text)), "7 rail", "{text}");
    }
}

#[test]
fn ids_figures_and_the_names_of_nodes_name_no_link() {
    for text in [
        "id,source,target,km\nL1,A,B,7",
        "link,source,target,km\nL1,A,B,7",
        "label,source,target,km\ne0,A,B,7",
        "cable,source,target,km\n1,A,B,7",
        "cable id,source,target,km\nL1,A,B,7",
        "source,source name,target,target name,km\nA,Ash,B,Birch,7",
        "source,name,target,name,km\nA,Ash,B,Birch,7",
        r#"<network><node id="0"/><node id="1"/><link name="Link-0" originNodeId="0" destinationNodeId="1" lengthInKm="7"/></network>"#,
        "source,target,km,operator name\nA,B,7,Ours",
        r#"graph [ node [ id 0 ] node [ id 1 ] edge [ id "e0" source 0 target 1 label "7 km" ] ]"#,
    ] {
        assert_eq!(lengths_and_names(&opened(text)), "7", "{text}");
    }
    let list = opened("id,name,lat,lon\nA,Ash,50,9");
    assert_eq!(list.nodes[0].label.as_deref(), Some("Ash"));
    assert_eq!(list.preview.unwrap().column_of_names(), None);
    assert_noted(&opened("source,target,km,service\nA,B,7,gold"), "Not used: column \"service\"");
}

#[test]
fn chosen_columns_leave_names_to_their_heading_or_to_label() {
    use Column::{Label, Length, Source, Target};
    for (text, columns) in [
        ("p,q,r,name\nA,B,7,rail", &[Source, Target, Length][..]),
        ("A,B,7,rail", &[Source, Target, Length, Label]),
    ] {
        let choices = Choices { columns: Some(columns.into()), ..Choices::default() };
        assert_eq!(lengths_and_names(&read("file", text.as_bytes(), &choices).unwrap()), "7 rail");
    }
}

#[test]
fn a_demands_name_goes_to_its_copies_and_its_other_direction() {
    for heading in ["name", "service", "Service name"] {
        let import = opened(format!("source,target,slots,{heading}\nA,B,2,gold\nB,C,3,"));
        assert_eq!(demand_names(&import, false), "gold -", "{heading}");
        assert_eq!(demand_names(&import, true), "gold gold - -", "{heading}");
    }
    let counted = opened("source,target,slots,count,bidirectional,name\nA,B,2,2,yes,gold");
    assert_eq!(demand_names(&counted, false), "gold gold gold gold");
    let gnpy = r#"{"path-request": [{"request-id": 7, "source": "trx A", "destination": "trx C", "bidirectional": true}]}"#;
    assert_eq!(demand_names(&opened(gnpy), false), "7 7");
    let book = workbook(&[
        ("Nodes", "City,Type\nA,ROADM\nB,ROADM"),
        ("Links", "Node A,Node Z,Distance (km)\nA,B,3"),
        ("Service", "route id,Source,Destination\nr1,A,B"),
    ]);
    assert_eq!(demand_names(&opened(book), false), "r1");
}

#[test]
fn an_error_names_its_link_or_demand() {
    for text in [
        "source,target,km,name\nA,B,7,road\nB,C,far,rail",
        "source,target,km,price,name\nA,B,7,dear,rail",
        "source,target,km,installed,max_fibres,name\nA,B,7,3,2,rail",
        r#"{"links": [{"source": "A", "target": "B", "km": -7, "name": "rail"}]}"#,
        r#"{"links": [{"source": "A", "target": "B", "km": 7, "price": "dear", "name": "rail"}]}"#,
    ] {
        assert_refused(text, &[r#", link "rail": "#]);
    }
    assert_refused("source,target,slots,name\nA,B,-2,gold", &[r#"line 2, demand "gold": "#]);
    let list = opened("source,target,slots,name\nA,X,2,gold").demands.unwrap();
    let error = list.demands_on(&opened("A,B,1").network.unwrap(), Unit::Slots, 1.0, false);
    assert_eq!(error.unwrap_err().place.unwrap(), r#"line 2, demand "gold""#);
}
