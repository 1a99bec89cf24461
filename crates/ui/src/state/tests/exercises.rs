use contraflow_core::model::Mode;

use crate::state::drawing_edit::DrawingEdit;
use crate::state::edit::Edit;
use crate::state::page::State;
use crate::state::tests::user::{files, reload, visit};
use crate::state::{score, statement};

/// A triangle with a demand that fills a core each way between A and B, and one from A to C.
const TRIANGLE: &str = "#v=1&network=drawn&demands=drawn&drawn-nodes=A_0_0*B_9_0*C_0_9&drawn-links=0_1_10*0_2_20*1_2_30\
    &drawn-demands=0_1_4*1_0_4*0_2_4&cores=2&slots=4&method=search&time-limit=&lock=all&free=cores&hide=1";

fn scored(fields: &str, attempt: &str) -> (u32, String) {
    let mut state = visit(&format!("#{fields}&{}", &TRIANGLE[1..]));
    state.edit(Edit::set("attempt", attempt));
    state.work();
    assert!(score::of(&state).is_none());
    state.edit(Edit::set("checked", attempt));
    let mut state: State = reload(&state);
    state.work();
    score::of(&state).map(|score| (score.points, score.reason)).unwrap()
}

#[test]
fn an_attempt_is_scored_against_the_optimum() {
    for (fields, attempt, points, words) in [
        ("task=lay", "1.1.0", 100, "match the optimum"),
        ("task=lay", "1.1.1", 66, "3 fibres, where the optimum has 2"),
        ("task=lay", "1.0.0", 0, "carry the traffic"),
        ("task=lay", "0.1.1", 0, "A–B"),
        ("task=lay", "0.0.0", 0, "carry the traffic"),
        ("task=lay&task-mode=co", "1.1.0", 0, "traffic"),
        ("task=lay&task-mode=co", "2.2.0", 100, "match"),
        ("task=lay&minimise=cost", "1.1.1", 50, "a cost of 60, where the optimum has a cost of 30"),
        ("task=lay&protect=dedicated", "9.9.0", 0, ""),
        ("task=lay&minimise=cost&drawn-links=0_1_10__1*0_2_20*1_2_30", "0.1.0", 100, "match"),
        ("task=guess&task-mode=co", "4", 100, "Right"),
        ("task=guess", "4", 50, "more than the optimum"),
    ] {
        let (own, reason) = scored(fields, attempt);
        assert!(own == points && reason.contains(words), "{fields} {attempt}: {own}, {reason}");
    }
}

#[test]
fn a_lock_holds_against_every_way_of_changing_a_setting() {
    let mut state = visit(TRIANGLE);
    let before = state.draft().clone();
    let network = files("pair.csv", "source,target,km\nA,B,1\n");
    for edit in [
        Edit::Move("slots", "8".into()),
        Edit::set("method", "ff"),
        Edit::Draw(DrawingEdit::DeleteLink(0), None),
        Edit::Open(network),
        Edit::Protect,
    ] {
        state.edit(edit);
        assert!(*state.draft() == before && state.message().contains("locks"));
    }
    state.choose("cores", "4");
    state.edit(Edit::EndExercise);
    state.choose("slots", "8");
    assert_eq!(["cores", "slots", "hide"].map(|name| state.values().get(name)), ["4", "8", "0"]);
}

#[test]
fn reset_clears_the_attempt_and_can_be_undone() {
    for (task, field, attempt) in [("lay", "attempt", "1.1.0"), ("pattern", "pattern", "fbfbfbf")] {
        let mut state = visit(&format!("{TRIANGLE}&task={task}"));
        let blank = state.draft().clone();
        state.edit(Edit::Set(vec![(field, attempt.into()), ("checked", attempt.into())]));
        state.edit(Edit::Reset);
        assert!(*state.draft() == blank);
        state.travel(-1);
        assert_eq!(state.values().get(field), attempt);
    }
}

#[test]
fn many_demands_are_given_as_totals_for_each_pair() {
    let few = statement::demands(visit(TRIANGLE).project().unwrap(), None);
    assert_eq!(few.rows, [["A → B", "4"], ["B → A", "4"], ["A → C", "4"]]);
    let state = visit("#v=1&network=n6s8");
    let project = state.project().unwrap();
    let many = statement::demands(project, None);
    let sum = |column: usize| -> u32 {
        many.rows.iter().map(|row| row[column].replace(',', "").parse::<u32>().unwrap()).sum()
    };
    let slots = project.demands().unwrap().iter().map(|demand| demand.size.amount()).sum();
    assert_eq!((many.rows.len(), sum(1), sum(2)), (6 * 5, slots, 1000));
}

#[test]
fn the_pages_own_figure_for_a_fractional_cost_gets_full_marks() {
    let fields = "task=guess&minimise=cost&price-per-km=0.4321";
    assert_eq!(scored(fields, "13"), (100, "Right: the optimum has a cost of 13.".into()));
    assert_eq!(scored(fields, "12.9").0, 99);
}

#[test]
fn a_students_fibres_stay_on_their_links_when_another_link_is_deleted() {
    let mut state = visit(&format!("#free=network&task=lay&attempt=0.2.3&{}", &TRIANGLE[1..]));
    state.edit(Edit::Draw(DrawingEdit::DeleteLink(0), None));
    assert_eq!(state.values().get("attempt"), "2.3");
}

#[test]
fn the_student_is_told_each_limit_and_the_width_of_each_bit_rate() {
    let own = "unit=gbps&slots=8&drawn-demands=0_1_100&drawn-links=0_1_10___2*0_2_20*1_2_30";
    let mut state = visit(&format!("#{own}&{}", &TRIANGLE[1..]));
    state.work();
    let (project, best) = (state.project().unwrap(), state.plan(Mode::Counter));
    assert_eq!(statement::link_terms(project, 0), "10 km; at most 2 fibres");
    assert!(statement::rules(project, Mode::Counter).contains("A slot carries"));
    let slots = best.services[0].working.first().slots.to_string();
    assert_eq!(statement::demands(project, Some(&best)).rows, [["A → B", "100", &slots]]);
}
