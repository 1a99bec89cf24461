//! The optimiser at work, and the trade-off between fibres and crosstalk.

use contraflow_core::frontier::{self, Frontier};
use contraflow_core::study::Measure;
use contraflow_core::{Method, Mode, Scenario};
use contraflow_figures::Target;
use contraflow_figures::plots;

use crate::app::App;
use crate::figure::{self, Handlers};
use crate::pool::{Owner, Pool, State};
use crate::{controls, dom};

const CURVES: [(&str, Measure); 2] =
    [("search-fibres", Measure::Fibres), ("search-crosstalk", Measure::AverageCrosstalk)];

pub fn bind() {
    CURVES.iter().for_each(|(id, _)| _ = figure::bind(id, Handlers::NONE));
    figure::bind("frontier", Handlers { pick: open_point, ..Handlers::NONE });
    dom::on("frontier-start", "click", |app| {
        if app.pool.is_working(Owner::Frontier) {
            app.pool.stop(Owner::Frontier);
        } else if let Ok(scenario) = controls::scenario(&app.inputs) {
            app.pool.start(Owner::Frontier, frontier::batch(&plain(&scenario)));
        }
    });
}

/// Without the settings that differ from one point of a frontier to the next.
fn plain(scenario: &Scenario) -> Scenario {
    scenario.with(|settings| settings.switch_to(Method::Search))
}

/// Drops the frontier unless it belongs to this scenario.
pub fn keep_frontier_of(pool: &mut Pool, scenario: &Scenario) {
    if pool
        .job(Owner::Frontier)
        .is_some_and(|job| plain(job.batch.runs()[0].scenario()) != plain(scenario))
    {
        pool.cancel(Owner::Frontier);
    }
}

fn open_point(app: &mut App, target: Target) {
    let (Target::Datum(id), Some(job)) = (target, app.pool.job(Owner::Frontier)) else { return };
    let frontier = Frontier::of(&job.batch);
    let Some(plan) = frontier.plans().nth(id).cloned() else { return };
    dom::set_value("method", plan.settings.method);
    dom::set_value(
        "max-fibres",
        frontier.points.get(id).map(|(allowed, _)| allowed.to_string()).unwrap_or_default(),
    );
    // The conventional design is the same at every point.
    let others = app.final_plans().iter().filter(|other| {
        other.settings.mode != Mode::Counter && other.settings.method == plan.settings.method
    });
    let given = Vec::from_iter(others.cloned().chain([plan.clone()]));
    app.replan_with(&given);
    dom::reveal("verdict");
}

pub fn render(app: &App) {
    let job = app.pool.job(Owner::Comparison);
    let runs = job.map_or(&[][..], |job| job.batch.runs());
    let searches = runs
        .first()
        .filter(|run| !run.scenario().settings.method.is_greedy() && !run.history().is_empty());
    let is_live = app.pool.is_working(Owner::Comparison) && app.is_busy();
    dom::show(
        "search-panel",
        searches.is_some()
            || (is_live
                && !runs[0].scenario().settings.method.is_greedy()
                && !runs[0].is_finished()),
    );
    if let (Some(job), Some(search), Some(paper)) = (job, searches, runs.last()) {
        let now = if is_live {
            search.seconds()
        } else {
            search.history().last().map_or(0.0, |(seconds, _)| *seconds)
        };
        for (id, measure) in CURVES {
            let key =
                (job.number, search.history().len(), paper.history().len(), now as u32, is_live);
            figure::draw(id, key, |width| {
                plots::search_progress(search, paper, measure, now).scene(width, 250.0)
            });
        }
    }
    render_frontier(app);
}

fn render_frontier(app: &App) {
    let (job, is_working) = (app.pool.job(Owner::Frontier), app.pool.is_working(Owner::Frontier));
    dom::set_text("frontier-start", if is_working { "Stop" } else { "Compute" });
    dom::enable("frontier-start", is_working || app.is_current);
    dom::show("frontier", job.is_some());
    let frontier = job.map(|job| (job.number, Frontier::of(&job.batch)));
    if let Some(State::Failed(reason)) = job.map(|job| &job.state) {
        return dom::set_text("frontier-note", reason);
    }
    dom::set_text(
        "frontier-note",
        match &frontier {
            None => {
                "Fewer fibres means more crosstalk. This finds the least crosstalk for each number of fibres, in about a second each."
            }
            Some((_, frontier)) if is_working && frontier.points.is_empty() => {
                "Looking for the fewest fibres…"
            }
            Some(_) if is_working => {
                "Adding one fibre after another… Click a point to open its plan."
            }
            Some(_) => "Click a point to open its plan.",
        },
    );
    if let Some((number, frontier)) = frontier {
        figure::draw("frontier", (number, frontier.plans().count()), |width| {
            plots::frontier(&frontier).scene(width, 340.0)
        });
    }
}
