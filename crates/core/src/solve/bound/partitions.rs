//! Partition inequalities: the fibres that must run between the parts of a network that is divided
//! into several. They must join the parts, and each border must have its whole fibres.
//!
//! The partitions come from merging, again and again, the two parts with the most fibres to spare between them.

use petgraph::unionfind::UnionFind;

use super::cuts::{Crossing, needs, times};
use super::flow::Flow;
use super::simplex::Row;
use crate::model::{NodeId, Random, Stream};

/// The least shortfall, in fibres, that makes a row worth having.
const LEAST_SHORTFALL: f64 = 0.02;

pub(super) struct Partitioner<'a> {
    flow: &'a Flow<'a>,
    /// Each linked node as a part of its own.
    finest: Partition,
    /// The number of groups of nodes that have no traffic between them.
    groups: u32,
    random: Random,
}

#[derive(Clone)]
struct Partition {
    /// The traffic from each part to each other, row by row.
    between: Vec<Crossing>,
    /// The traffic out of each part, and into it.
    crossings: Vec<[Crossing; 2]>,
    /// The parts at the ends of each site.
    ends: Vec<[usize; 2]>,
}

impl<'a> Partitioner<'a> {
    pub fn new(flow: &'a Flow<'a>) -> Self {
        let adjacency = &flow.problem.adjacency;
        let linked =
            Vec::from_iter((0..adjacency.len()).filter(|&node| !adjacency[node].is_empty()));
        let part = |node: NodeId| linked.partition_point(|&other| other < node);
        let links = &flow.problem.network().links;
        let ends = (0..flow.sites).map(|site| &links[flow.link(site)]);
        let mut finest = Partition {
            between: vec![Crossing::default(); linked.len() * linked.len()],
            crossings: vec![Default::default(); linked.len()],
            ends: ends.map(|link| [link.a, link.b].map(part)).collect(),
        };
        let mut joined = UnionFind::new(linked.len());
        let mut joins = 0;
        for commodity in &flow.commodities {
            let (from, to, times) =
                (part(commodity.source), part(commodity.target), times(flow, commodity));
            finest.between[from * linked.len() + to].carry(commodity, times);
            finest.crossings[from][0].carry(commodity, times);
            finest.crossings[to][1].carry(commodity, times);
            joins += u32::from(joined.union(from, to));
        }
        let with_traffic = finest.crossings.iter().filter(|&&it| need(flow, it) > 0).count() as u32;
        Self {
            flow,
            finest,
            groups: with_traffic - joins,
            random: Random::new(0, Stream::Order(0)),
        }
    }

    pub fn steps_for_a_try(&self) -> usize {
        let parts = self.finest.crossings.len();
        parts * (4 * parts + 12 * self.flow.sites)
    }

    /// The rows that these fibres break, along one run of merges. Each try takes a run of its own.
    pub fn broken_rows(&mut self, fibres: &[f64]) -> Vec<Row> {
        let flow = self.flow;
        let mut partition = self.finest.clone();
        let (weight_of_needs, noise) = (self.random.fraction(), 0.4 * self.random.fraction());
        let mut part_needs = Vec::from_iter(partition.crossings.iter().map(|&it| need(flow, it)));
        let mut crossing = Vec::from_iter(0..flow.sites);
        let bonuses = Vec::from_iter((0..flow.sites).map(|_| noise * self.random.fraction()));
        let mut rows = Vec::new();
        let (mut worst, mut worst_row) = (0.0, None);
        while !crossing.is_empty() {
            let to_join = (part_needs.iter().filter(|&&need| need > 0).count() as u32)
                .saturating_sub(self.groups);
            let needed = f64::from(part_needs.iter().sum::<u32>().div_ceil(2).max(to_join));
            let shortfall = needed - crossing.iter().map(|&site| fibres[site]).sum::<f64>();
            let scaled = shortfall / (crossing.len() as f64).sqrt();
            if shortfall > LEAST_SHORTFALL && scaled > worst {
                (worst, worst_row) = (scaled, Some((crossing.clone(), needed)));
            }
            crossing.sort_by_key(|&site| partition.pair(site));
            let spare = |sites: &[usize]| {
                let [a, b] = partition.pair(sites[0]);
                let saved = f64::from(part_needs[a] + part_needs[b])
                    - f64::from(need(flow, partition.merged(a, b)));
                let laid: f64 = sites.iter().map(|&site| fibres[site]).sum();
                (laid + bonuses[sites[0]] - weight_of_needs * saved / 2.0, [a, b])
            };
            let pairs = crossing.chunk_by(|&a, &b| partition.pair(a) == partition.pair(b));
            let Some((_, [a, b])) = pairs.map(spare).max_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            partition.merge(a, b);
            (part_needs[a], part_needs[b]) = (need(flow, partition.crossings[a]), 0);
            crossing.retain(|&site| partition.ends[site][0] != partition.ends[site][1]);
            let border =
                || crossing.iter().copied().filter(|&site| partition.ends[site].contains(&a));
            let needed = f64::from(part_needs[a]);
            if needed - border().map(|site| fibres[site]).sum::<f64>() > LEAST_SHORTFALL {
                rows.push(row(border(), needed));
            }
        }
        rows.extend(worst_row.map(|(sites, needed)| row(sites, needed)));
        rows
    }
}

impl Partition {
    fn pair(&self, site: usize) -> [usize; 2] {
        let [a, b] = self.ends[site];
        [a.min(b), a.max(b)]
    }

    /// The traffic out of two parts together, and into them.
    fn merged(&self, a: usize, b: usize) -> [Crossing; 2] {
        let parts = self.crossings.len();
        let inner = self.between[a * parts + b] + self.between[b * parts + a];
        [0, 1].map(|way| self.crossings[a][way] + self.crossings[b][way] - inner)
    }

    /// Merges the part `b` into `a`.
    fn merge(&mut self, a: usize, b: usize) {
        let parts = self.crossings.len();
        self.crossings[a] = self.merged(a, b);
        for other in 0..parts {
            for (to, from) in
                [(a * parts + other, b * parts + other), (other * parts + a, other * parts + b)]
            {
                self.between[to] = self.between[to] + self.between[from];
            }
        }
        self.ends.as_flattened_mut().iter_mut().filter(|end| **end == b).for_each(|end| *end = a);
    }
}

/// The fibres that the border of a part needs, whichever way they run.
fn need(flow: &Flow, crossings: [Crossing; 2]) -> u32 {
    needs(flow, crossings).iter().sum()
}

fn row(sites: impl IntoIterator<Item = usize>, needed: f64) -> Row {
    Row::new(sites.into_iter().map(|site| (site, 1.0)), needed)
}
