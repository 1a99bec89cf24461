use contraflow_core::model::{Lightpath, Mode, Plan};

use crate::chart::{Axis, Chart, Datum, Marker, Series, Stroke, Style};

const MOST_POINTS: usize = 60;

/// The chart of the share of each plan's lightpaths at or above a level of crosstalk, with the
/// thresholds in use. Each plan comes with its lightpaths' crosstalk in dB.
pub fn decibels(plans: &[(&Plan, &[Option<f64>])]) -> Chart {
    let lowest = plans
        .iter()
        .flat_map(|(_, levels)| levels.iter().flatten())
        .copied()
        .fold(f64::MAX, f64::min);
    let curve = |&(plan, levels): &(&Plan, &[Option<f64>])| {
        let mut sorted = Vec::from_iter(levels.iter().flatten().copied());
        sorted.sort_by(|a, b| b.total_cmp(a));
        let ranks = (0..sorted.len())
            .step_by(sorted.len().div_ceil(MOST_POINTS).max(1))
            .chain(sorted.len().checked_sub(1));
        let mut data: Vec<_> = ranks
            .rev()
            .map(|rank| Datum::at(sorted[rank], 100.0 * (rank + 1) as f64 / levels.len() as f64))
            .collect();
        data.splice(..0, data.first().map(|first| Datum::at(lowest, first.y)));
        let mode = plan.rules.mode;
        let stroke = if mode == Mode::Counter { Stroke::Solid } else { Stroke::Dashed };
        Series {
            name: mode.title().into(),
            style: Style { marker: Marker::None, stroke, ..Style::of_mode(mode) },
            data,
        }
    };
    let mut marks = Vec::new();
    for (plan, _) in plans {
        for Lightpath { segment, .. } in plan.lightpaths() {
            let name = segment.format.map_or("threshold", |it| &plan.catalogue.formats[it].name);
            if let Some(threshold) = plan.threshold(segment)
                && marks.iter().all(|(_, known)| known != name)
            {
                marks.push((threshold, name.to_owned()));
            }
        }
    }
    let x = Axis { marks, ..Axis::new("Crosstalk (dB)", &[]) };
    Chart {
        x,
        y: Axis::new("Lightpaths with this or more (%)", &[0.0, 100.0]),
        series: plans.iter().map(curve).collect(),
    }
}
