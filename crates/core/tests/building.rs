//! Cost, ducts, detours, kept plans and protection, in every combination.

mod common;

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use contraflow_core::*;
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
        mut scenario in common::scenario(most_demands),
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
        let Settings { physics, slots, .. } = &mut scenario.settings;
        *slots += guard;
        physics.crosstalk_limit = is_limited;
        physics.threshold_db = Some(-30.0);
        physics.coupling = 1e-7;
        if in_gbps {
            let format = |(gbps_per_slot, reach_km): (f64, f64)| Modulation { name: reach_km.to_string(), gbps_per_slot, reach_km, threshold_db: -28.0 };
            physics.modulations = [(50.0, 2.0), (25.0, 6.0), (12.5, 15.0)].map(format).into();
            physics.in_gbps = true;
            let Demands::Listed(list) = &scenario.demands else { unreachable!() };
            let rated = list.iter().map(|&demand| Demand { size: demand.size * 12_500, ..demand });
            scenario.demands = Demands::Listed(rated.collect());
        }
        let mut project = Project::from(scenario.with(|settings| (settings.cores, settings.guard) = (cores, guard)));
        project.ducts = ducts.into_iter().flatten().take(project.scenario.network.links.len()).collect();
        project.rules.minimise = minimise;
        project.rules.protect = protect;
        project.rules.disjoint = disjoint;
        project.rules.max_stretch = max_stretch;
        project
    }
}

/// None if no plan that fits the ducts is found.
fn solved(project: &Project, method: Method) -> Option<Outcome> {
    match run::solve(&project.with(|settings| settings.method = method)) {
        Err(Refusal::DuctsFull { .. }) => None,
        other => Some(other.unwrap()),
    }
}

/// Lets every link, risk group and node fail in turn, and switches the traffic as an operator would.
fn assert_survives(outcome: &Outcome) {
    let Plan { network, lightpaths, .. } = &*outcome.plan;
    let links = 0..network.links.len();
    let group = |name: &str| {
        Vec::from_iter(
            links
                .clone()
                .filter(|&link| outcome.ducts.of(link).risks.iter().any(|own| own == name)),
        )
    };
    let cuts = links
        .clone()
        .map(|link| vec![link])
        .chain(["bridge", "trench"].map(group))
        .map(|links| (links, None));
    let nodes = (0..network.nodes.len()).filter(|_| outcome.rules.disjoint == Disjoint::Nodes);
    let named = BTreeSet::from_iter(outcome.assessment.unprotected.iter().map(|(place, _)| *place));
    for (cut, node) in cuts.chain(nodes.map(|node| (Vec::new(), Some(node)))) {
        let is_broken = |light: &Lightpath| {
            let path = light.path(network);
            light.cores.iter().any(|at| cut.contains(&at.hop.link()))
                || node.is_some_and(|node| path[1..path.len() - 1].contains(&node))
        };
        let mut taken = HashSet::new();
        for (place, working) in lightpaths.iter().enumerate() {
            let Some(light) = [Some(working), outcome.backup(place)]
                .into_iter()
                .flatten()
                .find(|light| !is_broken(light))
            else {
                assert!(
                    outcome.backup(place).is_none(),
                    "a failure breaks a backup with its route"
                );
                assert!(
                    outcome.rules.protect == Protection::None
                        || working.slots == 0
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

fn assert_sound(outcome: &Outcome) {
    assert_eq!(verify_outcome(outcome), Ok(()));
    assert_eq!(outcome.clone().assessed().assessment, outcome.assessment);
    assert_survives(outcome);
}

/// Grows a plan for the first half of the demands by the second.
fn assert_grows(project: &Project, was_protected: bool, method: Method) {
    let Demands::Listed(all) = &project.scenario.demands else { unreachable!() };
    let part = |demands: &[Demand]| {
        project.with_scenario(Scenario {
            demands: Demands::Listed(demands.into()),
            ..project.scenario.clone()
        })
    };
    let mut first = part(&all[..all.len().div_ceil(2)]);
    if !was_protected {
        first.rules.protect = Protection::None;
    }
    let Some(earlier) = solved(&first, Method::FirstFit) else { return };
    let mut second = part(&all[all.len() / 2..]);
    second.kept = Some(Kept::new(&earlier, &project.scenario.network).unwrap().into());
    let Some(grown) = solved(&second, method) else { return };
    assert_sound(&grown);
    assert_eq!(grown.plan.lightpaths[..grown.kept], earlier.plan.lightpaths);
    assert!(earlier.protected().all(|place| earlier.backup(place) == grown.backup(place)));
    assert_eq!(
        grown.plan.demands().len(),
        earlier.plan.demands().len() + all.len() - all.len() / 2
    );
    let lit = earlier.fibres_by_link();
    assert!(grown.bill().links.iter().zip(lit).all(|(items, lit)| items.installed >= lit));
}

proptest! {
    #![proptest_config(common::seeded(400))]

    #[test]
    fn a_greedy_plan_keeps_every_rule_and_survives_every_cut(project in project(60)) {
        if let Some(outcome) = solved(&project, project.scenario.settings.method) {
            assert_sound(&outcome);
        }
    }

    #[test]
    fn a_kept_plan_stays_as_it_is_under_a_greedy_method(project in project(40), was_protected: bool) {
        assert_grows(&project, was_protected, project.scenario.settings.method);
    }

    #[test]
    fn plain_and_tuned_agree_under_every_rule(project in project(60), order in 0..3_u32) {
        let problem = Problem::of(&project).unwrap();
        let tuned = heuristic::best_of(&problem, order..order + 1, None).map(|(_, plan)| plan);
        prop_assert_eq!(heuristic::plain(&problem, order), tuned);
    }

    #[test]
    fn the_verifier_rejects_a_damaged_backup_or_a_broken_rule(project in project(30), damage in 0..7) {
        let Some(mut outcome) = solved(&project, Method::FirstFit) else { return Ok(()) };
        let Some(place) = outcome.protected().next() else { return Ok(()) };
        let working = outcome.plan.lightpaths[place].clone();
        let mut backups = outcome.backups.to_vec();
        let backup = backups[place].as_mut().unwrap();
        let ends = [working.cores[0], backup.cores[0]].map(|at| at.hop.link());
        let mut ducts = Vec::from_iter((0..outcome.plan.network.links.len()).map(|link| outcome.ducts.of(link).clone()));
        match damage {
            0 => *backup = working,
            1 => _ = backup.cores.pop(),
            2 => backup.first_slot = outcome.plan.settings.slots,
            3 => backups[place] = None,
            4 => ends.into_iter().for_each(|link| ducts[link].risks.push("tunnel".into())),
            5 => (ducts[ends[1]].installed, ducts[ends[1]].max_fibres) = (None, Some(0)),
            _ => Arc::make_mut(&mut outcome.plan).summary.fibres -= 1,
        }
        outcome.backups = backups.into();
        outcome.ducts = ducts.into_iter().collect();
        prop_assert!(verify_outcome(&outcome).is_err());
    }
}

proptest! {
    #![proptest_config(common::seeded(60))]

    #[test]
    fn a_search_is_sound_and_lies_between_its_bound_and_one_greedy_pass(project in project(24)) {
        let greedy = solved(&project, Method::LeastCost);
        let Some(outcome) = solved(&project, Method::Search) else {
            prop_assert!(greedy.is_none());
            return Ok(());
        };
        assert_sound(&outcome);
        prop_assert!(greedy.is_none_or(|greedy| outcome.outlay() <= greedy.outlay()));
        prop_assert!(outcome.plan.summary.lower_bound.unwrap() <= outcome.plan.summary.fibres);
        prop_assert_eq!(outcome.cost_bound.is_some(), project.rules.minimise == Aim::Cost);
    }

    #[test]
    fn an_optimal_exact_plan_is_sound_and_no_dearer_than_a_greedy_one(mut project in project(4)) {
        project.rules.protect = Protection::None;
        project.rules.minimise = Aim::Cost;
        project.scenario.settings.physics.crosstalk_limit = false;
        let Some(outcome) = solved(&project, Method::Exact) else { return Ok(()) };
        assert_sound(&outcome);
        let greedy = solved(&project, Method::LeastCost).filter(|_| outcome.plan.summary.optimal == Some(true));
        prop_assert!(greedy.is_none_or(|greedy| outcome.outlay() <= greedy.outlay()));
    }

    #[test]
    fn a_kept_plan_stays_as_it_is_under_a_search(project in project(24), was_protected: bool) {
        assert_grows(&project, was_protected, Method::Search);
    }
}
