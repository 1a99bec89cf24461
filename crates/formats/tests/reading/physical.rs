//! Tables of formats and of cores, as spreadsheets and pandas write them.

use contraflow_formats::readers::{read_layout, read_modulations};

use crate::books::workbook;
use crate::opened;

#[test]
fn totals_and_the_numbers_of_columns_are_no_cores() {
    for text in [
        "0,1\n0,0\n40,0\n0,40\n40,40",
        ",0,1\n0,0,0\n1,40,0\n2,0,40\n3,40,40",
        "0,1,2\na,0,0\nb,40,0\nc,0,40\nd,40,40",
        "core,x,y\n1,0,0\n2,40,0\n3,0,40\n4,40,40\n,80,80",
        "1 0 0\n2 40 0\n3 0 40\n4 40 40\n  20 20",
        "x,y\n0,0\n40,0\n0,40\n40,40",
    ] {
        let square = [(0.0, 0.0), (40.0, 0.0), (0.0, 40.0), (40.0, 40.0)];
        assert_eq!(read_layout("", text).unwrap(), square, "{text}");
    }
    assert!(read_layout("", "0,1\n1,0\n0,0").unwrap_err().message.contains("may be a core"));
    assert_eq!(read_layout("", "x,y\n0,1\n1,0").unwrap(), [(0.0, 1.0), (1.0, 0.0)]);
}

#[test]
fn totals_and_row_numbers_are_no_formats() {
    let rows = "QPSK,25,2000,-18.5\n16QAM,50,500,-25";
    let formats = read_modulations("", rows).unwrap();
    let indexed = ",format,rate,reach,XT\n0,QPSK,25,2000,-18.5\n1,16QAM,50,500,-25";
    for text in [
        format!("format,rate,reach,XT\n{rows}\n,75,2500,-43.5"),
        format!("0,1,2,3\n{rows}"),
        format!("{indexed}\n2,,75,2500,-43.5"),
        indexed.replace(",format", "id,scheme"),
    ] {
        assert_eq!(read_modulations("", &text).unwrap(), formats, "{text}");
    }
    assert_eq!(opened(workbook(&[("Sheet1", indexed)])).modulations.unwrap(), formats);
    assert_eq!(read_modulations("", &format!("{rows}\n,75,125,-31")).unwrap().len(), 3);
}

#[test]
fn a_name_of_two_lines_stays_whole() {
    let text = "format,rate,reach,XT\nBPSK,12.5,4000,-14\n\"DP\nQPSK\",25,2000,-18.5";
    assert_eq!(read_modulations("", text).unwrap()[1].name, "DP QPSK");
}
