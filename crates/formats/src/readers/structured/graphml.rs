//! GraphML, whose attributes are declared as keys and given as data.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::graph::Graph;
use super::record::Record;
use super::xml::{Xml, all, children};
use crate::input::{Choices, Result};
use crate::sketch::{LinkEntry, Listing, Sketch};

const ENDS: [&str; 2] = ["source", "target"];
/// Each default is copied to every node or edge.
const MOST_DEFAULTS: usize = 64;

struct Declarations<'a> {
    names: HashMap<&'a str, &'a str>,
    /// Each default's element, name and value.
    defaults: Vec<(&'a str, &'a str, &'a str)>,
}

pub(super) fn read(xml: &Xml, choices: &Choices) -> Result<Sketch> {
    let keys = Declarations::of(xml.root());
    let mut graph = Graph::new("graphml", choices);
    let mut graphs = children(xml.root(), "graph");
    let top = graphs.next().unwrap_or(xml.root());
    let whole = keys.record(xml, top);
    graph.describe(&whole);
    let linked = HashSet::<&str>::from_iter(
        all(top, "edge").flat_map(|edge| ENDS.map(|end| edge.attribute(end))).flatten(),
    );
    let (mut groups, mut names) = (Vec::new(), HashMap::new());
    for node in all(top, "node") {
        let (id, record) = (node.attribute("id").unwrap_or_default(), keys.record(xml, node));
        let is_group =
            children(node, "graph").next().is_some() || node.has_attribute("yfiles.foldertype");
        if is_group && !linked.contains(id) {
            groups.push(record.text(&["label", "id"]).unwrap_or_default());
            continue;
        }
        names.extend(name_before_igraph(id, &record).map(|name| (id, name)));
        graph.add_node(Some(id.into()), &record)?;
    }
    graph.sketch.tally("Groups, which are not nodes", &groups);
    for edge in all(top, "edge") {
        graph.add_link(ENDS, &keys.record(xml, edge))?;
    }
    let Sketch { nodes, links, .. } = &mut graph.sketch;
    if HashSet::<&String>::from_iter(names.values()).len() == nodes.len() {
        let ids = nodes.iter_mut().map(|node| &mut node.id);
        for id in ids.chain(links.iter_mut().flat_map(LinkEntry::ends_mut)) {
            if let Some(name) = names.get(id.as_str()) {
                id.clone_from(name);
            }
        }
    }
    let skipped = graphs.chain(all(top, "hyperedge")).map(|element| xml.record(element).place);
    graph.sketch.tally("Further graphs and hyperedges, skipped", skipped);
    let is_ours = whole.text(&["creator"]).is_some_and(|creator| creator == "Contraflow");
    // yEd draws shapes, and Gephi gives each node a colour.
    let is_drawing = all(top, "Geometry").next().is_some()
        || ["r", "g", "b"].iter().all(|colour| keys.names.values().any(|name| name == colour));
    let is_undirected = top.attribute("edgedefault") == Some("undirected")
        && all(top, "edge").all(|edge| edge.attribute("directed") != Some("true"));
    if is_undirected {
        graph.sketch.listing = if is_ours { Listing::Exact } else { Listing::Undirected };
    }
    graph.sketch.known_by_label = !is_ours;
    graph.sketch.may_be_degrees = !is_ours && !is_drawing;
    Ok(graph.finish())
}

/// igraph numbers the nodes n0, n1 and so on, and keeps their ids as data, escaped once too often.
fn name_before_igraph(id: &str, record: &Record) -> Option<String> {
    id.strip_prefix('n')?.parse::<usize>().ok()?;
    let (_, name) = record.fields.iter().rfind(|(key, name)| *key == "id" && !name.is_empty())?;
    Some(name.replace("&#38;", "&"))
}

impl<'a> Declarations<'a> {
    fn of(root: Node<'a, '_>) -> Self {
        let mut keys = Self { names: HashMap::new(), defaults: Vec::new() };
        for key in children(root, "key") {
            let id = key.attribute("id").unwrap_or_default();
            let name = key.attribute("attr.name").unwrap_or(id);
            keys.names.insert(id, name);
            let default = children(key, "default").find_map(|default| default.text());
            if let Some(value) = default.filter(|value| value.len() <= 64) {
                keys.defaults.push((key.attribute("for").unwrap_or("all"), name, value));
            }
        }
        keys.defaults.truncate(MOST_DEFAULTS);
        keys
    }

    fn record(&self, xml: &'a Xml, element: Node<'a, 'a>) -> Record<'a> {
        let mut record = xml.record(element);
        for data in children(element, "data") {
            let key = data.attribute("key").unwrap_or_default();
            let name = self.names.get(key).copied().unwrap_or(key);
            record.fields.push((name, data.text().unwrap_or_default().into()));
            record.fields.extend(drawing(data));
        }
        let applies = |owner| owner == "all" || owner == element.tag_name().name();
        let defaults = self
            .defaults
            .iter()
            .filter(|(owner, name, _)| applies(*owner) && record.find(&[name]).is_none());
        let defaults = Vec::from_iter(defaults.map(|&(_, name, value)| (name, value.into())));
        record.fields.extend(defaults);
        record
    }
}

/// The label and place in yEd's drawing, where y grows downwards. A bare number on an edge is a weight.
fn drawing<'a>(data: Node<'a, '_>) -> impl Iterator<Item = (&'a str, String)> {
    let parts = |name| all(data, name);
    let written = |name| parts(name).find_map(|label| label.text()).map(String::from);
    let label = written("NodeLabel").or_else(|| written("EdgeLabel"));
    let weight = written("EdgeLabel").filter(|text| text.trim().parse::<f64>().is_ok());
    let at = |axis| parts("Geometry").find_map(|it| it.attribute(axis)?.parse::<f64>().ok());
    let (x, y) = (at("x").map(|x| x.to_string()), at("y").map(|y| (-y).to_string()));
    [("label", label), ("weight", weight), ("x", x), ("y", y)]
        .into_iter()
        .filter_map(|(key, it)| Some((key, it?)))
}
