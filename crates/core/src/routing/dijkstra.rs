//! Dijkstra's algorithm with a binary heap, in O(links · log nodes). Every method's shortest paths
//! come from here; only the literal heuristic, an oracle, uses petgraph's.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Adjacency, Hop, NodeId, Route};

/// A length of paths, which is never negative.
pub(crate) trait Distance: Copy + PartialOrd {
    const ZERO: Self;
    /// The length of a hop that is closed, and so of the way to a node that cannot be reached.
    const INFINITE: Self;
    /// Whether, of two equally short paths, the one with the smaller sequence of nodes is kept, and
    /// not the first found. Equal lengths must then mean as many hops.
    const PREFERS_LOWER_NODES: bool = false;
    /// A length and a node, in that order, packed so that the heap compares them quickly.
    type Key: Copy + Ord;

    fn plus(self, other: Self) -> Self;
    fn key(self, node: NodeId) -> Self::Key;
    fn node(key: Self::Key) -> NodeId;
}

macro_rules! length {
    ($kind:ty, $infinite:expr, $key:ty, $plus:expr, $bits:expr) => {
        impl Distance for $kind {
            const ZERO: Self = 0 as Self;
            const INFINITE: Self = $infinite;
            type Key = $key;

            #[inline]
            fn plus(self, other: Self) -> Self {
                $plus(self, other)
            }

            #[inline]
            fn key(self, node: NodeId) -> $key {
                <$key>::from($bits(self)) << u32::BITS | node as $key
            }

            #[inline]
            fn node(key: $key) -> NodeId {
                key as u32 as NodeId
            }
        }
    };
}

// The bits of a positive float sort as it does.
length!(f32, f32::INFINITY, u64, std::ops::Add::add, f32::to_bits);
length!(f64, f64::INFINITY, u128, std::ops::Add::add, f64::to_bits);
length!(u64, u64::MAX, u128, u64::saturating_add, std::convert::identity::<u64>);

/// A tree of shortest paths, whose buffers serve one search after another.
pub(crate) struct ShortestPaths<L: Distance> {
    distance: Vec<L>,
    parent: Vec<Option<(NodeId, Hop)>>,
    settled: Vec<NodeId>,
    queue: BinaryHeap<Reverse<L::Key>>,
}

impl<L: Distance> ShortestPaths<L> {
    pub fn new(nodes: usize) -> Self {
        Self {
            distance: vec![L::INFINITE; nodes],
            parent: vec![None; nodes],
            settled: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// Grows the tree from `root` until it holds the `target` or, without one, every node in reach.
    /// `length` is given the node that a hop leaves, the hop, and the node that it reaches.
    #[inline]
    pub fn grow(
        &mut self,
        adjacency: &Adjacency,
        root: NodeId,
        target: Option<NodeId>,
        length: impl Fn(NodeId, Hop, NodeId) -> L,
    ) {
        self.distance.fill(L::INFINITE);
        self.parent.fill(None);
        self.settled.clear();
        self.queue.clear();
        self.distance[root] = L::ZERO;
        self.queue.push(Reverse(L::ZERO.key(root)));
        while let Some(Reverse(key)) = self.queue.pop() {
            let node = L::node(key);
            let distance = self.distance[node];
            if key != distance.key(node) {
                continue;
            }
            self.settled.push(node);
            if Some(node) == target {
                return;
            }
            for &(next, hop) in &adjacency[node] {
                let onward = distance.plus(length(node, hop, next));
                if onward < self.distance[next] {
                    self.distance[next] = onward;
                    self.parent[next] = Some((node, hop));
                    self.queue.push(Reverse(onward.key(next)));
                } else if L::PREFERS_LOWER_NODES
                    && onward == self.distance[next]
                    && self.before(next).is_some_and(|rival| self.comes_first(node, rival))
                {
                    self.parent[next] = Some((node, hop));
                }
            }
        }
    }

    #[inline]
    pub fn distance(&self, node: NodeId) -> L {
        self.distance[node]
    }

    /// The node before this one on its path, and the hop between them.
    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<(NodeId, Hop)> {
        self.parent[node]
    }

    /// The steps from a node back to the root, as [`Self::parent`] gives them; none if it is out of reach.
    #[inline]
    pub fn way_back(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Hop)> {
        std::iter::successors(self.parent[node], |&(node, _)| self.parent[node])
    }

    /// The route from the root to a node, unless the node is out of reach.
    pub fn route_to(&self, node: NodeId) -> Option<Route> {
        let mut route = Route::from_iter(self.way_back(node).map(|(_, hop)| hop));
        route.reverse();
        (!route.is_empty()).then_some(route)
    }

    /// The nodes of the tree, the nearest first.
    pub fn settled(&self) -> &[NodeId] {
        &self.settled
    }

    fn before(&self, node: NodeId) -> Option<NodeId> {
        self.parent[node].map(|(parent, _)| parent)
    }

    /// Whether the way to `a` has a smaller sequence of nodes than the way to `b`, of as many hops.
    fn comes_first(&self, mut a: NodeId, mut b: NodeId) -> bool {
        while let (Some(before_a), Some(before_b)) = (self.before(a), self.before(b))
            && before_a != before_b
        {
            (a, b) = (before_a, before_b);
        }
        a < b
    }
}
