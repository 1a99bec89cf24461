//! The signal-to-noise ratio of a route, by the incoherent Gaussian-noise model. The band is taken as
//! full, so that the noise does not depend on the plan and adds up link by link.

use std::f64::consts::{LN_10, PI};

use super::{SLOT_GHZ, decibels, ratio};
use crate::model::settings::SNR_NEEDED;
use crate::model::{
    Catalogue, FibreKind, Hop, LineSystem, Link, Network, Plan, Reach, Refusal, Segment,
};

const PLANCK: f64 = 6.626_070_15e-34;
/// The power that enters the booster after a node.
const NODE_OUTPUT_DBM: f64 = -20.0;
/// The OSNR of the transmitter and of adding and dropping, in the width of a slot.
const TERMINAL_OSNR_DB: [f64; 2] = [40.0, 38.0];
/// The SNR for 1 to 6 bits a symbol, at a bit error rate of 1.5·10⁻². One bit carries [`SLOT_GHZ`] Gb/s in a slot.
const SNR_NEEDED_DB: [f64; 6] = [3.71, 6.72, 10.84, 13.24, 16.16, 19.01];
const LEAST_SNR_DB: f64 = -10.0;

/// Where a lightpath's noise comes from, each as a share of its signal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Noise {
    /// The spontaneous emission of the amplifiers that follow the spans.
    pub amplifiers: f64,
    pub nonlinearity: f64,
    /// The emission of the booster after each node.
    pub nodes: f64,
    /// The noise of the transmitter, and of adding and dropping.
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

impl Catalogue {
    /// The noise that a link adds, without the terminals and crosstalk.
    pub(crate) fn link_noise(&self, link: &Link) -> Noise {
        let mut noise =
            Noise { nodes: self.emission() / watts(NODE_OUTPUT_DBM), ..Noise::default() };
        for spans in self.span_groups(link) {
            let (span, loss) = (spans.metres / spans.count, spans.loss_db_per_km * LN_10 / 1e4);
            let emission = self.emission() * libm::exp(loss * span);
            let efficiency = self.nonlinear_efficiency(loss, span);
            let best_power = || libm::cbrt(emission / (2.0 * efficiency)).min(1.0);
            let power = self.line.launch.map_or_else(best_power, watts);
            noise.amplifiers += spans.count * emission / power;
            noise.nonlinearity += spans.count * efficiency * power * power;
        }
        noise
    }

    pub(crate) fn terminal_noise(&self) -> f64 {
        self.line.baud / SLOT_GHZ * TERMINAL_OSNR_DB.map(|osnr| ratio(-osnr)).iter().sum::<f64>()
    }

    /// The noise of a route, without crosstalk.
    fn route_noise(&self, network: &Network, route: &[Hop]) -> Noise {
        let mut noise = Noise { terminals: self.terminal_noise(), ..Noise::default() };
        for hop in route {
            let link = self.link_noise(&network.links[hop.link()]);
            noise.amplifiers += link.amplifiers;
            noise.nonlinearity += link.nonlinearity;
            noise.nodes += link.nodes;
        }
        noise
    }

    /// The SNR that the format at this place needs.
    pub(crate) fn snr_db_for(&self, format: usize) -> f64 {
        let given = self.snr_needed.as_ref().and_then(|needs| needs.get(format));
        let usual = || usual_snr(self.formats[format].gbps_per_slot / SLOT_GHZ);
        given.copied().unwrap_or_else(usual)
    }

    /// Checks what the ranges of the settings of noise do not cover.
    pub(crate) fn check_noise(&self) -> Result<(), Refusal> {
        if self.line.spacing < self.line.baud {
            return Err(Refusal::ChannelsOverlap);
        }
        let formats = self.formats.len();
        let is_sound = |needs: &Vec<f64>| {
            needs.len() == formats && needs.iter().all(|need| (LEAST_SNR_DB..=60.0).contains(need))
        };
        if self.snr_needed.as_ref().is_none_or(is_sound) {
            Ok(())
        } else {
            Err(Refusal::OneForEachFormat { setting: &SNR_NEEDED, formats })
        }
    }

    /// The noise of an amplifier in one channel, in watts at its input.
    fn emission(&self) -> f64 {
        ratio(self.line.noise_figure) * PLANCK * self.line.centre * 1e12 * self.line.baud * 1e9
    }

    /// η: a span adds η·P² of the signal at the power P (Poggiolini's closed form).
    fn nonlinear_efficiency(&self, loss: f64, span: f64) -> f64 {
        let LineSystem { baud, spacing, channels, .. } = self.line;
        let FibreKind { dispersion, nonlinearity, .. } = self.fibre;
        let phase = nonlinearity * 1e-3 * (1.0 - libm::exp(-loss * span)) / loss;
        let walk_off = dispersion * 1e-27 / loss * (baud * 1e9) * (baud * 1e9);
        let comb = libm::pow(channels.into(), 2.0 * baud / spacing);
        8.0 / 27.0 * phase * phase / (PI * walk_off) * libm::asinh(PI * PI / 2.0 * walk_off * comb)
    }
}

fn watts(dbm: f64) -> f64 {
    1e-3 * ratio(dbm)
}

/// The SNR needed for this many bits a symbol, interpolated between whole bits.
/// Past the table a bit takes 3 dB, and below it the SNR follows the rate.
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
    /// The SNR that the lightpath's format needs.
    pub needed_db: f64,
    /// The frequency in the middle of the lit slots.
    pub terahertz: f64,
    /// The symbol rate in GBd, which is the width that the SNR is for.
    baud: f64,
}

impl Quality {
    pub fn snr_db(&self) -> f64 {
        -decibels(self.noise.total())
    }

    /// The SNR with the noise counted in 0.1 nm, which is 12.5 GHz, as data sheets give it.
    pub fn osnr_db(&self) -> f64 {
        self.snr_db() + decibels(self.baud / SLOT_GHZ)
    }

    /// By how much the SNR passes what the format needs.
    pub fn margin_db(&self) -> f64 {
        self.snr_db() - self.needed_db
    }
}

impl Plan {
    /// The quality of a segment that has this much crosstalk; none unless noise decides the formats.
    pub fn quality(&self, segment: &Segment, crosstalk_db: Option<f64>) -> Option<Quality> {
        let Self { catalogue, rules, .. } = self;
        let format = segment.format.filter(|_| rules.reach == Reach::Noise)?;
        let noise = catalogue.route_noise(&self.network, &segment.route());
        let lit = segment.lit(rules.guard);
        let from_centre = (f64::from(lit.start + lit.end) - f64::from(rules.slots)) / 2.0;
        Some(Quality {
            noise: Noise { crosstalk: crosstalk_db.map_or(0.0, ratio), ..noise },
            needed_db: catalogue.snr_db_for(format),
            terahertz: (1000.0 * catalogue.line.centre + from_centre * SLOT_GHZ) / 1000.0,
            baud: catalogue.line.baud,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Length;

    fn link_noise(line: &LineSystem, span_km: u64, spans: u64) -> Noise {
        let line = LineSystem { span_km: span_km as f64, ..*line };
        let link = Link::new(0, 1, Length::from_metres(1000 * span_km * spans));
        Catalogue { line, ..Catalogue::default() }.link_noise(&link)
    }

    fn usual() -> LineSystem {
        Catalogue::default().line
    }

    #[test]
    fn bare_lines_agree_with_gnpy() {
        let lines = include_str!("gnpy-lines.csv").lines().skip(1);
        assert_eq!(lines.clone().count(), 22);
        for line in lines {
            let (sections, numbers) = line.split_once(',').unwrap();
            let numbers = Vec::from_iter(numbers.split(',').map(|it| it.parse::<f64>().unwrap()));
            let [launch, baud, spacing, channels, gsnr] = numbers[..] else { panic!("{line}") };
            let channels = channels as u32;
            let system = LineSystem { launch: Some(launch), baud, spacing, channels, ..usual() };
            let of_section = |section: &str| {
                let (spans, km) = section.split_once('x').unwrap();
                let noise = link_noise(&system, km.parse().unwrap(), spans.parse().unwrap());
                noise.amplifiers + noise.nonlinearity
            };
            let snr = -decibels(sections.split('+').map(of_section).sum());
            assert!((snr - gsnr).abs() < 0.25, "{line}: {snr}");
        }
    }

    #[test]
    fn a_span_takes_its_best_power_unless_one_is_given() {
        let snr = |launch| {
            let noise = link_noise(&LineSystem { launch, ..usual() }, 80, 1);
            -decibels(noise.amplifiers + noise.nonlinearity)
        };
        assert!((snr(None) - 28.72).abs() < 0.005);
        assert!((snr(None) - snr(Some(-1.88))).abs() < 1e-4);
        assert!(snr(Some(-3.0)).max(snr(Some(-1.0))) < snr(None));
        assert!(link_noise(&usual(), 80, 0).total().is_finite());
    }

    #[test]
    fn formats_of_other_rates_need_an_snr_between_the_known_ones() {
        let needs = [0.5, 1.0, 2.5, 6.0, 8.0].map(|bits| format!("{:.2}", usual_snr(bits)));
        assert_eq!(needs, ["0.70", "3.71", "8.78", "19.01", "25.01"]);
    }
}
