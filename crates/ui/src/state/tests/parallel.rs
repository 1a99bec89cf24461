use contraflow_core::model::{Failure, Mode};
use contraflow_figures::Target;
use contraflow_formats::input::Choices;
use contraflow_worker::{FileRequest, OpenRequest, files};

use crate::state::baseline::Baseline;
use crate::state::drawing_edit::{DemandFact, DrawingEdit};
use crate::state::page::State;
use crate::state::saving::{self, Product};
use crate::state::tests::user::{RING, RING_DEMANDS, SMALL, reload, visit, written};
use crate::state::{edit, link, reading, statement};

const CABLES: &str = "source,target,km,name\nA,B,10,rail\nA,B,12,motorway\nB,C,20,\n";
const NAMED: &str = "source,target,slots,name\nA,B,4,gold_*%\nC,A,7,\n";
const TWICE: &str = "source,target,km\nA,B,10\nA,B,12\nB,C,20\n";

fn opened(network: &str, demands: &str) -> State {
    let mut state = visit(SMALL);
    state.open("network.csv", network);
    state.open("demands.csv", demands);
    state
}

fn link_names(state: &State) -> Vec<String> {
    state.placed_network().unwrap().network.link_names()
}

fn labels(state: &State) -> Vec<String> {
    let rows = statement::demands(state.project().unwrap(), None).rows;
    rows.into_iter().map(|row| row[0].clone()).collect()
}

#[test]
fn keeping_parallel_links_apart_is_stored_and_can_be_undone() {
    let mut state = opened(TWICE, RING_DEMANDS);
    assert!(state.draft().files.readings()[0].has_merged_links);
    let choices = Some((0, Choices { keep_parallel: true, ..Choices::default() }));
    let open = reading::request(state.draft(), state.draft().files.bundle.to_vec());
    let reply = files::answer(FileRequest::Open(OpenRequest { choices, ..open }));
    state.edit(reading::edit_of(reply, false));
    let mut other = visit(SMALL);
    other.open("project.json", &written(saving::project(&state)));
    for state in [&state, &reload(&state), &other] {
        assert_eq!(link_names(state), ["A–B #1", "A–B #2", "B–C"]);
        assert_eq!(labels(state).len(), 3);
    }
    state.travel(-1);
    assert_eq!(link_names(&state), ["A–B", "B–C"]);
    other.open("network.csv", TWICE);
    assert!(other.notice().contains("parallel links of network.csv are now merged"));
}

#[test]
fn editing_keeps_parallel_links_and_names() {
    let mut state = opened(CABLES, NAMED);
    state.draw(DrawingEdit::NameLink(2, " <b>_*%&=#Ł ".into()));
    state.draw(DrawingEdit::SetDemand(1, DemandFact::Name, "silver".into()));
    let mut state = reload(&state);
    assert_eq!(link_names(&state), ["A–B \"rail\"", "A–B \"motorway\"", "B–C \"<b>_*%&=#Ł\""]);
    assert_eq!(labels(&state), ["A → B \"gold_*%\"", "C → A \"silver\""]);
    state.draw(DrawingEdit::DeleteLink(0));
    state.draw(DrawingEdit::DeleteNode(2));
    assert_eq!(link_names(&state), ["A–B \"motorway\""]);
    assert!(state.notice().contains("took 1 named link"));
    state.draw(DrawingEdit::NameLink(0, "x".repeat(81)));
    assert_eq!(state.alert().unwrap().control, "link-name");
}

#[test]
fn typed_risk_groups_are_tidied_and_stay_in_the_link() {
    let mut state = opened(CABLES, NAMED);
    state.draw(DrawingEdit::SetRisks(1, " trench;; bridge_2 ;trench".into()));
    assert_eq!(reload(&state).draft().drawing().links[1].duct.risks, ["bridge_2", "trench"]);
    state.draw(DrawingEdit::SetRisks(1, "x".repeat(81)));
    assert_eq!(state.alert().unwrap().control, "link-risks");
}

#[test]
fn typed_spans_must_fit_their_link_and_then_stretch_with_it() {
    use contraflow_formats::sketch::LineField::{Loss, Spans};
    let mut state = opened(RING, RING_DEMANDS);
    state.draw(DrawingEdit::SetLine(1, Spans, "15; 9".into()));
    assert_eq!(state.alert().unwrap().control, "link-spans");
    state.draw(DrawingEdit::SetLine(1, Spans, "15; 5".into()));
    state.draw(DrawingEdit::SetLine(1, Loss, "0.25".into()));
    state.draw(DrawingEdit::SetLink(1, crate::state::drawing_edit::LinkFact::Km, "40".into()));
    let shown = |state: &State| {
        let drawing = reload(state).draft().drawing();
        [Loss, Spans].map(|field| field.text(&drawing.line(&drawing.links[1])).unwrap_or_default())
    };
    assert_eq!(shown(&state), ["0.25", "30;10"]);
    state.draw(DrawingEdit::SetLine(1, Spans, String::new()));
    assert_eq!(shown(&state), ["0.25", ""]);
}

#[test]
fn a_drawing_without_names_is_written_as_it_was_released() {
    let mut state = opened(RING, RING_DEMANDS);
    state.draw(DrawingEdit::NameLink(0, " ".into()));
    let fields = "&drawn-links=0_1_10*1_2_20*2_0_15&drawn-demands=0_1_4*2_0_7*1_0_2&";
    assert!(link::write(state.draft()).contains(fields), "{}", link::write(state.draft()));
    state.draw(DrawingEdit::NameLink(2, "rail".into()));
    let damaged = link::write(state.draft()).replace("names=2_rail", "names=3_rail");
    assert!(visit(&damaged).message().contains("damaged"));
}

#[test]
fn a_second_link_is_drawn_and_picked_and_the_pin_knows_the_first() {
    let mut state = opened(RING, RING_DEMANDS);
    state.draw(DrawingEdit::ListDemands);
    state.work();
    state.pin();
    for node in [1, 0] {
        edit::draw(&mut state, None, |editor| editor.pick(Target::Datum(node)));
    }
    assert_eq!(state.editor.as_ref().unwrap().picked_link(), Some(3));
    assert_eq!(link_names(&state), ["A–B #1", "B–C", "A–C", "A–B #2"]);
    state.work();
    let changes = Baseline::of(state.draft()).unwrap().links(state.finished().unwrap());
    assert!(changes.rows.iter().all(|row| !row[0].contains("gone")), "{:?}", changes.rows);
}

#[test]
fn a_cut_takes_one_cable_and_a_saved_plan_opens_with_both() {
    let mut state = opened(CABLES, "source,target,slots,name\nA,B,4,gold\n");
    state.choose("protect", "dedicated");
    state.work();
    let design = &state.finished().unwrap().designs[0];
    let [rail, motorway] = [0, 1].map(|link| design.impact(&Failure::Link(link)).unwrap());
    assert_eq!((rail.lost.len(), rail.moved_share, motorway.moved_share), (0, 1.0, 0.0));
    let mut other = visit(SMALL);
    other.open("plan.json", &written(saving::download(&state, Product::Plan, Mode::Counter)));
    other.work();
    assert!(other.finished().unwrap().designs[0].is_stated);
    assert_eq!(other.plan(Mode::Counter).services, state.plan(Mode::Counter).services);
    assert_eq!(link_names(&other), link_names(&state));
}
