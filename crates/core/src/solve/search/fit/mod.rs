//! Finds routes and slots under which no hop needs more cores than it has.
//!
//! Lightpaths that clash move to where they overlap least, and slots that stay overfull grow
//! dearer: min-conflicts, with the weights of Morris's breakout method. The fit keeps its own
//! [`Spectrum`], since the network state cannot hold a clash.

mod cores;
mod depths;
mod trim;

use multiversion::multiversion;

pub(super) use self::cores::{Cores, cores_by_hop};
pub(super) use self::depths::Depths;
pub(super) use self::trim::{Fit, Trimmer};
use super::abort::{Abort, Result};
use super::candidates::{Candidate, Candidates, PairCandidates};
use super::meter::Meter;
use super::tolls::TOLL;
use crate::model::{FailureSet, Hop, Random};
use crate::solve::{Connection, Problem};
use crate::state::lanes::{self, BLOCK, Block, least, map2, table};
use crate::state::{LightpathId, Placement, Solution};

/// The initial cost of a full slot.
const BASE_WEIGHT: u32 = 64;
/// What each round adds to the cost of an overfull slot.
const WEIGHT_STEP: u32 = 48;
const ROUNDS_TO_FADE: u64 = 100;
/// The cost, per slot, of a detour of one average hop.
const DETOUR_WEIGHT: u32 = 24;
/// The cost of windows past the last slot. Costs saturate here, so one more hop cannot overflow.
const CEILING: u32 = 1 << 31;
/// Keeps the cost of a window on one hop far below overflow.
const MAX_WEIGHT: u32 = 1 << 14;

/// The spectrum that a lightpath needs on each hop.
#[derive(Clone, Copy)]
pub(super) struct Need<'a> {
    width: usize,
    /// For a shared backup, the failures that activate it.
    triggers: Option<&'a FailureSet>,
}

/// The slots of all hops, which may be overfull.
pub(super) trait Spectrum {
    /// Adds the cost of a hop's clashes to each window's cost, and returns the least cost.
    fn add_costs(
        &mut self,
        hop: Hop,
        need: Need,
        costs: &mut [Block<u32>],
        ticks: &mut usize,
    ) -> u32;
    /// Places a lightpath even if it clashes, and returns the ticks taken.
    fn place(&mut self, id: LightpathId, route: &[Hop], first_slot: usize, need: Need) -> usize;
    /// Places a lightpath of the state that the spectrum was made from, in the cores that it had.
    fn restore(&mut self, id: LightpathId, placement: &Placement, need: Need) {
        self.place(id, &placement.route, placement.first_slot, need);
    }
    fn release(&mut self, id: LightpathId, route: &[Hop]);
    fn clashes(&self, id: LightpathId, route: &[Hop]) -> bool;
    /// Appends all clashing lightpaths, some more than once, and returns the ticks taken.
    fn list_clashes(&mut self, clashing: &mut Vec<LightpathId>) -> usize;
    /// Makes overfull slots dearer and, if `fades`, all slots cheaper. Returns the ticks taken.
    fn reweigh(&mut self, fades: bool) -> usize;
    /// A lightpath's cores, as indices into [`cores_by_hop`]. Empty if colouring is to choose them.
    fn cores(&self, id: LightpathId) -> Vec<usize>;
    fn load(&self, hop: Hop) -> usize;
    /// How badly the lightpaths of a hop clash; 0 if they do not.
    fn overflow(&self, hop: Hop) -> usize;
    /// Changes a hop's number of cores, never from or to 0. Lightpaths stay, and may then clash.
    fn resize(&mut self, hop: Hop, from: u32, to: u32);
}

#[inline(always)]
fn add_hop(costs: &mut [Block<u32>], hop: impl Iterator<Item = Block<u32>>) -> u32 {
    let mut minima = [CEILING; BLOCK];
    for (cost, added) in costs.iter_mut().zip(hop) {
        *cost = map2(map2(*cost, added, u32::wrapping_add), [CEILING; BLOCK], u32::min);
        minima = map2(minima, *cost, u32::min);
    }
    least(&[minima])
}

#[inline(always)]
fn reweighed(weight: u32, is_overfull: bool, fades: bool) -> u32 {
    let faded = if fades { (weight - BASE_WEIGHT).div_ceil(8) } else { 0 };
    (weight - faded + if is_overfull { WEIGHT_STEP } else { 0 }).min(MAX_WEIGHT)
}

/// Where a lightpath lies: the index of a leg among its pair's candidates, and a first slot.
#[derive(Clone, Copy)]
struct Position {
    leg: usize,
    first_slot: usize,
}

/// The candidates that a move chooses among.
#[derive(Clone, Copy)]
enum Scope {
    Any,
    /// The candidates with this working leg.
    Working(usize),
    /// The candidate with this index.
    Itinerary(usize),
}

pub(super) struct Fitter<'a, S> {
    problem: &'a Problem,
    candidates: &'a Candidates,
    spectrum: S,
    /// The position of each lightpath that is placed and not kept.
    positions: Vec<Option<Position>>,
    costs: Vec<Block<u32>>,
    /// For each leg that the present move has tried: the best window and its cost, if that can win.
    tried: Vec<Option<Option<(Position, u32)>>>,
    /// The connections that may move.
    free: Vec<usize>,
    rounds: u64,
}

impl<'a, S: Spectrum> Fitter<'a, S> {
    pub fn new(problem: &'a Problem, candidates: &'a Candidates, spectrum: S) -> Self {
        let positions = vec![None; problem.lightpaths()];
        let is_free = |&index: &usize| !problem.is_settled(&problem.connections[index]);
        let free = (0..problem.connections.len()).filter(is_free).collect();
        let costs = table(problem.slots());
        Self { problem, candidates, spectrum, positions, costs, tried: Vec::new(), free, rounds: 0 }
    }

    /// Places every connection on a route of the flow, the largest first, even if they clash.
    /// Connections stay as in an `earlier` solution, as far as the flow still uses their routes.
    pub fn follow_flow(
        &mut self,
        earlier: Option<&Solution>,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<()> {
        let mut quotas = self.quotas();
        let mut waiting = self.free.clone();
        random.shuffle(&mut waiting);
        waiting.sort_by_key(|&index| {
            std::cmp::Reverse(self.slot_hops(&self.problem.connections[index]))
        });
        if let Some(earlier) = earlier {
            meter.spend(2000 * waiting.len())?;
            waiting.retain(|&index| !self.keep_in_place(index, earlier, &mut quotas));
        }
        for index in waiting {
            let connection = &self.problem.connections[index];
            let quotas = quotas[connection.pair].iter_mut().enumerate();
            let scope = match quotas.max_by(|a, b| a.1.total_cmp(b.1)) {
                Some((candidate, quota)) if *quota > 0.0 => {
                    *quota -= connection.width as f64;
                    Scope::Itinerary(candidate)
                }
                _ => Scope::Any,
            };
            meter.spend(move_to_least_conflict(self, index, scope))?;
        }
        Ok(())
    }

    /// Places a connection where a solution has it, if that itinerary's remaining quota covers over
    /// half of the connection. Returns whether it was placed.
    fn keep_in_place(
        &mut self,
        index: usize,
        solution: &Solution,
        quotas: &mut [Vec<f64>],
    ) -> bool {
        let problem = self.problem;
        let connection = &problem.connections[index];
        let PairCandidates { legs, candidates } = self.candidates.of(connection);
        let working = &solution.placements[index];
        let backup = solution.backups.get(index).and_then(Option::as_ref);
        let chosen = candidates.iter().position(|candidate| {
            legs[candidate.working].route == working.route
                && candidate.backup.map(|leg| &legs[leg].route) == backup.map(|it| &it.route)
        });
        let Some(chosen) = chosen else { return false };
        let quota = &mut quotas[connection.pair][chosen];
        let width = connection.width as f64;
        if *quota <= width / 2.0 {
            return false;
        }
        *quota -= width;
        let Candidate { working: leg, backup: backup_leg, .. } = candidates[chosen];
        if connection.kept.is_none() {
            self.place(index, connection, Position { leg, first_slot: working.first_slot }, None);
        }
        let triggers = problem.is_shared().then(|| &legs[leg].breaking);
        if let Some((leg, backup)) = backup_leg.zip(backup) {
            let position = Position { leg, first_slot: backup.first_slot };
            self.place(problem.backup_of(index), connection, position, triggers);
        }
        true
    }

    /// For each pair and candidate, the slots that the flow sends that way.
    fn quotas(&self) -> Vec<Vec<f64>> {
        let mut quotas = vec![Vec::new(); self.problem.pairs.len()];
        for connection in self.free.iter().map(|&index| &self.problem.connections[index]) {
            let candidates = &self.candidates.of(connection).candidates;
            quotas[connection.pair].resize(candidates.len(), 0.0);
            for (quota, candidate) in quotas[connection.pair].iter_mut().zip(candidates) {
                *quota += candidate.share * connection.width as f64;
            }
        }
        quotas
    }

    /// Places every connection as in a solution, whose itineraries must be among the candidates.
    pub fn start_from(&mut self, solution: &Solution, meter: &mut Meter) -> Result<()> {
        let problem = self.problem;
        for (id, placement) in solution.lightpaths().filter(|&(id, _)| problem.kept(id).is_none()) {
            let working = problem.protected_by(id);
            let legs = &self.candidates.of(&problem.connections[working.unwrap_or(id)]).legs;
            let leg = legs
                .iter()
                .position(|leg| leg.route == placement.route)
                .ok_or(Abort::Infeasible)?;
            let triggers =
                working.and_then(|working| problem.triggers(&solution.placements[working].route));
            self.positions[id] = Some(Position { leg, first_slot: placement.first_slot });
            let need = Need { width: placement.width, triggers: triggers.as_ref() };
            self.spectrum.restore(id, placement, need);
            meter.spend(200 * placement.route.len())?;
        }
        Ok(())
    }

    /// Moves connections until none clashes or the effort is spent, and returns how many still clash.
    pub fn settle(&mut self, effort: f64, random: &mut Random, meter: &mut Meter) -> Result<usize> {
        let allowance = meter.allow(effort);
        let mut waiting = Vec::new();
        loop {
            let ticks = self.list_clashes(&mut waiting);
            if waiting.is_empty() || meter.left(allowance).is_none() {
                return Ok(waiting.len());
            }
            meter.spend(ticks)?;
            random.shuffle(&mut waiting);
            for &index in &waiting {
                let clashing =
                    self.placed(index).find(|&(id, route)| self.spectrum.clashes(id, route));
                if let Some((id, _)) = clashing {
                    // Other routes are slow to try, so mostly the working route stays.
                    let odds = if id == index { 2 } else { 6 };
                    let scope = match self.positions[index] {
                        Some(position) if random.below(odds) > 0 => Scope::Working(position.leg),
                        _ => Scope::Any,
                    };
                    meter.spend(move_to_least_conflict(self, index, scope))?;
                }
            }
            // Moving some other connections shortens detours and closes gaps, which frees slots.
            for _ in 0..waiting.len() / 20 {
                let index = random.pick(&self.free);
                meter.spend(move_to_least_conflict(self, index, Scope::Any))?;
            }
            self.rounds += 1;
            meter.spend(self.spectrum.reweigh(self.rounds.is_multiple_of(ROUNDS_TO_FADE)))?;
        }
    }

    pub fn placements(&self) -> Vec<(LightpathId, Placement)> {
        (0..self.positions.len()).filter_map(|id| Some((id, self.placement(id)?))).collect()
    }

    /// The slots × hops of a connection on its cheapest itinerary.
    fn slot_hops(&self, connection: &Connection) -> usize {
        let PairCandidates { legs, candidates } = self.candidates.of(connection);
        let cheapest = [Some(candidates[0].working), candidates[0].backup];
        cheapest.into_iter().flatten().map(|leg| legs[leg].route.len() * connection.width).sum()
    }

    /// The ids and routes of a connection's lightpath and backup, as far as they are placed.
    #[inline(always)]
    fn placed(&self, index: usize) -> impl Iterator<Item = (LightpathId, &'a [Hop])> + use<'a, S> {
        let legs = &self.candidates.of(&self.problem.connections[index]).legs;
        let placed = |id: LightpathId| Some((id, &legs[(*self.positions.get(id)?)?.leg].route[..]));
        [placed(index), placed(self.problem.backup_of(index))].into_iter().flatten()
    }

    fn placement(&self, id: LightpathId) -> Option<Placement> {
        let Position { leg, first_slot } = self.positions[id]?;
        let connection = &self.problem.connections[self.problem.protected_by(id).unwrap_or(id)];
        let leg = &self.candidates.of(connection).legs[leg];
        let width = leg.width(self.problem, connection);
        let cores = self.spectrum.cores(id);
        Some(Placement { route: leg.route.clone(), first_slot, width, cores, format: None })
    }

    /// Lists the clashing connections that may move, and returns the ticks taken.
    fn list_clashes(&mut self, clashing: &mut Vec<usize>) -> usize {
        clashing.clear();
        let ticks = self.spectrum.list_clashes(clashing);
        clashing.retain(|&id| self.positions[id].is_some());
        clashing.iter_mut().for_each(|id| *id = self.problem.protected_by(*id).unwrap_or(*id));
        clashing.sort_unstable();
        clashing.dedup();
        ticks + 40 * clashing.len()
    }

    /// The first slot and cost of a route's cheapest window, if it costs less than `to_beat`.
    #[inline(always)]
    fn cheapest_window(
        &mut self,
        route: &[Hop],
        need: Need,
        to_beat: u32,
        ticks: &mut usize,
    ) -> Option<(usize, u32)> {
        let windows = self.problem.slots() + 1 - need.width;
        let costs = &mut self.costs[..windows.div_ceil(BLOCK)];
        costs.fill([0; BLOCK]);
        costs.as_flattened_mut()[windows..].fill(CEILING);
        let mut lowest = 0;
        for &hop in route {
            lowest = self.spectrum.add_costs(hop, need, costs, ticks);
            if lowest >= to_beat {
                return None;
            }
        }
        Some((lanes::position(costs, lowest), lowest))
    }

    /// The cheapest window on a leg. It is cached during a move, except for shared backups.
    #[inline(always)]
    fn try_leg(
        &mut self,
        connection: &Connection,
        leg: usize,
        triggers: Option<&FailureSet>,
        to_beat: u32,
        ticks: &mut usize,
    ) -> Option<(Position, u32)> {
        if let Some(known) = self.tried[leg].filter(|_| triggers.is_none()) {
            return known;
        }
        let own = &self.candidates.of(connection).legs[leg];
        let need = Need { width: own.width(self.problem, connection), triggers };
        let found = self.cheapest_window(&own.route, need, to_beat, ticks);
        let found = found.map(|(first_slot, cost)| (Position { leg, first_slot }, cost));
        if triggers.is_none() {
            self.tried[leg] = Some(found);
        }
        found
    }

    /// Places one lightpath of a connection, and returns the ticks taken.
    #[inline(always)]
    fn place(
        &mut self,
        id: LightpathId,
        connection: &Connection,
        position: Position,
        triggers: Option<&FailureSet>,
    ) -> usize {
        let leg = &self.candidates.of(connection).legs[position.leg];
        let need = Need { width: leg.width(self.problem, connection), triggers };
        self.positions[id] = Some(position);
        self.spectrum.place(id, &leg.route, position.first_slot, need)
            + leg.route.len() * (100 + 4 * connection.width)
    }
}

/// Moves a connection to its cheapest itinerary and windows, and returns the ticks taken.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn move_to_least_conflict<S: Spectrum>(
    fitter: &mut Fitter<S>,
    index: usize,
    scope: Scope,
) -> usize {
    for (id, route) in fitter.placed(index) {
        fitter.spectrum.release(id, route);
    }
    let problem = fitter.problem;
    let connection = &problem.connections[index];
    let PairCandidates { legs, candidates } = fitter.candidates.of(connection);
    let triggers = |working: Position| problem.is_shared().then(|| &legs[working.leg].breaking);
    fitter.tried.clear();
    fitter.tried.resize(legs.len(), None);
    let mut best = None;
    let mut to_beat = u64::from(u32::MAX) << 8;
    let mut ticks = 100;
    let is_allowed = |&(number, candidate): &(usize, &Candidate)| match scope {
        Scope::Any => true,
        Scope::Working(leg) => leg == candidate.working,
        Scope::Itinerary(only) => only == number,
    };
    for (_, candidate) in candidates.iter().enumerate().filter(is_allowed) {
        let toll = u64::from(candidate.toll) * connection.width as u64 * u64::from(DETOUR_WEIGHT)
            / u64::from(TOLL);
        let Some(margin) = to_beat.checked_sub(toll).filter(|&margin| margin > 0) else { break };
        let margin = u32::try_from(margin).unwrap_or(u32::MAX);
        let working = match connection.kept {
            Some(_) => Some((Position { leg: candidate.working, first_slot: 0 }, 0)),
            None => fitter.try_leg(connection, candidate.working, None, margin, &mut ticks),
        };
        let Some((working, cost)) = working.filter(|&(_, cost)| cost < margin) else { continue };
        let margin = if problem.is_shared() { margin - cost } else { margin };
        let backup = match candidate
            .backup
            .map(|leg| fitter.try_leg(connection, leg, triggers(working), margin, &mut ticks))
        {
            Some(None) => continue,
            found => found.flatten(),
        };
        let total = toll + u64::from(cost) + backup.map_or(0, |(_, cost)| cost.into());
        if total < to_beat {
            to_beat = total;
            best = Some((working, backup));
        }
    }
    let (working, backup) = best.expect("the first candidate has a window");
    if connection.kept.is_none() {
        ticks += fitter.place(index, connection, working, None);
    }
    if let Some((backup, _)) = backup {
        ticks += fitter.place(problem.backup_of(index), connection, backup, triggers(working));
    }
    ticks
}
