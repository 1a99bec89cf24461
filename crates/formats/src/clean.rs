//! Turns a sketch into a valid network and demands, with a note for each kind of change.

use std::collections::{BTreeMap, HashSet};
use std::mem::take;

use contraflow_core::{Network, Node, limits};

use crate::limits::check_count;
use crate::links::{self, Links};
use crate::names::{self, Directory, canonical};
use crate::notes::tally;
use crate::sketch::{DemandRow, LinkEntry, Sketch};
use crate::{
    Choices, DemandList, Import, ReadError, ducts, ends, geography, geometry, plausible, segments,
};

pub(crate) fn clean(
    file: &str,
    mut sketch: Sketch,
    choices: &Choices,
) -> Result<Import, ReadError> {
    let mut notes = take(&mut sketch.notes);
    if sketch.links.is_empty() && sketch.demands.is_empty() && !sketch.nodes.is_empty() {
        plausible::check_nodes_alone(file, &sketch, &mut notes)?;
    }
    segments::multiply_spans(&mut sketch.links, &mut notes);
    segments::join(&mut sketch.links, &mut notes);
    geometry::place_at_ends(&mut sketch.nodes, &sketch.links);
    plausible::drop_dead_links(&mut sketch.links, &mut notes);
    plausible::drop_odd_rows(file, &mut sketch, &mut notes)?;
    let mut nodes = listed_nodes(take(&mut sketch.nodes), &mut notes);
    check_count(file, "nodes", nodes.len(), limits::NODES)?;
    ends::match_ends(file, &nodes, &mut sketch.links, &mut notes)?;
    add_link_ends(file, &mut nodes, &sketch.links, &mut notes)?;
    let directory = Directory::new(&nodes, canonical);
    let mut is_unit_open = false;
    if !sketch.links.is_empty() || sketch.demands.is_empty() {
        is_unit_open = plausible::settle_lengths(
            file,
            &mut sketch,
            &mut nodes,
            &directory,
            choices,
            &mut notes,
        )?;
    }
    let Links { links, ducts, unmeasured } =
        links::merge(file, &sketch.links, &directory, &mut notes)?;
    let mut rows = demands(file, sketch.demands, &mut notes)?;
    if links.is_empty() && rows.is_empty() && (nodes.is_empty() || !sketch.links.is_empty()) {
        let message =
            "The file has no link or demand between two nodes. Add some, or open another.";
        return Err(ReadError::new(file, message));
    }
    let aliases = sketch.aliases.into_iter();
    let aliases =
        BTreeMap::from_iter(aliases.filter_map(|(alias, id)| Some((alias, directory.find(&id)?))));
    let own_ids = Vec::from_iter(nodes.iter().map(|node| node.id.clone()));
    if sketch.known_by_label {
        let shared = names::name_by_label(&mut nodes);
        tally(&mut notes, "Nodes that share a label, told apart by their ids", &shared);
    }
    if !sketch.by_position {
        for name in rows.iter_mut().flat_map(DemandRow::ends_mut) {
            if let Some(node) = aliases.get(name).copied().or_else(|| directory.find(name)) {
                name.clone_from(&nodes[node].id);
            }
        }
    }
    let what = "Names that differ from another only in case, kept as separate nodes";
    tally(&mut notes, what, &names::twins(nodes.iter().map(|node| &node.id)));

    let demands = (!rows.is_empty()).then(|| DemandList {
        file: file.into(),
        gbps_per_unit: sketch.unit.gbps(),
        unit: sketch.unit,
        rows,
        by_position: sketch.by_position,
        listed_nodes: nodes.len(),
    });
    let (format, preview) = (sketch.format, sketch.preview);
    let mut import = Import {
        format,
        demands,
        preview,
        own_ids,
        aliases,
        footing: sketch.footing,
        is_unit_open,
        ..Import::named(file, "")
    };
    if !links.is_empty() {
        let mut network = Network { nodes, links };
        import.stand_ins = geography::measure(&mut network, &unmeasured, &mut notes);
        network.validate().map_err(|error| ReadError::new(file, error.to_string()))?;
        plausible::describe_pieces(&network, &sketch.links, &mut notes);
        ducts::note(&network, &ducts, &mut notes);
        import.network = Some(network);
        import.ducts = ducts;
    } else if import.demands.is_none() {
        import.nodes = nodes;
    }
    Ok(Import { notes, ..import })
}

/// The nodes that the file lists, each with an id of its own.
fn listed_nodes(listed: Vec<Node>, notes: &mut Vec<String>) -> Vec<Node> {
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
fn add_link_ends(
    file: &str,
    nodes: &mut Vec<Node>,
    links: &[LinkEntry],
    notes: &mut Vec<String>,
) -> Result<(), ReadError> {
    let (listed, mut seen) = (Directory::new(nodes, canonical), HashSet::new());
    let ends = links.iter().flat_map(|link| [link.a.trim(), link.b.trim()]);
    let mut new: Vec<&str> = ends
        .filter(|end| !end.is_empty() && listed.find(end).is_none() && seen.insert(canonical(end)))
        .collect();
    check_count(file, "nodes", nodes.len() + new.len(), limits::NODES)?;
    new.sort_by_cached_key(|name| names::natural_key(name));
    if !nodes.is_empty() {
        tally(notes, "Ends of links that the list of nodes lacks, added as nodes", &new);
    }
    nodes.extend(new.into_iter().map(Node::named));
    Ok(())
}

fn demands(
    file: &str,
    listed: Vec<DemandRow>,
    notes: &mut Vec<String>,
) -> Result<Vec<DemandRow>, ReadError> {
    let (mut rows, mut loops, mut zeros) = (Vec::new(), Vec::new(), Vec::new());
    for row in listed {
        if !(row.size.is_finite() && row.size >= 0.0) {
            let message =
                format!("The demand \"{}\" is negative or not a number. Give 0 or more.", row.size);
            return Err(ReadError::at(file, row.place, message));
        } else if row.source.trim().is_empty() || row.target.trim().is_empty() {
            let message = "The demand lacks an end. Name both of its nodes.";
            return Err(ReadError::at(file, row.place, message));
        } else if row.size == 0.0 {
            zeros.push(row.place);
        } else if canonical(&row.source) == canonical(&row.target) {
            loops.push(row.place);
        } else {
            rows.push(row);
        }
    }
    check_count(file, "demands", rows.len(), limits::DEMANDS as usize)?;
    tally(notes, "Demands from a node to itself, dropped", &loops);
    tally(notes, "Demands of size 0, dropped", &zeros);
    Ok(rows)
}
