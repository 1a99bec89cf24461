//! The K shortest loop-free routes, by Yen's algorithm.
//!
//! Ties go to fewer hops, then to the smaller sequence of nodes and, between parallel links, to the
//! earlier link. Each detour is an A* search guided
//! by the true distances to the target, and runs only once its estimate reaches the queue's front.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::{replace, take};

use super::dijkstra::{Distance, ShortestPaths};
use super::parallel::{Choices, routes_along};
use crate::model::{Hop, Length, LinkId, Network, NodeId, Optics, Outlay, Route, RouteSet, Tariff};

/// A route's cost: metres in the high bits and hops in the low, so that one comparison ranks both.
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

impl Distance for Guided {
    const ZERO: Self = Self { strayed: 0, cost: 0 };
    const INFINITE: Self = Self { strayed: UNREACHED, cost: UNREACHED };
    const PREFERS_LOWER_NODES: bool = true;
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

/// A hop, with the node that it reaches. Steps sort by that node first.
type Step = (NodeId, Hop);

/// The routes that begin with `root`, and do not go on by a hop in `barred`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    /// The cost of `best` or, until that is known, a lower bound.
    cost: Cost,
    best: Option<Vec<Step>>,
    root: Vec<Step>,
    root_cost: Cost,
    barred: Vec<Hop>,
}

fn cost(length: Option<u64>) -> Cost {
    length.map_or(UNREACHED, |length| length << HOP_BITS | 1)
}

/// The length of the shortest route between each source and target, which must have one.
pub(crate) fn distances(network: &Network, ends: &[(NodeId, NodeId)]) -> Vec<Length> {
    let mut router = Router::new(network);
    let mut by_target = Vec::from_iter(0..ends.len());
    by_target.sort_by_key(|&place| ends[place].1);
    let mut distances = vec![Length::default(); ends.len()];
    for place in by_target {
        distances[place] = router.distance(ends[place].0, ends[place].1);
    }
    distances
}

/// Finds routes. It is quickest when asked for one target after another.
pub(crate) struct Router {
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    has_parallel_links: bool,
    /// The price of each link's first fibre, if prices are known.
    prices: Vec<Outlay>,
    hop_costs: Vec<Cost>,
    target: Option<NodeId>,
    to_target: ShortestPaths<Cost>,
    from_spur: ShortestPaths<Guided>,
    /// The nodes of the root of the branch that is being searched.
    is_root: Vec<bool>,
}

impl Router {
    pub fn new(network: &Network) -> Self {
        Self::by_length(network, |hop| Some(network.links[hop.link()].length.metres()))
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
        let adjacency = network.adjacency();
        let repeats_a_node = |steps: &Vec<Step>| steps.windows(2).any(|two| two[0].0 == two[1].0);
        Self {
            has_parallel_links: adjacency.iter().any(repeats_a_node),
            prices: Vec::new(),
            adjacency,
            hop_costs: network.hops().map(|hop| cost(length(hop))).collect(),
            target: None,
            to_target: ShortestPaths::new(nodes),
            from_spur: ShortestPaths::new(nodes),
            is_root: vec![false; nodes],
        }
    }

    /// Lets the [candidates](Self::candidates) include the cheapest of parallel links.
    pub fn with_prices(self, tariff: &Tariff) -> Self {
        let links = 0..self.hop_costs.len() / 2;
        Self { prices: links.map(|link| tariff.next_price(link, 0)).collect(), ..self }
    }

    /// Gives each hop another length, as [`Self::by_length`] does.
    pub fn set_lengths(&mut self, lengths: impl IntoIterator<Item = Option<u64>>) {
        self.hop_costs = lengths.into_iter().map(cost).collect();
        self.target = None;
    }

    /// The routes that `find` gives while these links are closed.
    pub fn avoiding(
        &mut self,
        links: impl IntoIterator<Item = LinkId>,
        find: impl FnOnce(&mut Self) -> Vec<Route>,
    ) -> Vec<Route> {
        let costs = self.hop_costs.clone();
        for link in links {
            self.hop_costs[2 * link..][..2].fill(UNREACHED);
        }
        self.target = None;
        let routes = find(self);
        self.hop_costs = costs;
        self.target = None;
        routes
    }

    /// The length of the shortest route between two nodes that have one.
    pub fn distance(&mut self, source: NodeId, target: NodeId) -> Length {
        self.aim_at(target);
        Length::from_metres(self.to_target.distance(source) >> HOP_BITS)
    }

    /// Up to `count` routes that share no link: the shortest, the shortest without its links, and so on.
    pub fn disjoint(&mut self, source: NodeId, target: NodeId, count: usize) -> Vec<Route> {
        let mut routes = Vec::new();
        let mut taken = Vec::new();
        let shortest = |router: &mut Self| router.shortest(source, target, 1);
        while routes.len() < count
            && let Some(route) = self.avoiding(taken.iter().copied(), shortest).pop()
        {
            taken.extend(route.iter().map(|hop| hop.link()));
            routes.push(route);
        }
        routes
    }

    /// The routes that a method starts with, up to `count` of each kind.
    pub fn list(
        &mut self,
        set: RouteSet,
        source: NodeId,
        target: NodeId,
        count: usize,
    ) -> Vec<Route> {
        if set == RouteSet::Disjoint {
            return self.disjoint(source, target, count);
        }
        let mut routes = self.candidates(source, target, count);
        if set == RouteSet::ShortestAndDisjoint {
            let mut disjoint = self.disjoint(source, target, count);
            disjoint.retain(|route| !routes.contains(route));
            routes.extend(disjoint);
        }
        routes
    }

    /// Up to `count` routes, shortest first.
    pub fn shortest(&mut self, source: NodeId, target: NodeId, count: usize) -> Vec<Route> {
        let hops = |steps: Vec<Step>| steps.into_iter().map(|(_, hop)| hop).collect();
        self.first_routes([source, target], count, false).into_iter().map(hops).collect()
    }

    /// The `count` shortest routes and, with parallel links, others along the `count` shortest sequences
    /// of nodes. So a parallel link takes the place of no route that goes another way. Shortest first.
    pub fn candidates(&mut self, source: NodeId, target: NodeId, count: usize) -> Vec<Route> {
        let shortest = self.shortest(source, target, count);
        if !self.has_parallel_links {
            return shortest;
        }
        let distinct = self.first_routes([source, target], count, true);
        let sequences = Vec::from_iter(distinct.iter().map(|steps| self.choices(source, steps)));
        let along = routes_along(&sequences, |hop| self.prices.get(hop.link()));
        let mut routes = Vec::new();
        for route in along.into_iter().chain(shortest) {
            if !routes.contains(&route) {
                routes.push(route);
            }
        }
        routes
            .sort_by_key(|route| route.iter().map(|hop| self.hop_costs[hop.index()]).sum::<Cost>());
        routes
    }

    fn choices(&self, source: NodeId, steps: &[Step]) -> Choices {
        passed(source, steps)
            .zip(steps)
            .map(|(node, &(next, _))| self.open_hops(node, next))
            .collect()
    }

    /// The open hops from a node to its neighbour, shortest first.
    fn open_hops(&self, node: NodeId, next: NodeId) -> Vec<Hop> {
        let cost = |hop: &Hop| self.hop_costs[hop.index()];
        let steps = self.adjacency[node].iter().filter(|step| step.0 == next);
        let mut hops =
            Vec::from_iter(steps.map(|step| step.1).filter(|hop| cost(hop) != UNREACHED));
        hops.sort_by_key(cost);
        hops
    }

    /// Yen's algorithm. With `are_nodes_distinct`, no two routes have the same sequence of nodes.
    fn first_routes(
        &mut self,
        [source, target]: [NodeId; 2],
        count: usize,
        are_nodes_distinct: bool,
    ) -> Vec<Vec<Step>> {
        self.aim_at(target);
        let mut routes = Vec::new();
        let mut queue = BinaryHeap::from_iter(self.branch(source, &[], 0, Vec::new()));
        while let Some(Reverse(mut branch)) = queue.pop() {
            let Some(steps) = branch.best else {
                if let Some((cost, steps)) = self.search(&branch, source, target) {
                    queue.push(Reverse(Branch { cost, best: Some(steps), ..branch }));
                }
                continue;
            };
            if routes.len() + 1 < count {
                for (spur, &(next, hop)) in steps.iter().enumerate().skip(branch.root.len()) {
                    let mut barred = take(&mut branch.barred);
                    if are_nodes_distinct {
                        let node = spur.checked_sub(1).map_or(source, |before| steps[before].0);
                        barred.extend(self.open_hops(node, next));
                    } else {
                        barred.push(hop);
                    }
                    queue.extend(self.branch(source, &steps[..spur], branch.root_cost, barred));
                    branch.root_cost += self.hop_costs[hop.index()];
                }
            }
            routes.push(steps);
            if routes.len() == count {
                break;
            }
        }
        routes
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
        source: NodeId,
        root: &[Step],
        root_cost: Cost,
        barred: Vec<Hop>,
    ) -> Option<Reverse<Branch>> {
        let is_open = |(next, hop): &&Step| {
            !barred.contains(hop) && !passed(source, root).any(|node| node == *next)
        };
        let steps = self.adjacency[passed(source, root).last()?].iter().filter(is_open);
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
    fn search(
        &mut self,
        branch: &Branch,
        source: NodeId,
        target: NodeId,
    ) -> Option<(Cost, Vec<Step>)> {
        let root = || passed(source, &branch.root);
        let spur = root().last()?;
        root().for_each(|node| self.is_root[node] = true);
        let length = |node: NodeId, hop: Hop, next: NodeId| {
            let cost = self.hop_costs[hop.index()];
            let through = cost.plus(self.to_target.distance(next));
            let is_barred = self.is_root[next] || (node == spur && branch.barred.contains(&hop));
            if is_barred || through == UNREACHED {
                return Guided::INFINITE;
            }
            Guided { strayed: through - self.to_target.distance(node), cost }
        };
        self.from_spur.grow(&self.adjacency, spur, Some(target), length);
        root().for_each(|node| self.is_root[node] = false);

        self.from_spur.parent(target)?;
        let mut reached = target;
        let way_back = self.from_spur.way_back(target);
        let mut steps =
            Vec::from_iter(way_back.map(|(before, hop)| (replace(&mut reached, before), hop)));
        steps.extend(branch.root.iter().rev());
        steps.reverse();
        Some((branch.root_cost + self.from_spur.distance(target).cost, steps))
    }
}

/// The nodes of the beginning of a route, in order.
fn passed(source: NodeId, steps: &[Step]) -> impl Iterator<Item = NodeId> {
    std::iter::once(source).chain(steps.iter().map(|&(node, _)| node))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Link, Node, Random, Stream};

    /// All routes that go on from a beginning, each after its metres and its number of hops.
    fn every_route(
        network: &Network,
        [source, target]: [NodeId; 2],
        steps: Vec<Step>,
    ) -> Vec<(Length, usize, Vec<Step>)> {
        let nodes = Vec::from_iter(passed(source, &steps));
        let last = nodes[nodes.len() - 1];
        if last == target {
            let route = Route::from_iter(steps.iter().map(|&(_, hop)| hop));
            return vec![(network.length(&route), steps.len(), steps)];
        }
        let onward = network.adjacency().swap_remove(last).into_iter();
        let extend = |step| every_route(network, [source, target], [&steps[..], &[step]].concat());
        onward.filter(|(next, _)| !nodes.contains(next)).flat_map(extend).collect()
    }

    #[test]
    fn routes_agree_with_a_sorted_list_of_all_routes_even_in_ties_and_on_parallel_links() {
        for seed in 0..300 {
            let mut random = Random::new(seed, Stream::Traffic);
            let mut network = Network {
                nodes: (0..7).map(|n| Node::named(n.to_string())).collect(),
                links: Vec::new(),
            };
            for (a, b) in (0..7).flat_map(|a| (0..a).map(move |b| (a, b))) {
                for _ in 0..random.pick(&[0, 0, 0, 0, 1, 1, 1, 2]) {
                    network.links.push(Link::new(
                        a,
                        b,
                        Length::from_metres(random.below(3) as u64),
                    ));
                }
            }
            let mut router = Router::new(&network);
            for (source, target) in [(0, 6), (3, 6), (5, 1)] {
                let mut expected = every_route(&network, [source, target], Vec::new());
                expected.sort();
                let all = Vec::from_iter(expected.into_iter().map(|(.., steps)| steps));
                let reached = |route: Route| {
                    route.into_iter().map(|hop| (network.ends(hop).1, hop)).collect::<Vec<_>>()
                };
                assert_eq!(
                    Vec::from_iter(router.shortest(source, target, 8).into_iter().map(reached)),
                    all[..all.len().min(8)]
                );

                let nodes = |steps: &Vec<Step>| Vec::from_iter(passed(source, steps));
                let mut sequences = Vec::new();
                let mut expected = all.clone();
                expected.retain(|steps| {
                    if sequences.len() < 3 && !sequences.contains(&nodes(steps)) {
                        sequences.push(nodes(steps));
                    }
                    sequences.contains(&nodes(steps))
                });
                let found = router.candidates(source, target, 3);
                assert!(found.is_sorted_by_key(|route| network.length(route)));
                let found = Vec::from_iter(found.into_iter().map(reached));
                assert!(found.iter().all(|steps| expected.contains(steps)));
                assert!(all.iter().take(3).all(|steps| found.contains(steps)));
                for sequence in &sequences {
                    let count = |all: &[_]| all.iter().filter(|it| nodes(it) == *sequence).count();
                    assert!(count(&found) >= count(&expected).min(16), "seed {seed}");
                }
            }
        }
    }
}
