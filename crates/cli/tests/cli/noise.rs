use serde_json::{Value, json};

use crate::Folder;

fn folder() -> Folder {
    let ring =
        "source,target,km\nA,B,10\nB,C,10\nC,D,10\nD,E,10\nE,F,10\nF,G,10\nG,H,10\nA,H,160\n";
    Folder::with(&[
        ("line.csv", "source,target,km\nA,B,320\nB,C,320\nC,H,320\n"),
        ("ring.csv", ring),
        ("long.csv", "source,target,km\nA,H,900\n"),
        ("far.csv", "source,target,km\nA,H,40000\n"),
        ("one.csv", "source,target,gbps\nA,H,300\n"),
    ])
}

fn lightpath(arguments: &str) -> Value {
    folder().json(&format!("plan {arguments} --demands one.csv"))["lightpaths"][0].take()
}

#[test]
fn three_links_have_the_snr_that_gnpy_gives() {
    let lightpath = lightpath("line.csv --reach noise --launch -2");
    let snr = lightpath["snr_db"].as_f64().unwrap();
    assert!((snr - 16.71).abs() < 0.05, "{snr}");
    assert_eq!(lightpath["modulation"], "16QAM");
    let quality = &lightpath["quality"];
    assert!((quality["margin_db"].as_f64().unwrap() - (snr - 13.24)).abs() < 1e-9);
    assert_eq!(quality["thz"], 191.7375);
    let shares = quality["noise"].as_object().unwrap().values().filter_map(Value::as_f64);
    assert!((shares.sum::<f64>() - 1.0).abs() < 1e-5);
}

#[test]
fn the_margin_decides_the_format() {
    let format = |margin| {
        lightpath(&format!("line.csv --reach noise --launch -2 --margin {margin}"))["modulation"]
            .take()
    };
    assert_eq!([0.5, 0.6, 3.5, 3.6].map(format), ["32QAM", "16QAM", "16QAM", "8QAM"]);
}

#[test]
fn a_longer_route_through_fewer_nodes_has_the_better_format() {
    let taken = |reach| {
        let lightpath = lightpath(&format!("ring.csv --routes 1 --reach {reach}"));
        json!([lightpath["path"].as_array().unwrap().len(), lightpath["modulation"]])
    };
    assert_eq!([taken("table"), taken("noise")], [json!([8, "64QAM"]), json!([2, "64QAM"])]);
}

#[test]
fn every_built_in_network_plans_and_the_table_stays_the_default() {
    let folder = folder();
    for network in ["nsfnet", "cost239", "n6s8"] {
        let options =
            "--gbps --reach noise --orders 1 --requests 200 --protect shared --crosstalk-limit";
        folder.write("plan.json", &folder.json(&format!("plan {network} {options}")).to_string());
        assert!(folder.output("verify plan.json").contains("200 of 200"));
    }
    folder.assert_fails("plan nsfnet --gbps", 2, &["4423 km", "--reach noise"]);
}

#[test]
fn verify_refuses_a_format_or_an_snr_that_the_route_does_not_give() {
    let folder = folder();
    let plan = folder.json("plan line.csv --demands one.csv --reach noise");
    for (pointer, value) in [("/lightpaths/0/snr_db", 25.0), ("/network/links/0/km", 9000.0)] {
        let mut plan = plan.clone();
        *plan.pointer_mut(pointer).unwrap() = value.into();
        folder.write("plan.json", &plan.to_string());
        folder.assert_fails("verify plan.json", 1, &["lightpath 1"]);
    }
}

#[test]
fn what_cannot_be_is_refused() {
    for (arguments, words) in [
        ("far.csv", &["A → H", "--margin"][..]),
        ("line.csv --launch 15 --margin 0", &["--launch"]),
        ("long.csv --span 300", &["--span"]),
        ("line.csv --spacing 20", &["spacing"]),
        ("line.csv --snr-needed 3,6", &["6"]),
        ("line.csv --launch NaN", &["NaN"]),
        ("line.csv --channels 0", &["channels"]),
    ] {
        folder().assert_fails(
            &format!("plan {arguments} --demands one.csv --reach noise"),
            2,
            words,
        );
    }
}

#[test]
fn lightpaths_that_crosstalk_spoils_are_told_of() {
    let folder = folder();
    let command = "plan n6s8 --gbps --reach noise --orders 1 --coupling 1e-6";
    assert!(folder.output(command).contains("below the SNR needed; see --crosstalk-limit"));
    let outcome = folder.run(&format!("{command} --json"));
    assert!(outcome.stderr.contains("Crosstalk is too much for"), "{}", outcome.stderr);
    folder.write("plan.json", &outcome.stdout);
    assert!(folder.output("verify plan.json").contains("see --crosstalk-limit"));
    assert_eq!(folder.run(&format!("{command} --json --crosstalk-limit")).stderr, "");
}

#[test]
fn the_needs_of_a_users_formats_are_named_unless_given() {
    let folder = folder();
    folder.write("own.csv", "format,gbps_per_slot,reach_km,threshold_db\nA,25,9000,-15\n");
    let command = "plan line.csv --demands one.csv --reach noise --modulations own.csv";
    let note = folder.run(command).stderr;
    assert!(note.contains("6.7 dB") && note.contains("--snr-needed"), "{note}");
    assert_eq!(folder.run(&format!("{command} --snr-needed 5")).stderr, "");
}

#[test]
fn doubtful_noise_gets_a_note_whose_cure_ends_it() {
    let notes = |options| {
        folder().run(&format!("plan line.csv --demands one.csv --reach noise {options}")).stderr
    };
    assert!(notes("--slots 2000").contains("to 500 or more (--channels)"));
    assert!(
        notes("--snr-needed 20,15,12,9,6,3").contains("QPSK is said to need less SNR than BPSK")
    );
    assert_eq!(notes("--slots 2000 --channels 500 --snr-needed 3,6,9,12,15,20"), "");
}

#[test]
fn higher_needs_keep_a_margin_under_the_limit() {
    let options =
        "--gbps --reach noise --crosstalk-limit --coupling 1e-7 --orders 1 --requests 200";
    let needs = "--margin 1 --snr-needed 4.71,7.72,11.84,14.24,17.16,20.01";
    let usual = [
        ("BPSK", 3.71),
        ("QPSK", 6.72),
        ("8QAM", 10.84),
        ("16QAM", 13.24),
        ("32QAM", 16.16),
        ("64QAM", 19.01),
    ];
    let plan = folder().json(&format!("plan nsfnet {options} {needs}"));
    for lightpath in plan["lightpaths"].as_array().unwrap() {
        let (_, needed) = usual.iter().find(|(name, _)| lightpath["modulation"] == *name).unwrap();
        assert!(lightpath["snr_db"].as_f64().unwrap() > needed + 0.99, "{lightpath}");
    }
}
