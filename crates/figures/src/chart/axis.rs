use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use crate::text::words::rounded;

#[derive(Clone, Debug, Default)]
pub struct Axis {
    /// The quantity and its unit.
    pub name: String,
    /// Values that must be in view, whatever the data.
    pub covers: Vec<f64>,
    /// Whether only whole numbers get a tick.
    pub whole: bool,
    pub logarithmic: bool,
    /// Values to mark with a dashed line, each with its label.
    pub marks: Vec<(f64, String)>,
}

impl Axis {
    pub fn new(name: impl Into<String>, covers: &[f64]) -> Self {
        Self { name: name.into(), covers: covers.to_vec(), ..Self::default() }
    }

    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    pub(super) fn fit(&self, values: impl Iterator<Item = f64>, most_ticks: usize) -> Scale {
        let logarithmic = self.logarithmic;
        let values = values
            .chain(self.covers.iter().copied())
            .chain(self.marks.iter().map(|(value, _)| *value))
            .map(|value| to_axis_units(value, logarithmic));
        let ends = values.filter(|value| value.is_finite()).map(|value| (value, value));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let pad = if high > low { (high - low) * 0.05 } else { 1.0 };
        let (low, high) = (if low == 0.0 { low } else { low - pad }, high + pad);
        let mut ticks = RangedCoordf64::from(low..high).key_points(most_ticks.max(3));
        ticks.retain(|tick| !(self.whole || logarithmic) || (tick - tick.round()).abs() < 1e-6);
        let ticks =
            ticks.into_iter().map(|tick| if logarithmic { 10_f64.powf(tick) } else { tick });
        Scale {
            low,
            high,
            logarithmic,
            ticks: ticks
                .map(|tick| (tick, label(tick, if logarithmic { tick } else { high })))
                .collect(),
        }
    }
}

/// An axis fitted to its data.
pub(super) struct Scale {
    low: f64,
    high: f64,
    logarithmic: bool,
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// How far along the axis a value lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        ((to_axis_units(value, self.logarithmic) - self.low) / (self.high - self.low))
            .clamp(0.0, 1.0)
    }
}

fn to_axis_units(value: f64, logarithmic: bool) -> f64 {
    if logarithmic { value.max(0.0).log10() } else { value }
}

/// The text of a tick. `largest` sets the unit (k or M), so that ticks can share one.
fn label(tick: f64, largest: f64) -> String {
    match largest {
        _ if tick == 0.0 => rounded(tick),
        1e6.. => format!("{} M", rounded(tick / 1e6)),
        1e4.. => format!("{} k", rounded(tick / 1e3)),
        _ => rounded(tick),
    }
}
