//! What the command line says and does about files that are in doubt.

use crate::Folder;

/// Runs the command with the option that its error advises, and gives what it then prints.
fn follow_advice(text: &str) -> serde_json::Value {
    let folder = Folder::with(&[("net.txt", text)]);
    let error = folder.run("inspect net.txt").stderr;
    let advice = error.split_once(": --").and_then(|(_, rest)| rest.split_once(" gives "));
    folder.json(&format!("inspect net.txt --{}", advice.unwrap_or_else(|| panic!("{error}")).0))
}

#[test]
fn advice_leads_to_the_right_network() {
    for text in [
        "1,10,20,7,110\n2,20,30,7,95\n3,30,10,7,240",
        "from to\nA B 110\nB C 95\nC A 240",
        "A B 320 110\nB C 320 95\nC A 320 240",
        "from,to,km\nA,B,110000\nB,C,95000\nC,A,240000",
    ] {
        let found = follow_advice(text);
        assert_eq!([&found["nodes"], &found["links"]], [3, 3], "{text}");
        assert_eq!(found["total_km"], 445.0, "{text}");
    }
}

#[test]
fn megabits_are_converted_with_gbps_and_scaled_to_slots_without() {
    let sndlib = "META (\n unit = MBITPERSEC\n)\nNODES (\n A\n B\n)\nLINKS (\n L ( A B )\n)\nDEMANDS (\n D ( A B ) 1 10000\n)";
    let folder = Folder::with(&[("net.txt", sndlib)]);
    assert_eq!(folder.json("plan net.txt --gbps")["lightpaths"][0]["gbps"], 10.0);
    assert_eq!(folder.json("plan net.txt")["lightpaths"][0]["slots"], 20);
}

#[test]
fn what_powershell_redirects_is_read_back() {
    let folder = Folder::with(&[]);
    let plan = folder.output("plan n6s8 --requests 4 --json").replace('\n', "\r\n");
    let wide = Vec::from_iter(format!("\u{feff}{plan}").encode_utf16().flat_map(u16::to_le_bytes));
    std::fs::write(folder.path().join("plan.json"), wide).unwrap();
    for command in ["verify", "bill", "failures", "inspect"] {
        folder.output(&format!("{command} plan.json"));
    }
}

#[test]
fn all_names_that_the_network_lacks_are_told_at_once() {
    let folder = Folder::with(&[("d.csv", "source,target,slots\nN1,P,1\nQ,R,1\nQ,S,1\n")]);
    folder.assert_fails(
        "plan nsfnet --demands d.csv",
        2,
        &["no node \"P\"", "\"Q\", \"R\", \"S\"."],
    );
}

#[test]
fn a_scale_on_bit_rates_gets_the_offer_to_keep_them() {
    let folder = Folder::with(&[("d.csv", "source,target,gbps\nN1,N2,100\n")]);
    let plan = "plan nsfnet --demands d.csv --orders 1 --scale 1.3";
    assert!(folder.run(plan).stderr.contains("add --gbps"));
    assert_eq!(folder.json(&format!("{plan} --gbps"))["lightpaths"][0]["gbps"], 130.0);
}
