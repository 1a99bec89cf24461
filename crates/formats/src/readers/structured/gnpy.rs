//! GNPy's JSON: ROADMs are the sites, and the spans between two of them add up to a link.

use std::collections::HashMap;

use contraflow_core::model::{Node, Position};
use serde_json::Value;

use super::json;
use super::record::Record;
use crate::input::{Choices, Flaw, Result};
use crate::readers::gnpy_line::{self, Line};
use crate::sketch::{DemandRow, DemandUnit, LinkEntry, Sketch};

/// The rate of a request that gives no bandwidth.
const USUAL_GBPS: f64 = 100.0;

const KINDS: [&str; 7] =
    ["roadm", "transceiver", "fiber", "ramanfiber", "fused", "edfa", "multiband_amplifier"];

/// The keys that are read, of an element or its `params`, and of a request or its bandwidth.
const ELEMENT_KEYS: [&str; 13] = [
    "uid",
    "type",
    "metadata",
    "params",
    "length",
    "length_units",
    "loss_coef",
    "loss_coef_per_frequency",
    "lumped_losses",
    "con_in",
    "con_out",
    "att_in",
    "loss",
];
const REQUEST_KEYS: [&str; 9] = [
    "request-id",
    "source",
    "destination",
    "src-tp-id",
    "dst-tp-id",
    "bidirectional",
    "path-constraints",
    "path_bandwidth",
    "explicit-route-objects",
];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Site,
    /// A transceiver at a ROADM. One that stands alone at the end of a line is a site.
    Client {
        roadm: usize,
    },
    /// A fibre, with its loss in dB/km and that of its connectors in dB.
    Fibre {
        km: f64,
        loss: Option<f64>,
        connectors: f64,
    },
    Splice {
        db: f64,
    },
    Amplifier,
}

impl Role {
    fn is_on_a_line(self) -> bool {
        !matches!(self, Self::Site | Self::Client { .. })
    }
}

struct Element<'a> {
    uid: String,
    role: Role,
    next: Vec<usize>,
    record: Record<'a>,
    value: &'a Value,
}

/// Reads a topology, services or both, which the YANG form and the API wrap in further objects.
/// `None` if the document has neither.
pub(super) fn read(document: &Value, choices: &Choices) -> Result<Option<Sketch>> {
    let topology = json::find(document, |value| {
        let elements = json::field(value, "elements");
        elements.is_array() && !elements[0]["data"].is_object()
    });
    let mut sketch = topology.map(read_topology).transpose()?;
    if let Some(services) = json::find(document, |it| json::field(it, "path-request").is_array()) {
        read_services(services, choices, sketch.get_or_insert(Sketch::of("gnpy-services")))?;
    }
    Ok(sketch)
}

fn read_topology(topology: &Value) -> Result<Sketch> {
    let elements = elements(topology)?;
    let mut sketch = Sketch { known_by_label: true, ..Sketch::of("gnpy-json") };
    let (mut passed, mut uncounted) = (vec![false; elements.len()], Vec::new());
    for site in elements.iter().filter(|element| element.role == Role::Site) {
        sketch.nodes.push(node(site)?);
        let mut ahead = Vec::from_iter(site.next.iter().map(|&next| (next, Line::default())));
        while let Some((at, mut line)) = ahead.pop() {
            let element = &elements[at];
            match element.role {
                Role::Site => {
                    let place = format!("{:.80} → {:.80}", site.uid, element.uid);
                    uncounted.extend(line.has_uncounted_loss().then(|| place.clone()));
                    let link = LinkEntry::new(place, &site.uid, &element.uid);
                    sketch.links.push(LinkEntry { km: Some(line.km), line: line.finish(), ..link });
                    continue;
                }
                Role::Client { .. } => continue,
                _ if std::mem::replace(&mut passed[at], true) => continue,
                Role::Fibre { km, loss, connectors } => line.fibre(km, loss, connectors),
                Role::Splice { db } => line.splice(db),
                Role::Amplifier => line.amplifier(),
            }
            ahead.extend(element.next.iter().map(|&next| (next, line.clone())));
        }
    }
    for element in &elements {
        let site = match element.role {
            Role::Client { roadm } => &elements[roadm],
            Role::Site => element,
            _ => continue,
        };
        sketch.aliases.push((site_name(&element.uid).into(), site.uid.clone()));
    }
    sketch
        .routine
        .push("The ROADMs are the nodes, and the spans between them were added up.".into());
    sketch.routine.push(gnpy_line::NOTE.into());
    sketch.tally(gnpy_line::UNCOUNTED, &uncounted);
    let parts = elements.iter().flat_map(|element| [element.value, &element.value["params"]]);
    sketch
        .note_unused("the elements'", parts.flat_map(|part| json::other_keys(part, &ELEMENT_KEYS)));
    let pumped = elements.iter().filter(|element| kind(&element.record) == "ramanfiber");
    sketch.tally("Raman fibres, whose gain is not counted", pumped.map(|element| &element.uid));
    let unknown =
        elements.iter().filter(|element| !KINDS.contains(&kind(&element.record).as_str()));
    sketch.tally("Elements of a type that is not known, taken for fibres if they have a length, and else for amplifiers", unknown.map(|element| &element.uid));
    let stray = elements.iter().zip(passed).filter_map(|(element, passed)| {
        (element.role.is_on_a_line() && (!passed || element.next.is_empty()))
            .then_some(&element.uid)
    });
    sketch.tally("Elements that join no two sites, dropped", stray);
    Ok(sketch)
}

fn elements<'a>(topology: &'a Value) -> Result<Vec<Element<'a>>> {
    let mut elements = Vec::new();
    for (record, value) in json::entries(topology, "elements") {
        let role = match kind(&record).as_str() {
            "roadm" | "transceiver" => Role::Site,
            "fiber" | "ramanfiber" => fibre(&record, &value["params"])?,
            "fused" => {
                let params = json::record(record.place.clone(), &value["params"]);
                Role::Splice { db: params.number(&["loss"])?.unwrap_or(gnpy_line::SPLICE_DB) }
            }
            _ if value["params"].get("length").is_some() => fibre(&record, &value["params"])?,
            _ => Role::Amplifier,
        };
        let uid = record.required(&["uid"])?;
        elements.push(Element { uid, role, next: Vec::new(), record, value });
    }
    let index: HashMap<_, _> = elements.iter().map(|it| it.uid.clone()).zip(0_usize..).collect();
    let kinds = Vec::from_iter(elements.iter().map(|element| kind(&element.record)));
    for (record, _) in json::entries(topology, "connections") {
        let find = |key| {
            let uid = record.required(&[key])?;
            index.get(&uid).copied().ok_or_else(|| {
                record.error(format!("No element is called \"{uid:.80}\". Correct it, or add one."))
            })
        };
        let (from, to) = (find("from_node")?, find("to_node")?);
        elements[from].next.push(to);
        for (one, other) in [(from, to), (to, from)] {
            if kinds[one] == "transceiver" && kinds[other] == "roadm" {
                elements[one].role = Role::Client { roadm: other };
            }
        }
    }
    Ok(elements)
}

fn kind(record: &Record) -> String {
    bare(&record.text(&["type"]).unwrap_or_default())
}

/// A word without the prefix of the YANG form.
fn bare(word: &str) -> String {
    word.rsplit(':').next().unwrap_or_default().to_lowercase()
}

fn fibre(element: &Record, value: &Value) -> Result<Role> {
    let params = json::record(element.place.clone(), value);
    let figure = |value: &Value| json::text(value).trim().parse::<f64>().ok();
    let list = |key: &str| json::field(value, key).as_array().into_iter().flatten();
    // The loss may be given for several frequencies.
    let by_frequency = Vec::from_iter(
        (value["loss_coef"]["value"].as_array().into_iter().flatten())
            .chain(list("loss_coef_per_frequency").map(|it| &it["loss_coef_value"]))
            .filter_map(figure),
    );
    let loss = match by_frequency.len() {
        0 => params.number(&["loss_coef"])?,
        count => Some(by_frequency.iter().sum::<f64>() / count as f64),
    };
    let mut connectors: f64 = list("lumped_losses").filter_map(|it| figure(&it["loss"])).sum();
    for key in ["con_in", "con_out", "att_in"] {
        connectors += params.number(&[key])?.unwrap_or(0.0);
    }
    Ok(Role::Fibre { km: length(&params)?, loss, connectors })
}

fn length(params: &Record) -> Result<f64> {
    let written = params.required(&["length"])?;
    let length = params.number(&["length"])?.filter(|length| *length >= 0.0).ok_or_else(|| {
        params.error(format!("The length \"{written:.40}\" is not 0 or more. Correct it."))
    })?;
    match params.text(&["length_units"]).map(|unit| bare(&unit)).as_deref() {
        None | Some("km") => Ok(length),
        Some("m") => Ok(length / 1000.0),
        Some(unit) => {
            Err(params.error(format!("The unit \"{unit:.40}\" is not known. Use km or m.")))
        }
    }
}

fn node(site: &Element) -> Result<Node> {
    let metadata = &site.value["metadata"];
    let location = metadata.get("location").unwrap_or(metadata);
    let location = json::record(site.record.place.clone(), location);
    let position = location.pair(&["longitude"], &["latitude"])?;
    Ok(Node {
        id: site.uid.clone(),
        label: location.text(&["city"]).or(site.uid.strip_prefix("roadm ").map(Into::into)),
        position: position.map(|(lon, lat)| Position::Globe { lat, lon }),
    })
}

/// The name of a transceiver's site.
fn site_name(transceiver: &str) -> &str {
    transceiver.strip_prefix("trx ").unwrap_or(transceiver)
}

/// Adds the service requests, as demands in Gb/s.
fn read_services(services: &Value, choices: &Choices, sketch: &mut Sketch) -> Result<()> {
    sketch.unit = DemandUnit::Gbps;
    let (mut rateless, mut routed) = (Vec::new(), Vec::new());
    for (record, request) in json::entries(services, "path-request") {
        let place = record.place.clone();
        let name = record.text(&["request-id"]).filter(|_| !choices.as_released);
        let named = |error: Flaw| error.naming("demand", name.as_deref());
        let end =
            |keys| record.required(keys).map_err(named).map(|name| site_name(&name).to_owned());
        let (source, target) =
            (end(&["source", "src-tp-id"])?, end(&["destination", "dst-tp-id"])?);
        let bandwidth = json::record(place.clone(), &request["path-constraints"]["te-bandwidth"]);
        let bits =
            bandwidth.number(&["path_bandwidth"]).map_err(named)?.filter(|&bits| bits != 0.0);
        rateless.extend(bits.is_none().then(|| place.clone()));
        routed.extend(request["explicit-route-objects"].is_object().then(|| place.clone()));
        let size = bits.map_or(USUAL_GBPS, |bits| bits / 1e9);
        let row = DemandRow { place, source, target, size, name: name.map(Into::into) };
        let back = row.reversed();
        sketch.demands.push(row);
        sketch.demands.extend((request["bidirectional"] == true).then_some(back));
    }
    let disjoint = json::entries(services, "synchronization").map(|(record, _)| record.place);

    let requests = json::entries(services, "path-request").map(|(_, request)| request);
    let parts =
        requests.flat_map(|request| [request, &request["path-constraints"]["te-bandwidth"]]);
    sketch
        .note_unused("the requests'", parts.flat_map(|part| json::other_keys(part, &REQUEST_KEYS)));
    sketch.tally("Requests with no path_bandwidth, given 100 Gb/s", &rateless);
    sketch.tally("Requests with a route of their own, which was not used", &routed);
    sketch.tally("Constraints that routes be disjoint, which were not used", disjoint);
    Ok(())
}
