//! The solver against brute force, with prices, installed fibres, full ducts and a kept plan.

use std::sync::Arc;

use super::*;

/// Fibres of one or two cores, so that a few demands fill them.
fn priced(seed: u64, mode: Mode, nodes: usize, demands: usize) -> Project {
    let mut project = case(seed, mode, nodes, demands, 2);
    project.question.catalogue.fibre.cores = 1 + seed as u32 % 2;
    project.question.rules.minimise = Aim::Cost;
    let mut random = Random::new(seed, Stream::Order(2));
    for link in &mut Arc::make_mut(&mut project.question.network).links {
        let installed = random.pick(&[0, 0, 1, 2]);
        link.duct = Duct {
            price: Some(random.pick(&[0.0, 1.0, 2.5, 3.0, 7.1])),
            installed: Some(installed),
            max_fibres: (random.below(3) == 0).then(|| installed + random.below(3) as u32),
            risks: Vec::new(),
        };
    }
    project
}

#[test]
fn the_least_cost_and_the_quietest_plan_within_a_cost_agree_with_brute_force() {
    let mut planless = 0;
    for (mode, seed) in modes_and_seeds(40) {
        let mut project = priced(seed, mode, 3 + seed as usize / 2 % 2, 5);
        let problem = Problem::new(&project).unwrap();
        let frontier = brute::frontier(&problem);
        let (best, last) = solved_in_full(&problem);
        let Some((&outlay, &crosstalk)) = frontier.first_key_value() else {
            assert!(best.excess > 0 && !last.optimal, "{mode}, seed {seed}");
            planless += 1;
            continue;
        };
        assert_eq!(
            (best.excess, best.outlay, best.crosstalk),
            (0, outlay, crosstalk),
            "{mode}, seed {seed}"
        );
        assert!(last.optimal && last.bound == outlay);

        let most = problem.tariff.cost(outlay) + 3.0;
        project.question.rules.max_cost = Some(most);
        let (best, last) = solved_in_full(&Problem::new(&project).unwrap());
        let quietest =
            frontier.range(..=problem.tariff.within(most)).map(|(_, &crosstalk)| crosstalk).min();
        assert!(last.optimal && quietest == Some(best.crosstalk), "{mode}, seed {seed}");
    }
    assert!((5..60).contains(&planless), "{planless}");
}

#[test]
fn the_bound_on_cost_and_the_proof_of_full_ducts_hold_against_brute_force_on_all_routes() {
    let [mut cases, mut met, mut proved] = [0; 3];
    for (mode, seed) in modes_and_seeds(40) {
        let mut project = priced(seed, mode, 4, 5);
        project.question.rules.max_stretch = [None, Some(1.0), Some(2.0)][seed as usize % 3];
        let by_search = |routes| {
            Problem::new(
                &project.with(|it| (it.solver.method, it.solver.routes) = (Method::Search, routes)),
            )
            .unwrap()
        };
        let (problem, least) = (by_search(1), brute::frontier(&by_search(32)).into_keys().next());
        let is_proved_full = bound::full_ducts(&problem).is_some();
        assert!(!is_proved_full || least.is_none(), "{mode}, seed {seed}");
        proved += usize::from(is_proved_full);
        if let Some(least) = least {
            let bound = outlay_bound(&problem);
            assert!(bound <= least, "{mode}, seed {seed}: {bound} over {least}");
            cases += 1;
            met += usize::from(bound == least);
        }
    }
    assert!(2 * met > cases && proved > 5, "{met} of {cases} met, {proved} proved full");
}

#[test]
fn cbc_finds_the_same_cost_with_a_kept_plan_and_without() {
    let mut compared = 0;
    for (mode, seed) in modes_and_seeds(6) {
        let mut project = priced(seed, mode, 3, 3);
        if seed >= 3 {
            let demands = case(seed + 9, mode, 3, 2, 2).question.demands;
            let earlier = project.with(|Project { question, .. }| {
                (question.demands, question.rules.minimise) = (demands, Aim::Fibres);
                let links = Arc::make_mut(&mut question.network).links.iter_mut();
                links.for_each(|link| link.duct = Duct::default());
            });
            let earlier = Problem::new(&earlier).unwrap();
            let plan = earlier.plan(&greedy::first_pass(&earlier));
            project.question.kept =
                Some(Kept::new(&plan, &project.question.network).unwrap().into());
        }
        let Ok(problem) = Problem::new(&project) else { continue };
        let (best, last) = solved_in_full(&problem);
        if last.optimal {
            let [cost, crosstalk] = cbc_values(&lp_file(&problem).unwrap(), ["spent", "crosstalk"]);
            assert!((cost - problem.tariff.cost(best.outlay)).abs() < 1e-6, "{mode}, seed {seed}");
            assert_eq!(crosstalk.round() as u64, best.crosstalk, "{mode}, seed {seed}");
            compared += 1;
        }
    }
    assert!(compared >= 9, "{compared}");
}
