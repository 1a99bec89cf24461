use std::process::Command;

use crate::Folder;

const SWEEP: &str =
    "sweep n6s8 --requests 40 --slots 40 --orders 3 --over x --values 6,9,12 --seeds 2";

#[test]
fn every_row_can_be_made_again_with_plan() {
    let folder = Folder::with(&[(
        "load.csv",
        "source,target,slots\nN0,N5,9\nN5,N0,2\nN1,N4,7\nN3,N2,4\nN0,N4,8\n",
    )]);
    let listed = "sweep n6s8 --demands load.csv --x 9 --slots 12 --orders 2 --over ar --values 1,3 --seeds 1 --mode one-way,co --method lc,search";
    for (command, count) in [(SWEEP, 24), (listed, 8)] {
        let runs = folder.json(command)["runs"].as_array().unwrap().clone();
        assert_eq!(runs.len(), count);
        for run in runs {
            let names = [
                "demands", "x", "ar", "mode", "method", "seed", "requests", "cores", "slots",
                "orders", "replay",
            ];
            let options = names
                .iter()
                .filter(|name| !run[name].is_null())
                .map(|name| format!(" --{name} {}", run[name]).replace('"', ""));
            let summary =
                &folder.json(&format!("plan n6s8{}", String::from_iter(options)))["summary"];
            assert_eq!(
                (&summary["fibres"], &summary["crosstalk"]),
                (&run["fibres"], &run["crosstalk"])
            );
        }
    }
}

#[test]
fn shards_under_gnu_parallel_merge_into_the_whole_run() {
    let folder = Folder::with(&[]);
    let table = folder.output(&format!("{SWEEP} --csv whole.csv --svg whole.svg"));
    let status = Command::new(std::env::var("GNU_PARALLEL").unwrap_or("parallel".into()))
        .args(["--plain", "-q", env!("CARGO_BIN_EXE_contraflow")])
        .args(format!("{SWEEP} --shard {{}}/4 --csv {{}}.csv ::: 1 2 3 4").split(' '))
        .current_dir(folder.path())
        .output()
        .expect("GNU parallel is installed; `cargo xtask test` sees to that")
        .status;
    assert!(status.success());
    assert_eq!(folder.output("merge 3.csv 1.csv 4.csv 2.csv --csv all.csv --svg all.svg"), table);
    assert_eq!(
        [folder.read("all.csv"), folder.read("all.svg")],
        [folder.read("whole.csv"), folder.read("whole.svg")]
    );
    folder.assert_fails("merge 1.csv 2.csv 4.csv", 2, &["Run 9", "missing"]);
    folder.write("edited.csv", &folder.read("all.csv").replace(",x,", ",size,"));
    folder.assert_fails("merge edited.csv", 2, &["edited.csv", "\"size\""]);
    folder.output(&format!("{SWEEP} --cores 19 --shard 3/4 --csv other.csv"));
    folder.assert_fails("merge 1.csv other.csv", 2, &["other.csv", "another sweep"]);
}

#[test]
fn an_interrupted_sweep_resumes_and_other_results_are_kept() {
    let folder = Folder::with(&[]);
    folder.output(&format!("{SWEEP} --csv runs.csv"));
    let whole = folder.read("runs.csv");
    // The mark shows that a finished run is not done again.
    let marked = whole.replacen(",0,,,n6s8", ",77,,,n6s8", 1);
    assert_ne!(marked, whole);
    folder.write("runs.csv", &marked[..marked.len() / 2]);
    assert!(folder.run(&format!("{SWEEP} --csv runs.csv")).stderr.contains("Resuming"));
    assert_eq!(folder.read("runs.csv"), marked);
    folder.output(&format!("{SWEEP} --seed 9 --csv runs.csv"));
    assert_eq!(folder.read("runs.csv.old1"), marked);
}

#[test]
fn rows_by_another_revision_of_their_method_are_redone_and_never_merged() {
    let folder = Folder::with(&[]);
    folder.output(&format!("{SWEEP} --csv runs.csv"));
    let whole = folder.read("runs.csv");
    // The first run, with another result and by revision 0.
    let sweep = &folder.json(SWEEP)["runs"][0]["sweep"];
    let [current, earlier] =
        [1, 0].map(|revision| format!("{},{revision},", sweep.as_str().unwrap()));
    let stale = whole.replacen(",0,,,n6s8", ",77,,,n6s8", 1).replacen(&current, &earlier, 1);
    folder.write("runs.csv", &stale);
    folder.assert_fails("merge runs.csv", 2, &["two versions", "ff"]);
    assert!(folder.run(&format!("{SWEEP} --csv runs.csv")).stderr.contains("Redoing 1 run "));
    assert_eq!([folder.read("runs.csv"), folder.read("runs.csv.old1")], [whole, stale]);
}

#[test]
fn bad_sweeps_are_refused_before_any_work() {
    let folder = Folder::with(&[]);
    for (options, word) in [
        ("x --values 20,500", "X is 500"),
        ("x --values 7.5", "7.5"),
        ("ar --values 2,2", "twice"),
        ("ar --values 2 --max-fibres 9", "search"),
        ("x --values 100 --gbps", "reach"),
        ("cores --values 8", "8 cores"),
        ("ar --values 2 --seeds 0", "seeds"),
        ("ar --values 2 --csv a.csv --shard 0/2", "0/2"),
    ] {
        folder.assert_fails(&format!("sweep nsfnet --over {options}"), 2, &[word]);
    }
}

#[test]
fn the_paper_command_writes_its_page() {
    let folder = Folder::with(&[]);
    folder.output("paper --out report --figures 13a,14 --orders 1 --seeds 1");
    let page = folder.read("report/README.md");
    assert!(
        page.contains("| 13a | fibres by ff: counter below co, up to | 63 % † |")
            && !page.contains('{')
    );
    assert!(folder.read("report/figure-14.svg").contains("N5–N9"));
}
