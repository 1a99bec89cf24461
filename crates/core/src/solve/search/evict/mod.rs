//! Searches within the crosstalk limit, by Nagata and Bräysy's guided ejection search. Every state
//! keeps the limit, and connections without a place wait. A waiting connection goes where it evicts
//! the least, and each time that it evicts others it becomes dearer to evict itself.

mod insertion;

use self::insertion::{Insertion, InsertionFinder};
use super::abort::Result;
use super::candidates::{Candidate, Candidates};
use super::colour::{self, lighting_ticks};
use super::meter::Meter;
use super::tolls::TOLL;
use crate::model::{LinkId, Outlay, Random};
use crate::solve::{Problem, greedy};
use crate::state::{LightpathId, NetworkState, Placement, Solution};

/// The initial cost of evicting a connection of average slots × hops.
const BASE_WEIGHT: u32 = 64;
const MAX_WEIGHT: u32 = 1 << 13;
/// The number of random itineraries that an insertion tries beside the cheapest.
const OTHER_ITINERARIES: usize = 2;
/// The share of a trim's effort that is spent on one fibre before another is tried.
const PATIENCE: f64 = 0.25;

pub(super) struct Evictor<'a, 'p> {
    problem: &'p Problem,
    candidates: &'a Candidates,
    state: NetworkState<'p>,
    finder: InsertionFinder,
    /// A stack of the connections that have no place.
    waiting: Vec<usize>,
    mean_slot_hops: f64,
}

impl<'a, 'p> Evictor<'a, 'p> {
    /// Starts from a state that keeps the limit. Connections that the state lacks begin to wait.
    pub fn new(problem: &'p Problem, candidates: &'a Candidates, state: NetworkState<'p>) -> Self {
        let all = 0..problem.connections.len();
        let slot_hops = |index: usize| {
            let connection = &problem.connections[index];
            (connection.width * problem.routes(connection)[0].len()) as f64
        };
        let mean_slot_hops = all.clone().map(slot_hops).sum::<f64>() / all.len() as f64;
        let weight = |index| {
            (f64::from(BASE_WEIGHT) * (0.5 + 0.5 * slot_hops(index) / mean_slot_hops)) as u32
        };
        let finder = InsertionFinder::new(problem, all.clone().map(weight).collect());
        let mut evictor =
            Self { problem, candidates, state, finder, waiting: Vec::new(), mean_slot_hops };
        for index in all {
            let lacks = |id| evictor.state.lightpath(id).is_none();
            let is_protected = problem.is_protected(&problem.connections[index]);
            if lacks(index) || is_protected && lacks(problem.backup_of(index)) {
                evictor.evict(index);
            }
        }
        evictor.waiting.sort_by(|&a, &b| slot_hops(a).total_cmp(&slot_hops(b)));
        evictor
    }

    /// Places all waiting connections: in the laid fibres while effort lasts, and then in new ones.
    pub fn complete(
        mut self,
        effort: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<NetworkState<'p>> {
        // Every connection gets one try, whatever the effort.
        for index in std::mem::take(&mut self.waiting).into_iter().rev() {
            self.insert(index, false, random, meter)?;
        }
        self.settle(effort, random, meter)?;
        for index in self.waiting {
            meter.spend(100 * self.problem.slots())?;
            greedy::plain::insert(self.problem, &mut self.state, index);
        }
        Ok(self.state)
    }

    /// Empties one fibre after another, until the outlay is `enough` or the effort is spent.
    pub fn trim(
        problem: &'p Problem,
        candidates: &'a Candidates,
        mut best: Solution,
        enough: Outlay,
        effort: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<Solution> {
        let allowance = meter.allow(effort);
        // How often emptying a fibre has failed in each link.
        let mut setbacks = vec![0; problem.links()];
        while best.tally.outlay > enough && meter.left(allowance).is_some() {
            let mut evictor = Self::new(problem, candidates, colour::admit(problem, &best, meter)?);
            let Some((link, fibre)) = evictor.least_needed(&setbacks, random) else { break };
            evictor.close(link, fibre);
            if evictor.settle(PATIENCE * effort, random, meter)? {
                best = problem.solution(evictor.state);
            } else {
                setbacks[link] += 1;
            }
        }
        Ok(best)
    }

    /// The fibre whose removal displaces the least load for the outlay saved, with some noise.
    fn least_needed(&self, setbacks: &[u32], random: &mut Random) -> Option<(LinkId, usize)> {
        let Self { problem, state, .. } = self;
        let size = problem.fibre.cores();
        let score = |id: LinkId| {
            let link = state.link(id);
            let laid = link.fibres();
            let load = |fibre: &usize| {
                let occupants = link.fibre_of(fibre * size).flat_map(|core| link.occupants(core));
                occupants.map(|occupant| occupant.window().len()).sum::<usize>()
            };
            let emptiest = (problem.kept_fibres(id)..laid).min_by_key(load)?;
            let saving = problem.tariff.next_price(id, laid - 1);
            let penalty = f64::from(1 + setbacks[id]) * (1.0 + random.exponential());
            let displaced = (load(&emptiest) + problem.slots()) as f64 / (laid as f64).sqrt();
            (saving > 0).then(|| (displaced * penalty / saving as f64, id, emptiest))
        };
        let (_, link, fibre) =
            (0..problem.links()).filter_map(score).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((link, fibre))
    }

    fn close(&mut self, id: LinkId, fibre: usize) {
        let link = self.state.link(id);
        let cores = link.fibre_of(fibre * self.problem.fibre.cores());
        for lightpath in Vec::from_iter(cores.clone().flat_map(|core| link.lightpaths(core))) {
            self.evict_owner(lightpath);
        }
        self.finder.closed = Some((id, cores));
    }

    /// Inserts waiting connections until one has no usable candidate. Returns whether none waits.
    fn settle(&mut self, effort: f64, random: &mut Random, meter: &mut Meter) -> Result<bool> {
        let allowance = meter.allow(effort);
        while meter.left(allowance).is_some()
            && let Some(index) = self.waiting.pop()
        {
            if !self.insert(index, true, random, meter)? {
                break;
            }
        }
        Ok(self.waiting.is_empty())
    }

    /// Inserts a connection or lets it wait again, and returns whether it has any usable candidate.
    fn insert(
        &mut self,
        index: usize,
        may_evict: bool,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool> {
        let candidates = &self.candidates.of(&self.problem.connections[index]).candidates;
        let mut others = Vec::from_iter(&candidates[1..]);
        random.shuffle(&mut others);
        let mut best: Option<(u32, Vec<(LightpathId, Insertion)>)> = None;
        for (tried, candidate) in [&candidates[0]].into_iter().chain(others).enumerate() {
            let to_beat = best.as_ref().map_or(u32::MAX, |&(cost, _)| cost);
            if tried > OTHER_ITINERARIES && best.is_some() {
                break;
            }
            best = self.price(index, candidate, to_beat, random).or(best);
        }
        meter.spend(200 + std::mem::take(&mut self.finder.ticks))?;
        let has_candidate = best.is_some();
        let before = self.waiting.len();
        let is_placed = best.is_some_and(|(_, insertions)| {
            insertions
                .into_iter()
                .all(|(id, insertion)| self.force(id, insertion.placement, may_evict, meter))
        });
        if !is_placed {
            self.evict(index);
            // Other connections go first, which may clear the way for this one.
            self.waiting.rotate_right(1);
        }
        if self.waiting.len() > before {
            let weight = &mut self.finder.weights[index];
            *weight = (*weight + BASE_WEIGHT).min(MAX_WEIGHT);
        }
        Ok(has_candidate)
    }

    /// The cost of an itinerary and the insertions of its lightpaths, if below `to_beat`.
    fn price(
        &mut self,
        index: usize,
        candidate: &Candidate,
        to_beat: u32,
        random: &mut Random,
    ) -> Option<(u32, Vec<(LightpathId, Insertion)>)> {
        let Self { problem, state, finder, mean_slot_hops, .. } = self;
        let connection = &problem.connections[index];
        let legs = &self.candidates.of(connection).legs;
        let spectrum_cost =
            |slots: f64| (0.5 * f64::from(BASE_WEIGHT) * slots / *mean_slot_hops) as u32;
        let detour = f64::from(candidate.toll) / f64::from(TOLL);
        let mut cost = spectrum_cost(detour * connection.width as f64);
        let working = connection.kept.is_none().then_some((index, candidate.working, None));
        let triggers = problem.is_shared().then(|| &legs[candidate.working].breaking);
        let backup = candidate.backup.map(|leg| (problem.backup_of(index), leg, triggers));
        let mut insertions = Vec::new();
        for (id, leg, triggers) in working.into_iter().chain(backup) {
            let route = &legs[leg].route;
            let choices = problem.optics.choices(connection.size(), route);
            // Try the narrowest format, and now and then a wider one that bears more crosstalk.
            let tried = if random.below(3) == 0 { 1 + random.below(choices.len()) } else { 1 };
            let mut best: Option<Insertion> = None;
            for &(format, width) in choices.iter().take(1).chain(choices[1..tried].last()) {
                let widening = spectrum_cost(((width - choices[0].1) * route.len()) as f64);
                let most =
                    best.as_ref().map_or(to_beat.checked_sub(cost)?, |insertion| insertion.cost);
                let shape =
                    Placement { route: route.clone(), width, format, ..Placement::default() };
                let insertion =
                    finder.cheapest(problem, state, shape, triggers, most.saturating_sub(widening));
                best = insertion
                    .map(|insertion| Insertion { cost: insertion.cost + widening, ..insertion })
                    .or(best);
            }
            cost += best.as_ref()?.cost;
            insertions.push((id, best?));
        }
        Some((cost, insertions))
    }

    /// Lights a lightpath and evicts those in the way. Returns false if one of them must stay.
    fn force(
        &mut self,
        id: LightpathId,
        placement: Placement,
        may_evict: bool,
        meter: &mut Meter,
    ) -> bool {
        let problem = self.problem;
        let owner = problem.protected_by(id).unwrap_or(id);
        let working = self.state.lightpath(owner).filter(|_| id != owner);
        let triggers = working.and_then(|working| problem.triggers(&working.route));
        let window = placement.window();
        let mut blockers = Vec::new();
        for (hop, core) in placement.hops() {
            let all = self.state.link(hop.link()).rivals(core, triggers.as_ref());
            let met =
                all.filter(|it| it.window().start < window.end && window.start < it.window().end);
            blockers.extend(met.map(|blocker| blocker.lightpath()));
        }
        loop {
            meter.count(6 * lighting_ticks(problem, &placement));
            let Some(blocker) = blockers.pop().or_else(|| self.state.obstacle(id, &placement))
            else {
                break;
            };
            if !may_evict || problem.kept(blocker).is_some() {
                return false;
            }
            self.evict_owner(blocker);
        }
        for (hop, core) in placement.hops() {
            let direction = self.state.direction(hop);
            if self.state.link(hop.link()).direction(core) != Some(direction) {
                self.state.direct(hop.link(), core, direction);
            }
        }
        problem.light(&mut self.state, id, placement).is_ok()
    }

    /// Evicts the connection that a lightpath belongs to, unless that lightpath is already gone.
    fn evict_owner(&mut self, id: LightpathId) {
        if self.state.lightpath(id).is_some() {
            self.evict(self.problem.protected_by(id).unwrap_or(id));
        }
    }

    /// Evicts a connection with its backup, since the backup depends on the working route.
    fn evict(&mut self, index: usize) {
        for id in [self.problem.backup_of(index), index] {
            if id < self.problem.lightpaths() && self.problem.kept(id).is_none() {
                self.state.release(id);
            }
        }
        self.waiting.push(index);
    }
}
