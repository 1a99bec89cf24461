//! A greedy run that is stopped can be repeated, and can go on.

use contraflow_core::run::{self, Batch, Run};
use contraflow_core::{Demands, Problem, Project, Scenario, Settings, Traffic, builtin};

fn project(orders: u32) -> Project {
    let scenario = Scenario {
        network: builtin::network("nsfnet").unwrap().into(),
        demands: Demands::Generated(Traffic::default()),
        settings: Settings { orders, ..Settings::default() },
    };
    scenario.into()
}

#[test]
fn the_plan_so_far_is_the_best_of_the_first_orders_however_the_reports_arrive() {
    let whole = project(200);
    let problem = Problem::of(&whole).unwrap();
    let mut run = Run::of(&whole);
    let tasks = Vec::from_iter(std::iter::from_fn(|| run.next_task()));
    let mut tried = Vec::new();
    for place in [0, 3, 1, 5, 2, 4] {
        tasks[place].clone().execute(&problem, &mut |report| _ = run.absorb(report));
        let orders = run.orders_tried().unwrap();
        assert_eq!(run.plan().unwrap().summary, run::solve(&project(orders)).unwrap().plan.summary);
        tried.push(orders);
    }
    assert_eq!(tried, [1, 1, 41, 41, 121, 200]);
}

#[test]
fn a_resumed_run_skips_what_was_tried_and_ends_on_the_same_plan() {
    let earlier = run::solve(&project(121)).unwrap();
    for (orders, tasks) in [(121, 1), (200, 3)] {
        let whole = project(orders);
        let problem = Problem::of(&whole).unwrap();
        let mut batch = Batch::one_by_one(std::slice::from_ref(&whole));
        batch.resume(0, 121, earlier.plan.summary.order.unwrap());
        for _ in 0..tasks {
            let (place, task) = batch.next_task().unwrap();
            task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
        }
        assert!(batch.is_finished());
        assert_eq!(batch.runs()[0].outcome(), Some(&run::solve(&whole).unwrap()));
    }
}
