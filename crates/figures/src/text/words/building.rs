//! Wording for a plan's bounds, detours, failures, cost and availability.

use contraflow_core::assess::{Impact, Reliability};
use contraflow_core::model::{Aim, Plan, Protection};

use super::{counted, fibre_bound, rounded, share, within_routes};

/// A statement of what is proved about the aim, if anything. A claim of optimality also warns of a
/// single point of failure.
pub fn proof(plan: &Plan) -> Option<String> {
    let proof = bound(plan)?;
    let is_fragile = proof.contains("optimal") && plan.assessment.worst_failure.is_some();
    Some(if is_fragile {
        format!("{proof}, but the plan has a single point of failure")
    } else {
        proof
    })
}

/// The statement of [`proof`] for a plan read from a file, whose bounds have not been checked.
pub fn stated(plan: &Plan) -> Option<String> {
    proof(plan).map(|proof| format!("{proof} (stated by the file, not checked)"))
}

fn bound(plan: &Plan) -> Option<String> {
    if plan.rules.minimise == Aim::Fibres {
        let is_far =
            plan.summary.lower_bound.is_some_and(|bound| 4 * plan.summary.fibres > 5 * bound);
        let is_hard = plan.rules.protect != Protection::None || plan.rules.crosstalk_limit;
        let caveat = if is_far && is_hard { " (a bound that may be loose here)" } else { "" };
        return Some(fibre_bound(plan.summary)? + caveat);
    }
    let cost = plan.assessment.cost;
    // The cost bound lets all traffic move after a cut and ignores risk groups, so it may be loose.
    let is_loose = match plan.rules.protect {
        Protection::None => false,
        Protection::Shared => true,
        _ => plan.network.links.iter().any(|link| !link.duct.risks.is_empty()),
    };
    let caveat = if is_loose { " (a loose bound, with such backups)" } else { "" };
    let proof = match plan.summary.cost_bound? {
        bound if bound >= cost => "the cost is optimal".into(),
        0.0 => return None,
        bound => format!(
            "no plan costs less than {}{caveat}, and this one is {} above that",
            rounded(bound),
            share(cost / bound - 1.0)
        ),
    };
    Some(within_routes(plan.summary, proof))
}

pub fn detour(plan: &Plan) -> String {
    match plan.assessment.max_stretch {
        ..=1.0 => "none: every demand takes a shortest route".into(),
        ..1.01 => "under 1.01 times the shortest route".into(),
        stretch => format!("{} times the shortest route", rounded(stretch)),
    }
}

pub fn worst_cut(plan: &Plan) -> String {
    let Some(failure) = &plan.assessment.worst_failure else {
        return "no single failure takes down any traffic".into();
    };
    let lost = share(plan.assessment.worst_cut);
    format!("losing {} takes down {lost} of the traffic", plan.network.failure_name(failure))
}

/// A sentence on the effect of one failure.
pub fn impact(plan: &Plan, impact: &Impact) -> String {
    let part = |places: &[usize], of_traffic| {
        format!("{} ({} of the traffic)", counted(places.len(), "demand"), share(of_traffic))
    };
    let (lost, moved) =
        (part(&impact.lost, impact.lost_share), part(&impact.moved, impact.moved_share));
    let effect = match (impact.lost.is_empty(), impact.moved.is_empty()) {
        (true, true) => "breaks no working route".into(),
        (true, false) => format!("moves {moved} to backups, and loses nothing"),
        (false, true) => format!("takes down {lost}"),
        (false, false) => format!("takes down {lost}, and moves {moved} to backups"),
    };
    format!("Losing {} {effect}.", plan.network.failure_name(&impact.failure))
}

/// The totals of the bill.
pub fn purchase(plan: &Plan) -> String {
    let total = plan.bill().total;
    format!(
        "{}, {} km of them in all, at a cost of {}",
        counted(total.new_fibres, "new fibre"),
        rounded(total.new_km),
        rounded(total.cost)
    )
}

/// The assumptions behind an availability figure.
pub fn reliability(plan: &Plan, reliability: Reliability) -> String {
    let [km_years, hours] = [reliability.km_years_per_cut, reliability.repair_hours].map(rounded);
    let sharing = match plan.rules.protect {
        Protection::Shared => {
            "; a shared backup counts as lost while any other that shares its slots is needed"
        }
        _ => "",
    };
    format!(
        "links are cut independently, once in {km_years} km-years, and mended in {hours} hours{sharing}"
    )
}

/// An availability with three digits past the nines: `99.9874 %, down 66.2 minutes a year`.
pub fn availability(availability: f64) -> String {
    let nines = (-(1.0 - availability).log10()).clamp(0.0, 10.0) as usize;
    let down = match Reliability::minutes_down(availability) {
        minutes @ ..120.0 => format!("{} minutes", rounded(minutes)),
        minutes => format!("{} hours", rounded(minutes / 60.0)),
    };
    format!("{:.*} %, down {down} a year", nines + 1, 100.0 * availability)
}
