//! Checks that the summary's counts are true, and that its proofs are ones that its method can give.

use std::collections::BTreeMap;

use super::fault::{Fault, blame, require};
use crate::model::{Aim, Method, Mode, Optics, Plan, Route, RouteSet, Summary, Tariff};
use crate::routing::Router;

pub(super) fn check(plan: &Plan, real: Summary) -> Result<(), Fault> {
    check_counts(plan.summary, real)?;
    if let Some(most) = plan.rules.max_fibres {
        require!(
            real.fibres <= most,
            "it has {} fibres, but its max_fibres is {most}",
            real.fibres
        );
    }
    let are_fibres_first = plan.rules.minimise == Aim::Fibres
        && plan.rules.max_fibres.is_none()
        && plan.rules.alpha.is_none_or(|alpha| alpha == 0.0);
    check_bounds(plan.summary, are_fibres_first)?;
    check_method(plan)
}

fn check_counts(said: Summary, real: Summary) -> Result<(), Fault> {
    require!(
        said.fibres == real.fibres,
        "the summary says {} fibres, but the lightpaths use {}",
        said.fibres,
        real.fibres
    );
    require!(
        said.crosstalk == real.crosstalk,
        "the summary says crosstalk {}, but it is {}",
        said.crosstalk,
        real.crosstalk
    );
    let (said, real) = (said.average_crosstalk, real.average_crosstalk);
    require!(
        (said - real).abs() < 0.01,
        "the summary says average crosstalk {said}, but it is {real:.2}"
    );
    Ok(())
}

fn check_bounds(summary: Summary, are_fibres_first: bool) -> Result<(), Fault> {
    let Summary { fibres, crosstalk, lower_bound, crosstalk_bound, optimal, .. } = summary;
    require!(
        lower_bound <= Some(fibres) && crosstalk_bound <= Some(crosstalk),
        "the summary gives a lower bound that the plan itself beats"
    );
    let meets_bounds =
        crosstalk_bound == Some(crosstalk) && (lower_bound == Some(fibres) || !are_fibres_first);
    require!(
        optimal != Some(true) || meets_bounds,
        "the summary says optimal, but its lower_bound and crosstalk_bound do not prove that"
    );
    Ok(())
}

fn check_method(plan: &Plan) -> Result<(), Fault> {
    let Summary { lower_bound, crosstalk_bound, optimal, .. } = plan.summary;
    let method = plan.solver.method;
    let stated = [
        ("lower_bound", lower_bound.is_some()),
        ("optimal", optimal.is_some()),
        ("crosstalk_bound", crosstalk_bound.is_some()),
    ];
    let provable: &[_] = match method {
        Method::FirstFit | Method::LeastCost => &[],
        Method::Search => &["lower_bound"],
        Method::Exact => return check_candidate_routes(plan),
    };
    for (key, is_stated) in stated {
        require!(
            !is_stated || provable.contains(&key),
            "the summary gives {key}, which the method {method} cannot prove"
        );
    }
    Ok(())
}

/// The exact model chooses among its candidate routes, and proves nothing about any other.
fn check_candidate_routes(plan: &Plan) -> Result<(), Fault> {
    let optics = Optics::new(&plan.network, &plan.catalogue, &plan.rules);
    let is_open = |link: usize| plan.network.links[link].duct.holds(plan.rules.mode.copies());
    let project = plan.project();
    let mut router = Router::by_impairment(&plan.network, &optics, is_open)
        .with_prices(&Tariff::new(&project.question));
    let mut known = BTreeMap::new();
    let shortest = plan.shortest();
    // Stored plans may have the wider set under any limit on detours, even one that binds nothing.
    let route_set = match plan.rules.max_stretch {
        Some(_) => RouteSet::ShortestAndDisjoint,
        None => RouteSet::of(&project),
    };
    let mut is_candidate = |source, target, route: &Route| {
        let find = || router.list(route_set, source, target, plan.solver.routes as usize);
        known.entry((source, target)).or_insert_with(find).contains(route)
    };
    for (index, service) in plan.services.iter().enumerate().skip(plan.kept) {
        let (source, target) = (service.demand.source, service.demand.target);
        let out = service.working.route();
        let back = Route::from_iter(out.iter().rev().map(|hop| hop.reversed()));
        let may_mirror = plan.rules.mode == Mode::Co;
        // The shortest route stands in where all the least noisy routes stray too far.
        let is_shortest = optics.is_by_noise() && plan.network.length(&out) == shortest[index];
        if !(is_shortest
            || is_candidate(source, target, &out)
            || may_mirror && is_candidate(target, source, &back))
        {
            let fault = Fault("is not on a candidate route of the method exact".into());
            return Err(blame(plan, index, fault));
        }
    }
    Ok(())
}
