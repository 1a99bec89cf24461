//! Cutting a link: what is lost, and what moves where. The map draws it.

use contraflow_core::assess::Reliability;
use contraflow_core::model::{Plan, Protection};
use contraflow_figures::text::{tables, words};

use crate::platform::{app, dom};
use crate::state::page::State;
use crate::views::{designs, memo, tabs};

const MOST_ROWS: usize = 200;

pub fn bind() {
    for id in ["cut", "cut-done"] {
        app::on(id, "click", |state| {
            if let Some(shown) = &state.shown {
                state.focus.toggle_cut(shown);
            }
            tabs::turn_to(state, "plan");
        });
    }
    app::on_input("failure", |State { shown, focus, .. }, place| {
        let impacts = shown.as_ref().map_or(&[][..], |shown| focus.design(shown).impacts());
        let chosen = place.parse().ok().and_then(|place: usize| impacts.get(place));
        focus.cut = chosen.map(|impact| impact.failure.clone());
    });
    designs::bind("cut-mode");
}

pub fn show(State { shown, focus, .. }: &State) {
    dom::enable("cut", shown.is_some());
    dom::set_text("cut", if focus.cut.is_some() { "Mend the cut" } else { "Cut a link" });
    dom::show("cut-panel", focus.cut.is_some());
    let Some((shown, impact)) = shown.as_ref().and_then(|it| Some((it, focus.impact(it)?))) else {
        return;
    };
    let design = focus.design(shown);
    let (plan, impacts) = (&design.plan, design.impacts());
    let place = impacts.iter().position(|other| other.failure == impact.failure).unwrap_or(0);
    designs::show("cut-mode", shown, focus);
    let failures = Vec::from_iter(impacts.iter().map(|impact| &impact.failure));
    if memo::is_new("failure", (shown.network_stamp, format!("{failures:?}"))) {
        let names = failures.into_iter().map(|failure| shown.network().failure_name(failure));
        dom::set_options("failure", names.enumerate());
    }
    dom::set_value("failure", place);
    if memo::is_new("cut", (shown.stamp, design.mode(), place)) {
        dom::set_text("impact", &words::impact(plan, impact));
        dom::show("cut-protect", plan.rules.protect == Protection::None && !impact.lost.is_empty());
        dom::set_table(&dom::get("cut-table"), &tables::cut(plan, impact), MOST_ROWS);
    }
    if dom::is_open("failures") && memo::is_new("failures", (shown.stamp, design.mode())) {
        dom::set_table(&dom::get("failures-table"), &tables::failures(plan, impacts), MOST_ROWS);
        dom::set_text("availability", &least_available(plan));
    }
}

fn least_available(plan: &Plan) -> String {
    let reliability = Reliability::default();

    let least = plan.availability(reliability).into_iter().min_by(|a, b| a.1.total_cmp(&b.1));
    let Some((place, least)) = least else { return String::new() };
    let demand = plan.services[place].demand.label(&plan.network);
    format!(
        "The least available demand, {demand}, is served {}, if {}.",
        words::availability(least),
        words::reliability(plan, reliability)
    )
}
