use contraflow::internal::Subject;
use contraflow_core::model::Mode;

use crate::state::edit::Edit;
use crate::state::jobs::Owner;
use crate::state::tests::user::visit_small;

#[test]
fn a_simulation_that_was_asked_for_early_gets_the_final_plans() {
    let mut state = visit_small("orders=3");
    state.edit(Edit::Simulate(None));
    state.jobs.retire(Owner::Asymmetry);
    let mut fibres_shown = Vec::new();
    while let Some(assignment) = state.jobs.next_assignment(false) {
        state.report(&assignment);
        // As in the page, new work is looked for before the state settles.
        state.follow_simulation();
        state.settle();
        fibres_shown.extend(state.current().map(|it| it.plan(Mode::Co).unwrap().summary.fibres));
    }
    state.follow_simulation();
    assert!(fibres_shown.first() > fibres_shown.last(), "{fibres_shown:?}");
    let task = state.jobs.next_traffic_assignment().unwrap().task;
    let Subject::Traffic(setup) = task.subject else { panic!("the task is not of traffic") };
    assert_eq!(
        Vec::from_iter(setup.plans.iter().map(|plan| plan.summary.fibres)),
        [Mode::Counter, Mode::Co].map(|mode| state.plan(mode).summary.fibres)
    );
}

const ON_TWO_FIBRES: &str = "live-fibres=2&live-load=40&live-requests=200&live-seeds=2";

#[test]
fn a_planner_never_gets_a_run_and_a_stopped_run_is_stale() {
    let mut state = visit_small(ON_TWO_FIBRES);
    state.edit(Edit::Simulate(None));
    state.follow_simulation();
    state.work();
    let assignment = state.jobs.next_traffic_assignment().unwrap();
    assert!(!state.jobs.is_stale(&assignment));
    state.stop_simulation();
    assert!(state.jobs.is_stale(&assignment));
}

#[test]
fn the_task_of_a_dead_worker_gets_one_more_try() {
    for deaths in [1, 2] {
        let mut state = visit_small(ON_TWO_FIBRES);
        state.edit(Edit::Simulate(None));
        state.follow_simulation();
        for _ in 0..deaths {
            let assignment = state.jobs.next_traffic_assignment();
            state.on_death(assignment);
        }
        state.simulate(10);
        assert!(state.notice().contains("A worker stopped"));
        assert_eq!(state.message().contains("Two workers"), deaths == 2);
        let runs: usize = state.run_store.all().map(|stored| stored.finished_runs()).sum();
        assert_eq!(runs, if deaths == 2 { 0 } else { 4 });
    }
}

#[test]
fn an_unknown_policy_is_named_and_starts_no_worker() {
    let mut state = visit_small(&format!("live-policy=best&{ON_TWO_FIBRES}"));
    state.edit(Edit::Simulate(None));
    state.follow_simulation();
    assert!(state.message().contains("best") && state.jobs.next_traffic_assignment().is_none());
}
