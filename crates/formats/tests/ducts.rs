//! Prices, installed fibres, limits and risk groups, in each format that can hold them.

use std::sync::Arc;

use contraflow_core::model::Duct;
use contraflow_formats::import::{Import, read};
use contraflow_formats::input::{Choices, Column};
use contraflow_formats::writers::{csv, graphml::graphml};

const TABLE: &str =
    "source,target,km,price,installed,max_fibres,risks\nA,B,7,2.5,1,4,bridge;trench\nB,C,7,,,,\n";

fn open(text: &str) -> Import {
    read("file", text.as_bytes(), &Choices::default()).unwrap()
}

fn ducts_in(text: &str) -> Vec<Duct> {
    open(text).network.unwrap().links.iter().map(|link| link.duct.clone()).collect()
}

fn ducts(risks: &[&str]) -> [Duct; 2] {
    let mut duct = Duct::default();
    (duct.price, duct.installed, duct.max_fibres) = (Some(2.5), Some(1), Some(4));
    duct.risks = risks.iter().map(|&name| name.into()).collect();
    [duct, Duct::default()]
}

#[test]
fn every_format_gives_the_same_ducts() {
    for text in [
        TABLE,
        "From;To;Fibers installed;Length (km);SRLG;Price (EUR);Max fibres\nA;B;1;7;trench, bridge;2,5;4\nB;C;;7;;;\n",
        "source\ttarget\tkm\trisks\tprice\tinstalled\tmax_fibres\nA\tB\t7\tbridge|trench\t2.5\t\t\nB\tA\t7\t\t\t1\t4\nB\tC\t7\t\t\t\t\n",
        r#"graph [ node [ id "A" ] node [ id "B" ] node [ id "C" ] edge [ source "B" target "C" km 7 ]
           edge [ source "A" target "B" km 7 price 2.5 installed 1 max_fibres 4 risks "bridge" risks "trench" ] ]"#,
        r#"{"nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "links": [{"source": "B", "target": "C", "km": 7, "price": null},
           {"source": "A", "target": "B", "km": 7, "price": 2.5, "installed": 1, "max_fibres": 4, "risks": ["bridge", "trench"]}]}"#,
    ] {
        let import = open(text);
        let links = &import.network.as_ref().unwrap().links;
        let in_order = [0, 1].map(|a| links.iter().position(|link| link.a == a).unwrap());
        let found = in_order.map(|link| links[link].duct.clone());
        assert_eq!(found, ducts(&["bridge", "trench"]), "{text}");
        assert!(import.routine.concat().contains("price, installed, max_fibres, risks"), "{text}");
    }
}

#[test]
fn chosen_columns_leave_the_ducts_to_their_headings() {
    let columns = [Column::Source, Column::Target, Column::Length].into();
    let choices = Choices { columns: Some(columns), ..Choices::default() };
    assert_eq!(read("file", TABLE.as_bytes(), &choices).unwrap().network, open(TABLE).network);
}

#[test]
fn a_price_for_each_km_is_not_taken_for_that_of_a_fibre() {
    assert_eq!(ducts_in("source,target,km,price (per km)\nA,B,7,3\n"), [Duct::default()]);
}

#[test]
fn exports_read_back_the_same() {
    let mut network = Arc::unwrap_or_clone(open(TABLE).network.unwrap());
    for risks in [&["bridge", "trench"][..], &["=1+1"], &["<b>&\"", "north; old", "x,y"]] {
        let ducts = ducts(risks);
        network.links[0].duct = ducts[0].clone();
        for text in [csv::network(&network), graphml(&network)] {
            assert_eq!(ducts_in(&text), ducts, "{text}");
        }
    }
}

#[test]
fn a_title_or_a_row_of_currencies_changes_nothing() {
    // With the title it has as many rows as columns.
    let table = format!("{TABLE}C,D,7,,,,a\nD,E,7,,,,a\nE,F,7,,,,a\n");
    let with_units = table.replacen('\n', "\n,,-,€,-,-,\n", 1);
    for text in [format!("Our ducts,,,,,,\n,,,,,,\n{table}"), with_units] {
        assert_eq!(ducts_in(&text), ducts_in(&table), "{text}");
    }
}

#[test]
fn a_missing_price_and_a_misspelt_risk_group_are_noted() {
    let notes = open(&format!("{TABLE}C,D,7,1,,,Bridge\n")).notes.concat();
    assert!(notes.contains("per fibre apply: 1 (B–C)"), "{notes}");
    assert!(notes.contains("only in case, kept apart: 1 (bridge)"), "{notes}");
    assert!(!open("source,target,km,installed\nA,B,7,1\n").notes.concat().contains("no price"));
}

#[test]
fn an_infinite_price_is_refused_and_an_infinite_duct_has_no_limit() {
    for text in [
        "source,target,km,price\nA,B,7,inf\nB,C,7,1\n",
        r#"graph [ node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" km 7 price INF ] ]"#,
        r#"{"links": [{"source": "A", "target": "B", "km": 7, "price": Infinity}]}"#,
    ] {
        let error = read("file", text.as_bytes(), &Choices::default()).unwrap_err();
        assert!(error.to_string().contains("price"), "{error}");
    }
    assert_eq!(ducts_in("source,target,km,max_fibres\nA,B,7,inf\n"), [Duct::default()]);
}
