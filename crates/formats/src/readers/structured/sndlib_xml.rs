//! SNDlib's XML. The figures of its links are capacities and costs, never lengths.

use contraflow_core::model::{Node, Position};

use super::record::Record;
use super::xml::{Xml, all, children};
use crate::input::Result;
use crate::sketch::{DemandUnit, Sketch};

const ENDS: [&str; 2] = ["source", "target"];

pub(super) fn matches(xml: &Xml) -> bool {
    ["networkStructure", "demands"].iter().any(|name| children(xml.root(), name).next().is_some())
}

pub(super) fn read(xml: &Xml) -> Result<Sketch> {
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
    Ok(sketch)
}

pub(super) fn unit_of(name: &str) -> DemandUnit {
    match name.trim() {
        "GBITPERSEC" => DemandUnit::Gbps,
        "MBITPERSEC" => DemandUnit::Other("Mb/s".into()),
        other => DemandUnit::Other(other.into()),
    }
}

pub(super) fn note_costs(sketch: &mut Sketch) {
    if !sketch.links.is_empty() {
        sketch.note("SNDlib's link figures are costs, not lengths, and were not used.");
    }
}

/// An element's children, as fields.
fn record<'a>(xml: &'a Xml, element: roxmltree::Node<'a, 'a>) -> Record<'a> {
    let children = element.children().filter(roxmltree::Node::is_element);
    let fields = children.filter_map(|it| Some((it.tag_name().name(), it.text()?.into())));
    Record { fields: fields.collect(), ..xml.record(element) }
}
