//! The rules of ducts, detours and cost.

use super::fault::{Fault, blame, require};
use crate::model::{Aim, Metres, Outcome};

pub(super) fn check_ducts(outcome: &Outcome) -> Result<(), Fault> {
    let network = &outcome.plan.network;
    for (link, fibres) in outcome.fibres_by_link().into_iter().enumerate() {
        let most = outcome.ducts.of(link).max_fibres.unwrap_or(u32::MAX);
        require!(
            fibres <= most,
            "it lights {fibres} fibres in {}, whose max_fibres is {most}",
            network.link_name(link)
        );
    }
    let kept =
        outcome.plan.lightpaths[..outcome.kept].iter().flat_map(|lightpath| &lightpath.cores);
    let mut fibres = Vec::from_iter(kept.map(|at| (at.hop.link(), at.fibre)));
    fibres.sort();
    fibres.dedup();
    for of_link in fibres.chunk_by(|a, b| a.0 == b.0) {
        let link = of_link[0].0;
        require!(
            of_link.len() <= outcome.ducts.of(link).installed.unwrap_or(0) as usize,
            "it keeps fibres in {} that it does not count as installed",
            network.link_name(link)
        );
    }
    Ok(())
}

/// Kept lightpaths stay as they are, however far they stray.
pub(super) fn check_stretch(outcome: &Outcome, shortest: &[Metres]) -> Result<(), Fault> {
    let plan = &outcome.plan;
    for (place, (lightpath, &shortest)) in
        plan.lightpaths.iter().zip(shortest).enumerate().skip(outcome.kept)
    {
        let metres = plan.network.metres(lightpath.route());
        if let Some(most) =
            outcome.rules.max_stretch.filter(|_| metres > outcome.rules.longest_working(shortest))
        {
            let [km, shortest] = [metres, shortest].map(|metres| metres as f64 / 1000.0);
            let fault =
                format!("is {km} km long, over {most} times the shortest route of {shortest} km");
            return Err(blame(plan, place, Fault(fault)));
        }
    }
    Ok(())
}

pub(super) fn check_cost(outcome: &Outcome) -> Result<(), Fault> {
    let cost = outcome.bill().total.cost;
    let rounding = 1e-9 * cost;
    if let Some(most) = outcome.rules.max_cost {
        require!(cost <= most + rounding, "it costs {cost}, but its max_cost is {most}");
    }
    let Some(bound) = outcome.cost_bound else {
        let is_claimed =
            outcome.rules.minimise == Aim::Cost && outcome.plan.summary.optimal == Some(true);
        require!(!is_claimed, "the summary says optimal, but gives no cost_bound");
        return Ok(());
    };
    let method = outcome.plan.settings.method;
    require!(
        !method.is_greedy(),
        "the summary gives cost_bound, which the method {method} cannot prove"
    );
    require!(
        outcome.rules.minimise == Aim::Cost,
        "the summary gives cost_bound, but cost was not the aim"
    );
    require!(
        bound <= cost + rounding,
        "the summary gives a bound on cost that the plan itself beats"
    );
    require!(
        outcome.plan.summary.optimal != Some(true)
            || outcome.rules.max_cost.is_some()
            || bound >= cost - rounding,
        "the summary says optimal, but its cost_bound does not prove that"
    );
    Ok(())
}
