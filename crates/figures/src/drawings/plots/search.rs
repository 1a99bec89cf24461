use contraflow_core::run::Run;
use contraflow_core::study::{Measure, Quantity};

use crate::Ink;
use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};

/// The chart of a search's progress up to `now`, against the paper's method and the lower bound.
pub fn search_progress(
    search: &Run,
    paper: &Run,
    quantity: impl Into<Quantity>,
    now: f64,
) -> Chart {
    let quantity = quantity.into();
    // Each value that a run has had, with the bound on it.
    let values_of = |run: &Run| match quantity {
        Quantity::Measure(measure) => Vec::from_iter(
            run.history()
                .iter()
                .map(|(_, summary)| (measure.of(summary, 0), summary.lower_bound.map(f64::from))),
        ),
        _ => run.cost_history().to_vec(),
    };
    let (settings, history) = (&search.scenario().settings, search.history());
    let mut data: Vec<Datum> = Vec::new();
    for ((seconds, _), (value, _)) in history.iter().zip(values_of(search)) {
        data.extend(data.last().map(|last| Datum::at(*seconds, last.y)));
        data.push(Datum::at(*seconds, value));
    }
    data.extend(data.last().map(|last| Datum::at(now.max(last.x), last.y)));
    let end = now.max(settings.time_limit.unwrap_or(0.0));
    let style = Style { marker: Marker::None, ..Style::of_mode(settings.mode) };
    let level = |name: &str, ink, stroke, value: Option<f64>| {
        let data = value.into_iter().flat_map(|y| [Datum::at(0.0, y), Datum::at(end, y)]).collect();
        Series { name: name.into(), style: Style { ink, stroke, ..style }, data }
    };
    let mut series = vec![
        Series { name: format!("{}, {}", settings.mode.title(), settings.method), style, data },
        level(
            "The paper’s least cost",
            Ink::Muted,
            Stroke::Dashed,
            paper
                .outcome()
                .filter(|_| paper.fits_ducts())
                .map(|outcome| quantity.of_outcome(outcome)),
        ),
    ];
    let is_outlay = [Measure::Fibres.into(), Quantity::Cost].contains(&quantity);
    if is_outlay {
        let bound = values_of(search).last().and_then(|&(_, bound)| bound);
        series.push(level("Lower bound", Ink::Backward, Stroke::Dashed, bound));
    }
    let y = Axis::new(quantity.title(), if is_outlay { &[] } else { &[0.0] }).whole();
    Chart { x: Axis::new("Time (s)", &[0.0, end]), y, series }
}
