//! The optimiser at work, and the trade-off between its aim and crosstalk.

use contraflow_core::model::Aim;
use contraflow_core::planning::frontier::{self, Frontier};
use contraflow_core::sweeps::{Measure, Quantity};
use contraflow_figures::Target;
use contraflow_figures::drawings::plots;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::jobs::{Job, Owner, Status};
use crate::state::page::State;
use crate::views::figure::{self, Handlers};

const CURVES: [&str; 2] = ["search-fibres", "search-crosstalk"];

pub fn bind() {
    for id in CURVES {
        figure::bind(id, Handlers::NONE);
    }
    figure::bind("frontier", Handlers { pick: open_point, ..Handlers::NONE });
    app::on("frontier-start", "click", |state| {
        if state.jobs.is_working(Owner::Frontier) {
            state.jobs.stop(Owner::Frontier);
        } else {
            state.start_frontier();
        }
    });
}

fn open_point(state: &mut State, target: Target) {
    if let Target::Datum(number) = target {
        edit::update(state, Edit::OpenPoint(number));
        dom::scroll_to_top();
    }
}

pub fn draw(state: &State) {
    let has_curves = state.jobs.of(Owner::Comparison).is_some_and(|job| draw_curves(state, job));
    dom::show("search-panel", has_curves);
    draw_frontier(state);
}

/// Draws the search's progress. Returns whether there are curves, or soon will be.
fn draw_curves(state: &State, job: &Job) -> bool {
    let [search, .., paper] = job.schedule.runs() else { return false };
    if search.project().solver.method.is_greedy() {
        return false;
    }
    let is_live = job.is_working() && state.is_busy();
    let Some(last) = search.history().last() else { return is_live && !search.is_finished() };
    // A hidden figure has no width to draw in.
    dom::show("search-panel", true);
    let now = if is_live { search.seconds() } else { last.seconds };
    let key = (job.number, search.history().len(), paper.history().len(), now as u32, is_live);
    let quantities = [
        Quantity::from(search.project().question.rules.minimise),
        Measure::AverageCrosstalk.into(),
    ];
    for (id, quantity) in CURVES.into_iter().zip(quantities) {
        figure::draw(id, key, |width| {
            plots::search_progress(search, paper, quantity, now).scene(width, 250.0)
        });
    }
    true
}

fn draw_frontier(state: &State) {
    let aim = state.project().map_or(Aim::Fibres, |project| project.question.rules.minimise);
    let [invitation, looking, adding] = match aim {
        Aim::Cost => [
            "Less cost means more crosstalk. This finds the least crosstalk for each of a range of costs, in about a second each.",
            "Looking for the least cost…",
            "Spending more, step by step… Click a point to open its plan.",
        ],
        _ => [
            "Fewer fibres means more crosstalk. This finds the least crosstalk for each number of fibres, in about a second each.",
            "Looking for the fewest fibres…",
            "Adding one fibre after another… Click a point to open its plan.",
        ],
    };
    dom::set_text("frontier-title", &format!("{} against crosstalk", aim.title()));
    let is_working = state.jobs.is_working(Owner::Frontier);
    let job = state.jobs.of(Owner::Frontier);
    let action = match job {
        _ if is_working => "Stop",
        Some(job) if job.schedule.is_finished() => "Compute again",
        Some(Job { status: Status::Stopped, .. }) => "Go on",
        _ => "Compute",
    };
    dom::set_text("frontier-start", action);
    dom::enable("frontier-start", is_working || state.current().is_some());
    let frontier = job.and_then(|job| job.schedule.batch()).map(Frontier::of);
    dom::show("frontier", frontier.as_ref().is_some_and(|it| it.plans().next().is_some()));
    let Some((job, frontier)) = job.zip(frontier) else {
        return dom::set_text("frontier-note", invitation);
    };
    let note = match &job.status {
        Status::Failed(alert) => &alert.message,
        _ if is_working && frontier.points.is_empty() => looking,
        _ if is_working => adding,
        Status::Running if frontier.points.is_empty() => "No plan was found that fits the ducts.",
        Status::Stopped if frontier.points.is_empty() => "It was stopped before its first point.",
        _ => "Click a point to open its plan.",
    };
    let remarks = job.schedule.batch().map(frontier::remarks).unwrap_or_default();
    let cure = (!remarks.is_empty())
        .then_some("On the command line, “frontier --time-limit” gives each point longer.");
    let sentences = remarks.iter().map(|remark| &remark.cause[..]).chain(cure);
    let remark = String::from_iter(sentences.map(|sentence| format!(" {sentence}")));
    dom::set_text("frontier-note", &format!("{note}{remark}{}", state.run_store.warning()));
    let extent =
        if job.schedule.is_finished() { "" } else { " It is not finished, and lacks points." };
    let caption = format!(
        "{}: the least crosstalk found within each limit.{extent}",
        state.draft().network_title()
    );
    dom::set_text("frontier-caption", &caption);
    figure::draw("frontier", (job.number, frontier.plans().count()), |width| {
        plots::frontier(&frontier).scene(width, 340.0)
    });
}
