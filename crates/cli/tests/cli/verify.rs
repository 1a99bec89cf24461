use serde_json::{Value, json};

use crate::Folder;

const SMALL: &str = "plan n6s8 --requests 20 --orders 1";

fn one_link(demands: &str) -> Folder {
    Folder::with(&[
        ("link.csv", "source,target,km\nA,B,80\n"),
        ("demands.csv", &format!("source,target,slots\n{demands}")),
    ])
}

impl Folder {
    fn assert_refuses(&self, plan: &Value, options: &str, words: &[&str]) {
        self.write("plan.json", &plan.to_string());
        self.assert_fails(&format!("verify plan.json {options}"), 1, words);
    }
}

#[test]
fn a_faulty_plan_is_told_from_a_file_that_is_no_plan() {
    let folder = Folder::with(&[("other.json", "{}"), ("empty.json", "")]);
    let plan = folder.json(SMALL);
    for (field, value, code, words) in [
        ("/lightpaths/0/first_slot", json!(0), 1, "lightpath 1"),
        ("/lightpaths/1/path/0", json!("Oslo"), 1, "\"Oslo\""),
        ("/summary/fibres", json!(1), 1, "says 1 fibres"),
        ("/version", json!(99), 2, "newer Contraflow"),
    ] {
        let mut damaged = plan.clone();
        *damaged.pointer_mut(field).unwrap() = value;
        folder.write("plan.json", &damaged.to_string());
        folder.assert_fails("verify plan.json", code, &["plan.json", words]);
    }
    folder.assert_fails("verify other.json", 2, &["not a plan file"]);
    folder.assert_fails("verify empty.json", 2, &["empty"]);
}

#[test]
fn proofs_that_the_method_cannot_give_are_refused() {
    let folder = Folder::with(&[]);
    let [greedy, searched] =
        ["ff", "search"].map(|method| folder.json(&format!("{SMALL} --method {method}")));
    let with = |plan: &Value, keys: &[(&str, Value)]| {
        let mut plan = plan.clone();
        for (key, value) in keys {
            plan["summary"][key] = value.clone();
        }
        plan
    };
    let proof = |plan: &Value| {
        let summary = &plan["summary"];
        [
            ("lower_bound", summary["fibres"].clone()),
            ("optimal", json!(true)),
            ("crosstalk_bound", summary["crosstalk"].clone()),
        ]
    };
    folder.assert_refuses(
        &with(&greedy, &proof(&greedy)[..1]),
        "",
        &["lower_bound", "ff cannot prove"],
    );
    folder.assert_refuses(&with(&greedy, &proof(&greedy)[..2]), "", &["optimal"]);
    folder.assert_refuses(
        &with(&searched, &proof(&searched)),
        "",
        &["optimal", "search cannot prove"],
    );
    folder.assert_refuses(&with(&searched, &[("lower_bound", json!(999))]), "", &["lower bound"]);
    folder.write("plan.json", &searched.to_string());
    assert!(folder.output("verify plan.json").contains("not checked"));
}

#[test]
fn lost_lightpaths_are_missed() {
    let folder = one_link("A,B,4\nB,A,1\nA,B,2\n");
    let mut plan = folder.json("plan link.csv --demands demands.csv --cores 19");
    folder.write("plan.json", &plan.to_string());
    assert!(
        folder.output("verify plan.json --demands demands.csv").contains("serves: 3 of 3 demands")
    );

    plan["lightpaths"].as_array_mut().unwrap().pop();
    folder.assert_refuses(&plan, "", &["2", "3 demands"]);
    // As the first release wrote it, only the list can tell.
    plan.as_object_mut().unwrap().remove("demands");
    folder.assert_refuses(&plan, "--demands demands.csv", &["lacks 1 of the 3", "A → B (2 slots)"]);
    assert!(folder.output("verify plan.json").contains("serves: 2 of 2 demands, by its own word"));

    plan["lightpaths"] = json!([]);
    plan["summary"] = json!({"fibres": 0, "crosstalk": 0, "average_crosstalk": 0.0});
    folder.assert_refuses(&plan, "", &["serves no demand"]);
}

#[test]
fn a_list_is_shaped_as_it_was_for_the_plan() {
    let folder = one_link("A,B,4\nA,B,2\n");
    let shape = "--demands demands.csv --scale 2 --both-ways";
    let plan = folder.json(&format!("plan link.csv {shape}"));
    folder.assert_refuses(&plan, "--demands demands.csv", &["--scale"]);
    assert!(folder.output(&format!("verify plan.json {shape}")).contains("4 of 4"));
}

#[test]
fn conventional_partners_are_those_of_the_model() {
    let asked = "A,B,4\nB,A,1\nA,B,1\nB,A,4\n".repeat(4);
    let folder = one_link(&asked);
    folder.write(
        "alike.csv",
        &format!("source,target,slots\n{}", "A,B,4\nB,A,4\nA,B,1\nB,A,1\n".repeat(4)),
    );
    let plan = |list| {
        folder.json(&format!("plan link.csv --demands {list} --slots 4 --mode co --method exact"))
    };
    let mut cheat = plan("alike.csv");
    assert!(
        cheat["summary"]["fibres"].as_u64()
            < plan("demands.csv")["summary"]["lower_bound"].as_u64()
    );
    folder.assert_refuses(&cheat, "--demands demands.csv", &["partners"]);
    // In the order that was asked, the plan gives itself away.
    for four in cheat["lightpaths"].as_array_mut().unwrap().chunks_mut(4) {
        four.swap(1, 3);
    }
    folder.assert_refuses(&cheat, "", &["partners"]);
}

#[test]
fn a_plan_keeps_to_its_own_limit_on_fibres() {
    let folder = Folder::with(&[]);
    let mut plan = folder.json(&format!("{SMALL} --method search"));
    plan["settings"]["max_fibres"] = json!(2);
    folder.assert_refuses(&plan, "", &["max_fibres is 2"]);
}

#[test]
fn a_mistyped_setting_is_refused_and_any_other_unknown_key_is_named() {
    let folder = Folder::with(&[]);
    let mut plan = folder.json(SMALL);
    plan["lightpaths"][3]["colour"] = json!("red");
    plan["settings"]["author"] = json!("me");
    folder.write("plan.json", &plan.to_string());
    let outcome = folder.run("verify plan.json");
    assert_eq!(outcome.code, 0);
    assert!(
        outcome.stderr.contains("lightpaths.colour") && outcome.stderr.contains("settings.author")
    );
    plan["settings"]["physics"]["crosstalk_limt"] = json!(true);
    folder.assert_refuses(&plan, "", &["crosstalk_limt", "crosstalk_limit"]);
}

#[test]
fn a_plan_is_read_at_a_size_at_which_other_files_are_refused() {
    let folder = Folder::with(&[("empty.json", "")]);
    let padding = " ".repeat(65 << 20);
    folder.write("p.json", &(folder.output("plan n6s8 --requests 2 --orders 1 --json") + &padding));
    folder.write("n.csv", &format!("source,target,km\nA,B,1\n{padding}"));
    folder.output("verify p.json");
    folder.output("bill p.json");
    folder.assert_fails("inspect n.csv", 2, &["limit of 64 MB"]);
    folder.assert_fails("plan n6s8 --keep empty.json", 2, &["not a plan file: it is empty"]);
}
