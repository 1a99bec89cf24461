//! How well signals arrive, where noise decides the formats.

use contraflow_core::Outcome;
use contraflow_core::physics::Quality;

use super::{counted, decibels, share, worst_crosstalk};

/// `SNR 15.3 dB, margin 2.1 dB, at 193.4125 THz`.
pub fn quality(quality: &Quality) -> String {
    let [snr, margin] = [quality.snr_db(), quality.margin_db()].map(decibels);
    format!("SNR {snr}, margin {margin}, at {:.4} THz", quality.terahertz)
}

/// `amplifiers 55 %, nonlinearity 27 %, …`.
pub fn noise_sources(quality: &Quality) -> String {
    let source = |(name, part): (&str, f64)| {
        format!("{name} {}", share((1e3 * part).round() / 1e3).replace(' ', "\u{a0}"))
    };
    quality.noise.shares().map(source).join(", ")
}

/// How many lightpaths have more crosstalk than they bear. `levels` are those of
/// [`Outcome::with_backups`].
pub fn failing(outcome: &Outcome, levels: &[Option<f64>]) -> usize {
    let margin = |(lightpath, &level): (_, &Option<f64>)| match outcome.quality(lightpath, level) {
        Some(quality) => Some(quality.margin_db()),
        None => Some(outcome.plan.threshold(lightpath)? - level?),
    };
    let light = outcome.plan.lightpaths.iter().chain(outcome.backups.iter().flatten());
    light.zip(levels).filter_map(margin).filter(|&margin| margin < -1e-9).count()
}

/// The worst crosstalk, and how many lightpaths it is too much for.
pub fn worst_signal(outcome: &Outcome, levels: &[Option<f64>]) -> String {
    let light = outcome.with_backups();
    let lightpaths = light.lightpaths.iter().zip(levels);
    let qualities = lightpaths.filter_map(|(lightpath, &level)| outcome.quality(lightpath, level));
    let Some(least) = qualities.map(|quality| quality.margin_db()).reduce(f64::min) else {
        return worst_crosstalk(&light, levels);
    };
    let worst = levels.iter().flatten().copied().reduce(f64::max);
    let worst = worst.map_or("none".into(), |worst| format!("{} at worst", decibels(worst)));
    let short = counted(failing(outcome, levels), "lightpath");
    format!("crosstalk {worst}; least margin {}; {short} below the SNR needed", decibels(least))
}
