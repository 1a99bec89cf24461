use contraflow_core::frontier::Frontier;
use contraflow_core::study::Measure;
use contraflow_core::{Method, Mode, Plan};

use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};

/// A point's id is its plan's place in [`Frontier::plans`].
pub fn frontier(frontier: &Frontier) -> Chart {
    let datum = |id, fibres: u32, plan: &Plan| Datum {
        id: Some(id),
        ..Datum::at(fibres.into(), plan.summary.average_crosstalk)
    };
    let mode = frontier.plans().next().map_or(Mode::Counter, |plan| plan.settings.mode);
    let points =
        frontier.points.iter().enumerate().map(|(id, (fibres, plan))| datum(id, *fibres, plan));
    let mut series = vec![Series {
        name: format!("{}, search", mode.title()),
        style: Style::of_mode(mode),
        data: points.collect(),
    }];
    for (plan, id) in frontier.marks.iter().zip(frontier.points.len()..) {
        let (mode, method) = (plan.settings.mode, plan.settings.method);
        let mut style = Style { hollow: true, stroke: Stroke::None, ..Style::of_mode(mode) };
        if method == Method::FirstFit {
            style.marker = Marker::Diamond;
        }
        let name = format!("{}, {}", mode.title(), method.title());
        series.push(Series { name, style, data: vec![datum(id, plan.summary.fibres, plan)] });
    }
    Chart {
        x: Axis::new("Fibres allowed", &[]).whole(),
        y: Axis::new(Measure::AverageCrosstalk.title(), &[0.0]),
        series,
    }
}
