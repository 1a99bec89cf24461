use std::collections::BTreeMap;

use contraflow_core::{Ducts, LinkId, Modulation, Network, Node, NodeId, Outcome, Plan};
use serde::{Deserialize, Serialize};

use crate::clean::clean;
use crate::sketch::{Footing, Sketch};
use crate::{
    Choices, DemandList, Preview, ReadError, check_size, plan_file, structured, table, text,
    unknown,
};

/// How zip archives (xlsx, ods) and OLE files (xls) begin.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub file: String,
    pub format: String,
    /// Only if the file has links.
    pub network: Option<Network>,
    pub ducts: Ducts,
    /// Of a file that is only a list of nodes.
    pub nodes: Vec<Node>,
    pub demands: Option<DemandList>,
    /// Of a plan file, verified.
    pub outcome: Option<Outcome>,
    /// That of the outcome, unless it has backups, which a plan alone cannot hold.
    pub plan: Option<Plan>,
    pub modulations: Option<Vec<Modulation>>,
    /// The coordinates of a fibre's cores.
    pub layout: Option<Vec<(f64, f64)>>,
    /// Everything that was assumed, merged or dropped.
    pub notes: Vec<String>,
    pub preview: Option<Preview>,
    /// The file's id for each node, where the network may use the label.
    pub(crate) own_ids: Vec<String>,
    /// The links whose length is made up.
    pub(crate) stand_ins: Vec<LinkId>,
    /// Further names by which a file of demands may know the nodes.
    pub(crate) aliases: BTreeMap<String, NodeId>,
    pub(crate) footing: Footing,
    pub(crate) is_unit_open: bool,
}

/// The counts that `inspect` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub format: String,
    pub nodes: usize,
    pub links: usize,
    /// Only if every length is stated or follows from coordinates.
    pub total_km: Option<f64>,
    pub demands: usize,
    pub connected: bool,
    pub notes: Vec<String>,
}

/// Reads a file of any format, which its content tells. `file` is the name that errors give.
pub fn read(file: &str, bytes: &[u8], choices: &Choices) -> Result<Import, ReadError> {
    check_size(file, bytes.len() as u64)?;
    unknown::check_bytes(file, bytes)?;
    if WORKBOOKS.iter().any(|magic| bytes.starts_with(magic)) {
        return finish(file, table::read_workbook(file, bytes, choices)?, choices, Vec::new());
    }
    let (text, of_encoding) = text::decode(file, bytes)?;
    let fenced = text::unfence(&text);
    let (text, prose) = match &fenced {
        Some((inside, prose)) => (&inside[..], &prose[..]),
        None => (&*text, &[][..]),
    };
    let of_fence = (!prose.is_empty())
        .then(|| "Skipped the text outside the code fence, but for titles and units.".into());
    let content = match structured::read(file, text, prose, choices)? {
        Some(content) => content,
        None => table::read_text(file, text, prose, choices)?,
    };
    finish(file, content, choices, of_encoding.into_iter().chain(of_fence).collect())
}

/// What a reader has found.
pub(crate) enum Content<'a> {
    Sketch(Box<Sketch>),
    /// The text of a plan file.
    Plan(&'a str),
    Modulations(Vec<Modulation>),
    Layout(Vec<(f64, f64)>),
}

impl From<Sketch> for Content<'_> {
    fn from(sketch: Sketch) -> Self {
        Self::Sketch(Box::new(sketch))
    }
}

fn finish(
    file: &str,
    content: Content,
    choices: &Choices,
    notes: Vec<String>,
) -> Result<Import, ReadError> {
    let mut import = match content {
        Content::Sketch(sketch) => clean(file, *sketch, choices)?,
        Content::Plan(text) => read_plan(file, text)?,
        Content::Modulations(formats) => {
            Import { modulations: Some(formats), ..Import::named(file, "modulation-table") }
        }
        Content::Layout(cores) => {
            Import { layout: Some(cores), ..Import::named(file, "core-layout") }
        }
    };
    import.notes.splice(..0, notes);
    Ok(import)
}

fn read_plan(file: &str, text: &str) -> Result<Import, ReadError> {
    let plan_file::PlanFile { outcome, notes } = plan_file::open_stored(file, text.as_bytes())
        .map_err(|error| match error {
            plan_file::PlanError::Unreadable(error) => error,
            plan_file::PlanError::Invalid { fault, .. } => ReadError::new(
                file,
                format!("The plan is not valid: {fault}. Undo any edits, or make the plan again."),
            ),
        })?;
    let plan = &outcome.plan;
    let import = Import::of_network(file, "contraflow-plan", Network::clone(&plan.network));
    let demands = Some(DemandList::of_plan(file, plan));
    let plan = outcome.protected().next().is_none().then(|| Plan::clone(plan));
    Ok(Import {
        demands,
        plan,
        ducts: outcome.ducts.clone(),
        outcome: Some(outcome),
        notes,
        ..import
    })
}

impl Import {
    pub(crate) fn named(file: &str, format: &str) -> Self {
        Self { file: file.into(), format: format.into(), ..Self::default() }
    }

    /// A network that needed no reading, such as a built-in one.
    pub fn of_network(file: &str, format: &str, network: Network) -> Self {
        Self { network: Some(network), ..Self::named(file, format) }
    }

    /// Whether the lengths were implausible as they stood. A chosen unit overrules what was done about it.
    pub fn is_length_unit_open(&self) -> bool {
        self.is_unit_open
    }

    pub fn inspect(&self) -> Inspection {
        let (network, demands) = (self.network.as_ref(), self.demands.as_ref());
        let unlinked = || demands.map_or(self.nodes.len(), DemandList::node_count);
        Inspection {
            format: self.format.clone(),
            nodes: network.map_or_else(unlinked, |network| network.nodes.len()),
            links: network.map_or(0, |network| network.links.len()),
            total_km: network.filter(|_| self.stand_ins.is_empty()).map(|network| {
                network.links.iter().map(|link| link.metres).sum::<u64>() as f64 / 1000.0
            }),
            demands: demands.map_or(0, DemandList::count),
            connected: network.is_some_and(|network| network.pieces().len() == 1),
            notes: self.notes.clone(),
        }
    }
}
