mod common;

use common::score;
use contraflow_core::model::{Method, Mode};
use contraflow_core::planning::solve;
use contraflow_core::teaching::{self, Story};
use proptest::prelude::*;

proptest! {
    #![proptest_config(common::seeded(40))]

    #[test]
    fn what_is_explained_is_what_the_plan_did(project in common::project(30)) {
        let story = Story::new(solve(&project.with(|it| it.solver.orders = 4)).unwrap()).unwrap();
        let (method, mode, cores) = (story.plan.solver.method, story.plan.rules.mode, story.plan.catalogue.fibre.cores);
        for step in 0..story.steps() {
            let (decision, service) = (story.explain(step).unwrap(), &story.plan.services[story.lightpath(step)]);
            let ruled = if method == Method::FirstFit { decision.first_fit } else { decision.least_cost };
            prop_assert!(decision.is_by_the_rule && decision.taken == Some(ruled));
            let path = Vec::from_iter(decision.graph(ruled).into_iter().flatten().filter(|edge| edge.is_cheapest));
            let copies = if mode == Mode::Co { 2 } else { 1 };
            prop_assert!(path.iter().map(|edge| edge.core as u32).eq(service.working.cores().map(|at| at.fibre / copies * cores + at.core)));
            let (before, after, chosen) = (story.after(step).summary, story.after(step + 1).summary, &decision.combinations[ruled]);
            prop_assert_eq!(after.fibres - before.fibres, copies * chosen.new_fibres as u32);
            prop_assert_eq!(after.crosstalk - before.crosstalk, 2 * u64::from(copies) * path.iter().map(|edge| edge.crosstalk).sum::<u64>());
            prop_assert_eq!(chosen.cost, path.iter().map(|edge| edge.cost()).sum::<u64>());
        }
        prop_assert_eq!(score(&story.after(story.steps())), score(&story.plan));
    }
}

#[test]
fn one_link_shows_the_paper_s_example() {
    let outcome = |mode| {
        teaching::one_link(mode, [4, 8]).map(|plan| (plan.summary.fibres, plan.wasted_slots()))
    };
    assert_eq!([Mode::Counter, Mode::Co].map(outcome), [Ok((1, 0)), Ok((2, 4))]);
}
