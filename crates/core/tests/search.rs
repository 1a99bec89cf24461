mod common;

use common::score;
use contraflow_core::model::*;
use contraflow_core::planning::frontier::{self, Frontier};
use contraflow_core::planning::{Batch, Run, solve};
use contraflow_core::solve::Problem;
use contraflow_core::verify::verify;
use proptest::prelude::*;

fn by(method: Method, project: &Project) -> Project {
    project.with(|it| it.switch_to(method))
}

fn n6s8(mode: Mode) -> Project {
    let demands = Demands::Generated(Traffic { requests: 100, x: 12, ..Traffic::default() });
    let mut project = Project::new(builtin::network("n6s8").unwrap(), demands);
    project.question.rules = Rules { mode, slots: 40, ..Rules::default() };
    project.solver = Solver { method: Method::Search, orders: 50, ..Solver::default() };
    project
}

proptest! {
    #![proptest_config(common::seeded(24))]

    #[test]
    fn a_plan_is_valid_and_between_the_bound_and_one_greedy_pass(project in common::project(40)) {
        let plan = solve(&by(Method::Search, &project)).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        prop_assert!(plan.summary.lower_bound.unwrap() <= plan.summary.fibres);
        prop_assert!(score(&plan) <= score(&solve(&by(Method::LeastCost, &project)).unwrap()));
    }

    #[test]
    fn a_conventional_plan_has_at_most_twice_the_fibres(project in common::project(40)) {
        let fibres = |mode| {
            let project = by(Method::Search, &project).with(|it| {
                it.question.rules.mode = mode;
                it.question.rules.crosstalk_limit = false;
            });
            solve(&project).unwrap().summary.fibres
        };
        prop_assert!(fibres(Mode::Co) <= 2 * fibres(Mode::Counter));
    }
}

#[test]
fn the_mirror_of_a_counter_plan_mends_a_poor_conventional_one() {
    let co =
        n6s8(Mode::Co).with(|it| it.question.network = builtin::network("cost239").unwrap().into());
    let counter = solve(&co.with(|it| it.question.rules.mode = Mode::Counter)).unwrap().summary;
    let replayed = |steps: &str| {
        let plan = solve(&co.with(|it| it.solver.replay = Some(steps.parse().unwrap())));
        plan.inspect(|plan| assert_eq!(verify(plan), Ok(()))).unwrap().summary.fibres
    };
    assert!(replayed("lc@5") > 2 * counter.fibres);
    assert_eq!(replayed("lc@5,1:800:m"), 2 * counter.fibres);
}

#[test]
fn a_run_without_a_plan_after_its_time_limit_says_so() {
    let network = builtin::network("nsfnet").unwrap();
    let project = Project::new(network, Demands::Generated(Traffic::default()))
        .with(|it| (it.solver.method, it.solver.time_limit) = (Method::Search, Some(0.01)));
    let mut run = Run::new(&project);
    assert!(run.lateness().is_none());
    let first = run.next_task().unwrap();
    std::thread::sleep(std::time::Duration::from_millis(600));
    assert!(run.lateness().unwrap().cause.contains("no plan yet"));
    first.execute(&Problem::new(&project).unwrap(), &mut |report| _ = run.absorb(report));
    assert!(run.lateness().is_none());
}

#[test]
fn a_time_limit_holds_for_the_marks_of_a_frontier_and_a_note_says_so() {
    let network = builtin::network("nsfnet").unwrap();
    let project =
        Project::new(network, Demands::Generated(Traffic { requests: 50, ..Traffic::default() }))
            .with(|it| (it.solver.orders, it.solver.time_limit) = (1_000_000, Some(0.001)));
    let mut batch = frontier::batch(&project);
    assert!(frontier::remarks(&batch).is_empty());
    while let Some((place, task)) = batch.next_task() {
        let problem = Problem::new(batch.runs()[place].project()).unwrap();
        task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
    }
    let remarks = frontier::remarks(&batch);
    assert!(remarks.iter().any(|remark| remark.cause.contains("of their 1000000 orders")));
}

#[test]
fn a_limit_shorter_than_the_search_for_routes_is_told_at_once() {
    let note = |nodes: usize, time_limit| {
        let link = |a| Link::new(a, (a + 1) % nodes, Length::from_km(1.0));
        let node = |id: usize| Node::named(id.to_string());
        let (nodes, links) = ((0..nodes).map(node).collect(), (0..nodes).map(link).collect());
        let demands = Demands::Generated(Traffic { requests: 20_000, ..Traffic::default() });
        let solver = Solver { method: Method::Search, time_limit, ..Solver::default() };
        Project { solver, ..Project::new(Network { nodes, links }, demands) }.slow_start()
    };
    assert!(note(5000, Some(2.0)).is_some());
    assert!(
        [note(5000, Some(600.0)), note(5000, None), note(50, Some(2.0))]
            .iter()
            .all(Option::is_none)
    );
}

#[test]
fn it_beats_the_paper_in_every_mode_and_spends_spare_fibres_on_less_crosstalk() {
    for &mode in Mode::ALL {
        let project = n6s8(mode);
        let paper = solve(&by(Method::LeastCost, &project)).unwrap().summary;
        let fewest = solve(&project).unwrap().summary;
        assert!((fewest.fibres, fewest.crosstalk) < (paper.fibres, paper.crosstalk), "{mode}");
        let quiet =
            solve(&project.with(|it| it.question.rules.max_fibres = Some(paper.fibres + 4)))
                .unwrap();
        assert_eq!(verify(&quiet), Ok(()));
        assert!(
            quiet.summary.fibres <= paper.fibres + 4 && quiet.summary.crosstalk < fewest.crosstalk,
            "{mode}"
        );
    }
}

#[test]
fn the_order_in_which_tasks_finish_does_not_matter() {
    let project = n6s8(Mode::Counter);
    let (problem, mut run) = (Problem::new(&project).unwrap(), Run::new(&project));
    while !run.is_finished() {
        let tasks = Vec::from_iter(std::iter::from_fn(|| run.next_task()));
        tasks
            .into_iter()
            .rev()
            .for_each(|task| task.execute(&problem, &mut |report| _ = run.absorb(report)));
    }
    assert_eq!(*run.result().unwrap(), solve(&project).unwrap());
}

#[test]
fn a_plan_cut_short_by_the_clock_can_be_made_again() {
    let plan = solve(&n6s8(Mode::Counter).with(|it| it.solver.time_limit = Some(0.3))).unwrap();
    assert_eq!(solve(&plan.project()).unwrap().services, plan.services);
}

#[test]
fn a_limit_on_detours_that_binds_nothing_changes_nothing() {
    // In slots the limit must be seen to bind nothing. In Gb/s it need only pass the listed routes.
    for (method, unit, stretch) in [
        (Method::Search, Unit::Slots, 11.0),
        (Method::Search, Unit::Gbps, 8.0),
        (Method::Exact, Unit::Slots, 11.0),
    ] {
        let mut free = by(method, &n6s8(Mode::Counter));
        let x = if unit == Unit::Gbps { 300 } else { 20 };
        free.question.demands =
            Demands::Generated(Traffic { requests: 60, x, ..Traffic::default() });
        free.question.rules.unit = unit;
        let limited = free.with(|project| project.question.rules.max_stretch = Some(stretch));
        let [free, limited] = [free, limited].map(|project| solve(&project).unwrap());
        assert_eq!(
            (verify(&limited), &limited.services),
            (Ok(()), &free.services),
            "{method} {unit:?}"
        );
    }
}

#[test]
fn too_few_fibres_are_refused_with_the_bound() {
    let error =
        solve(&n6s8(Mode::Counter).with(|it| it.question.rules.max_fibres = Some(2))).unwrap_err();
    assert!(matches!(error, Refusal::TooFewFibres { most: 2, bound: 5.. }), "{error}");
}

#[test]
fn the_frontier_never_rises_and_ends_at_the_conventional_design() {
    let mut batch: Batch =
        frontier::batch(&n6s8(Mode::Counter).with(|it| it.solver.time_limit = Some(0.05)));
    while let Some((place, task)) = batch.next_task() {
        let problem = Problem::new(batch.runs()[place].project()).unwrap();
        task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
    }
    let Frontier { points, marks, .. } = Frontier::of(&batch);
    assert!(
        points.len() > 1
            && points.is_sorted_by(
                |a, b| a.0 + 1.0 == b.0 && a.1.summary.crosstalk >= b.1.summary.crosstalk
            )
    );
    assert_eq!(
        (points.last().unwrap().0, marks[2].rules.mode),
        (marks[2].summary.fibres.into(), Mode::Co)
    );
}

#[test]
fn a_frontier_tells_when_a_point_had_no_time_to_improve() {
    let traffic = Traffic { requests: 30_000, ..Traffic::default() };
    let project = Project::new(builtin::network("nsfnet").unwrap(), Demands::Generated(traffic))
        .with(|it| (it.solver.orders, it.solver.time_limit) = (1, Some(0.001)));
    let mut batch = frontier::batch(&project);
    while !batch.runs()[0].is_finished() {
        let (place, task) = batch.next_task().unwrap();
        let problem = Problem::new(batch.runs()[place].project()).unwrap();
        task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
    }
    let remarks = frontier::remarks(&batch);
    assert!(remarks.iter().any(|remark| remark.cause.contains("first pass, so")), "{remarks:?}");
}
