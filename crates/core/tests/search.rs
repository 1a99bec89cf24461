mod common;

use contraflow_core::frontier::{self, Frontier};
use contraflow_core::run::{Batch, Run};
use contraflow_core::*;
use proptest::prelude::*;

fn by(method: Method, scenario: &Scenario) -> Scenario {
    scenario.with(|settings| settings.switch_to(method))
}

fn n6s8(mode: Mode) -> Scenario {
    Scenario {
        network: builtin::network("n6s8").unwrap().into(),
        demands: Demands::Generated(Traffic { requests: 100, x: 12, ..Traffic::default() }),
        settings: Settings {
            mode,
            method: Method::Search,
            slots: 40,
            orders: 50,
            ..Settings::default()
        },
    }
}

proptest! {
    #![proptest_config(common::seeded(24))]

    #[test]
    fn a_plan_is_valid_and_between_the_bound_and_one_greedy_pass(scenario in common::scenario(40)) {
        let plan = run::plan(&by(Method::Search, &scenario)).unwrap();
        prop_assert_eq!(verify(&plan), Ok(()));
        prop_assert!(plan.summary.lower_bound.unwrap() <= plan.summary.fibres);
        prop_assert!(plan.summary.score() <= run::plan(&by(Method::LeastCost, &scenario)).unwrap().summary.score());
    }

    #[test]
    fn a_conventional_plan_has_at_most_twice_the_fibres(scenario in common::scenario(40)) {
        let fibres = |mode| {
            let scenario = by(Method::Search, &scenario).with(|settings| {
                settings.mode = mode;
                settings.physics.crosstalk_limit = false;
            });
            run::plan(&scenario).unwrap().summary.fibres
        };
        prop_assert!(fibres(Mode::Co) <= 2 * fibres(Mode::Counter));
    }
}

#[test]
fn the_mirror_of_a_counter_plan_mends_a_poor_conventional_one() {
    let co = Scenario { network: builtin::network("cost239").unwrap().into(), ..n6s8(Mode::Co) };
    let counter = run::plan(&co.with(|settings| settings.mode = Mode::Counter)).unwrap().summary;
    let replayed = |steps: &str| {
        let plan = run::plan(&co.with(|settings| settings.replay = Some(steps.parse().unwrap())));
        plan.inspect(|plan| assert_eq!(verify(plan), Ok(()))).unwrap().summary.fibres
    };
    assert!(replayed("lc@3") > 2 * counter.fibres);
    assert_eq!(replayed("lc@3,1:800:m"), 2 * counter.fibres);
}

#[test]
fn a_limit_shorter_than_the_search_for_routes_is_told_at_once() {
    let note = |nodes: usize, time_limit| {
        let link = |a| Link { a, b: (a + 1) % nodes, metres: 1000 };
        let node = |id: usize| Node::named(id.to_string());
        let (nodes, links) = ((0..nodes).map(node).collect(), (0..nodes).map(link).collect());
        Project::from(Scenario {
            network: Network { nodes, links }.into(),
            demands: Demands::Generated(Traffic { requests: 20_000, ..Traffic::default() }),
            settings: Settings { method: Method::Search, time_limit, ..Settings::default() },
        })
        .slow_start()
    };
    assert!(note(5000, Some(2.0)).is_some());
    assert!(
        [note(5000, Some(600.0)), note(5000, None), note(50, Some(2.0))]
            .iter()
            .all(Option::is_none)
    );
}

#[test]
fn it_beats_the_paper_in_every_mode_and_spends_spare_fibres_on_quiet() {
    for &mode in Mode::ALL {
        let scenario = n6s8(mode);
        let paper = run::plan(&by(Method::LeastCost, &scenario)).unwrap().summary;
        let fewest = run::plan(&scenario).unwrap().summary;
        assert!(fewest.score() < paper.score(), "{mode}");
        let quiet =
            run::plan(&scenario.with(|settings| settings.max_fibres = Some(paper.fibres + 4)))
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
    let scenario = n6s8(Mode::Counter);
    let (problem, mut run) = (Problem::new(&scenario).unwrap(), Run::new(&scenario));
    while !run.is_finished() {
        let tasks = Vec::from_iter(std::iter::from_fn(|| run.next_task()));
        tasks
            .into_iter()
            .rev()
            .for_each(|task| task.execute(&problem, &mut |report| _ = run.absorb(report)));
    }
    assert_eq!(**run.result().unwrap(), run::plan(&scenario).unwrap());
}

#[test]
fn a_plan_cut_short_by_the_clock_can_be_made_again() {
    let plan =
        run::plan(&n6s8(Mode::Counter).with(|settings| settings.time_limit = Some(0.3))).unwrap();
    assert_eq!(run::plan(&plan.scenario()).unwrap().lightpaths, plan.lightpaths);
}

#[test]
fn too_few_fibres_are_refused_with_the_bound() {
    let error =
        run::plan(&n6s8(Mode::Counter).with(|settings| settings.max_fibres = Some(2))).unwrap_err();
    assert!(matches!(error, Error::TooFewFibres { most: 2, bound: 5.. }), "{error}");
}

#[test]
fn the_frontier_never_rises_and_ends_at_the_conventional_design() {
    let mut batch: Batch =
        frontier::batch(&n6s8(Mode::Counter).with(|settings| settings.time_limit = Some(0.05)));
    while let Some((place, task)) = batch.next_task() {
        let problem = Problem::new(batch.runs()[place].scenario()).unwrap();
        task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
    }
    let Frontier { points, marks } = Frontier::of(&batch);
    assert!(
        points.len() > 1
            && points.is_sorted_by(
                |a, b| a.0 + 1 == b.0 && a.1.summary.crosstalk >= b.1.summary.crosstalk
            )
    );
    assert_eq!(
        (points.last().unwrap().0, marks[2].settings.mode),
        (marks[2].summary.fibres, Mode::Co)
    );
}
