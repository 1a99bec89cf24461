//! A greedy run that is stopped can be repeated, and can go on.

use contraflow_core::model::{Demands, Project, Traffic, builtin};
use contraflow_core::planning::{Batch, Run, solve};
use contraflow_core::solve::Problem;

fn project(orders: u32) -> Project {
    let demands = Demands::Generated(Traffic::default());
    Project::new(builtin::network("nsfnet").unwrap(), demands).with(|it| it.solver.orders = orders)
}

#[test]
fn the_plan_so_far_is_the_best_of_the_first_orders_however_the_reports_arrive() {
    let whole = project(200);
    let problem = Problem::new(&whole).unwrap();
    let mut run = Run::new(&whole);
    let tasks = Vec::from_iter(std::iter::from_fn(|| run.next_task()));
    let mut tried = Vec::new();
    for place in [0, 3, 1, 5, 2, 4] {
        tasks[place].clone().execute(&problem, &mut |report| _ = run.absorb(report));
        let orders = run.orders_tried().unwrap();
        assert_eq!(run.plan().unwrap().summary, solve(&project(orders)).unwrap().summary);
        tried.push(orders);
    }
    assert_eq!(tried, [1, 1, 41, 41, 121, 200]);
}

#[test]
fn a_resumed_run_skips_what_was_tried_and_ends_on_the_same_plan() {
    let earlier = solve(&project(121)).unwrap();
    for (orders, tasks) in [(121, 1), (200, 3)] {
        let whole = project(orders);
        let problem = Problem::new(&whole).unwrap();
        let mut batch = Batch::one_by_one(std::slice::from_ref(&whole));
        batch.resume(0, 121, earlier.summary.order.unwrap());
        for _ in 0..tasks {
            let (place, task) = batch.next_task().unwrap();
            task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
        }
        assert!(batch.is_finished());
        assert_eq!(batch.runs()[0].plan(), Some(&solve(&whole).unwrap()));
    }
}
