//! The solver against brute force and CBC, and the bound against both solver and heuristic.

mod brute;
mod building;

use std::process::Command;

use super::*;
use crate::model::*;
use crate::solve::bound;
use crate::solve::greedy::{self, Cutoff};
use crate::verify::verify;

/// What the paper's problem judges a plan by.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Score {
    fibres: u32,
    crosstalk: u64,
}

fn score(Tally { fibres, crosstalk, .. }: Tally) -> Score {
    Score { fibres, crosstalk }
}

fn for_exact(network: Network, demands: Demands, slots: u32) -> Project {
    Project::new(network, demands)
        .with(|it| (it.solver.method, it.question.rules.slots) = (Method::Exact, slots))
}

/// Random demands on a ring with chords, or between two nodes. Two seeds in five lay a parallel link.
fn case(seed: u64, mode: Mode, nodes: usize, demands: usize, slots: u32) -> Project {
    let mut random = Random::new(seed, Stream::Traffic);
    let pairs = (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b)));
    let links = pairs.filter(|&(a, b)| [1, nodes - 1].contains(&(b - a)) || random.below(4) == 0);
    let mut links = Vec::from_iter(links.map(|(a, b)| Link::new(a, b, Length::from_km(1.0))));
    if [2, 4].contains(&(seed % 5)) {
        let mut random = Random::new(seed, Stream::Order(3));
        let Link { a, b, .. } = links[random.below(links.len())];
        let parallel = Link::new(b, a, Length::from_km(random.pick(&[1.0, 1.0, 0.5, 2.0])));
        links.insert(random.below(links.len() + 1), parallel);
    }
    let demand = |_| {
        let source = random.below(nodes);
        let target = (source + 1 + random.below(nodes - 1)) % nodes;
        Demand::new(source, target, Size::Slots(1 + random.below(slots as usize) as u32))
    };
    let nodes = (0..nodes).map(|node| Node::named(format!("N{node}"))).collect();
    let demands = Demands::Listed((0..demands).map(demand).collect());
    for_exact(Network { nodes, links }, demands, slots).with(|it| it.question.rules.mode = mode)
}

/// A [`case`] with another fibre and other weights, and by turns with a guard band and bit rates.
fn physical(seed: u64, mode: Mode, nodes: usize, demands: usize) -> Project {
    let mut project = case(seed, mode, nodes, demands, 3);
    let mut random = Random::new(seed, Stream::Order(1));
    let Question { demands, catalogue: Catalogue { fibre, formats, .. }, rules, .. } =
        &mut project.question;
    rules.guard = random.below(3) as u32;
    rules.slots += rules.guard;
    fibre.cores = [1, 2, 3, 4, 5, 12][seed as usize % 6];
    let zigzag = (0..fibre.cores).map(|core| (f64::from(core / 2), f64::from(core % 2)));
    fibre.layout = (fibre.cores % 2 == 1).then(|| zigzag.collect());
    fibre.weights = [[100, 10, 1], [7, 0, 0], [0, 3, 9], [0; 3]][random.below(4)];
    if random.below(3) > 0 {
        // One link is in reach of 25 Gb/s a slot, and a detour takes twice the slots.
        let format = |(gbps_per_slot, reach_km): (f64, f64)| Modulation {
            name: reach_km.to_string(),
            gbps_per_slot,
            reach_km,
            threshold_db: -20.0,
        };
        *formats = [(25.0, 1.0), (12.5, 9.0)].map(format).into();
        rules.unit = Unit::Gbps;
        let Demands::Listed(list) = demands else { unreachable!() };
        let per_slot = if nodes > 3 { 12_500 } else { 25_000 };
        let rated = list.iter().map(|demand| Demand {
            size: Unit::Gbps.size(demand.size.amount() * per_slot),
            ..demand.clone()
        });
        *demands = Demands::Listed(rated.collect());
    }
    project
}

fn tight_bound(problem: &Problem) -> u32 {
    outlay_bound(problem) as u32
}

fn outlay_bound(problem: &Problem) -> Outlay {
    let mut proved = bound::quick(problem).outlay;
    bound::tighten(problem, Outlay::MAX, Deadline::after(None), &mut |better| proved = better);
    proved
}

/// The Lagrangian bound, aimed well above the known crosstalk so that a false bound would show.
fn priced_bound(problem: &Problem, known: Score) -> u64 {
    let floor = Floor::new(problem);
    let fibres = known.fibres / problem.mode().copies();
    let aim = 2 * known.crosstalk + 1;
    lagrangian::bound(problem, &floor, fibres, aim, Deadline::after(None))
        .max(floor.network(fibres))
}

/// The best score and the last report. Every plan on the way must pass the verifier.
fn solved(problem: &Problem) -> (Score, Progress) {
    let (best, last) = solved_in_full(problem);
    (score(best), last)
}

fn solved_in_full(problem: &Problem) -> (Tally, Progress) {
    let start = greedy::first_pass(problem);
    let mut best = start.tally;
    let mut reports = Vec::new();
    solve(problem, &start, 0, Deadline::after(None), &mut |progress| reports.push(progress));
    for solution in reports.iter().filter_map(|progress| progress.solution.as_ref()) {
        assert_eq!(verify(&problem.plan(solution)), Ok(()));
        best = solution.tally;
    }
    (best, reports.pop().unwrap())
}

fn modes_and_seeds(seeds: u64) -> impl Iterator<Item = (Mode, u64)> {
    Mode::ALL.iter().flat_map(move |&mode| (0..seeds).map(move |seed| (mode, seed)))
}

#[test]
fn every_aim_agrees_with_brute_force() {
    for (mode, seed) in modes_and_seeds(60) {
        let (nodes, demands, slots, cores) =
            [(2, 7, 2, 7), (2, 10, 1, 7), (3, 6, 2, 7), (4, 5, 3, 7), (3, 4, 5, 7), (2, 4, 2, 19)]
                [seed as usize % 6];
        let project = match seed {
            ..24 => case(seed, mode, nodes, demands, slots)
                .with(|it| it.question.catalogue.fibre.cores = cores),
            _ => physical(seed, mode, 2 + seed as usize / 6 % 3, 4),
        };
        let problem = Problem::new(&project).unwrap();
        let frontier = brute::frontier(&problem);
        let (&fibres, &crosstalk) = frontier.first_key_value().unwrap();
        let fibres = fibres as u32;
        let (best, last) = solved(&problem);
        assert_eq!(best, Score { fibres, crosstalk }, "{mode}, seed {seed}");
        assert_eq!(
            (last.optimal, last.bound, last.crosstalk_bound),
            (true, fibres.into(), crosstalk)
        );
        assert!(tight_bound(&problem) <= fibres);
        assert!(priced_bound(&problem, best) <= crosstalk);

        for limit in fibres - 1..fibres + 3 {
            let limited =
                Problem::new(&project.with(|it| it.question.rules.max_fibres = Some(limit)))
                    .unwrap();
            let (best, last) = solved(&limited);
            match frontier.range(..=u64::from(limit)).map(|(_, &crosstalk)| crosstalk).min() {
                Some(least) => {
                    assert!(last.optimal && best.fibres <= limit && best.crosstalk == least)
                }
                None => assert!(!last.optimal && last.bound > limit.into()),
            }
        }

        let (best, last) = solved(
            &Problem::new(&project.with(|it| it.question.rules.alpha = Some(0.01))).unwrap(),
        );
        let hundredths = |(fibres, crosstalk): (&u64, &u64)| 100 * fibres + crosstalk;
        let least = frontier.iter().map(hundredths).min();
        assert!(last.optimal && least == Some(hundredths((&best.fibres.into(), &best.crosstalk))));
    }
}

#[test]
fn the_bound_on_any_routes_holds_against_brute_force_on_all_routes() {
    let [mut cases, mut met] = [0; 2];
    for (mode, seed) in modes_and_seeds(36) {
        let project = match seed {
            ..18 => case(seed, mode, 4 + seed as usize % 2, 5 - seed as usize % 2, 2).with(|it| {
                let fibre = &mut it.question.catalogue.fibre;
                fibre.cores = 1 + seed as u32 % 3 / 2;
                fibre.layout = Some((0..fibre.cores).map(|core| (core.into(), 0.0)).collect());
            }),
            _ => physical(seed, mode, 4, 4),
        };
        let by_search = |routes| {
            project.with(|it| (it.solver.method, it.solver.routes) = (Method::Search, routes))
        };
        // No pair of five nodes has as many routes, and the bound may not lean on the one given.
        let (&fewest, _) =
            brute::frontier(&Problem::new(&by_search(32)).unwrap()).first_key_value().unwrap();
        let bound = outlay_bound(&Problem::new(&by_search(1)).unwrap());
        assert!(bound <= fewest, "{mode}, seed {seed}: {bound} over {fewest}");
        cases += 1;
        met += usize::from(bound == fewest);
    }
    assert!(2 * met > cases, "it meets the optimum in only {met} of {cases} cases");
}

#[test]
fn no_heuristic_plan_beats_the_bounds() {
    for (mode, seed) in modes_and_seeds(60) {
        let size = seed as usize;
        let project = case(seed, mode, 2 + size % 5, 1 + 2 * size, 1 + seed as u32 % 7);
        let method = if seed % 2 == 0 { Method::Search } else { Method::Exact };
        let problem = Problem::new(&project.with(|it| it.solver.method = method)).unwrap();
        let Score { fibres, crosstalk } =
            score(greedy::best_of(&problem, 0..50, Cutoff::NONE).unwrap().1.tally);
        assert!(tight_bound(&problem) <= fibres, "{mode}, seed {seed}");
        if seed < 20 {
            assert!(priced_bound(&problem, Score { fibres, crosstalk }) <= crosstalk);
        }
    }
}

#[test]
fn the_bounds_hold_for_64_cores_that_disturb_only_their_neighbours() {
    let project = case(1, Mode::OneWay, 2, 30, 1).with(|it| {
        let fibre = &mut it.question.catalogue.fibre;
        let grid = (0..64).map(|core| (f64::from(core / 8), f64::from(core % 8)));
        fibre.cores = 64;
        fibre.layout = Some(grid.collect());
        fibre.weights = [1, 0, 0];
    });
    // The black squares of a chessboard hold them all.
    let problem = Problem::new(&project).unwrap();
    let quiet = Score { fibres: 2, crosstalk: 0 };
    assert_eq!((priced_bound(&problem, quiet), solved(&problem).0), (0, quiet));
}

#[test]
fn a_demand_too_wide_for_a_detour_does_not_bar_it_to_others() {
    // The first fills the direct link, and the last two fit beside the others on the detour.
    let demands = [(0, 1, 150), (0, 2, 25), (2, 1, 25), (0, 1, 25), (0, 1, 25)];
    let demands = demands
        .map(|(source, target, gbps)| Demand::new(source, target, Unit::Gbps.size(gbps * 1000)));
    let mut project = case(0, Mode::OneWay, 3, 1, 3);
    let Catalogue { fibre, formats, .. } = &mut project.question.catalogue;
    (fibre.cores, fibre.layout) = (1, Some(vec![(0.0, 0.0)]));
    *formats = vec![formats[1].clone(), Modulation { reach_km: 1.0, ..formats[3].clone() }];
    project.question.rules.unit = Unit::Gbps;
    project.question.demands = Demands::Listed(demands.into());
    let problem = Problem::new(&project).unwrap();
    assert_eq!((tight_bound(&problem), solved(&problem).0.fibres), (3, 3));
}

#[test]
fn eight_demands_on_a_ring_are_proved() {
    for (mode, seed) in modes_and_seeds(5) {
        assert!(solved(&Problem::new(&case(seed, mode, 3, 8, 4)).unwrap()).1.optimal);
    }
}

fn generated(network: &str, requests: u32, x: u32, slots: u32) -> Project {
    let demands = Demands::Generated(Traffic { requests, x, ..Traffic::default() });
    for_exact(builtin::network(network).unwrap(), demands, slots)
}

#[test]
fn the_papers_small_case_gets_bounds_and_its_large_one_is_refused() {
    let small = generated("n6s8", 200, 8, 50);
    assert_eq!(small.check(), Ok(()));
    let problem = Problem::new(&small).unwrap();
    let (best, last) = solved(&problem);
    assert!(tight_bound(&problem) > bound::quick(&problem).fibres);
    assert!(!last.optimal && (1..best.crosstalk).contains(&last.crosstalk_bound));
    let large = generated("nsfnet", 1000, 20, 320);
    assert!(matches!(large.check(), Err(Refusal::ModelTooLarge { .. })));
}

/// The fibres and crosstalk of CBC's optimum.
fn cbc(model: &str) -> Score {
    let [fibres, crosstalk] = cbc_values(model, ["fibres", "crosstalk"]);
    Score { fibres: fibres.round() as u32, crosstalk: crosstalk.round() as u64 }
}

fn cbc_values(model: &str, names: [&str; 2]) -> [f64; 2] {
    let test = std::thread::current().id();
    let name = format!("contraflow-{}-{test:?}.lp", std::process::id()).replace(['(', ')'], "");
    let path = std::env::temp_dir().join(name);
    std::fs::write(&path, model).unwrap();
    let output = Command::new(std::env::var_os("CBC").unwrap_or("cbc".into()))
        .arg(&path)
        .args(["solve", "solution", "stdout"])
        .output();
    std::fs::remove_file(path).unwrap();
    let output = output.expect("this test needs CBC: install coinor-cbc, or set CBC to its path");
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(text.contains("Optimal - objective value"), "{text}");
    let value = |name| {
        let mut lines = text.lines().map(|line| Vec::from_iter(line.split_whitespace()));
        let line = lines.find(|words| words.get(1) == Some(&name));
        line.map_or(0.0, |words| words[2].parse::<f64>().unwrap())
    };
    names.map(value)
}

#[test]
fn cbc_finds_the_same_optimum_in_the_lp_file() {
    let both = |project: &Project| {
        let problem = Problem::new(project).unwrap();
        (solved(&problem).0, cbc(&lp_file(&problem).unwrap()))
    };
    for &mode in Mode::ALL {
        let link = case(0, mode, 2, 4, 2);
        let ring = case(1, mode, 3, 3, 2);
        for project in [&link, &ring] {
            let (ours, theirs) = both(project);
            assert_eq!(ours, theirs, "{mode}");
        }
        for seed in 0..5 {
            let (ours, theirs) = both(&physical(seed, mode, 2 + seed as usize % 2, 3));
            assert_eq!(ours, theirs, "{mode}, seed {seed}");
        }
        let (ours, theirs) = both(&link.with(|it| it.question.rules.max_fibres = Some(2)));
        assert_eq!(ours.crosstalk, theirs.crosstalk, "{mode}");
        let (ours, theirs) = both(&link.with(|it| it.question.rules.alpha = Some(0.01)));
        let hundredths = |score: Score| 100 * u64::from(score.fibres) + score.crosstalk;
        assert_eq!(hundredths(ours), hundredths(theirs), "{mode}");
    }
}
