//! The library as its users meet it. The examples in its README run as tests too.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use contraflow::{Error, ErrorKind, Input, Job};

type Make = fn(&Input) -> Result<Job, Error>;

/// A small job of each kind whose result does not depend on the clock.
fn jobs() -> [(Make, Input); 4] {
    let small = || Input::new("n6s8").set("x", 8).set("slots", 40);
    [
        (Job::plan, small().set("requests", 2000).set("orders", 300)),
        (Job::plan, small().set("requests", 40).set("method", "search")),
        (Job::sweep, small().set("over", "ar").set("values", "1,3").set("orders", 2)),
        (Job::simulation, small().set("load", "50,90").set("requests", 500).set("policy", "ff")),
    ]
}

fn result(make: Make, input: &Input) -> String {
    let mut job = make(input).unwrap();
    job.run().unwrap();
    job.to_json().unwrap()
}

#[test]
fn a_result_depends_neither_on_threads_nor_on_stops() {
    for (make, input) in jobs() {
        let whole = result(make, &input.clone().set("threads", 1));
        let mut job = make(&input.set("threads", 3)).unwrap();
        let mut stops = 0;
        while !job.is_finished() {
            job.run_with(|_| ControlFlow::Break(())).unwrap();
            stops += 1;
        }
        assert!(stops > 1);
        assert_eq!((job.to_json().unwrap(), job.progress()), (whole, 1.0));
    }
}

#[test]
fn a_job_stops_without_waiting_for_its_tasks() {
    let endless = Input::new("n6s8").set("load", 50).set("requests", 10_000_000_000_u64);
    let mut job = Job::simulation(&endless.set("threads", 1)).unwrap();
    job.run_with(|_| ControlFlow::Break(())).unwrap();
    assert_eq!((job.is_finished(), job.to_csv().unwrap()), (false, String::new()));
}

#[test]
fn a_stop_loses_no_task_however_long_the_task_takes() {
    let input = Input::new("n6s8").set("load", 50).set("seeds", 1).set("requests", 30_000);
    let mut job = Job::simulation(&input).unwrap();
    // Each call waits a tenth of a second at most, and the one task takes longer.
    for _ in 0..3000 {
        job.run_with(|_| ControlFlow::Break(())).unwrap();
    }
    assert!(job.is_finished());
}

#[test]
fn a_job_goes_on_after_its_watch_has_panicked() {
    for (make, input) in jobs() {
        let mut job = make(&input).unwrap();
        assert!(
            catch_unwind(AssertUnwindSafe(|| job.run_with(|_| panic!("a bad watch")))).is_err()
        );
        job.run().unwrap();
        assert_eq!(job.to_json().unwrap(), result(make, &input));
    }
}

#[test]
fn a_job_may_be_shared_between_threads() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<Job>();
}

#[test]
fn a_study_resumes_from_its_own_rows_and_from_no_others() {
    let [_, _, sweep, simulation] = jobs();
    for ((make, input), runs) in [(sweep, 40), (simulation, 10)] {
        let mut shard = make(&input.clone().set("shard", "1/2")).unwrap();
        shard.run().unwrap();
        let csv = shard.to_csv().unwrap();
        let mut job = make(&input).unwrap();
        let resumed = job.resume(csv.as_bytes());
        assert_eq!((resumed.kept, resumed.stale, resumed.has_other_content), (runs / 2, 0, false));
        job.run().unwrap();
        assert_eq!(job.to_json().unwrap(), result(make, &input));
        assert!(job.to_svg().unwrap().starts_with("<svg"));

        let foreign = make(&input.set("slots", 41)).unwrap().resume(csv.as_bytes());
        assert_eq!((foreign.kept, foreign.has_other_content), (0, true));
    }
}

#[test]
fn a_study_that_is_under_way_resumes_and_counts_each_run_once() {
    let [_, _, sweep, simulation] = jobs();
    for ((make, input), runs) in [(sweep, 40), (simulation, 10)] {
        let mut shard = make(&input.clone().set("shard", "2/2")).unwrap();
        shard.run().unwrap();
        let csv = shard.to_csv().unwrap();
        let twice = format!("{csv}{}", csv.split_once('\n').unwrap().1);
        let mut job = make(&input).unwrap();
        job.run_with(|_| ControlFlow::Break(())).unwrap();
        let resumed = job.resume(twice.as_bytes());
        assert_eq!((resumed.kept, resumed.has_other_content), (runs / 2, false));
        job.run().unwrap();
        assert_eq!(job.to_json().unwrap(), result(make, &input));
    }
}

#[test]
fn runs_that_failed_are_tried_again_after_a_resume() {
    let sweep = |network: &str| {
        let input = Input::new("a.csv").attach("a.csv", network).set("over", "x").set("values", 9);
        Job::sweep(&input.set("seeds", 1).set("orders", 1)).unwrap()
    };
    let mut job = sweep("source,target,km,max_fibres\nA,B,5,1");
    assert!(job.run().unwrap_err().to_string().contains("lacks 4 runs"));
    assert!(job.take_notes().iter().all(|note| !note.to_string().contains("shard")));
    job.resume(b"");
    assert!(!job.is_finished());
    assert!(job.run().unwrap_err().to_string().contains("lacks 4 runs"));
}

#[test]
fn an_empty_shard_says_so_once() {
    let [_, _, sweep, simulation] = jobs();
    for (make, input) in [sweep, simulation] {
        let mut job = make(&input.set("shard", "99/99")).unwrap();
        job.take_notes();
        job.run().unwrap();
        job.run().unwrap();
        let notes = job.take_notes();
        assert!(notes.len() == 1 && notes[0].to_string().contains("has no runs"), "{notes:?}");
    }
}

#[test]
fn a_frontier_gives_its_table_its_chart_and_its_leanest_plan() {
    let input = Input::new("n6s8").set("requests", 20).set("time_limit", 0.01);
    let mut job = Job::frontier(&input).unwrap();
    job.run().unwrap();
    let fibres = job.best_plan().unwrap().fibres();
    let csv = job.to_csv().unwrap();
    assert!(csv.lines().nth(1).unwrap().starts_with(&format!("counter,search,{fibres},")), "{csv}");
    assert!(job.to_svg().is_some());
}

#[test]
fn bad_input_is_named() {
    let input = || Input::new("n6s8");
    for (error, words) in [
        (Job::plan(&input().set("colour", "red")), "no setting \"colour\""),
        (Job::plan(&input().set("load", 5)), "no setting \"load\""),
        (Job::plan(&input().set("x", "many")), "X cannot be \"many\""),
        (Job::plan(&input().set("threads", 0)), "--threads cannot be \"0\""),
        (Job::plan(&input().set("demands", "absent.csv")), "absent.csv: Cannot read"),
        (Job::sweep(&input().set("over", "x")), "needs --over and --values"),
        (Job::simulation(&input().set("shard", "3/2")), "--shard cannot be"),
        (Job::frontier(&input().set("method", "ff")), "chooses its own methods"),
    ] {
        let error = error.unwrap_err();
        assert!(
            error.kind() == ErrorKind::BadInput && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn a_question_without_a_plan_is_rejected_and_notes_come_with_an_error() {
    let input = Input::new("a.csv").attach("a.csv", "source,target,km,max_fibres\nA,B,5,1");
    let error = Job::plan(&input.clone().set("orders", 1)).unwrap().run().unwrap_err();
    assert!(error.kind() == ErrorKind::Rejected && error.to_string().contains("A–B"), "{error}");
    let error = Job::plan(&input.set("cores", 5)).unwrap_err();
    assert!(error.notes()[0].to_string().contains("max_fibres"));
}

#[test]
fn a_flag_takes_true_or_false_and_an_idle_setting_is_noted() {
    let input = Input::new("n6s8").set("orders", 1).set("requests", 10);
    assert_eq!(result(Job::plan, &input.clone().set("gbps", false)), result(Job::plan, &input));
    assert!(result(Job::plan, &input.clone().set("gbps", true)).contains("\"modulation\""));
    let notes = Job::plan(&input.set("margin", 3)).unwrap().take_notes();
    assert!(notes.len() == 1 && notes[0].to_string().contains("--margin"), "{notes:?}");
}
