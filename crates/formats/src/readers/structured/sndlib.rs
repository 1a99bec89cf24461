//! SNDlib's XML and its native text. The figures of their links are capacities and costs, never lengths.

use std::collections::BTreeSet;

use contraflow_core::model::{Node, Position};

use super::record::Record;
use super::xml::{Xml, all, children};
use crate::input::{Flaw, Result};
use crate::sketch::{DemandUnit, Sketch};

const ENDS: [&str; 2] = ["source", "target"];

pub(super) fn is_xml(xml: &Xml) -> bool {
    ["networkStructure", "demands"].iter().any(|name| children(xml.root(), name).next().is_some())
}

pub(super) fn read_xml(xml: &Xml) -> Result<Sketch> {
    let root = xml.root();
    let unit = all(root, "unit").find_map(|unit| unit.text()).unwrap_or_default();
    let mut sketch = Sketch { unit: unit_of(unit), ..Sketch::of("sndlib-xml") };
    let kind = all(root, "nodes").find_map(|nodes| nodes.attribute("coordinatesType"));
    for node in all(root, "node") {
        let point = children(node, "coordinates").next().unwrap_or(node);
        let position = record(xml, point).pair(&["x"], &["y"])?.map(|(x, y)| match kind {
            Some("geographical") => Position::Globe { lat: y, lon: x },
            _ => Position::Plane { x, y },
        });
        sketch.nodes.push(Node { position, ..Node::named(xml.record(node).required(&["id"])?) });
    }
    sketch.may_be_degrees = kind.is_none();
    for link in all(root, "link") {
        sketch.links.push(record(xml, link).link(ENDS, None)?);
    }
    for demand in all(root, "demand") {
        sketch.demands.push(record(xml, demand).demand(ENDS, &["demandValue"])?);
    }
    note_costs(&mut sketch);
    sketch.note_unused(
        "the demands'",
        ["admissiblePaths", "maxPathLength"]
            .into_iter()
            .filter(|name| all(root, name).next().is_some()),
    );
    Ok(sketch)
}

pub(super) fn is_native(text: &str) -> bool {
    let opens_nodes = |line: &str| {
        line.trim().strip_prefix("NODES").is_some_and(|rest| rest.trim_start().starts_with('('))
    };
    text.trim_start().starts_with("?SNDlib") || text.lines().any(opens_nodes)
}

/// The native text has sections in round brackets, with an entry on each line.
pub(super) fn read_native(text: &str) -> Result<Sketch> {
    let mut sketch =
        Sketch { unit: unit_of(""), may_be_degrees: true, ..Sketch::of("sndlib-native") };
    let (mut section, mut depth) = (("", 0), 0_usize);
    let mut unused = BTreeSet::new();
    for (line, number) in text.lines().zip(1_usize..) {
        let line = line.split('#').next().unwrap_or_default().trim();
        let mut words = line
            .split(|next: char| next.is_whitespace() || "()".contains(next))
            .filter(|word| !word.is_empty())
            .peekable();
        if depth == 0 && line.contains('(') {
            section = (words.next().unwrap_or_default(), number);
        } else if depth != 1 {
            words.by_ref().for_each(drop);
        }
        depth = (depth + line.matches('(').count()).saturating_sub(line.matches(')').count());
        if words.peek().is_none() {
            continue;
        }
        let record = |keys: &[&'static str]| {
            let fields = keys.iter().copied().zip(words.map(String::from)).collect();
            Record { place: format!("line {number}"), fields }
        };
        match section.0 {
            "META" => {
                if let Some(("unit", unit)) = line.split_once('=').map(|(a, b)| (a.trim(), b)) {
                    sketch.unit = unit_of(unit);
                }
            }
            "NODES" => {
                let node = record(&["id", "longitude", "latitude"]);
                let point = node.pair(&["longitude"], &["latitude"])?;
                let position = point.map(|(x, y)| Position::Plane { x, y });
                sketch.nodes.push(Node { position, ..Node::named(node.required(&["id"])?) });
            }
            "LINKS" => sketch.links.push(record(&["id", "source", "target"]).link(ENDS, None)?),
            "DEMANDS" => {
                let demand = record(&["id", "source", "target", "routing unit", "demand value"]);
                sketch.demands.push(demand.demand(ENDS, &["demand value"])?);
            }
            other => _ = unused.insert(other),
        }
    }
    if depth > 0 {
        let (name, number) = section;
        let message = format!(
            "The section \"{name:.40}\" never ends. Add the missing \")\", or fetch the whole file."
        );
        return Err(Flaw::at(format!("line {number}"), message));
    }
    note_costs(&mut sketch);
    sketch.note_unused("the sections", unused);
    Ok(sketch)
}

fn unit_of(name: &str) -> DemandUnit {
    match name.trim() {
        "GBITPERSEC" => DemandUnit::Gbps,
        "MBITPERSEC" => DemandUnit::Other("Mb/s".into()),
        other => DemandUnit::Other(other.into()),
    }
}

fn note_costs(sketch: &mut Sketch) {
    if !sketch.links.is_empty() {
        sketch
            .routine
            .push("SNDlib's link figures are costs, not lengths, and were not used.".into());
    }
}

/// An element's children, as fields.
fn record<'a>(xml: &'a Xml, element: roxmltree::Node<'a, 'a>) -> Record<'a> {
    let children = element.children().filter(roxmltree::Node::is_element);
    let fields = children.filter_map(|it| Some((it.tag_name().name(), it.text()?.into())));
    Record { fields: fields.collect(), ..xml.record(element) }
}
