//! No command loses a file or a result.

use std::collections::BTreeMap;
use std::fs;

use crate::Folder;

const SWEEP: &str = "sweep n6s8 --over x --values 8,9 --seeds 2 --orders 1 --requests 20";
const FRONTIER: &str = "frontier n.csv --demands d.csv --orders 1 --time-limit 0.01";

fn folder() -> Folder {
    let folder = Folder::with(&[
        ("n.csv", "source,target,km\nA,B,10\nB,C,10\nA,C,10\n"),
        ("d.csv", "source,target,slots\nA,B,4\nB,C,4\n"),
        ("l.csv", "core,x,y\n1,0,0\n2,40,0\n"),
    ]);
    folder.write("p.json", &folder.output("plan n.csv --demands d.csv --json"));
    folder.output(&format!("{SWEEP} --csv m.csv"));
    folder
}

fn contents(folder: &Folder) -> BTreeMap<String, Vec<u8>> {
    let entry = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default())
    };
    fs::read_dir(folder.path()).unwrap().map(entry).collect()
}

#[test]
fn an_output_replaces_neither_an_input_nor_another_output() {
    let folder = folder();
    fs::hard_link(folder.path().join("n.csv"), folder.path().join("hard.csv")).unwrap();
    let before = contents(&folder);
    for (command, rival) in [
        ("plan n.csv --demands d.csv --lp ./n.csv".into(), "the input n.csv"),
        ("plan n.csv --demands d.csv --lp hard.csv".into(), "the input n.csv"),
        ("plan n.csv --demands d.csv --layout l.csv --lp l.csv".into(), "the input l.csv"),
        ("plan n.csv --demands d.csv --keep p.json --lp p.json".into(), "the input p.json"),
        (format!("{FRONTIER} --csv d.csv"), "the input d.csv"),
        (format!("{FRONTIER} --csv r --svg r"), "the output of --csv"),
        ("simulate p.json --svg p.json".into(), "the input p.json"),
        ("sweep n.csv --over x --values 8 --csv n.csv".into(), "the input n.csv"),
        ("merge m.csv --svg m.csv".into(), "the input m.csv"),
        ("merge m.csv --csv m.csv --svg m.csv".into(), "the output of --csv"),
        (format!("{SWEEP} --csv r --svg ./r"), "the output of --csv"),
    ] {
        folder.assert_fails(&command, 2, &[&format!("would replace {rival}")]);
        assert_eq!(contents(&folder), before, "{command}");
    }
}

#[test]
fn a_merge_may_add_to_one_of_its_files_and_loses_nothing_of_it() {
    let folder = folder();
    for shard in 1..=2 {
        folder.output(&format!("{SWEEP} --shard {shard}/2 --csv {shard}.csv"));
    }
    let annotated = folder.read("2.csv").replace('\n', ",remark\n");
    folder.write("2.csv", &annotated);
    folder.output("merge 1.csv 2.csv --csv 1.csv");
    assert_eq!(folder.read("1.csv"), folder.read("m.csv"));
    assert!(!folder.path().join("1.csv.old1").exists());
    folder.output("merge 1.csv 2.csv --csv 2.csv");
    assert_eq!(folder.read("2.csv.old1"), annotated);
}

#[test]
fn a_chart_that_cannot_be_saved_does_not_cost_the_results() {
    let folder = folder();
    for command in [SWEEP, FRONTIER, "merge m.csv", "simulate p.json --load 9 --requests 100"] {
        let outcome = folder.run(&format!("{command} --svg no/chart.svg"));
        assert_eq!(outcome.code, 2);
        assert!(outcome.stderr.contains("warning: no/chart.svg: Cannot write"), "{command}");
        assert!(outcome.stdout.contains("counter"), "{command}");
    }
}

#[test]
fn a_file_that_another_run_is_writing_is_left_to_it() {
    let folder = folder();
    let mut first = std::process::Command::new(env!("CARGO_BIN_EXE_contraflow"))
        .args(
            "sweep nsfnet --over requests --values 2,200000 --orders 500 --threads 1 --csv r.csv"
                .split(' '),
        )
        .current_dir(folder.path())
        .spawn()
        .unwrap();
    // The first rows come at once, and the last ones only after hours.
    while fs::metadata(folder.path().join("r.csv")).map_or(true, |file| file.len() == 0) {
        assert!(first.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let others =
        [SWEEP, FRONTIER, "merge m.csv"].map(|it| folder.run(&format!("{it} --csv r.csv")));
    first.kill().unwrap();
    first.wait().unwrap();
    for outcome in others {
        assert!(outcome.code == 2 && outcome.stderr.contains("Another run"), "{}", outcome.stderr);
    }
    folder.output(&format!("{SWEEP} --csv r.csv"));
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::symlink;
    use std::process::{Command, Output};

    use super::*;

    /// `$0` in the script is the program.
    fn shell(folder: &Folder, script: &str) -> Output {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_contraflow")]);
        shell.current_dir(folder.path()).output().unwrap()
    }

    fn on_a_full_disk(folder: &Folder, command: &str) -> String {
        let output = shell(folder, &format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {command}"));
        assert_eq!(output.status.code(), Some(2), "{command}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("Cannot write the file"));
        String::from_utf8(output.stdout).unwrap()
    }

    #[test]
    fn a_full_disk_leaves_each_file_as_it_was_and_the_results_are_printed() {
        let folder = folder();
        folder.write("old.svg", "old");
        let (before, table) = (contents(&folder), folder.output(SWEEP));
        for command in
            ["merge m.csv --csv m.csv", "merge m.csv --svg old.svg", "merge m.csv --svg new.svg"]
        {
            assert_eq!(on_a_full_disk(&folder, command), table);
        }
        on_a_full_disk(&folder, "plan n.csv --demands d.csv --lp new.lp");
        assert_eq!(contents(&folder), before);

        assert_eq!(on_a_full_disk(&folder, &format!("{SWEEP} --csv runs.csv")), table);
        assert_eq!(contents(&folder).len(), before.len() + 1);
        let whole = folder.read("m.csv");
        assert!(folder.read("runs.csv").lines().all(|row| whole.lines().any(|it| it == row)));
    }

    #[test]
    fn symbolic_links_are_followed_and_stay() {
        let folder = folder();
        symlink("n.csv", folder.path().join("link")).unwrap();
        symlink("new.csv", folder.path().join("loose")).unwrap();
        folder.assert_fails("plan n.csv --demands d.csv --lp link", 2, &["the input n.csv"]);
        folder.assert_fails("merge m.csv --csv loose --svg new.csv", 2, &["the output of --csv"]);
        folder.output("merge m.csv --csv loose");
        assert!(folder.path().join("loose").is_symlink());
        assert_eq!(folder.read("new.csv"), folder.read("m.csv"));
    }

    #[test]
    fn the_standard_output_is_an_output_too() {
        let folder = folder();
        assert_eq!(shell(&folder, "\"$0\" merge m.csv --csv r > r").status.code(), Some(2));
        assert!(
            shell(&folder, "\"$0\" plan n.csv --demands d.csv --lp /dev/stdout > r")
                .status
                .success()
        );
        folder.output("plan n.csv --demands d.csv --lp m.lp");
        assert_eq!(folder.read("r"), folder.read("m.lp"));
        let piped = folder.output(&format!("{SWEEP} --csv /dev/stdout --svg /dev/null"));
        assert_eq!(piped, folder.read("m.csv") + &folder.output(SWEEP));
    }
}

#[test]
fn the_runs_of_another_study_are_kept_by_a_merge_and_by_a_frontier() {
    let folder = folder();
    folder.output(&format!("{} --csv half.csv", SWEEP.replace("8,9", "8")));
    let runs = folder.read("m.csv");
    for (command, file) in [("merge half.csv", "a.csv"), (FRONTIER, "b.csv")] {
        folder.write(file, &runs);
        for _ in 0..2 {
            folder.output(&format!("{command} --csv {file}"));
        }
        assert_eq!(folder.read(&format!("{file}.old1")), runs);
        assert!(!folder.path().join(format!("{file}.old2")).exists());
    }
}
