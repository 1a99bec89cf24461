//! The views, and the lesson's steps.

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::fields::Values;
use crate::state::lesson::{self, PARTS, STEPS};
use crate::state::page::State;
use crate::views::memo;

const VIEWS: [&str; 4] = ["plan", "traffic", "studies", "lesson"];
/// The lesson begins with a fibre that is short enough to be harmless.
const SHORT_FIBRE_KM: &str = "100";

pub fn bind() {
    for view in VIEWS {
        app::on(&format!("to-{view}"), "click", move |state| turn_to(state, view));
    }
    app::on("intro-lesson", "click", |state| turn_to(state, "lesson"));
    for step in STEPS {
        app::on(&format!("to-step-{step}"), "click", move |state| {
            turn_to_screen(state, (step, PARTS[0]));
        });
    }
    for part in PARTS {
        app::on(&format!("to-part-{part}"), "click", move |it| turn_to_screen(it, ("3", part)));
    }
    for (id, by) in [("step-back", -1), ("step-on", 1)] {
        app::on(id, "click", move |state| {
            lesson::turned(state.values(), by).into_iter().for_each(|it| turn_to_screen(state, it));
        });
    }
}

fn turn_to_screen(state: &mut State, (step, part): (&str, &str)) {
    edit::update(state, Edit::Set(vec![("step", step.into()), ("part", part.into())]));
}

pub fn turn_to(state: &mut State, view: &str) {
    let mut fields = vec![("view", view.into())];
    // A link without a step means the step "1", but a newcomer starts before that.
    if view == "lesson" && !state.lesson.was_visited && state.values().get("step") == "1" {
        fields.extend([("step", STEPS[0].into()), ("leak-km", SHORT_FIBRE_KM.into())]);
    }
    edit::update(state, Edit::Set(fields));
}

pub fn view(values: &Values) -> &'static str {
    VIEWS.into_iter().find(|&view| view == values.get("view")).unwrap_or(VIEWS[0])
}

pub fn show(values: &Values) {
    let (step, part) = (lesson::step_name(values), lesson::part_name(values));
    if !memo::is_new("tabs", (view(values), step, part)) {
        return;
    }
    for tab in PARTS {
        show_tab(&format!("part-{tab}"), &format!("to-part-{tab}"), "step", tab == part);
    }
    for tab in VIEWS {
        show_tab(&format!("{tab}-view"), &format!("to-{tab}"), "page", tab == view(values));
    }
    for tab in STEPS {
        show_tab(&format!("step-{tab}"), &format!("to-step-{tab}"), "step", tab == step);
    }
    if let Some(body) = dom::document().body() {
        dom::set(&body, "data-view", view(values));
    }
    dom::set_text(
        "step-title",
        &dom::get(&format!("step-{step}")).get_attribute("aria-label").unwrap_or_default(),
    );
    dom::enable("step-back", lesson::turned(values, -1).is_some());
    dom::enable("step-on", lesson::turned(values, 1).is_some());
    // On a phone the steps are a strip that scrolls.
    let button = dom::get(&format!("to-step-{step}"));
    if let Some(strip) = button.parent_element().filter(|_| view(values) == "lesson") {
        strip.set_scroll_left(button.offset_left() - 60);
    }
    dom::show("story-field", lesson::has_story(values));
    dom::show("tip", false);
    dom::scroll_to_top();
}

fn show_tab(panel: &str, button: &str, kind: &str, is_current: bool) {
    dom::show(panel, is_current);
    dom::set(&dom::get(button), "aria-current", if is_current { kind } else { "false" });
}
