//! Finds a node by its name.

use contraflow_core::model::{Network, Node, NodeId};
use contraflow_figures::drawings::topology::{Frame, Viewport};

use crate::platform::{app, dom};
use crate::state::editor::Picked;
use crate::state::page::State;

/// The number of nodes that a map can show legibly without zoom.
const LEGIBLE_NODES: f64 = 25.0;
const MOST_SUGGESTED: usize = 500;

pub fn bind() {
    app::on("find", "focus", |state| {
        let nodes = state.charted_network().into_iter().flat_map(|placed| &placed.network.nodes);
        let names = nodes.take(MOST_SUGGESTED).map(|node| node.label.as_ref().unwrap_or(&node.id));
        dom::set_options("node-names", names.map(|name| (name, String::new())));
    });
    app::on_input("find", find);
}

/// The node that matches best: a whole name first, then a prefix, then any other part.
fn best_match(network: &Network, text: &str) -> Option<NodeId> {
    let wanted = Some(text.trim().to_lowercase()).filter(|wanted| !wanted.is_empty())?;
    let rank = |name: &String| {
        let name = name.to_lowercase();
        Some((name != wanted, name.find(&wanted)?))
    };
    let ranked = |(node, Node { id, label, .. }): (NodeId, &Node)| {
        Some((label.iter().chain([id]).filter_map(rank).min()?, node))
    };
    network.nodes.iter().enumerate().filter_map(ranked).min().map(|(_, node)| node)
}

fn find(state: &mut State, text: &str) {
    let Some(placed) = state.charted_network().cloned() else { return };
    let found = best_match(&placed.network, text);
    dom::set_text(
        "find-note",
        if found.is_none() && !text.trim().is_empty() { "No node has that name." } else { "" },
    );
    let frame = match &mut state.editor {
        Some(editor) => {
            editor.choose(found.map(Picked::Node));
            editor.frame
        }
        None => {
            state.focus.found = found;
            Frame::fitting(&placed.network, &placed.places)
        }
    };
    let mut viewport = Viewport::default();
    let zoom = (placed.places.len() as f64 / LEGIBLE_NODES).sqrt();
    if let Some(node) = found.filter(|_| zoom > 1.0) {
        viewport.zoom(zoom, (0.0, 0.0));
        viewport.centre_on(&frame, state.map_size.get(), placed.places[node]);
    }
    *state.viewport() = viewport;
}
