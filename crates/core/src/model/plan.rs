use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::physics::Leakage;
use super::{Demand, Demands, Hop, Mode, Network, NodeId, Scenario, Settings, Slots, Traffic};

/// What plans are judged by. Its own order puts fibres first, as the default objective does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Score {
    pub fibres: u32,
    pub crosstalk: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub fibres: u32,
    /// Summed over all fibres and all ordered pairs of cores.
    pub crosstalk: u64,
    /// Crosstalk for each slot that the demands asked for.
    pub average_crosstalk: f64,
    /// Which order of a greedy method made the plan, counting from 1.
    pub order: Option<u32>,
    /// No plan has fewer fibres. For `exact` that holds only on its candidate routes.
    pub lower_bound: Option<u32>,
    /// Whether `exact` has proved that no plan on its routes is better.
    pub optimal: Option<bool>,
    /// No plan on the routes of `exact` has less crosstalk, unless it has more fibres than its aim.
    pub crosstalk_bound: Option<u64>,
}

impl Summary {
    pub(crate) fn new(Score { fibres, crosstalk }: Score, asked: u64) -> Self {
        let average_crosstalk = crosstalk as f64 / asked.max(1) as f64;
        Self { fibres, crosstalk, average_crosstalk, ..Self::default() }
    }

    pub fn score(&self) -> Score {
        Score { fibres: self.fibres, crosstalk: self.crosstalk }
    }
}

/// One core of one fibre, with the direction in which a lightpath crosses its link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct CoreRef {
    pub hop: Hop,
    /// Counts within the link.
    pub fibre: u32,
    pub core: u32,
}

impl CoreRef {
    /// The same core in the other fibre of a conventional pair.
    pub(crate) fn mirrored(self) -> Self {
        Self { hop: self.hop.reversed(), fibre: self.fibre ^ 1, core: self.core }
    }
}

/// In the conventional mode: for each lightpath, the place of the one that starts where its mirror image must.
pub(crate) fn mirrors(lightpaths: &[Lightpath]) -> Vec<Option<usize>> {
    let start = |lightpath: &Lightpath| (lightpath.cores.first().copied(), lightpath.first_slot);
    let by_start: HashMap<_, usize> = lightpaths.iter().map(start).zip(0..).collect();
    let mirror = |lightpath: &Lightpath| {
        by_start
            .get(&(lightpath.cores.last().map(|at| at.mirrored()), lightpath.first_slot))
            .copied()
    };
    lightpaths.iter().map(mirror).collect()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lightpath {
    pub source: NodeId,
    pub target: NodeId,
    /// The width asked for; 0 for the return of a conventional connection that has no partner.
    pub slots: Slots,
    /// The width held, with the guard band at its upper end.
    pub reserved: Slots,
    pub first_slot: Slots,
    /// From the source to the target.
    pub cores: Vec<CoreRef>,
    pub signal: Option<Signal>,
}

/// What a lightpath carries, if it was asked for as a bit rate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signal {
    pub mbps: u32,
    /// A place in the settings' table of formats.
    pub modulation: usize,
}

impl Lightpath {
    /// None for the return of a conventional connection that has no partner.
    pub(crate) fn demand(&self) -> Option<Demand> {
        let size = self.signal.map_or(self.slots, |signal| signal.mbps);
        (self.slots > 0).then_some(Demand { source: self.source, target: self.target, size })
    }

    /// The slots that count as lit: all that it holds but the guard band.
    pub fn lit(&self, guard: Slots) -> Range<Slots> {
        self.first_slot..self.first_slot + self.reserved - guard
    }

    pub fn route(&self) -> Vec<Hop> {
        self.cores.iter().map(|at| at.hop).collect()
    }

    /// The nodes that it passes, both ends included.
    pub fn path(&self, network: &Network) -> Vec<NodeId> {
        let reached = self.cores.iter().map(|at| network.ends(at.hop).1);
        std::iter::once(self.source).chain(reached).collect()
    }
}

/// What every method returns. It stands alone, and holds all that is needed to make it again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub settings: Settings,
    /// The recipe of the demands, if they were generated.
    pub traffic: Option<Traffic>,
    pub network: Arc<Network>,
    pub summary: Summary,
    /// One for each demand, in the order given; then those of 0 slots. Kept ones come before all.
    pub lightpaths: Vec<Lightpath>,
    /// The demands that no format reaches, if the settings let the plan leave them out.
    pub unserved: Vec<Demand>,
}

impl Plan {
    /// The demands that the lightpaths serve, and then the unserved.
    pub fn demands(&self) -> Vec<Demand> {
        self.lightpaths
            .iter()
            .filter_map(Lightpath::demand)
            .chain(self.unserved.iter().copied())
            .collect()
    }

    /// For each lightpath, the place of its mirror image; none unless the mode is conventional.
    pub(crate) fn mirrors(&self) -> Vec<Option<usize>> {
        if self.settings.mode == Mode::Co {
            mirrors(&self.lightpaths)
        } else {
            vec![None; self.lightpaths.len()]
        }
    }

    /// For each lightpath, the size of its demand or of its mirror image's, whichever is larger.
    pub(crate) fn connection_sizes(&self) -> Vec<u32> {
        let size = |place: usize| self.lightpaths[place].demand().map_or(0, |demand| demand.size);
        self.mirrors()
            .into_iter()
            .enumerate()
            .map(|(own, mirror)| size(own).max(mirror.map_or(0, size)))
            .collect()
    }

    /// Each lightpath's crosstalk in dB, in its worst slot; none if it has no lit neighbour.
    pub fn decibels(&self) -> Vec<Option<f64>> {
        let leakage = Leakage::new(self).ok();
        (0..self.lightpaths.len()).map(|index| leakage.as_ref()?.decibels(index)).collect()
    }

    /// The most crosstalk, in dB, that a lightpath bears, if that is known.
    pub fn threshold(&self, lightpath: &Lightpath) -> Option<f64> {
        self.settings.physics.threshold(lightpath.signal.map(|signal| signal.modulation))
    }

    /// The scenario that this plan answers.
    pub fn scenario(&self) -> Scenario {
        let demands =
            self.traffic.map_or_else(|| Demands::Listed(self.demands().into()), Demands::Generated);
        Scenario { network: self.network.clone(), demands, settings: self.settings.clone() }
    }

    /// Slots that lightpaths hold but that no demand asked for, guard bands apart.
    pub fn wasted_slots(&self) -> u64 {
        self.lightpaths
            .iter()
            .map(|lightpath| u64::from(lightpath.reserved - self.settings.guard - lightpath.slots))
            .sum()
    }

    /// The cores in use in each link, forward and backward.
    pub fn cores_by_link(&self) -> Vec<[u32; 2]> {
        let mut cores = vec![[0; 2]; self.network.links.len()];
        for at in BTreeSet::from_iter(self.lightpaths.iter().flat_map(|lightpath| &lightpath.cores))
        {
            cores[at.hop.link()][usize::from(!at.hop.is_forward())] += 1;
        }
        cores
    }

    /// The number of fibres in each link.
    pub fn fibres_by_link(&self) -> Vec<u32> {
        let mut fibres = vec![Vec::new(); self.network.links.len()];
        for at in self.lightpaths.iter().flat_map(|lightpath| &lightpath.cores) {
            let known: &mut Vec<u32> = &mut fibres[at.hop.link()];
            if let Err(place) = known.binary_search(&at.fibre) {
                known.insert(place, at.fibre);
            }
        }
        fibres.iter().map(|known| known.len() as u32).collect()
    }
}
