//! A link's own loss and spans.

use contraflow_formats::import::Import;
use contraflow_formats::sketch::LineField;
use serde_json::{Value, json};

use crate::books::workbook;
use crate::{assert_noted, assert_refused, opened};

/// The first link's km, loss and spans.
fn line(import: &Import) -> String {
    let link = &import.network.as_ref().unwrap().links[0];
    let [loss, spans] = LineField::ALL.map(|it| it.text(&link.line).unwrap_or("-".into()));
    format!("{} {loss} {spans}", link.length.km())
}

fn fibre(km: u32, loss: Value) -> Value {
    json!({"type": "Fiber", "params": {"length": km, "length_units": "gnpy-network-topology:km", "loss_coef": loss}})
}

/// GNPy's JSON for these elements between two ROADMs.
fn gnpy(between: &[Value]) -> Import {
    let roadm = [json!({"type": "Roadm"})];
    let mut elements = [&roadm, between, &roadm].concat();
    elements.iter_mut().enumerate().for_each(|(uid, it)| it["uid"] = json!(uid));
    let connections = (1..elements.len()).map(|to| json!({"from_node": to - 1, "to_node": to}));
    opened(json!({"elements": elements, "connections": Value::from_iter(connections)}).to_string())
}

#[test]
fn gnpys_spans_run_from_amplifier_to_amplifier() {
    let (amplifier, splice) = (|| json!({"type": "Edfa"}), || json!({"type": "Fused"}));
    let fibre = |km, loss: f64| fibre(km, json!(loss));
    let mut connected = fibre(100, 0.2);
    (connected["params"]["con_in"], connected["params"]["con_out"]) = (json!(0.5), json!(1.5));
    for (elements, wanted) in [
        (
            vec![amplifier(), fibre(40, 0.3), amplifier(), fibre(120, 0.22), amplifier()],
            "160 0.3;0.22 40;120",
        ),
        (vec![fibre(70, 0.2), fibre(70, 0.2)], "140 0.2 2"),
        (vec![fibre(30, 0.2), splice(), fibre(70, 0.2)], "100 0.21 1"),
        (vec![connected, amplifier()], "100 0.22 1"),
        (vec![fibre(60, 0.2), amplifier(), fibre(270, 0.2)], "330 0.2 60;90;90;90"),
        (vec![fibre(400, 0.25)], "400 0.25 -"),
        (
            vec![self::fibre(90, json!({"value": [0.2, 0.22], "frequency": [191e12, 196e12]}))],
            "90 0.21 -",
        ),
        (vec![self::fibre(90, Value::Null)], "90 - -"),
    ] {
        assert_eq!(line(&gnpy(&elements)), wanted);
    }
}

#[test]
fn gnpys_workbook_gives_the_direction_that_loses_more() {
    let import = opened(workbook(&[
        ("Nodes", "City,Type\nA,ROADM\nI,ILA\nF,FUSED\nB,ROADM"),
        (
            "Links",
            "Node A,Node Z,Distance,Lineic att,Con_in,Distance,Lineic att\nA,I,80,0.2,,,0.25\nI,F,20,0.2,1\nF,B,30,0.2",
        ),
        ("Eqpt", "Node A,Node Z,amp type\nA,I,std"),
    ]));
    assert_eq!(line(&import), "130 0.25;0.24 80;50");
    for words in ["given the worse", "\"Eqpt\""] {
        assert_noted(&import, words);
    }
}

#[test]
fn tables_and_graphs_give_a_line_alike() {
    for text in [
        "from;to;km;Attenuation (dB/km);spans\nA;B;130;\"0,21;0,26\";85 + 45",
        "from,to,loss,spans\nA,B,0.21;0.26,85;45",
        "from,to,km,loss,spans\nA,B,130,,\nB,A,130,0.21;0.26,85;45",
        r#"{"links": [{"source": "A", "target": "B", "km": 130, "loss": [0.21, 0.26], "spans": [85, 45]}]}"#,
        "graph [ edge [ source 0 target 1 km 130 loss 0.21 loss 0.26 spans 85 spans 45 ] ]",
    ] {
        assert_eq!(line(&opened(text)), "130 0.21;0.26 85;45", "{text}");
    }
    assert_eq!(line(&opened("from,to,span length,spans\nA,B,100,3")), "300 - 3");
}

#[test]
fn a_bad_figure_is_refused_and_a_column_of_another_meaning_is_named() {
    let table = |first: &str, second: &str| {
        format!("from,to,km,loss,spans\nA,B,100,{first}\nB,C,100,{second}")
    };
    for (second, words) in [
        ("22,2", "22.0 dB/km"),
        ("high,2", "\"high\""),
        ("0.2,2.5", "\"2.5\""),
        ("0.2,30;30", "add up"),
        ("0.2;0.3,3", "2 losses"),
    ] {
        assert_refused(table("0.2,2", second), &["line 3", words]);
    }
    assert_refused(table("-0.2,", ","), &["line 2", "-0.2"]);
    let import = opened(table("5%,", "0,"));
    assert_eq!(line(&import), "100 - -");
    assert_noted(&import, "Not used: the links' loss");
}

#[test]
fn spans_may_be_listed_in_the_unit_of_the_length() {
    for (table, wanted, unit) in [
        ("source,target,length_m,spans\nA,B,130000,85000;45000", "130 - 85;45", "in m)"),
        ("source,target,miles,spans\nA,B,100,60;40", "160.934 - 96.561;64.374", "in miles)"),
    ] {
        let import = opened(table);
        assert_eq!(line(&import), wanted);
        assert_noted(&import, unit);
    }
}

#[test]
fn an_element_of_an_unknown_type_is_named_and_keeps_its_length() {
    let mut misspelt = fibre(60, json!(0.2));
    misspelt["type"] = json!("Fibre");
    let import = gnpy(&[misspelt, json!({"type": "Edfa"}), fibre(80, json!(0.2))]);
    assert_eq!(line(&import), "140 0.2 60;80");
    assert_noted(&import, "type that is not known");
}
