//! The released items give the same scenes, tables and words as the working code.

#![allow(deprecated)]

use std::fmt::Debug;
use std::sync::Arc;

use contraflow_core::model::physics::Leakage;
use contraflow_core::model::{
    Aim, Demand, Demands, Length, Link, Method, Mode, Node, Plan, Project, Protection, Reach,
    Traffic, Unit, builtin,
};
use contraflow_core::solve::Problem;
use contraflow_core::{self as old_core, Outcome, planning, sweeps, teaching};
use contraflow_figures::chart::Chart;
use contraflow_figures::drawings::link::{LinkFigure, describe};
use contraflow_figures::drawings::topology::{Frame, Map, Viewport};
use contraflow_figures::drawings::{layout, lesson, plots};
use contraflow_figures::text::{tables, words};
use contraflow_figures::{self as old, Target};

/// Scenes and charts have no `==`, but their debug form holds all that is in them.
#[track_caller]
fn same(released: impl Debug, working: impl Debug) {
    assert_eq!(format!("{released:?}"), format!("{working:?}"));
}

fn small_project() -> Project {
    let traffic = Traffic { requests: 24, x: 8, ar: None, min_slots: 2 };
    let project = Project::new(builtin::network("n6s8").unwrap(), Demands::Generated(traffic));
    project.with(|project| project.solver.orders = 2)
}

/// A protected project in Gb/s. No backup reaches the node `Spur`, and no format the node `Far`.
fn protected_project() -> Project {
    small_project().with(|Project { question, .. }| {
        let network = Arc::make_mut(&mut question.network);
        network.nodes.extend(["Spur", "Far"].map(Node::named));
        let links = [(6, 50.0), (7, 90_000.0)];
        network.links.extend(links.map(|(node, km)| Link::new(0, node, Length::from_km(km))));
        network.links[1].duct.installed = Some(1);
        let ends = [(2, 6), (0, 3), (1, 4), (3, 0), (5, 2), (1, 7), (0, 4), (1, 3), (4, 1)];
        let demands = ends.map(|(from, to)| Demand::new(from, to, Unit::Gbps.size(400_000)));
        question.demands = Demands::Listed(demands.into());
        let rules = &mut question.rules;
        (rules.unit, rules.guard, rules.skip_unreachable) = (Unit::Gbps, 1, true);
        (rules.protect, rules.reach, rules.minimise) =
            (Protection::Shared, Reach::Noise, Aim::Cost);
    })
}

fn plans() -> [(Outcome, Plan); 3] {
    let conventional = small_project().with(|project| project.question.rules.mode = Mode::Co);
    let plans = [small_project(), conventional, protected_project()];
    let plans = plans.map(|project| planning::solve(&project).unwrap());
    let hard = &plans[2];
    assert!(hard.has_backups() && !hard.unserved.is_empty());
    assert!(!hard.assessment.unprotected.is_empty());
    plans.map(|plan| ((&plan).into(), plan))
}

#[test]
fn words_are_the_same() {
    for (outcome, plan) in &plans() {
        let (levels, reliability) = (plan.decibels(), Default::default());
        same(old::words::proved(outcome), words::proof(plan));
        same(old::words::stated(outcome), words::stated(plan));
        same(old::words::detour(outcome), words::detour(plan));
        same(old::words::worst_cut(outcome), words::worst_cut(plan));
        same(old::words::purchase(outcome), words::purchase(plan));
        same(old::words::method(&outcome.plan.settings), words::method(&plan.solver));
        same(old::words::reliability(outcome, reliability), words::reliability(plan, reliability));
        same(old::words::failing(outcome, &levels), words::failing(plan, &levels));
        same(old::words::worst_signal(outcome, &levels), words::worst_signal(plan, &levels));
        let all = outcome.with_backups();
        same(old::words::worst_crosstalk(&all, &levels), words::worst_crosstalk(plan, &levels));
        for impact in &plan.impacts() {
            same(old::words::impact(outcome, impact), words::impact(plan, impact));
        }
        for (place, (released, lightpath)) in
            all.lightpaths.iter().zip(plan.lightpaths()).enumerate()
        {
            let route = words::route(&plan.network, &lightpath.segment.route());
            same(old::words::route(&all, released), route);
            same(old::words::size(released), words::size(lightpath.demand.size));
            let description = describe(plan, lightpath);
            same(old::link::describe_in(outcome, place).unwrap(), &description);
            let alone = old::link::describe(&all, released);
            assert!(alone.lines().count() == 3 && description.contains(&alone), "{alone}");
        }
        assert_eq!(old::link::describe_in(outcome, all.lightpaths.len()), None);
    }
}

#[test]
fn the_released_proof_speaks_of_fibres_alone() {
    let [(_, mut plan), ..] = plans();
    plan.summary.lower_bound = Some(plan.summary.fibres);
    assert_eq!(old::words::proof(&(&plan).into()).unwrap(), "the fibre count is optimal");
    assert!(words::proof(&plan).unwrap().ends_with("has a single point of failure"));
}

#[test]
fn tables_are_the_same() {
    for (outcome, plan) in &plans() {
        let impacts = plan.impacts();
        same(old::tables::bill(outcome), tables::bill(plan));
        same(old::tables::failures(outcome, &impacts), tables::failures(plan, &impacts));
        same(old::tables::unprotected(outcome), tables::unprotected(plan));
        same(old::tables::unserved(&outcome.plan), tables::unserved(plan));
        for impact in &impacts {
            same(old::tables::cut(outcome, impact), tables::cut(plan, impact));
        }
        let (all, leakage) = (outcome.with_backups(), Leakage::new(plan).unwrap());
        for leaks in (0..all.lightpaths.len()).map(|place| leakage.worst_leaks(place)) {
            same(old::tables::disturbers(&all, &leaks), tables::disturbers(plan, &leaks));
        }
    }
}

#[test]
fn drawings_of_links_are_the_same() {
    for (outcome, plan) in &plans() {
        let (all, levels) = (outcome.with_backups(), plan.decibels());
        let lit = Some(Target::Lightpath { mode: plan.rules.mode, index: levels.len() - 1 });
        for link in 0..plan.network.links.len() {
            let released = old::link::LinkFigure { plan: &all, link, page: 0, lit };
            let working = LinkFigure { plan, link, page: 0, lit };
            same(released.scene_of(outcome, 600.0), working.scene(600.0));
            same(released.print(outcome, 600.0), working.print(600.0));
            if !plan.has_backups() {
                same(released.scene(600.0), working.scene(600.0));
                let released = old::plots::layouts(link, [&*all].into_iter(), 800.0);
                same(released, plots::layouts(link, [plan].into_iter(), 800.0));
            }
        }
        same(old::plots::decibels(&[(&all, &levels)]), plots::decibels(&[(plan, &levels)]));
    }
}

#[test]
fn maps_are_the_same() {
    for (outcome, plan) in &plans() {
        let (network, old_network) = (&*plan.network, &*outcome.plan.network);
        let places = layout::places(network);
        same(old::layout::places(old_network), &places);
        same(Frame::around(old_network, &places), Frame::fitting(network, &places));
        same(Frame::to_draw_on(old_network), Frame::for_drawing(network));
        let fibres = &[(plan.rules.mode, &plan.fibres_by_link()[..])];
        let [route, other] = [0, 1].map(|place| plan.services[place].working.first());
        let mut viewport = Viewport::default();
        viewport.zoom(1.2, (10.0, 20.0));
        let topology = old::topology::Topology {
            network: old_network,
            places: &places,
            fibres,
            chosen: Some(2),
            route: &route.nodes(network),
            other_routes: &[other.nodes(network)],
            viewport,
        };
        let mut released = old::topology::Map::of(&topology);
        (released.marked, released.tether) = (Some(1), Some((1, places[4])));
        (released.picks_nodes, released.route_names) = (true, &["route", "other"]);
        let working = Map {
            fibres,
            chosen: Some(2),
            route: &route.route(),
            other_routes: &[other.route()],
            viewport,
            marked: Some(1),
            tether: Some((1, places[4])),
            picks_nodes: true,
            route_names: &["route", "other"],
            ..Map::new(network, &places)
        };
        same(released.scene(600.0, 400.0), working.scene(600.0, 400.0));
        assert_eq!(topology.scene(600.0, 400.0).height, 400.0, "it has no key");
        for impact in &plan.impacts() {
            released.cut = Some((outcome, impact));
            let working = Map { cut: Some((plan, impact)), ..working };
            same(released.scene(600.0, 400.0), working.scene(600.0, 400.0));
        }
    }
}

#[test]
fn the_lesson_is_the_same() {
    let story = teaching::Story::new(teaching::example().unwrap()).unwrap();
    let (plan, decision) = (story.after(60), story.explain(60).unwrap());
    let (before, graph) = ((&plan).into(), decision.graph(0));
    let (route, window) = (&decision.routes[0], || decision.combinations[0].window.clone());
    same(
        old::lesson::auxiliary_graph(&before, route, &graph, 500.0),
        lesson::auxiliary_graph(&plan, route, &graph, 500.0),
    );
    same(
        old::lesson::window(&before, route, &graph, window(), 500.0),
        lesson::window(&plan, route, &graph, window(), (500.0, f64::INFINITY)),
    );
    same(
        old::lesson::window_within(&before, route, &graph, window(), (500.0, 90.0)),
        lesson::window(&plan, route, &graph, window(), (500.0, 90.0)),
    );
}

#[test]
fn sweeps_and_claims_are_the_same() {
    let designs = sweeps::Sweep::designs(&[Mode::Counter, Mode::Co], &[Method::LeastCost]);
    let (base, over) = (small_project(), sweeps::Variable::X);
    let sweep = sweeps::Sweep { base, over, values: vec![20.0, 80.0], seeds: 2, designs };
    let trial = |case| sweeps::Trial::new(case, &planning::solve(&sweep.project(case)).unwrap());
    let results = sweeps::Results::new(over, false, Aim::Cost, sweep.cases().map(trial));
    let mut released = old_core::study::Results::new(over, false, []);
    results.trials().for_each(|trial| released.add_trial(trial.clone().into()));
    released.aim = Aim::Cost;
    same(old::tables::sweep(&released), tables::sweep(&results));
    same(old::plots::sweep(&released, Aim::Cost), plots::sweep(&results, Aim::Cost));
    same(old::plots::saving(&released), plots::saving(&results));
    same(old::plots::sweep_sheet(&released), plots::sweep_sheet(&results));

    let figures = || sweeps::paper::FIGURES.iter().filter(|figure| figure.over == over);
    let old_findings = figures().map(|figure| (figure.name, &released)).collect();
    let findings = figures().map(|figure| (figure.name, &results)).collect();
    same(old::tables::sources(&old_findings), tables::sources(&findings));
    same(old::tables::remainders(&old_findings), tables::remainders(&findings));
    let judgements = sweeps::paper::judgements(&findings);
    let working = tables::claims(&judgements);
    same(old::tables::judgements(&judgements), &working);
    let plain = old::tables::claims(&old_core::study::paper::claims(&old_findings));
    assert!(!plain.rows.is_empty() && plain.rows.len() == working.rows.len());
    assert_eq!((&plain.head, &plain.rows[0][..2]), (&working.head, &working.rows[0][..2]));
}

#[test]
fn a_frontier_and_a_search_are_the_same() {
    let [(_, counter), (_, co), _] = plans();
    let points = vec![(counter.summary.fibres.into(), counter.clone())];
    let working =
        planning::frontier::Frontier { aim: Aim::Fibres, points, marks: vec![co.clone()] };
    let released = old_core::frontier::Frontier {
        points: vec![(counter.summary.fibres, Arc::new((&counter).into()))],
        marks: vec![Arc::new((&co).into())],
    };
    same(old::plots::frontier(&released), plots::frontier(&working));
    same(old::plots::trade_off(&(&released).into()), plots::frontier(&working));

    let project = small_project().with(|project| project.switch_to(Method::Search));
    let (mut working, problem) = (planning::Run::new(&project), Problem::new(&project).unwrap());
    let mut released = old_core::run::Run::of(&(&project).into());
    while let (Some(task), Some(_)) = (working.next_task(), released.next_task()) {
        task.execute(&problem, &mut |report| {
            released.absorb(report.clone());
            working.absorb(report);
        });
    }
    // The two runs have their own clocks.
    let timeless = |mut chart: Chart| {
        chart.series.iter_mut().flat_map(|series| &mut series.data).for_each(|it| it.x = 0.0);
        assert!(!chart.series[0].data.is_empty());
        chart
    };
    for quantity in sweeps::Measure::ALL.map(Into::into).into_iter().chain([sweeps::Quantity::Cost])
    {
        same(
            timeless(old::plots::search_progress(&released, &released, quantity, 9.0)),
            timeless(plots::search_progress(&working, &working, quantity, 9.0)),
        );
    }
}
