//! Finds a node or a link by its name.

use contraflow_core::model::{Network, Node};
use contraflow_figures::drawings::topology::{Frame, Viewport};

use crate::platform::{app, dom};
use crate::state::editor::Picked;
use crate::state::page::State;

/// The number of nodes that a map can show legibly without zoom.
const LEGIBLE_NODES: f64 = 25.0;
const MOST_SUGGESTED: usize = 500;

pub fn bind() {
    app::on("find", "focus", |state| {
        let names = state.charted_network().into_iter().flat_map(|placed| {
            let Network { nodes, links } = &*placed.network;
            let of_nodes = nodes.iter().map(|node| node.label.as_ref().unwrap_or(&node.id));
            of_nodes.chain(links.iter().flat_map(|link| &link.name))
        });
        dom::set_options(
            "node-names",
            names.take(MOST_SUGGESTED).map(|name| (name, String::new())),
        );
    });
    app::on_input("find", find);
}

/// The best match: a whole name first, then a prefix, then any other part. A node wins a tie.
fn best_match(network: &Network, text: &str) -> Option<Picked> {
    let wanted = Some(text.trim().to_lowercase()).filter(|wanted| !wanted.is_empty())?;
    let rank = |name: &String| {
        let name = name.to_lowercase();
        Some((name != wanted, name.find(&wanted)?))
    };
    let nodes = network.nodes.iter().enumerate().flat_map(|(node, Node { id, label, .. })| {
        label.iter().chain([id]).map(move |name| (name, Picked::Node(node)))
    });
    let links = network
        .links
        .iter()
        .enumerate()
        .filter_map(|(id, link)| Some((link.name.as_ref()?, Picked::Link(id))));
    let ranked = nodes.chain(links).filter_map(|(name, found)| Some((rank(name)?, found)));
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, found)| found)
}

fn find(state: &mut State, text: &str) {
    let Some(placed) = state.charted_network().cloned() else { return };
    let found = best_match(&placed.network, text);
    let is_unknown = found.is_none() && !text.trim().is_empty();
    dom::set_text("find-note", if is_unknown { "No node or link has that name." } else { "" });
    let (node, middle) = match found {
        Some(Picked::Node(node)) => (Some(node), Some(placed.places[node])),
        Some(Picked::Link(link)) => {
            let [a, b] = placed.network.links[link].ends().map(|end| placed.places[end]);
            (None, Some((a.0.midpoint(b.0), a.1.midpoint(b.1))))
        }
        None => (None, None),
    };
    let frame = match &mut state.editor {
        Some(editor) => {
            editor.choose(found);
            editor.frame
        }
        None => {
            state.focus.found = node;
            if let Some(Picked::Link(link)) = found {
                state.focus.choose_link(link);
            }
            Frame::fitting(&placed.network, &placed.places)
        }
    };
    let mut viewport = Viewport::default();
    let zoom = (placed.places.len() as f64 / LEGIBLE_NODES).sqrt();
    if let Some(middle) = middle.filter(|_| zoom > 1.0) {
        viewport.zoom(zoom, (0.0, 0.0));
        viewport.centre_on(&frame, state.map_size.get(), middle);
    }
    *state.viewport() = viewport;
}
