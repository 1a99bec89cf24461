use std::collections::BTreeMap;

use contraflow_core::model::Unit;
use contraflow_core::{Demand, Ducts, LinkId, Modulation, Network, Node, NodeId, Outcome, Plan};
use serde::{Deserialize, Serialize};

use super::{Choices, DemandList, DemandUnit, Inspection, Preview, ReadError, note_on_names};
use crate::import;
use crate::sketch::UnitBasis;

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub file: String,
    pub format: String,
    /// The network, if the file has links.
    pub network: Option<Network>,
    pub ducts: Ducts,
    /// The nodes of a file that lists nothing else.
    pub nodes: Vec<Node>,
    pub demands: Option<DemandList>,
    /// The verified outcome of a plan file.
    pub outcome: Option<Outcome>,
    /// The outcome's plan, unless there are backups, which a `Plan` cannot hold.
    pub plan: Option<Plan>,
    pub modulations: Option<Vec<Modulation>>,
    /// The coordinates of a fibre's cores.
    pub layout: Option<Vec<(f64, f64)>>,
    /// Everything that was assumed, merged or dropped.
    pub notes: Vec<String>,
    pub preview: Option<Preview>,
    own_ids: Vec<String>,
    stand_ins: Vec<LinkId>,
    aliases: BTreeMap<String, NodeId>,
    #[serde(rename = "footing")]
    unit_basis: UnitBasis,
    is_unit_open: bool,
}

/// Reads a file, finding the format from the content. `file` is the name that errors give.
/// All links between the same nodes are merged, and a plan of version 3 is refused.
pub fn read(file: &str, bytes: &[u8], choices: &Choices) -> Result<Import, ReadError> {
    let mut import = import::read(file, bytes, &choices.working())?;
    import.notes.extend(import.plan.as_ref().and_then(note_on_names));
    Ok(Import::of_working(import))
}

impl Import {
    fn of_working(import: import::Import) -> Self {
        let network = import.network.as_deref();
        let plan = import.plan.as_ref();
        Self {
            file: import.file,
            format: import.format,
            network: network.map(Network::from),
            ducts: network.map(Ducts::from).unwrap_or_default(),
            nodes: import.nodes.iter().map(Node::from).collect(),
            demands: import.demands,
            outcome: plan.map(Outcome::from),
            plan: plan.filter(|plan| !plan.has_backups()).map(Plan::from),
            modulations: import.modulations,
            layout: import.layout,
            notes: [import.notes, import.routine].concat(),
            preview: import.preview,
            own_ids: import.own_ids,
            stand_ins: import.stand_ins,
            aliases: import.aliases,
            unit_basis: import.unit_basis,
            is_unit_open: import.is_unit_open,
        }
    }

    /// Converts only what inspecting and joining look at.
    fn working(&self) -> import::Import {
        import::Import {
            network: self.network.as_ref().map(|it| it.with_ducts(&self.ducts).into()),
            nodes: self.nodes.iter().map(Into::into).collect(),
            demands: self.demands.clone(),
            notes: self.notes.clone(),
            own_ids: self.own_ids.clone(),
            stand_ins: self.stand_ins.clone(),
            aliases: self.aliases.clone(),
            unit_basis: self.unit_basis,
            is_unit_open: self.is_unit_open,
            ..import::Import::named(&self.file, &self.format)
        }
    }

    /// A network that needed no reading, such as a built-in one.
    pub fn of_network(file: &str, format: &str, network: Network) -> Self {
        Self { file: file.into(), format: format.into(), network: Some(network), ..Self::default() }
    }

    /// Whether the lengths were implausible as written. Choosing a unit overrides their repair.
    pub fn is_length_unit_open(&self) -> bool {
        self.is_unit_open
    }

    pub fn inspect(&self) -> Inspection {
        self.working().inspect()
    }

    /// Gives the network the coordinates and labels of a node list, and with them true lengths in
    /// place of stand-ins.
    pub fn with_nodes(&self, list: &Self) -> Self {
        let Self { network, notes, stand_ins, is_unit_open, .. } =
            Self::of_working(self.working().with_nodes(&list.working()));
        Self { network, notes, stand_ins, is_unit_open, ..self.clone() }
    }

    /// These demands under the names that `network` uses, with notes. They may name nodes by the
    /// ids of the network's file, or in another case, which `resolve` alone refuses.
    pub fn named_as_in(&self, network: &Self) -> Self {
        let import::Import { demands, notes, .. } = self.working().named_as_in(&network.working());
        Self { demands, notes, ..self.clone() }
    }
}

impl DemandList {
    /// Ties the demands to the nodes of a network. Their sizes are times `scale`, rounded up.
    pub fn resolve(
        &self,
        network: &Network,
        scale: f64,
        both_ways: bool,
    ) -> Result<Vec<Demand>, ReadError> {
        let unit = Unit::gbps_if(self.unit == DemandUnit::Gbps);
        let demands = self.demands_on(&network.into(), unit, scale, both_ways)?;
        Ok(demands.iter().map(Demand::from).collect())
    }
}
