//! Flex Net Sim's networks: one record for each direction of a link.

use serde_json::Value;

use super::graph::Graph;
use super::json;
use crate::sketch::Sketch;
use crate::{Choices, ReadError};

pub(super) fn matches(document: &Value) -> bool {
    document["links"][0].get("src").is_some()
}

pub(super) fn read(file: &str, document: &Value, choices: &Choices) -> Result<Sketch, ReadError> {
    let mut graph = Graph::new("flexnetsim-json", choices);
    for (record, _) in json::entries(file, document, "nodes") {
        graph.add_node(record.required(&["id"])?, &record)?;
    }
    for (mut record, _) in json::entries(file, document, "links") {
        // Many of the simulator's own files spell it so.
        record.fields.extend(record.text(&["lenght"]).map(|length| ("length", length)));
        graph.add_link(["src", "dst"], &record)?;
    }
    graph
        .sketch
        .notes
        .push("The links' slots and cores were not read: the settings give them.".into());
    Ok(graph.finish())
}
