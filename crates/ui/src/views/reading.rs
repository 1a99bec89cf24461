//! What was read from the open files, and a way to read a table otherwise.

use contraflow_figures::text::words::{counted, rounded};
use contraflow_formats::import::Inspection;
use contraflow_formats::input::{Choices, Column, LengthUnit, Preview, TableKind};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, HtmlInputElement};

use crate::platform::{app, dom, opening};
use crate::state::fields::tick_text;
use crate::state::files::prompt;
use crate::state::page::State;
use crate::views::{controls, memo};

/// The id of a file's checkbox for parallel links is this prefix and the file's place.
const PARALLEL: &str = "keep-parallel-";

pub fn bind() {
    dom::listen(&dom::get("readings"), "input", |event: Event| _ = choose_parallel(&event));
    app::on("reading-close", "click", State::close_reading);
    dom::on_submit(&dom::get("readings"), |form| {
        let place = form.get_attribute("data-place").unwrap_or_default();
        let chosen = |class| {
            dom::all(&format!("[data-place='{place}'] select.{class}"))
                .map(|select| select.unchecked_into::<HtmlInputElement>().value())
        };
        let columns = Vec::from_iter(chosen("column").filter_map(|name| name.parse().ok()));
        let tick = dom::find(&format!("{PARALLEL}{place}"));
        let choices = Choices {
            keep_parallel: tick
                .is_some_and(|tick| tick.unchecked_into::<HtmlInputElement>().checked()),
            columns: (!columns.is_empty()).then_some(columns),
            kind: chosen("kind").find_map(|name| name.parse().ok()),
            length_unit: chosen("unit").find_map(|name| name.parse().ok()),
            ..Choices::default()
        };
        app::update(move |state| opening::read_again(state, place.parse().unwrap_or(0), choices));
    });
}

fn choose_parallel(event: &Event) -> Option<()> {
    let place: usize =
        dom::attribute_of_target(event, "id")?.strip_prefix(PARALLEL)?.parse().ok()?;
    let keep_parallel = dom::entered(event) == "1";
    app::update(move |state| {
        if let Some(reading) = state.draft().files.readings().get(place) {
            let choices = Choices { keep_parallel, ..reading.choices.clone() };
            opening::read_again(state, place, choices);
        }
    });
    Some(())
}

pub fn show(state: &State) {
    let files = &state.draft().files;
    let readings = files.readings();
    let has_readings = !readings.is_empty() && !state.is_reading_closed;
    dom::show("reading-panel", state.ambiguity.is_some() || has_readings);
    let ambiguity = state.ambiguity.as_ref();
    let key = (files.reading(), ambiguity.map(|ambiguity| ambiguity.bundle.as_ptr()));
    if !memo::is_new("readings", key) {
        return;
    }
    let list = dom::get("readings");
    let focused = dom::all("#readings input:focus").next().map(|tick| tick.id());
    dom::clear(&list);
    if let Some(ambiguity) = ambiguity {
        dom::set_text("reading-title", prompt(&ambiguity.preview));
        add_chooser(&list, ambiguity.place, &ambiguity.preview);
        return dom::scroll_to_top();
    }
    dom::set_text("reading-title", "What was read");
    for (place, reading) in readings.iter().enumerate() {
        let line = dom::add(&list, "p", "");
        dom::add(&line, "b", &reading.file);
        dom::add(&line, "span", &summary(&reading.counts));
        let notes = dom::add(&list, "ul", "");
        let (weighty, routine) = reading.notes();
        for note in weighty {
            dom::add(&notes, "li", note);
        }
        if !routine.is_empty() {
            dom::add_with(&list, "p", &routine.join(" "), &[("class", "routine")]);
        }
        if reading.has_merged_links || reading.choices.keep_parallel {
            let tick = controls::add_tick(&list, "Keep parallel links apart");
            tick.set_id(&format!("{PARALLEL}{place}"));
            dom::fill(&tick, tick_text(reading.choices.keep_parallel));
            if focused == Some(tick.id()) {
                _ = tick.focus();
            }
        }
        if let Some(preview) = &reading.preview {
            let fold = dom::add(&list, "details", "");
            let what = if preview.rows.is_empty() { "the lengths" } else { "this table" };
            dom::add(&fold, "summary", &format!("Read {what} another way"));
            add_chooser(&fold, place, preview);
        }
    }
}

fn summary(Inspection { format, nodes, links, total_km, demands, .. }: &Inspection) -> String {
    let counts = [(nodes, "node"), (links, "link"), (demands, "demand")]
        .into_iter()
        .filter(|&(&count, _)| count > 0);
    let length = total_km.filter(|_| *links > 0).map(|km| format!("{} km in all", rounded(km)));
    let parts = Vec::from_iter(counts.map(|(&count, noun)| counted(count, noun)).chain(length));
    format!(" ({format}): {}", parts.join(", "))
}

fn add_chooser(parent: &Element, place: usize, preview: &Preview) {
    let Preview { rows, columns, kind, length_unit } = preview;
    let form = dom::add(parent, "form", "");
    dom::set(&form, "data-place", place);
    let frame = dom::add_classed(&form, "div", "scroll");
    dom::set(&frame, if rows.is_empty() { "hidden" } else { "tabindex" }, 0);
    let table = dom::add(&frame, "table", "");
    let head = dom::add(&table, "tr", "");
    for (number, column) in (1..).zip(columns) {
        let fact =
            |option: &Column| preview.fact_of_duct(number - 1).filter(|_| *option == Column::Skip);
        let options = Column::ALL
            .iter()
            .map(|option| (option.name(), fact(option).unwrap_or(option.title())));
        let select = add_select(&dom::add(&head, "td", ""), "column", options, column.name());
        dom::set(&select, "aria-label", format!("Column {number}"));
    }
    for row in rows {
        let line = dom::add(&table, "tr", "");
        for cell in row {
            dom::add(&line, "td", cell);
        }
    }
    let foot = dom::add_classed(&form, "div", "row");
    if columns.is_empty() && !rows.is_empty() {
        let options = TableKind::ALL.iter().map(|option| (option.name(), option.title()));
        add_select(&dom::add(&foot, "label", "It holds "), "kind", options, kind.name());
    }
    let options = LengthUnit::ALL.iter().map(|option| (option.name(), option.title()));
    add_select(&dom::add(&foot, "label", "Lengths are in "), "unit", options, length_unit.name());
    dom::add(&foot, "button", "Read it this way");
}

fn add_select<'a>(
    parent: &Element,
    class: &str,
    options: impl Iterator<Item = (&'a str, &'a str)>,
    chosen: &str,
) -> HtmlElement {
    let select = dom::add_classed(parent, "select", class);
    for (name, title) in options {
        dom::add_option(&select, name, title);
    }
    dom::fill(&select, chosen);
    select
}
