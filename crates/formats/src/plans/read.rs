use std::collections::HashMap;
use std::sync::Arc;

use contraflow_core::physics::size_of_gbps;
use contraflow_core::{
    CoreRef, Demand, Duct, Fault, Hop, Lightpath, Link, Network, Node, NodeId, Outcome, Physics,
    Plan, Position, Reach, Signal, verify_outcome,
};

use super::document::{
    CoreRecord, Document, Header, LightpathRecord, LinkRecord, NodeRecord, UnservedRecord,
};
use super::keys::UnknownKeys;
use super::{FORMAT, PlanError, PlanFile, VERSION, stated};
use crate::input::unknown::{PROJECT_ADVICE, PROJECT_FORMAT};
use crate::input::{ReadError, decode};

/// Reads a plan file and verifies the plan. `file` is the name that errors give.
pub fn open(file: &str, bytes: &[u8]) -> Result<PlanFile, PlanError> {
    open_with(file, bytes, |outcome| verify_outcome(outcome).map(|()| None))
}

/// As [`open`], but a plan over its own limit on fibres gets only a note: the page has saved such
/// plans, as the nearest that a search came, and what users have stored must open.
pub(crate) fn open_stored(file: &str, bytes: &[u8]) -> Result<PlanFile, PlanError> {
    open_with(file, bytes, |outcome| {
        let fibres = outcome.plan.summary.fibres;
        let Some(most) = outcome.plan.settings.max_fibres.filter(|&most| most < fibres) else {
            return verify_outcome(outcome).map(|()| None);
        };
        let mut unlimited = outcome.clone();
        let plan = Arc::make_mut(&mut unlimited.plan);
        plan.settings.max_fibres = None;
        // That bound is for plans within the limit.
        plan.summary.crosstalk_bound = None;
        verify_outcome(&unlimited)?;
        Ok(Some(format!("The plan has {fibres} fibres, which is over its own limit of {most}.")))
    })
}

/// `check` may give a note.
fn open_with(
    file: &str,
    bytes: &[u8],
    check: fn(&Outcome) -> Result<Option<String>, Fault>,
) -> Result<PlanFile, PlanError> {
    let mut unknown = UnknownKeys::default();
    let (header, document) = parse(file, bytes, &mut unknown)?;
    let mut checked = || {
        for (place, given, understood) in [
            ("settings", &header.settings, serde_json::to_value(&document.settings)),
            ("summary", &header.summary, serde_json::to_value(&document.summary)),
            ("network", &header.network, serde_json::to_value(&document.network)),
        ] {
            unknown.add_surplus(place, given, &understood.unwrap_or_default())?;
        }
        let with_suspects = |Fault(reason)| Fault(reason + &unknown.suspects());
        let outcome = to_outcome(&document).map_err(with_suspects)?;
        let note = check(&outcome).map_err(with_suspects)?;
        let outcome = outcome.assessed();
        stated::check(&document, &outcome).map_err(with_suspects)?;
        Ok(PlanFile { outcome, notes: note.into_iter().chain(unknown.note()).collect() })
    };
    checked().map_err(|fault| PlanError::Invalid { file: file.into(), fault })
}

fn parse(
    file: &str,
    bytes: &[u8],
    unknown: &mut UnknownKeys,
) -> Result<(Header, Document), ReadError> {
    // Windows PowerShell redirects output as UTF-16.
    let text = decode(file, bytes).map(|(text, _)| text);
    let bytes = text.as_deref().map_or(bytes, str::as_bytes);
    let unreadable = |reason: &str| {
        ReadError::new(
            file,
            format!(
                "This is not a plan file: {reason}. Make one with `contraflow plan --json`, or save one from the page."
            ),
        )
    };
    if bytes.trim_ascii().is_empty() {
        return Err(unreadable("it is empty"));
    }
    let header: Header =
        serde_json::from_slice(bytes).map_err(|error| unreadable(&error.to_string()))?;
    if header.format.as_deref() == Some(PROJECT_FORMAT) {
        return Err(ReadError::new(file, PROJECT_ADVICE));
    }
    if header.format.as_deref() != Some(FORMAT) {
        return Err(unreadable(&format!("its \"format\" is not \"{FORMAT}\"")));
    }
    if let Some(version) = header.version.filter(|&version| version > VERSION) {
        let message = format!(
            "This plan is of version {version}, from a newer Contraflow; this one reads up to version {VERSION}. Update Contraflow to open it."
        );
        return Err(ReadError::new(file, message));
    }
    let mut json = serde_json::Deserializer::from_slice(bytes);
    let document = serde_ignored::deserialize(&mut json, |path| unknown.add_path(&path));
    let damaged = |error| {
        let suspects = unknown.suspects();
        ReadError::new(file, format!("The plan file is damaged: {error}{suspects}. Correct that."))
    };
    Ok((header, document.map_err(damaged)?))
}

fn size(gbps: f64) -> Result<u32, Fault> {
    size_of_gbps(gbps).ok_or_else(|| Fault(format!("the bit rate {gbps} Gb/s is out of range")))
}

fn to_outcome(document: &Document) -> Result<Outcome, Fault> {
    let mut index = Index {
        nodes: document.network.nodes.iter().map(|node| node.id.as_str()).zip(0..).collect(),
        hops: HashMap::new(),
    };
    let links =
        document.network.links.iter().map(|link| index.link(link)).collect::<Result<_, _>>()?;
    let network = Network { nodes: document.network.nodes.iter().map(to_node).collect(), links };
    index.hops = network.hops().map(|hop| (network.ends(hop), hop)).collect();
    let lightpath = |part: &str, record: &LightpathRecord, number: usize| {
        let blame = |Fault(reason)| {
            Fault(format!(
                "{part}lightpath {number} ({} → {}): {reason}",
                record.source, record.target
            ))
        };
        index.lightpath(record, &document.settings.settings.physics).map_err(blame)
    };
    let unserved = |record: &UnservedRecord| {
        Ok(Demand {
            source: index.node(&record.source)?,
            target: index.node(&record.target)?,
            size: size(record.gbps)?,
        })
    };
    let records = || document.lightpaths.iter().zip(1..);
    let plan = Plan {
        unserved: document.unserved.iter().map(unserved).collect::<Result<_, Fault>>()?,
        lightpaths: records()
            .map(|(record, number)| lightpath("", record, number))
            .collect::<Result<_, _>>()?,
        settings: document.settings.settings.clone(),
        traffic: document.settings.traffic,
        network: network.into(),
        summary: document.summary.papers,
    };
    let mut outcome = Outcome::unassessed(plan.into());
    if document.lightpaths.iter().any(|record| record.backup.is_some()) {
        if document.version < 2 {
            return Err(Fault("it has backups, which version 1 cannot hold".into()));
        }
        let backup = |(record, number): (&LightpathRecord, _)| {
            record
                .whole_backup()
                .map(|backup| lightpath("the backup of ", &backup, number))
                .transpose()
        };
        outcome.backups = records().map(backup).collect::<Result<_, _>>()?;
    }
    outcome.rules = document.settings.rules.clone();
    let in_gbps = outcome.plan.settings.physics.in_gbps;
    if document.version < 2 && in_gbps && outcome.rules.reach == Reach::Noise {
        return Err(Fault("its formats go by noise, which version 1 cannot hold".into()));
    }
    outcome.ducts = document.network.links.iter().map(to_duct).collect();
    outcome.kept = document.kept.unwrap_or(0);
    outcome.cost_bound = document.summary.cost_bound;
    Ok(outcome)
}

fn to_duct(record: &LinkRecord) -> Duct {
    let mut duct = Duct::default();
    duct.price = record.price;
    duct.installed = record.installed;
    duct.max_fibres = record.max_fibres;
    duct.risks = record.risks.clone().unwrap_or_default();
    duct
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

    fn link(&self, LinkRecord { a, b, km, .. }: &LinkRecord) -> Result<Link, Fault> {
        if *km < 0.0 {
            return Err(Fault(format!("the link {a}–{b} has the negative length {km}")));
        }
        Ok(Link { a: self.node(a)?, b: self.node(b)?, metres: (km * 1000.0).round() as u64 })
    }

    fn lightpath(&self, record: &LightpathRecord, physics: &Physics) -> Result<Lightpath, Fault> {
        let signal = |(gbps, name): (f64, &String)| {
            let place = physics.modulations.iter().position(|format| format.name == *name);
            Ok(Signal {
                mbps: size(gbps)?,
                modulation: place.ok_or_else(|| Fault(format!("there is no format \"{name}\"")))?,
            })
        };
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
            signal: record.gbps.zip(record.modulation.as_ref()).map(signal).transpose()?,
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
