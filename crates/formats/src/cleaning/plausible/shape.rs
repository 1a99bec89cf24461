//! Whether the nodes and links make a network.

use std::collections::HashMap;

use contraflow_core::model::Network;

use crate::input::{Flaw, Result, unknown};
use crate::sketch::names::{canonical, folded};
use crate::sketch::notes::tally;
use crate::sketch::{LinkEntry, Sketch};

/// Refuses a list of nodes with no positions or labels, as its links were probably lost.
pub(crate) fn check_nodes_alone(sketch: &Sketch, notes: &mut Vec<String>) -> Result<()> {
    let count = sketch.nodes.len();
    let is_table = sketch.preview.is_some();
    if sketch
        .nodes
        .iter()
        .all(|node| node.position.is_none() && !(is_table && node.label.is_some()))
    {
        let message = format!(
            "The file has {count} nodes but no links that can be read. Add links, each with a source and a target."
        );
        return Err(Flaw::new(message));
    }
    if !is_table {
        notes.push(
            "The file has nodes but no links, so it can only place the nodes of another.".into(),
        );
    }
    Ok(())
}

/// Drops the rows of a table that are no links: they join two names that no other row has, and lack
/// the length that all others give.
pub(crate) fn drop_odd_rows(sketch: &mut Sketch, notes: &mut Vec<String>) -> Result<()> {
    if sketch.preview.is_none() || !sketch.nodes.is_empty() {
        return Ok(());
    }
    let are_lone = lone_links(&sketch.links);
    let lone = are_lone.iter().filter(|&&is_lone| is_lone).count();
    let links = || sketch.links.iter().zip(&are_lone);
    let is_unmeasured = links().all(|(link, _)| link.km.is_none());
    let is_scattered = lone > 1 && 2 * lone >= sketch.links.len() && (is_unmeasured || lone > 2);
    if is_scattered && sketch.format == "text-edges" {
        return Err(unknown::error("text whose lines have few names in common"));
    }
    if 2 * lone >= sketch.links.len()
        || links().any(|(link, &is_lone)| !is_lone && link.km.is_none())
    {
        return Ok(());
    }
    let (mut are_lone, mut dropped) = (are_lone.iter(), Vec::new());
    sketch.links.retain(|link| {
        let is_odd = are_lone.next() == Some(&true) && link.km.is_none();
        dropped
            .extend(is_odd.then(|| format!("{}, \"{:.30} {:.30}\"", link.place, link.a, link.b)));
        !is_odd
    });
    tally(notes, "Rows with no length and no node of the network, skipped", &dropped);
    Ok(())
}

/// For each link, whether no other touches either of its ends.
fn lone_links(links: &[LinkEntry]) -> Vec<bool> {
    let mut uses = HashMap::<_, u32>::new();
    for end in links.iter().flat_map(LinkEntry::ends) {
        *uses.entry(canonical(end)).or_default() += 1;
    }
    links.iter().map(|link| link.ends().iter().all(|end| uses[&canonical(end)] == 1)).collect()
}

/// Says that a network is in pieces, and which rows or names may be to blame.
pub(crate) fn describe_pieces(network: &Network, entries: &[LinkEntry], notes: &mut Vec<String>) {
    let pieces = network.pieces();
    if pieces.len() < 2 {
        return;
    }
    notes.push(format!(
        "The network is in {} pieces. Generated traffic stays within a piece.",
        pieces.len()
    ));
    let lone = entries.iter().zip(lone_links(entries)).filter(|&(_, is_lone)| is_lone);
    let lone =
        Vec::from_iter(lone.map(|(link, _)| format!("{}, {}–{}", link.place, link.a, link.b)));
    if 2 * lone.len() < entries.len() {
        tally(notes, "Links that touch no other, and may be no links at all", &lone);
    }
    let (mut spellings, mut lookalikes) = (HashMap::new(), Vec::new());
    for (piece, nodes) in pieces.iter().enumerate() {
        for name in nodes.iter().map(|&node| network.name(node)) {
            let (first_piece, first) = *spellings.entry(bare_name(name)).or_insert((piece, name));
            lookalikes
                .extend((first_piece != piece).then(|| format!("\"{first}\" and \"{name}\"")));
        }
    }
    tally(notes, "Names in different pieces that may mean one node", &lookalikes);
}

/// A name without its case, punctuation and leading zeros.
fn bare_name(name: &str) -> String {
    let name = folded(name);
    let name = name.strip_suffix(".0").unwrap_or(&name).trim_start_matches('0');
    name.chars().filter(|it| it.is_alphanumeric()).collect()
}
