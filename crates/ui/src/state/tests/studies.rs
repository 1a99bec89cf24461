use contraflow_core::model::{Method, Mode};
use contraflow_core::planning::frontier::Frontier;
use contraflow_core::sweeps::Variable;
use contraflow_worker::StoredRuns;

use crate::state::edit::Edit;
use crate::state::jobs::Owner;
use crate::state::layouts;
use crate::state::page::State;
use crate::state::study::SweepStudy;
use crate::state::tests::user::{reload, score, visit, visit_small};

const SWEEP: &str = "view=studies&over=ar&values=1,4&seeds=2&sweep-orders=3&routes=2&guard=1";

fn sweep(state: &State) -> &SweepStudy {
    state.study.as_ref().unwrap().as_sweep().unwrap()
}

fn runs_to_do(state: &State, owner: Owner) -> usize {
    let runs = state
        .jobs
        .of(owner)
        .filter(|job| job.is_working())
        .into_iter()
        .flat_map(|job| job.schedule.runs());
    runs.filter(|run| !run.is_finished()).count()
}

fn swept() -> State {
    let mut state = visit_small(SWEEP);
    state.edit(Edit::Sweep);
    state.work();
    state
}

#[test]
fn a_run_of_a_sweep_opens_as_the_sweep_made_it_whatever_has_changed_since() {
    let mut state = swept();
    state.choose("network", "cost239");
    assert!(sweep(&state).is_outdated);
    assert_eq!(sweep(&state).results.trials().len(), 16);
    let row = sweep(&state).results.trial((Mode::Co, Method::FirstFit), 4.0, 2).unwrap().clone();
    state.edit(Edit::OpenRun(row.case.number));
    state.work();
    assert_eq!(state.values().get("view"), "plan");
    assert_eq!(state.plan(Mode::Co).summary, row.summary);
}

#[test]
fn a_sweep_with_a_bad_value_does_not_start() {
    let mut state = visit_small(SWEEP);
    for (name, text, words) in [
        ("values", "1, 0.5", "AR is 0.5"),
        ("values", "1, 0.5, 2", "just the values 1, 2."),
        ("seeds", "x", "“x”"),
    ] {
        state.choose(name, text);
        state.edit(Edit::Sweep);
        assert!(state.study.is_none() && state.message().contains(words), "{}", state.message());
        assert_eq!(state.alert().unwrap().control, name);
    }
}

#[test]
fn a_reload_keeps_the_finished_runs_and_does_just_the_rest() {
    let mut state = visit_small(SWEEP);
    state.edit(Edit::Sweep);
    state.work_until(|state| sweep(state).finished_runs() == 5);
    let mut state = reload(&state);
    assert_eq!((sweep(&state).finished_runs(), runs_to_do(&state, Owner::Study)), (5, 11));
    state.work();
    assert!(sweep(&state).results.trials().eq(sweep(&swept()).results.trials()));
    state.choose("seeds", "3");
    state.edit(Edit::Sweep);
    assert_eq!(runs_to_do(&state, Owner::Study), 8);
}

#[test]
fn a_stopped_study_stays_stopped_and_other_settings_do_not_lose_it() {
    let mut state = visit_small(SWEEP);
    state.edit(Edit::Sweep);
    state.work_until(|state| sweep(state).finished_runs() == 5);
    state.jobs.stop(Owner::Study);
    state.choose("x", "12");
    let mut state = reload(&state);
    assert!(sweep(&state).is_outdated);
    state.edit(Edit::Revisit(state.values().get("study").into()));
    assert_eq!((state.values().get("x"), runs_to_do(&state, Owner::Study)), ("16", 0));
    state.follow_study(true);
    assert_eq!(runs_to_do(&state, Owner::Study), 11);
}

#[test]
fn runs_of_an_older_method_are_shown_until_the_user_has_them_redone() {
    let mut state = swept();
    let StoredRuns { mut metadata, trials, .. } = state.run_store.all().next().unwrap().clone();
    metadata.revisions = vec![(Method::FirstFit, 0)];
    state.run_store = Default::default();
    state.run_store.merge(StoredRuns::of_trials(metadata, trials));
    let mut state = reload(&state);
    assert!(sweep(&state).is_whole());
    state.follow_study(true);
    assert_eq!((sweep(&state).finished_runs(), runs_to_do(&state, Owner::Study)), (8, 8));
    assert_eq!(state.run_store.all().nth(1).unwrap().finished_runs(), 16, "the old runs are kept");
}

#[test]
fn a_frontier_outlasts_a_step_back_and_a_reload_and_its_points_still_open() {
    let points = |state: &State| {
        let frontier =
            Frontier::of(state.jobs.of(Owner::Frontier).unwrap().schedule.batch().unwrap());
        Vec::from_iter(frontier.points.iter().map(|(most, it)| (*most, score(it))))
    };
    let mut state = visit_small("requests=30");
    state.work();
    state.start_frontier();
    state.work_until(|state| points(state).len() == 2);
    let known = points(&state);
    state.choose("x", "12");
    assert!(state.jobs.of(Owner::Frontier).is_none());
    state.travel(-1);
    assert_eq!(points(&state), known);
    let mut state = reload(&state);
    assert_eq!(points(&state), known);
    assert!(runs_to_do(&state, Owner::Frontier) > 0);
    state.jobs.stop(Owner::Frontier);
    state.choose("time-limit", "");
    state.edit(Edit::OpenPoint(1));
    state.work_until(|state| state.finished().is_some());
    assert_eq!(score(&state.plan(Mode::Counter)), known[1].1);
}

#[test]
fn figure_14_goes_on_where_it_was_after_a_reload() {
    let tried = |state: &State| {
        Vec::from_iter(
            state.jobs.of(Owner::Study).unwrap().schedule.runs().iter().map(layouts::tried),
        )
    };
    let mut state = visit_small("");
    state.edit(Edit::Study(layouts::KEY.into()));
    state.work_until(|state| tried(state)[0] > 1);
    state.jobs.stop(Owner::Study);
    state.settle();
    let mut reloaded = reload(&state);
    reloaded.work();
    assert_eq!(tried(&reloaded), tried(&state));
    assert!(tried(&state)[0] < layouts::ORDERS);
}

#[test]
fn every_variable_can_be_swept_on_the_first_example() {
    for variable in Variable::ALL {
        let mut state = visit("");
        state.choose("over", variable.name());
        state.edit(Edit::Sweep);
        assert_eq!((state.message(), state.study.is_some()), ("", true), "{variable}");
    }
}
