use contraflow_core::model::{Method, Mode};
use contraflow_core::sweeps::{Design, Estimate, Measure, Quantity, Results, Trial, Variable};

use crate::Scene;
use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};

/// The chart of a quantity's mean over seeds, with its confidence band. A point's id is the number
/// of its first run.
pub fn sweep(results: &Results, quantity: impl Into<Quantity>) -> Chart {
    let quantity = quantity.into();
    chart(results, quantity.title(), |design, value| results.mean(quantity, design, value))
}

/// The chart of the fibres, or the cost, that each design saves against the conventional one.
pub fn saving(results: &Results) -> Chart {
    let title = format!("{} saved against conventional", results.aim.title());
    let mut chart =
        chart(results, &title, |design, value| results.saving(results.aim, design, value));
    // A saving may be negative, so its band must not end at 0.
    let data = chart.series.iter().flat_map(|series| &series.data);
    chart.y.covers.extend(data.map(|datum| datum.y - datum.spread.unwrap_or(0.0)));
    chart
}

/// All four charts of a sweep on one sheet.
pub fn sweep_sheet(results: &Results) -> Scene {
    let [crosstalk, wasted] =
        [Measure::AverageCrosstalk, Measure::WastedSlots].map(|measure| sweep(results, measure));
    Scene::grid(
        [sweep(results, results.aim), crosstalk, saving(results), wasted]
            .map(|chart| chart.scene(460.0, 340.0)),
        2,
    )
}

fn chart(
    results: &Results,
    title: &str,
    estimate: impl Fn(Design, f64) -> Option<Estimate>,
) -> Chart {
    let values = results.values();
    let series = |design: Design| {
        let datum = |&value: &f64| {
            let Estimate { mean, spread } = estimate(design, value)?;
            let trials = Vec::from_iter(results.at(design, value));
            Some(Datum {
                x: value,
                y: mean,
                spread,
                id: Some(trials.first()?.case.number),
                note: proof(&trials),
            })
        };
        let data = Vec::from_iter(values.iter().filter_map(datum));
        let mut name = format!("{}, {}", design.0.title(), design.1.title());
        if design.1 == Method::Exact {
            name += &format!(
                " ({})",
                proof(&Vec::from_iter(
                    results.trials().filter(|trial| trial.case.design == design)
                ))?
            );
        }
        (!data.is_empty()).then(|| Series { name, style: style(design), data })
    };
    let name = if results.over == Variable::X && results.in_gbps {
        "Size X (Gb/s)"
    } else {
        results.over.title()
    };
    let x = Axis { logarithmic: results.over == Variable::Coupling, ..Axis::new(name, &values) };
    let x = if values.iter().all(|value| value.fract() == 0.0) { x.whole() } else { x };
    Chart {
        x,
        y: Axis::new(title, &[0.0]),
        series: results.designs().into_iter().filter_map(series).collect(),
    }
}

/// A note on how much the exact model proved in these runs.
fn proof(trials: &[&Trial]) -> Option<String> {
    trials.first()?.summary.optimal?;
    let fewest = trials
        .iter()
        .filter(|trial| trial.summary.lower_bound == Some(trial.summary.fibres))
        .count();
    Some(match trials.iter().all(|trial| trial.summary.optimal == Some(true)) {
        true => "proved".into(),
        false => format!("fibres proved in {fewest} of {}, crosstalk open", trials.len()),
    })
}

/// A design's style. Marker, fill and stroke together tell designs apart without colour.
fn style((mode, method): Design) -> Style {
    let style = Style {
        hollow: matches!(method, Method::FirstFit | Method::Exact),
        ..Style::of_mode(mode)
    };
    match (method, mode) {
        (Method::FirstFit, _) => Style { stroke: Stroke::Dashed, ..style },
        (Method::LeastCost, _) => style,
        (Method::Search | Method::Exact, Mode::Counter) => {
            Style { marker: Marker::Diamond, ..style }
        }
        (Method::Search | Method::Exact, Mode::Co) => Style { marker: Marker::Wedge, ..style },
        (Method::Search | Method::Exact, Mode::OneWay) => {
            Style { marker: Marker::Pentagon, ..style }
        }
    }
}
