use std::collections::HashMap;

use contraflow_core::model::{
    Assessment, CoreRef, Demand, DemandLabel, Hop, Length, Link, LinkId, Modulation, Network, Node,
    NodeId, Plan, Position, Rate, Segment, Service, Size, Spans, Summary, readable,
};
use contraflow_core::verify::{Fault, verify};

use super::document::{
    CoreRecord, Document, Header, LightpathRecord, LinkRecord, NodeRecord, OneOrList,
    SummaryRecord, UnservedRecord,
};
use super::keys::{UnknownKeys, dotted};
use super::write::has_own_lines;
use super::{FORMAT, PlanError, PlanFile, VERSION, stated};
use crate::input::unknown::{PROJECT_ADVICE, PROJECT_FORMAT};
use crate::input::{ReadError, decode, names_format};

/// Reads a plan file and verifies the plan. `file` is the name that errors give.
pub fn read(file: &str, bytes: &[u8]) -> Result<PlanFile, PlanError> {
    read_up_to(file, bytes, VERSION)
}

/// Whether a text is JSON that calls itself a plan. Finding that out takes no memory.
pub(crate) fn is_plan(text: &str) -> bool {
    #[derive(serde::Deserialize)]
    struct Named {
        format: String,
    }
    let is_cut_short =
        |error: serde_json::Error| error.is_eof() && names_format(text.as_bytes(), FORMAT);
    text.trim_start().starts_with('{')
        && serde_json::from_str(text).map_or_else(is_cut_short, |it: Named| it.format == FORMAT)
}

/// As [`read`], but refuses any version after `newest`.
pub(crate) fn read_up_to(file: &str, bytes: &[u8], newest: u64) -> Result<PlanFile, PlanError> {
    read_with(file, bytes, newest, |plan| verify(plan).map(|()| None))
}

/// As [`read_up_to`], but a plan over its own limit on fibres gets only a note: the page has saved such
/// plans, as the nearest that a search came, and what users have stored must open.
pub(crate) fn read_stored(file: &str, bytes: &[u8], newest: u64) -> Result<PlanFile, PlanError> {
    read_with(file, bytes, newest, |plan| {
        let fibres = plan.summary.fibres;
        let Some(most) = plan.rules.max_fibres.filter(|&most| most < fibres) else {
            return verify(plan).map(|()| None);
        };
        let mut unlimited = plan.clone();
        unlimited.rules.max_fibres = None;
        // That bound is for plans within the limit.
        unlimited.summary.crosstalk_bound = None;
        verify(&unlimited)?;
        Ok(Some(format!("The plan has {fibres} fibres, which is over its own limit of {most}.")))
    })
}

/// `check` may give a note.
fn read_with(
    file: &str,
    bytes: &[u8],
    newest: u64,
    check: fn(&Plan) -> Result<Option<String>, Fault>,
) -> Result<PlanFile, PlanError> {
    let mut unknown = UnknownKeys::default();
    let (header, document) = parse(file, bytes, newest, &mut unknown)?;
    let mut checked = || {
        for (place, given, understood) in [
            ("settings", &header.settings, serde_json::to_value(&document.settings)),
            ("summary", &header.summary, serde_json::to_value(&document.summary)),
            ("network", &header.network, serde_json::to_value(&document.network)),
        ] {
            unknown.add_surplus(place, given, &understood.unwrap_or_default())?;
        }
        let with_suspects = |Fault(reason)| Fault(reason + &unknown.suspects());
        let plan = to_plan(&document).map_err(with_suspects)?;
        let note = check(&plan).map_err(with_suspects)?;
        let plan = plan.assessed();
        stated::check(&document, &plan).map_err(with_suspects)?;
        Ok(PlanFile { plan, notes: note.into_iter().chain(unknown.note()).collect() })
    };
    checked().map_err(|fault| PlanError::Invalid { file: file.into(), fault })
}

fn parse(
    file: &str,
    bytes: &[u8],
    newest: u64,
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
    if let Some(version) = header.version.filter(|&version| version > newest) {
        let message = format!(
            "This plan is of version {version}, from a newer Contraflow; this one reads up to version {newest}. Update Contraflow to open it."
        );
        return Err(ReadError::new(file, message));
    }
    let mut json = serde_json::Deserializer::from_slice(bytes);
    let document = serde_ignored::deserialize(&mut json, |path| unknown.add(dotted(&path)));
    let damaged = |error: String| {
        let suspects = unknown.suspects();
        ReadError::new(file, format!("The plan file is damaged: {error}{suspects}. Correct that."))
    };
    let document: Document = document.map_err(|error| damaged(error.to_string()))?;
    let lacks_end = |it: &LightpathRecord| it.source.is_none() || it.target.is_none();
    if let Some(place) = document.lightpaths.iter().position(lacks_end) {
        return Err(damaged(format!("lightpath {} lacks its `source` or `target`", place + 1)));
    }
    let backups = document.lightpaths.iter().filter_map(|record| record.backup.as_deref());
    for key in backups.flat_map(LightpathRecord::keys_of_no_backup) {
        unknown.add(format!("lightpaths.backup.{key}"));
    }
    Ok((header, document))
}

fn rate(gbps: f64) -> Result<Rate, Fault> {
    Rate::from_gbps(gbps)
        .ok_or_else(|| Fault(format!("the bit rate {} Gb/s is out of range", readable(gbps))))
}

/// The plan as the file states it, not yet verified or assessed.
fn to_plan(document: &Document) -> Result<Plan, Fault> {
    let (catalogue, rules, solver) = document.settings.to_model();
    let mut index = Index {
        nodes: document.network.nodes.iter().map(|node| node.id.as_str()).zip(0..).collect(),
        links: HashMap::new(),
        formats: &catalogue.formats,
    };
    let links =
        document.network.links.iter().map(|link| index.link(link)).collect::<Result<_, _>>()?;
    let network = Network { nodes: document.network.nodes.iter().map(to_node).collect(), links };
    if let Some(link) = network.first_parallel_link().filter(|_| document.version < 3) {
        let LinkRecord { a, b, .. } = &document.network.links[link];
        let version = document.version;
        return Err(Fault(format!(
            "the link {a}–{b} is listed twice, which version {version} cannot hold"
        )));
    }
    index.links = network.links_by_ends();
    let unserved = |record: &UnservedRecord| {
        let size = rules.unit.size(rate(record.gbps)?.mbps());
        let (source, target) = (index.node(&record.source)?, index.node(&record.target)?);
        Ok(Demand { source, target, size, name: record.name.clone() })
    };
    let services =
        document.lightpaths.iter().zip(1..).map(|(it, number)| index.service(it, number));
    let plan = Plan {
        unserved: document.unserved.iter().map(unserved).collect::<Result<_, Fault>>()?,
        services: services.collect::<Result<_, _>>()?,
        network: network.into(),
        catalogue,
        rules,
        solver,
        traffic: document.settings.traffic,
        kept: document.kept.unwrap_or(0),
        summary: to_summary(&document.summary),
        assessment: Assessment::default(),
    };
    check_version(&plan, document.version)?;
    Ok(plan)
}

/// A file must not claim a version whose readers would misread it.
fn check_version(plan: &Plan, version: u64) -> Result<(), Fault> {
    if version < 3 && has_own_lines(plan) {
        return Err(Fault(format!(
            "its links have their own loss or spans, which version {version} cannot hold"
        )));
    }
    if version < 2 && plan.has_backups() {
        return Err(Fault("it has backups, which version 1 cannot hold".into()));
    }
    if version < 2 && plan.rules.is_by_noise() {
        return Err(Fault("its formats go by noise, which version 1 cannot hold".into()));
    }
    Ok(())
}

fn to_summary(record: &SummaryRecord) -> Summary {
    Summary {
        fibres: record.fibres,
        crosstalk: record.crosstalk,
        average_crosstalk: record.average_crosstalk,
        order: record.order,
        lower_bound: record.lower_bound,
        optimal: record.optimal,
        crosstalk_bound: record.crosstalk_bound,
        cost_bound: record.cost_bound,
    }
}

fn to_node(record: &NodeRecord) -> Node {
    let on_globe = record.lat.zip(record.lon).map(|(lat, lon)| Position::Globe { lat, lon });
    let on_plane = record.x.zip(record.y).map(|(x, y)| Position::Plane { x, y });
    Node { id: record.id.clone(), label: record.label.clone(), position: on_globe.or(on_plane) }
}

/// Turns the file's names into the network's indices.
struct Index<'a> {
    nodes: HashMap<&'a str, NodeId>,
    /// The links that have each pair of [ends](Link::ends).
    links: HashMap<[NodeId; 2], Vec<LinkId>>,
    formats: &'a [Modulation],
}

impl Index<'_> {
    fn node(&self, name: &str) -> Result<NodeId, Fault> {
        self.nodes
            .get(name)
            .copied()
            .ok_or_else(|| Fault(format!("the network has no node \"{name}\"")))
    }

    fn link(&self, record: &LinkRecord) -> Result<Link, Fault> {
        let LinkRecord { a, b, km, .. } = record;
        if *km < 0.0 {
            return Err(Fault(format!(
                "the link {a}–{b} has the negative length {}",
                readable(*km)
            )));
        }
        let mut link = Link::new(self.node(a)?, self.node(b)?, Length::from_km(*km));
        link.name = record.name.clone();
        link.duct.price = record.price;
        link.duct.installed = record.installed;
        link.duct.max_fibres = record.max_fibres;
        link.duct.risks = record.risks.clone().unwrap_or_default();
        link.line.loss = match &record.loss {
            None => Vec::new(),
            Some(OneOrList::One(loss)) => vec![*loss],
            Some(OneOrList::List(losses)) => losses.clone(),
        };
        link.line.spans = match &record.spans {
            None => Spans::Usual,
            Some(OneOrList::One(count)) => Spans::Equal(*count),
            Some(OneOrList::List(km)) => {
                Spans::Listed(km.iter().copied().map(Length::from_km).collect())
            }
        };
        match link.line.fault(link.length) {
            Some(fault) => Err(Fault(format!("the link {a}–{b} {fault}"))),
            None => Ok(link),
        }
    }

    /// `number` is the lightpath's place in the file, from 1.
    fn service(&self, record: &LightpathRecord, number: usize) -> Result<Service, Fault> {
        let [from, to] = [&record.source, &record.target].map(|it| it.as_deref().unwrap_or("?"));
        let blame = |part: &'static str| {
            move |Fault(reason)| {
                let label =
                    DemandLabel { from: from.into(), to: to.into(), name: record.name.clone() };
                Fault(format!("{part}lightpath {number} ({label}): {reason}"))
            }
        };
        let has_rate = record.gbps.is_some();
        let working = self.segment(record, has_rate).map_err(blame(""))?;
        let demand = || {
            let size = match record.gbps.filter(|_| working.format.is_some()) {
                Some(gbps) => Size::Rate(rate(gbps)?),
                None => Size::Slots(working.slots),
            };
            let name = record.name.clone();
            Ok(Demand { source: self.node(from)?, target: self.node(to)?, size, name })
        };
        let demand = demand().map_err(blame(""))?;
        let backup = record.backup.as_ref().map(|backup| self.segment(backup, has_rate));
        let backup = backup.transpose().map_err(blame("the backup of "))?;
        Ok(Service { demand, working: working.into(), backup: backup.map(Into::into) })
    }

    /// `number` is the place of the hop's link, from 1, if the file gives it.
    fn hop(&self, from: &str, to: &str, number: Option<i64>) -> Result<Hop, Fault> {
        let (a, b) = (self.node(from)?, self.node(to)?);
        let between = self.links.get(&[a.min(b), a.max(b)]).map_or(&[][..], Vec::as_slice);
        let link = match (between, number) {
            ([], _) => Err(format!("there is no link {from}–{to}")),
            (&[only], None) => Ok(only),
            (_, None) => Err(format!(
                "several links join {from} and {to}, and it has no \"links\" to say which it takes"
            )),
            (_, Some(number)) => {
                let link = usize::try_from(number.saturating_sub(1)).ok();
                link.filter(|link| between.binary_search(link).is_ok()).ok_or_else(|| {
                    format!("its \"links\" has {number}, which does not join {from} and {to}")
                })
            }
        };
        Ok(Hop::new(link.map_err(Fault)?, a < b))
    }

    /// A format counts only for a demand that has a bit rate.
    fn segment(&self, record: &LightpathRecord, has_rate: bool) -> Result<Segment, Fault> {
        let format = |name: &String| {
            let place = self.formats.iter().position(|format| format.name == *name);
            place.ok_or_else(|| Fault(format!("there is no format \"{name}\"")))
        };
        if record.cores.len() + 1 != record.path.len() {
            return Err(Fault("it needs one core for each link of its path".into()));
        }
        if record.links.as_ref().is_some_and(|links| links.len() != record.cores.len()) {
            return Err(Fault(
                "its \"links\" must have one number for each link of its path".into(),
            ));
        }
        let step = |(place, at): (usize, &CoreRecord)| {
            let number = record.links.as_ref().map(|links| links[place]);
            Ok(CoreRef {
                hop: self.hop(&record.path[place], &record.path[place + 1], number)?,
                fibre: counted("fibre", at.fibre, 1)?,
                core: counted("core", at.core, 1)?,
            })
        };
        Ok(Segment {
            slots: counted("slots", record.slots, 0)?,
            format: record.modulation.as_ref().filter(|_| has_rate).map(format).transpose()?,
            reserved: counted("reserved", record.reserved, 0)?,
            first_slot: counted("first_slot", record.first_slot, 1)?,
            cores: record.cores.iter().enumerate().map(step).collect::<Result<_, _>>()?,
        })
    }
}

/// A number that the file counts from `base`, counted from 0.
fn counted(field: &str, value: i64, base: i64) -> Result<u32, Fault> {
    u32::try_from(value.saturating_sub(base))
        .map_err(|_| Fault(format!("its {field} is {value}, which is out of range")))
}
