//! Gives cores their directions, and lightpaths their cores. The lightpaths of a hop are intervals,
//! so greedy colouring from the lowest slot up needs no more cores than their deepest overlap.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::abort::{Abort, Result};
use super::meter::Meter;
use super::pattern::low_crosstalk_pattern;
use crate::model::{Direction, FailureSet, LinkId, Mode, Random};
use crate::solve::Problem;
use crate::state::{LightpathId, NetworkState, Placement, Solution};

/// Lays the given cores on each hop of an empty state, and lights the kept lightpaths.
pub(super) fn lay_cores<'a>(
    problem: &'a Problem,
    mut state: NetworkState<'a>,
    cores: &[u32],
    random: &mut Random,
) -> Result<NetworkState<'a>> {
    let size = problem.fibre.cores();
    let kept = directions(problem, (0..problem.lightpaths()).filter_map(|id| problem.kept(id)));
    let mut patterns = BTreeMap::new();
    for (link, (both_ways, kept)) in cores.chunks(2).zip(kept).enumerate() {
        let forward = both_ways[0] as usize;
        let fibres = (both_ways[0] + both_ways[1]) as usize / size;
        if !kept.is_empty() {
            lay(&mut state, link, &complete_to(problem, kept, [forward, fibres * size - forward]));
            continue;
        }
        for fibre in 0..fibres {
            let share = match problem.mode() {
                Mode::Counter => (forward + fibre) / fibres,
                Mode::Co | Mode::OneWay => forward.saturating_sub(fibre * size).min(size),
            };
            let pattern = patterns
                .entry(share)
                .or_insert_with(|| low_crosstalk_pattern(&problem.fibre, share, random));
            lay(&mut state, link, pattern);
        }
    }
    problem.light_kept(&mut state).map_err(|_| Abort::Infeasible)?;
    Ok(state)
}

/// Lights placements in their own cores. Placements without cores get them from the lowest slot up.
pub(super) fn colour(
    problem: &Problem,
    state: &mut NetworkState,
    mut placements: Vec<(LightpathId, Placement)>,
    meter: &mut Meter,
) -> Result<()> {
    placements.sort_by_key(
        |(_, placement)| if placement.cores.is_empty() { placement.first_slot } else { 0 },
    );
    for (id, mut placement) in placements {
        if placement.cores.is_empty() {
            choose_cores(state, &mut placement, None).ok_or(Abort::Infeasible)?;
        }
        meter.spend(lighting_ticks(problem, &placement))?;
        problem.light(state, id, placement).map_err(|_| Abort::Infeasible)?;
    }
    Ok(())
}

/// Rebuilds a solution's state, ignoring the crosstalk limit. Unused cores get a direction too.
pub(super) fn restore<'a>(
    problem: &'a Problem,
    solution: &Solution,
    meter: &mut Meter,
) -> Result<NetworkState<'a>> {
    let mut state = problem.unlimited_state();
    lay_fibres_of(problem, solution, &mut state);
    for (id, placement) in solution.lightpaths() {
        meter.spend(lighting_ticks(problem, placement))?;
        problem.light(&mut state, id, placement.clone()).map_err(|_| Abort::Infeasible)?;
    }
    Ok(state)
}

/// Rebuilds the state of a solution under the crosstalk limit, omitting lightpaths that break it.
pub(super) fn admit<'a>(
    problem: &'a Problem,
    solution: &Solution,
    meter: &mut Meter,
) -> Result<NetworkState<'a>> {
    let mut state = problem.empty_state();
    lay_fibres_of(problem, solution, &mut state);
    problem.light_kept(&mut state).map_err(|_| Abort::Infeasible)?;
    for (id, placement) in solution.lightpaths().filter(|&(id, _)| problem.kept(id).is_none()) {
        meter.spend(4 * lighting_ticks(problem, placement))?;
        if problem.protected_by(id).is_none_or(|working| state.lightpath(working).is_some()) {
            _ = problem.light(&mut state, id, placement.clone());
        }
    }
    Ok(state)
}

fn lay_fibres_of(problem: &Problem, solution: &Solution, state: &mut NetworkState) {
    for (link, directions) in directions_of(problem, solution).enumerate() {
        lay(state, link, &directions);
    }
}

/// The number of cores on each hop of the state that [`restore`] builds.
pub(super) fn cores_in_hand(problem: &Problem, solution: &Solution) -> Vec<u32> {
    let count = |directions: Vec<Direction>| {
        let forward = directions.iter().filter(|&&it| it == Direction::Forward).count();
        [forward as u32, (directions.len() - forward) as u32]
    };
    directions_of(problem, solution).flat_map(count).collect()
}

/// For each link, a direction for every core of a solution's fibres.
fn directions_of(problem: &Problem, solution: &Solution) -> impl Iterator<Item = Vec<Direction>> {
    let placements = solution.lightpaths().map(|(_, placement)| placement);
    directions(problem, placements).into_iter().map(|known| complete(problem, known))
}

/// For each hop, the cores of the fewest fibres that hold a solution's routes and windows.
pub(super) fn fewest_cores(problem: &Problem, solution: &Solution) -> Vec<u32> {
    let mut edges = vec![Vec::new(); 2 * problem.links()];
    for (_, placement) in solution.lightpaths() {
        for &hop in &placement.route {
            let window = placement.window();
            edges[problem.channel(hop).index()]
                .extend([(window.start as u16, 1), (window.end as u16, -1_i16)]);
        }
    }
    let deepest = |mut edges: Vec<(u16, i16)>| {
        edges.sort_unstable();
        let depths = edges.into_iter().scan(0, |depth, (_, change)| {
            *depth += i32::from(change);
            Some(*depth as u32)
        });
        depths.max().unwrap_or(0)
    };
    let mut cores = Vec::from_iter(edges.into_iter().map(deepest));
    let size = problem.fibre.cores() as u32;
    for both in cores.chunks_mut(2) {
        if problem.mode() == Mode::Counter {
            // Unused cores go to the direction that has fewer, as opposite cores shield each other.
            while (both[0] + both[1]) % size != 0 {
                both[usize::from(both[1] < both[0])] += 1;
            }
        } else {
            both.iter_mut().for_each(|cores| *cores = cores.next_multiple_of(size));
        }
    }
    cores
}

/// For each link, the direction of every core that the placements use, padded to whole fibres.
fn directions<'a>(
    problem: &Problem,
    placements: impl Iterator<Item = &'a Placement>,
) -> Vec<Vec<Option<Direction>>> {
    let size = problem.fibre.cores();
    let mut directions = vec![Vec::new(); problem.links()];
    for (hop, core) in placements.flat_map(Placement::hops) {
        let link = &mut directions[hop.link()];
        link.resize(link.len().max((core / size + 1) * size), None);
        link[core] = Some(problem.channel(hop).direction());
    }
    directions
}

/// Adds fibres to a link, whose cores run in these directions.
fn lay(state: &mut NetworkState, link: LinkId, directions: &[Direction]) {
    for (core, &direction) in (state.link(link).cores()..).zip(directions) {
        if core == state.link(link).cores() {
            state.lay(link);
        }
        state.direct(link, core, direction);
    }
}

/// Gives a link's unused cores directions: against their neighbours, if the mode allows.
fn complete(problem: &Problem, mut known: Vec<Option<Direction>>) -> Vec<Direction> {
    for fibre in known.chunks_mut(problem.fibre.cores()) {
        for core in 0..fibre.len() {
            let best = best_direction(problem, fibre, core);
            fibre[core].get_or_insert(best);
        }
    }
    known.into_iter().flatten().collect()
}

/// Gives a link's unused cores directions, until `wanted` cores run forward and backward.
fn complete_to(
    problem: &Problem,
    known: Vec<Option<Direction>>,
    mut wanted: [usize; 2],
) -> Vec<Direction> {
    let size = problem.fibre.cores();
    let mut known = match problem.mode() {
        Mode::Counter => known,
        Mode::Co | Mode::OneWay => complete(problem, known).into_iter().map(Some).collect(),
    };
    known.resize(wanted[0] + wanted[1], None);
    known.iter().flatten().for_each(|&direction| wanted[direction as usize] -= 1);
    for fibre in known.chunks_mut(size) {
        for core in (0..size).filter(|&core| fibre[core].is_none()).collect::<Vec<_>>() {
            let best = best_direction(problem, fibre, core);
            let direction = if wanted[best as usize] > 0 { best } else { best.reversed() };
            wanted[direction as usize] -= 1;
            fibre[core] = Some(direction);
        }
    }
    known.into_iter().flatten().collect()
}

/// The direction in which a core meets the least crosstalk, as far as the mode leaves a choice.
fn best_direction(problem: &Problem, known: &[Option<Direction>], core: usize) -> Direction {
    use Direction::{Backward, Forward};
    let weight = |direction| {
        let same_way = (0..known.len()).filter(|&other| known[other] == Some(direction));
        same_way.map(|other| problem.fibre.weight(core, other)).sum::<u32>()
    };
    let is_forward = match problem.mode() {
        Mode::Counter => weight(Forward) < weight(Backward),
        Mode::Co | Mode::OneWay => !known.contains(&Some(Backward)),
    };
    if is_forward { Forward } else { Backward }
}

/// Gives an unlit placement the free core with the least exposure on each hop. For a shared backup,
/// `triggers` holds the failures that activate it.
#[inline(always)]
pub(super) fn choose_cores(
    state: &NetworkState,
    placement: &mut Placement,
    triggers: Option<&FailureSet>,
) -> Option<()> {
    let window = placement.window();
    placement.cores.clear();
    for &hop in &placement.route {
        let link = state.link(hop.link());
        let direction = state.direction(hop);
        let exposure = |core| match triggers {
            None => (link.is_free(core, direction, &window))
                .then(|| link.exposure(core, direction, &window)),
            Some(triggers) => (link.may_share(core, direction, &window, triggers))
                .then(|| link.added_exposure(core, direction, &window)),
        };
        // Ties go to the outer cores, which have fewer neighbours.
        let ranks = (0..link.cores()).filter_map(|core| Some((exposure(core)?, Reverse(core))));
        let (_, Reverse(core)) = ranks.min()?;
        placement.cores.push(core);
    }
    Some(())
}

#[inline(always)]
pub(super) fn lighting_ticks(problem: &Problem, placement: &Placement) -> usize {
    placement.route.len() * (70 + problem.fibre.cores() * (2 + problem.slots() / 40))
}
