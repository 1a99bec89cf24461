use std::collections::HashSet;

use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};

use super::{Error, limits};

/// A node's place in its network's list.
pub type NodeId = usize;
/// A link's place in its network's list.
pub type LinkId = usize;
/// Lengths are whole metres, so that no rounding decides a tie between routes.
pub type Metres = u64;
/// From the source to the target.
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

/// An undirected duct that takes any number of fibres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub a: NodeId,
    pub b: NodeId,
    pub metres: Metres,
}

impl Link {
    pub fn km(&self) -> f64 {
        self.metres as f64 / 1000.0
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

    /// A link as people write it: `N5–N9`.
    pub fn link_name(&self, link: LinkId) -> String {
        let (low, high) = self.ends(Hop::new(link, true));
        format!("{}–{}", self.name(low), self.name(high))
    }

    pub fn metres(&self, route: impl IntoIterator<Item = Hop>) -> Metres {
        route.into_iter().map(|hop| self.links[hop.link()].metres).sum()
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

    /// Checks the size, that names are unique, and that each link joins its own pair of nodes.
    pub fn validate(&self) -> Result<(), Error> {
        for (what, count, most) in
            [("nodes", self.nodes.len(), limits::NODES), ("links", self.links.len(), limits::LINKS)]
        {
            if count > most {
                return Err(Error::NetworkTooLarge { what, count, most });
            }
        }
        let bad = |reason| Err(Error::BadNetwork(reason));
        let mut names = HashSet::new();
        if let Some(node) = self.nodes.iter().find(|node| !names.insert(&node.id)) {
            return bad(format!("two nodes are named \"{}\"; rename one", node.id));
        }
        let mut pairs = HashSet::new();
        for (id, link) in self.links.iter().enumerate() {
            if link.a == link.b || link.a.max(link.b) >= self.nodes.len() {
                return bad(format!(
                    "link {} does not join two different nodes; remove it",
                    id + 1
                ));
            }
            if !pairs.insert(self.ends(Hop::new(id, true))) {
                return bad(format!("the link {} is listed twice; remove one", self.link_name(id)));
            }
            if link.km() > limits::LINK_KM {
                return bad(format!(
                    "the link {} is over {} km long; check its unit",
                    self.link_name(id),
                    limits::LINK_KM
                ));
            }
        }
        Ok(())
    }
}
