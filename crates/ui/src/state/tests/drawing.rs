use contraflow_core::model::{Mode, Position};
use contraflow_figures::Target;

use crate::state::baseline::{self, Baseline};
use crate::state::drawing_edit::{DemandFact, DrawingEdit, LinkFact};
use crate::state::edit::{self, Edit};
use crate::state::link;
use crate::state::page::State;
use crate::state::tests::user::{SMALL, files, reload, visit};

impl State {
    pub fn draw(&mut self, change: DrawingEdit) {
        self.edit(Edit::Draw(change, None));
    }
}

fn node(x: f64, y: f64, neighbour: Option<usize>) -> DrawingEdit {
    DrawingEdit::AddNode(Position::Plane { x, y }, neighbour)
}

/// A drawing with the links A–B and B–C, of 300 and 400 km.
fn corner() -> State {
    let mut state = visit(SMALL);
    for change in [
        DrawingEdit::Clear,
        node(0.0, 0.0, None),
        node(300.0, 0.0, Some(0)),
        node(300.0, 400.0, Some(1)),
    ] {
        state.draw(change);
    }
    state
}

fn lengths(state: &State) -> Vec<u64> {
    state
        .placed_network()
        .unwrap()
        .network
        .links
        .iter()
        .map(|link| link.length.metres() / 1000)
        .collect()
}

#[test]
fn a_half_drawn_network_is_no_error() {
    let mut state = visit(SMALL);
    state.work();
    for change in [
        DrawingEdit::Clear,
        node(0.0, 0.0, None),
        node(9.0, 0.0, None),
        DrawingEdit::ClearDemands,
        DrawingEdit::AddDemand,
    ] {
        state.draw(change);
        assert!(state.lack().is_some() && state.shown.is_none() && !state.is_busy());
        assert_eq!(state.message(), "");
    }
    for change in [DrawingEdit::AddLink(0, 1), node(5.0, 5.0, None), DrawingEdit::AddDemand] {
        state.draw(change);
    }
    state.draw(DrawingEdit::SetDemand(1, DemandFact::Source, "2".into()));
    state.work();
    assert_eq!(state.plan(Mode::Counter).services.len(), 1);
    assert!(state.notice().contains("until links join their ends: 1 demand"));
}

#[test]
fn a_link_is_as_long_as_it_is_drawn_until_it_is_given_a_length() {
    let mut state = corner();
    state.draw(DrawingEdit::SetLink(0, LinkFact::Km, "70".into()));
    state.draw(DrawingEdit::Move(1, Position::Plane { x: 300.0, y: 150.0 }));
    assert_eq!(lengths(&state), [70, 250]);
    state.travel(-2);
    assert_eq!(lengths(&state), [300, 400]);
}

#[test]
fn editing_keeps_all_else_of_any_network_and_a_link_keeps_the_edit() {
    let ducts = "source,target,km,price,installed,max_fibres,risks\nA_1,B*2,10.5,7,1,9,bridge\nB*2,100%,20,,,,\n";
    for opened in [None, Some(files("ducts.csv", ducts))] {
        let mut state = visit("#v=1&orders=1&requests=20");
        opened.into_iter().for_each(|files| state.edit(Edit::Open(files)));
        let before = state.placed_network().unwrap().clone();
        state.draw(DrawingEdit::Rename(1, "<b>_*%&=#Ł".into()));
        let after = reload(&state).placed_network().unwrap().clone();
        assert_eq!(after.network.links, before.network.links);
        assert_eq!(
            [0, 1].map(|node| after.network.name(node)),
            [before.network.name(0), "<b>_*%&=#Ł"]
        );
        assert_eq!(after.network.nodes[2].label, before.network.nodes[2].label);
    }
}

#[test]
fn demands_follow_their_nodes_through_a_rename_and_a_deletion() {
    let mut state = visit(SMALL);
    state.edit(Edit::Open(files("d.csv", "source,target,slots\nN0,N1,4\nN5,N3,7\n")));
    state.draw(DrawingEdit::Rename(5, "End".into()));
    state.draw(DrawingEdit::DeleteNode(0));
    state.work();
    let plan = state.plan(Mode::Counter);
    let [only] = &plan.services[..] else { panic!("{:?}", plan.services) };
    let only = &only.demand;
    assert_eq!(
        (plan.network.name(only.source), plan.network.name(only.target), only.size.amount()),
        ("End", "N3", 7)
    );
}

#[test]
fn a_bad_entry_is_named_and_changes_nothing() {
    let mut state = corner();
    state.draw(DrawingEdit::SetLink(0, LinkFact::MaxFibres, "2".into()));
    let link = link::write(state.draft());
    for (change, control) in [
        (DrawingEdit::Rename(0, "B".into()), "node-name"),
        (DrawingEdit::Rename(0, " ".into()), "node-name"),
        (DrawingEdit::SetLink(0, LinkFact::Km, "-1".into()), "link-km"),
        (DrawingEdit::SetLink(0, LinkFact::Installed, "1.5".into()), "link-installed"),
        (DrawingEdit::SetLink(0, LinkFact::Installed, "3".into()), "link-installed"),
    ] {
        state.draw(change);
        assert_eq!((state.alert().unwrap().control, &link::write(state.draft())), (control, &link));
    }
}

#[test]
fn a_link_that_is_cut_short_anywhere_is_refused() {
    let mut state = corner();
    state.draw(DrawingEdit::ClearDemands);
    state.draw(DrawingEdit::AddDemand);
    let link = link::write(state.draft());
    for end in "#v=1&until".len()..link.len() {
        assert!(visit(&link[..end]).message().contains("cut short"), "{}", &link[..end]);
    }
    let damaged = link.replace("drawn-links=0_1", "drawn-links=0_7");
    assert!(visit(&damaged).message().contains("damaged"));
}

#[test]
fn two_picks_link_two_nodes_and_a_tap_adds_one() {
    let mut state = corner();
    for node in [0, 2] {
        edit::draw(&mut state, None, |editor| editor.pick(Target::Datum(node)));
    }
    edit::draw(&mut state, None, |editor| editor.tap((50.0, 50.0)));
    assert_eq!(
        (lengths(&state), state.placed_network().unwrap().network.nodes.len()),
        (vec![300, 400, 500], 4)
    );
}

#[test]
fn a_pin_outlasts_a_reload_and_tells_what_has_changed() {
    let mut state = corner();
    for change in [
        DrawingEdit::ClearDemands,
        DrawingEdit::AddDemand,
        DrawingEdit::SetDemand(0, DemandFact::Target, "2".into()),
    ] {
        state.draw(change);
    }
    state.work();
    state.edit(Edit::set("baseline", baseline::write(state.draft(), state.finished().unwrap())));
    state.draw(DrawingEdit::AddLink(0, 2));
    state.choose("cores", "19");
    let mut state = reload(&state);
    state.work();
    let (pinned, now) = (Baseline::of(state.draft()).unwrap(), state.finished().unwrap());
    assert_eq!(
        pinned.changed_settings(state.draft()),
        ["Links: changed", "Cores of a fibre: 7 → 19"]
    );
    assert_eq!(pinned.figures(now).rows[0], ["Fibres", "2 → 1 (−50\u{a0}%)", "4 → 2 (−50\u{a0}%)"]);
    assert_eq!(pinned.links(now).rows[2], ["A–C (new)", "0 → 1", "0 → 2"]);
}
