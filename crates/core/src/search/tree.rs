//! The cheapest routes from one node, by Dijkstra's algorithm with buffers that are kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Hop, Network, NodeId};

pub(super) struct Tree {
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    distance: Vec<f32>,
    parent: Vec<Option<(NodeId, Hop)>>,
    queue: BinaryHeap<Reverse<u64>>,
}

impl Tree {
    pub fn new(network: &Network) -> Self {
        let nodes = network.nodes.len();
        Self {
            adjacency: network.adjacency(),
            distance: vec![0.0; nodes],
            parent: vec![None; nodes],
            queue: BinaryHeap::new(),
        }
    }

    /// `prices` are positive, and infinite for closed hops.
    pub fn grow(&mut self, root: NodeId, prices: &[f64]) {
        self.distance.fill(f32::INFINITY);
        self.parent.fill(None);
        self.distance[root] = 0.0;
        // The bits of a positive float sort as it does.
        self.queue.push(Reverse(root as u64));
        while let Some(Reverse(key)) = self.queue.pop() {
            let (distance, node) = (f32::from_bits((key >> 32) as u32), key as u32 as usize);
            if distance > self.distance[node] {
                continue;
            }
            for &(next, hop) in &self.adjacency[node] {
                let onward = distance + prices[hop.index()] as f32;
                if onward < self.distance[next] {
                    (self.distance[next], self.parent[next]) = (onward, Some((node, hop)));
                    self.queue.push(Reverse(u64::from(onward.to_bits()) << 32 | next as u64));
                }
            }
        }
    }

    /// The hops that lead to a node, the last one first; none if it cannot be reached.
    pub fn way_back(&self, node: NodeId) -> impl Iterator<Item = Hop> {
        std::iter::successors(self.parent[node], |&(node, _)| self.parent[node]).map(|(_, hop)| hop)
    }
}
