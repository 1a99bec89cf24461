//! A spectrum that gives each lightpath its cores. Counting overlaps is not enough where kept
//! lightpaths already have cores, or where a backup may share slots with some others but not all.

use std::ops::Range;

use super::{BASE_WEIGHT, MAX_WEIGHT, Need, Spectrum, add_hop, reweighed};
use crate::model::{FailureSet, Hop};
use crate::solve::Problem;
use crate::state::lanes::{BLOCK, Block, common, map2, table};
use crate::state::{LightpathId, NetworkState, Placement};

/// What a shared backup pays for a slot that no other backup holds yet.
const UNSHARED_WEIGHT: u32 = 16;
const MAX_COST: u32 = 1 << 30;

struct Holder {
    id: LightpathId,
    window: Range<usize>,
    triggers: Option<FailureSet>,
    is_kept: bool,
}

impl Holder {
    #[inline(always)]
    fn may_share(&self, triggers: Option<&FailureSet>) -> bool {
        self.triggers.as_ref().zip(triggers).is_some_and(|(ours, theirs)| !ours.meets(theirs))
    }

    /// Adds the cost of a clash with this holder to each slot of its window.
    #[inline(always)]
    fn charge(&self, costs: &mut [u32], weights: &[u32]) {
        let floor = if self.is_kept { MAX_WEIGHT } else { 0 };
        for (cost, &weight) in
            costs[self.window.clone()].iter_mut().zip(&weights[self.window.clone()])
        {
            *cost = cost.wrapping_add(weight.max(floor));
        }
    }

    #[inline(always)]
    fn clash(&self, other: &Self) -> Option<Range<usize>> {
        let slots = common(&self.window, &other.window);
        (!slots.is_empty() && self.id != other.id && !self.may_share(other.triggers.as_ref()))
            .then_some(slots)
    }
}

#[inline(always)]
fn accumulate(costs: &mut [u32]) {
    let mut sum = 0_u32;
    for cost in costs {
        sum = sum.wrapping_add(*cost);
        *cost = sum;
    }
}

struct Core {
    holders: Vec<Holder>,
    weights: Vec<u32>,
    /// The prefix sums of the slots' costs to a lightpath that shares no slots.
    sums: Vec<Block<u32>>,
    /// The cost of each slot to a backup that may share with all other backups.
    sharing_costs: Vec<u32>,
    /// Whether `sums` and `sharing_costs` are up to date.
    is_summed: [bool; 2],
    shared_backups: usize,
    /// False only if no holders clash.
    may_clash: bool,
}

impl Core {
    fn new(slots: usize) -> Self {
        Self {
            holders: Vec::new(),
            weights: vec![BASE_WEIGHT; slots],
            sums: table(slots + BLOCK),
            sharing_costs: vec![0; slots],
            is_summed: [false; 2],
            shared_backups: 0,
            may_clash: false,
        }
    }

    /// The number of slots that are held.
    fn load(&self) -> usize {
        let mut is_held = vec![false; self.weights.len()];
        self.holders.iter().for_each(|holder| is_held[holder.window.clone()].fill(true));
        is_held.into_iter().filter(|&is_held| is_held).count()
    }

    /// Brings `sums` up to date and returns them.
    #[inline(always)]
    fn sums(&mut self, ticks: &mut usize) -> &[Block<u32>] {
        if !std::mem::replace(&mut self.is_summed[0], true) {
            let costs = &mut self.sums.as_flattened_mut()[1..=self.weights.len()];
            costs.fill(0);
            self.holders.iter().for_each(|holder| holder.charge(costs, &self.weights));
            accumulate(costs);
            *ticks += self.weights.len() / 2 + 10 * self.holders.len();
        }
        &self.sums
    }

    /// Writes the prefix sums of the slots' costs to a backup that the failures `triggers` activate.
    #[inline(always)]
    fn sum_for(&mut self, triggers: &FailureSet, sums: &mut [Block<u32>], ticks: &mut usize) {
        let Self { holders, weights, sharing_costs, .. } = self;
        if !std::mem::replace(&mut self.is_summed[1], true) {
            sharing_costs.fill(UNSHARED_WEIGHT);
            holders.iter().for_each(|holder| sharing_costs[holder.window.clone()].fill(0));
            for holder in holders.iter().filter(|holder| holder.triggers.is_none()) {
                holder.charge(sharing_costs, weights);
            }
            *ticks += 10 * holders.len();
        }
        let costs = &mut sums.as_flattened_mut()[1..=weights.len()];
        costs.copy_from_slice(sharing_costs);
        for holder in holders.iter() {
            if holder.triggers.as_ref().is_some_and(|theirs| theirs.meets(triggers)) {
                holder.charge(costs, weights);
                *ticks += 10;
            }
        }
        accumulate(costs);
        *ticks += weights.len() / 2 + 2 * holders.len();
    }

    /// Ranks this core for a window: by cost, then by whether shared backups would mix with other
    /// lightpaths, then by the gap left to the nearest holder.
    fn rank(&self, window: &Range<usize>, triggers: Option<&FailureSet>) -> (u64, bool, usize) {
        let mut cost = 0;
        let mut gap = 0..self.weights.len();
        let mut shared = 0;
        for holder in &self.holders {
            let slots = common(&holder.window, window);
            if holder.window.end <= window.start {
                gap.start = gap.start.max(holder.window.end);
            } else if holder.window.start >= window.end {
                gap.end = gap.end.min(holder.window.start);
            } else if holder.may_share(triggers) {
                shared += slots.len();
            } else {
                let floor = if holder.is_kept { MAX_WEIGHT } else { 0 };
                cost += self.weights[slots]
                    .iter()
                    .map(|&weight| u64::from(weight.max(floor)))
                    .sum::<u64>();
            }
        }
        let unshared = if triggers.is_some() { window.len().saturating_sub(shared) } else { 0 };
        (
            cost + u64::from(UNSHARED_WEIGHT) * unshared as u64,
            triggers.is_some() != (self.shared_backups > 0),
            (window.start - gap.start).min(gap.end - window.end),
        )
    }

    fn hold(&mut self, holder: Holder) {
        self.may_clash =
            self.may_clash || self.holders.iter().any(|other| other.clash(&holder).is_some());
        self.shared_backups += usize::from(holder.triggers.is_some());
        self.is_summed = [false; 2];
        self.holders.push(holder);
    }

    /// Every pair of holders that clash, with the slots in which they do.
    fn clashes(&self) -> impl Iterator<Item = ([LightpathId; 2], Range<usize>)> {
        let holders = if self.may_clash { &self.holders[..] } else { &[] };
        holders.iter().enumerate().flat_map(move |(index, one)| {
            holders[..index]
                .iter()
                .filter_map(move |other| Some(([one.id, other.id], one.clash(other)?)))
        })
    }
}

pub(in crate::solve::search) struct Cores<'a> {
    problem: &'a Problem,
    /// For each hop, the cores that run in its direction.
    channels: Vec<Vec<Core>>,
    /// For each lightpath and hop, the index of the core in `channels`.
    core_indices: Vec<Vec<(Hop, usize)>>,
    /// The numbers that the cores had in the state at the start.
    numbers: Vec<Vec<usize>>,
    sums: Vec<Block<u32>>,
    cheapest: Vec<Block<u32>>,
}

/// For each hop, a state's cores that run in its direction, those with kept lightpaths first.
pub(in crate::solve::search) fn cores_by_hop(
    problem: &Problem,
    state: &NetworkState,
) -> Vec<Vec<usize>> {
    let of_hop = |hop: Hop| {
        let link = state.link(hop.link());
        let runs_its_way = |&core: &usize| link.direction(core) == Some(hop.direction());
        let mut cores = Vec::from_iter((0..link.cores()).filter(runs_its_way));
        cores
            .sort_by_cached_key(|&core| link.lightpaths(core).all(|id| problem.kept(id).is_none()));
        cores
    };
    problem.network().hops().map(of_hop).collect()
}

impl<'a> Cores<'a> {
    /// A spectrum with only the kept lightpaths, in a state's cores, which all need directions.
    pub fn new(problem: &'a Problem, state: &NetworkState) -> Self {
        let slots = problem.slots();
        let numbers = cores_by_hop(problem, state);
        let mut cores = Self {
            problem,
            channels: numbers
                .iter()
                .map(|cores| cores.iter().map(|_| Core::new(slots)).collect())
                .collect(),
            core_indices: vec![Vec::new(); problem.lightpaths()],
            numbers,
            sums: table(slots + BLOCK),
            cheapest: table(slots),
        };
        for (id, kept) in problem.kept_lightpaths() {
            let working = problem.protected_by(id).and_then(|working| problem.kept(working));
            let triggers = working.and_then(|working| problem.triggers(&working.route));
            cores.restore(id, kept, Need { width: kept.width, triggers: triggers.as_ref() });
        }
        cores
    }

    /// Puts a holder in the best core of a hop, and returns that core's index.
    fn hold(&mut self, hop: Hop, holder: Holder) -> usize {
        let cores = &mut self.channels[hop.index()];
        let rank = |&index: &usize| cores[index].rank(&holder.window, holder.triggers.as_ref());
        let index = (0..cores.len()).min_by_key(rank).expect("no candidate takes a closed hop");
        cores[index].hold(holder);
        index
    }

    fn record(&mut self, id: LightpathId, hop: Hop, index: usize) {
        if let Some(at) = self.core_indices[id].iter_mut().find(|at| at.0 == hop) {
            at.1 = index;
        }
    }

    /// Removes a hop's emptiest core with nothing kept, and moves its holders to other cores.
    fn remove_core(&mut self, hop: Hop) {
        let cores = &mut self.channels[hop.index()];
        let rank = |&index: &usize| {
            (cores[index].holders.iter().any(|holder| holder.is_kept), cores[index].load())
        };
        let Some(index) = (0..cores.len()).min_by_key(rank) else { return };
        let removed = cores.swap_remove(index);
        let moved = cores.get(index).into_iter().flat_map(|core| &core.holders);
        for id in Vec::from_iter(moved.map(|holder| holder.id)) {
            self.record(id, hop, index);
        }
        for holder in removed.holders {
            let id = holder.id;
            let index = self.hold(hop, holder);
            self.record(id, hop, index);
        }
    }
}

impl Spectrum for Cores<'_> {
    #[inline(always)]
    fn add_costs(
        &mut self,
        hop: Hop,
        Need { width, triggers }: Need,
        costs: &mut [Block<u32>],
        ticks: &mut usize,
    ) -> u32 {
        let cheapest = &mut self.cheapest[..costs.len()];
        cheapest.fill([MAX_COST; BLOCK]);
        let slots = self.problem.slots();
        for core in &mut self.channels[self.problem.channel(hop).index()] {
            let (sums, unshared) = match triggers {
                Some(triggers) if core.shared_backups > 0 => {
                    core.sum_for(triggers, &mut self.sums, ticks);
                    (&self.sums[..], 0)
                }
                Some(_) => (core.sums(ticks), UNSHARED_WEIGHT * width as u32),
                None => (core.sums(ticks), 0),
            };
            let (ends, _) = sums.as_flattened()[width..].as_chunks::<BLOCK>();
            for ((cheapest, start), end) in cheapest.iter_mut().zip(sums).zip(ends) {
                *cheapest = map2(
                    *cheapest,
                    map2(*end, *start, |end, start| end.wrapping_sub(start).wrapping_add(unshared)),
                    u32::min,
                );
            }
            *ticks += 10 + slots / 10;
        }
        add_hop(costs, cheapest.iter().copied())
    }

    fn place(
        &mut self,
        id: LightpathId,
        route: &[Hop],
        first_slot: usize,
        Need { width, triggers }: Need,
    ) -> usize {
        let mut ticks = 0;
        for &hop in route {
            let hop = self.problem.channel(hop);
            ticks +=
                self.channels[hop.index()].iter().map(|core| 4 * core.holders.len()).sum::<usize>();
            let window = first_slot..first_slot + width;
            let index =
                self.hold(hop, Holder { id, window, triggers: triggers.cloned(), is_kept: false });
            self.core_indices[id].push((hop, index));
        }
        ticks
    }

    fn restore(&mut self, id: LightpathId, placement: &Placement, Need { triggers, .. }: Need) {
        let is_kept = self.problem.kept(id).is_some();
        for (hop, number) in placement.hops() {
            let hop = self.problem.channel(hop);
            let index = self.numbers[hop.index()].iter().position(|&other| other == number);
            let index = index.expect("the state has its cores");
            let holder =
                Holder { id, window: placement.window(), triggers: triggers.cloned(), is_kept };
            self.channels[hop.index()][index].hold(holder);
            self.core_indices[id].push((hop, index));
        }
    }

    fn release(&mut self, id: LightpathId, _: &[Hop]) {
        for (hop, index) in self.core_indices[id].drain(..) {
            let core = &mut self.channels[hop.index()][index];
            if let Some(own) = core.holders.iter().position(|holder| holder.id == id) {
                core.shared_backups -=
                    usize::from(core.holders.swap_remove(own).triggers.is_some());
            }
            core.is_summed = [false; 2];
        }
    }

    fn clashes(&self, id: LightpathId, _: &[Hop]) -> bool {
        let cores =
            self.core_indices[id].iter().map(|&(hop, index)| &self.channels[hop.index()][index]);
        cores.filter(|core| core.may_clash).any(|core| {
            let own = core.holders.iter().find(|holder| holder.id == id);
            own.is_some_and(|own| core.holders.iter().any(|other| other.clash(own).is_some()))
        })
    }

    fn list_clashes(&mut self, clashing: &mut Vec<LightpathId>) -> usize {
        let mut ticks = 0;
        for core in self.channels.iter_mut().flatten() {
            let before = clashing.len();
            clashing.extend(core.clashes().flat_map(|(ids, _)| ids));
            ticks += 2 + if core.may_clash { 2 * core.holders.len().pow(2) } else { 0 };
            core.may_clash = clashing.len() > before;
        }
        ticks
    }

    fn reweigh(&mut self, fades: bool) -> usize {
        let mut ticks = 0;
        let mut is_overfull = vec![false; self.problem.slots()];
        for core in self.channels.iter_mut().flatten().filter(|core| core.may_clash || fades) {
            is_overfull.fill(false);
            core.clashes().for_each(|(_, slots)| is_overfull[slots].fill(true));
            for (weight, &is_overfull) in core.weights.iter_mut().zip(&is_overfull) {
                *weight = reweighed(*weight, is_overfull, fades);
            }
            core.is_summed = [false; 2];
            ticks += core.weights.len() / 2;
        }
        ticks
    }

    fn cores(&self, id: LightpathId) -> Vec<usize> {
        self.core_indices[id].iter().map(|&(_, index)| index).collect()
    }

    fn load(&self, hop: Hop) -> usize {
        self.channels[hop.index()].iter().map(Core::load).sum()
    }

    fn overflow(&self, hop: Hop) -> usize {
        self.channels[hop.index()]
            .iter()
            .flat_map(Core::clashes)
            .map(|(_, slots)| slots.len())
            .sum()
    }

    fn resize(&mut self, hop: Hop, from: u32, to: u32) {
        (to..from).for_each(|_| self.remove_core(hop));
        self.channels[hop.index()].resize_with(to as usize, || Core::new(self.problem.slots()));
    }
}
