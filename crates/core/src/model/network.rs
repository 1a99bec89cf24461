//! Nodes, and the links between them.

use std::collections::{HashMap, HashSet};

use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};

use super::{Duct, Length, OpticalLine, Refusal, limits};

/// A node's place in its network's list.
pub type NodeId = usize;
/// A link's place in its network's list.
pub type LinkId = usize;
/// Hops in a row, from a source to a target.
pub(crate) type Route = Vec<Hop>;
/// For each node, its neighbours and the hops that reach them.
pub(crate) type Adjacency = [Vec<(NodeId, Hop)>];

/// Where a node stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Position {
    /// On the globe, in degrees.
    Globe { lat: f64, lon: f64 },
    /// On a drawing with no scale; `y` grows upwards.
    Plane { x: f64, y: f64 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// The unique name that demands and plans use.
    pub id: String,
    /// A name for people, such as the city.
    pub label: Option<String>,
    pub position: Option<Position>,
}

impl Node {
    pub fn named(id: impl Into<String>) -> Self {
        Self { id: id.into(), label: None, position: None }
    }
}

/// An undirected cable route. Several links may join the same two nodes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub a: NodeId,
    pub b: NodeId,
    pub length: Length,
    pub name: Option<String>,
    pub duct: Duct,
    pub line: OpticalLine,
}

impl Link {
    pub fn new(a: NodeId, b: NodeId, length: Length) -> Self {
        Self { a, b, length, name: None, duct: Duct::default(), line: OpticalLine::default() }
    }

    /// The lower node, and then the higher.
    pub fn ends(&self) -> [NodeId; 2] {
        [self.a.min(self.b), self.a.max(self.b)]
    }

    /// What is wrong with the duct or the line, as the end of a sentence about the link.
    pub fn fault(&self) -> Option<String> {
        self.duct.fault().or_else(|| self.line.fault(self.length))
    }

    /// Whether the link has a price or installed fibres.
    pub fn bears_on_cost(&self) -> bool {
        self.duct.price.is_some() || self.duct.installed > Some(0)
    }
}

/// One of the two ways along a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

/// A link crossed one way. *Forward* is from the lower node index to the higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Hop(u32);

impl Hop {
    pub fn new(link: LinkId, forward: bool) -> Self {
        Self(2 * link as u32 + u32::from(!forward))
    }

    pub fn link(self) -> LinkId {
        self.index() / 2
    }

    pub fn is_forward(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub(crate) fn direction(self) -> Direction {
        if self.is_forward() { Direction::Forward } else { Direction::Backward }
    }

    /// A dense index, below twice the number of links.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
}

impl Network {
    pub fn name(&self, node: NodeId) -> &str {
        &self.nodes[node].id
    }

    /// The node that a hop leaves and the node that it reaches.
    pub fn ends(&self, hop: Hop) -> (NodeId, NodeId) {
        let Link { a, b, .. } = self.links[hop.link()];
        if hop.is_forward() == (a < b) { (a, b) } else { (b, a) }
    }

    /// A link as people write it: `N5–N9`, `N5–N9 "rail"` or, for a parallel link with no name
    /// of its own, `N5–N9 #2`. For many links, [`Self::link_names`] is quicker.
    pub fn link_name(&self, link: LinkId) -> String {
        self.name_among(link, &self.links_between(self.links[link].ends()))
    }

    pub fn link_names(&self) -> Vec<String> {
        let by_ends = self.links_by_ends();
        let name = |(id, link): (LinkId, &Link)| self.name_among(id, &by_ends[&link.ends()]);
        self.links.iter().enumerate().map(name).collect()
    }

    fn name_among(&self, id: LinkId, parallel: &[LinkId]) -> String {
        let link = &self.links[id];
        let mut name = link.ends().map(|node| self.name(node)).join("–");
        if let Some(own) = &link.name {
            name += &format!(" \"{own}\"");
        }
        let is_alike = |other: LinkId| link.name.is_none() || self.links[other].name == link.name;
        if parallel.iter().any(|&other| other != id && is_alike(other)) {
            name += &format!(" #{}", parallel.partition_point(|&other| other <= id));
        }
        name
    }

    /// The links that have these [ends](Link::ends), in order.
    pub fn links_between(&self, ends: [NodeId; 2]) -> Vec<LinkId> {
        (0..self.links.len()).filter(|&link| self.links[link].ends() == ends).collect()
    }

    /// [`Self::links_between`] for all ends that have a link.
    pub fn links_by_ends(&self) -> HashMap<[NodeId; 2], Vec<LinkId>> {
        let mut by_ends = HashMap::<_, Vec<_>>::new();
        for (id, link) in self.links.iter().enumerate() {
            by_ends.entry(link.ends()).or_default().push(id);
        }
        by_ends
    }

    /// The first link that joins the same nodes as an earlier one.
    pub fn first_parallel_link(&self) -> Option<LinkId> {
        let mut seen = HashSet::new();
        self.links.iter().position(|link| !seen.insert(link.ends()))
    }

    /// Whether both networks have links of the same ends and lengths, in the same order.
    pub fn has_links_of(&self, other: &Self) -> bool {
        let shape = |link: &Link| (link.a, link.b, link.length);
        self.links.iter().map(shape).eq(other.links.iter().map(shape))
    }

    pub fn length(&self, route: &[Hop]) -> Length {
        route.iter().map(|hop| self.links[hop.link()].length).sum()
    }

    /// Both directions of every link.
    pub fn hops(&self) -> impl Iterator<Item = Hop> + use<> {
        (0..2 * self.links.len() as u32).map(Hop)
    }

    /// For each node, its neighbours in index order and the hops that reach them.
    pub fn adjacency(&self) -> Vec<Vec<(NodeId, Hop)>> {
        let mut adjacency = vec![Vec::new(); self.nodes.len()];
        for hop in self.hops() {
            let (from, to) = self.ends(hop);
            adjacency[from].push((to, hop));
        }
        adjacency.iter_mut().for_each(|neighbours| neighbours.sort());
        adjacency
    }

    /// The connected pieces, in order of their first node.
    pub fn pieces(&self) -> Vec<Vec<NodeId>> {
        let mut sets = UnionFind::new(self.nodes.len());
        for link in &self.links {
            sets.union(link.a, link.b);
        }
        let mut pieces = vec![Vec::new(); self.nodes.len()];
        for (node, root) in sets.into_labeling().into_iter().enumerate() {
            pieces[root].push(node);
        }
        pieces.retain(|piece| !piece.is_empty());
        pieces.sort();
        pieces
    }

    /// Checks the network's size, the names of its nodes, and each of its links.
    pub fn check(&self) -> Result<(), Refusal> {
        for (what, count, most) in
            [("nodes", self.nodes.len(), limits::NODES), ("links", self.links.len(), limits::LINKS)]
        {
            if count > most {
                return Err(Refusal::NetworkTooLarge { what, count, most });
            }
        }
        let bad = |reason| Err(Refusal::BadNetwork(reason));
        let mut names = HashSet::new();
        if let Some(node) = self.nodes.iter().find(|node| !names.insert(&node.id)) {
            return bad(format!("two nodes are named \"{}\"; rename one", node.id));
        }
        for (id, link) in self.links.iter().enumerate() {
            if link.a == link.b || link.a.max(link.b) >= self.nodes.len() {
                return bad(format!(
                    "link {} does not join two different nodes; remove it",
                    id + 1
                ));
            }
            if link.length.km() > limits::LINK_KM {
                return bad(format!(
                    "the link {} is over {} km long; check its unit",
                    self.link_name(id),
                    limits::LINK_KM
                ));
            }
            if let Some(fault) = link.fault() {
                return Err(Refusal::BadDuct { link: self.link_name(id), fault });
            }
        }
        Ok(())
    }
}
