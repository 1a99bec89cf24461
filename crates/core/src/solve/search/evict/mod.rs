//! Searches within the crosstalk limit, by ejection chains. Every state keeps the limit; what has no
//! place waits. A waiting connection goes where it evicts the least, and each time that it has to
//! evict, it grows dearer to evict itself: Nagata and Bräysy's guided ejection search.

mod bids;

use self::bids::{Bid, Bidder};
use super::abort::Abort;
use super::candidates::{Candidate, Candidates};
use super::colour::{self, lighting_ticks};
use super::meter::Meter;
use super::tolls::TOLL;
use crate::model::{LinkId, Outlay, Random};
use crate::solve::{Problem, greedy};
use crate::state::{LightpathId, NetworkState, Placement, Solution};

/// What it costs to evict a connection of average bulk, at first.
const WEIGHT: u32 = 64;
const MOST_WEIGHT: u32 = 1 << 13;
/// Beside the cheapest itinerary, a move tries so many at random.
const OTHER_ITINERARIES: usize = 2;
/// The share of its effort that a trim spends on one fibre before it tries another.
const PATIENCE: f64 = 0.25;

pub(super) struct Evictor<'a, 'p> {
    problem: &'p Problem,
    candidates: &'a Candidates,
    state: NetworkState<'p>,
    bidder: Bidder,
    /// Connections, the next last.
    waiting: Vec<usize>,
    mean_bulk: f64,
}

impl<'a, 'p> Evictor<'a, 'p> {
    /// The state keeps the limit, and may lack any lightpaths that are not kept.
    pub fn new(problem: &'p Problem, candidates: &'a Candidates, state: NetworkState<'p>) -> Self {
        let all = 0..problem.connections.len();
        let bulk = |index: usize| {
            let connection = &problem.connections[index];
            (connection.width * problem.routes(connection)[0].len()) as f64
        };
        let mean_bulk = all.clone().map(bulk).sum::<f64>() / all.len() as f64;
        let weight = |index| (f64::from(WEIGHT) * (0.5 + 0.5 * bulk(index) / mean_bulk)) as u32;
        let bidder = Bidder::new(problem, all.clone().map(weight).collect());
        let mut evictor =
            Self { problem, candidates, state, bidder, waiting: Vec::new(), mean_bulk };
        for index in all {
            let lacks = |id| evictor.state.lightpath(id).is_none();
            let is_protected = problem.is_protected(&problem.connections[index]);
            if lacks(index) || is_protected && lacks(problem.backup_of(index)) {
                evictor.evict(index);
            }
        }
        evictor.waiting.sort_by(|&a, &b| bulk(a).total_cmp(&bulk(b)));
        evictor
    }

    /// Places what waits: within the fibres as far as the effort goes, and then in new ones.
    pub fn complete(
        mut self,
        effort: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<NetworkState<'p>, Abort> {
        // Each gets one turn, whatever the effort.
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
    ) -> Result<Solution, Abort> {
        let allowance = meter.allow(effort);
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

    /// The fibre whose link has the least load for the rest to take, for the outlay saved.
    fn least_needed(&self, setbacks: &[u32], random: &mut Random) -> Option<(LinkId, usize)> {
        let Self { problem, state, .. } = self;
        let size = problem.fibre.cores();
        let harm = |id: LinkId| {
            let link = state.link(id);
            let laid = link.fibres();
            let load = |fibre: &usize| {
                let occupants = link.fibre_of(fibre * size).flat_map(|core| link.occupants(core));
                occupants.map(|occupant| occupant.window().len()).sum::<usize>()
            };
            let emptiest = (problem.kept_fibres(id)..laid).min_by_key(load)?;
            let refund = problem.tariff.next_price(id, laid - 1);
            let doubt = f64::from(1 + setbacks[id]) * (1.0 + random.exponential());
            let displaced = (load(&emptiest) + problem.slots()) as f64 / (laid as f64).sqrt();
            (refund > 0).then(|| (displaced * doubt / refund as f64, id, emptiest))
        };
        let (_, link, fibre) =
            (0..problem.links()).filter_map(harm).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((link, fibre))
    }

    fn close(&mut self, id: LinkId, fibre: usize) {
        let link = self.state.link(id);
        let cores = link.fibre_of(fibre * self.problem.fibre.cores());
        for lightpath in Vec::from_iter(cores.clone().flat_map(|core| link.lightpaths(core))) {
            self.evict_owner(lightpath);
        }
        self.bidder.closed = Some((id, cores));
    }

    /// Tells whether all have found a place. It gives up at once if one has no way at all.
    fn settle(
        &mut self,
        effort: f64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Abort> {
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

    /// Tells whether it has any way. If it finds no place, it waits again.
    fn insert(
        &mut self,
        index: usize,
        may_evict: bool,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Result<bool, Abort> {
        let candidates = &self.candidates.of(&self.problem.connections[index]).candidates;
        let mut others = Vec::from_iter(&candidates[1..]);
        random.shuffle(&mut others);
        let mut best: Option<(u32, Vec<(LightpathId, Bid)>)> = None;
        for (tried, candidate) in [&candidates[0]].into_iter().chain(others).enumerate() {
            let to_beat = best.as_ref().map_or(u32::MAX, |&(cost, _)| cost);
            if tried > OTHER_ITINERARIES && best.is_some() {
                break;
            }
            best = self.bid(index, candidate, to_beat, random).or(best);
        }
        meter.spend(200 + std::mem::take(&mut self.bidder.ticks))?;
        let has_way = best.is_some();
        let before = self.waiting.len();
        let is_placed = best.is_some_and(|(_, bids)| {
            bids.into_iter().all(|(id, bid)| self.force(id, bid.placement, may_evict, meter))
        });
        if !is_placed {
            self.evict(index);
            // Others go first, which may clear its way.
            self.waiting.rotate_right(1);
        }
        if self.waiting.len() > before {
            let weight = &mut self.bidder.weights[index];
            *weight = (*weight + WEIGHT).min(MOST_WEIGHT);
        }
        Ok(has_way)
    }

    /// The cost of an itinerary and the bids for its lightpaths, if it costs less than `to_beat`.
    fn bid(
        &mut self,
        index: usize,
        candidate: &Candidate,
        to_beat: u32,
        random: &mut Random,
    ) -> Option<(u32, Vec<(LightpathId, Bid)>)> {
        let Self { problem, state, bidder, mean_bulk, .. } = self;
        let connection = &problem.connections[index];
        let legs = &self.candidates.of(connection).legs;
        let bulk_cost = |slots: f64| (0.5 * f64::from(WEIGHT) * slots / *mean_bulk) as u32;
        let detour = f64::from(candidate.toll) / f64::from(TOLL);
        let mut cost = bulk_cost(detour * connection.width as f64);
        let working = connection.kept.is_none().then_some((index, candidate.working, None));
        let waking = problem.is_shared().then(|| &legs[candidate.working].breaking);
        let backup = candidate.backup.map(|leg| (problem.backup_of(index), leg, waking));
        let mut bids = Vec::new();
        for (id, leg, waking) in working.into_iter().chain(backup) {
            let route = &legs[leg].route;
            let choices = problem.optics.choices(connection.size(), route);
            // The narrowest, and now and then one that is wider but sturdier.
            let tried = if random.below(3) == 0 { 1 + random.below(choices.len()) } else { 1 };
            let mut best: Option<Bid> = None;
            for &(format, width) in choices.iter().take(1).chain(choices[1..tried].last()) {
                let spread = bulk_cost(((width - choices[0].1) * route.len()) as f64);
                let most = best.as_ref().map_or(to_beat.checked_sub(cost)?, |bid| bid.cost);
                let shape =
                    Placement { route: route.clone(), width, format, ..Placement::default() };
                let bid = bidder.bid(problem, state, shape, waking, most.saturating_sub(spread));
                best = bid.map(|bid| Bid { cost: bid.cost + spread, ..bid }).or(best);
            }
            cost += best.as_ref()?.cost;
            bids.push((id, best?));
        }
        Some((cost, bids))
    }

    /// Lights a lightpath, and evicts what is in its way. Fails if that may not go.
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
        let waking = working.and_then(|working| problem.waking(&working.route));
        let window = placement.window();
        let mut rivals = Vec::new();
        for (hop, core) in placement.hops() {
            let all = self.state.link(hop.link()).rivals(core, waking.as_ref());
            let met =
                all.filter(|it| it.window().start < window.end && window.start < it.window().end);
            rivals.extend(met.map(|rival| rival.lightpath()));
        }
        loop {
            meter.count(6 * lighting_ticks(problem, &placement));
            let Some(rival) = rivals.pop().or_else(|| self.state.obstacle(id, &placement)) else {
                break;
            };
            if !may_evict || problem.kept(rival).is_some() {
                return false;
            }
            self.evict_owner(rival);
        }
        for (hop, core) in placement.hops() {
            let direction = self.state.direction(hop);
            if self.state.link(hop.link()).direction(core) != Some(direction) {
                self.state.direct(hop.link(), core, direction);
            }
        }
        problem.light(&mut self.state, id, placement).is_ok()
    }

    /// Unless the lightpath has gone already.
    fn evict_owner(&mut self, id: LightpathId) {
        if self.state.lightpath(id).is_some() {
            self.evict(self.problem.protected_by(id).unwrap_or(id));
        }
    }

    /// A backup goes with its lightpath, whose route it depends on.
    fn evict(&mut self, index: usize) {
        for id in [self.problem.backup_of(index), index] {
            if id < self.problem.lightpaths() && self.problem.kept(id).is_none() {
                self.state.release(id);
            }
        }
        self.waiting.push(index);
    }
}
