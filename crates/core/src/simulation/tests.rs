//! Lightpaths come and go under every design and policy, and the verifier judges the state.

use super::*;
use crate::model::*;
use crate::solve::Problem;
use crate::state::{NetworkState, Placement, Solution};
use crate::verify::{recount, verify};

const LOAD: f64 = 250.0;

/// Every mode with every policy, on cores of several words whose number of slots is odd.
fn simulation(cores: u32, is_limited: bool) -> Simulation {
    let (x, min_slots) = if is_limited { (400, 50) } else { (14, 2) };
    let demands = Demands::Generated(Traffic { x, min_slots, ar: Some(3.0), ..Traffic::default() });
    let mut project = Project::new(builtin::with_parallel_links(), demands);
    let Question { catalogue, rules, .. } = &mut project.question;
    (catalogue.fibre.cores, catalogue.fibre.coupling) = (cores, 1e-8);
    (rules.slots, rules.guard) = (71, 1);
    (rules.unit, rules.crosstalk_limit) = (Unit::gbps_if(is_limited), is_limited);
    let live = Live { directions: Directions::ALL.into(), ..Live::default() };
    Simulation::new(&project, &[], Mode::ALL, Policy::ALL, live).unwrap()
}

fn simulations() -> impl Iterator<Item = Simulation> {
    [(1, false), (4, false), (7, true)].into_iter().map(|(cores, limit)| simulation(cores, limit))
}

/// Holds the lightpaths of some requests, each under the number of its first, to every rule.
fn check(project: &Project, state: &NetworkState, served: &[(usize, Request)]) {
    let Rules { mode, unit, .. } = project.question.rules;
    let halves = if mode == Mode::Co { 1 } else { 2 };
    let lit = served.iter().flat_map(|&(id, _)| id..id + halves);
    let placements = lit.map(|id| state.lightpath(id).unwrap().clone()).collect();
    let both_ways = served.iter().flat_map(|&(_, request)| [request, request.reversed()]);
    let demands = Demands::Listed(both_ways.map(|request| request.demand(unit)).collect());
    let problem = Problem::new(&project.with(|it| it.question.demands = demands)).unwrap();
    let solution = Solution { tally: Tally::default(), placements, backups: Vec::new() };
    let mut plan = problem.plan(&solution);
    plan.summary = recount(&plan).unwrap();
    assert_eq!((verify(&plan), plan.summary.crosstalk), (Ok(()), state.tally().crosstalk));
}

#[test]
fn the_state_passes_the_verifier_at_random_moments_and_is_empty_when_all_have_left() {
    for simulation in simulations() {
        let mut simulator = Simulator::new(&simulation);
        for (place, (curve, _)) in simulation.curves.iter().enumerate() {
            let project = simulation.project.with(|it| it.question.rules.mode = curve.mode);
            let mut operator = simulator.operator(place);
            let mut random = Random::new(place as u64, Stream::Arrivals);
            let mut served: Vec<(usize, Request)> = Vec::new();
            let [mut checks, mut blocked] = [0; 2];
            for _ in 0..1200 {
                operator.await_arrival(LOAD, &mut random);
                served.retain(|&(id, _)| operator.state.lightpath(id).is_some());
                let request = simulation.generator.draw(&mut random);
                match operator.serve(request) {
                    Ok(id) => served.push((id, request)),
                    Err(_) => blocked += 1,
                }
                if random.below(100) == 0 {
                    check(&project, &operator.state, &served);
                    checks += 1;
                }
            }
            assert!(checks > 2 && blocked > 0, "{curve:?}: {checks} checks, {blocked} blocked");
            operator.await_arrival(1e-9, &mut random);
            let state = &operator.state;
            assert_eq!((state.tally().fibres, state.tally().crosstalk), (curve.fibres, 0));
            assert!(served.iter().all(|&(id, _)| state.lightpath(id).is_none()));
            for link in (0..project.question.network.links.len()).map(|link| state.link(link)) {
                for core in 0..link.cores() {
                    assert_eq!(link.gap_at(core, 0), 0..71);
                    assert_eq!(
                        link.direction(core).is_none(),
                        curve.directions == Directions::Free
                    );
                }
            }
        }
    }
}

/// Whether any window of a route can be lit, found by trying every core of every link.
fn fits(state: &mut NetworkState, route: &Route, width: usize, cores: &[usize]) -> bool {
    const NUMBER: usize = 10_000;
    let Some(hop) = route.get(cores.len()) else {
        return (0..=state.slots() - width).any(|first_slot| {
            let (route, cores) = (route.clone(), cores.to_vec());
            let placed =
                state.place(NUMBER, Placement { route, first_slot, width, cores, format: None });
            state.release(NUMBER);
            placed.is_ok()
        });
    };
    (0..state.link(hop.link()).cores())
        .any(|core| fits(state, route, width, &[cores, &[core]].concat()))
}

#[test]
fn no_policy_turns_away_what_fits_on_the_shortest_route_or_its_twin() {
    for cores in [1, 4] {
        let simulation = simulation(cores, false);
        let mut router = crate::routing::Router::new(&simulation.project.question.network);
        let mut simulator = Simulator::new(&simulation);
        for (place, (curve, _)) in simulation.curves.iter().enumerate() {
            // Trying a free core would give it a direction.
            if curve.directions == Directions::Free {
                continue;
            }
            let mut operator = simulator.operator(place);
            let mut random = Random::new(1, Stream::Arrivals);
            let mut blocked = 0;
            while blocked < 30 {
                operator.await_arrival(4.0 * LOAD, &mut random);
                let request = simulation.generator.draw(&mut random);
                if operator.serve(request.one_way()).is_err() {
                    let routes = router.shortest(request.source, request.target, 2);
                    let network = &simulation.project.question.network;
                    let nodes =
                        |route: &Route| Vec::from_iter(route.iter().map(|&hop| network.ends(hop)));
                    for route in routes.iter().filter(|route| nodes(route) == nodes(&routes[0])) {
                        let width = request.sizes[0] as usize + 1;
                        assert!(!fits(&mut operator.state, route, width, &[]), "{curve:?}");
                    }
                    blocked += 1;
                }
            }
        }
    }
}
