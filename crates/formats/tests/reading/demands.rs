//! Demands that are not simply one figure in a row.

use contraflow_core::model::{Demand, Unit};
use contraflow_formats::import::Import;

use crate::books::workbook;
use crate::{assert_noted, assert_refused, opened};

/// Each gives 400 Gb/s from A to B, and 100 from C to A.
pub const TEXTS: &[&str] = &[
    "from,to,Number of 400G,Number of 100G\nA,B,1,0\nC,A,0,1",
    "from,to,100GbE services,400GbE services\nA,B,,1\nC,A,1,",
    "from,to,Gb/s over 100G ports\nA,B,400\nC,A,100",
    "from,to,demand 2030 Gb/s\nA,B,400\nC,A,100",
    "from,to,gbps,count\nA,B,400,many\nC,A,100,2",
    "from,to,Traffic FY25 (Gbps)\nA,B,400\nC,A,100",
    "from,to,demand (max 400 Gbps)\nA,B,400\nC,A,100",
    "from,to,total_gbps,count,duplex\nA,B,400,4,maybe\nC,A,100,1,yes",
    "Demands for the 400G upgrade\nGb/s,A,B,C\nA,0,400,0\nB,0,0,0\nC,100,0,0",
    "from,to,rate\nA,B,0.4T\nC,A,100GE",
    "A,B,400G\nC,A,100G",
    "Gb/s,A,B,C,All\nA,,400,,400\nB,,,,0\nC,100,,,100\nAll,100,400,,500",
    r#"{"demands": [{"source": "A", "target": "B", "gbps": 400}, {"source": "C", "target": "A", "gbps": 100}]}"#,
    r#"{"unit": "Tbps", "requests": [{"src": "A", "dst": "B", "value": 0.4}, {"src": "C", "dst": "A", "value": 0.1}]}"#,
];

/// As in `A→B 400, C→A 100`, in Gb/s.
pub fn rates(import: &Import) -> String {
    let network = opened("A,B,1\nB,C,1").network.unwrap();
    let list = import.demands.as_ref().unwrap_or_else(|| panic!("{:?}", import.inspect()));
    assert!(list.gbps_per_unit().is_some(), "{:?}", import.inspect());
    let demands =
        list.demands_on(&network, Unit::Gbps, list.scale(None, true, 320), false).unwrap();
    let rate = |it: &Demand| {
        format!("{}→{} {}", network.name(it.source), network.name(it.target), it.size.number())
    };
    Vec::from_iter(demands.iter().map(rate)).join(", ")
}

#[test]
fn a_rate_is_the_same_however_it_is_counted() {
    for text in TEXTS {
        assert_eq!(rates(&opened(text)), "A→B 400, C→A 100", "{text}");
    }
    let book = workbook(&[("Traffic Tbps", "x,A,B,C\nA,0,0.4,0\nB,0,0,0\nC,0.1,0,0")]);
    assert_eq!(rates(&opened(book)), "A→B 400, C→A 100");
}

#[test]
fn a_row_may_stand_for_several_demands() {
    let text = "from,to,gbps,count,bidirectional\nA,B,100,2,no\nC,A,40,1,Y\nB,C,10,0,no";
    assert_eq!(rates(&opened(text)), "A→B 100, A→B 100, C→A 40, A→C 40");
    assert_refused("from,to,gbps,count\nA,B,100,18446744073709551615", &["limit"]);
}

#[test]
fn each_channel_is_a_demand() {
    for text in [
        "source,target,100G,400G\nA,B,2,1\nB,C,,1",
        "Forecast,,,\n,,,\nsource,target,100G,400G\nA,B,2,1\nB,C,,1",
        "100G,400G,target,source\n2,1,B,A\n0,1,C,B",
        "from,to,100G 2027,400G 2027,100G 2028\nA,B,2,1,3\nB,C,,1,1",
        "source,target,line rate (Gb/s),channels\nA,B,100,2\nA,B,400,1\nB,C,400,1",
    ] {
        assert_eq!(rates(&opened(text)), "A→B 100, A→B 100, A→B 400, B→C 400");
    }
    for text in [
        "from,to,No. of 100 Gb/s channels\nA,B,2\nC,A,1",
        "from,to,100GE,100G price\nA,B,2,9000\nC,A,1,9000",
        "Number of 100G channels\n,A,B,C\nA,0,2,0\nB,0,0,0\nC,1,0,0",
    ] {
        assert_eq!(rates(&opened(text)), "A→B 100, A→B 100, C→A 100");
    }
    assert_noted(&opened("from,to,100G,400G\nA,B,n/a,1"), "no number of channels");
    let matrix = opened("Number of 100G,A,B,C\nA,0,2,0\nB,0,0,0.5\nC,0,0,0");
    assert_eq!(rates(&matrix), "A→B 100, A→B 100, B→C 100");
    assert_noted(&matrix, "Rounded up");
    assert_eq!(
        opened("[demands]\nsource,target,wavelengths\nA,B,3\nB,C,2\n[links]\nA,B,5\nB,C,5")
            .inspect()
            .demands,
        5
    );
    assert_refused("source,target,100G\nA,B,1e15", &["limit"]);
}

#[test]
fn a_sheet_of_gnpys_services_alone_is_in_gbps() {
    let sheet =
        "route id,Source,Destination,TRX type,path bandwidth\n1,A,B,Voyager,400\n2,C,A,Voyager,100";
    for file in [workbook(&[("Service", sheet)]), sheet.into()] {
        let import = opened(file);
        assert_eq!(rates(&import), "A→B 400, C→A 100");
        assert_noted(&import, "\"TRX type\"");
    }
}

#[test]
fn no_demand_is_lost_to_a_header_or_a_script() {
    for text in [
        "Node1,Node2,100G\nNode2,Node3,400G",
        "G.add_edge(0, 1, weight=7)\nG.add_edge(1, 2, weight=9)\ndemands = [(0, 2, 4), (2, 1, 5)]",
    ] {
        assert_eq!(opened(text).inspect().demands, 2, "{text}");
    }
}

#[test]
fn a_large_figure_is_no_mark_of_absence_in_traffic() {
    let import = opened("0 9999 7 1\n9999 0 5 2\n3 2 0 4\n6 1 8 0");
    assert_eq!(import.demands.unwrap().count(), 12);
}

#[test]
fn what_may_be_meant_otherwise_is_noted() {
    assert_noted(&opened("from,to,100G demand 2030\nA,B,40"), "counts channels, head it");
    assert_noted(&opened("from,to,100G,400G\nA,B,200,800"), "If they are Gb/s");
    assert_noted(&opened("from,to,traffic (GB/s)\nA,B,50"), "bytes");
    assert_eq!(opened("from,to,100G slots\nA,B,4").notes, [""; 0]);
    let matrix = opened("0 7 0 0\n7 0 5 0\n0 5 0 3\n0 0 3 0");
    assert_noted(&opened("from,to,gbps\n1,2,10").named_as_in(&matrix), "count from 1");
    assert_eq!(opened("from,to,gbps\n0,2,10").named_as_in(&matrix).notes, [""; 0]);
}

#[test]
fn channels_of_any_usual_rate_are_counted() {
    for (text, expected) in [
        ("source,target,2.5G,10G,1.2T\nA,B,2,1,1", "A→B 2.5, A→B 2.5, A→B 10, A→B 1200"),
        ("source,target,Number of 2.5G,400ZR\nA,B,1,1", "A→B 2.5, A→B 400"),
        ("source,target,Number of 100G working\nA,B,2", "A→B 100, A→B 100"),
        ("source,target,channels,gbps\nA,B,3,100", "A→B 100, A→B 100, A→B 100"),
        ("source,target,channels,rate (Gb/s)\nA,B,2,400", "A→B 400, A→B 400"),
        ("source,target,slots,first_slot,gbps\nA,B,2,1,100", "A→B 100"),
    ] {
        assert_eq!(rates(&opened(text)), expected, "{text}");
    }
    let doubtful = opened("source,target,channels,gbps\nA,B,2,400");
    assert_eq!(rates(&doubtful), "A→B 400");
    assert_noted(&doubtful, "head them \"rate (Gb/s)\"");
}
