//! The control of every field: it shows the draft, and sends what the user enters as an edit.

use std::cell::Cell;

use contraflow_core::model::Method;
use contraflow_core::model::settings::{self, GBPS_LIKE_A_SLOT, Options, Section};
use contraflow_figures::text::words::rounded;
use contraflow_formats::import::DemandList;
use contraflow_formats::sketch::DemandUnit;
use wasm_bindgen::JsCast;
use web_sys::{Event, InputEvent, KeyboardEvent};

use crate::platform::{app, dom, opening};
use crate::state::draft::{Draft, GENERATED};
use crate::state::drawing::DRAWN;
use crate::state::edit::{self, Edit};
use crate::state::exercise::Exercise;
use crate::state::fields::{self, Part, Values};
use crate::state::form::{self, ControlState};
use crate::state::page::State;
use crate::state::shape::Shape;
use crate::state::{choices, idle, sweep};
use crate::views::{memo, sliders};

thread_local! {
    /// Whether an arrow key is down. Its repeats make one undo step, though each fires `change`.
    static IS_KEY_HELD: Cell<bool> = const { Cell::new(false) };
}

pub fn bind() {
    for field in fields::all().iter().filter(|field| dom::find(&field.name).is_some()) {
        bind_control(&field.name);
    }
    for name in sliders::FIELDS {
        end_gesture_on_change(&format!("{name}-slider"));
    }
    for name in ["keydown", "keyup"] {
        dom::listen(&dom::document(), name, move |event: KeyboardEvent| {
            if !event.key().starts_with("Arrow") {
                return;
            }
            IS_KEY_HELD.set(name == "keydown");
            if name == "keyup" {
                app::edit(Edit::EndGesture);
            }
        });
    }
    // The key may come up in another window.
    dom::listen(&dom::window(), "blur", |_: Event| IS_KEY_HELD.set(false));
    dom::listen(&dom::get("controls"), "submit", |event: Event| event.prevent_default());
}

pub fn is_arrow_held() -> bool {
    IS_KEY_HELD.get()
}

fn bind_control(field: &'static str) {
    dom::listen(&dom::get(field), "input", move |event: Event| {
        let is_typed = event.is_instance_of::<InputEvent>() && !IS_KEY_HELD.get();
        let (edit, text) = (if is_typed { Edit::Type } else { Edit::Move }, dom::entered(&event));
        app::update(move |state| match field == "keep" && text == "1" && can_grow_result(state) {
            true => opening::grow(state),
            false => edit::update(state, edit(field, text)),
        });
    });
    end_gesture_on_change(field);
}

/// Whether the plans on screen can grow, which they do only if no plan file is open.
fn can_grow_result(state: &State) -> bool {
    let result = state.finished().filter(|_| state.draft().files.plans().is_empty());
    result.is_some_and(|result| result.designs.iter().any(|design| design.is_within_limits))
}

fn end_gesture_on_change(id: &str) {
    dom::listen(&dom::get(id), "change", |_: Event| {
        if !IS_KEY_HELD.get() {
            app::edit(Edit::EndGesture);
        }
    });
}

pub fn show(state: &State) {
    let draft = state.draft();
    if memo::is_new("form", (&draft.values, draft.files.reading(), &state.drawings.links)) {
        show_drawings(state);
        show_draft(draft);
    }
    let has_plan_file = !draft.files.plans().is_empty();
    let has_plan = draft.keeps() || has_plan_file || can_grow_result(state);
    dom::enable("keep", has_plan && !Exercise(&draft.values).locks("keep"));
    dom::set_text(
        "keep-label",
        if has_plan_file { "Grow the opened plan" } else { "Grow this plan" },
    );
}

fn show_drawings(state: &State) {
    let options = state.drawings.options(state.draft());
    if !memo::is_new("drawings", &options) {
        return;
    }
    let first = options.iter().find(|(value, _)| value == DRAWN);
    dom::offer("network-drawn", first.is_some());
    dom::set_text("network-drawn", first.map_or("", |(_, text)| text));
    dom::all("#network-drawn ~ option").for_each(|option| option.remove());
    for (value, text) in options.iter().filter(|(value, _)| value != DRAWN) {
        dom::add_option(&dom::get("network"), value, text);
    }
}

fn show_draft(draft: &Draft) {
    let options = draft.options();
    show_files(draft, &options);
    for (field, text) in draft.values.iter() {
        if let Some(control) = dom::find(&field.name) {
            dom::fill(&control, text);
        }
    }
    lock(&draft.values, false);
    show_settings(draft, &options);
    show_traffic(&draft.values, &options);
    lock(&draft.values, true);
    dom::set_text("method-hint", choices::method_hint(options.solver.method));
    let has_optimiser = sweep::methods(&draft.values).iter().any(|method| !method.is_greedy());
    dom::show("sweep-seconds-field", has_optimiser);
    dom::set_text("sweep-note", &idle::notes(&sweep::base(draft)).join(" "));
}

/// Enables every control of the project or, if `is_locking`, disables those that an exercise locks.
fn lock(values: &Values, is_locking: bool) {
    let sliders = sliders::FIELDS.map(|name| (name, format!("{name}-slider")));
    let own = values.of_part(Part::Project).map(|(name, _)| (name, name.into()));
    for (field, control) in own.chain(sliders).chain([("network", "open".into())]) {
        if (!is_locking || Exercise(values).locks(field)) && dom::find(&control).is_some() {
            dom::enable(&control, !is_locking);
        }
    }
}

fn show_settings(draft: &Draft, options: &Options) {
    let idle = idle::settings(draft);
    let mut sections = Vec::new();
    for setting in settings::ALL.iter().filter(|setting| Shape::of(setting) == Shape::Plain) {
        let is_idle = idle.iter().any(|(other, _)| other == setting);
        let control_state =
            if is_idle { ControlState::Idle } else { ControlState::of(setting, options) };
        dom::show(&format!("{}-field", setting.name), control_state != ControlState::Hidden);
        dom::enable(setting.name, control_state != ControlState::Disabled);
        if control_state != ControlState::Hidden {
            sections.push(setting.section);
        }
    }
    dom::show("listed", sections.contains(&Section::Listed));
    dom::show("optimiser", sections.contains(&Section::Optimiser));
    dom::show("noise", sections.contains(&Section::Noise));
    // A link, a file or a button may have changed these, and the user should see what holds.
    let changed = Vec::from_iter(idle::changed(&draft.values));
    let count = changed.len() + usize::from(draft.keeps());
    dom::set_text("changed", &if count == 0 { String::new() } else { format!("{count} changed") });
    let is_building = draft.keeps() || changed.iter().any(|it| it.section == Section::Building);
    if memo::is_new("building", is_building) && is_building {
        dom::set(&dom::get("building"), "open", "");
    }
    dom::show("sweep-modes", !draft.keeps());
    dom::show("exact", options.solver.method == Method::Exact);
    dom::set(&dom::get("guard"), "placeholder", Options::usual(options.rules.unit).rules.guard);
}

fn show_traffic(values: &Values, options: &Options) {
    dom::show("generated", !options.is_listed);
    dom::show("listed-sizes", options.is_listed);
    dom::show("reading-scale", options.is_listed);
    dom::show("fix-ar-field", !options.is_listed);
    let a_slot = if form::in_gbps(values) { GBPS_LIKE_A_SLOT } else { 1 };
    dom::set_slider("x-slider", 5 * a_slot, 80 * a_slot, values.get("x"));
    dom::set_value("ar-slider", values.get("ar"));
    // A slider whose box is empty rests at its left end.
    let or_least = |name| Some(values.get(name)).filter(|text| !text.is_empty()).unwrap_or("0");
    dom::set_slider("list-x-slider", 5 * a_slot, 80 * a_slot, or_least("list-x"));
    dom::set_value("list-ar-slider", or_least("list-ar"));
    let is_fixed = values.is_ticked("fix-ar");
    dom::enable("ar", is_fixed);
    dom::enable("ar-slider", is_fixed);
    dom::set_text("x-unit", form::unit(options));
    dom::set_text("ar-unit", if is_fixed { "one way ÷ the other" } else { "left to chance" });
    let part = if is_fixed { "both directions together" } else { "one direction" };
    let slot =
        if form::in_gbps(values) { "" } else { " A slot is a narrow band of a core’s spectrum." };
    dom::set_text(
        "x-hint",
        &format!("A demand is traffic between two nodes. X is its mean size, for {part}.{slot}"),
    );
}

fn show_files(draft: &Draft, options: &Options) {
    let placed = draft.files.placed_network();
    dom::offer("network-file", placed.is_some());
    dom::set_text("network-file", placed.map_or("", |placed| &placed.name));
    let list = draft.files.list();
    let has_table = draft.has_drawn_demands()
        || draft.is_drawn() && !draft.values.get("drawn-demands").is_empty();
    dom::offer("demands-drawn", has_table);
    dom::offer("demands-file", list.is_some());
    dom::show(
        "demands-field",
        list.is_some() || has_table || draft.values.get("demands") != GENERATED,
    );
    dom::set_text("demands-file", list.map_or("", |list| &list.file));
    if let Some(list) = draft.list() {
        show_scale(&list, options);
    }
}

fn show_scale(list: &DemandList, options: &Options) {
    let usual = if options.rules.in_gbps() {
        list.gbps_per_unit().unwrap_or(1.0)
    } else {
        list.usual_scale(options.rules.slots)
    };
    dom::set(&dom::get("scale"), "placeholder", usual);
    let theirs = match &list.unit {
        DemandUnit::Slots => "slots",
        DemandUnit::Gbps => "Gb/s",
        DemandUnit::Other(unit) if unit.is_empty() => "numbers",
        DemandUnit::Other(unit) => unit,
    };
    let scale = rounded(options.scale.unwrap_or(usual));
    let hint = format!("Size in {} = {scale} × the list’s {theirs}.", form::unit(options));
    dom::set_text("scale-hint", &hint);
    let is_scaled = options.scale.unwrap_or(usual) != 1.0;
    let note = is_scaled.then(|| format!("{hint} You can change that under Settings."));
    dom::set_text("reading-scale", &note.unwrap_or_default());
}
