//! A result carries what it was made from and how far it got.

use contraflow_core::model::Mode;

use crate::state::edit::Edit;
use crate::state::live::{self, Relation};
use crate::state::page::State;
use crate::state::saving::{self, Product};
use crate::state::tests::user::{SMALL, Score, reload, score, visit, visit_small, written};
use crate::state::{link, status};

const SIMULATED: &str = "live-load=30&live-seeds=3&live-requests=200";

fn result(state: &State) -> ([Score; 2], String) {
    ([Mode::Counter, Mode::Co].map(|mode| score(&state.plan(mode))), status::line(state))
}

#[test]
fn a_stopped_plan_stays_that_plan_through_a_link_and_a_project_until_it_is_run_again() {
    for fields in ["orders=30", "method=search&time-limit=", "method=search&time-limit=60"] {
        let mut state = visit_small(fields);
        state.stop_early();
        let stopped = result(&state);
        assert!(stopped.1.contains("stopped early"), "{}", stopped.1);
        let mut by_link = visit(&link::write(state.draft()));
        let mut by_file = visit(SMALL);
        by_file.open("project.json", &written(saving::project(&state)));
        let mut reloaded = reload(&by_file);
        for other in [&mut by_link, &mut by_file, &mut reloaded] {
            other.work();
            assert_eq!(result(other), stopped, "{fields}");
        }
        by_file.edit(Edit::RunAgain);
        assert!(by_file.is_busy() && by_file.draft().provenance.stops.is_empty());
        by_file.travel(-1);
        assert_eq!(result(&by_file), stopped);
    }
}

#[test]
fn the_file_of_a_stopped_plan_states_the_orders_that_make_it_again() {
    let mut state = visit_small("orders=30");
    state.stop_early();
    let mut whole = visit_small("orders=1");
    whole.work();
    let [stopped, whole] =
        [state, whole].map(|it| written(saving::download(&it, Product::Plan, Mode::Co)));
    assert_eq!(stopped, whole);
}

#[test]
fn a_project_saved_during_a_run_holds_the_plans_so_far_and_says_so() {
    let mut state = visit_small("method=search&time-limit=");
    state.work_until(|state| state.current().is_some());
    assert_eq!(saving::caveat(&state), Some(saving::UNFINISHED));
    let mut other = visit(SMALL);
    other.open("project.json", &written(saving::project(&state)));
    assert!(status::line(&other).contains("stopped early"));
    assert_eq!(
        other.plan(Mode::Co).summary,
        state.current().unwrap().plan(Mode::Co).unwrap().summary
    );
}

#[test]
fn the_plans_of_a_project_do_not_outlive_it() {
    let mut state = visit_small("orders=30");
    state.stop_early();
    let mut other = visit(SMALL);
    other.open("project.json", &written(saving::project(&state)));
    other.choose("x", "12");
    other.choose("x", "16");
    other.work();
    assert_eq!(status::line(&other), "Planned by least cost, best of 30 tries.");
    assert!(result(&other).0 < result(&state).0);
}

#[test]
fn a_stop_that_cannot_be_repeated_is_dropped_with_a_word() {
    for fields in
        ["method=exact&time-limit=&requests=6&slots=8&x=6&stopped-co=40", "stopped-co=9.9"]
    {
        let mut state = visit_small(fields);
        state.work();
        assert!(!status::line(&state).contains("stopped") && state.notice().contains("afresh"));
        assert!(!link::write(state.draft()).contains("stopped"));
    }
}

#[test]
fn a_pin_knows_its_result_and_not_just_its_settings() {
    let mut state = visit_small("orders=30");
    state.stop_early();
    state.pin();
    assert_eq!(state.against_pin(), None);
    state.edit(Edit::RunAgain);
    state.work();
    let words = state.against_pin().unwrap();
    assert!(words.contains("the plans are not") && words.contains("stopped early"), "{words}");
}

#[test]
fn curves_belong_to_the_plans_that_they_were_simulated_on() {
    let samples =
        |it: &State| it.run_store.get(it.values().get(live::FIELD)).unwrap().samples.clone();
    let mut state = visit_small(&format!("orders=30&{SIMULATED}"));
    state.stop_early();
    state.edit(Edit::Simulate(None));
    state.simulate(2);
    let begun = samples(&state);

    let mut state = reload(&state);
    state.work();
    state.edit(Edit::Simulate(None));
    state.simulate(4);
    assert_eq!((&samples(&state)[..2], samples(&state).len()), (&begun[..], 6));
    let mut other = visit(&link::write(state.draft()));
    other.work();
    other.simulate(6);
    assert_eq!(samples(&other), samples(&state));

    state.edit(Edit::RunAgain);
    state.work();
    assert_eq!(live::relation(state.draft(), &state.run_store), Relation::OfOtherPlans);
    let mut other = visit(&link::write(state.draft()));
    other.work();
    other.simulate(6);
    assert!(other.run_store.all().next().is_none());
    state.edit(Edit::Revisit(state.values().get(live::FIELD).into()));
    assert_eq!(live::relation(state.draft(), &state.run_store), Relation::Own);
    assert!(status::line(&state).contains("stopped early"));
}

#[test]
fn an_unfinished_ar_chart_says_so_in_its_caption() {
    let mut state = visit_small("orders=20");
    while state.curves.is_none() {
        let assignment = state.jobs.next_assignment(true).unwrap();
        state.carry_out(&assignment);
    }
    assert!(state.jobs.next_assignment(true).is_none(), "a moving slider gets only first plans");
    let curves = state.curves.as_ref().unwrap();
    assert!(curves.plans.len() == 16 && curves.caption.contains("only 0 of its 16 points"));
    while let Some(assignment) = state.jobs.next_assignment(false) {
        state.carry_out(&assignment);
    }
    assert!(state.curves.unwrap().caption.ends_with("best of 20 tries."));
}

#[test]
fn the_plans_of_a_project_open_whole_though_its_file_is_now_read_otherwise() {
    let saved = |links: &str| {
        let mut state = visit_small("orders=2");
        state.open("net.csv", &format!("from,to,km\n{links}"));
        state.work();
        let text = written(saving::project(&state));
        let files = text.split('"').skip_while(|&word| word != "files").nth(2).unwrap().to_owned();
        (state, text, files)
    };
    let (earlier, text, files) = saved("A,B,100\nB,C,100\n");
    let (.., other_files) = saved("A,B,100\nB,C,100\nA,C,100\n");
    let mut state = visit(SMALL);
    state.open("project.json", &text.replace(&files, &other_files));
    state.work();
    assert_eq!(result(&state).0, result(&earlier).0);
    assert_eq!(state.plan(Mode::Co).network.links.len(), 2);
    state.travel(-1);
    state.work();
    assert_eq!(state.plan(Mode::Co).network.links.len(), 3);
}
