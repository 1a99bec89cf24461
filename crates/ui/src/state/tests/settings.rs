use contraflow_core::model::settings::{self, Kind};

use crate::state::draft::Draft;
use crate::state::shape::Shape;
use crate::state::tests::user::{SMALL, visit, visit_small};
use crate::state::{form, idle};

/// A value that is not the default.
fn other_value(setting: &settings::Setting, usual: &str) -> String {
    match setting.kind {
        Kind::Flag => if usual == "1" { "0" } else { "1" }.into(),
        Kind::Whole { least, .. } => (usual.parse().unwrap_or(least) + 2).to_string(),
        Kind::Number { least, most } => ((least + most.min(100.0)) / 2.0).to_string(),
        Kind::Choice(choices) => choices().iter().find(|it| it.0 != usual).unwrap().0.into(),
        _ => format!("{usual}\nOurs,40,9000,-20"),
    }
}

#[test]
fn every_plain_setting_changes_the_project_or_is_said_to_be_idle() {
    for fields in ["", "method=search", "method=exact", "unit=gbps&min-slots=50"] {
        let before = visit_small(fields).draft().clone();
        for setting in settings::ALL.iter().filter(|setting| Shape::of(setting) == Shape::Plain) {
            let mut draft = before.clone();
            draft.values.set(setting.name, &other_value(setting, before.values.get(setting.name)));
            let has_effect = draft.unchecked_project() != before.unchecked_project();
            let is_named = idle::settings(&draft).iter().any(|(idle, _)| idle == setting);
            assert!(has_effect || is_named, "{} is ignored with “{fields}”", setting.name);
        }
    }
}

#[test]
fn an_idle_setting_is_named_beside_the_result_only_if_it_was_changed() {
    assert_eq!(visit(SMALL).notice(), "");
    let mut state = visit_small("threshold=-25");
    assert!(state.notice().is_empty() && state.needs_decibels());
    state.choose("unit", "gbps");
    assert!(state.notice().starts_with("The threshold has no effect"), "{}", state.notice());
    let state = visit_small("max-fibres=9");
    assert!(state.notice().contains("only for search or exact"));
    assert_eq!(state.project().unwrap().question.rules.max_fibres, None);
}

#[test]
fn the_fields_describe_any_project_that_they_gave() {
    for fields in [
        "fix-ar=0&cores=19&method=ff&routes=2&seed=9",
        "method=exact&time-limit=&alpha=0.5&max-fibres=4",
        "unit=gbps&x=200&min-slots=70&guard=0&skip-unreachable=1&coupling=2e-9",
        "cores=layout&weight-2=7&crosstalk-limit=1&threshold=-30",
    ] {
        let project = visit_small(fields).draft().unchecked_project().unwrap();
        let mut draft = Draft::default();
        draft.values.set("network", "n6s8");
        form::describe(&mut draft.values, &project);
        assert_eq!(draft.unchecked_project(), Ok(project), "{fields}");
    }
}

#[test]
fn an_error_points_at_its_control_and_words_the_cure_by_the_labels() {
    for (fields, control, cure) in [
        ("x=4", "x", "Raise X to 5 or more, or lower “Smallest demand”."),
        ("slots=", "slots", "Choose a whole number from 1 to"),
        ("crosstalk-limit=1", "threshold", "or choose Gb/s under “Demands are in”."),
        (
            "method=exact&crosstalk-limit=1&threshold=-20",
            "crosstalk-limit",
            "Untick “Limit the crosstalk”, or choose ff, lc or search under “Method”.",
        ),
    ] {
        let state = visit_small(fields);
        assert_eq!(state.alert().unwrap().control, control);
        assert!(state.message().contains(cure), "{}", state.message());
    }
}

#[test]
fn a_bit_rate_that_fits_no_core_is_named_in_gbps() {
    let mut state = visit_small("unit=gbps&x=9000&min-slots=50");
    state.work();
    assert!(state.message().contains("Gb/s"), "{}", state.message());
}
