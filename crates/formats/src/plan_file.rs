//! The plan file: JSON that names nodes, and counts fibres, cores and slots from 1.

use std::collections::HashMap;

use contraflow_core::{
    CoreRef, Fault, Hop, Lightpath, Link, Network, Node, NodeId, Plan, Position, Settings, Summary,
    Traffic, verify,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::ReadError;

const FORMAT: &str = "contraflow-plan";
const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PlanError {
    /// It is not a plan file.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    /// It is one, but the plan breaks a rule.
    #[error("{file}: the plan is not valid: {fault}.")]
    Invalid { file: String, fault: Fault },
}

#[derive(Serialize, Deserialize)]
struct Document {
    format: String,
    version: u64,
    settings: SettingsRecord,
    network: NetworkRecord,
    summary: Summary,
    lightpaths: Vec<LightpathRecord>,
}

/// What every version of the file begins with.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Serialize, Deserialize)]
struct SettingsRecord {
    #[serde(flatten)]
    settings: Settings,
    traffic: Option<Traffic>,
}

#[derive(Serialize, Deserialize)]
struct NetworkRecord {
    nodes: Vec<NodeRecord>,
    links: Vec<LinkRecord>,
}

#[derive(Default, Serialize, Deserialize)]
struct NodeRecord {
    id: String,
    label: Option<String>,
    lat: Option<f64>,
    lon: Option<f64>,
    x: Option<f64>,
    y: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct LinkRecord {
    a: String,
    b: String,
    km: f64,
}

#[derive(Serialize, Deserialize)]
struct LightpathRecord {
    source: String,
    target: String,
    slots: i64,
    reserved: i64,
    first_slot: i64,
    path: Vec<String>,
    cores: Vec<CoreRecord>,
}

#[derive(Serialize, Deserialize)]
struct CoreRecord {
    fibre: i64,
    core: i64,
}

/// The plan as JSON, one lightpath a line.
pub fn write(plan: &Plan) -> String {
    let network = &plan.network;
    let link = |link: &Link| LinkRecord {
        a: network.name(link.a).into(),
        b: network.name(link.b).into(),
        km: link.km(),
    };
    let head = Document {
        format: FORMAT.into(),
        version: VERSION,
        settings: SettingsRecord { settings: plan.settings.clone(), traffic: plan.traffic },
        network: NetworkRecord {
            nodes: network.nodes.iter().map(node_record).collect(),
            links: network.links.iter().map(link).collect(),
        },
        summary: plan.summary,
        lightpaths: Vec::new(),
    };
    let mut head = serde_json::to_value(head).unwrap_or_default();
    drop_nulls(&mut head);
    let fields = head.as_object().into_iter().flatten().filter(|(key, _)| *key != "lightpaths");
    let fields: String = fields.map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();
    let lines = plan
        .lightpaths
        .iter()
        .filter_map(|lightpath| serde_json::to_string(&lightpath_record(plan, lightpath)).ok());
    format!(
        "{{\n{fields}  \"lightpaths\": [\n    {}\n  ]\n}}\n",
        Vec::from_iter(lines).join(",\n    ")
    )
}

pub(crate) fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

fn node_record(node: &Node) -> NodeRecord {
    let record =
        NodeRecord { id: node.id.clone(), label: node.label.clone(), ..NodeRecord::default() };
    match node.position {
        Some(Position::Globe { lat, lon }) => {
            NodeRecord { lat: Some(lat), lon: Some(lon), ..record }
        }
        Some(Position::Plane { x, y }) => NodeRecord { x: Some(x), y: Some(y), ..record },
        None => record,
    }
}

fn lightpath_record(plan: &Plan, lightpath: &Lightpath) -> LightpathRecord {
    let name = |node| plan.network.name(node).to_owned();
    let from_one = |index: u32| i64::from(index) + 1;
    LightpathRecord {
        source: name(lightpath.source),
        target: name(lightpath.target),
        slots: lightpath.slots.into(),
        reserved: lightpath.reserved.into(),
        first_slot: from_one(lightpath.first_slot),
        path: lightpath.path(&plan.network).into_iter().map(name).collect(),
        cores: lightpath
            .cores
            .iter()
            .map(|at| CoreRecord { fibre: from_one(at.fibre), core: from_one(at.core) })
            .collect(),
    }
}

/// Reads a plan file and verifies the plan. `file` is the name that errors give.
pub fn read(file: &str, bytes: &[u8]) -> Result<Plan, PlanError> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let unreadable = |reason: &str| {
        ReadError::new(
            file,
            format!(
                "This is not a plan file: {reason}. Make one with `contraflow plan --json`, or save one from the page."
            ),
        )
    };
    if bytes.trim_ascii().is_empty() {
        return Err(unreadable("it is empty").into());
    }
    let header: Header =
        serde_json::from_slice(bytes).map_err(|error| unreadable(&error.to_string()))?;
    if header.format.as_deref() != Some(FORMAT) {
        return Err(unreadable(&format!("its \"format\" is not \"{FORMAT}\"")).into());
    }
    if let Some(version) = header.version.filter(|&version| version > VERSION) {
        let message = format!(
            "This plan is of version {version}, from a newer Contraflow; this one reads up to version {VERSION}. Update Contraflow to open it."
        );
        return Err(ReadError::new(file, message).into());
    }
    let document: Document =
        serde_json::from_slice(bytes).map_err(|error| unreadable(&error.to_string()))?;
    let checked = to_plan(&document).and_then(|plan| verify(&plan).map(|()| plan));
    checked.map_err(|fault| PlanError::Invalid { file: file.into(), fault })
}

fn to_plan(document: &Document) -> Result<Plan, Fault> {
    let mut index = Index {
        nodes: document.network.nodes.iter().map(|node| node.id.as_str()).zip(0..).collect(),
        hops: HashMap::new(),
    };
    let links =
        document.network.links.iter().map(|link| index.link(link)).collect::<Result<_, _>>()?;
    let network = Network { nodes: document.network.nodes.iter().map(to_node).collect(), links };
    index.hops = network.hops().map(|hop| (network.ends(hop), hop)).collect();
    let lightpath = |(record, number): (&LightpathRecord, usize)| {
        let blame = |Fault(reason)| {
            Fault(format!("lightpath {number} ({} → {}): {reason}", record.source, record.target))
        };
        index.lightpath(record).map_err(blame)
    };
    Ok(Plan {
        lightpaths: document.lightpaths.iter().zip(1..).map(lightpath).collect::<Result<_, _>>()?,
        settings: document.settings.settings.clone(),
        traffic: document.settings.traffic,
        network: network.into(),
        summary: document.summary,
    })
}

fn to_node(record: &NodeRecord) -> Node {
    let on_globe = record.lat.zip(record.lon).map(|(lat, lon)| Position::Globe { lat, lon });
    let on_plane = record.x.zip(record.y).map(|(x, y)| Position::Plane { x, y });
    Node { id: record.id.clone(), label: record.label.clone(), position: on_globe.or(on_plane) }
}

/// Turns the file's names into the network's indices.
struct Index<'a> {
    nodes: HashMap<&'a str, NodeId>,
    hops: HashMap<(NodeId, NodeId), Hop>,
}

impl Index<'_> {
    fn node(&self, name: &str) -> Result<NodeId, Fault> {
        self.nodes
            .get(name)
            .copied()
            .ok_or_else(|| Fault(format!("the network has no node \"{name}\"")))
    }

    fn link(&self, LinkRecord { a, b, km }: &LinkRecord) -> Result<Link, Fault> {
        if *km < 0.0 {
            return Err(Fault(format!("the link {a}–{b} has the negative length {km}")));
        }
        Ok(Link { a: self.node(a)?, b: self.node(b)?, metres: (km * 1000.0).round() as u64 })
    }

    fn lightpath(&self, record: &LightpathRecord) -> Result<Lightpath, Fault> {
        if record.cores.len() + 1 != record.path.len() {
            return Err(Fault("it needs one core for each link of its path".into()));
        }
        let step = |(ends, at): (&[String], &CoreRecord)| {
            let hop = self.hops.get(&(self.node(&ends[0])?, self.node(&ends[1])?));
            let hop =
                *hop.ok_or_else(|| Fault(format!("there is no link {}–{}", ends[0], ends[1])))?;
            Ok(CoreRef {
                hop,
                fibre: counted("fibre", at.fibre, 1)?,
                core: counted("core", at.core, 1)?,
            })
        };
        Ok(Lightpath {
            source: self.node(&record.source)?,
            target: self.node(&record.target)?,
            slots: counted("slots", record.slots, 0)?,
            reserved: counted("reserved", record.reserved, 0)?,
            first_slot: counted("first_slot", record.first_slot, 1)?,
            cores: record.path.windows(2).zip(&record.cores).map(step).collect::<Result<_, _>>()?,
        })
    }
}

/// A number that the file counts from `base`, counted from 0.
fn counted(field: &str, value: i64, base: i64) -> Result<u32, Fault> {
    u32::try_from(value.saturating_sub(base))
        .map_err(|_| Fault(format!("its {field} is {value}, which is out of range")))
}
