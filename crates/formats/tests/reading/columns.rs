//! Headings and units that could be taken for what they are not.

use contraflow_formats::import::read;
use contraflow_formats::input::{Choices, Column};

use crate::books::workbook;
use crate::{assert_links, assert_noted, assert_refused, links, open, opened};

const TRIANGLE: &str = "A–B 31, A–C 26, B–C 19";

#[test]
fn a_unit_is_converted_or_refused_but_never_taken_for_km() {
    assert_links(
        [
            "source,target,length,length_unit\nA,B,31,km\nB,C,19000,m\nC,A,2600000,cm",
            "source,target,length_cm\nA,B,3100000\nB,C,1900000\nC,A,2600000",
            "source,target,km,business unit\nA,B,31,north\nB,C,19,south\nC,A,26,north",
        ],
        TRIANGLE,
    );
    assert_refused("source,target,length,unit\nA,B,31,km\nB,C,4,furlong", &["line 3", "furlong"]);
    assert_refused("source,target,length,unit\nA,B,31,li\nB,C,4,li", &["\"li\""]);
    assert_refused("source,target,length (NM)\nA,B,31", &["\"NM\""]);
    assert_refused("source,target,demand,unit\nA,B,31,Gb/s\nB,C,4,STM-16", &["STM-16"]);
    assert_noted(
        &opened("source,target,demand,unit\nA,B,31,Erlang\nB,C,4,Erlang"),
        "Not used: column \"unit\"",
    );
    let link = r#""source": "A", "target": "B", "length": 3"#;
    assert_refused(format!(r#"{{"links": [{{{link}, "length_unit": "rod"}}]}}"#), &["rod"]);
    assert_refused(format!(r#"{{"length_unit": "rod", "links": [{{{link}}}]}}"#), &["rod"]);
}

#[test]
fn a_lone_letter_is_a_unit_only_beside_what_it_measures() {
    assert_links(
        [
            "No,Link M Code,Node M Code (A),Node M Code (B),Distance [km]\n1,L1,A,B,31\n2,L2,B,C,19\n3,L3,C,A,26",
            "source,target,Project M,G code,km\nA,B,7,1,31\nB,C,7,2,19\nC,A,8,3,26",
            "source,target,fibre_m\nA,B,31000\nB,C,19000\nC,A,26000",
            "source,target,L (m)\nA,B,31000\nB,C,19000\nC,A,26000",
        ],
        TRIANGLE,
    );
}

#[test]
fn the_ends_are_two_columns_of_one_kind() {
    assert_links(
        [
            "side_a_device,side_a_type,side_b_device,side_b_type,km\nA,rear,B,rear,31\nB,rear,C,rear,19\nC,rear,A,rear,26",
            "A end port,A end site,Z end port,Z end site,km\n1,A,2,B,31\n2,B,3,C,19\n3,C,1,A,26",
            "from_room,from_device,to_room,to_device,km\nhall,A,hall,B,31\nhall,B,hall,C,19\nhall,C,hall,A,26",
            "device,slot,peer,peer slot,km\nA,e1,B,e2,31\nB,e1,C,e2,19\nC,e1,A,e2,26",
        ],
        TRIANGLE,
    );
}

#[test]
fn a_heading_that_may_mean_something_else_is_a_question() {
    let table = |heading| format!("from_node to_node {heading}\nA B 31\nB C 19\nC A 26");
    assert_links(["weight", "cost", "w", "col3"].map(table), TRIANGLE);
    for heading in ["prob_failure", "utilisation"] {
        let error = open(table(heading)).unwrap_err();
        assert!(error.message.contains(heading), "{error}");
        let columns = Some(error.doubt.unwrap().columns);
        assert_eq!(columns.as_deref(), Some(&[Column::Source, Column::Target, Column::Length][..]));
        let answered =
            read("file", table(heading).as_bytes(), &Choices { columns, ..Choices::default() });
        assert_eq!(links(&answered.unwrap()), TRIANGLE);
    }
}

#[test]
fn a_bandwidth_in_a_table_of_links_is_no_demand() {
    let text = "NODES 3\nlabel x y\nA 5.1 52.1\nB 6.6 53.2\nC 5.7 50.9\n\nEDGES 3\nlabel src dest bw\ne0 0 1 400\ne1 1 2 400\ne2 2 0 100";
    let book = workbook(&[("Links", "from,to,Gb/s\nA,B,400\nB,C,400\nC,A,100")]);
    for import in [opened(text), opened(book)] {
        let counts = import.inspect();
        assert_eq!((counts.nodes, counts.links, counts.demands), (3, 3, 0));
        assert_noted(&import, "Not used");
    }
}

#[test]
fn the_only_figure_of_a_demand_is_its_size() {
    for heading in ["D", "x", "capacity"] {
        let text = format!("s,d,{heading}\n1,3,40\n2,4,120");
        let import = read("demands.csv", text.as_bytes(), &Choices::default()).unwrap();
        assert_noted(&import, &format!("Took column \"{heading}\" as demands"));
    }
}

#[test]
fn three_counts_part_the_links_from_the_demands() {
    let rows = "\n0 1\n1 0\n1 2\n2 1\n2 3\n3 2\n3 0\n0 3\n0 2\n1 3\n2 0";
    let counts = opened(format!("4 8 3{rows}")).inspect();
    assert_eq!((counts.nodes, counts.links, counts.demands), (4, 4, 3));
    let error = open(format!("4 8 9{rows}")).unwrap_err();
    assert!(error.message.contains("counts") && error.doubt.is_none(), "{error}");
}

#[test]
fn a_quoted_name_may_hold_a_line_break() {
    assert_links(
        ["source,target,km\n\"x\ny\",B,100\nB,C,120\n\"x\ny\",C,150"],
        "B–C 120, B–x\ny 100, C–x\ny 150",
    );
}

#[test]
fn numbers_typed_as_text_are_judged_apart_from_true_numbers() {
    let sheet = "from,to,km\nA,B,1.200\nB,C,112&#44;5\nC,A,<c><v>1.234</v></c>";
    let json = r#"[{"from": "A", "to": "B", "km": "1.200"}, {"from": "B", "to": "C", "km": "112,5"}, {"from": "C", "to": "A", "km": 1.234}]"#;
    assert_links([workbook(&[("Links", sheet)]), json.into()], "A–B 1200, A–C 1.234, B–C 112.5");
}

#[test]
fn a_cells_comment_is_not_its_unit() {
    let text = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let length = r#"<table:table-cell office:value-type="float" office:value="460"><office:annotation><text:p>250 m</text:p></office:annotation><text:p>460</text:p></table:table-cell>"#;
    let rows = [["from", "to", "km"].map(text).concat(), ["A", "B"].map(text).concat() + length];
    assert_links([crate::workbooks::ods_of(&rows)], "A–B 460");
}
