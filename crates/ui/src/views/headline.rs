//! The headline: the result in brief, and how far the work has come.

use contraflow_figures::text::words::counted;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::jobs::Owner;
use crate::state::page::State;
use crate::state::status;
use crate::views::{counts, memo};

pub fn bind() {
    for id in ["protect-now", "cut-protect"] {
        app::on(id, "click", |state| edit::update(state, Edit::Protect));
    }
    app::on("stop", "click", |state| match is_working(state) {
        true => state.stop(),
        false => edit::update(state, Edit::RunAgain),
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
    let job = state.jobs.of(Owner::Comparison);
    dom::set(&dom::get("progress"), "value", job.map_or(0.0, |job| job.schedule.progress()));
    dom::show("progress", state.is_busy());
    let status = status::line(state);
    dom::set_text("status", &status);
    dom::set_text("plan-caption", &status::caption(state));
    let designs = || state.finished().into_iter().flat_map(|result| &result.designs);
    let is_refused = designs().any(|design| !design.is_within_limits);
    dom::set_class(&dom::get("status"), "refused", is_refused);
    dom::set_class(&dom::get("status"), "stopped", designs().any(|it| it.stop.is_some()));
    dom::enable("simulate", state.project().is_some());
    // Screen readers hear this once a run, not at every step of its progress.
    let counts = designs()
        .map(|it| format!("{}: {}. ", it.title(), counted(it.plan.summary.fibres, "fibre")));
    dom::set_text("announcement", &if is_refused { status } else { String::from_iter(counts) });
    dom::show("stop", is_working(state) || state.can_run_again());
    dom::set_text("stop", if is_working(state) { "Stop" } else { "Run again" });
}
