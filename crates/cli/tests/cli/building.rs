//! Cost, ducts, kept plans, protection and failures.

use serde_json::{Value, json};

use crate::Folder;

/// A ring, with a spur to E.
const RING: &str = "source,target,km\nA,B,100\nB,C,100\nC,D,100\nA,D,100\nD,E,50\n";
const PRICED: &str =
    "source,target,km,price,installed,max_fibres\nA,B,100,9,,\nA,C,90,2,,\nB,C,170,5,1,1\n";

fn folder(network: &str, demands: &str) -> Folder {
    Folder::with(&[("net.csv", network), ("d.csv", &format!("source,target,slots\n{demands}"))])
}

/// Plans into `plan.json`, which must verify.
fn plan(folder: &Folder, options: &str) -> Value {
    let text = folder.output(&format!("plan net.csv --demands d.csv {options} --json"));
    folder.write("plan.json", &text);
    folder.output("verify plan.json");
    folder.read_json("plan.json")
}

#[test]
fn every_method_takes_the_installed_fibre_when_cost_is_the_aim() {
    let folder = folder(PRICED, "A,B,4\n");
    assert_eq!(plan(&folder, "")["summary"]["cost"], 9.0);
    for method in ["ff", "lc", "search", "exact"] {
        let plan = plan(&folder, &format!("--minimise cost --method {method}"));
        assert_eq!(plan["lightpaths"][0]["path"], json!(["A", "C", "B"]), "{method}");
        let figures = ["cost", "new_fibres", "fibre_km", "max_stretch", "worst_cut"];
        let figures = figures.map(|key| plan["summary"][key].as_f64().unwrap());
        assert_eq!(figures, [2.0, 1.0, 260.0, 2.6, 1.0], "{method}");
        assert_eq!(plan["version"], 1);
    }
    let bill = folder.output("export plan.json --to bill");
    assert!(bill.contains("\nA,C,90,1,90,1,0,0,1,90,1,2\n"), "{bill}");
    assert!(bill.contains("\nB,C,170,1,170,0,1,1,0,0,2,0\n"), "{bill}");
    let table = folder.output("bill plan.json");
    let total = Vec::from_iter(table.lines().last().unwrap().split_whitespace());
    assert_eq!(total, ["Total", "260", "2", "1", "1", "260", "90", "3", "2"]);

    let short = plan(&folder, "--minimise cost --method search --max-stretch 2.5");
    assert_eq!([&short["summary"]["cost"], &short["summary"]["cost_bound"]], [9.0, 9.0]);
}

#[test]
fn the_exact_model_finds_the_cheap_route_that_shares_a_link_with_the_shortest() {
    let folder = folder(&format!("{PRICED}B,D,10,1,,\n"), "A,D,4\n");
    let plan = plan(&folder, "--minimise cost --method exact");
    assert_eq!(plan["lightpaths"][0]["path"], json!(["A", "C", "B", "D"]));
    assert_eq!([&plan["summary"]["cost"], &plan["summary"]["cost_bound"]], [3.0, 3.0]);
}

#[test]
fn a_budget_is_not_spent_once_there_is_no_crosstalk() {
    let folder = folder(RING, &"A,B,4\nB,C,4\nA,C,4\nA,D,4\nD,C,4\nB,D,4\n".repeat(2));
    let search = "--method search --slots 40";
    let by_cost = plan(&folder, &format!("{search} --minimise cost --max-cost 9000"));
    let by_count = plan(&folder, &format!("{search} --max-fibres 30"));
    for summary in [&by_cost["summary"], &by_count["summary"]] {
        assert_eq!([&summary["crosstalk"], &summary["fibres"]], [0, 3]);
    }
}

#[test]
fn an_optimal_plan_names_its_single_point_of_failure() {
    let table = folder(RING, "A,C,4\n").output("plan net.csv --demands d.csv --method search");
    assert!(table.contains("optimal, but the plan has a single point of failure"), "{table}");
    assert!(table.contains("100 % of the traffic; see --protect"), "{table}");
}

#[test]
fn a_demand_beyond_a_bridge_is_served_and_named() {
    let folder = folder(RING, "A,B,6\nA,E,2\n");
    let table = folder.output("plan net.csv --demands d.csv --protect dedicated");
    assert!(table.contains("A → E (1): every route depends on the link D–E"), "{table}");
    let plan = plan(&folder, "--protect dedicated");
    assert_eq!(plan["version"], 2);
    assert_eq!(plan["lightpaths"][0]["backup"]["path"], json!(["A", "D", "C", "B"]));
    assert_eq!(plan["lightpaths"][1].get("backup"), None);
    assert_eq!(plan["summary"]["worst_cut"], 0.25);

    let report = folder.json("failures plan.json --km-years-per-cut 100 --repair-hours 87.6");
    let failures = report["failures"].as_array().unwrap();
    let of = |link| failures.iter().find(|failure| failure["links"] == json!([link])).unwrap();
    assert_eq!([&of(["A", "B"])["lost_demands"], &of(["A", "B"])["moved_demands"]], [0, 1]);
    assert_eq!((failures.len(), &of(["D", "E"])["lost_share"]), (5, &json!(0.25)));
    let availability = report["worst_availability"].as_f64().unwrap();
    assert!((availability - 1.0 / 1.01 / 1.005).abs() < 1e-12, "{availability}");
    assert!(folder.output("failures plan.json --cut B,A").contains("A → D → C → B"));
    folder.assert_fails("failures plan.json --cut A,C", 2, &["A,C"]);
}

#[test]
fn a_pair_of_routes_is_found_where_the_shortest_leaves_no_second() {
    let trap = "source,target,km\nS,A,1\nA,B,1\nB,T,1\nS,B,5\nA,T,5\n";
    for method in ["ff", "lc", "search"] {
        let options = format!("--protect dedicated --routes 1 --method {method}");
        assert_eq!(plan(&folder(trap, "S,T,4\n"), &options)["summary"]["worst_cut"], 0.0);
    }
}

#[test]
fn backups_share_slots_unless_one_failure_wakes_both() {
    let fibres = |risk: &str, protect: &str| {
        let ladder = format!(
            "source,target,km,risks\nA,B,1,{risk}\nC,D,1,{risk}\nX,Y,1,\nA,X,1,\nB,Y,1,\nC,X,1,\nD,Y,1,\n"
        );
        let options = format!("--cores 1 --slots 4 --max-stretch 1 --protect {protect}");
        plan(&folder(&ladder, "A,B,4\nC,D,4\n"), &options)["summary"]["fibres"].clone()
    };
    let counts = [fibres("", "dedicated"), fibres("", "shared"), fibres("bridge", "shared")];
    assert_eq!(counts, [8, 7, 8]);
}

#[test]
fn a_node_that_every_route_passes_is_to_blame_only_if_nodes_can_fail() {
    let bow_tie = "source,target,km\nA,B,1\nA,M,1\nB,M,1\nM,C,1\nM,D,1\nC,D,1\n";
    let folder = folder(bow_tie, "A,C,4\n");
    let table = |disjoint: &str| {
        folder
            .output(&format!("plan net.csv --demands d.csv --protect shared --disjoint {disjoint}"))
    };
    assert!(!table("links").contains("unprotected"));
    assert!(table("nodes").contains("every route depends on the node M"));
}

#[test]
fn a_kept_plan_is_grown_and_only_the_new_fibres_are_paid_for() {
    let folder = folder(RING, "A,B,4\n");
    let old = plan(&folder, "");
    folder.write("old.json", &old.to_string());
    folder.write("d.csv", "source,target,slots\nA,C,4\n");
    let new = plan(&folder, "--keep old.json --minimise cost");
    assert_eq!(new["lightpaths"][0]["cores"], old["lightpaths"][0]["cores"]);
    assert_eq!(new["lightpaths"][1]["path"], json!(["A", "B", "C"]));
    assert_eq!(new["network"]["links"][0]["installed"], 1);
    assert_eq!(new["summary"]["cost"], 100.0);

    folder.assert_fails("plan n6s8 --keep old.json", 2, &["another network", "\"A\""]);
    folder.assert_fails("plan net.csv --keep old.json --cores 19", 2, &["--cores 7"]);
    folder.assert_fails("plan net.csv --keep old.json --mode co", 2, &["--mode counter"]);
    folder.assert_fails("plan net.csv --keep d.csv", 2, &["not a plan file"]);
}

#[test]
fn shared_backups_make_a_bound_loose_and_must_stay_shared() {
    let folder = folder(RING, "A,B,4\n");
    let command = "plan n6s8 --requests 60 --slots 30 --x 8 --minimise cost --method search";
    for (protect, is_loose) in [("dedicated", false), ("shared", true)] {
        let table = folder.output(&format!("{command} --cores 1 --protect {protect}"));
        assert_eq!(table.contains("a loose bound"), is_loose, "{table}");
    }
    folder.write("old.json", &folder.output(&format!("{command} --protect shared --json")));
    let words = ["its backups share slots", "--protect shared"];
    folder.assert_fails(&format!("{command} --keep old.json"), 2, &words);
}

#[test]
fn a_kept_plan_gains_backups_alone() {
    let folder = folder(RING, "A,B,4\nA,C,4\n");
    let old = plan(&folder, "");
    for method in ["ff", "lc", "search"] {
        let options = format!("--requests 0 --protect shared --method {method}");
        let new = folder.json(&format!("plan plan.json --keep plan.json {options}"));
        assert_eq!([&new["demands"], &new["kept"]], [&old["demands"]; 2]);
        assert_eq!(new["summary"]["worst_cut"], 0.0);
    }
    for method in ["ff", "lc", "search", "exact"] {
        let same =
            folder.json(&format!("plan net.csv --keep plan.json --requests 0 --method {method}"));
        assert_eq!(same["lightpaths"], old["lightpaths"]);
    }
    folder.assert_fails("plan net.csv --requests 0", 2, &["from 2 to"]);
}

#[test]
fn the_worst_cut_is_laid_to_the_link_that_prevents_a_backup() {
    let table = folder(RING, "A,E,2\n").output("plan net.csv --demands d.csv --protect shared");
    assert!(table.contains("losing the link D–E takes down 100 %"), "{table}");
}

#[test]
fn a_mistyped_key_is_named_wherever_it_stands() {
    let folder = folder("source,target,km,risks\nA,B,1,x\nB,C,1,\nA,C,1,\n", "A,B,4\n");
    let sound = plan(&folder, "--protect dedicated").to_string();
    for (key, slip, code) in
        [("risks", "risk", 1), ("backup", "bakup", 1), ("first_slot", "first_slto", 2)]
    {
        folder.write("slip.json", &sound.replace(&format!("\"{key}\""), &format!("\"{slip}\"")));
        folder.assert_fails("verify slip.json", code, &["unknown key", slip]);
    }
}

#[test]
fn bad_ducts_and_rules_are_refused_by_name() {
    let command = "plan net.csv --demands d.csv";
    for (row, words) in [("-1,,", "negative price"), (",3,2", "3 installed"), (",1.5,", "whole")] {
        let network = format!("{PRICED}C,D,10,{row}\n");
        folder(&network, "A,B,4\n").assert_fails(command, 2, &[words, "line 5"]);
    }
    for (options, words) in [
        ("--price-per-km -1", "--price-per-km"),
        ("--max-stretch 0.9", "--max-stretch"),
        ("--protect shared --method exact", "does not support protection"),
        ("--max-cost 5 --method search", "--minimise cost"),
    ] {
        folder(RING, "A,B,4\n").assert_fails(&format!("{command} {options}"), 2, &[words]);
    }
}

#[test]
fn full_ducts_are_named_with_or_without_a_proof() {
    let network = "source,target,km,max_fibres\nA,B,1,1\nA,C,1,1\nB,C,1,\n";
    let command = "plan net.csv --demands d.csv --cores 1 --slots 4";
    for method in ["ff", "search", "exact"] {
        let command = format!("{command} --method {method}");
        folder(network, &"A,B,4\n".repeat(3)).assert_fails(&command, 1, &["is proved", "A–B, A–C"]);
    }
    let both_full = folder("source,target,km,max_fibres\nA,B,1,1\nB,C,1,2\n", &"A,C,4\n".repeat(3));
    both_full.assert_fails(command, 1, &["is proved", "3 in A–B (1 fit), 3 in B–C (2 fit)"]);
    let folder = folder(network, &"A,B,4\n".repeat(2));
    folder.assert_fails(&format!("{command} --mode co"), 1, &["in pairs"]);
    folder.assert_fails(&format!("{command} --routes 1"), 1, &["there may be one", "full: A–B."]);
    folder.output(&format!("{command} --routes 1 --method search"));
}

#[test]
fn verify_refuses_a_false_figure_or_a_broken_rule() {
    let folder = folder(RING, "A,B,4\nA,C,4\n");
    let sound = plan(&folder, "--protect dedicated --minimise cost --method search");
    for (place, value, words) in [
        ("/summary/cost", json!(1), "cost"),
        ("/summary/worst_cut", json!(0.5), "worst_cut"),
        ("/summary/cost_bound", json!(1e6), "bound"),
        ("/lightpaths/0/backup", Value::Null, "backup"),
        ("/lightpaths/0/backup", sound["lightpaths"][0].clone(), "backup"),
    ] {
        let mut damaged = sound.clone();
        *damaged.pointer_mut(place).unwrap() = value;
        folder.write("damaged.json", &damaged.to_string());
        folder.assert_fails("verify damaged.json", 1, &[words]);
    }
}

#[test]
fn sweeps_and_the_frontier_take_cost_and_protection() {
    let folder = Folder::with(&[]);
    let rules = "n6s8 --requests 40 --slots 30 --x 8 --minimise cost --protect shared --orders 2";
    let runs = folder.json(&format!("sweep {rules} --over ar --values 2 --seeds 1 --method lc"));
    let plan = folder.json(&format!("plan {rules} --ar 2"));
    assert_eq!(runs["runs"][0]["cost"], plan["summary"]["cost"]);
    assert_eq!(runs["runs"][0]["worst_cut"], 0.0);
    let frontier = folder.output(&format!("frontier {rules} --time-limit 0.05"));
    assert!(frontier.lines().count() > 3, "{frontier}");
    assert!(frontier.lines().skip(1).all(|row| row.ends_with(",0")), "{frontier}");
}
