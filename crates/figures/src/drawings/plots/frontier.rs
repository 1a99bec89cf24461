use contraflow_core::model::{Aim, Method, Mode, Plan};
use contraflow_core::planning::frontier::Frontier;
use contraflow_core::sweeps::Measure;

use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};
use crate::text::words::rounded;

/// A greedy plan above this multiple of the curve's highest point is left out, as it would flatten
/// the curve.
const MOST_ABOVE: f64 = 2.0;

/// The chart of crosstalk against the fibres or cost allowed. A point's id is its index in
/// [`Frontier::plans`].
pub fn frontier(frontier: &Frontier) -> Chart {
    let datum = |id, outlay: f64, plan: &Plan| Datum {
        id: Some(id),
        ..Datum::at(outlay, plan.summary.average_crosstalk)
    };
    let own_mode = frontier.plans().next().map_or(Mode::Counter, |first| first.rules.mode);
    let crosstalk = |plan: &Plan| plan.summary.average_crosstalk;
    let highest = frontier.points.iter().map(|(_, it)| crosstalk(it)).fold(0.0, f64::max);
    // Once there is no crosstalk left, more fibres gain nothing.
    let first_zero = frontier.points.iter().position(|(_, it)| crosstalk(it) == 0.0);
    let points =
        frontier.points.iter().enumerate().take(first_zero.map_or(usize::MAX, |at| at + 2));
    let points = points.map(|(id, (limit, plan))| datum(id, *limit, plan));
    let mut series = vec![Series {
        name: format!("{}, search", own_mode.title()),
        style: Style::of_mode(own_mode),
        data: points.collect(),
    }];
    for (plan, id) in frontier.marks.iter().zip(frontier.points.len()..) {
        let (mode, method) = (plan.rules.mode, plan.solver.method);
        let mut style = Style { hollow: true, stroke: Stroke::None, ..Style::of_mode(mode) };
        if method == Method::FirstFit {
            style.marker = Marker::Diamond;
        }
        let mut name = format!("{}, {}", mode.title(), method.title());
        let mut data = vec![datum(id, plan.outlay(), plan)];
        if (highest > 0.0 || mode != own_mode) && data[0].y > MOST_ABOVE * highest {
            let [outlay, crosstalk] = [data[0].x, data[0].y].map(rounded);
            name += &format!(": {crosstalk} at {outlay}, far above the chart");
            data.clear();
        }
        series.push(Series { name, style, data });
    }
    let x = Axis::new(format!("{} allowed", frontier.aim.title()), &[]);
    Chart {
        x: if frontier.aim == Aim::Fibres { x.whole() } else { x },
        y: Axis::new(Measure::AverageCrosstalk.title(), &[0.0]),
        series,
    }
}
