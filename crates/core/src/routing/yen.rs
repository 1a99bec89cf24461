//! The K shortest loop-free routes, by Yen's algorithm.
//!
//! Ties go to fewer hops, then to the smaller sequence of nodes. Each detour is an A* search guided
//! by the true distances to the target, and runs only once its estimate reaches the queue's front.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dijkstra::{Length, ShortestPaths, Ties};
use crate::model::{Hop, LinkId, Metres, Network, NodeId, Optics, Route};

/// Metres in the high bits and hops in the low, so that one comparison ranks both.
type Cost = u64;
const HOP_BITS: u32 = 16;
const UNREACHED: Cost = Cost::INFINITE;

/// The length that makes Dijkstra's algorithm A*: by how much a path has strayed from the shortest
/// way to the target. Among equals the nearer node goes first, so that all ties for a node are seen
/// before it is left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Guided {
    strayed: Cost,
    cost: Cost,
}

impl Length for Guided {
    const ZERO: Self = Self { strayed: 0, cost: 0 };
    const INFINITE: Self = Self { strayed: UNREACHED, cost: UNREACHED };
    type Key = (Self, NodeId);

    fn plus(self, other: Self) -> Self {
        Self { strayed: self.strayed.plus(other.strayed), cost: self.cost.plus(other.cost) }
    }

    fn key(self, node: NodeId) -> Self::Key {
        (self, node)
    }

    fn node((_, node): Self::Key) -> NodeId {
        node
    }
}

/// The routes that begin with `root` and do not go on to a node in `barred`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    /// The cost of `best` or, until that is known, no more than it.
    cost: Cost,
    best: Option<Vec<NodeId>>,
    root: Vec<NodeId>,
    root_cost: Cost,
    barred: Vec<NodeId>,
}

fn cost(length: Option<u64>) -> Cost {
    length.map_or(UNREACHED, |length| length << HOP_BITS | 1)
}

/// The length of the shortest route between each source and target, which must have one.
pub(crate) fn distances(network: &Network, ends: &[(NodeId, NodeId)]) -> Vec<Metres> {
    let mut router = Router::new(network);
    let mut by_target = Vec::from_iter(0..ends.len());
    by_target.sort_by_key(|&place| ends[place].1);
    let mut distances = vec![0; ends.len()];
    for place in by_target {
        distances[place] = router.distance(ends[place].0, ends[place].1);
    }
    distances
}

/// Finds routes; quickest when asked for one target after another.
pub(crate) struct Router {
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    hop_costs: Vec<Cost>,
    target: Option<NodeId>,
    to_target: ShortestPaths<Cost>,
    from_spur: ShortestPaths<Guided>,
    /// The nodes of the root of the branch that is being searched.
    is_root: Vec<bool>,
}

impl Router {
    pub fn new(network: &Network) -> Self {
        Self::by_length(network, |hop| Some(network.links[hop.link()].metres))
    }

    /// Routes over some of the links, the least impaired first.
    pub fn by_impairment(
        network: &Network,
        optics: &Optics,
        is_open: impl Fn(LinkId) -> bool,
    ) -> Self {
        Self::by_length(network, |hop| is_open(hop.link()).then(|| optics.of_link(hop.link())))
    }

    /// Routes by other lengths than the true ones. A hop with none is closed.
    pub fn by_length(network: &Network, length: impl Fn(Hop) -> Option<u64>) -> Self {
        let nodes = network.nodes.len();
        Self {
            adjacency: network.adjacency(),
            hop_costs: network.hops().map(|hop| cost(length(hop))).collect(),
            target: None,
            to_target: ShortestPaths::new(nodes, Ties::FirstFound),
            from_spur: ShortestPaths::new(nodes, Ties::LowestNodes),
            is_root: vec![false; nodes],
        }
    }

    /// Gives each hop another length, as [`Self::by_length`] does.
    pub fn set_lengths(&mut self, lengths: impl IntoIterator<Item = Option<u64>>) {
        self.hop_costs = lengths.into_iter().map(cost).collect();
        self.target = None;
    }

    /// As [`Self::shortest`], without these links.
    pub fn avoiding(
        &mut self,
        links: impl IntoIterator<Item = LinkId>,
        [source, target]: [NodeId; 2],
        count: usize,
    ) -> Vec<Route> {
        let costs = self.hop_costs.clone();
        for link in links {
            self.hop_costs[2 * link..][..2].fill(UNREACHED);
        }
        self.target = None;
        let routes = self.shortest(source, target, count);
        self.hop_costs = costs;
        self.target = None;
        routes
    }

    /// The length of the shortest route between two nodes that have one.
    pub fn distance(&mut self, source: NodeId, target: NodeId) -> Metres {
        self.aim_at(target);
        self.to_target.distance(source) >> HOP_BITS
    }

    /// Up to `count` routes that share no link: the shortest, the shortest without its links, and so on.
    pub fn disjoint(&mut self, source: NodeId, target: NodeId, count: usize) -> Vec<Route> {
        let costs = self.hop_costs.clone();
        let mut routes = Vec::new();
        while routes.len() < count
            && let Some(route) = self.shortest(source, target, 1).pop()
        {
            for hop in route.iter().flat_map(|&hop| [hop, hop.reversed()]) {
                self.hop_costs[hop.index()] = UNREACHED;
            }
            self.target = None;
            routes.push(route);
        }
        self.hop_costs = costs;
        self.target = None;
        routes
    }

    /// The `count` shortest routes, and then those of as many [disjoint](Self::disjoint) ones that they lack.
    pub fn shortest_and_disjoint(
        &mut self,
        source: NodeId,
        target: NodeId,
        count: usize,
    ) -> Vec<Route> {
        let shortest = self.shortest(source, target, count);
        let mut disjoint = self.disjoint(source, target, count);
        disjoint.retain(|route| !shortest.contains(route));
        [shortest, disjoint].concat()
    }

    /// Up to `count` routes, shortest first.
    pub fn shortest(&mut self, source: NodeId, target: NodeId, count: usize) -> Vec<Route> {
        self.aim_at(target);
        let mut routes = Vec::new();
        let mut queue = BinaryHeap::from_iter(self.branch(&[source], 0, Vec::new()));
        while let Some(Reverse(mut branch)) = queue.pop() {
            let Some(nodes) = branch.best else {
                if let Some((cost, nodes)) = self.search(&branch, target) {
                    queue.push(Reverse(Branch { cost, best: Some(nodes), ..branch }));
                }
                continue;
            };
            let route: Route =
                nodes.windows(2).filter_map(|pair| self.hop(pair[0], pair[1])).collect();
            if routes.len() + 1 < count {
                for spur in branch.root.len() - 1..route.len() {
                    let mut barred = std::mem::take(&mut branch.barred);
                    barred.push(nodes[spur + 1]);
                    queue.extend(self.branch(&nodes[..=spur], branch.root_cost, barred));
                    branch.root_cost += self.hop_costs[route[spur].index()];
                }
            }
            routes.push(route);
            if routes.len() == count {
                break;
            }
        }
        routes
    }

    fn hop(&self, from: NodeId, to: NodeId) -> Option<Hop> {
        let neighbours = &self.adjacency[from];
        neighbours
            .binary_search_by_key(&to, |&(node, _)| node)
            .ok()
            .map(|place| neighbours[place].1)
    }

    fn aim_at(&mut self, target: NodeId) {
        if self.target.replace(target) == Some(target) {
            return;
        }
        let backwards = |_, hop: Hop, _| self.hop_costs[hop.reversed().index()];
        self.to_target.grow(&self.adjacency, target, None, backwards);
    }

    /// The branch with its estimate, unless no first step can lead to the target.
    fn branch(
        &self,
        root: &[NodeId],
        root_cost: Cost,
        barred: Vec<NodeId>,
    ) -> Option<Reverse<Branch>> {
        let steps = self.adjacency[*root.last()?]
            .iter()
            .filter(|(next, _)| !barred.contains(next) && !root.contains(next));
        let onward = steps
            .filter_map(|&(next, hop)| {
                self.to_target
                    .distance(next)
                    .checked_add(self.hop_costs[hop.index()])
                    .filter(|&cost| cost != UNREACHED)
            })
            .min()?;
        Some(Reverse(Branch {
            cost: root_cost + onward,
            best: None,
            root: root.to_vec(),
            root_cost,
            barred,
        }))
    }

    /// The best route of a branch.
    fn search(&mut self, branch: &Branch, target: NodeId) -> Option<(Cost, Vec<NodeId>)> {
        let spur = *branch.root.last()?;
        branch.root.iter().for_each(|&node| self.is_root[node] = true);
        let length = |node: NodeId, hop: Hop, next: NodeId| {
            let cost = self.hop_costs[hop.index()];
            let through = cost.plus(self.to_target.distance(next));
            let is_barred = self.is_root[next] || (node == spur && branch.barred.contains(&next));
            if is_barred || through == UNREACHED {
                return Guided::INFINITE;
            }
            Guided { strayed: through - self.to_target.distance(node), cost }
        };
        self.from_spur.grow(&self.adjacency, spur, Some(target), length);
        branch.root.iter().for_each(|&node| self.is_root[node] = false);

        self.from_spur.parent(target)?;
        let mut nodes = vec![target];
        nodes.extend(self.from_spur.way_back(target).map(|(node, _)| node));
        nodes.extend(branch.root.iter().rev().skip(1));
        nodes.reverse();
        Some((branch.root_cost + self.from_spur.distance(target).cost, nodes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Link, Node, Random, Stream};

    fn every_route(
        network: &Network,
        nodes: Vec<NodeId>,
        metres: u64,
        target: NodeId,
    ) -> Vec<(u64, usize, Vec<NodeId>)> {
        let last = nodes[nodes.len() - 1];
        if last == target {
            return vec![(metres, nodes.len(), nodes)];
        }
        let onward = network
            .adjacency()
            .swap_remove(last)
            .into_iter()
            .filter(|(next, _)| !nodes.contains(next));
        let extend = |(next, hop): (NodeId, Hop)| {
            every_route(
                network,
                [&nodes[..], &[next]].concat(),
                metres + network.links[hop.link()].metres,
                target,
            )
        };
        onward.flat_map(extend).collect()
    }

    #[test]
    fn routes_agree_with_a_sorted_list_of_all_routes_even_in_ties() {
        for seed in 0..300 {
            let mut random = Random::new(seed, Stream::Traffic);
            let mut network = Network {
                nodes: (0..7).map(|n| Node::named(n.to_string())).collect(),
                links: Vec::new(),
            };
            for (a, b) in (0..7).flat_map(|a| (0..a).map(move |b| (a, b))) {
                if random.below(2) == 0 {
                    network.links.push(Link { a, b, metres: random.below(3) as u64 });
                }
            }
            let mut router = Router::new(&network);
            for (source, target) in [(0, 6), (3, 6), (5, 1)] {
                let mut expected = every_route(&network, vec![source], 0, target);
                expected.sort();
                let expected: Vec<_> =
                    expected.into_iter().take(8).map(|(.., nodes)| nodes[1..].to_vec()).collect();
                let reached = |route: Route| {
                    route.into_iter().map(|hop| network.ends(hop).1).collect::<Vec<_>>()
                };
                assert_eq!(
                    Vec::from_iter(router.shortest(source, target, 8).into_iter().map(reached)),
                    expected
                );
            }
        }
    }
}
