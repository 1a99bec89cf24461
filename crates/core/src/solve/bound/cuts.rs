//! Cut-set inequalities: the whole cores, and so fibres, that must cross the border of a set of nodes.

use std::collections::BTreeSet;
use std::ops::{Add, Sub};

use super::flow::{Commodity, Flow};
use super::simplex::Row;
use crate::model::{Hop, Mode, NodeId};
use crate::solve::budget::{Budget, Unsettled};

/// The most sets of nodes to visit: enough for every connected set of a network like NSFNET.
const MOST_SETS: usize = 6_000;
/// The most sets that are ranked to choose from, which keeps the memory small.
const MOST_SETS_SEEN: usize = 50_000;
/// The longest border whose links are cut in turn. A longer one hardly misses one link.
const MOST_LINKS_TO_CUT: usize = 5;

/// The traffic that crosses a border one way.
#[derive(Clone, Copy, Default)]
pub(super) struct Crossing {
    slots: u64,
    wide: u64,
}

impl Crossing {
    pub fn carry(&mut self, commodity: &Commodity, times: u64) {
        self.slots += times * commodity.slots;
        self.wide += times * commodity.wide;
    }
}

impl Add for Crossing {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { slots: self.slots + other.slots, wide: self.wide + other.wide }
    }
}

impl Sub for Crossing {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { slots: self.slots - other.slots, wide: self.wide - other.wide }
    }
}

/// How often a commodity crosses a border between its ends.
pub(super) fn times(flow: &Flow, commodity: &Commodity) -> u64 {
    1 + u64::from(commodity.is_protected && flow.has_dedicated_backups())
}

/// The fibres needed out of a set and into it. Where fibres serve both ways, all count as out.
pub(super) fn needs(flow: &Flow, [out, back]: [Crossing; 2]) -> [u32; 2] {
    let cores = |way: Crossing| way.slots.div_ceil(flow.problem.slots() as u64).max(way.wide);
    let cores = match flow.mode {
        Mode::Counter => [cores(out) + cores(back), 0],
        Mode::Co => [cores(out + back), 0],
        Mode::OneWay => [cores(out), cores(back)],
    };
    cores.map(|cores| cores.div_ceil(flow.problem.fibre.cores() as u64) as u32)
}

/// The fibres that must end at each node.
pub(super) fn around_nodes(flow: &Flow) -> Vec<u32> {
    let mut crossings = vec![[Crossing::default(); 2]; flow.problem.adjacency.len()];
    for commodity in &flow.commodities {
        crossings[commodity.source][0].carry(commodity, times(flow, commodity));
        crossings[commodity.target][1].carry(commodity, times(flow, commodity));
    }
    crossings.into_iter().map(|crossing| needs(flow, crossing).iter().sum()).collect()
}

/// The inequalities of connected sets of nodes.
pub(super) fn rows(flow: &Flow, budget: &mut Budget) -> Result<Vec<Row>, Unsettled> {
    let mut rows = Vec::new();
    visit(flow, budget, |row| rows.push(row))?;
    Ok(rows)
}

/// Hands out the inequalities, the shortest borders first, where whole fibres and cuts count most.
pub(super) fn visit(
    flow: &Flow,
    budget: &mut Budget,
    mut take: impl FnMut(Row),
) -> Result<(), Unsettled> {
    let adjacency = &flow.problem.adjacency;
    let nodes = adjacency.len();
    let linked = (0..nodes).filter(|&node| !adjacency[node].is_empty());
    let mut waiting = BTreeSet::from_iter(linked.map(|node| (0, vec![node])));
    let mut seen = waiting.clone();
    for _ in 0..MOST_SETS.max(nodes) {
        let Some((_, set)) = waiting.pop_first() else { break };
        budget.spend(4 * flow.commodities.len() + 200 * set.len() + nodes)?;
        let mut inside = vec![false; nodes];
        set.iter().for_each(|&node| inside[node] = true);
        border_rows(flow, &inside).into_iter().for_each(&mut take);
        let exits = |node: NodeId| adjacency[node].iter().filter(|&&(next, _)| !inside[next]);
        let border = Vec::from_iter(set.iter().flat_map(|&node| exits(node)));
        for &&(next, _) in &border {
            if 2 * (set.len() + 1) <= nodes && seen.len() < MOST_SETS_SEEN {
                let place = set.partition_point(|&node| node < next);
                let grown = [&set[..place], &[next], &set[place..]].concat();
                let its_border = border.len() + 2 * exits(next).count() - adjacency[next].len();
                let ranked = (its_border, grown);
                if seen.insert(ranked.clone()) {
                    waiting.insert(ranked);
                }
            }
        }
    }
    Ok(())
}

/// The inequalities of a whole border, and of what a cut leaves of it to carry the protected traffic.
fn border_rows(flow: &Flow, inside: &[bool]) -> Vec<Row> {
    let mut all = [Crossing::default(); 2];
    let mut protected = all;
    for commodity in
        flow.commodities.iter().filter(|each| inside[each.source] != inside[each.target])
    {
        let way = usize::from(inside[commodity.target]);
        all[way].carry(commodity, times(flow, commodity));
        protected[way].carry(commodity, commodity.is_protected.into());
    }
    let members = flow.problem.adjacency.iter().zip(inside).filter(|&(_, &inside)| inside);
    let steps = members.flat_map(|(steps, _)| steps).filter(|&&(next, _)| !inside[next]);
    let exits = Vec::from_iter(steps.map(|&(_, hop)| hop));
    let mut rows = rows_across(flow, &exits, all, |hop| flow.kept[hop.index()].all);
    if exits.len() <= MOST_LINKS_TO_CUT && protected.iter().any(|way| way.slots > 0) {
        for cut in 0..exits.len() {
            let left = [&exits[..cut], &exits[cut + 1..]].concat();
            rows.extend(rows_across(flow, &left, protected, |hop| flow.kept[hop.index()].working));
        }
    }
    rows
}

fn rows_across(
    flow: &Flow,
    exits: &[Hop],
    mut crossings: [Crossing; 2],
    kept: impl Fn(Hop) -> u64,
) -> Vec<Row> {
    for &hop in exits {
        crossings[0].slots += kept(hop);
        crossings[1].slots += kept(hop.reversed());
    }
    let row = |(need, inwards): (u32, bool)| {
        let hops = exits.iter().map(|&hop| if inwards { hop.reversed() } else { hop });
        (need > 0).then(|| Row::new(hops.map(|hop| (flow.site(hop), 1.0)), need.into()))
    };
    needs(flow, crossings).into_iter().zip([false, true]).filter_map(row).collect()
}
