//! Blocking against load.

use contraflow_core::model::{Directions, Mode};
use contraflow_core::simulation::{Carried, Curve, Curves, Point};
use contraflow_core::sweeps::Estimate;

use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};
use crate::text::words;
use crate::{Ink, Scene};

/// The chart of requests blocked, with the load at which each curve passes each of
/// [`Curves::MARKS`].
pub fn blocking(curves: &Curves) -> Chart {
    let mut chart = chart(curves, "Requests blocked, %", |point| point.blocking);
    chart.y.marks = Curves::MARKS.map(|share| (100.0 * share, words::share(share))).into();
    let mut marks = Vec::new();
    for ((curve, points), series) in curves.iter().zip(&mut chart.series) {
        let mut loads = Vec::new();
        for share in Curves::MARKS {
            if let Carried::At(load) = Curves::carried(points, share) {
                loads.push(format!("{} at {}", words::share(share), words::load(load)));
                marks.push(Datum {
                    note: Some(words::curve(curve)),
                    ..Datum::at(load, 100.0 * share)
                });
            }
        }
        if !loads.is_empty() {
            series.name += &format!(": {}", loads.join(", "));
        }
    }
    chart.series.extend(dots("Load at 1 % and 0.1 %", Marker::Diamond, Ink::Text, marks));
    chart
}

pub fn bandwidth_blocking(curves: &Curves) -> Chart {
    chart(curves, "Bandwidth blocked, %", |point| point.bandwidth_blocking)
}

/// The charts of blocked requests and blocked bandwidth, side by side.
pub fn blocking_sheet(curves: &Curves) -> Scene {
    Scene::grid(
        [blocking(curves), bandwidth_blocking(curves)].map(|chart| chart.scene(520.0, 420.0)),
        2,
    )
}

fn chart(curves: &Curves, title: &str, estimate: fn(&Point) -> Estimate) -> Chart {
    let datum = |point: &Point| {
        let Estimate { mean, spread } = estimate(point);
        Datum { spread: spread.map(|spread| 100.0 * spread), ..Datum::at(point.load, 100.0 * mean) }
    };
    let line = |(curve, points): (Curve, &[Point])| Series {
        name: words::curve(curve),
        style: style(curve, curves),
        data: points.iter().filter(|point| point.upper_limit.is_none()).map(datum).collect(),
    };
    // Each curve's upper limits take its colour, and all share one entry of the legend.
    let limits = |(curve, points): (Curve, &[Point])| {
        let limit = |point: &Point| {
            let datum = Datum::at(point.load, 100.0 * point.upper_limit?);
            Some(Datum { note: Some(words::curve(curve)), ..datum })
        };
        let data = points.iter().filter_map(limit).collect();
        dots("None blocked: upper limit", Marker::Wedge, style(curve, curves).ink, data)
    };
    Chart {
        x: Axis::new("Load, Erlang", &[]),
        y: Axis { logarithmic: true, ..Axis::new(title, &[0.1, 1.0]) },
        series: curves.iter().map(line).chain(curves.iter().filter_map(limits)).collect(),
    }
}

fn dots(name: &str, marker: Marker, ink: Ink, data: Vec<Datum>) -> Option<Series> {
    let style = Style { ink, marker, hollow: false, stroke: Stroke::None };
    (!data.is_empty()).then(|| Series { name: name.into(), style, data })
}

/// A curve's style. Colour shows the policy if there are several, and otherwise the mode. The mode
/// also gives the marker, and fixed counter-propagating cores get a dashed line.
fn style(Curve { mode, directions, policy, .. }: Curve, curves: &Curves) -> Style {
    let mut style = Style::of_mode(mode);
    if curves.points.iter().any(|point| point.curve.policy != policy) {
        let inks = [Ink::Backward, Ink::Forward, Ink::Text];
        style.ink = inks[policy as usize % inks.len()];
        style.hollow = mode != Mode::Counter;
    }
    if (mode, directions) == (Mode::Counter, Directions::Fixed) {
        style.stroke = Stroke::Dashed;
    }
    style
}
