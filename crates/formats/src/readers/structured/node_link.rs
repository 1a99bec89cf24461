//! JSON with nodes and links: every form of NetworkX's, and those of Cytoscape, D3, TopoHub, Flex Net
//! Sim and SNetS.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;

use super::graph::Graph;
use super::record::Record;
use super::{json, json_demands};
use crate::input::blanks::is_one_of;
use crate::input::{Choices, Flaw, Result, TableKind};
use crate::readers::table::words;
use crate::sketch::{DemandUnit, Sketch};

const NODE_LISTS: [&str; 3] = ["nodes", "vertices", "sites"];
const LINK_LISTS: [&str; 9] =
    ["links", "edges", "arcs", "connections", "fibres", "fibers", "cables", "spans", "lines"];

const NODE_NAMES: [&str; 3] = ["id", "name", "label"];
/// The most nodes, and keys of theirs, that are searched for lists of neighbours.
const MOST_SAMPLED: usize = 50;

/// `None` if the document has none of these forms.
pub(super) fn read(document: &Value, choices: &Choices) -> Result<Option<Sketch>> {
    let mut graph = Graph::new("node-link-json", choices);
    graph.sketch.may_be_degrees = true;
    graph.sketch.unit = DemandUnit::Other(String::new());
    graph.describe(&json::record(String::new(), document));
    let has_lists =
        |value: &Value| NODE_LISTS.iter().chain(&LINK_LISTS[..3]).any(|key| is_list(value, key));
    let has_elements = |value: &Value| value[0]["data"].is_object();
    if let Some(elements) = json::find(document, has_elements)
        .filter(|_| document.is_array() || document["elements"].is_array())
    {
        read_elements(elements, &mut graph)?;
    } else if let Some(lists) = json::find(document, has_lists) {
        read_lists(document, lists, &mut graph)?;
    } else if document[0].is_array() {
        read_links(document, "edges", &mut graph)?;
    } else if let Some(key) = key_of_neighbours(document, "").filter(|_| !is_adjacency(document)) {
        for (record, node) in keyed_entries(document, "") {
            add_node(&record, node, &mut graph)?;
        }
        read_listed_neighbours(document, "", key, &mut graph)?;
    } else if !is_adjacency(document) {
        return Ok(None);
    } else if choices.kind == Some(TableKind::Demands) {
        graph.sketch.demands = json_demands::by_ends(document)?;
    } else {
        read_neighbours(document, &mut graph)?;
    }
    Ok(Some(graph.finish()))
}

fn is_list(object: &Value, key: &str) -> bool {
    match json::field(object, key) {
        Value::Array(_) => true,
        Value::Object(entries) => entries.values().next().is_some_and(Value::is_object),
        _ => false,
    }
}

/// `lists` is the object in the document that has the nodes or the links.
fn read_lists(document: &Value, lists: &Value, graph: &mut Graph) -> Result<()> {
    for whole in [lists, &lists["graph"]] {
        graph.describe(&json::record(String::new(), whole));
        let of_lengths = ["length", "distance"].iter().find_map(|key| whole["units"][key].as_str());
        graph.length_reader.unit = of_lengths.and_then(words::km_in).or(graph.length_reader.unit);
    }
    name_format(lists, graph);
    let nodes = NODE_LISTS.into_iter().find(|key| is_list(lists, key)).unwrap_or_default();
    for (record, node) in json::entries(lists, nodes) {
        add_node(&record, node, graph)?;
    }
    let mut used = vec![nodes, "adjacency", "graph"];
    for key in LINK_LISTS.into_iter().filter(|key| is_list(lists, key)) {
        // The two usual lists count together; any other only in their place.
        if graph.sketch.links.is_empty() || key == "edges" {
            read_links(lists, key, graph)?;
            used.push(key);
        }
    }
    read_adjacency(lists, graph)?;
    if let Some(key) = key_of_neighbours(lists, nodes).filter(|_| graph.sketch.links.is_empty()) {
        read_listed_neighbours(lists, nodes, key, graph)?;
    }
    let owners = [&lists["graph"], lists, document];
    used.extend(json_demands::add(&owners, &mut graph.sketch));
    let holds_lists =
        |key: &str| json::find(&document[key], |it| std::ptr::eq(it, lists)).is_some();
    let is_used = |key: &str| is_one_of(key, &used) || key == "units" || holds_lists(key);
    let mut seen = HashSet::new();
    let unused = owners.iter().flat_map(|owner| json::other_parts(owner, is_used));
    let unused = Vec::from_iter(unused.filter(|&key| seen.insert(key)));
    if let Some(key) = unused.first().filter(|_| graph.sketch.links.is_empty()) {
        let message = format!(
            "The file has nodes but no links. If \"{key:.40}\" lists them, rename it to \"links\"."
        );
        return Err(Flaw::new(message));
    }
    graph.sketch.tally("Other lists, not used", &unused);
    Ok(())
}

/// Each simulator has its own keys for a link.
fn name_format(lists: &Value, graph: &mut Graph) {
    let has = |key| lists["links"][0].get(key).is_some();
    let (format, own_keys): (_, &[_]) = if has("src") {
        // Many of the simulator's own files misspell the key.
        ("flexnetsim-json", &["lenght"])
    } else if has("destination") && has("size") {
        ("snets-json", &["size"])
    } else {
        if lists["nodes"][0]["data"].is_object() {
            graph.sketch.format = "cytoscape-json".into();
        }
        return;
    };
    graph.length_reader.own_keys = own_keys;
    graph.sketch.format = format.into();
    graph.sketch.may_be_degrees = false;
    graph
        .sketch
        .routine
        .push("The links' slots and cores were not read: the settings give them.".into());
}

/// A node may be a bare name, or a name and its attributes.
fn add_node(record: &Record, node: &Value, graph: &mut Graph) -> Result<()> {
    if node["data"].is_object() && node["position"].is_object() {
        // Cytoscape's positions are pixels.
        graph.sketch.may_be_degrees = false;
    }
    match node {
        Value::Object(_) => graph.add_node(record.text(&["id"]), record),
        Value::Array(parts) if parts.len() == 2 && parts[1].is_object() => graph
            .add_node(Some(json::text(&node[0])), &json::record(record.place.clone(), &node[1])),
        _ => graph.add_node(Some(json::text(node)), record),
    }
}

/// A link may be an object, or its two ends and then its weight or attributes.
fn read_links(lists: &Value, key: &str, graph: &mut Graph) -> Result<()> {
    for (record, link) in json::entries(lists, key) {
        if let Some(parts) = link.as_array() {
            let ends = [0, 1].map(|end| json::text(&link[end]));
            let attributes = parts.iter().skip(2).find(|part| part.is_object()).unwrap_or(&link[2]);
            add_link(record.place, ends, attributes, graph)?;
        } else {
            let ends = graph.keys.ends(&record).unwrap_or(["source", "target"]);
            graph.add_link(ends, &record)?;
        }
    }
    Ok(())
}

fn add_link(
    place: String,
    [a, b]: [String; 2],
    attributes: &Value,
    graph: &mut Graph,
) -> Result<()> {
    // A multigraph numbers the links between two nodes.
    let is_numbered =
        |(key, link): (&String, &Value)| key.parse::<u32>().is_ok() && link.is_object();
    if let Some(links) =
        attributes.as_object().filter(|it| it.iter().next().is_some_and(is_numbered))
    {
        let mut links = links.values();
        return links.try_for_each(|it| add_link(place.clone(), [a.clone(), b.clone()], it, graph));
    }
    let mut record = json::record(place, attributes);
    if !attributes.is_object() && !attributes.is_null() {
        record.fields.push(("weight", json::text(attributes)));
    }
    graph.add_entry(record.link_between(a, b), &[], &record)
}

/// Cytoscape's one list of both nodes and edges.
fn read_elements(elements: &Value, graph: &mut Graph) -> Result<()> {
    graph.sketch.format = "cytoscape-json".into();
    for (record, element) in json::entries(elements, "elements") {
        match record.find(&["source"]) {
            Some(_) => graph.add_link(["source", "target"], &record)?,
            None => add_node(&record, element, graph)?,
        }
    }
    Ok(())
}

/// NetworkX's `adjacency_data`: the neighbours of each node, in the order of the nodes.
fn read_adjacency(lists: &Value, graph: &mut Graph) -> Result<()> {
    for (at, neighbours) in lists["adjacency"].as_array().into_iter().flatten().enumerate() {
        graph.sketch.format = "adjacency-json".into();
        let place = format!("entry {} of \"adjacency\"", at + 1);
        let node = format!("{:.200}", json::text(&lists["nodes"][at]));
        for neighbour in neighbours.as_array().into_iter().flatten() {
            if !neighbour.is_object() {
                let message = "A neighbour is not an object with an \"id\". Give a matrix as a file of its own.";
                return Err(Flaw::at(place, message));
            }
            add_link(place.clone(), [node.clone(), json::text(neighbour)], neighbour, graph)?;
        }
    }
    Ok(())
}

/// Each node's neighbours, and what is said of the link to each.
fn neighbours(of_node: &Value) -> impl Iterator<Item = (String, &Value)> {
    let keyed = of_node.as_object().into_iter().flatten().map(|(name, link)| (name.clone(), link));
    keyed.chain(of_node.as_array().into_iter().flatten().map(|neighbour| match neighbour {
        Value::Array(_) => (json::text(&neighbour[0]), &neighbour[1]),
        _ => (json::text(neighbour), &Value::Null),
    }))
}

/// Whether the document maps nodes to their neighbours, judged by how many names recur as keys.
fn is_adjacency(document: &Value) -> bool {
    let Some(nodes) = document.as_object() else { return false };
    let known = Vec::from_iter(
        nodes.values().flat_map(neighbours).map(|(name, _)| nodes.contains_key(&name)),
    );
    nodes.values().all(|node| node.is_object() || node.is_array())
        && 3 * known.iter().filter(|&&is_known| is_known).count() >= known.len().max(1)
}

fn read_neighbours(document: &Value, graph: &mut Graph) -> Result<()> {
    graph.sketch.format = "adjacency-json".into();
    for (node, of_node) in document.as_object().into_iter().flatten() {
        for (neighbour, link) in neighbours(of_node) {
            let place = format!("the link {node:.40} → {neighbour:.40}");
            add_link(place, [format!("{node:.200}"), neighbour], link, graph)?;
        }
    }
    Ok(())
}

/// The entries of the list `key` or, if that is empty, of the document itself.
fn keyed_entries<'a>(document: &'a Value, key: &'a str) -> Vec<(Record<'a>, &'a Value)> {
    let list = if key.is_empty() { document } else { json::field(document, key) };
    json::entries_of(list, if key.is_empty() { "nodes" } else { key }).collect()
}

/// The key under which each node of a list has its neighbours: nearly all that it holds are other nodes.
fn key_of_neighbours<'a>(document: &'a Value, list: &'a str) -> Option<&'a str> {
    let nodes = keyed_entries(document, list);
    let names =
        HashSet::<_>::from_iter(nodes.iter().filter_map(|(record, _)| record.text(&NODE_NAMES)));
    let keys = nodes.iter().take(MOST_SAMPLED).filter_map(|(_, node)| node.as_object()).flatten();
    let keys = keys.filter(|(key, value)| {
        (value.is_array() || value.is_object())
            && !is_one_of(key, &json::WRAPPERS)
            && !is_one_of(key, &["coords", "xy"])
    });
    let count = |key: &&str| {
        let named =
            nodes.iter().take(MOST_SAMPLED).flat_map(|(_, node)| listed_neighbours(&node[key]));
        let (known, all) = named.fold((0, 0), |(known, all), (name, _)| {
            (known + usize::from(names.contains(&name)), all + 1)
        });
        if 10 * known >= 9 * all { known } else { 0 }
    };
    let keys = BTreeSet::from_iter(keys.map(|(key, _)| key.as_str()).take(10 * MOST_SAMPLED));
    keys.into_iter().take(MOST_SAMPLED).max_by_key(count).filter(|key| count(key) > 0)
}

/// As [`neighbours`], where an entry may also be an object that names its node.
fn listed_neighbours(list: &Value) -> impl Iterator<Item = (String, &Value)> {
    let named = |entry: &Value| {
        let record = json::record(String::new(), entry);
        record
            .text(&["target", "to", "node", "neighbor", "neighbour", "dst"])
            .or_else(|| record.text(&NODE_NAMES))
    };
    let objects =
        list.as_array().into_iter().flatten().filter_map(move |entry| Some((named(entry)?, entry)));
    objects.chain(neighbours(list).filter(|_| !list[0].is_object()))
}

fn read_listed_neighbours(
    document: &Value,
    list: &str,
    key: &str,
    graph: &mut Graph,
) -> Result<()> {
    graph.sketch.format = "adjacency-json".into();
    graph
        .sketch
        .note(format!("Each node's \"{key:.40}\" was taken for the list of its neighbours."));
    for (record, node) in keyed_entries(document, list) {
        let name = format!("{:.200}", record.text(&NODE_NAMES).unwrap_or_default());
        for (neighbour, link) in listed_neighbours(&node[key]) {
            add_link(record.place.clone(), [name.clone(), neighbour], link, graph)?;
        }
    }
    Ok(())
}
