//! The signal-to-noise ratio of a route, by the incoherent Gaussian-noise model. The band is taken as
//! full, so that the noise does not depend on the plan and adds up link by link.

use std::f64::consts::{LN_10, PI};

use super::{Physics, decibels, ratio};
use crate::model::settings::SNR_NEEDED;
use crate::model::{Hop, Lightpath, Metres, Network, Outcome, Reach, Refusal, Rules};

const PLANCK: f64 = 6.626_070_15e-34;
pub(super) const SLOT_GHZ: f64 = 12.5;
/// What enters the booster after a node.
const NODE_OUTPUT_DBM: f64 = -20.0;
/// Of the transmitter and of adding and dropping, in the width of a slot.
const TERMINAL_OSNR_DB: [f64; 2] = [40.0, 38.0];
/// For 1 to 6 bits a symbol, at a bit error rate of 1.5·10⁻². One bit carries [`SLOT_GHZ`] Gb/s in a slot.
const SNR_NEEDED_DB: [f64; 6] = [3.71, 6.72, 10.84, 13.24, 16.16, 19.01];
const LEAST_SNR_DB: f64 = -10.0;

/// Where a lightpath's noise comes from, each as a share of its signal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Noise {
    /// The spontaneous emission of those that follow the spans.
    pub amplifiers: f64,
    pub nonlinearity: f64,
    /// That of the booster after each node.
    pub nodes: f64,
    /// The transmitter, and adding and dropping.
    pub terminals: f64,
    pub crosstalk: f64,
}

impl Noise {
    pub fn total(&self) -> f64 {
        self.amplifiers + self.nonlinearity + self.nodes + self.terminals + self.crosstalk
    }

    /// Each source by its name, with its share of all the noise.
    pub fn shares(&self) -> [(&'static str, f64); 5] {
        let sources = [
            ("amplifiers", self.amplifiers),
            ("nonlinearity", self.nonlinearity),
            ("nodes", self.nodes),
            ("terminals", self.terminals),
            ("crosstalk", self.crosstalk),
        ];
        sources.map(|(name, noise)| (name, noise / self.total()))
    }
}

/// The fibre, the amplifiers and the channels.
pub(crate) struct LineSystem<'a> {
    pub physics: &'a Physics,
    pub rules: &'a Rules,
}

impl LineSystem<'_> {
    /// Without the terminals.
    pub fn link_noise(&self, metres: Metres) -> Noise {
        let spans = self.physics.spans(metres);
        let span = metres as f64 / spans;
        let loss = self.physics.loss_db_per_km * LN_10 / 1e4;
        let emission = self.emission() * libm::exp(loss * span);
        let efficiency = self.nonlinear_efficiency(loss, span);
        let best_power = || libm::cbrt(emission / (2.0 * efficiency)).min(1.0);
        let power = self.rules.launch.map_or_else(best_power, watts);
        Noise {
            amplifiers: spans * emission / power,
            nonlinearity: spans * efficiency * power * power,
            nodes: self.emission() / watts(NODE_OUTPUT_DBM),
            ..Noise::default()
        }
    }

    pub fn terminal_noise(&self) -> f64 {
        self.rules.baud / SLOT_GHZ * TERMINAL_OSNR_DB.map(|osnr| ratio(-osnr)).iter().sum::<f64>()
    }

    /// Without crosstalk.
    pub fn route_noise(&self, network: &Network, route: &[Hop]) -> Noise {
        let mut noise = Noise { terminals: self.terminal_noise(), ..Noise::default() };
        for hop in route {
            let link = self.link_noise(network.links[hop.link()].metres);
            noise.amplifiers += link.amplifiers;
            noise.nonlinearity += link.nonlinearity;
            noise.nodes += link.nodes;
        }
        noise
    }

    /// In dB, for the format at this place of the table.
    pub fn snr_needed(&self, modulation: usize) -> f64 {
        let given = self.rules.snr_needed.as_ref().and_then(|needs| needs.get(modulation));
        let usual = || usual_snr(self.physics.modulations[modulation].gbps_per_slot / SLOT_GHZ);
        given.copied().unwrap_or_else(usual)
    }

    /// What the settings' own ranges do not cover.
    pub fn validate(&self) -> Result<(), Refusal> {
        if self.rules.spacing < self.rules.baud {
            return Err(Refusal::ChannelsOverlap);
        }
        let formats = self.physics.modulations.len();
        let is_sound = |needs: &Vec<f64>| {
            needs.len() == formats && needs.iter().all(|need| (LEAST_SNR_DB..=60.0).contains(need))
        };
        if self.rules.snr_needed.as_ref().is_none_or(is_sound) {
            Ok(())
        } else {
            Err(Refusal::OneForEachFormat { setting: &SNR_NEEDED, formats })
        }
    }

    /// The noise of an amplifier in one channel, in watts at its input.
    fn emission(&self) -> f64 {
        ratio(self.rules.noise_figure) * PLANCK * self.rules.centre * 1e12 * self.rules.baud * 1e9
    }

    /// η: a span adds η·P² of the signal at the power P (Poggiolini's closed form).
    fn nonlinear_efficiency(&self, loss: f64, span: f64) -> f64 {
        let Rules { baud, spacing, channels, dispersion, nonlinearity, .. } = *self.rules;
        let phase = nonlinearity * 1e-3 * (1.0 - libm::exp(-loss * span)) / loss;
        let walk_off = dispersion * 1e-27 / loss * (baud * 1e9) * (baud * 1e9);
        let comb = libm::pow(channels.into(), 2.0 * baud / spacing);
        8.0 / 27.0 * phase * phase / (PI * walk_off) * libm::asinh(PI * PI / 2.0 * walk_off * comb)
    }
}

fn watts(dbm: f64) -> f64 {
    1e-3 * ratio(dbm)
}

/// Between whole bits it interpolates. Past the table a bit takes 3 dB, and below it the SNR follows the rate.
fn usual_snr(bits: f64) -> f64 {
    if bits < 1.0 {
        return (SNR_NEEDED_DB[0] + decibels(bits)).max(LEAST_SNR_DB);
    }
    let below = (bits as usize).min(SNR_NEEDED_DB.len());
    let low = SNR_NEEDED_DB[below - 1];
    let step = SNR_NEEDED_DB.get(below).map_or(3.0, |high| high - low);
    low + step * (bits - below as f64)
}

/// How well a lightpath's signal arrives.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    pub noise: Noise,
    /// The SNR that its format needs.
    pub needed_db: f64,
    /// The middle of its lit slots.
    pub terahertz: f64,
}

impl Quality {
    pub fn snr_db(&self) -> f64 {
        -decibels(self.noise.total())
    }

    /// By how much its SNR passes what its format needs.
    pub fn margin_db(&self) -> f64 {
        self.snr_db() - self.needed_db
    }
}

impl Outcome {
    /// That of a lightpath or backup with so much crosstalk; none unless noise decides the formats.
    pub fn quality(&self, lightpath: &Lightpath, crosstalk_db: Option<f64>) -> Option<Quality> {
        let settings = &self.plan.settings;
        let signal = lightpath.signal.filter(|_| self.rules.reach == Reach::Noise)?;
        let line = LineSystem { physics: &settings.physics, rules: &self.rules };
        let noise = line.route_noise(&self.plan.network, &lightpath.route());
        let lit = lightpath.lit(settings.guard);
        let from_centre = (f64::from(lit.start + lit.end) - f64::from(settings.slots)) / 2.0;
        Some(Quality {
            noise: Noise { crosstalk: crosstalk_db.map_or(0.0, ratio), ..noise },
            needed_db: line.snr_needed(signal.modulation),
            terahertz: (1000.0 * self.rules.centre + from_centre * SLOT_GHZ) / 1000.0,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn link_noise(rules: &Rules, span_km: u64, spans: u64) -> Noise {
        let physics = Physics { span_km: span_km as f64, ..Physics::default() };
        LineSystem { physics: &physics, rules }.link_noise(1000 * span_km * spans)
    }

    #[test]
    fn bare_lines_agree_with_gnpy() {
        let lines = include_str!("../../../../../benchmarks/gnpy-lines.csv").lines().skip(1);
        assert_eq!(lines.clone().count(), 22);
        for line in lines {
            let (sections, numbers) = line.split_once(',').unwrap();
            let numbers = Vec::from_iter(numbers.split(',').map(|it| it.parse::<f64>().unwrap()));
            let [launch, baud, spacing, channels, gsnr] = numbers[..] else { panic!("{line}") };
            let channels = channels as u32;
            let rules = Rules { launch: Some(launch), baud, spacing, channels, ..Rules::default() };
            let of_section = |section: &str| {
                let (spans, km) = section.split_once('x').unwrap();
                let noise = link_noise(&rules, km.parse().unwrap(), spans.parse().unwrap());
                noise.amplifiers + noise.nonlinearity
            };
            let snr = -decibels(sections.split('+').map(of_section).sum());
            assert!((snr - gsnr).abs() < 0.25, "{line}: {snr}");
        }
    }

    #[test]
    fn a_span_takes_its_best_power_unless_one_is_given() {
        let snr = |launch| {
            let noise = link_noise(&Rules { launch, ..Rules::default() }, 80, 1);
            -decibels(noise.amplifiers + noise.nonlinearity)
        };
        assert!((snr(None) - 28.72).abs() < 0.005);
        assert!((snr(None) - snr(Some(-1.88))).abs() < 1e-4);
        assert!(snr(Some(-3.0)).max(snr(Some(-1.0))) < snr(None));
        assert!(link_noise(&Rules::default(), 80, 0).total().is_finite());
    }

    #[test]
    fn formats_of_other_rates_need_an_snr_between_the_known_ones() {
        let needs = [0.5, 1.0, 2.5, 6.0, 8.0].map(|bits| format!("{:.2}", usual_snr(bits)));
        assert_eq!(needs, ["0.70", "3.71", "8.78", "19.01", "25.01"]);
    }
}
