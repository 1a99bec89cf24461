use serde_json::Value;

use crate::Folder;

const DEEP_RMSA: &str = "--mode one-way --fibres 2 --cores 1 --slots 100 --arrivals demands --gbps \
    --sizes 25..100 --modulations @deeprmsa-formats --guard 1 --routes 5";
const SMALL: &str = "simulate n6s8 --slots 60 --load 90,60 --requests 2000 --seeds 2";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_fields_benchmark_has_its_first_fit_figures_and_priced_blocks_under_1_1_per_cent() {
    for (network, load, first_fit) in [("nsfnet", 171.74, 0.0496), ("cost239", 412.18, 0.0684)] {
        let command =
            format!("simulate @deeprmsa-{network} {DEEP_RMSA} --load {load} --policy ff,priced");
        let points =
            &Folder::with(&[]).json(&format!("{command} --requests 100000 --seeds 8"))["points"];
        let interval = number(&points[0]["blocking_ci"]);
        assert!(
            (number(&points[0]["blocking"]) - first_fit).abs() < interval && interval < 0.002,
            "{points}"
        );
        assert!(number(&points[1]["blocking"]) < 0.011, "{points}");
        assert!(number(&points[0]["bandwidth_blocking"]) > number(&points[0]["blocking"]));
    }
}

#[test]
fn threads_shards_and_resuming_change_nothing() {
    let folder = Folder::with(&[]);
    let command = format!("{SMALL} --mode counter,co --policy ff,priced");
    let whole = folder.output(&format!("{command} --threads 1 --csv whole.csv --svg chart.svg"));
    assert_eq!(folder.output(&format!("{command} --threads 5")), whole);
    assert!(whole.contains("Erlang at 0.1 %") && folder.read("chart.svg").contains("Load, Erlang"));

    for shard in 1..=3 {
        folder.output(&format!("{command} --shard {shard}/3 --csv {shard}.csv"));
    }
    folder.assert_fails("merge 1.csv 2.csv", 2, &["is in none of the files"]);
    assert_eq!(folder.output("merge 3.csv 1.csv 2.csv --csv merged.csv"), whole);
    assert_eq!(folder.read("merged.csv"), folder.read("whole.csv"));

    let rows = folder.read("whole.csv");
    folder.write("cut.csv", &rows[..rows.len() / 2]);
    let resumed = folder.run(&format!("{command} --csv cut.csv"));
    assert!(resumed.stderr.contains("Resuming") && resumed.stdout == whole, "{}", resumed.stderr);
    assert_eq!(folder.read("cut.csv"), rows);

    assert!(
        folder
            .run(&format!("{command} --x 10 --csv cut.csv"))
            .stderr
            .contains("held other results")
    );
    assert_eq!(folder.read("cut.csv.old1"), rows);
    folder.assert_fails("merge cut.csv whole.csv", 2, &["another simulation"]);
    folder.write("damaged.csv", &rows.replacen(",2000,", ",1,", 1));
    folder.assert_fails("merge damaged.csv", 2, &["counts of run 1"]);
}

#[test]
fn points_keep_the_order_of_their_loads_and_give_a_limit_when_nothing_is_blocked() {
    let folder = Folder::with(&[]);
    let command = "simulate n6s8 --load 900,1 --requests 1000 --seeds 3";
    let points = &folder.json(command)["points"];
    assert_eq!([0, 1].map(|place| number(&points[place]["load"])), [900.0, 1.0]);
    assert_eq!(points[0]["causes"]["spectrum"]["blocking"], points[0]["blocking"]);
    assert_eq!(
        ["blocking", "blocking_ci", "upper_limit"].map(|key| number(&points[1][key])),
        [0.0, 0.001, 0.001]
    );
    assert!(folder.output(command).contains("under 0.1"));
}

#[test]
fn a_plan_brings_its_fibres_and_settings_and_gets_loads_around_both_marks() {
    let folder = Folder::with(&[]);
    for options in ["--mode co", "--mode one-way --gbps --cores 4", "--protect dedicated --ar 4"] {
        let plan =
            folder.json(&format!("plan n6s8 --slots 60 --requests 200 --orders 2 {options}"));
        folder.write("plan.json", &plan.to_string());
        let curve =
            &folder.json("simulate plan.json --requests 20000 --seeds 2 --policy ff")["curves"][0];
        assert_eq!(
            (&curve["fibres"], &curve["mode"]),
            (&plan["summary"]["fibres"], &plan["settings"]["mode"])
        );
        let [high, low] =
            ["load_at_1_percent", "load_at_0_1_percent"].map(|key| number(&curve[key]));
        assert!(10.0 < low && low < high && high < 200.0, "{options}: {curve}");
    }
    let points =
        &folder.json("simulate plan.json --load 5 --requests 10 --fibres 4 --mode co")["points"];
    assert_eq!(points[0]["fibres"], 32);
}

#[test]
fn bad_input_names_its_cure() {
    let folder = Folder::with(&[]);
    for (options, words) in [
        ("--load 0", &["load is 0", "above 0", "--load"][..]),
        ("--load 5,-1", &["load is -1"]),
        ("--load nan", &["load is NaN"]),
        ("--load 5,5", &["listed twice"]),
        ("--load many", &["numbers with commas"]),
        ("--fibres 3 --mode co", &["in pairs", "--fibres 4"]),
        ("--fibres 1 --mode one-way", &["each way", "--fibres 2"]),
        ("--fibres 1 --cores 1 --directions fixed", &["--fibres 2", "--directions free"]),
        ("--fibres 0", &["from 1 to 1000"]),
        ("--fibres 1000 --cores 37 --slots 4096", &["memory", "--fibres"]),
        ("--sizes 1..321", &["321 slots", "--sizes", "--slots"]),
        ("--sizes 320 --guard 1", &["guard band"]),
        ("--sizes 1..99999 --gbps", &["densest format", "--sizes"]),
        ("--sizes 1..4000000000 --gbps", &["densest format"]),
        ("--x 200", &["--x", "--slots"]),
        ("--x 100000 --gbps", &["densest format", "--x"]),
        ("--sizes 9..3", &["lower first"]),
        ("--sizes 1..9 --ar 2", &["from 2 up"]),
        ("--gbps --reach noise --margin 30 --skip-unreachable", &["noise is too much", "--margin"]),
        ("--requests 0", &["--requests"]),
        ("--seeds 0", &["--seeds"]),
        ("--policy best", &["ff, lc, priced"]),
    ] {
        folder.assert_fails(&format!("simulate n6s8 {options}"), 2, words);
    }
}

#[test]
fn it_tells_of_a_short_warm_up_of_reach_and_of_options_in_vain() {
    let folder = Folder::with(&[]);
    let notes = |options: &str| {
        let outcome = folder.run(&format!(
            "simulate nsfnet --load 100 --requests 500 --seeds 1 --fibres 2 {options}"
        ));
        assert_eq!(outcome.code, 0, "{}", outcome.stderr);
        outcome.stderr
    };
    assert_eq!(notes("--warm-up 500 --policy ff --routes 5 --route-order hops"), "");
    for (options, words) in [
        ("--warm-up 499", "to 500 or more (--warm-up)"),
        ("--gbps", "--reach noise"),
        ("--gbps --skip-unreachable", "do not count, though the load includes them"),
        ("--protect dedicated", "only for planning"),
        ("--routes 5", "takes more routes"),
        ("--mode co --directions free", "only for the mode counter"),
        ("--sizes 1..9 --x 30", "takes its place"),
    ] {
        assert!(notes(options).contains(words), "{options}: {}", notes(options));
    }
}

#[test]
fn a_link_without_fibres_and_a_core_without_a_way_back_are_explained() {
    let folder = Folder::with(&[
        ("line.csv", "source,target,km\nA,B,50\nB,C,50\n"),
        ("near.csv", "source,target,slots\nA,B,4\n"),
        ("far.csv", "source,target,slots\nA,B,4\nA,C,4\n"),
    ]);
    folder.write("plan.json", &folder.json("plan line.csv --demands near.csv").to_string());
    let notes = folder.run("simulate plan.json --demands far.csv --load 1 --requests 200").stderr;
    assert!(
        notes.contains("no route reaches")
            && notes.contains("--fibres")
            && !notes.contains("--reach"),
        "{notes}"
    );
    let notes = folder.run("simulate line.csv --cores 1 --fibres 1 --requests 200").stderr;
    assert!(notes.contains("Even an empty network blocks"), "{notes}");
}

#[test]
fn a_rows_options_make_its_run_again_though_they_be_the_defaults() {
    let folder = Folder::with(&[]);
    folder.write(
        "plan.json",
        &folder.json("plan n6s8 --slots 60 --requests 200 --orders 1").to_string(),
    );
    let first = folder
        .output("simulate plan.json --slots 320 --x 20 --load 600 --requests 500 --csv runs.csv");
    let rows = folder.read("runs.csv");
    let options = rows.lines().nth(1).unwrap().split(',').nth(17).unwrap();
    assert_eq!(options, " --x 20 --slots 320 --requests 500");
    assert_eq!(folder.output(&format!("simulate plan.json --load 600{options}")), first);
}
