//! Modulation formats and the coordinates of a fibre's cores, as text.

use contraflow_core::model::Modulation;

const MODULATION_HEAD: &str = "format,gbps_per_slot,reach_km,threshold_db";

pub fn write_modulations(formats: &[Modulation]) -> String {
    let row = |Modulation { name, gbps_per_slot, reach_km, threshold_db }: &Modulation| {
        let is_plain =
            !name.contains([',', ';', '|', '\t', '"']) && !name.starts_with(['#', '%', '/']);
        let name =
            if is_plain { name.clone() } else { format!("\"{}\"", name.replace('"', "\"\"")) };
        format!("\n{name},{gbps_per_slot},{reach_km},{threshold_db}")
    };
    format!("{MODULATION_HEAD}{}", String::from_iter(formats.iter().map(row)))
}

pub fn write_layout(layout: &[(f64, f64)]) -> String {
    format!("x,y{}", String::from_iter(layout.iter().map(|(x, y)| format!("\n{x},{y}"))))
}

#[cfg(test)]
mod tests {
    use contraflow_core::model::Catalogue;

    use super::*;
    use crate::import::read;
    use crate::readers::{read_layout, read_modulations};

    #[test]
    fn tables_come_back_whole_and_in_any_style() {
        let formats = Catalogue::default().formats;
        assert_eq!(read_modulations("", &write_modulations(&formats)).unwrap(), formats);
        let decorated = "Our formats\r\nReach (km);Modulation;Crosstalk (dB);Gb/s\r\n\r\n2000; QPSK ;−18,5;25\r\n";
        let open = |text: &str| read("", text.as_bytes(), &Default::default()).unwrap();
        assert_eq!(open(decorated).modulations.unwrap(), formats[1..2]);
        assert_eq!(read_modulations("", decorated).unwrap(), formats[1..2]);
        for text in ["core,y,x\n1,2,0.5", "0.5 2", "# µm\n1\t0,5\t2", &write_layout(&[(0.5, 2.0)])]
        {
            assert_eq!(read_layout("", text).unwrap(), [(0.5, 2.0)], "{text}");
        }
        assert!(open("core,x,y\n1,0,0").layout.is_some() && open("id,x,y\n1,0,0").layout.is_none());
    }

    #[test]
    fn totals_units_and_remarks_are_no_formats() {
        let qpsk = &Catalogue::default().formats[1..2];
        for text in [
            "format,rate,reach,threshold\nQPSK,25,2000,-18.5\nTotal,25,2000,-18.5\nFrom the vendor, in May",
            "format;rate;reach;threshold\n;Mb/s;m;dB\nQPSK;25000;2000000;-18,5",
            "| format | rate | reach | threshold |\n|---|---|---|---|\n| QPSK | 25 Gb/s | 2,000 km | -18.5 dB |",
            "format,gbps_per_slot,reach_km,threshold_db\nQPSK;25;2000;-18.5",
            "format,data rate (Gb/s),slots,reach,XT\nQPSK,100,4,2000,-18.5",
            "format,Gb/s per slot,slots for 100G,reach,XT\nQPSK,25,4,2000,-18.5",
            "format,Gb/s,guard slots,reach,XT\nQPSK,25,2,2000,-18.5",
            "Reach of M-QAM formats\nformat,rate,reach,XT\nQPSK,25,2000,-18.5",
            "Formats (reach in metres)\nformat,rate,reach,XT\nQPSK,25,2000000,-18.5",
            "format,gbps_per_slot,reach_km,snr_db,threshold_db\nQPSK,25,2000,6.7,-18.5",
        ] {
            assert_eq!(read_modulations("", text).unwrap(), qpsk, "{text}");
        }
        let odd = [Modulation { name: "#1, \"a\"; b".into(), ..qpsk[0].clone() }];
        assert_eq!(read_modulations("", &write_modulations(&odd)).unwrap(), odd);
        assert_eq!(read_layout("", "core,x,y\n1,0,0\nMean,0,0").unwrap(), [(0.0, 0.0)]);
    }

    #[test]
    fn cores_may_be_counted_first_or_placed_by_angle() {
        for text in [
            "2\n30 0\n0 30",
            "core,r (um),angle (deg)\n1,30,0\n2,30,90",
            "r,theta\n30,0\n30,1.5707963267949",
        ] {
            assert_eq!(read_layout("", text).unwrap(), [(30.0, 0.0), (0.0, 30.0)], "{text}");
        }
        let radii = read_layout("", "20 20 4.5\n20 -20 4.5").unwrap_err();
        assert!(radii.message.contains("add a header"));
    }

    #[test]
    fn a_bad_row_is_named() {
        assert!(
            read_layout("f", "x,y\n0,0\n1,east")
                .unwrap_err()
                .to_string()
                .starts_with("f, line 3: \"east\"")
        );
        assert!(read_layout("f", "x,y\n0,5,1,5").unwrap_err().to_string().contains("4 cells"));
        assert!(read_layout("f", "core,x\n1,0").unwrap_err().to_string().contains("column \"y\""));
        let grouped = read_modulations("f", "BPSK;12.5;4.000;-14").unwrap_err();
        assert!(grouped.to_string().contains("\"4.000\" may have a thousands"));
    }
}
