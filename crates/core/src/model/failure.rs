//! What can fail, and which failures break a route.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Disjoint, Hop, LinkId, Network, NodeId};

/// One loss that a protected plan survives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Failure {
    /// A link fails with all its fibres.
    Link(LinkId),
    /// All links of the named risk group fail.
    Risk(String),
    /// A node fails for the routes that pass through it.
    Node(NodeId),
}

impl Network {
    /// A failure as people write it, such as `the link N5–N9`.
    pub fn failure_name(&self, failure: &Failure) -> String {
        match failure {
            Failure::Link(link) => format!("the link {}", self.link_name(*link)),
            Failure::Risk(group) => format!("the risk group \"{group}\""),
            Failure::Node(node) => format!("the node {}", self.name(*node)),
        }
    }

    /// Why a demand has no backup, as the end of a sentence about the demand.
    pub fn reason(&self, obstacle: &Obstacle) -> String {
        match obstacle {
            Obstacle::Unavoidable(failure) => {
                format!("every route depends on {}", self.failure_name(failure))
            }
            Obstacle::CommonRisk(failure) => {
                format!("any two routes share a risk, such as {}", self.failure_name(failure))
            }
            Obstacle::Stretch => "every route that has a backup is too long a detour".into(),
            Obstacle::Reach => "no format carries it over a second route".into(),
            Obstacle::KeptRoute => "its kept route leaves no second one".into(),
            Obstacle::Undecided => {
                "no two routes free of common risks were found, though there may be some".into()
            }
        }
    }
}

/// Why a demand has no backup.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Obstacle {
    /// This failure breaks every route.
    Unavoidable(Failure),
    /// Any two routes have some risk in common; the shortest two have this one.
    CommonRisk(Failure),
    /// Every route that has a backup is too long a detour.
    Stretch,
    /// No format carries the demand so far within one core.
    Reach,
    /// The route that the demand keeps from an earlier plan leaves no other.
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
}

/// A failure's place in its [`Failures`].
pub(crate) type FailureId = u32;

/// The failures of a network: its links, its risk groups by name, and its nodes if they count.
pub(crate) struct Failures {
    pub all: Vec<Failure>,
    /// For each link, the failures that cut it.
    cutting: Vec<Vec<FailureId>>,
    /// For each hop, the failure of the node that it reaches. Empty unless nodes count.
    reaching: Vec<FailureId>,
    /// For each failure, the links that it takes down.
    links: Vec<Vec<LinkId>>,
}

impl Failures {
    pub fn new(network: &Network, disjoint: Disjoint) -> Self {
        let ids = 0..network.links.len();
        let mut all = Vec::from_iter(ids.clone().map(Failure::Link));
        let mut links = Vec::from_iter(ids.clone().map(|link| vec![link]));
        let mut groups = BTreeMap::<_, BTreeSet<_>>::new();
        for link in ids.clone() {
            for group in &network.links[link].duct.risks {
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

    /// The failures that break a route.
    pub fn breaking(&self, route: &[Hop]) -> FailureSet {
        let cuts = route.iter().flat_map(|hop| &self.cutting[hop.link()]);
        let passed = route.iter().rev().skip(1).filter_map(|hop| self.reaching.get(hop.index()));
        cuts.chain(passed).copied().collect()
    }

    /// The links that any of these failures takes down, some more than once.
    pub fn down<'a>(&'a self, failures: &'a FailureSet) -> impl Iterator<Item = LinkId> {
        failures.iter().flat_map(|failure| self.links(failure)).copied()
    }
}

/// A set of failures that is cheap to clone and to compare.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FailureSet {
    /// A bit for the class of each member, which settles most comparisons.
    classes: u128,
    /// Whether each member is the first of its class, so that the bits tell all.
    is_exact: bool,
    /// The members, in rising order.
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
    /// Tables with a column for each failure have this many columns. In a larger network,
    /// several failures share a column, and make up a *class*.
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

    /// Whether the classes tell the members exactly.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    pub fn contains(&self, failure: FailureId) -> bool {
        self.members.binary_search(&failure).is_ok()
    }

    /// Whether some failure is in both.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.classes & other.classes != 0
            && (self.is_exact && other.is_exact || self.shares_a_member(other))
    }

    /// Lets each list skip to the other's next member, as those of long routes hold long runs.
    fn shares_a_member(&self, other: &Self) -> bool {
        let (mut ahead, mut behind) = (&self.members[..], &other.members[..]);
        while let Some(&next) = ahead.first() {
            behind = &behind[behind.partition_point(|&member| member < next)..];
            if behind.first() == Some(&next) {
                return true;
            }
            (ahead, behind) = (behind, ahead);
        }
        false
    }
}
