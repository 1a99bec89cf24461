//! Demands as a file gives them: by name and in its unit, not yet tied to a network.

use std::collections::HashSet;

use contraflow_core::model::{Demand, Network, NodeId, Plan, Unit, limits, readable};
use serde::{Deserialize, Serialize};

use crate::input::ReadError;
use crate::input::limits::check_count;
use crate::sketch::names::{Directory, canonical, folded};
use crate::sketch::notes::quoted;
use crate::sketch::{DemandRow, DemandUnit};

/// The mean size that the usual scale aims at, as in generated traffic.
const USUAL_SLOTS: f64 = 20.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DemandList {
    pub file: String,
    pub unit: DemandUnit,
    pub(crate) gbps_per_unit: Option<f64>,
    pub(crate) rows: Vec<DemandRow>,
    /// The rows name nodes by their position from 0.
    pub(crate) by_position: bool,
    /// How many nodes the file lists beside its demands.
    pub(crate) listed_nodes: usize,
}

impl DemandList {
    fn new(file: &str, in_gbps: bool, rows: Vec<DemandRow>) -> Self {
        let unit = if in_gbps { DemandUnit::Gbps } else { DemandUnit::Slots };
        let gbps_per_unit = unit.gbps();
        Self { file: file.into(), unit, gbps_per_unit, rows, by_position: false, listed_nodes: 0 }
    }

    pub(crate) fn of_plan(file: &str, plan: &Plan) -> Self {
        let row = |(demand, number): (&Demand, usize)| DemandRow {
            place: format!("lightpath {number}"),
            source: plan.network.name(demand.source).into(),
            target: plan.network.name(demand.target).into(),
            size: demand.size.number(),
            name: demand.name.clone(),
        };
        let rows = plan.demands().zip(1..).map(row).collect();
        Self {
            listed_nodes: plan.network.nodes.len(),
            ..Self::new(file, plan.rules.in_gbps(), rows)
        }
    }

    /// From each demand's source, target and size, in slots or else in Gb/s.
    pub fn of_rows(file: &str, in_gbps: bool, rows: &[(NodeId, NodeId, f64)]) -> Self {
        let row = |(&(source, target, size), number): (&(NodeId, NodeId, f64), usize)| DemandRow {
            place: format!("row {number}"),
            source: source.to_string(),
            target: target.to_string(),
            size,
            name: None,
        };
        Self {
            by_position: true,
            ..Self::new(file, in_gbps, rows.iter().zip(1..).map(row).collect())
        }
    }

    /// Gives the rows these names, in their order.
    #[doc(hidden)]
    pub fn with_names<'a>(mut self, names: impl Iterator<Item = Option<&'a str>>) -> Self {
        self.rows.iter_mut().zip(names).for_each(|(row, name)| row.name = name.map(Into::into));
        self
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn node_count(&self) -> usize {
        let names: HashSet<_> = self.rows.iter().flat_map(DemandRow::ends).map(canonical).collect();
        names.len().max(self.listed_nodes)
    }

    /// Slots per unit: a round figure that makes the mean about 20 slots and the largest fit a core.
    pub fn usual_scale(&self, slots_of_a_core: u32) -> f64 {
        if self.unit == DemandUnit::Slots {
            return 1.0;
        }
        let sizes = || self.rows.iter().map(|row| row.size);
        let mean = sizes().sum::<f64>() / self.count() as f64;
        // Round figures are up to 2.5 apart, so this is as likely to land above the aim as below.
        let most = (1.5 * USUAL_SLOTS / mean)
            .min(f64::from(slots_of_a_core) / sizes().fold(0.0, f64::max));
        // By way of text, which gives 0.05 exactly as it would be typed.
        let text = format!("{most:e}");
        let round = text.split_once('e').and_then(|(digits, power)| {
            let digit = ["5", "2", "1"].into_iter().find(|digit| digits >= *digit)?;
            format!("{digit}e{power}").parse().ok()
        });
        round.unwrap_or(1.0)
    }

    /// The Gb/s in the file's unit, if that is a bit rate. It is the usual scale for planning in Gb/s.
    pub fn gbps_per_unit(&self) -> Option<f64> {
        self.gbps_per_unit
    }

    /// The scale for resolving the demands, from the one that the user chose in slots or Gb/s, if any.
    pub fn scale(&self, chosen: Option<f64>, in_gbps: bool, slots_of_a_core: u32) -> f64 {
        if in_gbps {
            f64::from(Unit::Gbps.amount()) * chosen.or(self.gbps_per_unit).unwrap_or(1.0)
        } else {
            chosen.unwrap_or_else(|| self.usual_scale(slots_of_a_core))
        }
    }

    /// Ties the demands to the nodes of a network. Their amounts in `unit` are their sizes times
    /// `scale`, rounded up. The unit need not be the file's: the user may take any numbers for Gb/s.
    #[doc(hidden)]
    pub fn demands_on(
        &self,
        network: &Network,
        unit: Unit,
        scale: f64,
        both_ways: bool,
    ) -> Result<Vec<Demand>, ReadError> {
        if !(scale.is_finite() && scale > 0.0) {
            let message = format!("The scale is {}. Give one above 0.", readable(scale));
            return Err(ReadError::new(&self.file, message));
        }
        let count = self.count() * if both_ways { 2 } else { 1 };
        check_count("one-way demands", count, limits::DEMANDS as usize)
            .map_err(|flaw| flaw.in_file(&self.file))?;
        let directory = Directory::new(&network.nodes, canonical);
        let mut demands = Vec::with_capacity(count);
        for row in &self.rows {
            let fail = |message| row.error(message).in_file(&self.file);
            let find = |name| self.find(name, network, &directory).map_err(fail);
            let (source, target) = (find(&row.source)?, find(&row.target)?);
            if source == target {
                let name = network.name(source);
                return Err(fail(format!("Both ends are the node \"{name}\". Remove the demand.")));
            }
            // The margin keeps 30 × 0.1 from rounding up to 4.
            let scaled = (row.size * scale * (1.0 - 1e-12)).ceil().max(1.0);
            if scaled > f64::from(u32::MAX) {
                let size = readable(row.size);
                let most = if unit == Unit::Gbps {
                    format!("{} Gb/s", u32::MAX / unit.amount())
                } else {
                    "a core holds".into()
                };
                return Err(fail(format!(
                    "The demand \"{size}\" is too large to plan: it comes to more than {most}. Split it, or lower the scale."
                )));
            }
            let size = unit.size(scaled as u32);
            let demand = |source, target| Demand { source, target, size, name: row.name.clone() };
            demands.push(demand(source, target));
            demands.extend(both_ways.then(|| demand(target, source)));
        }
        Ok(demands)
    }

    fn find(&self, name: &str, network: &Network, names: &Directory) -> Result<NodeId, String> {
        let count = network.nodes.len();
        if self.by_position {
            return name.parse().ok().filter(|&position| position < count).ok_or_else(|| {
                format!(
                    "The demands are for {} nodes, and the network has {count}. Open the network that they belong to.",
                    self.node_count()
                )
            });
        }
        names.find(name).ok_or_else(|| {
            let near = Directory::new(&network.nodes, folded).find(name);
            let hint = near.map(|node| format!(", but it has \"{}\"", network.name(node)));
            format!(
                "The network has no node \"{name:.80}\"{}.{} Correct the name, or open the network that it belongs to.",
                hint.unwrap_or_default(),
                self.other_unknown_names(name, names)
            )
        })
    }

    /// A sentence on the further names that the network lacks, so that all can be mended at once.
    fn other_unknown_names(&self, first: &str, names: &Directory) -> String {
        let mut seen = HashSet::from([first]);
        let ends = self.rows.iter().flat_map(DemandRow::ends);
        let unknown =
            Vec::from_iter(ends.filter(|end| seen.insert(end) && names.find(end).is_none()));
        if unknown.is_empty() { String::new() } else { format!(" Nor has it {}.", quoted(unknown)) }
    }
}
