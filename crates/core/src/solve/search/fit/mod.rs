//! Finds routes and slots under which no hop needs more cores than it has.
//!
//! Lightpaths that clash move to where they overlap least, and slots that stay overfull grow dearer:
//! min-conflicts, with the weights of Morris's breakout method. It has spectrum of its own, since the
//! network state cannot hold a clash.

mod cores;
mod depths;
mod trim;

use multiversion::multiversion;

pub(super) use self::cores::{Cores, cores_by_hop};
pub(super) use self::depths::Depths;
pub(super) use self::trim::{Fit, Trimmer};
use super::abort::Abort;
use super::candidates::{Candidate, Candidates, Menu};
use super::meter::Meter;
use super::tolls::TOLL;
use crate::model::{FailureSet, Hop, Random};
use crate::solve::{Connection, Problem};
use crate::state::lanes::{BLOCK, Block, least, map2, position, table};
use crate::state::{LightpathId, Placement, Solution};

/// What a full slot costs at first.
const BASE_WEIGHT: u32 = 64;
/// What each round adds to that while the slot is overfull.
const WEIGHT_STEP: u32 = 48;
const ROUNDS_TO_FADE: u64 = 100;
/// What a slot costs for a detour of one average hop.
const DETOUR_WEIGHT: u32 = 24;
/// Costs stop here, where adding one more hop cannot overflow. Windows past the end have it too.
const CEILING: u32 = 1 << 31;
/// Keeps the cost of a window on one hop far below overflow.
const MOST_WEIGHT: u32 = 1 << 14;

/// What a hop needs to know of a lightpath.
#[derive(Clone, Copy)]
pub(super) struct Light<'a> {
    width: usize,
    /// For a backup that may share slots, the failures that call for it.
    waking: Option<&'a FailureSet>,
}

/// The slots of all hops, which may be overfull. Methods that return a count give the ticks that they took.
pub(super) trait Spectrum {
    /// Adds to each window's cost its clashes on a hop, and returns the least cost.
    fn add_costs(
        &mut self,
        hop: Hop,
        light: Light,
        costs: &mut [Block<u32>],
        ticks: &mut usize,
    ) -> u32;
    fn light(&mut self, id: LightpathId, route: &[Hop], first_slot: usize, light: Light) -> usize;
    /// The same for a lightpath of the state that the spectrum was made from.
    fn relight(&mut self, id: LightpathId, placement: &Placement, light: Light) {
        self.light(id, &placement.route, placement.first_slot, light);
    }
    fn darken(&mut self, id: LightpathId, route: &[Hop]);
    fn clashes(&self, id: LightpathId, route: &[Hop]) -> bool;
    /// Adds all that clash to a list, some more than once.
    fn list_clashes(&mut self, clashing: &mut Vec<LightpathId>) -> usize;
    /// Makes the slots of clashes dearer and, if it `fades`, all slots cheaper.
    fn reweigh(&mut self, fades: bool) -> usize;
    /// Unless they can wait, a lightpath's cores by their places in [`cores_by_hop`].
    fn cores(&self, id: LightpathId) -> Vec<usize>;
    /// The slots in use on a hop, and how badly they clash; 0 if they do not.
    fn load(&self, hop: Hop) -> usize;
    fn overflow(&self, hop: Hop) -> usize;
    /// Changes the number of a hop's cores, which is never 0. Its lightpaths stay, and may then clash.
    fn resize(&mut self, hop: Hop, from: u32, to: u32);
}

#[inline(always)]
fn add_hop(costs: &mut [Block<u32>], hop: impl Iterator<Item = Block<u32>>) -> u32 {
    let mut lanes = [CEILING; BLOCK];
    for (cost, added) in costs.iter_mut().zip(hop) {
        *cost = map2(map2(*cost, added, u32::wrapping_add), [CEILING; BLOCK], u32::min);
        lanes = map2(lanes, *cost, u32::min);
    }
    least(&[lanes])
}

#[inline(always)]
fn reweighed(weight: u32, is_overfull: bool, fades: bool) -> u32 {
    let faded = if fades { (weight - BASE_WEIGHT).div_ceil(8) } else { 0 };
    (weight - faded + if is_overfull { WEIGHT_STEP } else { 0 }).min(MOST_WEIGHT)
}

/// Where a lightpath lies: a leg of its connection's menu, and a first slot.
#[derive(Clone, Copy)]
struct Spot {
    leg: usize,
    first_slot: usize,
}

/// The candidates that a move chooses among.
#[derive(Clone, Copy)]
enum Freedom {
    Any,
    /// Those with this working leg.
    Working(usize),
    /// That at this place of the menu.
    Itinerary(usize),
}

pub(super) struct Fitter<'a, S> {
    problem: &'a Problem,
    candidates: &'a Candidates,
    spectrum: S,
    /// For each lightpath that is lit and not kept.
    spots: Vec<Option<Spot>>,
    costs: Vec<Block<u32>>,
    /// For each leg that the present move has tried: its best window and cost, if that can win.
    tried: Vec<Option<Option<(Spot, u32)>>>,
    /// The connections that may move.
    free: Vec<usize>,
    rounds: u64,
}

impl<'a, S: Spectrum> Fitter<'a, S> {
    pub fn new(problem: &'a Problem, candidates: &'a Candidates, spectrum: S) -> Self {
        let spots = vec![None; problem.lightpaths()];
        Self {
            problem,
            candidates,
            spectrum,
            spots,
            costs: table(problem.slots()),
            tried: Vec::new(),
            free: (0..problem.connections.len())
                .filter(|&index| !problem.is_settled(&problem.connections[index]))
                .collect(),
            rounds: 0,
        }
    }

    /// Gives every connection a place on a route of the flow, the bulkiest first, though they may clash.
    /// Those of an `earlier` solution stay where they are, as far as the flow still takes their routes.
    pub fn follow_flow(
        &mut self,
        earlier: Option<&Solution>,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<(), Abort> {
        let mut quotas = self.quotas();
        let mut waiting = self.free.clone();
        random.shuffle(&mut waiting);
        waiting
            .sort_by_key(|&index| std::cmp::Reverse(self.bulk(&self.problem.connections[index])));
        if let Some(earlier) = earlier {
            meter.spend(2000 * waiting.len())?;
            waiting.retain(|&index| !self.stay(index, earlier, &mut quotas));
        }
        for index in waiting {
            let connection = &self.problem.connections[index];
            let quotas = quotas[connection.pair].iter_mut().enumerate();
            let freedom = match quotas.max_by(|a, b| a.1.total_cmp(b.1)) {
                Some((candidate, quota)) if *quota > 0.0 => {
                    *quota -= connection.width as f64;
                    Freedom::Itinerary(candidate)
                }
                _ => Freedom::Any,
            };
            meter.spend(move_to_least_conflict(self, index, freedom))?;
        }
        Ok(())
    }

    /// Lights a connection where a solution has it, if most of it is within the quota of that itinerary.
    fn stay(&mut self, index: usize, solution: &Solution, quotas: &mut [Vec<f64>]) -> bool {
        let problem = self.problem;
        let connection = &problem.connections[index];
        let Menu { legs, candidates } = self.candidates.of(connection);
        let working = &solution.placements[index];
        let backup = solution.backups.get(index).and_then(Option::as_ref);
        let place = candidates.iter().position(|candidate| {
            legs[candidate.working].route == working.route
                && candidate.backup.map(|leg| &legs[leg].route) == backup.map(|it| &it.route)
        });
        let Some(place) = place else { return false };
        let quota = &mut quotas[connection.pair][place];
        let width = connection.width as f64;
        if *quota <= width / 2.0 {
            return false;
        }
        *quota -= width;
        let Candidate { working: leg, backup: backup_leg, .. } = candidates[place];
        if connection.kept.is_none() {
            self.light(index, connection, Spot { leg, first_slot: working.first_slot }, None);
        }
        let waking = problem.is_shared().then(|| &legs[leg].breaking);
        if let Some((leg, backup)) = backup_leg.zip(backup) {
            let spot = Spot { leg, first_slot: backup.first_slot };
            self.light(problem.backup_of(index), connection, spot, waking);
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

    /// Puts every connection where a solution has it. Its itineraries must be among the candidates.
    pub fn start_from(&mut self, solution: &Solution, meter: &mut Meter) -> Result<(), Abort> {
        let problem = self.problem;
        for (id, placement) in solution.lightpaths().filter(|&(id, _)| problem.kept(id).is_none()) {
            let working = problem.protected_by(id);
            let legs = &self.candidates.of(&problem.connections[working.unwrap_or(id)]).legs;
            let leg = legs
                .iter()
                .position(|leg| leg.route == placement.route)
                .ok_or(Abort::Infeasible)?;
            let waking =
                working.and_then(|working| problem.waking(&solution.placements[working].route));
            self.spots[id] = Some(Spot { leg, first_slot: placement.first_slot });
            self.spectrum.relight(
                id,
                placement,
                Light { width: placement.width, waking: waking.as_ref() },
            );
            meter.spend(200 * placement.route.len())?;
        }
        Ok(())
    }

    /// Moves connections until none clashes or the effort is spent, and returns how many still clash.
    pub fn settle(
        &mut self,
        effort: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<usize, Abort> {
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
                    self.lit(index).find(|&(id, route)| self.spectrum.clashes(id, route));
                if let Some((id, _)) = clashing {
                    // Other routes are slow to try, so mostly the working route stays.
                    let odds = if id == index { 2 } else { 6 };
                    let freedom = match self.spots[index] {
                        Some(spot) if random.below(odds) > 0 => Freedom::Working(spot.leg),
                        _ => Freedom::Any,
                    };
                    meter.spend(move_to_least_conflict(self, index, freedom))?;
                }
            }
            // Others give up detours and close gaps, which makes room.
            for _ in 0..waiting.len() / 20 {
                let index = random.pick(&self.free);
                meter.spend(move_to_least_conflict(self, index, Freedom::Any))?;
            }
            self.rounds += 1;
            meter.spend(self.spectrum.reweigh(self.rounds.is_multiple_of(ROUNDS_TO_FADE)))?;
        }
    }

    /// Of all that are not kept.
    pub fn placements(&self) -> Vec<(LightpathId, Placement)> {
        (0..self.spots.len()).filter_map(|id| Some((id, self.placement(id)?))).collect()
    }

    /// Slots × hops on its cheapest itinerary.
    fn bulk(&self, connection: &Connection) -> usize {
        let Menu { legs, candidates } = self.candidates.of(connection);
        let cheapest = [Some(candidates[0].working), candidates[0].backup];
        cheapest.into_iter().flatten().map(|leg| legs[leg].route.len() * connection.width).sum()
    }

    /// The lightpath and the backup of a connection, as far as they are lit here, with their routes.
    #[inline(always)]
    fn lit(&self, index: usize) -> impl Iterator<Item = (LightpathId, &'a [Hop])> + use<'a, S> {
        let legs = &self.candidates.of(&self.problem.connections[index]).legs;
        let lit = |id: LightpathId| Some((id, &legs[(*self.spots.get(id)?)?.leg].route[..]));
        [lit(index), lit(self.problem.backup_of(index))].into_iter().flatten()
    }

    fn placement(&self, id: LightpathId) -> Option<Placement> {
        let Spot { leg, first_slot } = self.spots[id]?;
        let connection = &self.problem.connections[self.problem.protected_by(id).unwrap_or(id)];
        let leg = &self.candidates.of(connection).legs[leg];
        let width = leg.width(self.problem, connection);
        Some(Placement {
            route: leg.route.clone(),
            first_slot,
            width,
            cores: self.spectrum.cores(id),
            format: None,
        })
    }

    /// Lists the connections that can move out of a clash, and returns the ticks that it took.
    fn list_clashes(&mut self, clashing: &mut Vec<usize>) -> usize {
        clashing.clear();
        let ticks = self.spectrum.list_clashes(clashing);
        clashing.retain(|&id| self.spots[id].is_some());
        clashing.iter_mut().for_each(|id| *id = self.problem.protected_by(*id).unwrap_or(*id));
        clashing.sort_unstable();
        clashing.dedup();
        ticks + 40 * clashing.len()
    }

    /// The cheapest window of a leg, if it costs less than `to_beat`.
    #[inline(always)]
    fn cheapest_window(
        &mut self,
        route: &[Hop],
        light: Light,
        to_beat: u32,
        ticks: &mut usize,
    ) -> Option<(usize, u32)> {
        let windows = self.problem.slots() + 1 - light.width;
        let costs = &mut self.costs[..windows.div_ceil(BLOCK)];
        costs.fill([0; BLOCK]);
        costs.as_flattened_mut()[windows..].fill(CEILING);
        let mut lowest = 0;
        for &hop in route {
            lowest = self.spectrum.add_costs(hop, light, costs, ticks);
            if lowest >= to_beat {
                return None;
            }
        }
        Some((position(costs, lowest), lowest))
    }

    /// The same for a leg of a connection. Unless it shares slots, that is worked out once in a move.
    #[inline(always)]
    fn try_leg(
        &mut self,
        connection: &Connection,
        leg: usize,
        waking: Option<&FailureSet>,
        to_beat: u32,
        ticks: &mut usize,
    ) -> Option<(Spot, u32)> {
        if let Some(known) = self.tried[leg].filter(|_| waking.is_none()) {
            return known;
        }
        let own = &self.candidates.of(connection).legs[leg];
        let light = Light { width: own.width(self.problem, connection), waking };
        let found = self.cheapest_window(&own.route, light, to_beat, ticks);
        let found = found.map(|(first_slot, cost)| (Spot { leg, first_slot }, cost));
        if waking.is_none() {
            self.tried[leg] = Some(found);
        }
        found
    }

    /// Returns the ticks that it took.
    #[inline(always)]
    fn light(
        &mut self,
        id: LightpathId,
        connection: &Connection,
        spot: Spot,
        waking: Option<&FailureSet>,
    ) -> usize {
        let leg = &self.candidates.of(connection).legs[spot.leg];
        let light = Light { width: leg.width(self.problem, connection), waking };
        self.spots[id] = Some(spot);
        self.spectrum.light(id, &leg.route, spot.first_slot, light)
            + leg.route.len() * (100 + 4 * connection.width)
    }
}

/// Moves a connection to its cheapest itinerary and windows, and returns the ticks that it took.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn move_to_least_conflict<S: Spectrum>(
    fitter: &mut Fitter<S>,
    index: usize,
    freedom: Freedom,
) -> usize {
    for (id, route) in fitter.lit(index) {
        fitter.spectrum.darken(id, route);
    }
    let problem = fitter.problem;
    let connection = &problem.connections[index];
    let Menu { legs, candidates } = fitter.candidates.of(connection);
    let waking = |working: Spot| problem.is_shared().then(|| &legs[working.leg].breaking);
    fitter.tried.clear();
    fitter.tried.resize(legs.len(), None);
    let mut best = None;
    let mut to_beat = u64::from(u32::MAX) << 8;
    let mut ticks = 100;
    let is_allowed = |&(place, candidate): &(usize, &Candidate)| match freedom {
        Freedom::Any => true,
        Freedom::Working(leg) => leg == candidate.working,
        Freedom::Itinerary(only) => only == place,
    };
    for (_, candidate) in candidates.iter().enumerate().filter(is_allowed) {
        let toll = u64::from(candidate.toll) * connection.width as u64 * u64::from(DETOUR_WEIGHT)
            / u64::from(TOLL);
        let Some(room) = to_beat.checked_sub(toll).filter(|&room| room > 0) else { break };
        let room = u32::try_from(room).unwrap_or(u32::MAX);
        let working = match connection.kept {
            Some(_) => Some((Spot { leg: candidate.working, first_slot: 0 }, 0)),
            None => fitter.try_leg(connection, candidate.working, None, room, &mut ticks),
        };
        let Some((working, cost)) = working.filter(|&(_, cost)| cost < room) else { continue };
        let room = if problem.is_shared() { room - cost } else { room };
        let backup = match candidate
            .backup
            .map(|leg| fitter.try_leg(connection, leg, waking(working), room, &mut ticks))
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
        ticks += fitter.light(index, connection, working, None);
    }
    if let Some((backup, _)) = backup {
        ticks += fitter.light(problem.backup_of(index), connection, backup, waking(working));
    }
    ticks
}
