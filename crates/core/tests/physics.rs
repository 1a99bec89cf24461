mod common;

use std::collections::HashMap;

use common::seeded;
use contraflow_core::model::*;
use contraflow_core::planning::solve;
use contraflow_core::solve::{Problem, greedy};
use contraflow_core::verify::verify;
use proptest::prelude::*;
use proptest::sample::select;

prop_compose! {
    /// A small project with any fibre, weights and guard band, in slots or in Gb/s.
    fn project(most_demands: usize)(
        mut project in common::project(most_demands),
        cores in select(&[1_u32, 2, 4, 5, 7, 12, 64][..]),
        weights in select(&[[100_u32, 10, 1], [5, 0, 0], [0, 0, 0], [1, 30, 1000]][..]),
        guard in 0..3_u32,
        in_gbps in any::<bool>(),
    ) -> Project {
        let Question { catalogue: Catalogue { fibre, formats, .. }, rules, .. } = &mut project.question;
        let grid = (0..cores).map(|core| (f64::from(core / 3), f64::from(core % 3)));
        fibre.layout = Fibre::built_in(cores).is_err().then(|| grid.collect());
        (fibre.cores, fibre.weights) = (cores, weights);
        (rules.guard, rules.slots) = (guard, rules.slots + guard);
        // The links are a few km long, so the reaches shrink to match.
        formats.iter_mut().for_each(|format| format.reach_km /= 125.0);
        if in_gbps {
            common::rate_demands(&mut project.question, 25_000);
        }
        project
    }
}

fn limited(project: &Project, coupling: f64) -> Project {
    project.with(|Project { question: Question { catalogue, rules, .. }, .. }| {
        (rules.crosstalk_limit, catalogue.fibre.coupling) = (true, coupling);
        rules.threshold_db = (!rules.in_gbps()).then_some(-25.0);
    })
}

/// How far the worst slot of any lightpath is over its threshold, in dB, counted slot by slot.
fn excess(plan: &Plan) -> f64 {
    let (catalogue, fibre) = (&plan.catalogue, plan.catalogue.cross_section().unwrap());
    let slots =
        |path: &Segment| path.first_slot..path.first_slot + path.reserved - plan.rules.guard;
    let mut lit = HashMap::new();
    for path in plan.lightpaths().map(|lightpath| lightpath.segment) {
        for at in &path.cores {
            lit.extend(
                slots(path).map(|slot| ((at.hop.link(), at.fibre, at.core as usize, slot), at.hop)),
            );
        }
    }
    let mut worst = f64::NEG_INFINITY;
    for path in plan.lightpaths().map(|lightpath| lightpath.segment) {
        let format = path.format.map(|place| &catalogue.formats[place]);
        let threshold = format.map_or(-25.0, |format| format.threshold_db);
        for slot in slots(path) {
            let mut power = 0.0;
            for at in &path.cores {
                let [same, opposite] = catalogue.leaks(&plan.network.links[at.hop.link()]);
                let neighbours = fibre.neighbours(at.core as usize).iter();
                let ways =
                    neighbours.filter_map(|&core| lit.get(&(at.hop.link(), at.fibre, core, slot)));
                power += ways.map(|&way| if way == at.hop { same } else { opposite }).sum::<f64>();
            }
            worst = worst.max(10.0 * f64::log10(power) - threshold);
        }
    }
    worst
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn plain_and_tuned_equal_literal(project in project(50), order in 0..3_u32) {
        let problem = Problem::new(&project).unwrap();
        let literal = Some(greedy::literal_plan(&problem, order));
        prop_assert_eq!(&greedy::plain_plan(&problem, order), &literal);
        prop_assert_eq!(&greedy::best_plan(&problem, order..order + 1), &literal);
    }

    #[test]
    fn the_heuristic_keeps_the_limit(project in project(90), coupling in select(&[1e-7, 1e-6, 1e-4][..])) {
        let plan = solve(&limited(&project, coupling)).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        prop_assert!(excess(&plan) < 1e-6);
    }

    #[test]
    fn the_verifier_rejects_just_the_plans_over_their_threshold(project in project(90)) {
        let mut plan = solve(&project).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        Question { catalogue: plan.catalogue, rules: plan.rules, .. } = limited(&project, 1e-6).question;
        let is_over = verify(&plan).is_err_and(|fault| fault.0.contains("over its threshold"));
        prop_assert_eq!(is_over, excess(&plan) > 0.0);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn no_plan_beats_the_bound(project in project(30)) {
        let plan = solve(&project.with(|it| it.switch_to(Method::Search))).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        let fewest = plan.summary.fibres.min(solve(&project).unwrap().summary.fibres);
        prop_assert!(plan.summary.lower_bound.unwrap() <= fewest);
    }

    #[test]
    fn exact_plans_are_valid(project in project(3)) {
        let project = project.with(|it| it.switch_to(Method::Exact));
        // Even three demands make too large a model with 64 cores on many links.
        prop_assume!(!matches!(project.check(), Err(Refusal::ModelTooLarge { .. })));
        let plan = solve(&project).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        prop_assert!(plan.summary.lower_bound.unwrap() <= plan.summary.fibres);
    }
}

#[test]
fn every_method_keeps_a_limit_that_binds() {
    for (&mode, in_gbps) in Mode::ALL.iter().flat_map(|mode| [(mode, false), (mode, true)]) {
        let x = if in_gbps { 100 } else { 8 };
        let demands = Demands::Generated(Traffic { requests: 80, x, ..Traffic::default() });
        let mut free = Project::new(builtin::network("n6s8").unwrap(), demands);
        let unit = Unit::gbps_if(in_gbps);
        free.question.rules = Rules { mode, unit, slots: 24, guard: 1, ..Rules::default() };
        (free.question.catalogue.fibre.coupling, free.solver.orders) = (3e-8, 2);
        assert!(excess(&solve(&free).unwrap()) > 0.0, "{mode}");
        for method in [Method::FirstFit, Method::LeastCost, Method::Search] {
            let plan = solve(&limited(&free, 3e-8).with(|it| it.switch_to(method))).unwrap();
            assert_eq!(verify(&plan), Ok(()), "{mode}, {method}");
            assert!(excess(&plan) < 1e-6, "{mode}, {method}");
            assert!(plan.summary.lower_bound <= Some(plan.summary.fibres), "{mode}, {method}");
        }
    }
}
