use contraflow_core::model::Mode;
use contraflow_core::solve::Problem;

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
        let problem = Problem::new(&assignment.project).unwrap();
        assignment
            .task
            .clone()
            .execute(&problem, &mut |report| state.jobs.absorb(&assignment, report));
        // As in the page, new work is looked for before the state settles.
        state.follow_simulation();
        state.settle();
        fibres_shown.extend(state.current().map(|it| it.plan(Mode::Co).unwrap().summary.fibres));
    }
    state.follow_simulation();
    assert!(fibres_shown.first() > fibres_shown.last(), "{fibres_shown:?}");
    let plans = state.live.job.as_ref().unwrap().inputs.unpack().plans;
    assert_eq!(
        Vec::from_iter(plans.iter().map(|plan| plan.summary.fibres)),
        [Mode::Counter, Mode::Co].map(|mode| state.plan(mode).summary.fibres)
    );
}
