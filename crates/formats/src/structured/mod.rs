//! The formats that are not tables, and how each is told from its content.

mod flex_net_sim;
mod gml;
mod gnpy;
mod graph;
mod graphml;
mod json;
mod net2plan;
mod node_link;
mod record;
mod sndlib_native;
mod sndlib_xml;
mod xml;

use serde_json::Value;

use crate::sketch::Sketch;
use crate::{Choices, ReadError};

pub(crate) enum Content {
    Sketch(Box<Sketch>),
    Plan,
    Unknown,
}

pub(crate) fn read(file: &str, text: &str, choices: &Choices) -> Result<Content, ReadError> {
    let sketch = if xml::matches(text) {
        read_xml(file, text, choices)?
    } else if json::matches(text) || json::matches(after_remarks(text)) {
        let document = json::parse(file, text)?;
        if document["format"] == "contraflow-plan" {
            return Ok(Content::Plan);
        }
        read_json(file, &document, choices)?
    } else if sndlib_native::matches(text) {
        sndlib_native::read(file, text)?
    } else if gml::matches(text) {
        gml::read(file, text, choices)?
    } else {
        return Ok(Content::Unknown);
    };
    Ok(Content::Sketch(Box::new(sketch)))
}

fn read_xml(file: &str, text: &str, choices: &Choices) -> Result<Sketch, ReadError> {
    let xml = xml::Xml::parse(file, text)?;
    match xml.root().tag_name().name() {
        "graphml" => graphml::read(&xml, choices),
        "network" if sndlib_xml::matches(&xml) => sndlib_xml::read(&xml),
        "network" => net2plan::read(&xml),
        other => Err(ReadError::new(
            file,
            format!("XML that begins with <{other:.40}> is not known. Save it as GraphML or CSV."),
        )),
    }
}

fn read_json(file: &str, document: &Value, choices: &Choices) -> Result<Sketch, ReadError> {
    if let Some(topology) = gnpy::topology(document) {
        gnpy::read(file, topology)
    } else if flex_net_sim::matches(document) {
        flex_net_sim::read(file, document, choices)
    } else if node_link::matches(document) {
        node_link::read(file, document, choices)
    } else {
        let message = "This JSON holds no network. Give one with \"nodes\" and \"links\", or with GNPy's \"elements\" and \"connections\".";
        Err(ReadError::new(file, message))
    }
}

/// JSON may not begin with a comment or a code fence, but it should be told so as JSON.
fn after_remarks(text: &str) -> &str {
    let is_remark =
        |line: &&str| ["//", "#", "```"].iter().any(|mark| line.trim_start().starts_with(mark));
    &text[text.split_inclusive('\n').take_while(is_remark).map(str::len).sum()..]
}
