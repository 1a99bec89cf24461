//! The charts over AR under the main result.

use contraflow_core::run::Run;
use contraflow_core::study::{Measure, Quantity};
use contraflow_core::{Demands, Mode, Scenario};
use contraflow_figures::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};
use contraflow_figures::{Ink, words};

use crate::platform::dom;
use crate::state::asymmetry::RATIOS;
use crate::state::comparison::{self, Comparison};
use crate::state::design::Design;
use crate::state::jobs::{Job, Owner, Status};
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::memo;

const CHARTS: [&str; 2] = ["ar-fibres", "ar-crosstalk"];

pub fn bind() {
    for id in CHARTS {
        figure::bind(id, Handlers::NONE);
    }
}

pub fn draw(state: &State) {
    let job = state.jobs.of(Owner::Asymmetry);
    let runs = job.map_or(&[][..], |job| job.batch.runs());
    let finished = runs.iter().filter(|run| run.is_finished()).count();
    dom::show("asymmetry-charts", finished > 0 || job.is_some_and(Job::is_working));
    let Some(job) = job else {
        dom::set_text("asymmetry-remark", "");
        return dom::set_text("asymmetry-note", "These charts need a plan for the settings above.");
    };
    let own = state.current().zip(own_ratio(state));
    dom::set_text("asymmetry-note", &note(job, &state.draft().network_title()));
    dom::set_text("asymmetry-remark", &remark(state, job, own.map(|(shown, _)| shown)));
    let quantities =
        [Quantity::from(runs[0].project().rules.minimise), Measure::AverageCrosstalk.into()];
    for (id, quantity) in CHARTS.into_iter().zip(quantities) {
        figure::draw_or_print(
            id,
            memo::hash((job.number, finished, own.map(|(shown, _)| shown.stamp))),
            &|width, is_for_print| {
                let mut chart = Chart {
                    x: Axis::new("Asymmetry AR (larger ÷ smaller direction)", &RATIOS).whole(),
                    y: Axis::new(quantity.title(), &[0.0]).whole(),
                    series: Mode::ALL
                        .iter()
                        .filter_map(|&mode| series(runs, mode, quantity))
                        .collect(),
                };
                chart.series.extend(
                    own.filter(|_| !is_for_print).map(|(shown, ar)| marks(shown, ar, quantity)),
                );
                chart.scene(width, 270.0)
            },
        );
    }
}

fn own_ratio(state: &State) -> Option<f64> {
    match state.project()?.scenario.demands {
        Demands::Generated(traffic) => traffic.ar,
        Demands::Reshaped { ar, .. } => ar,
        Demands::Listed(_) => None,
    }
}

fn marks(shown: &Comparison, ar: f64, quantity: Quantity) -> Series {
    let datum = |design: &Design| Datum {
        note: Some(design.mode().title().into()),
        ..Datum::at(ar, quantity.of_outcome(&design.outcome))
    };
    Series {
        name: "The plans above".into(),
        style: Style {
            ink: Ink::Text,
            marker: Marker::Diamond,
            hollow: true,
            stroke: Stroke::None,
        },
        data: shown.designs.iter().take(2).filter(|it| it.is_within_limits).map(datum).collect(),
    }
}

/// None if the mode has no runs.
fn series(runs: &[Run], mode: Mode, quantity: Quantity) -> Option<Series> {
    let mut runs = runs.iter().filter(|run| run.scenario().settings.mode == mode).peekable();
    runs.peek()?;
    let datum = |(&ar, run): (&f64, &Run)| {
        let outcome = run.outcome().filter(|_| run.is_finished() && run.fits_ducts())?;
        Some(Datum::at(ar, quantity.of_outcome(outcome)))
    };
    let data = RATIOS.iter().zip(runs).filter_map(datum).collect();
    Some(Series { name: mode.title().into(), style: Style::of_mode(mode), data })
}

fn note(job: &Job, network: &str) -> String {
    if let Status::Failed(alert) = &job.status {
        return format!("The sweep cannot go on. {}", alert.message);
    }
    let Scenario { demands, settings, .. } = job.batch.runs()[0].scenario();
    let unit = if settings.physics.in_gbps { " Gb/s" } else { "" };
    let traffic = match demands.traffic() {
        Some(traffic) => format!("connections of X = {}{unit} both ways together", traffic.x),
        None => "the listed connections".into(),
    };
    let method = words::method(settings);
    let is_any_missing = job.batch.runs().iter().any(|run| run.is_finished() && !run.fits_ducts());
    let gaps = if is_any_missing { " A plan that overfills a duct has no point." } else { "" };
    let stop = match job.status {
        Status::Stopped => " It was stopped before it had every point.",
        _ => "",
    };
    format!("{network}: {traffic}, split 1 : AR, by {method}.{gaps}{stop}")
}

/// Why the plans above are not on the lines.
fn remark(state: &State, job: &Job, marked: Option<&Comparison>) -> String {
    let method = words::method(&job.batch.runs()[0].scenario().settings);
    let is_cut_short =
        !state.is_busy() && !state.jobs.of(Owner::Comparison).is_some_and(comparison::is_finished);
    match marked.map(|shown| words::method(&shown.designs[0].plan().settings)) {
        Some(_) if is_cut_short => "The plans above were stopped early, and are the best found by then.".into(),
        Some(own) if own == method => String::new(),
        Some(own) => format!(
            "The plans above are by {own}. Trying harder saves fibres first, and fuller fibres can have far more crosstalk."
        ),
        None => "The plans above have no one AR, so they are not in these charts, and may differ much: a file’s demands may each go just one way.".into(),
    }
}
