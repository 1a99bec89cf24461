use std::sync::Arc;

use contraflow_core::model::Mode;

use crate::state::draft::Draft;
use crate::state::edit::Edit;
use crate::state::tests::user::{SMALL, files, visit};

#[test]
fn a_step_back_brings_back_the_result_without_work() {
    let mut state = visit(SMALL);
    state.work();
    let first = state.plan(Mode::Counter);
    state.choose("x", "10");
    assert!(state.current().is_none() && state.shown.is_some());
    state.work();
    let second = state.plan(Mode::Counter);
    state.travel(-1);
    assert_eq!(state.values().get("x"), "16");
    assert!(Arc::ptr_eq(&state.plan(Mode::Counter).services, &first.services));
    state.travel(1);
    assert!(Arc::ptr_eq(&state.plan(Mode::Counter).services, &second.services));
}

#[test]
fn a_drag_is_one_step_and_so_is_typing_a_number() {
    let mut state = visit(SMALL);
    for x in ["15", "14", "13"] {
        state.edit(Edit::Move("x", x.into()));
    }
    state.edit(Edit::EndGesture);
    for seed in ["4", "42", "421"] {
        state.edit(Edit::Type("seed", seed.into()));
    }
    assert_eq!(state.history().place(), 2);
    state.edit(Edit::Type("seed", "7".into()));
    assert_eq!(state.history().place(), 3, "typing over a value is a new step");
}

#[test]
fn the_lessons_sliders_make_no_step() {
    let mut state = visit(SMALL);
    state.choose("larger", "10");
    assert_eq!((state.history().place(), state.values().get("larger")), (0, "10"));
}

#[test]
fn an_edit_after_undo_takes_the_place_of_what_could_be_redone() {
    let mut state = visit(SMALL);
    state.choose("x", "10");
    state.choose("x", "12");
    state.travel(-2);
    state.choose("seed", "2");
    assert_eq!((state.values().get("x"), state.history().place()), ("16", 1));
    assert!(state.history().at(2).is_none());
}

#[test]
fn reset_returns_to_the_first_example_and_can_be_undone() {
    let mut state = visit(SMALL);
    state.edit(Edit::Open(files("ring.csv", "source,target,km\nA,B,1\nB,C,2\n")));
    state.edit(Edit::Reset);
    assert!(*state.draft() == Draft::first_example());
    assert_eq!(state.placed_network().unwrap().name, "NSFNET");
    state.travel(-1);
    assert_eq!(state.placed_network().unwrap().name, "ring.csv");
}

#[test]
fn a_report_for_an_earlier_project_is_dropped() {
    let mut state = visit(SMALL);
    let assignment = state.jobs.next_assignment(false).unwrap();
    assert!(!state.jobs.is_stale(&assignment));
    state.choose("network", "cost239");
    assert!(state.jobs.is_stale(&assignment));
    state.work();
    assert_eq!(state.plan(Mode::Counter).network.nodes.len(), 11);
}

#[test]
fn enlarging_the_map_is_no_step_and_outlasts_undo() {
    let mut state = visit(SMALL);
    state.choose("x", "10");
    state.edit(Edit::set("wide", 1));
    state.travel(-1);
    assert_eq!(["x", "wide"].map(|name| state.values().get(name)), ["16", "1"]);
    state.edit(Edit::set("wide", 0));
    state.travel(1);
    assert_eq!(["x", "wide"].map(|name| state.values().get(name)), ["10", "0"]);
}
