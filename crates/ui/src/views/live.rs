//! The Traffic view: how much load each design carries before it blocks.

use contraflow_core::model::Mode;
use contraflow_core::model::settings::live::{FIBRES, LOAD};
use contraflow_core::simulation::{Carried, Curve, Curves, Point};
use contraflow_figures::drawings::plots;
use contraflow_figures::text::tables;
use contraflow_figures::text::words::{self, counted};
use contraflow_worker::StoredRuns;

use crate::platform::{app, dom, download};
use crate::state::edit::{self, Edit};
use crate::state::jobs::{Job, Owner};
use crate::state::live::{self, Relation};
use crate::state::page::State;
use crate::state::{saving, wording};
use crate::views::figure::{self, Handlers};
use crate::views::memo;

pub fn bind() {
    for id in ["blocking", "bandwidth-blocking"] {
        figure::bind(id, Handlers::NONE);
    }
    dom::on_submit(&dom::get("live-form"), |_| app::edit(Edit::Simulate(None)));
    app::on("live-resume", "click", |state| edit::update(state, Edit::Simulate(None)));
    for id in ["simulate", "live-planned"] {
        app::on(id, "click", |state| edit::update(state, Edit::Simulate(Some((FIBRES.name, "")))));
    }
    app::on("live-equal", "click", |state| {
        edit::update(state, Edit::Simulate(Some((FIBRES.name, "2"))))
    });
    app::on("live-stop", "click", State::stop_simulation);
    app::on("live-return", "click", |state| {
        edit::update(state, Edit::Revisit(state.values().get(live::FIELD).into()));
    });
    app::on("live-csv", "click", |state| download::export(saving::samples(state)));
}

pub fn draw(state: &State) {
    let key = state.values().get(live::FIELD);
    let stored = state.run_store.get(key);
    let samples = stored.map_or(&[][..], |stored| &stored.samples);
    let runs = stored.map_or(0, |stored| stored.metadata.runs);
    let is_working = state.jobs.is_working(Owner::Traffic);
    let relation = live::relation(state.draft(), &state.run_store);
    let is_own = relation == Relation::Own;
    let is_old = !is_own && stored.is_some_and(|stored| !stored.metadata.link.is_empty());
    dom::show("live-panel", !key.is_empty());
    dom::show("live-progress", is_working);
    dom::show("live-stop", is_working);
    dom::show("live-resume", is_own && !is_working && samples.len() < runs);
    dom::show("live-return", is_old);
    dom::show("live-equal", is_own && live::needs_plans(state.draft()));
    dom::show("live-planned", is_own && !live::needs_plans(state.draft()));
    dom::set_class(&dom::get("traffic-view"), "begun", !key.is_empty());
    dom::show("live-csv", !samples.is_empty());
    dom::show("live-results", !samples.is_empty());
    dom::set(&dom::get("live-progress"), "value", samples.len() as f64 / runs.max(1) as f64);
    dom::set_class(&dom::get("live-panel"), "old", is_old);
    dom::set_text("live-title", stored.map_or("Live traffic", |stored| &stored.metadata.title));
    let (changed, way_back) = match relation {
        Relation::OfOtherPlans => {
            (" These curves are of earlier plans, not of the present ones.", "Return to its plans")
        }
        _ => (" The settings have changed since.", "Return to its settings"),
    };
    dom::set_text("live-return", way_back);
    let status = status(state, stored, samples.len()) + if is_old { changed } else { "" };
    dom::set_text("live-status", &(status + state.run_store.warning()));

    let job = state.jobs.of(Owner::Traffic);
    let stamp = (key, job.map(|job| job.number), samples.len());
    figure::draw("blocking", stamp, |width| {
        plots::blocking(&Curves::of(samples)).scene(width, 380.0)
    });
    figure::draw("bandwidth-blocking", stamp, |width| {
        plots::bandwidth_blocking(&Curves::of(samples)).scene(width, 380.0)
    });
    if !memo::is_new("live", (stamp, is_working)) {
        return;
    }
    let curves = Curves::of(samples);
    dom::set_text("live-gain", &gain(&curves).filter(|_| !is_working).unwrap_or_default());
    dom::clear(&dom::get("live-carried"));
    for (curve, points) in curves.iter() {
        add_card(curve, points, &curves, is_working);
    }
    dom::set_text("live-caption", &stored.and_then(caption).unwrap_or_default());
    dom::set_table(&dom::get("live-table"), &tables::blocking(&curves), 500);
    let warnings = stored.iter().flat_map(|stored| &stored.metadata.warnings);
    dom::set_text("live-note", &Vec::from_iter(warnings.map(|(_, text)| &text[..])).join(" "));
}

fn caption(stored @ StoredRuns { metadata, samples, .. }: &StoredRuns) -> Option<String> {
    let extent = match live::is_whole(stored) {
        true => String::new(),
        false => format!(
            " It is not finished: it has {} of {}.",
            samples.len(),
            counted(metadata.runs, "run")
        ),
    };
    let words = format!("{} {}", metadata.heading.as_ref()?.caption(), metadata.caption);
    Some(words.trim_end().to_owned() + &extent)
}

/// The headline. It gives fibres as well as loads, since the designs seldom have equally many.
fn gain(curves: &Curves) -> Option<String> {
    let figures =
        |(curve, points): (Curve, &[Point])| match Curves::carried(points, Curves::MARKS[0]) {
            Carried::At(load) => Some((curve.mode, load, f64::from(curve.fibres))),
            _ => None,
        };
    let all = curves.iter().map(figures).collect::<Option<Vec<_>>>()?;
    let [(Mode::Counter, load, fibres), (Mode::Co, usual_load, usual_fibres)] = all[..] else {
        return None;
    };
    Some(format!(
        "Counter-propagation carries {} on {}",
        wording::change(load, usual_load, "less", "load"),
        wording::change(fibres, usual_fibres, "fewer", "fibres")
    ))
}

/// Adds a curve's card, with a heading and a colour that tell it from the others.
fn add_card(curve: Curve, points: &[Point], all: &Curves, is_working: bool) {
    let has_other_policy = all.points.iter().any(|point| point.curve.policy != curve.policy);
    let is_twin = |other: Curve| other.mode == curve.mode && other.directions != curve.directions;
    let name = words::curve(curve);
    let mut parts = Vec::from_iter(name.split(", "));
    let mut heading = vec![parts.remove(0)];
    if all.points.iter().any(|point| is_twin(point.curve)) {
        heading.push(parts.remove(1));
    }
    heading.extend(parts.pop_if(|_| has_other_policy));
    let tint = if has_other_policy { curve.policy.name() } else { curve.mode.name() };
    let card = dom::add_classed(&dom::get("live-carried"), "div", &format!("design {tint}"));
    dom::add(&card, "h2", &heading.join(", "));
    let [high, low] = Curves::MARKS.map(|share| match Curves::carried(points, share) {
        Carried::Above(_) if is_working => None,
        Carried::Above(0.0) => None,
        carried => Some(words::carried(carried)),
    });
    let count = dom::add_classed(&card, "p", "count");
    dom::add_with(&count, "output", high.as_deref().unwrap_or("–"), &[("aria-live", "off")]);
    let unit = match high {
        Some(_) => " Erlang at 1 % blocked",
        None if is_working => " so far",
        None => " too few requests to tell",
    };
    dom::add(&count, "span", unit);
    let mut figures = Vec::from_iter(low.map(|low| format!("{low} Erlang at 0.1 %")));
    if let Carried::At(load) = Curves::carried(points, Curves::MARKS[0]) {
        figures
            .push(format!("{} for each fibre at 1 %", words::load(load / f64::from(curve.fibres))));
    }
    let detail = format!("{}\n{}", figures.join("; "), parts.join(", "));
    dom::add_with(&card, "p", detail.trim_start(), &[("class", "detail")]);
}

fn status(state: &State, stored: Option<&StoredRuns>, done: usize) -> String {
    let fault = state.jobs.of(Owner::Traffic).and_then(Job::fault);
    let is_due = state.is_simulation_due();
    let Some(stored) = stored.filter(|_| fault.is_none() && !is_due) else {
        return match (fault.or(state.alert()), state.lack()) {
            (Some(alert), _) => &alert.message,
            (_, Some(lack)) => lack,
            _ if is_due && live::needs_plans(state.draft()) && state.is_busy() => {
                "Waiting for the plans…"
            }
            _ if is_due || state.jobs.is_working(Owner::Traffic) => "Starting…",
            _ => "This browser has no runs for the present settings and plans. Press Simulate.",
        }
        .into();
    };
    let runs = format!("{done} of {}", counted(stored.metadata.runs, "run"));
    match state.jobs.is_working(Owner::Traffic) {
        true if done == 0 && state.values().get(LOAD.name).is_empty() => "Trying loads…".into(),
        true => format!("{runs}…"),
        false if live::is_whole(stored) => format!("Finished {runs}."),
        false => format!("Stopped after {runs}."),
    }
}
