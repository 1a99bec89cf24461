//! A link's own loss and spans.

use serde_json::{Value, json};

use crate::Folder;

const DEMAND: (&str, &str) = ("d.csv", "source,target,gbps\nA,B,100\n");
const PLAN: &str = "--demands d.csv --reach noise --orders 1";

/// Three amplified spans of 115 km at 0.26 dB/km.
fn gnpy() -> String {
    let uids = ["A", "f1", "a1", "f2", "a2", "f3", "B"];
    let element = |uid: &str| match &uid[..1] {
        "f" => json!({"uid": uid, "type": "Fiber", "params": {"length": 115, "loss_coef": 0.26}}),
        "a" => json!({"uid": uid, "type": "Edfa"}),
        _ => json!({"uid": uid, "type": "Roadm"}),
    };
    let connections = uids.windows(2).map(|pair| json!({"from_node": pair[0], "to_node": pair[1]}));
    json!({"elements": uids.map(element), "connections": Value::from_iter(connections)}).to_string()
}

#[test]
fn a_lossy_line_gets_its_own_snr_format_and_amplifier_sites() {
    let folder = Folder::with(&[
        DEMAND,
        ("gnpy.json", &gnpy()),
        ("own.csv", "source,target,km,loss,spans\nA,B,345,0.26,3\n"),
        ("listed.csv", "source,target,Loss (dB),spans\nA,B,89.7,115;115;115\n"),
        ("bare.csv", "source,target,km\nA,B,345\n"),
    ]);
    let same = folder.json(&format!("plan bare.csv {PLAN} --loss 0.26 --span 115"));
    let snr = |plan: &Value, key: &str| plan["lightpaths"][0][key].as_f64().unwrap();
    assert!((snr(&same, "snr_db") - 14.8).abs() < 0.1, "{same}");
    assert!((snr(&same, "osnr_db") - snr(&same, "snr_db") - 4.08).abs() < 0.01);
    for file in ["gnpy.json", "own.csv", "listed.csv"] {
        let plan = folder.json(&format!("plan {file} {PLAN}"));
        assert!((snr(&plan, "snr_db") - snr(&same, "snr_db")).abs() < 1e-9, "{file}");
        assert_eq!(
            (&plan["lightpaths"][0]["modulation"], &plan["version"]),
            (&json!("8QAM"), &json!(3))
        );
        folder.write("p.json", &plan.to_string());
        folder.output("verify p.json");
        assert!(folder.output("export p.json --to bill").ends_with(",2,345\n"), "{file}");
        let osnr = format!(",{:.2}\n", snr(&same, "osnr_db"));
        assert!(folder.output("export p.json --to lightpaths").ends_with(&osnr));
    }
    let told = folder.run(&format!("plan own.csv {PLAN} --loss 0.3")).stderr;
    assert!(told.contains("gives the loss for all its links"), "{told}");
}

#[test]
fn every_export_keeps_the_lines() {
    let table =
        "source,target,km,loss,spans\nA,B,130,\"0.21;0.26\",\"85;45\"\nA,C,463,0.22,6\nB,C,90,,\n";
    let folder = Folder::with(&[DEMAND, ("n.csv", table)]);
    folder.write("n.graphml", &folder.output("export n.csv --to graphml"));
    folder.write("p.json", &folder.output(&format!("plan n.csv {PLAN} --json")));
    for file in ["n.csv", "n.graphml", "p.json"] {
        assert_eq!(folder.output(&format!("export {file} --to network-csv")), table);
    }
    let link = &folder.read_json("p.json")["network"]["links"][0];
    assert_eq!((&link["loss"], &link["spans"]), (&json!([0.21, 0.26]), &json!([85.0, 45.0])));
}

#[test]
fn lines_that_change_nothing_keep_a_plans_version_and_a_sweeps_runs() {
    let folder = Folder::with(&[DEMAND, ("n.csv", "source,target,km\nA,B,160\n")]);
    let sweep = "sweep n.csv --over x --values 8 --seeds 1 --requests 2 --orders 1 --csv r.csv";
    folder.output(sweep);
    for (loss, version, fate) in [(0.2, 2, "Resuming"), (0.25, 3, "other results")] {
        folder.write("n.csv", &format!("source,target,km,loss,spans\nA,B,160,{loss},2\n"));
        assert_eq!(folder.json(&format!("plan n.csv {PLAN}"))["version"], version);
        assert!(folder.run(sweep).stderr.contains(fate));
    }
}

#[test]
fn a_kept_lightpath_must_still_reach_over_a_link_that_has_become_lossy() {
    let folder = Folder::with(&[
        DEMAND,
        ("old.csv", "source,target,km\nA,B,345\n"),
        ("new.csv", "source,target,km,loss,spans\nA,B,345,0.26,3\n"),
    ]);
    folder.write("p.json", &folder.output(&format!("plan old.csv {PLAN} --json")));
    folder.assert_fails(&format!("plan new.csv {PLAN} --keep p.json"), 2, &["SNR"]);
}

#[test]
fn a_centre_off_the_grid_gets_a_note_with_the_nearest_on_it() {
    let notes = |centre| {
        Folder::with(&[])
            .run(&format!("plan n6s8 --gbps --reach noise --orders 1 --centre {centre}"))
            .stderr
    };
    assert!(notes(193.41).contains("--centre 193.4125"), "{}", notes(193.41));
    assert_eq!(notes(193.40625), "");
}

#[test]
fn a_doubtful_loss_or_count_of_spans_is_not_taken_in_silence() {
    let folder = Folder::with(&[
        ("one.csv", "source,target,km,spans\nA,B,100,100\nB,C,160,80;80\n"),
        ("many.csv", "source,target,km,spans\nA,B,160,80\nB,C,160,2\n"),
        ("total.csv", "source,target,km,loss\nA,B,100,22\n"),
        ("share.csv", "source,target,km,loss (%)\nA,B,100,0.5\n"),
        ("bill.csv", "source,target,km,fibres,fibre_km\nA,B,100,4,400\n"),
        ("pad.json", &gnpy().replacen(r#""length":115"#, r#""att_in":10,"length":2"#, 1)),
    ]);
    let export = |file: &str| folder.run(&format!("export {file} --to network-csv"));
    assert!(export("one.csv").stdout.contains("A,B,100,1\n"));
    assert!(export("many.csv").stderr.contains("too many for its length"));
    assert!(export("total.csv").stderr.contains("head it \"loss (dB)\""));
    assert!(export("share.csv").stdout.ends_with("A,B,100\n"));
    assert!(export("bill.csv").stdout.contains("A,B,100"));
    assert!(export("pad.json").stderr.contains("whose loss beyond that is not counted"));
}
