mod common;

use common::{project, score, seeded};
use contraflow_core::model::*;
use contraflow_core::planning::{Run, solve};
use contraflow_core::solve::{Problem, greedy};
use contraflow_core::verify::verify;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn plain_and_tuned_equal_literal(project in project(90), order in 0..3_u32) {
        let problem = Problem::new(&project).unwrap();
        let literal = Some(greedy::literal_plan(&problem, order));
        prop_assert_eq!(&greedy::plain_plan(&problem, order), &literal);
        prop_assert_eq!(&greedy::best_plan(&problem, order..order + 1), &literal);
    }

    #[test]
    fn the_verifier_accepts_every_plan(project in project(200)) {
        let plan = solve(&project).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        prop_assert_eq!(plan.project(), project);
    }

    #[test]
    fn the_verifier_rejects_a_damaged_plan(project in project(40), damage in 0..9, which in 0..1000_usize) {
        let mut plan = solve(&project).unwrap();
        let mut services = plan.services.to_vec();
        let which = which % services.len();
        let mut segment = services[which].working.first().clone();
        match damage {
            0 => segment.first_slot = plan.rules.slots - segment.reserved + 1,
            1 => segment.slots = segment.reserved + 1,
            2 => segment.cores[0].core = plan.catalogue.fibre.cores,
            3 => segment.cores[0].hop = segment.cores[0].hop.reversed(),
            4 => _ = segment.cores.pop(),
            5 => services.push(services[which].clone()),
            6 => plan.summary.fibres -= 1,
            7 => plan.summary.crosstalk += 1,
            _ => plan.summary.average_crosstalk += 0.1,
        }
        services[which].working = segment.into();
        plan.services = services.into();
        prop_assert!(verify(&plan).is_err());
    }

    #[test]
    fn the_winner_is_the_earliest_best_order_however_reports_arrive(mut project in project(30)) {
        project.solver.orders = 8;
        let problem = Problem::new(&project).unwrap();
        let each = (0..8).map(|order| greedy::best_plan(&problem, order..order + 1).unwrap());
        let expected = each.min_by_key(score);
        let mut run = Run::new(&project);
        for task in Vec::from_iter(std::iter::from_fn(|| run.next_task())).into_iter().rev() {
            task.execute(&problem, &mut |report| _ = run.absorb(report));
        }
        prop_assert_eq!(run.plan(), expected.as_ref());
        prop_assert_eq!(solve(&project).ok(), expected);
    }
}

#[test]
fn the_verifier_holds_a_plan_to_its_mode_and_its_traffic() {
    let demands = Demands::Generated(Traffic { requests: 100, ..Traffic::default() });
    let mut project = Project::new(builtin::network("n6s8").unwrap(), demands);
    project.solver.orders = 1;
    let drop_one = |plan: &mut Plan| plan.services = plan.services[..99].into();
    let fault = |project: &Project, damage: fn(&mut Plan)| {
        let mut plan = solve(project).unwrap();
        damage(&mut plan);
        verify(&plan).unwrap_err().0
    };
    assert!(
        fault(&project, |plan| plan.rules.mode = Mode::OneWay)
            .contains("against the rest of its fibre")
    );
    assert!(fault(&project, drop_one).contains("not the demands"));
    project.question.rules.mode = Mode::Co;
    assert!(fault(&project, drop_one).contains("no mirror image"));
}
