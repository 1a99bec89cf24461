use std::collections::BTreeSet;

use contraflow_core::model::Mode;

use crate::state::draft::Draft;
use crate::state::edit::Edit;
use crate::state::tests::user::{SMALL, files, visit, visit_small};
use crate::state::{fields, link};

#[test]
fn every_field_has_a_name_of_its_own_and_survives_a_link() {
    let mut names = BTreeSet::from(["v", "files", "shelf", "until", "end"]);
    let mut draft = Draft::default();
    for field in fields::all() {
        assert!(names.insert(&field.name), "{} is taken", field.name);
        let text = if field.default == "1" { "0" } else { "1" };
        let odd = format!("{text} &=#+%\nŁ");
        draft.values.set(&field.name, if field.is_tick { text } else { &odd });
    }
    draft.values.set("network", "drawn");
    let read = link::read(&link::write(&draft)).unwrap();
    assert_eq!(read.draft.values, draft.values);
    assert!(read.notes.is_empty());
}

#[test]
fn only_an_empty_link_means_the_first_example() {
    assert_eq!(
        ["", "#", "#v=1", "#v=1&view=lesson"].map(|link| visit(link).values().get("x").to_owned()),
        ["40", "40", "20", "20"]
    );
}

#[test]
fn unknown_fields_and_damaged_steps_are_named() {
    let mut state = visit_small("crosstalk-limt=1&method=search&time-limit=&steps-co=what");
    assert!(state.notice().contains("“crosstalk-limt”"), "{}", state.notice());
    assert!(state.notice().contains("steps are damaged"));
    assert_eq!(state.message(), "");
    state.choose("x", "12");
    assert_eq!(state.notice(), "");
}

#[test]
fn steps_that_cannot_be_repeated_give_a_fresh_search_and_a_note() {
    // Only a conventional plan can be made by mirroring.
    let mut state = visit_small("method=search&time-limit=&steps-counter=lc@5,1:5:m");
    state.work();
    assert!(state.notice().contains("the search ran afresh"), "{}", state.notice());
    let steps = state.plan(Mode::Counter).solver.replay.clone();
    assert_eq!(state.draft().provenance.steps.get(Mode::Counter), steps.as_ref());
}

#[test]
fn a_links_files_are_awaited_and_then_planned() {
    let mut state = visit_small("network=file&shelf=7");
    assert!(
        state.is_busy() && state.alert().is_none() && state.jobs.next_assignment(false).is_none()
    );
    let before = state.draft().files.clone();
    let after = files("pair.csv", "source,target,km\nA,B,1\n");
    state.edit(Edit::Complete { before, after });
    state.work();
    assert_eq!(state.plan(Mode::Co).network.links.len(), 1);
    assert_eq!(state.history().place(), 0);
}

#[test]
fn a_link_without_its_files_does_not_take_others_in_their_place() {
    let mut state = visit(SMALL);
    state.edit(Edit::Open(files("pair.csv", "source,target,km\nA,B,1\n")));
    state.edit(Edit::Travel { place: None, link: "#v=1&network=file".into() });
    assert_eq!(state.message(), "Choose or open a network.");
    state.edit(Edit::Travel { place: None, link: "#v=1&demands=file".into() });
    assert_eq!(state.alert().unwrap().control, "demands");
}
