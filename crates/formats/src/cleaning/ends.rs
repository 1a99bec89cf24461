//! Finds how a file's links refer to its nodes: by id, label or position, the same for all.

use std::collections::{BTreeSet, HashMap};

use contraflow_core::model::Node;

use crate::input::Result;
use crate::sketch::LinkEntry;
use crate::sketch::names::{self, canonical, folded};

/// Rewrites the ends to the nodes' ids, if the links go by something else.
pub(crate) fn match_ends(
    nodes: &[Node],
    links: &mut [LinkEntry],
    notes: &mut Vec<String>,
) -> Result<()> {
    let named = links.iter().flat_map(LinkEntry::ends).filter(|end| !end.trim().is_empty());
    let ends = BTreeSet::from_iter(named.map(canonical));
    let by = |name: &dyn Fn(usize) -> Option<String>, spell: fn(&str) -> String| {
        let index = names::index((0..nodes.len()).map(|at| name(at).as_deref().map(spell)));
        let matches = ends.iter().filter_map(|end| Some((end, (*index.get(&spell(end))?)?)));
        HashMap::<_, _>::from_iter(matches)
    };
    let (id, label) = (|at: usize| Some(nodes[at].id.clone()), |at: usize| nodes[at].label.clone());
    let by_id = by(&id, canonical);
    if nodes.is_empty() || by_id.len() == ends.len() {
        return Ok(());
    }
    // An id and a position may be the same number, so positions must explain more than the ids do.
    let by_position = |first: usize| {
        let is_credible = by_id.is_empty() || ends.len() == nodes.len();
        by(&|at| is_credible.then(|| (first + at).to_string()), canonical)
    };
    let ways = [
        (by(&label, canonical), "by their labels"),
        (by(&id, folded), "by their names, in any case"),
        (by(&label, folded), "by their labels, in any case"),
        (by_position(0), "by their places in the list, from 0"),
        (by_position(1), "by their places in the list, from 1"),
    ];
    if let Some((matches, way)) = ways.iter().find(|(matches, _)| matches.len() == ends.len()) {
        notes.push(format!("The ends of the links were matched to the nodes {way}."));
        for end in links.iter_mut().flat_map(LinkEntry::ends_mut) {
            if let Some(&node) = matches.get(&canonical(end)) {
                end.clone_from(&nodes[node].id);
            }
        }
    } else if by_id.is_empty() && ways[0].0.is_empty() {
        let message = format!(
            "No link ends at a listed node: this one joins \"{:.40}\" and \"{:.40}\", and the nodes have names such as \"{:.40}\". Use the same names in both lists.",
            links[0].a, links[0].b, nodes[0].id
        );
        return Err(links[0].error(message));
    }
    Ok(())
}
