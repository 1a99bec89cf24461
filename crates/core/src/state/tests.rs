//! Lightpaths come and go at random, and the verifier judges every state and every refusal.

use super::*;
use crate::model::*;
use crate::routing::Router;
use crate::solve::Problem;
use crate::verify::{Fault, recount, verify};

fn question(mode: Mode, guard: u32, crosstalk_limit: bool) -> Question {
    let mut question = Project::new(builtin::with_parallel_links(), Demands::none()).question;
    let threshold_db = Some(-25.0);
    question.rules =
        Rules { mode, guard, slots: 12, crosstalk_limit, threshold_db, ..Rules::default() };
    question.catalogue.fibre.coupling = 3e-9;
    question
}

/// A random placement in two fibres. No conventional one runs back, so that none is another's partner.
fn draw(question: &Question, random: &mut Random) -> Placement {
    let mut ends = [0, 1, 2, 3, 4, 5];
    random.shuffle(&mut ends);
    if question.rules.mode == Mode::Co {
        ends[..2].sort();
    }
    let mut routes = Router::new(&question.network).shortest(ends[0], ends[1], 2);
    let route = routes.swap_remove(random.below(2));
    let width = 1 + random.below(4) + question.rules.guard as usize;
    let cores = route.iter().map(|_| random.below(14)).collect();
    Placement { route, first_slot: random.below(13 - width), width, cores, format: None }
}

/// The crosstalk of a plan of just these lightpaths, if it is valid.
fn verified(question: &Question, placements: Vec<Placement>) -> Result<u64, Fault> {
    let demand = |Placement { route, width, .. }: &Placement| {
        let source = question.network.ends(route[0]).0;
        let target = question.network.ends(route[route.len() - 1]).1;
        Demand::new(source, target, Size::Slots(*width as u32 - question.rules.guard))
    };
    let demands = Demands::Listed(placements.iter().map(demand).collect());
    let question = Question { demands, ..question.clone() };
    let problem = Problem::new(&Project { question, solver: Solver::default() }).unwrap();
    let mut plan =
        problem.plan(&Solution { tally: Tally::default(), placements, backups: Vec::new() });
    plan.summary = recount(&plan).unwrap_or(plan.summary);
    verify(&plan).map(|()| plan.summary.crosstalk)
}

/// The first hop whose core is laid and yet does not offer the window.
fn not_offered(state: &NetworkState, placement: &Placement) -> Option<usize> {
    placement.hops().enumerate().position(|(place, (hop, core))| {
        let offers = state.offers(&placement.route, place, placement.width, None);
        let has_it =
            |offer: &Offer| offer.core == core && offer.windows.contains(&placement.first_slot);
        core < state.link(hop.link()).cores() && !offers.iter().any(has_it)
    })
}

/// Counts the lightpaths that were placed, found their place taken, and broke the limit.
fn churn(question: &Question, seed: u64) -> [u32; 3] {
    const NUMBERS: usize = 80;
    let fibre = question.catalogue.cross_section().unwrap();
    let tariff = Tariff::new(question);
    let optics = Optics::new(&question.network, &question.catalogue, &question.rules);
    let mut state = NetworkState::new(question, &fibre, &tariff, &optics);
    let mut random = Random::new(seed, Stream::Traffic);
    let lit = |state: &NetworkState| {
        Vec::from_iter((0..NUMBERS).filter_map(|id| state.lightpath(id).cloned()))
    };
    let [mut placed, mut taken, mut too_loud] = [0; 3];
    for _ in 0..300 {
        let id = random.below(NUMBERS);
        state.release(id);
        let placement = draw(question, &mut random);
        let unoffered = not_offered(&state, &placement);
        let before = (state.tally(), lit(&state));
        let with_it =
            verified(question, [&before.1[..], std::slice::from_ref(&placement)].concat());
        let result = state.place(id, placement);
        match result {
            Ok(()) => {
                assert_eq!((with_it, unoffered), (Ok(state.tally().crosstalk), None));
                placed += 1;
            }
            Err(Blocked::Taken(hop)) => {
                assert!(unoffered.is_some_and(|first| first <= hop));
                taken += 1;
            }
            Err(Blocked::Crosstalk(_)) => {
                assert!(with_it.unwrap_err().0.contains("over its threshold"));
                too_loud += 1;
            }
        }
        assert!(result.is_ok() || before == (state.tally(), lit(&state)));
    }
    let laid = state.tally().fibres;
    for id in 0..NUMBERS {
        state.release(id);
    }
    assert_eq!((state.tally().fibres, state.tally().crosstalk), (laid, 0));
    assert_eq!(state.into_solution(NUMBERS).tally.fibres, 0);
    [placed, taken, too_loud]
}

#[test]
fn it_agrees_with_the_verifier_as_lightpaths_come_and_go() {
    for &mode in Mode::ALL {
        for guard in [0, 2] {
            for is_limited in [false, true] {
                let [placed, taken, too_loud] =
                    churn(&question(mode, guard, is_limited), guard.into());
                assert!(placed > 30 && taken > 30, "{mode}: {placed} placed, {taken} taken");
                assert_eq!(too_loud > 0, is_limited, "{mode}");
            }
        }
    }
}

#[test]
fn a_fibre_that_is_laid_offers_every_core_whole() {
    let question = question(Mode::Co, 0, false);
    let fibre = question.catalogue.cross_section().unwrap();
    let tariff = Tariff::new(&question);
    let optics = Optics::new(&question.network, &question.catalogue, &question.rules);
    let mut state = NetworkState::new(&question, &fibre, &tariff, &optics);
    let route = Router::new(&question.network).shortest(0, 1, 1).concat();
    assert!(state.offers(&route, 0, 5, None).is_empty());
    state.lay(route[0].link());
    let offers =
        state.offers(&route, 0, 5, None).into_iter().map(|offer| (offer.core, offer.windows));
    assert_eq!(Vec::from_iter(offers), Vec::from_iter((0..7).map(|core| (core, 0..8))));
    assert_eq!(state.tally().fibres, 2);
}

#[test]
fn backups_share_slots_unless_one_failure_activates_both_and_shared_light_counts_once() {
    let question = question(Mode::Counter, 1, false);
    let fibre = question.catalogue.cross_section().unwrap();
    let tariff = Tariff::new(&question);
    let optics = Optics::new(&question.network, &question.catalogue, &question.rules);
    let mut state = NetworkState::new(&question, &fibre, &tariff, &optics);
    let mut random = Random::new(1, Stream::Traffic);
    let route = Router::new(&question.network).shortest(0, 1, 1).concat();
    // For each lightpath: its core, its slots, and the one failure that activates it if it is a backup.
    type Lit = (usize, std::ops::Range<usize>, Option<u32>);
    let mut lit: [Option<Lit>; 30] = Default::default();
    let mut shared = 0;
    for _ in 0..3000 {
        let id = random.below(lit.len());
        state.release(id);
        lit[id] = None;
        let (core, first_slot, width) = (random.below(4), random.below(8), 2 + random.below(4));
        let triggers = (random.below(5) > 0).then(|| 64 * random.below(4) as u32);
        let placement =
            Placement { route: route.clone(), first_slot, width, cores: vec![core], format: None };
        let window = placement.window();
        let met = Vec::from_iter(lit.iter().flatten().filter(|(other, slots, _)| {
            *other == core && slots.start < window.end && window.start < slots.end
        }));
        let may_lie =
            met.iter().all(|(.., theirs)| triggers.zip(*theirs).is_some_and(|(a, b)| a != b));
        shared += usize::from(may_lie && !met.is_empty());
        let result = match triggers {
            Some(failure) => state.share(id, placement, FailureSet::from_iter([failure])),
            None => state.place(id, placement),
        };
        assert_eq!(result.is_ok(), may_lie);
        lit[id] = may_lie.then_some((core, window, triggers));
        let is_lit = |core, slot| {
            lit.iter()
                .flatten()
                .any(|(own, slots, _)| *own == core && (slots.start..slots.end - 1).contains(&slot))
        };
        let pairs = (0..4).flat_map(|a| (0..4).map(move |b| (a, b))).filter(|(a, b)| a != b);
        let both = |(a, b)| {
            (0..12).filter(|&slot| is_lit(a, slot) && is_lit(b, slot)).count() as u64
                * u64::from(fibre.weight(a, b))
        };
        assert_eq!(state.tally().crosstalk, pairs.map(both).sum::<u64>());
    }
    assert!(shared > 200, "{shared}");
}

#[test]
fn what_a_shared_backup_is_offered_and_charged_follows_every_change() {
    let mut charged = 0;
    for (&mode, guard) in Mode::ALL.iter().zip([0, 1, 2]) {
        let question = question(mode, guard, false);
        let (fibre, tariff) = (question.catalogue.cross_section().unwrap(), Tariff::new(&question));
        let mut state = NetworkState::without_limit(&question, &fibre, &tariff);
        let mut random = Random::new(guard.into(), Stream::Traffic);
        for _ in 0..1000 {
            let (id, placement) = (random.below(200), draw(&question, &mut random));
            let triggers = FailureSet::from_iter([random.below(5) as u32]);
            let (route, width) = (placement.route.clone(), placement.width);
            state.release(id);
            _ = match random.below(3) {
                0 => state.place(id, placement),
                _ => state.share(id, placement, triggers.clone()),
            };
            let (link, direction) = (route[0].link(), state.direction(route[0]));
            if mode == Mode::Counter && state.link(link).cores() > 0 {
                state.swap_cores(link, random.below(7), random.below(7));
            }
            let on_link = state.link(link);
            let [mut of_all, mut of_cheapest] = [(); 2].map(|()| vec![[u32::MAX; lanes::BLOCK]; 2]);
            on_link.price_shared_windows(direction, width, &triggers, &mut of_all);
            for Offer { core, windows } in state.offers(&route, 0, width, Some(&triggers)) {
                for first in windows {
                    let window = first..first + width;
                    assert!(on_link.may_share(core, direction, &window, &triggers));
                    let cost = on_link.shared_cost(core, direction, &window, SharedCost::Exposure);
                    assert_eq!(cost, on_link.added_exposure(core, direction, &window));
                    of_cheapest[0][first] = cost.min(of_cheapest[0][first]);
                    charged += usize::from(cost > 0);
                }
            }
            assert_eq!(of_all, of_cheapest);
        }
    }
    assert!(charged > 1000, "{charged}");
}
