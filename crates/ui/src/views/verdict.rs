//! The two counts, what they add up to, and how far the work has come.

use contraflow_core::Summary;
use contraflow_figures::words::{self, counted, grouped, rounded};

use crate::app::App;
use crate::comparison::Comparison;
use crate::dom;
use crate::pool::{Job, Owner, State};

const OWNERS: [Owner; 2] = [Owner::Comparison, Owner::Asymmetry];

pub fn bind() {
    dom::on("stop", "click", |app| {
        if is_working(app) {
            OWNERS.into_iter().for_each(|owner| app.pool.stop(owner));
        } else {
            app.replan();
        }
    });
}

fn is_working(app: &App) -> bool {
    OWNERS.into_iter().any(|owner| app.pool.is_working(owner))
}

pub fn render(app: &App) {
    app.comparison.iter().for_each(render_counts);
    if let Ok(Some(main)) = dom::document().query_selector("main") {
        dom::set(&main, "aria-busy", app.is_busy());
        dom::set_class(&main, "outdated", !app.is_current);
    }
    let job = app.pool.job(Owner::Comparison);
    dom::set(&dom::get("progress"), "value", job.map_or(0.0, |job| job.batch.progress()));
    dom::show("progress", app.is_busy());
    dom::set_text("status", &status(app, job));
    // Said once a run, not at every step of its progress.
    let counts = app.final_plans().iter().map(|plan| {
        format!("{}: {}. ", plan.settings.mode.title(), counted(plan.summary.fibres, "fibre"))
    });
    dom::set_text("announcement", &String::from_iter(counts));
    let was_cut = |owner| app.pool.job(owner).is_some_and(|job| job.state == State::Stopped);
    dom::show("stop", is_working(app) || OWNERS.into_iter().any(was_cut));
    dom::set_text("stop", if is_working(app) { "Stop" } else { "Run again" });
}

fn render_counts(comparison: &Comparison) {
    for plan in &comparison.plans {
        let (mode, Summary { fibres, average_crosstalk, .. }) = (plan.settings.mode, plan.summary);
        dom::set_text(&format!("fibres-{mode}"), &fibres.to_string());
        dom::set_text(&format!("unit-{mode}"), if fibres == 1 { "fibre" } else { "fibres" });
        let proof = words::proof(plan).map(|proof| proof[..1].to_uppercase() + &proof[1..]);
        dom::set_text(&format!("proof-{mode}"), &proof.unwrap_or_default());
        let unserved = if plan.unserved.is_empty() {
            String::new()
        } else {
            format!("\n{} unserved", counted(plan.unserved.len(), "demand"))
        };
        let (crosstalk, wasted) =
            (rounded(average_crosstalk), counted(plan.wasted_slots(), "slot"));
        dom::set_text(
            &format!("detail-{mode}"),
            &format!("Average crosstalk {crosstalk}\n{wasted} wasted{unserved}"),
        );
    }
    dom::show("design-one-way", comparison.plans.len() > 2);
    let [counter, co] = [0, 1].map(|place| comparison.plans[place].summary);
    let fibres = change(counter.fibres.into(), co.fibres.into(), "fewer", "fibres");
    let crosstalk = change(counter.average_crosstalk, co.average_crosstalk, "less", "crosstalk");
    dom::set_text("gain", &format!("Counter-propagation: {fibres}, {crosstalk}"));
}

fn change(new: f64, old: f64, less: &str, what: &str) -> String {
    match (100.0 * (old - new) / old).round() {
        percent if percent > 0.0 => format!("{percent}\u{a0}% {less} {what}"),
        percent if percent.is_infinite() => format!("more {what}"),
        percent if percent < 0.0 => format!("{}\u{a0}% more {what}", -percent),
        _ => format!("the same {what}"),
    }
}

fn status(app: &App, job: Option<&Job>) -> String {
    let job = match job {
        _ if app.opening > 0 => return "Reading…".into(),
        Some(job) if app.is_current => job,
        Some(job) if job.is_working() => return "Planning…".into(),
        _ if app.comparison.is_none() => return "There is no plan yet.".into(),
        _ => return "This is the previous result. It does not match the settings.".into(),
    };
    let first = &job.batch.runs()[0];
    let settings = &first.scenario().settings;
    let (method, percent) = (words::method(settings), (100.0 * job.batch.progress()) as u32);
    let done = match settings.method.is_greedy() {
        true => format!(
            "order {}",
            grouped((job.batch.progress() * f64::from(settings.orders)).max(1.0) as u64)
        ),
        false => format!("{percent} %"),
    };
    match (&job.state, first.result()) {
        (State::Running, _) if app.is_busy() => format!("Planning by {method}: {done}…"),
        (_, Err(error)) => format!("{error} This is the nearest plan by {method}."),
        _ if Comparison::is_finished(&job.batch) => {
            format!("Planned by {method}.")
        }
        _ => format!("Planned by {method}, but stopped at {done}."),
    }
}
