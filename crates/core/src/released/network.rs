use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Duct, Error, Failure, Hop, LinkId, NodeId, Obstacle, Position, Rules, each};
use crate::model::{self, Length};

pub type Metres = u64;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    pub id: String,
    pub label: Option<String>,
    pub position: Option<Position>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub a: NodeId,
    pub b: NodeId,
    pub metres: Metres,
}

/// A network in which each link joins its own pair of nodes, and has no name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
}

/// The duct of each link of a network.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ducts(Arc<[Duct]>);

static UNKNOWN: Duct = Duct { price: None, installed: None, max_fibres: None, risks: Vec::new() };

impl From<&Node> for model::Node {
    fn from(node: &Node) -> Self {
        let Node { id, label, position } = node.clone();
        Self { id, label, position }
    }
}

impl From<&model::Node> for Node {
    fn from(node: &model::Node) -> Self {
        let model::Node { id, label, position } = node.clone();
        Self { id, label, position }
    }
}

impl From<&Network> for model::Network {
    fn from(network: &Network) -> Self {
        network.with_ducts(&Ducts::default())
    }
}

impl From<&model::Network> for Network {
    fn from(network: &model::Network) -> Self {
        let link = |it: &model::Link| Link { a: it.a, b: it.b, metres: it.length.metres() };
        Self { nodes: each(&network.nodes), links: network.links.iter().map(link).collect() }
    }
}

impl From<&model::Network> for Ducts {
    fn from(network: &model::Network) -> Self {
        network.links.iter().map(|link| link.duct.clone()).collect()
    }
}

impl FromIterator<Duct> for Ducts {
    fn from_iter<I: IntoIterator<Item = Duct>>(ducts: I) -> Self {
        let ducts = Vec::from_iter(ducts);
        if ducts.iter().all(|duct| *duct == UNKNOWN) { Self::default() } else { Self(ducts.into()) }
    }
}

impl Node {
    pub fn named(id: impl Into<String>) -> Self {
        (&model::Node::named(id)).into()
    }
}

impl Link {
    pub fn km(&self) -> f64 {
        Length::from_metres(self.metres).km()
    }

    fn with_duct(self, duct: &Duct) -> model::Link {
        let link = model::Link::new(self.a, self.b, Length::from_metres(self.metres));
        model::Link { duct: duct.clone(), ..link }
    }
}

impl Network {
    #[doc(hidden)]
    pub fn with_ducts(&self, ducts: &Ducts) -> model::Network {
        let links = self.links.iter().enumerate().map(|(id, link)| link.with_duct(ducts.of(id)));
        model::Network { nodes: each(&self.nodes), links: links.collect() }
    }

    pub fn name(&self, node: NodeId) -> &str {
        &self.nodes[node].id
    }

    pub fn ends(&self, hop: Hop) -> (NodeId, NodeId) {
        let Link { a, b, .. } = self.links[hop.link()];
        if hop.is_forward() == (a < b) { (a, b) } else { (b, a) }
    }

    pub fn link_name(&self, link: LinkId) -> String {
        let (low, high) = self.ends(Hop::new(link, true));
        format!("{}–{}", self.name(low), self.name(high))
    }

    pub fn metres(&self, route: impl IntoIterator<Item = Hop>) -> Metres {
        route.into_iter().map(|hop| self.links[hop.link()].metres).sum()
    }

    pub fn hops(&self) -> impl Iterator<Item = Hop> + use<> {
        (0..self.links.len()).flat_map(|link| [true, false].map(|way| Hop::new(link, way)))
    }

    pub fn adjacency(&self) -> Vec<Vec<(NodeId, Hop)>> {
        model::Network::from(self).adjacency()
    }

    pub fn pieces(&self) -> Vec<Vec<NodeId>> {
        model::Network::from(self).pieces()
    }

    /// Checks the size, that names are unique, and that each link joins its own pair of nodes.
    pub fn validate(&self) -> Result<(), Error> {
        let network = model::Network::from(self);
        network.check()?;
        let Some(link) = network.first_parallel_link() else { return Ok(()) };
        Err(Error::BadNetwork(format!(
            "the link {} is listed twice; remove one",
            self.link_name(link)
        )))
    }
}

impl Ducts {
    pub fn of(&self, link: LinkId) -> &Duct {
        self.0.get(link).unwrap_or(&UNKNOWN)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn any(&self, holds: impl Fn(&Duct) -> bool) -> bool {
        self.0.iter().any(holds)
    }

    pub fn bear_on_cost(&self) -> bool {
        self.any(|duct| duct.price.is_some() || duct.installed > Some(0))
    }

    pub fn price(&self, network: &Network, rules: &Rules, link: LinkId) -> f64 {
        let catalogue = super::Settings::default().under(rules).catalogue;
        catalogue.price(&network.links[link].with_duct(self.of(link)))
    }
}

impl Failure {
    pub fn name(&self, network: &Network) -> String {
        model::Network::from(network).failure_name(self)
    }
}

impl Obstacle {
    pub fn reason(&self, network: &Network) -> String {
        model::Network::from(network).reason(self)
    }
}

pub mod builtin {
    pub use crate::model::builtin::{NAMES, title};

    pub fn network(name: &str) -> Option<super::Network> {
        crate::model::builtin::network(name).as_ref().map(Into::into)
    }
}
