//! The two disjoint routes of the least total length, by Suurballe's algorithm: two searches by
//! Dijkstra's, the second of which may undo hops of the first.
//!
//! Each node is split into an entrance and an exit, so that a node can be used up as a link is.

use super::ShortestPaths;
use crate::model::{Failure, Hop, Network, NodeId, Route};

pub(crate) struct Suurballe {
    nodes: usize,
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    /// Entrances, then exits. An arc from an entrance to another node's exit undoes its hop.
    split: Vec<Vec<(NodeId, Hop)>>,
    first: ShortestPaths<f64>,
    second: ShortestPaths<f64>,
    /// For each node of the first route, the hop that reaches it.
    arrivals: Vec<Option<Hop>>,
}

impl Suurballe {
    pub fn new(network: &Network) -> Self {
        let nodes = network.nodes.len();
        let adjacency = network.adjacency();
        // An arc within a node has no hop, and nothing reads this one.
        let within = Hop::new(0, true);
        let mut split = vec![Vec::new(); 2 * nodes];
        for (node, neighbours) in adjacency.iter().enumerate() {
            split[node].push((nodes + node, within));
            split[nodes + node].push((node, within));
            for &(next, hop) in neighbours {
                split[nodes + node].push((next, hop));
                split[next].push((nodes + node, hop));
            }
        }
        Self {
            nodes,
            adjacency,
            split,
            first: ShortestPaths::new(nodes),
            second: ShortestPaths::new(2 * nodes),
            arrivals: vec![None; nodes],
        }
    }

    /// Finds the shortest routes from a source, for [`Self::pair`]. A closed hop is infinitely long.
    pub fn start_at(&mut self, source: NodeId, lengths: &[f64]) {
        self.first.grow(&self.adjacency, source, None, |_, hop, _| lengths[hop.index()]);
    }

    /// Two routes with no link in common, nor any node if `avoids_nodes`. The error has the link or
    /// node that every route takes, unless there is no route at all.
    pub fn pair(
        &mut self,
        target: NodeId,
        lengths: &[f64],
        avoids_nodes: bool,
    ) -> Result<[Route; 2], Option<Failure>> {
        let steps = Vec::from_iter(self.first.way_back(target));
        let &(source, _) = steps.last().ok_or(None)?;
        let mut reached = target;
        for &(before, hop) in &steps {
            self.arrivals[reached] = Some(hop);
            reached = before;
        }
        self.search_again(source, target, lengths, avoids_nodes);
        self.arrivals.fill(None);
        if self.second.parent(target).is_none() {
            return Err(self.bottleneck(&steps));
        }
        Ok(self.untangle(source, target, steps))
    }

    fn search_again(
        &mut self,
        source: NodeId,
        target: NodeId,
        lengths: &[f64],
        avoids_nodes: bool,
    ) {
        let Self { nodes, first, arrivals, .. } = self;
        let open_if = |is_open| if is_open { 0.0 } else { f64::INFINITY };
        let length =
            |from: NodeId, hop: Hop, to: NodeId| match (from.checked_sub(*nodes), to % *nodes) {
                (None, next) if next == from => {
                    open_if(!(avoids_nodes && arrivals[from].is_some()))
                }
                (None, _) => open_if(arrivals[from] == Some(hop)),
                (Some(node), next) if next == node => open_if(arrivals[node].is_some()),
                (Some(node), next) => {
                    let is_taken =
                        arrivals[next] == Some(hop) || arrivals[node] == Some(hop.reversed());
                    let length = lengths[hop.index()] + open_if(!is_taken);
                    // Less what the hop gains on the first search, so that undoing one is free.
                    let gain = first.distance(next) - first.distance(node);
                    if length.is_finite() { (length - gain).max(0.0) } else { length }
                }
            };
        self.second.grow(&self.split, *nodes + source, Some(target), length);
    }

    /// The furthest point of the first route that the second search got to.
    fn bottleneck(&self, steps_back: &[(NodeId, Hop)]) -> Option<Failure> {
        let is_reached = |point| self.second.distance(point).is_finite();
        steps_back.iter().find_map(|&(node, hop)| {
            if is_reached(self.nodes + node) {
                Some(Failure::Link(hop.link()))
            } else {
                is_reached(node).then_some(Failure::Node(node))
            }
        })
    }

    /// The hops of both searches, less those undone, as two routes.
    fn untangle(
        &self,
        source: NodeId,
        target: NodeId,
        mut steps: Vec<(NodeId, Hop)>,
    ) -> [Route; 2] {
        let mut reached = target;
        for (from, hop) in self.second.way_back(target) {
            match from.checked_sub(self.nodes) {
                _ if from % self.nodes == reached % self.nodes => {}
                Some(node) => steps.push((node, hop)),
                None => steps.retain(|&(_, taken)| taken != hop),
            }
            reached = from;
        }
        [(); 2].map(|()| {
            let mut passed = Vec::new();
            let mut route = Route::new();
            let mut here = source;
            while here != target
                && let Some(place) = steps.iter().position(|&(node, _)| node == here)
            {
                let (_, hop) = steps.swap_remove(place);
                // Hops of no length can close a loop.
                let since = passed.iter().position(|&node| node == here).unwrap_or(passed.len());
                passed.truncate(since);
                route.truncate(since);
                passed.push(here);
                route.push(hop);
                let onward = self.adjacency[here].iter().find(|&&(_, own)| own == hop);
                here = onward.map_or(target, |&(next, _)| next);
            }
            route
        })
    }
}
