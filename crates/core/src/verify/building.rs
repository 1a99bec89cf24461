//! The rules of ducts, detours and cost.

use super::fault::{Fault, blame, require};
use crate::model::{Aim, Length, Plan};

pub(super) fn check_ducts(plan: &Plan) -> Result<(), Fault> {
    let network = &plan.network;
    for (link, fibres) in plan.fibres_by_link().into_iter().enumerate() {
        let most = network.links[link].duct.max_fibres.unwrap_or(u32::MAX);
        require!(
            fibres <= most,
            "it lights {fibres} fibres in {}, whose max_fibres is {most}",
            network.link_name(link)
        );
    }
    let kept = plan.services[..plan.kept].iter().flat_map(|service| service.working.cores());
    let mut fibres = Vec::from_iter(kept.map(|at| (at.hop.link(), at.fibre)));
    fibres.sort();
    fibres.dedup();
    for of_link in fibres.chunk_by(|a, b| a.0 == b.0) {
        let link = of_link[0].0;
        require!(
            of_link.len() <= network.links[link].duct.installed.unwrap_or(0) as usize,
            "it keeps fibres in {} that it does not count as installed",
            network.link_name(link)
        );
    }
    Ok(())
}

/// Kept lightpaths stay as they are, however far they stray.
pub(super) fn check_stretch(plan: &Plan, shortest: &[Length]) -> Result<(), Fault> {
    for (place, (service, &shortest)) in
        plan.services.iter().zip(shortest).enumerate().skip(plan.kept)
    {
        let length = service.working.length(&plan.network);
        if let Some(most) =
            plan.rules.max_stretch.filter(|_| length > plan.rules.longest_working(shortest))
        {
            let [km, shortest] = [length, shortest].map(Length::km);
            let fault =
                format!("is {km} km long, over {most} times the shortest route of {shortest} km");
            return Err(blame(plan, place, Fault(fault)));
        }
    }
    Ok(())
}

pub(super) fn check_cost(plan: &Plan) -> Result<(), Fault> {
    let cost = plan.bill().total.cost;
    let rounding = 1e-9 * cost;
    if let Some(most) = plan.rules.max_cost {
        require!(cost <= most + rounding, "it costs {cost}, but its max_cost is {most}");
    }
    let Some(bound) = plan.summary.cost_bound else {
        let is_claimed = plan.rules.minimise == Aim::Cost && plan.summary.optimal == Some(true);
        require!(!is_claimed, "the summary says optimal, but gives no cost_bound");
        return Ok(());
    };
    let method = plan.solver.method;
    require!(
        !method.is_greedy(),
        "the summary gives cost_bound, which the method {method} cannot prove"
    );
    require!(
        plan.rules.minimise == Aim::Cost,
        "the summary gives cost_bound, but cost was not the aim"
    );
    require!(
        bound <= cost + rounding,
        "the summary gives a bound on cost that the plan itself beats"
    );
    require!(
        plan.summary.optimal != Some(true)
            || plan.rules.max_cost.is_some()
            || bound >= cost - rounding,
        "the summary says optimal, but its cost_bound does not prove that"
    );
    Ok(())
}
