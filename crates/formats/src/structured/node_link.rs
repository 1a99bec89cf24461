//! NetworkX's node-link JSON, with the demands that TopoHub adds.

use serde_json::Value;

use super::graph::Graph;
use super::json;
use super::record::Record;
use crate::sketch::{DemandRow, Sketch};
use crate::{Choices, DemandUnit, ReadError};

pub(super) fn matches(document: &Value) -> bool {
    ["nodes", "links", "edges"].iter().any(|key| document[key].is_array())
}

pub(super) fn read(file: &str, document: &Value, choices: &Choices) -> Result<Sketch, ReadError> {
    let mut graph = Graph::new("node-link-json", choices);
    for (position, (mut record, node)) in json::entries(file, document, "nodes").enumerate() {
        record
            .fields
            .extend([("x", json::text(&node["pos"][0])), ("y", json::text(&node["pos"][1]))]);
        // Where nodes have no ids, as in D3, links count them from 0.
        let id = if node.is_object() { record.text(&["id"]) } else { Some(json::text(node)) };
        graph.add_node(id.unwrap_or_else(|| position.to_string()), &record)?;
    }
    for (record, _) in ["links", "edges"].iter().flat_map(|key| json::entries(file, document, key))
    {
        graph.add_link(["source", "target"], &record)?;
    }
    graph.guess_degrees();
    let demands = demands(file, &document["graph"]["demands"])?;
    Ok(Sketch { demands, unit: DemandUnit::Other(String::new()), ..graph.finish() })
}

/// `{"source": {"target": size}}`
fn demands(file: &str, table: &Value) -> Result<Vec<DemandRow>, ReadError> {
    let mut rows = Vec::new();
    for (source, targets) in table.as_object().into_iter().flatten() {
        for (target, size) in targets.as_object().into_iter().flatten() {
            let place = format!("the demand {source:.40} → {target:.40}");
            let source = source.chars().take(1000).collect();
            let fields = vec![("from", source), ("to", target.clone()), ("size", json::text(size))];
            rows.push(Record { file, place, fields }.demand(["from", "to"], &["size"])?);
        }
    }
    Ok(rows)
}
