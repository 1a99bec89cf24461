//! Parallel links, and the names of links and demands, from the files to every output.

use serde_json::json;

use crate::Folder;

const CABLES: &str = "source,target,km,name\nA,B,30,rail\nA,B,34,motorway\nB,C,10,\nB,C,12,\n";
const SERVICES: &str = "source,target,slots,name\nA,B,8,bank\nA,C,4,=school\n";
const PLAN: &str = "plan cables.csv --demands services.csv --protect dedicated";

fn folder() -> Folder {
    Folder::with(&[("cables.csv", CABLES), ("services.csv", SERVICES)])
}

#[test]
fn named_cables_stay_apart_and_the_note_offers_to_part_the_others() {
    let folder = folder();
    let merged = folder.run(PLAN);
    assert!(merged.stderr.contains("--keep-parallel"), "{}", merged.stderr);
    assert!(merged.stdout.contains("A → C (1) \"=school\": every route depends on the link B–C"));
    assert_eq!(folder.json("inspect cables.csv")["links"], 3);
    assert_eq!(folder.json("inspect cables.csv --keep-parallel")["links"], 4);
    assert!(folder.run("inspect n6s8 --keep-parallel").stderr.contains("has no effect"));
}

#[test]
fn every_method_that_protects_takes_both_cables_and_writes_version_3() {
    let folder = folder();
    for method in ["ff", "lc", "search"] {
        let text = folder.output(&format!("{PLAN} --keep-parallel --method {method} --json"));
        folder.write("plan.json", &text);
        let plan = folder.read_json("plan.json");
        let bank = &plan["lightpaths"][0];
        let mut links = [&bank["links"][0], &bank["backup"]["links"][0]].map(|it| it.as_u64());
        links.sort();
        assert_eq!((&plan["version"], &bank["name"]), (&json!(3), &json!("bank")));
        assert_eq!((links, &plan["summary"]["worst_cut"]), ([Some(1), Some(2)], &json!(0.0)));
        folder.output("verify plan.json --demands services.csv");
    }
}

#[test]
fn a_second_duct_takes_what_the_first_cannot_hold() {
    let ducts = "source,target,km,max_fibres,name\nA,B,30,1,rail\nA,B,34,1,motorway\n";
    let demands = "source,target,slots\nA,B,300\nA,B,300\n";
    let folder = Folder::with(&[("ducts.csv", ducts), ("d.csv", demands)]);
    for method in ["ff", "lc", "search", "exact"] {
        let plan = format!("plan ducts.csv --demands d.csv --cores 1 --method {method}");
        assert_eq!(folder.json(&plan)["summary"]["fibres"], 2);
        folder.assert_fails(
            &format!("{plan} --both-ways"),
            1,
            &["A–B \"rail\"", "A–B \"motorway\""],
        );
    }
}

#[test]
fn names_follow_into_failures_exports_and_errors() {
    let folder = folder();
    folder.write("plan.json", &folder.output(&format!("{PLAN} --keep-parallel --json")));
    let failures = folder.json("failures plan.json");
    assert_eq!(
        (&failures["failures"][1]["name"], &failures["demands"][0]["name"]),
        (&json!("motorway"), &json!("bank"))
    );
    assert_eq!(failures["failures"][3]["link_numbers"], json!([4]));
    assert!(folder.output("failures plan.json --cut rail").contains("bank"));
    assert!(folder.output("failures plan.json --cut B,C#1").contains("B–C #1"));
    folder.assert_fails("failures plan.json --cut A,B", 2, &["fits 2 links", "\"motorway\""]);
    assert!(folder.output("bill plan.json").contains("motorway"));
    let lightpaths = folder.output("export plan.json --to lightpaths");
    assert!(lightpaths.contains("bank") && !lightpaths.contains(",=school"), "{lightpaths}");
    folder.assert_fails(&format!("{PLAN} --slots 6"), 2, &["A → B \"bank\" needs 8 slots"]);

    folder.write("renamed.csv", &SERVICES.replace("bank", "shop"));
    folder.assert_fails("verify plan.json --demands renamed.csv", 1, &["\"shop\""]);
}

#[test]
fn a_plan_on_parallel_links_grows_and_carries_live_traffic() {
    let folder = folder();
    folder.write("plan.json", &folder.output(&format!("{PLAN} --keep-parallel --json")));
    let grown = folder.json(&format!("{PLAN} --keep-parallel --keep plan.json"));
    assert_eq!(
        grown["lightpaths"][0]["links"],
        folder.read_json("plan.json")["lightpaths"][0]["links"]
    );
    assert_eq!((&grown["kept"], &grown["demands"]), (&json!(2), &json!(4)));

    let blocking = |flag: &str| {
        let simulate = "simulate cables.csv --cores 1 --load 20 --requests 3000 --seeds 1";
        folder.json(&format!("{simulate} {flag}"))["points"][0]["blocking"].as_f64().unwrap()
    };
    assert!(blocking("--keep-parallel") < blocking("") / 2.0);
}
