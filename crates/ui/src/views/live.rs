//! The Traffic view: how much load each design carries before it blocks.

use contraflow_core::settings::live::{FIBRES, LOAD};
use contraflow_core::simulate::{Carried, Curve, Curves, Point};
use contraflow_figures::words::{self, counted};
use contraflow_figures::{plots, tables};
use contraflow_formats::results::Heading;
use contraflow_worker::Notebook;
use web_sys::Event;

use crate::platform::{app, dom, download};
use crate::state::edit::{self, Edit};
use crate::state::page::State;
use crate::state::{live, saving};
use crate::views::figure::{self, Handlers};
use crate::views::memo;

pub fn bind() {
    for id in ["blocking", "bandwidth-blocking"] {
        figure::bind(id, Handlers::NONE);
    }
    dom::listen(&dom::get("live-form"), "submit", |event: Event| {
        event.prevent_default();
        app::edit(Edit::Simulate(None));
    });
    for id in ["simulate", "live-resume"] {
        app::on(id, "click", |state| edit::update(state, Edit::Simulate(None)));
    }
    app::on("live-equal", "click", |state| {
        edit::update(state, Edit::Simulate(Some((FIBRES.name, "2"))))
    });
    app::on("live-stop", "click", |state| state.live.stop(&mut state.notebooks));
    app::on("live-return", "click", |state| {
        edit::update(state, Edit::Revisit(state.values().get(live::FIELD).into()));
    });
    app::on("live-csv", "click", |state| download::export(saving::samples(state)));
}

pub fn draw(state: &State) {
    let key = state.values().get(live::FIELD);
    let notebook = state.notebooks.get(key);
    let samples = notebook.map_or(&[][..], |notebook| &notebook.samples);
    let runs = notebook.map_or(0, |notebook| notebook.cover.runs);
    let is_working = state.live.working(&state.notebooks).is_some();
    let is_own = key == live::key(state.draft());
    let is_old = !is_own && notebook.is_some_and(|notebook| !notebook.cover.link.is_empty());
    dom::show("live-panel", !key.is_empty());
    dom::show("live-progress", is_working);
    dom::show("live-stop", is_working);
    dom::show("live-resume", is_own && !is_working && samples.len() < runs);
    dom::show("live-return", is_old);
    dom::show("live-equal", is_own && live::needs_plans(state.draft()));
    dom::show("live-csv", !samples.is_empty());
    dom::show("live-results", !samples.is_empty());
    dom::set(&dom::get("live-progress"), "value", samples.len() as f64 / runs.max(1) as f64);
    dom::set_class(&dom::get("live-panel"), "old", is_old);
    dom::set_text("live-title", notebook.map_or("Live traffic", |notebook| &notebook.cover.title));
    let changed = if is_old { " The settings have changed since." } else { "" };
    dom::set_text(
        "live-status",
        &(status(state, notebook, samples.len()) + changed + state.notebooks.warning()),
    );

    let job = state.live.job.as_ref();
    let stamp = (key, job.map(|job| job.number), samples.len());
    figure::draw("blocking", stamp, |width| {
        plots::blocking(&Curves::of(samples)).scene(width, 380.0)
    });
    figure::draw("bandwidth-blocking", stamp, |width| {
        plots::bandwidth_blocking(&Curves::of(samples)).scene(width, 380.0)
    });
    if !memo::is_new("live", stamp) {
        return;
    }
    let curves = Curves::of(samples);
    dom::clear(&dom::get("live-carried"));
    for (curve, points) in curves.iter() {
        add_card(curve, points, is_working);
    }
    let heading = notebook.and_then(|notebook| notebook.cover.heading.as_ref());
    dom::set_text("live-caption", &heading.map(Heading::caption).unwrap_or_default());
    dom::set_table(&dom::get("live-table"), &tables::blocking(&curves), 500);
    let doubts = notebook.iter().flat_map(|notebook| &notebook.cover.doubts);
    dom::set_text("live-note", &Vec::from_iter(doubts.map(|(_, text)| &text[..])).join(" "));
}

fn add_card(curve: Curve, points: &[Point], is_working: bool) {
    let class = format!("design {}", curve.mode);
    let card = dom::add_with(&dom::get("live-carried"), "div", "", &[("class", &class)]);
    let [high, low] = Curves::MARKS.map(|share| match Curves::carried(points, share) {
        Carried::Above(_) if is_working => "…".into(),
        carried => words::carried(carried),
    });
    let each = match Curves::carried(points, Curves::MARKS[0]) {
        Carried::At(load) => {
            format!("; at 1 %, {} for each fibre", words::load(load / f64::from(curve.fibres)))
        }
        _ => String::new(),
    };
    let name = words::curve(curve);
    let (design, details) = name.split_once(", ").unwrap_or_default();
    dom::add(&card, "h2", design);
    let count = dom::add_with(&card, "p", "", &[("class", "count")]);
    dom::add_with(&count, "output", &high, &[("aria-live", "off")]);
    dom::add(&count, "span", " Erlang at 1 %");
    dom::add_with(&card, "p", &format!("{low} at 0.1 %{each}\n{details}"), &[("class", "detail")]);
}

fn status(state: &State, notebook: Option<&Notebook>, done: usize) -> String {
    let fault = state.live.job.as_ref().and_then(|job| job.fault.as_ref());
    let is_due = state.live.is_due(state.draft(), &state.notebooks);
    let Some(notebook) = notebook.filter(|_| fault.is_none() && !is_due) else {
        return match (fault.or(state.alert()), state.lack()) {
            (Some(alert), _) => &alert.message,
            (_, Some(lack)) => lack,
            _ if is_due => "Waiting for the plans…",
            _ if state.live.working(&state.notebooks).is_some() => "Starting…",
            _ => "There are no runs for these settings yet. Press Simulate.",
        }
        .into();
    };
    let runs = format!("{done} of {}", counted(notebook.cover.runs, "run"));
    match state.live.working(&state.notebooks) {
        Some(_) if done == 0 && state.values().get(LOAD.name).is_empty() => "Trying loads…".into(),
        Some(_) => format!("{runs}…"),
        None if live::is_whole(notebook) => format!("Finished {runs}."),
        None => format!("Stopped after {runs}."),
    }
}
