//! What a file holds once it is read and cleaned, and how several files make one project.

pub mod bundle;
mod demands;
mod from_sketch;
mod join;
pub mod project;
mod read;

use std::collections::BTreeMap;
use std::sync::Arc;

use contraflow_core::model::{Length, LinkId, Modulation, Network, Node, NodeId, Plan};
use serde::{Deserialize, Serialize};

pub use self::demands::DemandList;
pub use self::read::{read, read_plan_file};
use crate::input::Preview;
use crate::sketch::UnitBasis;

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub file: String,
    pub format: String,
    /// The network, if the file has links.
    pub network: Option<Arc<Network>>,
    /// The nodes of a file that lists nothing else.
    pub nodes: Vec<Node>,
    pub demands: Option<DemandList>,
    /// The verified plan of a plan file.
    pub plan: Option<Plan>,
    pub modulations: Option<Vec<Modulation>>,
    /// The coordinates of a fibre's cores.
    pub layout: Option<Vec<(f64, f64)>>,
    /// What was assumed, merged or dropped.
    pub notes: Vec<String>,
    /// The notes that need no answer, such as the list of what was read. They go after the others.
    pub routine: Vec<String>,
    pub preview: Option<Preview>,
    /// The file's id for each node, where the network may use the label.
    pub(crate) own_ids: Vec<String>,
    /// The links whose length is made up.
    pub(crate) stand_ins: Vec<LinkId>,
    /// Further names by which a file of demands may know the nodes.
    pub(crate) aliases: BTreeMap<String, NodeId>,
    pub(crate) unit_basis: UnitBasis,
    pub(crate) is_unit_open: bool,
    pub(crate) has_merged_links: bool,
}

/// The counts that `inspect` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub format: String,
    pub nodes: usize,
    pub links: usize,
    /// The total length, if every link's is stated or follows from coordinates.
    pub total_km: Option<f64>,
    pub demands: usize,
    pub connected: bool,
    pub notes: Vec<String>,
}

impl Import {
    pub(crate) fn named(file: &str, format: &str) -> Self {
        Self { file: file.into(), format: format.into(), ..Self::default() }
    }

    /// A network that needed no reading, such as a built-in one.
    pub fn of_network(file: &str, format: &str, network: impl Into<Arc<Network>>) -> Self {
        Self { network: Some(network.into()), ..Self::named(file, format) }
    }

    /// Whether the lengths were implausible as written. Choosing a unit overrides their repair.
    pub fn is_length_unit_open(&self) -> bool {
        self.is_unit_open
    }

    /// Whether a merge may have lost a real link: `Choices::keep_parallel` would give more.
    pub fn has_merged_links(&self) -> bool {
        self.has_merged_links
    }

    pub fn inspect(&self) -> Inspection {
        let (network, demands) = (self.network.as_ref(), self.demands.as_ref());
        let unlinked = || demands.map_or(self.nodes.len(), DemandList::node_count);
        Inspection {
            format: self.format.clone(),
            nodes: network.map_or_else(unlinked, |network| network.nodes.len()),
            links: network.map_or(0, |network| network.links.len()),
            total_km: network
                .filter(|_| self.stand_ins.is_empty())
                .map(|network| network.links.iter().map(|link| link.length).sum::<Length>().km()),
            demands: demands.map_or(0, DemandList::count),
            connected: network.is_some_and(|network| network.pieces().len() == 1),
            notes: [&self.notes[..], &self.routine].concat(),
        }
    }
}
