//! What a network is built from: its fibre, its amplified lines and its modulation formats.

use std::f64::consts::LN_10;

use serde::{Deserialize, Serialize};

use super::refusal::{in_range, within};
use super::{Fibre, Link, Rate, Refusal};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Catalogue {
    pub fibre: FibreKind,
    pub line: LineSystem,
    pub formats: Vec<Modulation>,
    /// The SNR in dB that each format needs, if the user has given it.
    pub snr_needed: Option<Vec<f64>>,
}

/// A kind of fibre. Its figures are in the units of their settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FibreKind {
    pub cores: u32,
    /// The cores' coordinates in any unit, for a fibre that is not built in.
    pub layout: Option<Vec<(f64, f64)>>,
    /// The paper's V, for cores 1, 2, and 3 or more neighbour steps apart.
    pub weights: [u32; 3],
    /// h: the share of its power that a core passes to a neighbour in a metre.
    pub coupling: f64,
    /// r: the share of lost light that is scattered and recaptured backwards.
    pub backscatter: f64,
    pub loss_db_per_km: f64,
    pub dispersion: f64,
    pub nonlinearity: f64,
    /// The two prices apply on a link that has no price of its own.
    pub price_per_km: f64,
    pub price_per_fibre: f64,
}

/// The amplifiers, and the channels that fill the band. Its figures are in the units of their settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LineSystem {
    pub span_km: f64,
    /// Without a launch power, each span takes its best.
    pub launch: Option<f64>,
    pub noise_figure: f64,
    pub baud: f64,
    pub spacing: f64,
    pub channels: u32,
    pub centre: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Modulation {
    pub name: String,
    pub gbps_per_slot: f64,
    pub reach_km: f64,
    /// The most crosstalk that the format bears.
    pub threshold_db: f64,
}

impl Default for Catalogue {
    fn default() -> Self {
        let formats = [
            ("BPSK", 4000, -14.0),
            ("QPSK", 2000, -18.5),
            ("8QAM", 1000, -21.0),
            ("16QAM", 500, -25.0),
            ("32QAM", 250, -27.0),
            ("64QAM", 125, -34.0),
        ];
        let format = |((name, reach, threshold_db), bits): ((&str, u32, _), u32)| Modulation {
            name: name.into(),
            gbps_per_slot: 12.5 * f64::from(bits),
            reach_km: reach.into(),
            threshold_db,
        };
        Self {
            fibre: FibreKind {
                cores: 7,
                layout: None,
                weights: [100, 10, 1],
                coupling: 1e-10,
                backscatter: 1.26e-3,
                loss_db_per_km: 0.2,
                dispersion: 21.3,
                nonlinearity: 1.27,
                price_per_km: 1.0,
                price_per_fibre: 0.0,
            },
            line: LineSystem {
                span_km: 80.0,
                launch: None,
                noise_figure: 5.5,
                baud: 32.0,
                spacing: 50.0,
                channels: 97,
                centre: 193.7,
            },
            formats: formats.into_iter().zip(1..).map(format).collect(),
            snr_needed: None,
        }
    }
}

impl Catalogue {
    pub fn cross_section(&self) -> Result<Fibre, Refusal> {
        Fibre::of(&self.fibre)
    }

    /// The price of one new fibre in a link.
    pub fn price(&self, link: &Link) -> f64 {
        let by_length = self.fibre.price_per_km * link.length.km() + self.fibre.price_per_fibre;
        link.duct.price.unwrap_or(by_length)
    }

    /// The power that one lit neighbour adds along a link, as a share of the signal: if the
    /// neighbour runs the same way, and if it runs the opposite way.
    pub fn leaks(&self, link: &Link) -> [f64; 2] {
        self.span_groups(link).fold([0.0; 2], |[same_way, opposite], spans| {
            let loss = spans.loss_db_per_km * LN_10 / 10.0 * spans.metres / 1000.0 / spans.count;
            let scatter = if loss > 0.0 { libm::sinh(loss) / loss - libm::exp(-loss) } else { 0.0 };
            let coupled = self.fibre.coupling * spans.metres;
            [same_way + coupled, opposite + coupled * self.fibre.backscatter * scatter]
        })
    }

    pub(super) fn check_formats(&self) -> Result<(), Refusal> {
        in_range("modulations", "The number of formats", self.formats.len() as u64, 1, 64_u32)?;
        for (place, format) in self.formats.iter().enumerate() {
            let checked = within("", "its Gb/s in a slot", format.gbps_per_slot, 0.001, 10_000.0)
                .and_then(|()| within("", "its reach in km", format.reach_km, 0.001, 1e6))
                .and_then(|()| within("", "its threshold in dB", format.threshold_db, -100.0, 0.0));
            let is_repeated = self.formats[..place].iter().any(|other| other.name == format.name);
            let name = || format.name.clone();
            checked
                .map_err(|refusal| Refusal::InFormat { name: name(), refusal: refusal.into() })?;
            if is_repeated {
                let reason = "it is listed twice. Rename one.".into();
                return Err(Refusal::BadModulation { name: name(), reason });
            }
        }
        Ok(())
    }
}

impl Modulation {
    /// The most whole metres that the format reaches.
    pub(crate) fn reach_metres(&self) -> u64 {
        let nearest = (self.reach_km * 1000.0).round();
        nearest as u64 - u64::from(nearest / 1000.0 > self.reach_km)
    }

    /// The slots that a rate in Mb/s takes.
    pub(crate) fn slots(&self, mbps: u32) -> u32 {
        mbps.div_ceil(self.mbps_per_slot())
    }

    pub(crate) fn mbps_per_slot(&self) -> u32 {
        Rate::from_gbps(self.gbps_per_slot).unwrap_or(Rate::MAX).mbps().max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Length;
    use crate::model::physics::decibels;

    fn leaks(catalogue: &Catalogue, km: f64) -> [f64; 2] {
        catalogue.leaks(&Link::new(0, 1, Length::from_km(km)))
    }

    #[test]
    fn leaks_have_their_published_values() {
        let mut catalogue = Catalogue::default();
        assert!((decibels(6.0 * leaks(&catalogue, 1000.0)[0]) + 32.22).abs() < 0.005);
        catalogue.line.span_km = 100.0;
        for (km, weaker) in [(80.0, 21.7), (100.0, 18.6)] {
            let [same, opposite] = leaks(&catalogue, km);
            assert!((decibels(same / opposite) - weaker).abs() < 0.05, "{km} km");
        }
    }

    #[test]
    fn backscatter_agrees_with_a_numerical_integration() {
        // A neighbour's light enters where the signal leaves. It is scattered back at depth z, and
        // couples on its way in or on its way out.
        let catalogue = Catalogue::default();
        let fibre = &catalogue.fibre;
        let steps = 20_000;
        for (km, spans) in [(30.0, 1.0), (80.0, 1.0), (210.0, 3.0)] {
            let alpha = fibre.loss_db_per_km * LN_10 / 10_000.0;
            let length = 1000.0 * km / spans;
            let depths = (0..steps).map(|step| (f64::from(step) + 0.5) * length / f64::from(steps));
            let noise = |z: f64| {
                2.0 * fibre.coupling * z * fibre.backscatter * alpha * (-2.0 * alpha * z).exp()
            };
            let span = depths.map(noise).sum::<f64>() * length
                / f64::from(steps)
                / (-alpha * length).exp();
            assert!((spans * span / leaks(&catalogue, km)[1] - 1.0).abs() < 1e-6, "{km} km");
        }
    }
}
