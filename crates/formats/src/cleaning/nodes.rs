//! Makes one list of nodes, each with an id of its own.

use std::collections::HashSet;

use contraflow_core::model::{Node, limits};

use crate::input::Result;
use crate::input::limits::check_count;
use crate::sketch::LinkEntry;
use crate::sketch::names::{self, Directory, canonical};
use crate::sketch::notes::tally;

/// The nodes that the file lists, each with an id of its own.
pub(crate) fn listed_nodes(listed: Vec<Node>, notes: &mut Vec<String>) -> Vec<Node> {
    let (mut nodes, mut seen) = (Vec::new(), HashSet::new());
    let (mut unnamed, mut repeated) = (Vec::new(), Vec::new());
    for (node, number) in listed.into_iter().zip(1..) {
        let label = node.label.map(|label| label.trim().to_owned()).filter(|it| !it.is_empty());
        let mut id = node.id.trim().to_owned();
        if id.is_empty() {
            id = label.clone().unwrap_or_else(|| format!("Node {number}"));
            unnamed.push(id.clone());
        }
        if seen.insert(canonical(&id)) {
            nodes.push(Node { id, label, ..node });
        } else {
            repeated.push(id);
        }
    }
    tally(notes, "Nodes with no id, named by their label or their place in the list", &unnamed);
    tally(notes, "Nodes listed again, where the first entry was kept", &repeated);
    nodes
}

/// Adds the nodes that only links mention, in an order that does not depend on the rows'.
pub(crate) fn add_link_ends(
    nodes: &mut Vec<Node>,
    links: &[LinkEntry],
    notes: &mut Vec<String>,
) -> Result<()> {
    let (listed, mut seen) = (Directory::new(nodes, canonical), HashSet::new());
    let ends = links.iter().flat_map(|link| [link.a.trim(), link.b.trim()]);
    let mut new: Vec<&str> = ends
        .filter(|end| !end.is_empty() && listed.find(end).is_none() && seen.insert(canonical(end)))
        .collect();
    check_count("nodes", nodes.len() + new.len(), limits::NODES)?;
    new.sort_by_cached_key(|name| names::natural_key(name));
    if !nodes.is_empty() {
        tally(notes, "Ends of links that the list of nodes lacks, added as nodes", &new);
    }
    nodes.extend(new.into_iter().map(Node::named));
    Ok(())
}
