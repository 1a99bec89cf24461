//! The charts over AR: beside the main result, under Details, and as the first picture of Studies.

use contraflow_core::model::Mode;
use contraflow_core::sweeps::{Measure, Quantity};
use contraflow_figures::chart::{Datum, Series, Style};
use contraflow_figures::drawings::plots;
use contraflow_figures::text::words;

use crate::platform::dom;
use crate::state::asymmetry::{Curves, SweptPlan};
use crate::state::comparison::Comparison;
use crate::state::design::Design;
use crate::state::jobs::{Owner, Status};
use crate::state::page::State;
use crate::state::wording;
use crate::views::figure::{self, Handlers};
use crate::views::memo;

/// Each chart's id, and whether it shows crosstalk rather than fibres or cost.
const CHARTS: [(&str, bool); 3] =
    [("ar-fibres", false), ("ar-crosstalk", true), ("study-preview", false)];

pub fn bind() {
    for (id, _) in CHARTS {
        figure::bind(id, Handlers::NONE);
    }
}

pub fn show(state: &State) {
    let job = state.jobs.of(Owner::Asymmetry);
    let curves = state.curves.as_ref().filter(|_| job.is_some() && state.are_curves_current());
    let note = match curves {
        Some(curves) => &curves.caption,
        None if job.is_some() => "Planning…",
        None => "These charts need a plan for the settings above.",
    };
    dom::set_text("asymmetry-note", note);
    dom::set_text("asymmetry-remark", &curves.map(|_| remark(state)).unwrap_or_default());
    let effort = curves.map(|it| format!("lines: best of {}", wording::tries(it.orders)));
    let (flag, has_failed) = match job.map(|job| (&job.status, job.schedule.is_finished())) {
        Some((Status::Failed(_), _)) => ("", true),
        Some((Status::Stopped, false)) => ("stopped early", false),
        Some((Status::Running, false)) if curves.is_none() => ("planning…", false),
        Some((Status::Running, false)) => ("refining…", false),
        Some(_) => (effort.as_deref().unwrap_or(""), false),
        None => ("", state.shown.is_some()),
    };
    dom::set_text("asymmetry-flag", flag);
    dom::set_class(&dom::get("asymmetry-panel"), "failed", has_failed);
    if memo::is_new("curves", curves.is_some()) {
        for (id, _) in CHARTS {
            dom::set_class(&dom::get(id), "old", curves.is_none());
            for button in dom::all(&format!("#{id} .saves button")) {
                _ = button.toggle_attribute_with_force("disabled", curves.is_none());
            }
        }
    }
}

pub fn draw(state: &State) {
    let Some(curves) = &state.curves else { return };
    // While a slider moves, the mark stays with the plans on screen.
    let present = state.shown.as_ref().and_then(|shown| Some((shown, shown.ar?)));
    let points = Vec::from_iter(curves.plans.iter().map(|it| (it.outlay + it.crosstalk).to_bits()));
    let content = memo::hash((curves.job, points, present.map(|(shown, _)| shown.stamp)));
    for (id, is_of_crosstalk) in CHARTS {
        let quantity = if is_of_crosstalk {
            Measure::AverageCrosstalk.into()
        } else {
            Quantity::from(curves.aim)
        };
        let (_, height) = figure::size(id);
        figure::animate_on(id, (curves.job, present.map(|(shown, _)| shown.job)));
        figure::draw_or_print(id, memo::hash((content, height as u32)), &|width, is_for_print| {
            let marks = present.filter(|_| !is_for_print).map(|(it, ar)| marks(it, ar, quantity));
            let size = (width, if is_for_print { 270.0 } else { height });
            let lines = lines(curves, is_of_crosstalk);
            plots::asymmetry(quantity.title(), lines, marks.unwrap_or_default(), size)
        });
    }
}

fn lines(curves: &Curves, is_of_crosstalk: bool) -> Vec<Series> {
    let datum =
        |it: &SweptPlan| Datum::at(it.ar, if is_of_crosstalk { it.crosstalk } else { it.outlay });
    let line = |&mode: &Mode| Series {
        name: words::design(mode, curves.cores).into(),
        style: Style::of_mode(mode),
        data: curves.plans.iter().filter(|plan| plan.mode == mode).map(datum).collect(),
    };
    Mode::ALL.iter().map(line).filter(|series| !series.data.is_empty()).collect()
}

fn marks(shown: &Comparison, ar: f64, quantity: Quantity) -> Vec<Series> {
    let mark = |design: &Design| Series {
        name: "The plans above".into(),
        style: Style::of_mode(design.mode()),
        data: vec![Datum {
            note: Some(design.title().into()),
            ..Datum::at(ar, quantity.of_plan(&design.plan))
        }],
    };
    shown.designs.iter().take(2).filter(|design| design.is_within_limits).map(mark).collect()
}

/// Why the plans of the headline are not on the lines.
fn remark(state: &State) -> String {
    match state.finished() {
        Some(Comparison { ar: None, .. }) => {
            "The plans above have no one AR, so they are not marked, and may differ much: a file’s demands may each go just one way.".into()
        }
        Some(result) => format!(
            "The marks are the plans above, made {}. Trying harder saves fibres first, and fuller fibres can have far more crosstalk.",
            wording::how_made(result)
        ),
        None => String::new(),
    }
}
