//! What can fail, and which failures break a route.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Disjoint, Ducts, Hop, LinkId, Network, NodeId};

/// One loss that a protected plan survives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Failure {
    /// With all its fibres.
    Link(LinkId),
    /// All links of the group of this name.
    Risk(String),
    /// For the routes that pass through it.
    Node(NodeId),
}

impl Failure {
    /// As in `the link N5–N9`.
    pub fn name(&self, network: &Network) -> String {
        match self {
            Self::Link(link) => format!("the link {}", network.link_name(*link)),
            Self::Risk(group) => format!("the risk group \"{group}\""),
            Self::Node(node) => format!("the node {}", network.name(*node)),
        }
    }
}

/// Why a demand has no backup.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Obstacle {
    /// It breaks every route.
    Unavoidable(Failure),
    /// Any two routes have some risk in common; the shortest two have this.
    CommonRisk(Failure),
    /// Every route that has a backup is too long a detour.
    Stretch,
    /// No format carries it so far, within one core.
    Reach,
    /// The route that it keeps from an earlier plan leaves no other.
    KeptRoute,
    /// The search for two routes gave up, so there may be some.
    Undecided,
}

impl Obstacle {
    pub(crate) fn culprit(&self) -> Option<&Failure> {
        match self {
            Self::Unavoidable(failure) | Self::CommonRisk(failure) => Some(failure),
            Self::Stretch | Self::Reach | Self::KeptRoute | Self::Undecided => None,
        }
    }

    /// As the end of a sentence about the demand.
    pub fn reason(&self, network: &Network) -> String {
        match self {
            Self::Unavoidable(failure) => {
                format!("every route depends on {}", failure.name(network))
            }
            Self::CommonRisk(failure) => {
                format!("any two routes share a risk, such as {}", failure.name(network))
            }
            Self::Stretch => "every route that has a backup is too long a detour".into(),
            Self::Reach => "no format carries it over a second route".into(),
            Self::KeptRoute => "its kept route leaves no second one".into(),
            Self::Undecided => {
                "no two routes free of common risks were found, though there may be some".into()
            }
        }
    }
}

/// A failure's place in its [`Failures`].
pub(crate) type FailureId = u32;

/// The failures of a network: its links, its risk groups by name, and its nodes if they count.
pub(crate) struct Failures {
    pub all: Vec<Failure>,
    /// For each link, those that cut it.
    cutting: Vec<Vec<FailureId>>,
    /// For each hop, that of the node that it reaches. Empty unless nodes count.
    reaching: Vec<FailureId>,
    /// For each failure, the links that it takes down.
    links: Vec<Vec<LinkId>>,
}

impl Failures {
    pub fn new(network: &Network, ducts: &Ducts, disjoint: Disjoint) -> Self {
        let ids = 0..network.links.len();
        let mut all = Vec::from_iter(ids.clone().map(Failure::Link));
        let mut links = Vec::from_iter(ids.clone().map(|link| vec![link]));
        let mut groups = BTreeMap::<_, BTreeSet<_>>::new();
        for link in ids.clone() {
            for group in &ducts.of(link).risks {
                groups.entry(group).or_default().insert(link);
            }
        }
        for (group, members) in groups {
            all.push(Failure::Risk(group.clone()));
            links.push(Vec::from_iter(members));
        }
        let mut cutting = vec![Vec::new(); ids.len()];
        for (members, id) in links.iter().zip(0..) {
            members.iter().for_each(|&link| cutting[link].push(id));
        }
        let mut reaching = Vec::new();
        if disjoint == Disjoint::Nodes {
            reaching.extend(network.hops().map(|hop| (all.len() + network.ends(hop).1) as u32));
            for (node, neighbours) in network.adjacency().into_iter().enumerate() {
                all.push(Failure::Node(node));
                links.push(neighbours.into_iter().map(|(_, hop)| hop.link()).collect());
            }
        }
        Self { all, cutting, reaching, links }
    }

    pub fn include_nodes(&self) -> bool {
        !self.reaching.is_empty()
    }

    pub fn links(&self, failure: FailureId) -> &[LinkId] {
        &self.links[failure as usize]
    }

    /// Those that break a route.
    pub fn breaking(&self, route: &[Hop]) -> FailureSet {
        let cuts = route.iter().flat_map(|hop| &self.cutting[hop.link()]);
        let passed = route.iter().rev().skip(1).filter_map(|hop| self.reaching.get(hop.index()));
        cuts.chain(passed).copied().collect()
    }

    /// The links that any of these takes down, some more than once.
    pub fn down<'a>(&'a self, failures: &'a FailureSet) -> impl Iterator<Item = LinkId> {
        failures.iter().flat_map(|failure| self.links(failure)).copied()
    }
}

/// Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FailureSet {
    /// A bit for the class of each member, which settles most comparisons.
    classes: u128,
    /// Whether each member is the first of its class, so that the bits tell all.
    is_exact: bool,
    /// Sorted.
    members: Arc<[FailureId]>,
}

impl FromIterator<FailureId> for FailureSet {
    fn from_iter<I: IntoIterator<Item = FailureId>>(members: I) -> Self {
        let mut members = Vec::from_iter(members);
        members.sort();
        members.dedup();
        Self {
            classes: members.iter().fold(0, |bits, member| bits | 1 << (member % u128::BITS)),
            is_exact: members.iter().all(|&member| member < u128::BITS),
            members: members.into(),
        }
    }
}

impl FailureSet {
    /// Tables with a column for each failure have so many, and larger networks share them.
    pub const CLASSES: usize = u128::BITS as usize;

    pub fn iter(&self) -> impl Iterator<Item = FailureId> {
        self.members.iter().copied()
    }

    /// The class of each member, once.
    #[inline]
    pub fn classes(&self) -> impl Iterator<Item = usize> + use<> {
        let mut bits = self.classes;
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }

    pub fn contains(&self, failure: FailureId) -> bool {
        self.members.binary_search(&failure).is_ok()
    }

    /// Whether some failure is in both.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.classes & other.classes != 0
            && (self.is_exact && other.is_exact || self.iter().any(|own| other.contains(own)))
    }
}
