use crate::Folder;

const SMALL: &str = "n6s8 --requests 60 --x 10 --slots 30";

#[test]
fn search_gives_one_plan_on_any_number_of_threads() {
    let folder = Folder::with(&[]);
    let plan = |threads| {
        folder.output(&format!("plan {SMALL} --method search --threads {threads} --json"))
    };
    let text = plan(1);
    assert_eq!(text, plan(3));
    folder.write("plan.json", &text);
    assert!(folder.output("verify plan.json").starts_with("valid"));
}

#[test]
fn limits_that_cannot_be_met_or_make_no_sense_are_told_apart() {
    let folder = Folder::with(&[]);
    folder.assert_fails(&format!("plan {SMALL} --method search --max-fibres 1"), 1, &["at least"]);
    folder.assert_fails("plan n6s8 --max-fibres 9", 2, &["--max-fibres", "search"]);
    folder.assert_fails("plan n6s8 --method search --time-limit -1", 2, &["time limit is -1"]);
    folder.assert_fails("plan n6s8 --method search --replay 7", 2, &["\"7\""]);
    folder.assert_fails("plan nsfnet --method exact", 2, &["variables", "search"]);
}

#[test]
fn exact_proves_a_ring_and_exports_its_model() {
    let demands = "source,target,slots\nA,B,4\nA,B,3\nB,A,2\nA,C,4\nC,A,1\nB,C,3\nC,B,4\nA,B,2\n";
    let folder = Folder::with(&[
        ("ring.csv", "source,target,km\nA,B,1\nB,C,1\nA,C,1\n"),
        ("demands.csv", demands),
    ]);
    let command = "plan ring.csv --demands demands.csv --slots 4 --method exact";
    let summary = &folder.json(command)["summary"];
    assert_eq!(
        (&summary["optimal"], &summary["fibres"], &summary["lower_bound"]),
        (&true.into(), &2.into(), &2.into())
    );
    assert!(folder.output(command).contains("candidate routes"));
    folder.output(&format!("{command} --lp ring.lp"));
    assert!(std::fs::read_to_string(folder.path().join("ring.lp")).unwrap().contains("Subject To"));
}

#[test]
fn the_frontier_is_written_as_a_table_and_a_chart() {
    let folder = Folder::with(&[]);
    let table =
        folder.output(&format!("frontier {SMALL} --orders 5 --time-limit 0.02 --svg chart.svg"));
    assert!(
        ["\ncounter,search,", "\ncounter,ff,", "\ncounter,lc,", "\nco,lc,"]
            .iter()
            .all(|row| table.contains(row))
    );
    assert!(
        std::fs::read_to_string(folder.path().join("chart.svg"))
            .unwrap()
            .contains("Fibres allowed")
    );
    folder.assert_fails("frontier n6s8 --csv no/such/folder.csv", 2, &["no/such/folder.csv"]);
}

#[test]
fn the_readmes_23_fibres_are_found_and_22_are_proved() {
    let plan = Folder::with(&[]).json("plan nsfnet --demands @nsfnet-x20 --method search");
    assert_eq!(
        (&plan["summary"]["fibres"], &plan["summary"]["lower_bound"]),
        (&23.into(), &22.into())
    );
}

#[test]
fn steps_that_cannot_be_taken_are_told_of_and_leave_a_valid_plan() {
    let folder = Folder::with(&[]);
    let command = format!("plan {SMALL} --method search --json");
    let afresh = folder.output(&command);
    for steps in ["lc@999,1:80", "lc,1:80", "lc@5,1:5:m"] {
        let outcome = folder.run(&format!("{command} --replay {steps}"));
        assert!(outcome.stderr.contains("ran afresh"), "{steps}: {}", outcome.stderr);
        assert_eq!(outcome.stdout, afresh, "{steps}");
    }
    // Off the clock these would take weeks.
    for steps in ["", ":q9", ":r4000000000", ":d990"].map(|kind| format!("lc@5,1:4000000000{kind}"))
    {
        let outcome = folder.run(&format!("{command} --replay {steps} --time-limit 0.2"));
        assert!(
            outcome.code == 0 && outcome.stderr.contains("tep 1 of 1"),
            "{steps}: {}",
            outcome.stderr
        );
        folder.write("plan.json", &outcome.stdout);
        folder.output("verify plan.json");
    }
}

#[test]
fn spare_fibres_are_spent_on_quiet_under_a_limit_on_detours_too() {
    let command = format!("plan {SMALL} --method search --max-stretch 2 --max-fibres 14");
    assert_eq!(Folder::with(&[]).json(&command)["summary"]["fibres"], 14);
}

#[test]
fn a_search_that_had_no_time_says_so() {
    let command = "plan nsfnet --requests 5000 --method search --time-limit 0.001";
    let outcome = Folder::with(&[]).run(command);
    assert!(outcome.stderr.contains("nothing better than its first pass"), "{}", outcome.stderr);
}
