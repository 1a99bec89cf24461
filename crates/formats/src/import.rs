use std::collections::HashMap;

use contraflow_core::{Demand, Network, Slots};
use serde::{Deserialize, Serialize};

use crate::{ReadError, table};

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub format: String,
    pub network: Option<Network>,
    pub demands: Option<DemandList>,
    /// Everything that was assumed, merged or dropped.
    pub notes: Vec<String>,
}

/// Demands as a file gives them: by name, not yet tied to a network.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DemandList {
    pub file: String,
    pub(crate) rows: Vec<DemandRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DemandRow {
    pub line: u64,
    pub source: String,
    pub target: String,
    pub slots: Slots,
}

/// The counts that `inspect` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub format: String,
    pub nodes: usize,
    pub links: usize,
    pub total_km: Option<f64>,
    pub demands: usize,
    pub connected: bool,
    pub notes: Vec<String>,
}

/// Reads a network or a list of demands. `file` is the name that errors give.
pub fn read(file: &str, bytes: &[u8]) -> Result<Import, ReadError> {
    let text = str::from_utf8(bytes)
        .map_err(|_| ReadError::new(file, "This is not UTF-8 text. Save it as CSV in UTF-8."))?;
    let import = table::read(file, text)?;
    if let Some(network) = &import.network {
        network.validate().map_err(|error| ReadError::new(file, error.to_string()))?;
    }
    Ok(import)
}

impl Import {
    pub fn inspect(&self) -> Inspection {
        let network = self.network.as_ref();
        Inspection {
            format: self.format.clone(),
            nodes: network.map_or(0, |network| network.nodes.len()),
            links: network.map_or(0, |network| network.links.len()),
            total_km: network.map(|network| {
                network.links.iter().map(|link| link.metres).sum::<u64>() as f64 / 1000.0
            }),
            demands: self.demands.as_ref().map_or(0, |list| list.rows.len()),
            connected: network.is_some_and(|network| network.pieces().len() == 1),
            notes: self.notes.clone(),
        }
    }
}

impl DemandList {
    /// Ties the demands to the nodes of a network.
    pub fn resolve(&self, network: &Network) -> Result<Vec<Demand>, ReadError> {
        let nodes: HashMap<&str, usize> =
            network.nodes.iter().map(|node| node.id.as_str()).zip(0..).collect();
        let resolve = |row: &DemandRow| {
            let find = |name: &str| {
                let cure = "Correct the name, or open the network that it belongs to.";
                let unknown = || {
                    ReadError::on_line(
                        &self.file,
                        row.line,
                        format!("The network has no node \"{name}\". {cure}"),
                    )
                };
                nodes.get(name).copied().ok_or_else(unknown)
            };
            Ok(Demand { source: find(&row.source)?, target: find(&row.target)?, slots: row.slots })
        };
        self.rows.iter().map(resolve).collect()
    }
}
