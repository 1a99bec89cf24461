//! The rules of bit rates, reach and the crosstalk limit.

use super::{Fault, blame, require};
use crate::physics::Leakage;
use crate::{Demands, Lightpath, Plan, Scenario, reach};

/// Sums in another order may differ by this much.
const ROUNDING_DB: f64 = 1e-9;

/// For a plan whose lightpaths keep all other rules.
pub(super) fn check(plan: &Plan) -> Result<(), Fault> {
    let as_fault = |error: crate::Error| Fault(error.to_string());
    let leakage = plan
        .settings
        .physics
        .crosstalk_limit
        .then(|| Leakage::new(plan))
        .transpose()
        .map_err(as_fault)?;
    for (index, lightpath) in plan.lightpaths.iter().enumerate() {
        let crosstalk = leakage.as_ref().and_then(|leakage| leakage.decibels(index));
        check_lightpath(plan, lightpath, crosstalk).map_err(|fault| blame(plan, index, fault))?;
    }
    if !plan.unserved.is_empty() {
        let scenario =
            Scenario { demands: Demands::Listed(plan.demands().into()), ..plan.scenario() };
        let [_, beyond] = scenario
            .checked_demands()
            .and_then(|demands| reach::sift(&scenario, demands))
            .map_err(as_fault)?;
        require!(beyond == plan.unserved, "it leaves demands unserved that a format reaches");
    }
    Ok(())
}

fn check_lightpath(
    plan: &Plan,
    lightpath: &Lightpath,
    crosstalk: Option<f64>,
) -> Result<(), Fault> {
    let physics = &plan.settings.physics;
    require!(
        lightpath.signal.is_some() == physics.in_gbps,
        "must have a bit rate and a format just if the demands are in Gb/s"
    );
    if let Some(signal) = lightpath.signal {
        let format = physics
            .modulations
            .get(signal.modulation)
            .ok_or_else(|| Fault("has a format that the table lacks".into()))?;
        let km = plan.network.metres(lightpath.cores.iter().map(|at| at.hop)) as f64 / 1000.0;
        require!(
            km <= format.reach_km,
            "is {km} km long, but {} reaches {} km",
            format.name,
            format.reach_km
        );
        let needed = format.slots(signal.mbps);
        require!(
            lightpath.slots == needed,
            "has {} slots, but its bit rate takes {needed} in {}",
            lightpath.slots,
            format.name
        );
    }
    if let Some((crosstalk, threshold)) = crosstalk.zip(plan.threshold(lightpath)) {
        require!(
            crosstalk <= threshold + ROUNDING_DB,
            "has {crosstalk:.2} dB of crosstalk, over its threshold of {threshold} dB"
        );
    }
    Ok(())
}
