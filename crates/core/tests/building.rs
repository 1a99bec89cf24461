//! Cost, ducts, detours, kept plans and protection, in every combination.

mod common;

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use contraflow_core::model::*;
use contraflow_core::planning::solve;
use contraflow_core::solve::{Problem, greedy};
use contraflow_core::verify::verify;
use proptest::prelude::*;
use proptest::sample::select;

prop_compose! {
    fn duct()(
        price in select(&[None, None, Some(0.0), Some(0.3), Some(9.0)][..]),
        installed in select(&[None, None, Some(1), Some(3)][..]),
        room in select(&[None, None, None, None, None, None, Some(0), Some(2), Some(9)][..]),
        risk in select(&["", "", "", "", "bridge", "trench"][..]),
    ) -> Duct {
        let mut duct = Duct::default();
        duct.price = price;
        duct.installed = installed;
        duct.max_fibres = room.map(|room| room + installed.unwrap_or(0));
        duct.risks.extend((!risk.is_empty()).then(|| risk.to_owned()));
        duct
    }
}

prop_compose! {
    fn project(most_demands: usize)(
        mut project in common::project(most_demands),
        cores in select(&[1_u32, 2, 7, 7][..]),
        guard in 0..2_u32,
        in_gbps in prop::bool::weighted(0.3),
        is_limited in prop::bool::weighted(0.25),
        ducts in prop::option::weighted(0.7, prop::collection::vec(duct(), 12)),
        minimise in select(Aim::ALL),
        protect in select(Protection::ALL),
        disjoint in select(Disjoint::ALL),
        max_stretch in select(&[None, None, Some(1.0), Some(1.5)][..]),
    ) -> Project {
        let question = &mut project.question;
        let (fibre, rules) = (&mut question.catalogue.fibre, &mut question.rules);
        (fibre.cores, fibre.coupling) = (cores, 1e-7);
        (rules.guard, rules.slots) = (guard, rules.slots + guard);
        (rules.crosstalk_limit, rules.threshold_db) = (is_limited, Some(-30.0));
        (rules.minimise, rules.protect, rules.disjoint, rules.max_stretch) = (minimise, protect, disjoint, max_stretch);
        if in_gbps {
            let format = |(gbps_per_slot, reach_km): (f64, f64)| Modulation { name: reach_km.to_string(), gbps_per_slot, reach_km, threshold_db: -28.0 };
            question.catalogue.formats = [(50.0, 2.0), (25.0, 6.0), (12.5, 15.0)].map(format).into();
            common::rate_demands(question, 12_500);
        }
        for (link, duct) in Arc::make_mut(&mut question.network).links.iter_mut().zip(ducts.into_iter().flatten()) {
            link.duct = duct;
        }
        project
    }
}

/// None if no plan that fits the ducts is found.
fn solved(project: &Project, method: Method) -> Option<Plan> {
    match solve(&project.with(|it| it.solver.method = method)) {
        Err(Refusal::DuctsFull { .. }) => None,
        other => Some(other.unwrap()),
    }
}

/// Lets every link, risk group and node fail in turn, and switches the traffic as an operator would.
fn assert_survives(plan: &Plan) {
    let Plan { network, services, .. } = plan;
    let links = 0..network.links.len();
    let group = |name: &str| {
        Vec::from_iter(
            links
                .clone()
                .filter(|&link| network.links[link].duct.risks.iter().any(|own| own == name)),
        )
    };
    let cuts = links
        .clone()
        .map(|link| vec![link])
        .chain(["bridge", "trench"].map(group))
        .map(|links| (links, None));
    let nodes = (0..network.nodes.len()).filter(|_| plan.rules.disjoint == Disjoint::Nodes);
    let named = BTreeSet::from_iter(plan.assessment.unprotected.iter().map(|(place, _)| *place));
    for (cut, node) in cuts.chain(nodes.map(|node| (Vec::new(), Some(node)))) {
        let is_broken = |light: &Segment| {
            let path = light.nodes(network);
            light.cores.iter().any(|at| cut.contains(&at.hop.link()))
                || node.is_some_and(|node| path[1..path.len() - 1].contains(&node))
        };
        let mut taken = HashSet::new();
        for (place, service) in services.iter().enumerate() {
            let Some(light) = [Some(&service.working), service.backup.as_ref()]
                .into_iter()
                .flatten()
                .map(Path::first)
                .find(|light| !is_broken(light))
            else {
                assert!(service.backup.is_none(), "a failure breaks a backup with its route");
                assert!(
                    plan.rules.protect == Protection::None
                        || !service.is_asked()
                        || named.contains(&place)
                );
                continue;
            };
            for at in &light.cores {
                for slot in light.first_slot..light.first_slot + light.reserved {
                    assert!(
                        taken.insert((at.hop.link(), at.fibre, at.core, slot)),
                        "a clash after {cut:?}, {node:?}"
                    );
                }
            }
        }
    }
}

fn assert_sound(plan: &Plan) {
    assert_eq!(verify(plan), Ok(()));
    assert_eq!(plan.clone().assessed().assessment, plan.assessment);
    assert_survives(plan);
}

/// A plan for the first half of the demands, and the project that adds the second half to it.
fn halved(project: &Project, was_protected: bool) -> Option<(Plan, Project)> {
    let Demands::Listed(all) = &project.question.demands else { unreachable!() };
    let part = |demands: &[Demand]| {
        project.with(|it| it.question.demands = Demands::Listed(demands.into()))
    };
    let mut first = part(&all[..all.len().div_ceil(2)]);
    if !was_protected {
        first.question.rules.protect = Protection::None;
    }
    let earlier = solved(&first, Method::FirstFit)?;
    let mut second = part(&all[all.len() / 2..]);
    second.question.kept = Some(Kept::new(&earlier, &project.question.network).unwrap().into());
    Some((earlier, second))
}

fn assert_grows(project: &Project, was_protected: bool, method: Method) {
    let Some((earlier, second)) = halved(project, was_protected) else { return };
    let Some(grown) = solved(&second, method) else { return };
    assert_sound(&grown);
    assert_eq!(grown.kept, earlier.services.len());
    for (old, new) in earlier.services.iter().zip(&*grown.services) {
        assert_eq!((&old.demand, &old.working), (&new.demand, &new.working));
        assert!(old.backup.is_none() || old.backup == new.backup);
    }
    assert_eq!(
        grown.demands().count(),
        earlier.demands().count() + second.question.demands.count()
    );
    let lit = earlier.fibres_by_link();
    assert!(grown.bill().links.iter().zip(lit).all(|(items, lit)| items.installed >= lit));
}

proptest! {
    #![proptest_config(common::seeded(400))]

    #[test]
    fn a_greedy_plan_keeps_every_rule_and_survives_every_cut(project in project(60)) {
        if let Some(plan) = solved(&project, project.solver.method) {
            assert_sound(&plan);
        }
    }

    #[test]
    fn a_kept_plan_stays_as_it_is_under_a_greedy_method(project in project(40), was_protected: bool) {
        assert_grows(&project, was_protected, project.solver.method);
    }

    #[test]
    fn plain_and_tuned_agree_under_every_rule(project in project(60), order in 0..3_u32) {
        let problem = Problem::new(&project).unwrap();
        let tuned = greedy::best_plan(&problem, order..order + 1);
        prop_assert_eq!(greedy::plain_plan(&problem, order), tuned);
    }

    #[test]
    fn the_verifier_rejects_a_damaged_backup_or_a_broken_rule(project in project(30), damage in 0..7) {
        let Some(mut plan) = solved(&project, Method::FirstFit) else { return Ok(()) };
        let Some(service) = Arc::make_mut(&mut plan.services).iter_mut().find(|it| it.backup.is_some()) else { return Ok(()) };
        let working = service.working.first().clone();
        let mut backup = service.backup.take().unwrap().first().clone();
        let ends = [working.cores[0], backup.cores[0]].map(|at| at.hop.link());
        let links = &mut Arc::make_mut(&mut plan.network).links;
        match damage {
            0 => backup = working,
            1 => _ = backup.cores.pop(),
            2 => backup.first_slot = plan.rules.slots,
            // The backup is not put back.
            3 => {}
            4 => ends.into_iter().for_each(|link| links[link].duct.risks.push("tunnel".into())),
            5 => (links[ends[1]].duct.installed, links[ends[1]].duct.max_fibres) = (None, Some(0)),
            _ => plan.summary.fibres -= 1,
        }
        service.backup = (damage != 3).then(|| backup.into());
        prop_assert!(verify(&plan).is_err());
    }
}

proptest! {
    #![proptest_config(common::seeded(60))]

    #[test]
    fn a_search_is_sound_and_lies_between_its_bound_and_a_hundred_orders(project in project(24), is_grown: bool) {
        let grown = is_grown.then(|| halved(&project, true)).flatten();
        let project = grown.map_or(project, |(_, second)| second);
        let greedy = solved(&project.with(|it| it.solver.orders = 100), Method::LeastCost);
        let Some(plan) = solved(&project, Method::Search) else {
            prop_assert!(greedy.is_none());
            return Ok(());
        };
        assert_sound(&plan);
        let rank = |plan: &Plan| (plan.outlay(), plan.summary.crosstalk);
        prop_assert!(greedy.is_none_or(|greedy| rank(&plan) <= rank(&greedy)));
        prop_assert!(plan.summary.lower_bound.unwrap() <= plan.summary.fibres);
        prop_assert_eq!(plan.summary.cost_bound.is_some(), project.question.rules.minimise == Aim::Cost);
    }

    #[test]
    fn an_optimal_exact_plan_is_sound_and_no_dearer_than_a_greedy_one(mut project in project(4)) {
        project.question.rules.protect = Protection::None;
        project.question.rules.minimise = Aim::Cost;
        project.question.rules.crosstalk_limit = false;
        let Some(plan) = solved(&project, Method::Exact) else { return Ok(()) };
        assert_sound(&plan);
        let greedy = solved(&project, Method::LeastCost).filter(|_| plan.summary.optimal == Some(true));
        prop_assert!(greedy.is_none_or(|greedy| plan.outlay() <= greedy.outlay()));
    }

    #[test]
    fn a_kept_plan_stays_as_it_is_under_a_search(project in project(24), was_protected: bool) {
        assert_grows(&project, was_protected, Method::Search);
    }
}
