//! The table of demands.

use contraflow_figures::text::words::counted;
use web_sys::{Element, Event};

use crate::platform::{app, dom};
use crate::state::drawing::DrawnDemand;
use crate::state::drawing_edit::{DemandFact, DrawingEdit};
use crate::state::edit::{self, Edit};
use crate::state::editor::Editor;
use crate::state::form;
use crate::state::page::State;
use crate::views::memo;

/// Each row lists every node twice, so a page has fewer rows in a large network.
const MOST_OPTIONS: usize = 1200;
const MOST_ROWS: usize = 8;

pub fn bind() {
    for (id, change) in [
        ("list-demands", DrawingEdit::ListDemands),
        ("clear-demands", DrawingEdit::ClearDemands),
        ("add-demand", DrawingEdit::AddDemand),
    ] {
        app::on(id, "click", move |state| edit::draw(state, None, |_| Some(change.clone())));
    }
    for (id, by) in [("demands-back", -1), ("demands-on", 1)] {
        app::on(id, "click", move |state| {
            if let Some(editor) = &mut state.editor {
                editor.page = page(editor).saturating_add_signed(by);
            }
        });
    }
    let rows = dom::get("demand-rows");
    for name in ["input", "click"] {
        dom::listen(&rows, name, move |event: Event| _ = change(&event, name == "click"));
    }
    app::on("demand-rows", "change", |state| edit::update(state, Edit::EndGesture));
}

fn change(event: &Event, is_click: bool) -> Option<()> {
    let row: usize = dom::attribute_of_target(event, "data-row")?.parse().ok()?;
    let set = |fact| DrawingEdit::SetDemand(row, fact, dom::entered(event));
    let (change, gesture) = match (dom::attribute_of_target(event, "class")?.as_str(), is_click) {
        ("delete", true) => (DrawingEdit::DeleteDemand(row), None),
        ("source", false) => (set(DemandFact::Source), None),
        ("target", false) => (set(DemandFact::Target), None),
        ("size", false) => (set(DemandFact::Size), Some("demand-size")),
        ("name", false) => (set(DemandFact::Name), Some("demand-name")),
        _ => return None,
    };
    app::update(move |state| {
        edit::draw(state, gesture, |editor| {
            editor.is_typing = gesture.is_some();
            (row < editor.drawing.demands.len()).then_some(change)
        });
    });
    Some(())
}

fn rows_per_page(editor: &Editor) -> usize {
    (MOST_OPTIONS / (1 + 2 * editor.drawing.nodes.len())).clamp(1, MOST_ROWS)
}

fn pages(editor: &Editor) -> usize {
    editor.drawing.demands.len().div_ceil(rows_per_page(editor)).max(1)
}

fn page(editor: &Editor) -> usize {
    editor.page.min(pages(editor) - 1)
}

pub fn show(state: &State, editor: &Editor) {
    let draft = state.draft();
    let is_table = draft.has_drawn_demands();
    let demands = if is_table { &editor.drawing.demands[..] } else { &[] };
    let words = match is_table {
        true => counted(demands.len(), "demand"),
        false if draft.is_listed() => "Demands from a file".into(),
        false => "Generated demands".into(),
    };
    dom::set_text("demands-title", &words);
    dom::show("list-demands", !is_table && !editor.drawing.links.is_empty());
    dom::show("add-demand", is_table);
    dom::show("clear-demands", !is_table || !demands.is_empty());
    dom::set_text("clear-demands", if is_table { "Delete all" } else { "Start an empty table" });
    dom::show("demands-table", !demands.is_empty());
    dom::show("demand-pages", is_table && pages(editor) > 1);
    dom::set_text("demand-page", &format!("{} of {}", page(editor) + 1, pages(editor)));
    dom::set_text("demand-unit", if form::in_gbps(&draft.values) { "Gb/s" } else { "Slots" });

    let first = page(editor) * rows_per_page(editor);
    let shown = Vec::from_iter(demands.iter().enumerate().skip(first).take(rows_per_page(editor)));
    let names = Vec::from_iter(editor.drawing.nodes.iter().map(|node| &node.id));
    // Making the rows anew would take the focus from them.
    if memo::is_new("demand-rows", (&names, first, shown.len())) {
        let rows = dom::get("demand-rows");
        dom::clear(&rows);
        shown.iter().for_each(|&(row, _)| add_row(&rows, row, &names));
    }
    if memo::is_new("demand-values", (editor.stamp, first, shown.len())) {
        let texts = shown.iter().flat_map(|(_, DrawnDemand { ends: [a, b], size, name })| {
            [a.to_string(), b.to_string(), size.to_string(), name.clone().unwrap_or_default()]
        });
        for (control, text) in dom::all("#demand-rows :is(select, input)").zip(texts) {
            if !(editor.is_typing && dom::has_focus(&control)) {
                dom::fill(&control, &text);
            }
        }
    }
}

fn add_row(rows: &Element, row: usize, names: &[&String]) {
    let line = dom::add(rows, "tr", "");
    let add = |tag, text, class: &str, label: &str| {
        let label = format!("{label} demand {}", row + 1);
        let attributes = [("class", class), ("data-row", &row.to_string()), ("aria-label", &label)];
        dom::add_with(&dom::add(&line, "td", ""), tag, text, &attributes)
    };
    for (class, label) in [("source", "Source of"), ("target", "Target of")] {
        let select = add("select", "", class, label);
        for (node, name) in names.iter().enumerate() {
            dom::add_option(&select, &node.to_string(), name);
        }
    }
    let size = add("input", "", "size", "Size of");
    dom::set(&size, "type", "number");
    dom::set(&size, "min", 1);
    dom::set(&add("input", "", "name", "Name of"), "type", "text");
    add("button", "✕", "delete", "Delete");
}
