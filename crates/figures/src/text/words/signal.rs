//! Wording for signal quality, where noise decides the formats.

use contraflow_core::model::physics::Quality;
use contraflow_core::model::{Lightpath, Plan};

use super::{counted, decibels, share, worst_crosstalk};

/// A signal's quality: `SNR 15.3 dB, margin 2.1 dB, at 193.41250 THz; OSNR 19.4 dB in 0.1 nm`.
pub fn quality(quality: &Quality) -> String {
    let [snr, margin, osnr] =
        [quality.snr_db(), quality.margin_db(), quality.osnr_db()].map(decibels);
    format!(
        "SNR {snr}, margin {margin}, at {:.5} THz; OSNR {osnr} in 0.1\u{a0}nm",
        quality.terahertz
    )
}

/// Each source's share of the noise: `amplifiers 55 %, nonlinearity 27 %, …`.
pub fn noise_sources(quality: &Quality) -> String {
    let source = |(name, part): (&str, f64)| {
        format!("{name} {}", share((1e3 * part).round() / 1e3).replace(' ', "\u{a0}"))
    };
    quality.noise.shares().map(source).join(", ")
}

/// The number of lightpaths with a negative margin. `levels` gives the crosstalk of each lightpath.
pub fn failing(plan: &Plan, levels: &[Option<f64>]) -> usize {
    let margin = |(Lightpath { segment, .. }, &level)| match plan.quality(segment, level) {
        Some(quality) => Some(quality.margin_db()),
        None => Some(plan.threshold(segment)? - level?),
    };
    plan.lightpaths().zip(levels).filter_map(margin).filter(|&margin| margin < -1e-9).count()
}

/// The worst crosstalk, and the number of lightpaths that fall short of their margin.
pub fn worst_signal(plan: &Plan, levels: &[Option<f64>]) -> String {
    let lightpaths = plan.lightpaths().zip(levels);
    let qualities = lightpaths.filter_map(|(it, &level)| plan.quality(it.segment, level));
    let Some(least) = qualities.map(|quality| quality.margin_db()).reduce(f64::min) else {
        return worst_crosstalk(plan, levels);
    };
    let worst = levels.iter().flatten().copied().reduce(f64::max);
    let worst = worst.map_or("none".into(), |worst| format!("{} at worst", decibels(worst)));
    let short = counted(failing(plan, levels), "lightpath");
    format!("crosstalk {worst}; least margin {}; {short} below the SNR needed", decibels(least))
}
