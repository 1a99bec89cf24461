//! Workbooks as people keep them.

use crate::books::{archive, workbook};
use crate::{assert_links, assert_noted, assert_refused, links, opened};

fn with_length(cell: &str) -> Vec<u8> {
    workbook(&[("Links", &format!("from,to,length\nA,B,{cell}\nB,C,7"))])
}

#[test]
fn a_cell_that_is_not_the_number_it_seems_is_refused() {
    for (cell, cause) in [
        (r#"<c s="1"><v>45424</v></c>"#, "the date 2024-05-12"),
        (r#"<c t="e"><v>#N/A</v></c>"#, "#N/A"),
        (r#"<c t="e"><v>#DIV/0!</v></c>"#, "#DIV/0!"),
        ("<c><f>50*2</f><v>0</v></c>", "never calculated"),
        ("<c><f>50*2</f><v/></c>", "never calculated"),
        (r#"<c t="b"><v>1</v></c>"#, "not a number"),
    ] {
        assert_refused(with_length(cell), &["Links!C2", cause]);
    }
    assert_refused(
        workbook(&[("L", "from,to\nA,<c t=\"e\"><v>#REF!</v></c>")]),
        &["L!B2", "#REF!"],
    );
    assert_refused(
        workbook(&[("L", "km,A,B\nA,0,<c><f>1+1</f></c>\nB,2,0")]),
        &["L!C2", "formula"],
    );
    assert_links(
        ["Total", ""].map(|word| {
            workbook(&[("L", &format!("from,to,km\nA,B,5\n{word},,<c><f>SUM(C2)</f></c>"))])
        }),
        "A–B 5",
    );
    let beside = "from,to,km,built\nA,B,5,<c s=\"1\"><v>45424</v></c>";
    assert_links([workbook(&[("L", beside)])], "A–B 5");
}

#[test]
fn a_number_has_the_unit_that_its_format_shows() {
    let cells = [
        r#"<c s="2"><v>1200</v></c>"#,
        r#"<c s="3"><v>1200</v></c>"#,
        "<c><f>0.6*2</f><v>1.2</v></c>",
    ];
    assert_links(cells.map(with_length), "A–B 1.2, B–C 7");
}

#[test]
fn a_hidden_sheet_yields_to_a_visible_one() {
    let visible = ("Links", "from,to,km\nA,B,5");
    for hidden in ["from,to,km\nA,C,999", "from,to,km\nA,C,far"] {
        let import = opened(workbook(&[(".Old", hidden), visible]));
        assert_eq!(links(&import), "A–B 5");
        assert_noted(&import, "hidden sheet \"Old\"");
    }
    assert_links(
        [workbook(&[(".Links", visible.1), ("Traffic", "from,to,slots\nA,B,1")])],
        "A–B 5",
    );
}

#[test]
fn merged_cells_fill_their_range_but_a_title_stays_one() {
    let text = "Our links in 2024\nfrom,to,length\n,,km\nA,B,5\n,C,\nB,C,7\n<mergeCell ref=\"A1:C1\"/><mergeCell ref=\"A2:A3\"/><mergeCell ref=\"B2:B3\"/><mergeCell ref=\"A4:A5\"/><mergeCell ref=\"C4:C5\"/>";
    assert_links([workbook(&[("Links", text)]), ods()], "A–B 5, A–C 5, B–C 7");
}

pub fn ods() -> Vec<u8> {
    let text = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let metres = |value| {
        format!(
            r#"<table:table-cell office:value-type="float" office:value="{value}"><text:p>{value} m</text:p></table:table-cell>"#
        )
    };
    let rows = [
        [text("from"), text("to"), text("length")],
        [
            text("A").replace("office:", "table:number-rows-spanned=\"2\" office:"),
            text("B"),
            metres(5000),
        ],
        ["<table:covered-table-cell/>".into(), text("C"), metres(5000)],
        [text("B"), text("C"), metres(7000)],
    ];
    ods_of(&rows.map(|row| row.concat()))
}

/// An ods file of one sheet, from the cells of each row as XML.
pub fn ods_of(rows: &[String]) -> Vec<u8> {
    let rows = String::from_iter(
        rows.iter().map(|row| format!("<table:table-row>{row}</table:table-row>")),
    );
    archive([
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml", "<manifest:manifest/>".into()),
        (
            "content.xml",
            format!(
                r#"<office:document-content><table:table table:name="Links">{rows}</table:table></office:document-content>"#
            ),
        ),
    ])
}

#[test]
fn gnpys_optional_columns_may_be_absent() {
    let links_sheet =
        ("Links", "\n\n\n\nNode A,Node Z,Distance (km),Distance (km)\nA,X,50,90\nX,B,60");
    let services = "Source,Destination,routing: disjoint from,routing: path\nA,B,2,X";
    let import =
        opened(workbook(&[("Nodes", "\n\n\n\nCity\nA\nX\nB"), links_sheet, ("Service", services)]));
    assert_eq!(links(&import), "A–B 110");
    for words in
        ["110 and 150 km", "disjoint", "route of their own", "100 Gb/s", "Type: X. Type = ROADM"]
    {
        assert_noted(&import, words);
    }
    let plain = [
        ("Nodes", "City,lat,lon\nA,1,1\nX,1,1.4\nB,1,1.9"),
        ("Links", "Node A,Node Z,km\nA,X,50\nX,B,60"),
    ];
    assert_links([workbook(&plain)], "A–X 50, B–X 60");
}

#[test]
fn a_workbook_may_hold_formats() {
    let book = workbook(&[(
        "Ours",
        "format,Gb/s,reach,threshold\nQPSK,25,2000,-18.5\nTotal,25,2000,-18.5",
    )]);
    assert_eq!(opened(book).modulations.unwrap().len(), 1);
}

#[test]
fn an_archive_is_not_called_a_broken_workbook() {
    assert_refused(
        archive([("topology.yml", "nodes: []")]),
        &["not one that Contraflow knows", "zip", "topology.yml"],
    );
    assert_refused(
        archive([("word/document.xml", "")]),
        &["not one that Contraflow knows", "document"],
    );
}

#[test]
fn the_sheet_with_the_plainest_name_is_read() {
    let (old, new) = ("from,to,km\nA,C,9", "from,to,km\nA,B,5");
    for [first, second] in [["Links 2019", "Links"], ["Sheet1", "Edges"], ["Net (old)", "Net"]] {
        let import = opened(workbook(&[(first, old), (second, new)]));
        assert_eq!(links(&import), "A–B 5");
        assert_noted(&import, &format!("Skipped the sheet \"{first}\""));
    }
    let nodes = [("Nodes", "id,name\nA,a\nB,b"), ("Nodes 2019", "id,name\nA,a\nB,b\nC,c")];
    assert_links([workbook(&[nodes[0], nodes[1], ("Links", new)])], "A–B 5");
}
