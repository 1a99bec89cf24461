use contraflow_core::run::Run;
use contraflow_core::study::Measure;

use crate::Ink;
use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};

/// How a search has improved up to `now`, against the paper's method and the lower bound.
pub fn search_progress(search: &Run, paper: &Run, measure: Measure, now: f64) -> Chart {
    let (settings, history) = (&search.scenario().settings, search.history());
    let mut data: Vec<Datum> = Vec::new();
    for (seconds, summary) in history {
        data.extend(data.last().map(|last| Datum::at(*seconds, last.y)));
        data.push(Datum::at(*seconds, measure.of(summary, 0)));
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
            paper.plan().map(|plan| measure.of(&plan.summary, 0)),
        ),
    ];
    if measure == Measure::Fibres {
        let bound = history.last().and_then(|(_, summary)| summary.lower_bound);
        series.push(level("Lower bound", Ink::Backward, Stroke::Dashed, bound.map(f64::from)));
    }
    let y =
        Axis::new(measure.title(), if measure == Measure::Fibres { &[] } else { &[0.0] }).whole();
    Chart { x: Axis::new("Time (s)", &[0.0, end]), y, series }
}
