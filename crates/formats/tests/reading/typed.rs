//! Tables as they are typed or pasted.

use contraflow_core::model::Unit;
use contraflow_formats::import::read;
use contraflow_formats::input::{Choices, TableKind};

use crate::books::workbook;
use crate::{assert_links, assert_noted, assert_refused, links, open, opened};

const LETTERED: &str = "A–B 120, A–C 300, B–C 80.5";
pub const LETTERED_TEXTS: &[&str] = &[
    "# Id PortA PortB NodeA NodeB Length\n1 7 3 A B 120\n2 4 9 B C 80.5\n3 8 5 C A 300",
    "% columns: from, to, km\nA B 120\nB C 80.5\nC A 300",
    "# Our ring\n// km;target;source\n120;A;B\n80,5;B;C\n300;C;A",
    "# all lengths are in metres\nA B 120000\nB C 80500\nC A 300000",
    "from,to,length\n,,m\nA,B,120000\nB,C,80500\nC,A,300000",
    "from,to,length,delay\n-,-,[km],[ms]\nA,B,120,1\nB,C,80.5,1\nC,A,300,2",
    "from to length\n(km)\nA B 120\nB C 80.5\nC A 300",
    "from,to,length,unit\nA,B,120,km\nB,C,80500,m\nC,A,300,km",
    "SrcPort,DstPort,SrcNode,DstNode,linklengthkm\n1,2,A,B,120\n1,2,B,C,80.5\n1,2,C,A,300",
    "A B 120\nB C 80.5\nC A 300\n\nthe rows give two ends and a length",
    "A B 120\nB C 80.5\nC A 300\nA is the hub\nlast revised 2021 by our planners\nEND",
    "source,target,km\nA,B,120\nB,C,80.5\nC,A,300\nNote: lengths are by road, not by air",
    "source,target,km\nA,B,120\nB,C,80.5\nC,A,300\nSource: our survey, May, second edition",
    "source,target,km\nA,B,120\nB,C,80.5\nC,A,300\nAuthor,planning",
    "Node,x,y,,\nA,10,20,,\nB,30,25,,\nC,22,40,,\nLink,NodeA,NodeB,Length,Cost\n1,A,B,120,1\n2,B,C,80.5,1\n3,C,A,300,1",
    "from;to;km\nA;B;120\nB;C;80,5\nC;A;300\n\nname;lat;lon\nA;50;10\nB;51;10\nC;51;11",
    "# id lat lon\nA 50 10\nB 51 10\nC 51 11\n# src dst km\nA B 120\nB C 80.5\nC A 300",
    "[nodes]\nA 1 2\nB 3 4\nC 5 1\n[links]\nA B 120\nB C 80.5\nC A 300",
    "# Nodes\nA 1 2\nB 3 4\nC 5 1\n\n# Edges\nA B 120\nB C 80.5\nC A 300",
    "```csv\nsource,target,km\nA,B,120\nB,C,80.5\nC,A,300\n```",
    "Here it is:\n```\nA B 120\nB C 80.5\nC A 300\n```\nHope that helps, 1 2 3",
    "| **From** | **To** | km |\n|:--|:--|--:|\n| A | B | 120 |\n| B | C | 80.5 |\n| C | A | 300 |",
    "A -> B: 120 km\nB -> C: 80.5 km\nC -> A: 300 km",
    "a,b,km\nA,B,120\nB,C,80.5\nC,A,300",
    "from,to,air_km,length (100 km)\nA,B,9,1.2\nB,C,9,0.805\nC,A,9,3\n,,,5.005",
    "A B 120\nB C 80.5\nC A 300\nTotal length 500.5\nLast updated 2024\nSource: Survey 2019",
    "|from|to|km|\n|A|B|120|\n|B|C|80.5|\n|C|A|300|\n|**Total**||**500.5**|",
    "  from to km\n0 A B 120\n1 B C 80.5\n2 C A 300\n\n[3 rows x 3 columns]",
    "G = nx.Graph()\nG.add_edge(\"A\", \"B\", weight=120)\nG.add_edge(\"B\", \"C\", weight=80.5)\nG.add_edge(\"C\", \"A\", weight=300)",
    "{('A', 'B'): 120, ('B', 'C'): 80.5, ('C', 'A'): 300}",
    "links_m = [('A', 'B', 120000), ('B', 'C', 80500), ('C', 'A', 300000)]",
    "from to km\nA    B  120\n     C  300\nB    C  80.5",
    "from to    km\nA    B     120\n     C     300\nB    C     80.5\n     Total 500.5",
    "id from to km\n7  A    B  120\n8       C  300\n9  B    C  80.5",
    "from to km   cost\nA    B  120  1\n     C  300  2\nB    C  80.5 1",
    "         length_m\nfrom to          \nA    B     120000\n     C     300000\nB    C      80500",
    "s = [1 2 3];\nt = [2 3 1];\nw = [120 80.5 300];\nnames = {'A', 'B', 'C'};\nG = graph(s, t, w, names);",
    "names = {'C'; 'A'; 'B'};\ns = [2; 3; 1; 2];\nt = [3; 1; 2; 1];\nkm = [120; 80.5; 300; 300];",
    "A -> B 120\nB -> C 80.5\nC -> A 300",
    "L1,A,B,120\nL2,B,C,80.5\nL3,C,A,300",
    "link A B 120\nlink B C 80.5\nlink C A 300",
    "\"from\" \"to\" \"km\"\n\"1\" \"A\" \"B\" 120\n\"2\" \"B\" \"C\" 80.5\n\"3\" \"C\" \"A\" 300",
    "from,to,km,risks\nA,B,120,x;y\nB,C,80.5,x;z\nC,A,300,y;z\nC,A,300,y;z",
    "3 3\nA B 120\nB C 80.5\nC A 300",
    "links = [('A', 'B', 120), ('B', 'C', 80.5), (\"C\", \"A\", 300)]",
    "import networkx as nx\nG = nx.Graph()\nG.add_weighted_edges_from([\n  ('A', 'B', 120),  # west\n  ('B', 'C', np.float64(80.5)),\n  ('C', 'A', 300),\n])",
    "('A', 'B', 120),\n('B', 'C', 80.5),\n('C', 'A', 300)",
    "nodes = ['A', 'B', 'C']\nd = {('A', 'B'): 120, ('B', 'C'): 80.5, ('C', 'A'): 300}",
    "[[\"A\", \"B\", 120], [\"B\", \"C\", 80.5], [\"C\", \"A\", 300]]",
    "from,to,length (x100 km)\nA,B,1.2\nB,C,0.805\nC,A,3",
    "G.add_weighted_edges_from([('A', 'B', 120), ('B', 'C', 80.5)])\nG.add_edge('C', 'A', weight=300)",
    "link,km\nA-B,120\nB-C,80.5\nC-A,300",
    "from,to,km\nA,B,120\nB,C,80.5\nC,A,300\nTotal,3 links,500.5",
    "╒══════╤════╤══════╕\n│ from │ to │ km │\n╞══════╪════╪══════╡\n│ A │ B │ 120 │\n│ B │ C │ 80.5 │\n│ C │ A │ 300 │\n╘══════╧════╧══════╛",
    "# The paper gives lengths in miles; they are converted to km\nfrom,to,length\nA,B,120\nB,C,80.5\nC,A,300",
    "from,to,span length (km),spans\nA,B,60,2\nB,C,80.5,1\nC,A,100,3",
    "from,to,km,status\nA,B,120,up\nB,C,80.5,planned\nC,A,300,\nA,D,7,Decommissioned\nB,D,inf,up",
    "km,B,C\nA,120,300\nB,,80.5\nFrom our survey",
    "Distances\n,A,B,C,Total\nA,0,120000,300000,1\nB,120000,0,80500,1\nC,300000,80500,0,1\nTotal,1,1,1,1\nLengths in metres",
    "km,a,B,C\nC,300,80.5,0\nA,0,120,300\nB,120,0,80.5\nSource: Survey 2020",
    "# lengths converted from miles\nfrom,to,length\nA,B,120\nB,C,80.5\nC,A,300",
    "from,to,span_km,spans\nA,B,120,2\nB,C,80.5,1\nC,A,300,4",
    "from,to,km,copper status\nA,B,120,retired\nB,C,80.5,\nC,A,300,",
    "colours = {'r', 'g', 'b'};\nnames = {'A', 'B', 'C'};\ndist_m = [0 120000 300000; 120000 0 80500; 300000 80500 0];",
    "names = {'A', 'B', 'C'};\nkm = [0 120 300; 120 0 80.5; 300 80.5 0];",
    "links = [('A', 'B', 120), ('B', 'C', 80.5)]\nlinks.append(('C', 'A', 300))",
    "G.add_edge('A', 'B', capacity=320, length_m=120000)\nG.add_edge('B', 'C', km=80.5)  # (old)\nG.add_edge('C', 'A', km=300, capacity=1)",
    r#"{"source": {"0": "A", "1": "B", "2": "C"}, "target": {"0": "B", "1": "C", "2": "A"}, "km": {"0": 120, "1": 80.5, "2": 300}}"#,
    r#"{"source": ["A", "B", "C"], "target": ["B", "C", "A"], "km": [120, 80.5, 300]}"#,
    r#"{"columns": ["u", "v", "km"], "index": [0, 1, 2], "data": [["A", "B", 120], ["B", "C", 80.5], ["C", "A", 300]]}"#,
    r#"{"7": {"u": "A", "v": "B", "km": 120}, "8": {"u": "B", "v": "C", "km": 80.5}, "9": {"u": "C", "v": "A", "km": 300}}"#,
    "km,A,B,C\nA,-1,120,300\nB,120,-1,80.5\nC,300,80.5,-1",
    "Distances\n,A,B,C\nA,0,120000,300000\nB,120000,0,80500\nC,300000,80500,0\nAll lengths are in m, by road",
];

const NUMBERED: &str = "0–1 70, 0–3 90, 1–2 40, 2–3 55";
pub const NUMBERED_TEXTS: &[&str] = &[
    "0,1,2\n0,1,70\n1,2,40\n2,3,55\n3,0,90",
    "0   1   70\n    3   90\n2   1   40\n    3   55",
    "0 70 10000 90\n70 0 40 10000\n10000 40 0 55\n90 10000 55 0",
    ",0,1,2\n0,0,1,70\n1,1,2,40\n2,2,3,55\n3,3,0,90",
    "u,1,2,3\n0,70,,90\n1,,40,\n2,,,55",
    "0 70 999 90\n70 0 40 999\n999 40 0 55\n90 999 55 0",
    "0 70 2147483647 90\n70 0 40 2147483647\n2147483647 40 0 55\n90 2147483647 55 0",
    "D =\n\n  1.0e+02 *\n\n  Columns 1 through 3\n\n 0 0.7000 0\n 0.7000 0 0.4000\n 0 0.4000 0\n 0.9000 0 0.5500\n\n  Column 4\n\n 0.9000\n 0\n 0.5500\n 0",
    "A = [0 1 0 1; 1 0 1 0; 0 1 0 1; 1 0 1 0];\nD = [0 70 0 90; 70 0 40 0; 0 40 0 55; 90 0 55 0];",
    "D = [0 70 0 90; 0 0 40 0; 0 0 0 55; 0 0 0 0];\nD = D + D';\nD(D == 0) = 1e9;\nD(1:5:end) = 0;\nD(1,2) == 70\nDelay = 5;",
    "0-1,0,1,70\n1-2,1,2,40\n2-3,2,3,55\n3-0,3,0,90",
    "edges = [(0, 1, 70), (1, 2, 40)]\nedges += [(2, 3, 55), (3, 0, 90)]",
    "edges = [(0, 1, 70), (1, 2, 40), (2, 3, 55), (3, 0, 90)]\nfor u, v, w in edges:\n    G.add_edge(u, v, weight=w)",
    "M = [0 70 0 90; 70 0 40 0; 0 40 0 55; 90 0 55 0];",
    "4 4\n0 1 70\n1 2 40\n2 3 55\n3 0 90",
    "4,8\n0,1,70\n1,0,70\n1,2,40\n2,1,40\n2,3,55\n3,2,55\n3,0,90\n0,3,90",
    "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n0 1 70\n1 2 40\n2 3 55\n3 0 90",
    "4 4\n1 0 1 70\n2 1 2 40\n3 2 3 55\n4 3 0 90",
    "101 0 1 70\n102 1 2 40\n103 2 3 55\n104 3 0 90",
    "0 1 70\n1 2 40\n2 3 55\n3 0 90",
    "4\n0 70 -1 90\n70 0 40 -1\n-1 40 0 55\n90 -1 55 0",
    "4 4\n0 70 0 90\n70 0 40 0\n0 40 0 55\n90 0 55 0",
    "0 70 9999 90\n70 0 40 9999\n9999 40 0 55\n90 9999 55 0\nrows and columns are the nodes",
    "0 0 70 0 90\n1 70 0 40 0\n2 0 40 0 55\n3 90 0 55 0",
    "0,1,2,3\n0,70,0,90\n70,0,40,0\n0,40,0,55\n90,0,55,0",
    "% ring\nD = [ 0 70 Inf 90;\n 70 0 40 Inf;\n Inf 40 0 55;\n 90 Inf 55 0];",
    "N = 4;\nD = [0, 70, inf, 90; 70, 0, 40, ...\n inf; inf, 40, 0, 55; 90, inf, 55, 0]; % km",
    "D = [\n0 70 0 90\n70 0 40 0\n0 40 0 55\n90 0 55 0\n];",
    "s = [0 1 2 3];\nt = [1 2 3 0];\nw = [70 40 55 90];\nG = graph(s, t, w);",
    "d = np.array([[0, 70, np.inf, 90],\n [70, 0, 40, float('inf')],\n [None, 40, 0, 55],\n [90, 0, 55, 0]], dtype=float)",
    "[[ 0. 70.  0. 90.]\n [70.  0. 40.  0.]\n [ 0. 40.  0. 55.]\n [90.  0. 55.  0.]]",
    "int d[4][4] = {{0,70,0,90},{70,0,40,0},{0,40,0,55},{90,0,55,0}};",
    "edges = [\n  (0, 1, 70),\n  (1, 2, 40),\n  (2, 3, 55),\n  (3, 0, 90),\n]",
];

#[test]
fn what_surrounds_a_table_is_no_part_of_it() {
    assert_links(LETTERED_TEXTS, LETTERED);
    assert_refused("id,name\n1,x\n2,y\n\nfrom,to,km\nA,B,120", &["No link ends at a listed node"]);
}

#[test]
fn counts_and_row_numbers_are_no_nodes() {
    assert_links(NUMBERED_TEXTS, NUMBERED);
    let unmeasured = "1–2 100, 1–3 100, 1–4 100, 2–3 100, 3–4 100";
    assert_links(
        [
            "1,1,2\n2,1,3\n3,2,3\n4,3,4\n5,4,1",
            "4 5\n1 2\n1 3\n2 3\n3 4\n4 1",
            "1,2\n1,3\n2,3\n3,4\n4,1\n",
            "0,1,2,3,4\n1,0,1,1,1\n2,1,0,1,0\n3,1,1,0,1\n4,1,0,1,0",
            ",1,2,3,4\n1,FALSE,TRUE,TRUE,TRUE\n2,TRUE,FALSE,TRUE,FALSE\n3,TRUE,TRUE,FALSE,TRUE\n4,TRUE,FALSE,TRUE,FALSE",
            "p edge 4 5\ne 1 2\ne 1 3\ne 2 3\ne 3 4\ne 4 1",
            "*Vertices 4\n1 \"a\"\n2 \"b\"\n3 \"c\"\n4 \"d\"\n*Edges\n1 2\n1 3\n2 3\n3 4\n4 1",
            "1 2\n1 3\n2 3\n3 4\n4 1\neach row is one link",
        ],
        unmeasured,
    );
    assert_links(["False True False\nTrue False True\nFalse True False"], "0–1 100, 1–2 100");
}

#[test]
fn small_lengths_are_not_taken_for_nodes() {
    assert_links(["0 1 2\n0 2 1\n1 2 3"], "0–1 2, 0–2 1, 1–2 3");
    assert_links(["1 2 5\n2 3 7\n3 4 9\n4 1 6"], "1–2 5, 1–4 6, 2–3 7, 3–4 9");
    assert_links(["4 5 9\n1 2 7\n2 3 7\n3 4 8\n5 1 6"], "1–2 7, 1–5 6, 2–3 7, 3–4 8, 4–5 9");
    assert_links(["A,Hub,5\nB,Hub,7\nNew York,Hub,9"], "A–Hub 5, B–Hub 7, Hub–New York 9");
}

#[test]
fn the_reading_that_a_doubt_offers_is_the_right_one() {
    for text in [
        "1 7 3 10 20 110\n2 4 9 20 30 95\n3 8 5 30 10 240\n4 2 6 10 40 35",
        "10 20 320 110\n20 30 320 95\n30 10 320 240\n10 40 320 35",
        "1,10,20,7,110\n2,20,30,7,95\n3,30,10,7,240\n4,10,40,7,35",
    ] {
        let columns = open(text).err().map(|error| error.doubt.unwrap().columns);
        let import = read("file", text.as_bytes(), &Choices { columns, ..Choices::default() });
        assert_eq!(links(&import.unwrap()), "10–20 110, 10–30 240, 10–40 35, 20–30 95", "{text}");
    }
}

#[test]
fn what_only_seems_a_name_or_a_figure_is_refused() {
    assert_refused("from,to,km\nA,B,5\n\"\"\"\",C,7", &["line 3", "ditto"]);
    assert_refused("from,to,km\nA,B,5\n#N/A,B,7", &["line 3", "#N/A"]);
    assert_refused("from,to,km\nA,B,#N/A", &["line 2", "#N/A"]);
    assert_refused("New York Boston 300\nBoston Denver 2800", &["line 1", "name with a space"]);
    assert_refused("D = [0 4.6; 4.6 0]*100;", &["changed"]);
    assert_refused("format,bits per symbol,reach,threshold\nQPSK,2,2000,-18.5", &["no bit rate"]);
    assert_refused("from,to,km\nA,B,12 March", &["12 March"]);
    assert_refused("from,to,km\nA,B,5\nB,C,far", &["\"far\""]);
    assert_refused("A B 5\nA C 6\nB C far", &["\"far\""]);
    assert_noted(&opened(",A,B,C\nA,0,5,#N/A\nB,5,0,7\nC,#N/A,7,0"), "#N/A");
}

#[test]
fn a_table_that_code_goes_on_to_change_is_refused() {
    for change in ["D = D*10;", "D(1,3) = 90;", "D[0][2] = km", "D /= scale", "D = D + 5"] {
        assert_refused(format!("D = [0 7 0; 7 0 4; 0 4 0];\n{change}"), &["line 2", "changed"]);
    }
}

#[test]
fn a_matrix_with_a_name_astray_is_no_pivot_table() {
    for text in [
        "km,A,B,C,Degree\nA,0,7,0,1\nB,7,0,5,2\nC,0,5,0,1",
        "km,Ayr,Bath,Cork\nCrok,0,5,0\nAyr,0,7,0\nBath,7,0,5",
    ] {
        assert!(open(text).is_err(), "{text}");
    }
}

#[test]
fn a_pivot_table_may_begin_with_the_same_names_on_both_sides() {
    assert_links(["km,A,B,D,E\nA,,,7,\nB,,,,5\nC,3,4,,"], "A–C 3, A–D 7, B–C 4, B–E 5");
}

#[test]
fn comments_among_links_make_no_other_format() {
    assert_links(["# 3\n# 2\n1 2\n2 3", "# 1\n1 2\n# 2\n2 3"], "1–2 100, 2–3 100");
}

#[test]
fn a_pair_in_one_cell_is_a_link_whatever_its_length() {
    assert_links(["A-B,n/a\nB-C,5\nC-D,5\nD-A"], "A–B 5, A–D 5, B–C 5, C–D 5");
    assert_refused("link,km\nA-B,5\nB-C,about 7\nC-A,9", &["line 3", "not a number"]);
}

#[test]
fn two_graphs_in_one_script_stay_apart() {
    let calls = [
        "G.add_edge('A', 'B'",
        "G.add_edge('B', 'C'",
        "H.add_edge('A', 'C'",
        "H.add_edge('C', 'D'",
    ];
    let import = opened(calls.map(|call| format!("{call}, weight=50)\n")).concat());
    assert_eq!(links(&import), "A–B 50, B–C 50");
    assert_noted(&import, "Skipped the table on line 3");
}

#[test]
fn the_numbers_of_columns_are_no_link() {
    assert_links(["0,1,2\n1,2,70\n2,3,40"], "1–2 70, 2–3 40");
    assert_links(["0,1,2\n1,2,7\n2,0,9"], "0–1 2, 0–2 9, 1–2 7");
}

#[test]
fn a_unit_may_stand_in_a_title_or_a_name() {
    let table = "from,to,length\nA,B,100";
    let graph = r#""links": [{"source": "A", "target": "B", "length": 100}]}"#;
    let miles = [
        format!("Backbone routes (miles)\n{table}").into_bytes(),
        format!("// lengths in miles\n{{{graph}").into_bytes(),
        format!(r#"{{"units": {{"length": "mi"}}, {graph}"#).into_bytes(),
        workbook(&[("Links (mi)", table)]),
        format!("Here, with distances in miles:\n\n```csv\n{table}\n```").into_bytes(),
        format!("```\n{table}\n```\n{}All lengths are in miles.", "Here it is. ".repeat(20)).into(),
        format!("```json\n{{{graph}\n```\nAll lengths are in miles.").into_bytes(),
        b"Lengths in miles:\n```\nedges = [('A', 'B', 100), ('B', 'A', 100)]\n```".into(),
        format!("```\nnode,x,y\nA,0,0\nB,5,5\n```\nLengths in miles\n```\n{table}\n```").into(),
        b"Column 3 is the length in miles\nA B 100".into(),
        b"dist_mi = [0 100; 100 0];\nnodes = {'A', 'B'};".into(),
        workbook(&[("Read me", "All lengths are in miles."), ("Links", table)]),
    ];
    assert_links(miles, "A–B 160.934");
    let named = read("distances_miles.csv", table.as_bytes(), &Choices::default()).unwrap();
    assert_eq!(links(&named), "A–B 160.934");
    assert_links(
        ["Links (MI)", "Miles City", "Smart meters", "miles_to_km", "M"]
            .map(|name| workbook(&[(name, table)])),
        "A–B 100",
    );
}

#[test]
fn every_stated_unit_is_converted() {
    assert_links(["from,to,length (ft)\nA,B,10000", "from,to,km\nA,B,10000 ft"], "A–B 3.048");
    for text in [
        "from,to,kb/s\nA,B,2500000",
        "from,to,traffic (100 Mb/s)\nA,B,25",
        "# traffic in Mbit/s\nfrom,to,demand\nA,B,2500",
        "Traffic in Mb/s:\n```\nfrom,to,traffic\nA,B,2500\n```",
        "Traffic in Mb/s:\n\n```\n,A,B\nA,0,2500\nB,2500,0\n```",
        "```\nfrom,to,traffic\nA,B,2500\n```\nAll values are in Mb/s.",
        "from,to,traffic\nA,B,2500\nAll traffic is in Mb/s.",
        "```\nfrom,to,km\nA,B,5\n```\nDemands in Mb/s:\n```\nfrom,to,demand\nA,B,2500\n```",
        "Traffic in Mb/s:\n```json\n[{\"from\": \"A\", \"to\": \"B\", \"demand\": 2500}]\n```",
        "Links:\n```\nA B 5\nB C 7\n```\nTraffic in Mb/s:\n```\nA B 2500\n```",
        "from,to,rate (bit/s)\nA,B,2.5e9",
        "from,to,demand,unit\nA,B,2500,Mbps",
        "from,to,demand\n,,Tb/s\nA,B,0.0025",
    ] {
        let list = opened(text).demands.unwrap();
        let network = opened("A,B,1").network.unwrap();
        let demands =
            list.demands_on(&network, Unit::Gbps, list.scale(None, true, 320), false).unwrap();
        assert_eq!(demands[0].size.amount(), 2500, "{text}");
    }
}

#[test]
fn a_format_that_is_not_known_is_called_that() {
    for text in [
        &b"name=tiny\nedge_1=1-2\nedge_2=2-3"[..],
        b"[network]\nname = tiny\nnodes = 3",
        b"graph G {\n A -- B [len=5];\n B -- C;\n}",
        b"nodes:\n  - A\n  - B\nlinks:\n  - source: A\n    target: B",
        b"/* by igraph */\ngraph {\n  graph [\n name=a\n ];\n 0 -- 1;\n}",
        b"LEDA.GRAPH\nstring\nfloat\n-2\n2",
        b"#a\n# GMT today\n# \nA 1\nB {'km': 5}\nB 0",
        b"D = 100*[0 1 2; 1 0 3;\n 2 3 0];",
        b"<gexf><graph/></gexf>",
        b"<network><cable from='A' to='B'/></network>",
        b"<!DOCTYPE html>\n<html><p>Sign in</html>",
        b"{\"name\": \"tiny\", \"size\": 3}",
        b"[{\"name\": \"tiny\", \"size\": 3}]",
        b"%PDF-1.4\n1 0 obj",
        b"\x1f\x8b\x08\0\0\0",
        b"\x01\x02\x03\x04\x05\x06\x07\x08\x09\x10\x11\x12\x13\x14\x15\0\x16\x17",
        b"Dear colleague\nplease find\nour network",
        b"hello",
        b"graph LR\n A --- B\n B --- C",
        b"network N {\n connections:\n A.port++ <--> B.port++;\n}",
        b"# A\nB 120\nC 300\n# B\nC 80",
    ] {
        assert_refused(text, &["not one that Contraflow knows", "GraphML"]);
    }
    assert_refused(" \n", &["empty"]);
}

#[test]
fn every_mark_for_no_link_is_a_cell() {
    let ring = "_,70,_,90\n70,_,40,_\n_,40,_,55\n90,_,55,_";
    let full = "_,70,60\n70,_,40\n60,40,_";
    let as_network = Choices { kind: Some(TableKind::Network), ..Choices::default() };
    for mark in ["Inf", "NaN", "-", "n/a", "None"] {
        let ring = ring.replace('_', mark);
        let code = format!("D = [{}];", ring.replace('\n', ";\n").replace('/', ""));
        assert_links([ring.replace(',', " "), ring, code], NUMBERED);
        let full = read("file", full.replace('_', mark).as_bytes(), &as_network);
        assert_eq!(links(&full.unwrap()), "0–1 70, 0–2 60, 1–2 40");
    }
    assert_links([&ring.replace('_', ""), "x,70,0,90\n70,x,40,0\n0,40,x,55\n90,0,55,x"], NUMBERED);
    assert_links([",7,9,\n7,,,4\n9,,,\n,4,,"], "0–1 7, 0–2 9, 1–3 4");
    assert_links(["- - - 5\n- - - 6\n- - - 7\n- - - -"], "0–3 5, 1–3 6, 2–3 7");
}

#[test]
fn numbers_beside_an_empty_corner_may_be_names() {
    assert_links(["-,1,2,3\n1,-,7,-\n2,7,-,5\n3,-,5,-"], "1–2 7, 2–3 5");
    assert_links(
        [",10,20,35\n10,,7,\n20,7,,5\n35,,5,", ",20,10,35\n20,0,7,5\n10,7,0,0\n35,5,0,0"],
        "10–20 7, 20–35 5",
    );
    assert_refused("-,10,20,35\n10,-,7,-\n20,7,-,5\n35,-,5,-", &["numbers of the nodes"]);
}

#[test]
fn a_matrix_that_has_shifted_is_refused() {
    assert_refused(",7,,,,9\n,,4,,,\n,,,5,,\n,,,,6,\n,,,,,8\n,,,,,", &["lacks its diagonal"]);
}

#[test]
fn a_matrix_has_only_figures_below_its_names() {
    assert_refused("km,A,B,C\nA,0,7,0\nB,7,0,5\nC,far,5,0", &["\"far\" is not a number"]);
    assert_links(["km,A,B,C\n,-,-,-\nA,0,7,0\nB,7,0,5\nC,0,5,0"], "A–B 7, B–C 5");
}

#[test]
fn a_row_of_totals_is_no_node() {
    let nodes = |last| opened(format!("node,lat,lon\nA,40,10\nB,41,12\n{last}")).nodes.len();
    assert_eq!(["Total,81,22", "Mean,40.5,11", "Soma,39.2,27.6"].map(nodes), [2, 2, 3]);
}

#[test]
fn a_blank_source_is_filled_in_only_where_the_rows_are_aligned() {
    assert_noted(&opened("A  B  5\n   C  7"), "source blank, given the one above: 1 (line 2)");
    assert_links(["1  2  50\n2  3\n3  4  50"], "1–2 50, 2–3 50, 3–4 50");
    assert_links(["from to km cost\nA    B  50 1\nB    C     2"], "A–B 50, B–C 50");
    for text in [
        "from to km\n1 2 70\n3 90\n2 3 40",
        "from to km\n1 2 7\n      3 4\n2 3 4",
        "A B 70\nC 90\nD 30\nE 20\nB C 40",
    ] {
        assert_refused(text, &["lacks a source"]);
    }
}

#[test]
fn names_that_go_unused_are_noted() {
    let ends = "s = [1 2];\nt = [2 3];\n";
    assert_noted(&opened(format!("{ends}names = {{'A', 'B', 'C', 'D'}};")), "dropped: 1 (D)");
    assert_noted(&opened(format!("{ends}names = {{'A'}};")), "not used: 1 (names)");
}
