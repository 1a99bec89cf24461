//! A demand that is served, and the light that serves it.

use std::collections::HashMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Demand, Hop, Length, Network, NodeId};

/// A demand with its paths. In the conventional mode, a demand that has no partner gets a return
/// service of size 0, which holds the mirror image of its slots.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub demand: Demand,
    pub working: Path,
    pub backup: Option<Path>,
}

/// The way from a demand's source to its target, as segments that lie end to end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Path {
    /// The segments, at least one. No method regenerates light, so each makes just one.
    segments: Vec<Segment>,
}

/// A part of a path along which the light keeps its window and its format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// One core for each hop.
    pub cores: Vec<CoreRef>,
    pub first_slot: u32,
    /// The slots that the demand needs.
    pub slots: u32,
    /// The slots that the segment holds, with the guard band at their upper end.
    pub reserved: u32,
    /// For a bit rate, a place in the catalogue's formats.
    pub format: Option<usize>,
}

/// One core of one fibre, with the direction in which a lightpath crosses its link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct CoreRef {
    pub hop: Hop,
    /// Fibres are numbered within their link.
    pub fibre: u32,
    pub core: u32,
}

impl Service {
    /// Whether a user asked for the service, which is not so for a return of size 0.
    pub fn is_asked(&self) -> bool {
        self.demand.size.amount() > 0
    }
}

impl From<Segment> for Path {
    fn from(segment: Segment) -> Self {
        Self { segments: vec![segment] }
    }
}

impl Path {
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The segment that leaves the source.
    pub fn first(&self) -> &Segment {
        &self.segments[0]
    }

    pub fn cores(&self) -> impl DoubleEndedIterator<Item = &CoreRef> {
        self.segments.iter().flat_map(|segment| &segment.cores)
    }

    pub fn route(&self) -> Vec<Hop> {
        self.cores().map(|at| at.hop).collect()
    }

    pub fn length(&self, network: &Network) -> Length {
        self.cores().map(|at| network.links[at.hop.link()].length).sum()
    }

    /// A copy of the path, with its windows and formats in other cores.
    pub(super) fn moved(&self, to: impl Fn(&CoreRef) -> CoreRef) -> Self {
        let moved = |it: &Segment| Segment { cores: it.cores.iter().map(&to).collect(), ..*it };
        Self { segments: self.segments.iter().map(moved).collect() }
    }
}

impl Segment {
    pub fn window(&self) -> Range<u32> {
        self.first_slot..self.first_slot + self.reserved
    }

    /// The slots that count as lit: the window without its guard band.
    pub fn lit(&self, guard: u32) -> Range<u32> {
        self.first_slot..self.first_slot + self.reserved - guard
    }

    pub fn route(&self) -> Vec<Hop> {
        self.cores.iter().map(|at| at.hop).collect()
    }

    /// The nodes that the segment passes, both ends included.
    pub fn nodes(&self, network: &Network) -> Vec<NodeId> {
        let start = self.cores.first().map(|at| network.ends(at.hop).0);
        start.into_iter().chain(self.cores.iter().map(|at| network.ends(at.hop).1)).collect()
    }
}

impl CoreRef {
    /// The matching core in the other fibre of a conventional pair.
    pub(crate) fn mirrored(self) -> Self {
        Self { hop: self.hop.reversed(), fibre: self.fibre ^ 1, core: self.core }
    }
}

/// For each service of a conventional plan, the place of the service that starts where its mirror
/// image must start.
pub(super) fn mirrors(services: &[Service]) -> Vec<Option<usize>> {
    let start = |service: &Service| {
        (service.working.cores().next().copied(), service.working.first().first_slot)
    };
    let by_start: HashMap<_, usize> = services.iter().map(start).zip(0..).collect();
    let mirror = |service: &Service| {
        let last = service.working.segments.last()?;
        by_start.get(&(last.cores.last().map(|at| at.mirrored()), last.first_slot)).copied()
    };
    services.iter().map(mirror).collect()
}
