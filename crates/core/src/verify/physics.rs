//! The rules of bit rates, reach and the crosstalk limit.

use super::fault::{Fault, blame_lightpath, refused, require};
use crate::model::physics::Leakage;
use crate::model::{Lightpath, Modulation, Plan, Segment, Size};

/// Sums in another order may differ by this much.
const ROUNDING_DB: f64 = 1e-9;

/// Checks a plan whose lightpaths keep all other rules.
pub(super) fn check(plan: &Plan) -> Result<(), Fault> {
    let leakage = plan.rules.crosstalk_limit.then(|| Leakage::new(plan));
    let leakage = leakage.transpose().map_err(refused)?;
    for (index, lightpath) in plan.lightpaths().enumerate() {
        let crosstalk = leakage.as_ref().and_then(|leakage| leakage.decibels(index));
        check_lightpath(plan, lightpath, crosstalk)
            .map_err(|it| blame_lightpath(plan, lightpath, it))?;
    }
    Ok(())
}

fn check_lightpath(
    plan: &Plan,
    Lightpath { demand, segment, .. }: Lightpath,
    crosstalk: Option<f64>,
) -> Result<(), Fault> {
    require!(
        demand.size.unit() == plan.rules.unit && segment.format.is_some() == plan.rules.in_gbps(),
        "must have a bit rate and a format just if the demands are in Gb/s"
    );
    if let Size::Slots(slots) = demand.size {
        require!(segment.slots == slots, "has {} slots, but its demand has {slots}", segment.slots);
    }
    if let Some(format) = segment.format {
        let format = plan.catalogue.formats.get(format);
        let format = format.ok_or_else(|| Fault("has a format that the table lacks".into()))?;
        check_reach(plan, segment, format)?;
        let needed = format.slots(demand.size.amount());
        require!(
            segment.slots == needed,
            "has {} slots, but its bit rate takes {needed} in {}",
            segment.slots,
            format.name
        );
    }
    if let Some(quality) = plan.quality(segment, crosstalk) {
        let snr = quality.snr_db();
        let needed = quality.needed_db;
        require!(
            snr + ROUNDING_DB >= needed,
            "has an SNR of {snr:.2} dB with its crosstalk, but its format needs {needed} dB"
        );
    } else if let Some((crosstalk, threshold)) = crosstalk.zip(plan.threshold(segment)) {
        require!(
            crosstalk <= threshold + ROUNDING_DB,
            "has {crosstalk:.2} dB of crosstalk, over its threshold of {threshold} dB"
        );
    }
    Ok(())
}

fn check_reach(plan: &Plan, segment: &Segment, format: &Modulation) -> Result<(), Fault> {
    let Modulation { name, reach_km, .. } = format;
    if let Some(quality) = plan.quality(segment, None) {
        let snr = quality.snr_db();
        let needed = quality.needed_db;
        let margin = plan.rules.margin;
        require!(
            snr + ROUNDING_DB >= needed + margin,
            "has an SNR of {snr:.2} dB, but {name} needs {needed} dB and a margin of {margin} dB"
        );
    } else {
        let km = plan.network.length(&segment.route()).km();
        require!(km <= *reach_km, "is {km} km long, but {name} reaches {reach_km} km");
    }
    Ok(())
}
