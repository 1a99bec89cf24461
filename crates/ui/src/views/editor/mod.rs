//! The panel beside the map while it is drawn on: the tools, what is picked, and the demands.

mod demands;
mod picked;

use crate::platform::{address, app, dom};
use crate::state::drawing_edit::DrawingEdit;
use crate::state::edit::{self, Edit};
use crate::state::editor::Tool;
use crate::state::exercise::Exercise;
use crate::state::fields::tick_text;
use crate::state::page::State;
use crate::views::memo;

const TOOLS: [(&str, Tool); 2] = [("tool-add", Tool::Add), ("tool-move", Tool::Move)];

pub fn bind() {
    for id in ["edit", "edit-done"] {
        app::on(id, "click", |state| {
            let is_open = state.editor.is_some() && state.values().get("view") == "plan";
            let fields = vec![("editing", tick_text(!is_open).into()), ("view", "plan".into())];
            edit::update(state, Edit::Set(fields));
        });
    }
    for id in ["draw-new", "draw-clear"] {
        app::on(id, "click", |state| {
            edit::update(state, Edit::Draw(DrawingEdit::Clear, None));
            // The map comes first, as moving the focus elsewhere would scroll it out of sight.
            dom::after(0, || _ = dom::get("tool-add").focus());
        });
    }
    for (id, tool) in TOOLS {
        app::on(id, "click", move |state| {
            if let Some(editor) = &mut state.editor {
                editor.tool = tool;
                editor.pending_link = None;
            }
        });
    }
    app::on("add-node", "click", |state| {
        let size = state.map_size.get();
        edit::draw(state, None, |editor| Some(editor.addition(size)));
    });
    app::on("undo", "click", |_| address::undo());
    app::on("redo", "click", |_| address::redo());
    picked::bind();
    demands::bind();
}

pub fn show(state: &State) {
    let is_open = state.editor.is_some();
    dom::set_mode("editing", is_open);
    dom::show("editor-panel", is_open);
    dom::show("editor-tools", is_open);
    dom::set_text("edit", if is_open { "Stop editing" } else { "Edit this network" });
    for id in ["edit", "draw-new"] {
        dom::enable(id, !Exercise(state.values()).locks("network"));
    }
    let has_opened = memo::is_new("editor", is_open);
    let Some(editor) = &state.editor else { return };
    for (id, tool) in TOOLS {
        dom::set(&dom::get(id), "aria-pressed", tool == editor.tool);
    }
    let before = state.history().place().checked_sub(1).and_then(|place| state.history().at(place));
    dom::enable(
        "undo",
        before.is_none_or(|before| {
            before.values.is_ticked("editing") || !before.has_same_project(state.draft())
        }),
    );
    picked::show(editor);
    demands::show(state, editor);
    if has_opened {
        dom::scroll_to_top();
    }
}
