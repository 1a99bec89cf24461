//! The formats that are not tables, and how each is told from its content.

mod flex_grid_sim;
mod frames;
mod geojson;
mod gml;
mod gnpy;

mod graph;
mod graphml;
mod json;
mod json_demands;
mod keys;
mod length;
mod line_names;
mod net2plan;
mod networkx_text;
mod node_link;
mod record;
mod relaxed;
mod sndlib;
mod xml;

use serde_json::Value;

use super::Content;
use super::table::words;
use crate::input::text::Remark;
use crate::input::{Choices, Flaw, LengthUnit, Result, unknown};
use crate::sketch::{DemandUnit, Sketch, UnitBasis};

/// None if the text can only be a table.
pub(crate) fn read<'a>(
    file: &str,
    text: &'a str,
    prose: &[Remark],
    choices: &Choices,
) -> Result<Option<Content<'a>>> {
    let remarked_unit = remarks(text, prose)
        .find_map(words::length_unit_in_remark)
        .filter(|&unit| unit != LengthUnit::Km && choices.length_unit.is_none());
    let choices =
        &Choices { length_unit: choices.length_unit.or(remarked_unit), ..choices.clone() };
    let mut sketch = if xml::matches(text) {
        read_xml(text, choices)?
    } else if unknown::is_dot(text) {
        return Ok(None);
    } else if networkx_text::is_edge_list(text) {
        networkx_text::read_edge_list(text, choices)?
    } else if let Some(sketch) = networkx_text::read_calls(text, choices)? {
        sketch
    } else if let Some(start) = json::start(text) {
        let document = json::parse(text, start)?;
        if document["format"] == unknown::PROJECT_FORMAT {
            return Err(Flaw::new(unknown::PROJECT_ADVICE));
        }
        if document["format"] == unknown::PLAN_FORMAT {
            return Ok(Some(Content::Plan(text)));
        }
        read_json(file, &document, choices)?
    } else if sndlib::is_native(text) {
        sndlib::read_native(text)?
    } else if gml::matches(text) {
        gml::read(text, choices)?
    } else if networkx_text::is_adjacency_list(text, choices) {
        networkx_text::read_adjacency_list(text)?
    } else {
        return Ok(None);
    };
    if let Some(unit) = remarked_unit.filter(|_| sketch.unit_basis == UnitBasis::Chosen) {
        sketch.note(format!("The lengths were read in {}, as a comment says.", unit.name()));
    }
    let lacks_unit = matches!(sketch.unit, DemandUnit::Other(_)) && sketch.unit.gbps().is_none();
    if lacks_unit
        && !sketch.demands.is_empty()
        && let Some(gbps) = remarks(text, prose).find_map(|it| words::rate_in_remark(it)?.gbps())
    {
        sketch.demands.iter_mut().for_each(|demand| demand.size *= gbps);
        sketch.unit = DemandUnit::Gbps;
        sketch.note("The demands were read in the unit that a comment names.");
    }
    Ok(Some(sketch.into()))
}

/// The comments at the top, and what stands outside a fence.
fn remarks<'a>(text: &'a str, prose: &'a [Remark<'a>]) -> impl Iterator<Item = &'a str> {
    let lines = text.lines().take(50).map(str::trim_start);
    lines.filter(|line| line.starts_with(['#', '/'])).chain(prose.iter().map(|&(_, text)| text))
}

fn read_xml(text: &str, choices: &Choices) -> Result<Sketch> {
    let opening = text.trim_start().get(..14).unwrap_or_default().to_lowercase();
    if opening.starts_with("<!doctype html") || opening.starts_with("<html") {
        return Err(unknown::error("a web page"));
    }
    let xml = xml::Xml::parse(text)?;
    match xml.root().tag_name().name() {
        "graphml" => graphml::read(&xml, choices),
        "network" if sndlib::is_xml(&xml) => sndlib::read_xml(&xml),
        _ if flex_grid_sim::matches(&xml) => flex_grid_sim::read(&xml, choices),
        "network" if net2plan::matches(&xml) => net2plan::read(&xml, choices),
        other => Err(unknown::error(&format!("XML that begins with <{other:.40}>"))),
    }
}

fn read_json(file: &str, document: &Value, choices: &Choices) -> Result<Sketch> {
    if let Some(sketch) = gnpy::read(document, choices)? {
        Ok(sketch)
    } else if let Some(sketch) = geojson::read(document, choices)? {
        Ok(sketch)
    } else if let Some(sketch) = node_link::read(document, choices)? {
        Ok(sketch)
    } else if let Some(sketch) = frames::read(file, document, choices) {
        sketch
    } else {
        Err(unknown::error("JSON with no list of nodes, links or demands"))
    }
}
