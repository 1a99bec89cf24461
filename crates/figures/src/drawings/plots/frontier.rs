use contraflow_core::frontier::{Frontier, TradeOff};
use contraflow_core::study::Measure;
use contraflow_core::{Aim, Method, Mode, Outcome};

use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};
use crate::text::words::rounded;

/// A greedy plan above this multiple of the curve's highest point is left out, as it would flatten
/// the curve.
const MOST_ABOVE: f64 = 2.0;

/// The chart of crosstalk against the fibres or cost allowed. A point's id is its index in
/// [`TradeOff::outcomes`].
pub fn trade_off(trade_off: &TradeOff) -> Chart {
    let datum = |id, outlay: f64, outcome: &Outcome| Datum {
        id: Some(id),
        ..Datum::at(outlay, outcome.plan.summary.average_crosstalk)
    };
    let own_mode =
        trade_off.outcomes().next().map_or(Mode::Counter, |first| first.plan.settings.mode);
    let crosstalk = |outcome: &Outcome| outcome.plan.summary.average_crosstalk;
    let highest = trade_off.points.iter().map(|(_, it)| crosstalk(it)).fold(0.0, f64::max);
    // Once there is no crosstalk left, more fibres gain nothing.
    let first_zero = trade_off.points.iter().position(|(_, it)| crosstalk(it) == 0.0);
    let points =
        trade_off.points.iter().enumerate().take(first_zero.map_or(usize::MAX, |at| at + 2));
    let points = points.map(|(id, (limit, outcome))| datum(id, *limit, outcome));
    let mut series = vec![Series {
        name: format!("{}, search", own_mode.title()),
        style: Style::of_mode(own_mode),
        data: points.collect(),
    }];
    for (outcome, id) in trade_off.marks.iter().zip(trade_off.points.len()..) {
        let (mode, method) = (outcome.plan.settings.mode, outcome.plan.settings.method);
        let mut style = Style { hollow: true, stroke: Stroke::None, ..Style::of_mode(mode) };
        if method == Method::FirstFit {
            style.marker = Marker::Diamond;
        }
        let mut name = format!("{}, {}", mode.title(), method.title());
        let mut data = vec![datum(id, outcome.outlay(), outcome)];
        if (highest > 0.0 || mode != own_mode) && data[0].y > MOST_ABOVE * highest {
            let [outlay, crosstalk] = [data[0].x, data[0].y].map(rounded);
            name += &format!(": {crosstalk} at {outlay}, far above the chart");
            data.clear();
        }
        series.push(Series { name, style, data });
    }
    let x = Axis::new(format!("{} allowed", trade_off.aim.title()), &[]);
    Chart {
        x: if trade_off.aim == Aim::Fibres { x.whole() } else { x },
        y: Axis::new(Measure::AverageCrosstalk.title(), &[0.0]),
        series,
    }
}

/// The [`trade_off`] chart for the paper's problem.
pub fn frontier(frontier: &Frontier) -> Chart {
    trade_off(&frontier.into())
}
