//! Tables as people write them, and the CSV exports.

use std::io::{Cursor, Write};

use contraflow_core::model::{Length, Link, Network, Node, Position};
use contraflow_formats::import::read;
use contraflow_formats::input::{Choices, Column, TableKind};
use contraflow_formats::writers::csv;

use crate::books::workbook;
use crate::{links, open};

#[test]
fn every_spelling_gives_the_same_links() {
    for text in [
        "source,target,km\nA,B,1200\nB,C,80.5",
        "sep=;\nNetz 2024;;\n\nVon;Länge (km);Nach\nA;1.200;B\nB;80,5;C\nSumme;1.280,5;",
        "# a comment\nA B 1200 leased line\nB  C  80.5",
        "A B 1200\nB C 80,5",
        "3\n2\nA B 1200 km\nB C 80500 m",
        "id\tNode A\tNode B\tlength_m\n1\tA\tB\t1 200 000\n2\tB\tC\t80500",
        "From , To , weight\r\nA, B, \"1,200\"\r\nB, C, 80.5\r\nTotal,,1280.5",
        "Links from east to west\nsrc dst distance (km)\nA B 1200\nB C 80.5",
        "km,c,a,b\nA,,0,1200\nB,80.5,1200,0\nC,0,,80.5",
        "Distances\nA,B,C\n0,1200,0\n1200,0,80.5\n0,80.5,0",
    ] {
        let import = open(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(import.preview.is_some());
        assert_eq!(links(&import), "A–B 1200, B–C 80.5", "{text}");
    }
}

#[test]
fn doubts_come_with_a_preview_and_choices_settle_them() {
    for (text, cause) in [
        ("source,target,km\nA,B,1,490", "beyond the table's 3 columns"),
        ("A,B,7,100\nB,C,8,200", "column 3 or column 4"),
        ("Oslo,59.9,10.7\nBergen,60.4,5.3", "links, or nodes"),
        ("0 5 7\n5 0 9\n7 9 0", "distances or traffic"),
        ("source,target,km,slots\nA,B,100,3", "or demands"),
    ] {
        let error = open(text).unwrap_err();
        assert!(error.doubt.is_some() && error.message.contains(cause), "{error}");
    }
    let columns = Some(vec![Column::Source, Column::Target, Column::Skip, Column::Length]);
    let import = read("file", b"A,B,7,100", &Choices { columns, ..Choices::default() });
    assert_eq!(links(&import.unwrap()), "A–B 100");
    let demands = Choices { kind: Some(TableKind::Demands), ..Choices::default() };
    assert_eq!(read("file", b"0 5 7\n5 0 9\n7 9 0", &demands).unwrap().inspect().demands, 6);
}

#[test]
fn errors_give_the_place_and_the_value() {
    let error = open("source,target,km\n\nA,B,far").unwrap_err().to_string();
    assert!(error.contains("line 3") && error.contains("\"far\""), "{error}");
    let error = open(",A,B,C\nA,0,1,0\nB,1,0,1\nD,0,1,0").unwrap_err().to_string();
    assert!(error.contains("line 4") && error.contains("\"D\""), "{error}");
    let error = open(workbook(&[("Links", "from,to,km\nA,B,far")])).unwrap_err();
    assert_eq!(error.place.as_deref(), Some("Links!C2"), "{error}");
}

#[test]
fn sheets_are_joined() {
    let book = workbook(&[
        ("About", "Made in May"),
        ("Sites", "name,lat,lon\nA,1,1\nB,2,2\nC,3,3"),
        ("Links", "from,to,km\nA,B,5"),
        ("Traffic", "from,to,value\nA,B,2\nB,A,3"),
    ]);
    let found = open(book).unwrap().inspect();
    assert_eq!((found.nodes, found.links, found.demands), (3, 1, 2));
}

#[test]
fn gnpy_spans_are_summed_between_roadms() {
    let book = workbook(&[
        ("Nodes", "City,Type\nA,ROADM\nx,ILA\ny,FUSED\nB,ROADM"),
        ("Links", ",,east\nNode A,Node Z,Distance (km)\nx,y,20\nA,x,10\nB,y,30"),
    ]);
    assert_eq!(links(&open(book).unwrap()), "A–B 60");
}

/// An archive that holds one text under each of these names.
fn archive(names: impl IntoIterator<Item = String>, text: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("part", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(text.as_bytes()).unwrap();
    let mut packed = zip.finish_into_readable().unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in names {
        zip.raw_copy_file_rename(packed.by_index(0).unwrap(), name).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_small_workbook_that_would_fill_the_memory_is_refused() {
    let refusal = |bytes| open(bytes).unwrap_err().to_string();
    let parts = (0..201).map(|part| format!("xl/{part}.xml"));
    assert!(refusal(archive(parts, &" ".repeat(1 << 20))).contains("over 200 MB"));

    let repeats = r#"<table:table-row table:number-rows-repeated="100000">
        <table:table-cell table:number-columns-repeated="1000" office:value="1"/>"#;
    assert!(refusal(archive(["content.xml".into()], repeats)).contains("over 10000000 cells"));

    // The text closes its cell, and opens one in the last column.
    let stray = |row| format!(r#"a</t></is></c><c r="XFD{row}" t="inlineStr"><is><t>b"#);
    let rows = Vec::from_iter((1..=700).map(stray)).join("\n");
    assert!(refusal(workbook(&[("Links", &rows)])).contains("over 10000000 cells"));
}

#[test]
fn names_and_coordinates_survive_export() {
    let names =
        ["=1+1", "-x", "@a", "'q", "#1", "a;b", "say \"hi\", twice", "Total", "007", "far away"];
    let at = |name: &str| Some(Position::Globe { lat: -1.234, lon: name.len() as f64 + 0.125 });
    let nodes = Vec::from_iter(names.map(|name| Node { position: at(name), ..Node::named(name) }));
    let links = Vec::from_iter((0..8).map(|a| Link::new(a, a + 1, Length::from_metres(1234))));
    let csv = csv::network(&Network { nodes: nodes.clone(), links });
    assert!(csv.lines().all(|line| !line.starts_with(['=', '-', '@', '#'])));
    let back = open(&csv).unwrap().network.unwrap();
    assert!(nodes.iter().all(|node| back.nodes.contains(node)), "{back:?}");
    assert_eq!(Vec::from_iter(back.links.iter().map(|link| link.length.metres())), [1234; 8]);
}
