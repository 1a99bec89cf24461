//! Bit rates, reach, noise and crosstalk in dB. docs/physics.md gives the formulas and what they leave out.

mod doubts;
mod leakage;
mod noise;
mod optics;

use std::f64::consts::LN_10;

use serde::{Deserialize, Serialize};

pub use self::leakage::{Leakage, Source, decibels};
pub(crate) use self::noise::LineSystem;
pub use self::noise::{Noise, Quality};
pub(crate) use self::optics::{Impairment, Optics};
use super::error::{in_range, within};
use super::{Error, Metres, Slots};

/// The size of a demand of 1 Gb/s.
pub const GBPS: u32 = 1000;
/// Generated traffic is about as heavy with this many Gb/s as with one slot.
pub const GBPS_LIKE_A_SLOT: u32 = 10;

/// Light takes so long for a kilometre of fibre.
const MILLISECONDS_PER_KM: f64 = 0.0049;

/// The inverse of [`decibels`].
fn ratio(decibels: f64) -> f64 {
    libm::exp10(decibels / 10.0)
}

/// The delay of a route, in milliseconds.
pub fn delay(metres: Metres) -> f64 {
    MILLISECONDS_PER_KM * metres as f64 / 1000.0
}

/// A demand's size as people write it.
pub fn gbps(size: u32) -> f64 {
    f64::from(size) / f64::from(GBPS)
}

/// The size of a demand of so many Gb/s, if there is one.
pub fn size_of_gbps(gbps: f64) -> Option<u32> {
    let size = (gbps * f64::from(GBPS)).round();
    (0.0..=u32::MAX.into()).contains(&size).then_some(size as u32)
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Modulation {
    pub name: String,
    pub gbps_per_slot: f64,
    pub reach_km: f64,
    /// The most crosstalk that it bears.
    pub threshold_db: f64,
}

impl Modulation {
    /// The most whole metres that it reaches.
    fn reach_metres(&self) -> Metres {
        let nearest = (self.reach_km * 1000.0).round();
        nearest as Metres - Metres::from(nearest / 1000.0 > self.reach_km)
    }

    pub(crate) fn slots(&self, size: u32) -> Slots {
        size.div_ceil(self.rate())
    }

    /// The size that one slot carries.
    pub(crate) fn rate(&self) -> u32 {
        size_of_gbps(self.gbps_per_slot).unwrap_or(u32::MAX).max(1)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Physics {
    /// Whether the sizes of demands are bit rates, in place of slots.
    pub in_gbps: bool,
    pub modulations: Vec<Modulation>,
    /// Whether to leave out the demands that no format reaches, in place of refusing them.
    pub skip_unreachable: bool,
    /// Whether every lightpath must keep to its threshold.
    pub crosstalk_limit: bool,
    /// For demands in slots, which have no format.
    pub threshold_db: Option<f64>,
    /// h: the share of its power that a core passes to a neighbour in a metre.
    pub coupling: f64,
    /// r: the share of lost light that is scattered and recaptured backwards.
    pub backscatter: f64,
    pub loss_db_per_km: f64,
    pub span_km: f64,
    /// The paper's V, for cores 1, 2, and 3 or more neighbour steps apart.
    pub weights: [u32; 3],
    /// The cores' coordinates in any unit, for a fibre that is not built in.
    pub layout: Option<Vec<(f64, f64)>>,
}

impl Default for Physics {
    fn default() -> Self {
        let formats = [
            ("BPSK", 4000, -14.0),
            ("QPSK", 2000, -18.5),
            ("8QAM", 1000, -21.0),
            ("16QAM", 500, -25.0),
            ("32QAM", 250, -27.0),
            ("64QAM", 125, -34.0),
        ];
        let modulation = |((name, reach, threshold_db), bits): ((&str, u32, _), u32)| Modulation {
            name: name.into(),
            gbps_per_slot: 12.5 * f64::from(bits),
            reach_km: reach.into(),
            threshold_db,
        };
        Self {
            in_gbps: false,
            modulations: formats.into_iter().zip(1..).map(modulation).collect(),
            skip_unreachable: false,
            crosstalk_limit: false,
            threshold_db: None,
            coupling: 1e-10,
            backscatter: 1.26e-3,
            loss_db_per_km: 0.2,
            span_km: 80.0,
            weights: [100, 10, 1],
            layout: None,
        }
    }
}

impl Physics {
    /// What the settings' own ranges do not cover.
    pub(super) fn validate(&self) -> Result<(), Error> {
        in_range("modulations", "The number of formats", self.modulations.len() as u64, 1, 64_u32)?;
        for (place, format) in self.modulations.iter().enumerate() {
            let checked = within("", "its Gb/s in a slot", format.gbps_per_slot, 0.001, 10_000.0)
                .and_then(|()| within("", "its reach in km", format.reach_km, 0.001, 1e6))
                .and_then(|()| within("", "its threshold in dB", format.threshold_db, -100.0, 0.0));
            let twin = self.modulations[..place].iter().any(|other| other.name == format.name);
            let reason = checked
                .err()
                .map(|error| error.to_string())
                .or(twin.then(|| "it is listed twice. Rename one.".into()));
            reason.map_or(Ok(()), |reason| {
                Err(Error::BadModulation { name: format.name.clone(), reason })
            })?;
        }
        if self.crosstalk_limit && !self.in_gbps && self.threshold_db.is_none() {
            Err(Error::NoThreshold)
        } else {
            Ok(())
        }
    }

    /// The guard band, unless the user gives one.
    pub fn usual_guard(&self) -> Slots {
        self.in_gbps.into()
    }

    /// The number of cores, if a layout fixes it.
    pub fn cores(&self) -> Option<u32> {
        self.layout.as_ref().map(|layout| layout.len() as u32)
    }

    /// The place of the densest format that reaches so far.
    pub fn modulation_for(&self, metres: Metres) -> Option<usize> {
        let reaching = self
            .modulations
            .iter()
            .enumerate()
            .filter(|(_, format)| format.reach_km >= metres as f64 / 1000.0);
        reaching
            .min_by(|a, b| b.1.gbps_per_slot.total_cmp(&a.1.gbps_per_slot))
            .map(|(place, _)| place)
    }

    /// The most crosstalk, in dB, that a lightpath of this format may have.
    pub fn threshold(&self, modulation: Option<usize>) -> Option<f64> {
        modulation
            .and_then(|place| self.modulations.get(place))
            .map(|format| format.threshold_db)
            .or(self.threshold_db)
    }

    /// The spans of a link. An amplifier stands between each two.
    pub(crate) fn spans(&self, metres: Metres) -> f64 {
        (metres as f64 / 1000.0 / self.span_km).ceil().max(1.0)
    }

    /// The power that one lit neighbour adds along a link, as a share of the signal: if it runs the
    /// same way, and if it runs the opposite way.
    pub fn leaks(&self, metres: Metres) -> [f64; 2] {
        let spans = self.spans(metres);
        let loss = self.loss_db_per_km * LN_10 / 10.0 * metres as f64 / 1000.0 / spans;
        let scatter = if loss > 0.0 { libm::sinh(loss) / loss - libm::exp(-loss) } else { 0.0 };
        let same_way = self.coupling * metres as f64;
        [same_way, same_way * self.backscatter * scatter]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaks_have_their_published_values() {
        assert!((decibels(6.0 * Physics::default().leaks(1_000_000)[0]) + 32.22).abs() < 0.005);
        for (km, weaker) in [(80, 21.7), (100, 18.6)] {
            let [same, opposite] =
                Physics { span_km: 100.0, ..Physics::default() }.leaks(km * 1000);
            assert!((decibels(same / opposite) - weaker).abs() < 0.05, "{km} km");
        }
    }

    #[test]
    fn backscatter_agrees_with_a_numerical_integration() {
        // A neighbour's light enters where the signal leaves. It is scattered back at depth z, and
        // couples on its way in or on its way out.
        let physics = Physics::default();
        let steps = 20_000;
        for (metres, spans) in [(30_000, 1.0), (80_000, 1.0), (210_000, 3.0)] {
            let alpha = physics.loss_db_per_km * LN_10 / 10_000.0;
            let length = metres as f64 / spans;
            let depths = (0..steps).map(|step| (f64::from(step) + 0.5) * length / f64::from(steps));
            let noise = |z: f64| {
                2.0 * physics.coupling * z * physics.backscatter * alpha * (-2.0 * alpha * z).exp()
            };
            let span = depths.map(noise).sum::<f64>() * length
                / f64::from(steps)
                / (-alpha * length).exp();
            assert!((spans * span / physics.leaks(metres)[1] - 1.0).abs() < 1e-6, "{metres} m");
        }
    }

    #[test]
    fn the_densest_format_in_reach_sets_the_width() {
        let physics = Physics::default();
        let slots = |metres| {
            physics.modulation_for(metres).map(|place| physics.modulations[place].slots(100 * GBPS))
        };
        assert_eq!(
            [125_000, 500_000, 500_001, 4_000_000, 4_000_001].map(slots),
            [Some(2), Some(2), Some(3), Some(8), None]
        );
    }
}
