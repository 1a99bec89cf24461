//! Files that each release wrote. `commands.txt` beside them has the command of each.

use std::fs;

use contraflow_core::model::Method;
use contraflow_formats::plans;
use serde_json::Value;

use crate::Folder;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures");
/// Each release, with the number of its plans and of its sweeps.
const RELEASES: [(&str, usize, usize); 2] = [("59c7e19", 9, 2), ("220abd5", 6, 1)];

fn fixtures(release: &str) -> Folder {
    let folder = Folder::with(&[]);
    for entry in fs::read_dir(format!("{FIXTURES}/{release}")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
}

fn revision_in(release: &str, method: Method) -> u32 {
    if release == "59c7e19" || method.is_greedy() { 1 } else { 3 }
}

/// Each file that this command wrote, with the whole line that did.
fn written_by(folder: &Folder, command: &str) -> Vec<(String, String)> {
    let lines = folder.read("commands.txt");
    let all = lines.lines().map(|line| line.split_once(": ").unwrap());
    let wanted = all.filter(|(_, line)| line.starts_with(command));
    wanted.map(|(file, line)| (file.into(), line.into())).collect()
}

/// Later releases may add keys, but may neither drop nor change any.
fn assert_holds(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            for (key, value) in old {
                let place = format!("{place}.{key}");
                assert_holds(new.get(key).expect(&place), value, &place);
            }
        }
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            for (new, old) in new.iter().zip(old) {
                assert_holds(new, old, place);
            }
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

#[test]
fn every_plan_verifies_and_is_saved_again_whole() {
    for (release, count, _) in RELEASES {
        let folder = fixtures(release);
        let plans = written_by(&folder, "plan");
        assert_eq!(plans.len(), count);
        for (file, _) in plans {
            let outcome = folder.run(&format!("verify {file}"));
            assert_eq!((outcome.code, outcome.stderr.as_str()), (0, ""), "{file}");
            let opened = plans::read(&file, folder.read(&file).as_bytes()).unwrap();
            let saved = serde_json::from_str(&plans::write(&opened.plan)).unwrap();
            assert_holds(&saved, &folder.read_json(&file), &file);
        }
    }
}

#[test]
fn every_plan_is_made_again_while_its_method_keeps_its_revision() {
    for (release, ..) in RELEASES {
        let folder = fixtures(release);
        for (file, command) in written_by(&folder, "plan") {
            let mut old = folder.read_json(&file);
            let method: Method = old["settings"]["method"].as_str().unwrap().parse().unwrap();
            let steps = old["settings"]["replay"].as_str().map(|it| format!("--replay {it}"));
            let outcome =
                folder.run(&format!("{command} {} --json", steps.clone().unwrap_or_default()));
            assert_eq!(outcome.code, 0, "{file}: {}", outcome.stderr);
            // A search that took no steps gave its first pass, which has not changed.
            let is_first_pass = old["settings"]["replay"] == "lc@3";
            if is_first_pass {
                old["settings"]["replay"] = format!("lc@{}", method.revision()).into();
            }
            if method.revision() == revision_in(release, method) || is_first_pass {
                assert_holds(&serde_json::from_str(&outcome.stdout).unwrap(), &old, &file);
            } else {
                assert_eq!(outcome.stderr.contains("afresh"), steps.is_some(), "{file}");
            }
        }
    }
}

#[test]
fn a_sweep_is_merged_whole_and_resumed() {
    for (release, _, count) in RELEASES {
        let folder = fixtures(release);
        let sweeps = written_by(&folder, "sweep");
        assert_eq!(sweeps.len(), count);
        for (file, command) in sweeps {
            let old = folder.read(&file);
            // A row by a method that has since been revised is made again.
            let assert_whole = |new: String, is_redone: fn(&str) -> bool| {
                assert_eq!(new.lines().count(), old.lines().count());
                for (new, old) in new.lines().zip(old.lines()) {
                    let is_kept = format!("{new},").starts_with(&format!("{old},"));
                    assert_eq!(is_kept, !is_redone(old), "{new}\n{old}");
                }
            };
            folder.output(&format!("merge {file} --csv merged-{file}"));
            assert_whole(folder.read(&format!("merged-{file}")), |_| false);
            folder.output(&format!("{command} --csv fresh-{file}"));
            let notes = folder.run(&format!("{command} --csv {file}")).stderr;
            assert!(notes.contains("Resuming"), "{notes}");
            assert_whole(folder.read(&file), |row| row.contains(",search,"));
            assert_whole(folder.read(&format!("fresh-{file}")), |row| row.contains(",search,"));
        }
    }
}

#[test]
fn a_simulation_is_merged_whole_resumed_and_made_again() {
    let folder = fixtures("220abd5");
    let [(file, command)] = &written_by(&folder, "simulate")[..] else { panic!("one is kept") };
    let old = folder.read(file);
    folder.output(&format!("merge {file} --csv merged.csv"));
    folder.output(&format!("{command} --csv fresh.csv"));
    assert!(folder.run(&format!("{command} --csv {file}")).stderr.contains("Resuming"));
    for new in ["merged.csv", "fresh.csv", file] {
        assert_eq!(folder.read(new), old, "{new}");
    }
}
