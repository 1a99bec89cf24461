//! The result in brief, and how far the work has come.

use contraflow_figures::words::{self, counted, grouped};
use web_sys::Event;

use crate::platform::{app, dom};
use crate::state::alert;
use crate::state::comparison::{self, Comparison};
use crate::state::edit::{self, Edit};
use crate::state::jobs::{Job, Owner, Status};
use crate::state::page::State;
use crate::views::{counts, memo};

const OWNERS: [Owner; 2] = [Owner::Comparison, Owner::Asymmetry];

pub fn bind() {
    for id in ["protect-now", "cut-protect"] {
        app::on(id, "click", |state| edit::update(state, Edit::Protect));
    }
    dom::listen(&dom::get("remedies"), "click", |event: Event| {
        let place = dom::attribute_of_target(&event, "value").and_then(|place| place.parse().ok());
        app::update(move |state| {
            let remedy = state
                .alert()
                .zip(place)
                .and_then(|(alert, place): (_, usize)| alert.remedies.get(place));
            if let Some(fields) = remedy.map(|remedy| remedy.fields.clone()) {
                edit::update(state, Edit::Set(fields));
            }
        });
    });
    app::on("stop", "click", |state| {
        if !is_working(state) {
            return state.run_again();
        }
        for owner in OWNERS {
            state.jobs.stop(owner);
        }
    });
}

fn is_working(state: &State) -> bool {
    state.is_busy() && state.jobs.is_working(Owner::Comparison)
}

pub fn show(state: &State) {
    let in_decibels = state.needs_decibels();
    if let Some(shown) =
        state.shown.as_ref().filter(|it| memo::is_new("counts", (it.stamp, in_decibels)))
    {
        counts::show(shown, in_decibels);
    }
    for main in dom::all("main") {
        dom::set(&main, "aria-busy", state.is_busy());
        dom::set_class(&main, "outdated", state.current().is_none() && state.shown.is_some());
    }
    dom::set_mode("half-drawn", state.lack().is_some());
    if state.lack().is_some() && memo::is_new("counts", ()) {
        counts::clear();
    }
    show_trouble(state);
    let job = state.jobs.of(Owner::Comparison);
    dom::set(&dom::get("progress"), "value", job.map_or(0.0, |job| job.batch.progress()));
    dom::show("progress", state.is_busy());
    let status = status(state, job);
    dom::set_text("status", &status);
    let is_refused =
        state.finished().is_some_and(|shown| shown.designs.iter().any(|it| !it.is_within_limits));
    dom::set_class(&dom::get("status"), "refused", is_refused);
    dom::set_text("notice", &state.notice());
    dom::enable("simulate", state.project().is_some());
    // Said once a run, not at every step of its progress.
    let counts = state.finished().into_iter().flat_map(Comparison::plans).map(|plan| {
        format!("{}: {}. ", plan.settings.mode.title(), counted(plan.summary.fibres, "fibre"))
    });
    dom::set_text("announcement", &if is_refused { status } else { String::from_iter(counts) });
    let was_stopped = OWNERS.into_iter().any(|owner| state.jobs.is_stopped(owner));
    dom::show("stop", is_working(state) || was_stopped);
    dom::set_text("stop", if is_working(state) { "Stop" } else { "Run again" });
}

/// The alert stands by its control, which may be out of sight.
fn show_trouble(state: &State) {
    if !memo::is_new("trouble", state.alert()) {
        return;
    }
    dom::show("trouble", state.alert().is_some());
    dom::set_text("reason", state.alert().map_or("", |alert| &alert.message));
    let list = dom::get("remedies");
    dom::clear(&list);
    for (place, remedy) in state.alert().iter().flat_map(|alert| &alert.remedies).enumerate() {
        dom::add_with(&list, "button", &remedy.label, &[("value", &place.to_string())]);
    }
}

fn status(state: &State, job: Option<&Job>) -> String {
    let job = match job {
        _ if state.is_reading() => return "Reading…".into(),
        Some(job) if state.current().is_some() => job,
        Some(job) if job.is_working() => return "Planning…".into(),
        _ if state.shown.is_none() => {
            return state.lack().unwrap_or("There is no plan yet.").into();
        }
        _ => return "This is the previous result. It does not match the settings.".into(),
    };
    let settings = &job.batch.runs()[0].scenario().settings;
    let method = words::method(settings);
    let progress = job.batch.progress();
    let done = if settings.method.is_greedy() {
        format!("order {}", grouped((progress * f64::from(settings.orders)).max(1.0) as u64))
    } else {
        format!("{} %", (100.0 * progress) as u32)
    };
    let refusals = comparison::refusals(job)
        .map(|(mode, refusal)| format!("{}: {} ", mode.title(), alert::worded(&refusal)));
    match (&job.status, String::from_iter(refusals)) {
        (Status::Running, _) if state.is_busy() => format!("Planning by {method}: {done}…"),
        (_, refusals) if !refusals.is_empty() => {
            format!("{refusals}This is the nearest plan by {method}.")
        }
        _ if comparison::is_finished(job) => format!("Planned by {method}."),
        _ => format!("Planned by {method}, but stopped at {done}."),
    }
}
