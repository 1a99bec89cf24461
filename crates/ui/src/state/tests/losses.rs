//! Nothing is dropped or replaced without a word.

use contraflow_core::model::{Mode, Position};

use crate::state::drawing_edit::DrawingEdit;
use crate::state::edit::Edit;
use crate::state::page::State;
use crate::state::tests::user::{RING, RING_DEMANDS, SMALL, reload, visit, visit_small, written};
use crate::state::{link, saving};

fn with_own_files() -> State {
    let mut state = visit(SMALL);
    state.open("ring.csv", RING);
    state.open("load.csv", RING_DEMANDS);
    state.choose("scale", "2");
    state.choose("both-ways", "1");
    state
}

fn sizes(state: &State) -> Vec<u32> {
    state.project().unwrap().demands().unwrap().iter().map(|demand| demand.size.amount()).collect()
}

#[test]
fn demands_and_their_scale_outlast_a_corrected_network_another_network_and_themselves() {
    let mut state = with_own_files();
    let before = sizes(&state);
    state.open("ring.csv", &RING.replace("20", "25"));
    assert_eq!((&sizes(&state), &state.notes), (&before, &Vec::new()));
    state.choose("network", "nsfnet");
    assert!(state.notice().contains("load.csv do not fit"), "{}", state.notice());
    state.choose("network", "file");
    assert_eq!(sizes(&state), before);
    state.open("load.csv", RING_DEMANDS);
    assert_eq!(sizes(&state), before);
    state.open("other.csv", "source,target,km\nX,Y,1\n");
    assert!(state.notice().contains("load.csv do not fit"), "{}", state.notice());
    state.open("ring.csv", RING);
    assert_eq!(sizes(&state), before);
}

#[test]
fn a_link_that_asks_for_its_demands_keeps_their_scale() {
    let made = with_own_files();
    let mut state = visit(&link::without_files(made.draft()));
    state.open("ring.csv", RING);
    state.open("load.csv", RING_DEMANDS);
    assert_eq!(sizes(&state), sizes(&made));
}

#[test]
fn a_list_in_slots_is_as_heavy_in_gbps_and_comes_back_as_it_was() {
    let mut state = with_own_files();
    let before = sizes(&state);
    for is_table in [false, true] {
        if is_table {
            state.edit(Edit::Draw(DrawingEdit::ListDemands, None));
        }
        state.choose("unit", "gbps");
        assert_eq!(sizes(&state), Vec::from_iter(before.iter().map(|slots| 10_000 * slots)));
        assert!(is_table || state.notice().contains("Each slot of load.csv counts as 20 Gb/s"));
        state.choose("unit", "slots");
        assert_eq!(sizes(&state), before);
    }
}

#[test]
fn a_drawing_is_on_offer_after_whatever_took_its_place_and_a_reload() {
    let exercise = "#v=1&network=drawn&drawn-nodes=X_0_0*Y_9_0&drawn-links=0_1&task=lay";
    for edits in [
        vec![Edit::Move("network", "n6s8".into())],
        vec![Edit::Travel { place: None, link: exercise.into() }, Edit::EndExercise],
        vec![Edit::Draw(DrawingEdit::Clear, None)],
        vec![Edit::Reset],
    ] {
        let mut state = visit(SMALL);
        state.edit(Edit::Draw(
            DrawingEdit::AddNode(Position::Plane { x: 5.0, y: 5.0 }, Some(0)),
            None,
        ));
        let drawing = state.draft().drawing();
        edits.into_iter().for_each(|edit| state.edit(edit));
        let mut state = reload(&state);
        let (value, title) = state.drawings.options(state.draft()).pop().unwrap();
        assert_eq!(title, "n6s8, edited (7 nodes, 9 links)");
        state.choose("network", &value);
        assert!(state.draft().is_drawn() && state.draft().drawing() == drawing);
    }
}

fn swept(seeds: &str) -> State {
    let mut state =
        visit_small(&format!("view=studies&over=ar&values=1,4&sweep-orders=1&seeds={seeds}"));
    state.edit(Edit::Sweep);
    state.work();
    state
}

fn runs(state: &State) -> (usize, usize) {
    let sweep = state.study.as_ref().unwrap().as_sweep().unwrap();
    (sweep.finished_runs(), sweep.metadata.runs)
}

#[test]
fn an_older_project_file_leaves_the_newer_runs() {
    let project = written(saving::project(&swept("1")));
    let mut state = swept("3");
    state.open("project.json", &project);
    assert!(state.notice().contains("16 further runs"), "{}", state.notice());
    assert_eq!([runs(&state), runs(&reload(&state))], [(24, 24); 2]);
}

#[test]
fn runs_that_disagree_with_a_files_are_set_aside_and_can_be_brought_back() {
    let mut state = swept("1");
    let own = state.run_store.all().next().unwrap().clone();
    let mut other = own.clone();
    other.trials[0].summary.fibres += 1;
    state.edit(Edit::OpenRuns(other.into()));
    assert!(state.notice().contains("other runs"), "{}", state.notice());
    let aside = state.run_store.all().nth(1).unwrap().metadata.key.clone();
    state.edit(Edit::Revisit(aside));
    assert_eq!(state.run_store.get(&own.metadata.key).unwrap().trials, own.trials);
    assert_eq!(state.run_store.all().count(), 2);
}

#[test]
fn seeds_that_are_only_typed_change_no_study() {
    let mut state = swept("2");
    state.choose("seeds", "6");
    assert_eq!(runs(&reload(&state)), (16, 16));
}

#[test]
fn a_sweep_goes_on_after_a_look_at_one_of_its_points() {
    let mut state = swept("1");
    state.edit(Edit::OpenRun(7));
    assert_eq!(state.values().get("ar"), "4");
    state.edit(Edit::Set(vec![("view", "studies".into()), ("seeds", "2".into())]));
    assert!(!state.study.as_ref().unwrap().as_sweep().unwrap().is_outdated);
    state.edit(Edit::Sweep);
    assert_eq!(runs(&state), (8, 16));
    state.work();
    assert_eq!(written(saving::runs(&state)), written(saving::runs(&swept("2"))));
}

#[test]
fn the_pin_outlasts_a_return_to_a_study_and_goes_only_with_a_word() {
    let mut state = swept("1");
    state.choose("x", "12");
    state.work();
    state.pin();
    state.edit(Edit::Revisit(state.values().get("study").into()));
    state.work();
    assert_eq!(state.against_pin().unwrap(), "Demand size X: 12 → 16");
    state.edit(Edit::Reset);
    assert!(state.notice().contains("no longer pinned"));
}

#[test]
fn a_refused_name_leaves_no_part_of_itself() {
    let mut state = visit_small("editing=1");
    for name in ["N", "N1"] {
        state.edit(Edit::Draw(DrawingEdit::Rename(0, name.into()), Some("node-name")));
    }
    assert!(state.message().contains("Another node"));
    state.work();
    assert_eq!(state.plan(Mode::Co).network.name(0), "N0");
}

#[test]
fn a_project_holds_the_open_files_that_are_not_in_use() {
    let mut state = with_own_files();
    let before = sizes(&state);
    state.choose("network", "n6s8");
    assert!(state.is_reading_closed);
    let mut other = visit(SMALL);
    other.open("project.json", &written(saving::project(&state)));
    other.read_awaited();
    other.choose("network", "file");
    assert_eq!(sizes(&other), before);
}

#[test]
fn typed_values_of_a_sweep_go_with_a_word_and_usual_ones_without() {
    let mut state = visit(SMALL);
    state.choose("over", "ar");
    assert_eq!(state.notice(), "");
    state.choose("values", "1, 7, 9");
    state.choose("over", "cores");
    assert!(state.notice().contains("brings yours back"));
}
