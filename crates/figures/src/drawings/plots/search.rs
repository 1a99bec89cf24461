use contraflow_core::model::{Plan, Project};
use contraflow_core::planning::{Milestone, Run};
use contraflow_core::sweeps::{Measure, Quantity};

use crate::Ink;
use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};

/// The chart of a search's progress up to `now`, against the paper's method and the lower bound.
pub fn search_progress(
    search: &Run,
    paper: &Run,
    quantity: impl Into<Quantity>,
    now: f64,
) -> Chart {
    let paper = paper.plan().filter(|_| paper.fits_ducts());
    history_chart(search.project(), search.history(), paper, quantity.into(), now)
}

/// The chart of [`search_progress`], from the search's history and the plan by the paper's method.
pub(crate) fn history_chart(
    Project { question, solver }: &Project,
    history: &[Milestone],
    paper: Option<&Plan>,
    quantity: Quantity,
    now: f64,
) -> Chart {
    let mut data: Vec<Datum> = Vec::new();
    for milestone in history {
        data.extend(data.last().map(|last| Datum::at(milestone.seconds, last.y)));
        data.push(Datum::at(milestone.seconds, value(milestone, quantity)));
    }
    data.extend(data.last().map(|last| Datum::at(now.max(last.x), last.y)));
    let end = now.max(solver.time_limit.unwrap_or(0.0));
    let style = Style { marker: Marker::None, ..Style::of_mode(question.rules.mode) };
    let level = |name: &str, ink, stroke, value: Option<f64>| {
        let data = value.into_iter().flat_map(|y| [Datum::at(0.0, y), Datum::at(end, y)]).collect();
        Series { name: name.into(), style: Style { ink, stroke, ..style }, data }
    };
    let mut series = vec![
        Series { name: format!("{}, {}", question.rules.mode.title(), solver.method), style, data },
        level(
            "The paper’s least cost",
            Ink::Muted,
            Stroke::Dashed,
            paper.map(|plan| quantity.of_plan(plan)),
        ),
    ];
    let is_outlay = [Measure::Fibres.into(), Quantity::Cost].contains(&quantity);
    if is_outlay {
        let bound = history.last().and_then(|Milestone { summary, .. }| match quantity {
            Quantity::Cost => summary.cost_bound,
            _ => summary.lower_bound.map(f64::from),
        });
        series.push(level("Lower bound", Ink::Backward, Stroke::Dashed, bound));
    }
    let y = Axis::new(quantity.title(), if is_outlay { &[] } else { &[0.0] }).whole();
    Chart { x: Axis::new("Time (s)", &[0.0, end]), y, series }
}

fn value(Milestone { summary, cost, .. }: &Milestone, quantity: Quantity) -> f64 {
    match quantity {
        Quantity::Measure(Measure::Fibres) => summary.fibres.into(),
        Quantity::Measure(Measure::AverageCrosstalk) => summary.average_crosstalk,
        // A run's history does not record the wasted slots.
        Quantity::Measure(Measure::WastedSlots) => 0.0,
        _ => *cost,
    }
}
