//! The boxes of the node or the link that is picked.

use contraflow_formats::sketch::LineField;
use web_sys::Event;

use crate::platform::{app, dom};
use crate::state::drawing::{coordinates, optional_text};
use crate::state::drawing_edit::{DrawingEdit, LinkFact, line_control};
use crate::state::edit::{self, Edit};
use crate::state::editor::{Editor, Picked};
use crate::views::memo;

/// The most nodes or links to list, as every edit rebuilds the list. The map reaches the rest.
const MOST_LISTED: usize = 200;

pub fn bind() {
    app::on_input("picked", |state, text| {
        let number = text.get(1..).and_then(|number| number.parse().ok());
        let picked = number.map(if text.starts_with('n') { Picked::Node } else { Picked::Link });
        state.editor.iter_mut().for_each(|editor| editor.choose(picked));
    });
    app::on("delete", "click", |state| edit::draw(state, None, |editor| editor.deletion()));
    app::on("add-link", "click", |state| {
        let other = dom::input("link-to").value().parse().ok();
        edit::draw(state, None, |editor| Some(DrawingEdit::AddLink(editor.picked_node()?, other?)));
        _ = dom::get("picked").focus();
    });
    on_typing("node-name", |editor, text| Some(DrawingEdit::Rename(editor.picked_node()?, text)));
    on_typing("node-east", |editor, text| editor.shift(true, &text));
    on_typing("node-north", |editor, text| editor.shift(false, &text));
    on_typing("link-name", |editor, text| Some(DrawingEdit::NameLink(editor.picked_link()?, text)));
    on_typing("link-risks", |editor, text| {
        Some(DrawingEdit::SetRisks(editor.picked_link()?, text))
    });
    for field in LineField::ALL {
        on_typing(line_control(field), move |editor, text| {
            Some(DrawingEdit::SetLine(editor.picked_link()?, field, text))
        });
    }
    for fact in LinkFact::ALL {
        on_typing(fact.control(), move |editor, text| {
            Some(DrawingEdit::SetLink(editor.picked_link()?, fact, text))
        });
    }
}

fn on_typing(
    id: &'static str,
    change: impl Fn(&Editor, String) -> Option<DrawingEdit> + Copy + 'static,
) {
    dom::listen(&dom::get(id), "input", move |event: Event| {
        let text = dom::entered(&event);
        app::update(move |state| {
            edit::draw(state, Some(id), |editor| {
                editor.is_typing = true;
                change(editor, text)
            });
        });
    });
    app::on(id, "change", |state| edit::update(state, Edit::EndGesture));
}

fn value(picked: Picked) -> String {
    match picked {
        Picked::Node(node) => format!("n{node}"),
        Picked::Link(link) => format!("l{link}"),
    }
}

pub fn show(editor: &Editor) {
    if !memo::is_new("picked", (editor.stamp, editor.picked)) {
        return;
    }
    let (drawing, network) = (&editor.drawing, &editor.placed_network.network);
    let listed = |count: usize, own: Option<usize>| {
        (0..count.min(MOST_LISTED)).chain(own.filter(|&own| own >= MOST_LISTED))
    };
    let nodes = listed(network.nodes.len(), editor.picked_node());
    let links = listed(network.links.len(), editor.picked_link());
    let link_names = network.link_names();
    let options = nodes
        .clone()
        .map(|node| (value(Picked::Node(node)), format!("Node {}", network.name(node))));
    let options = options
        .chain(links.map(|link| (value(Picked::Link(link)), format!("Link {}", link_names[link]))));
    dom::set_options(
        "picked",
        [(String::new(), "Pick a node or a link".into())].into_iter().chain(options),
    );
    dom::set_value("picked", editor.picked.map(value).unwrap_or_default());
    dom::enable("delete", editor.picked.is_some());
    dom::show("node-boxes", editor.picked_node().is_some());
    dom::show("link-boxes", editor.picked_link().is_some());
    let fill = |id: &str, text: String| {
        if !(editor.is_typing && dom::has_focus(&dom::get(id))) {
            dom::set_value(id, text);
        }
    };
    if let Some(node) = editor.picked_node() {
        let (east, north) = drawing.nodes[node].position.map(coordinates).unwrap_or_default();
        let labels = if drawing.is_on_globe() {
            ["Longitude", "Latitude"]
        } else {
            ["East, km", "North, km"]
        };
        for (id, label, number) in
            [("node-east", labels[0], east), ("node-north", labels[1], north)]
        {
            dom::set_text(&format!("{id}-label"), label);
            fill(id, number.to_string());
        }
        fill("node-name", network.name(node).into());
        // A second link to a neighbour is seldom wanted, so neighbours come last.
        let (neighbours, strangers): (Vec<_>, Vec<_>) = nodes
            .filter(|&other| other != node)
            .partition(|&other| drawing.are_linked(node, other));
        let others = [strangers, neighbours].concat();
        dom::show("link-to-field", !others.is_empty());
        dom::set_options(
            "link-to",
            others.into_iter().map(|other| (other, network.name(other).into())),
        );
    }
    if let Some(link) = editor.picked_link().map(|link| &drawing.links[link]) {
        for fact in LinkFact::ALL {
            fill(fact.control(), optional_text(fact.of(link)));
        }
        for field in LineField::ALL {
            fill(line_control(field), field.text(&drawing.line(link)).unwrap_or_default());
        }
        fill("link-name", link.name.clone().unwrap_or_default());
        fill("link-risks", link.duct.risks.join("; "));
        dom::set(&dom::get("link-km"), "placeholder", drawing.measured_km(link));
    }
}
