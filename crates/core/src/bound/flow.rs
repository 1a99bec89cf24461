//! The traffic as a flow that may split, and the inequalities that any lengths of the ducts give.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::simplex::Row;
use crate::budget::{Budget, Unsettled};
use crate::problem::Connection;
use crate::{Hop, Method, Mode, NodeId, Problem};

/// All the connections from one node to another.
pub(super) struct Stream<'a> {
    /// The first of those with the most routes: a wide bit rate may not fit the longer ones.
    pub first: &'a Connection,
    /// Each at its narrowest.
    pub slots: u64,
    /// Those wider than half a core, no two of which can share one.
    pub wide: u64,
}

pub(super) struct Flow<'a> {
    pub problem: &'a Problem,
    pub ducts: usize,
    pub adjacency: Vec<Vec<(NodeId, Hop)>>,
    /// In order of their source.
    pub streams: Vec<Stream<'a>>,
}

/// All traffic on its shortest routes, measured in full fibres.
pub(super) struct Routing {
    /// Load × length, which no other routing can lower.
    pub cost: f64,
    loads: Vec<f64>,
}

impl<'a> Flow<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut streams = BTreeMap::new();
        for first in &problem.connections {
            let empty = Stream { first, slots: 0, wide: 0 };
            let stream = streams.entry((first.source, first.target)).or_insert(empty);
            if problem.routes(first).len() > problem.routes(stream.first).len() {
                stream.first = first;
            }
            stream.slots += first.width as u64;
            stream.wide += u64::from(2 * first.width > problem.slots());
        }
        Self {
            problem,
            ducts: super::ducts(problem.links(), problem.settings().mode),
            adjacency: problem.scenario.network.adjacency(),
            streams: streams.into_values().collect(),
        }
    }

    pub fn duct(&self, hop: Hop) -> usize {
        if self.problem.settings().mode == Mode::OneWay { hop.index() } else { hop.link() }
    }

    /// Looks for lengths under which these fibres offer less capacity × length than the traffic
    /// needs, by lengthening overfull ducts and shortening the others.
    pub fn overload(
        &self,
        fibres: &[f64],
        rounds: u32,
        budget: &mut Budget,
    ) -> Result<Option<Row>, Unsettled> {
        let mut lengths = vec![1.0; self.ducts];
        let (mut worst, mut found) = (1.0 + 1e-4, None);
        for round in 0..rounds {
            budget.spend(12 * self.adjacency.len() * self.ducts + 16 * self.streams.len())?;
            let Routing { cost, loads } = self.route(&lengths);
            let offered: f64 = lengths.iter().zip(fibres).map(|(length, n)| length * n).sum();
            if cost > worst * offered {
                worst = cost / offered.max(1e-9);
                // One fibre that meets the need alone counts for no more than that.
                let terms = lengths.iter().map(|length| length.min(cost)).enumerate();
                found = Some(Row::new(terms, cost * (1.0 - 1e-9)));
            }
            if found.is_some() && round >= rounds / 8 {
                break;
            }
            let step = 3.0 / f64::from(round + 8);
            for ((length, load), fibres) in lengths.iter_mut().zip(loads).zip(fibres) {
                *length *= 1.0 + step * ((load - fibres) / fibres.max(0.25)).clamp(-1.0, 2.0);
            }
        }
        Ok(found)
    }

    pub fn route(&self, lengths: &[f64]) -> Routing {
        let mut loads = vec![0.0; self.ducts];
        for streams in self.streams.chunk_by(|a, b| a.first.source == b.first.source) {
            if self.problem.settings().method == Method::Exact {
                self.load_candidates(streams, lengths, &mut loads);
            } else {
                self.load_tree(streams, lengths, &mut loads);
            }
        }
        let capacity = (self.problem.fibre.cores() * self.problem.slots()) as f64;
        loads.iter_mut().for_each(|load| *load /= capacity);
        Routing { cost: loads.iter().zip(lengths).map(|(load, length)| load * length).sum(), loads }
    }

    fn load_candidates(&self, streams: &[Stream], lengths: &[f64], loads: &mut [f64]) {
        let length = |route: &[Hop]| route.iter().map(|&hop| lengths[self.duct(hop)]).sum::<f64>();
        for stream in streams {
            let routes = self.problem.routes(stream.first).iter();
            for &hop in routes.min_by_key(|route| length(route).to_bits()).into_iter().flatten() {
                loads[self.duct(hop)] += stream.slots as f64;
            }
        }
    }

    /// Dijkstra from the streams' common source. Positive floats rank as their bits do.
    fn load_tree(&self, streams: &[Stream], lengths: &[f64], loads: &mut [f64]) {
        let (nodes, source) = (self.adjacency.len(), streams[0].first.source);
        let (mut distance, mut entry) = (vec![f64::INFINITY; nodes], vec![None; nodes]);
        let (mut queue, mut settled) = (BinaryHeap::from([Reverse((0, source))]), Vec::new());
        distance[source] = 0.0;
        while let Some(Reverse((bits, node))) = queue.pop() {
            if bits > distance[node].to_bits() {
                continue;
            }
            settled.push(node);
            for &(next, hop) in &self.adjacency[node] {
                let onward = distance[node] + lengths[self.duct(hop)];
                if onward < distance[next] {
                    (distance[next], entry[next]) = (onward, Some((node, hop)));
                    queue.push(Reverse((onward.to_bits(), next)));
                }
            }
        }
        let mut through = vec![0.0; nodes];
        streams.iter().for_each(|stream| through[stream.first.target] = stream.slots as f64);
        for node in settled.into_iter().rev() {
            if let Some((parent, hop)) = entry[node] {
                loads[self.duct(hop)] += through[node];
                through[parent] += through[node];
            }
        }
    }
}
