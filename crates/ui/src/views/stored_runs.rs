//! The list of the studies, frontiers and simulations that this browser keeps.

use contraflow_figures::text::words::counted;
use contraflow_worker::StoredRuns;
use web_sys::{Event, KeyboardEvent};

use crate::platform::{app, dom};
use crate::state::edit::Edit;
use crate::state::page::State;
use crate::state::{baseline, choices, layouts, link};
use crate::views::{form, memo};

pub fn bind() {
    let open = || app::edit(Edit::Revisit(dom::input("kept").value()));
    // An arrow key only moves through the list.
    dom::listen(&dom::get("kept"), "input", move |_: Event| {
        if !form::is_arrow_held() {
            open();
        }
    });
    dom::listen(&dom::get("kept"), "keydown", move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            open();
        }
    });
    dom::listen(&dom::get("kept-open"), "click", move |_: Event| open());
}

pub fn show(state: &State) {
    let run_store = &state.run_store;
    let is_absent = state.study.is_none()
        && run_store.are_fetched
        && !state.is_reading()
        && !state.values().get("study").is_empty();
    dom::show("study-absent", is_absent);
    let kept = Vec::from_iter(run_store.all().map(|it| (&it.metadata.key, it.finished_runs())));
    dom::show("kept-field", !kept.is_empty());
    // A list that is open must hold still.
    if !dom::has_focus(&dom::get("kept")) && memo::is_new("kept", &kept) {
        let options = run_store.all().zip(1..).map(|(stored, number)| {
            (&stored.metadata.key[..], format!("{number}. {}", describe(stored)))
        });
        dom::set_options(
            "kept",
            [("", "The newest comes first".into())].into_iter().chain(options),
        );
    }
}

/// The title of stored runs, with the settings that tell them from others of their kind.
fn describe(stored @ StoredRuns { metadata, .. }: &StoredRuns) -> String {
    let mut words = metadata.title.clone();
    if let Some(origin) = link::read(&metadata.link).ok().filter(|_| !metadata.link.is_empty()) {
        let values = &origin.draft.values;
        if let Some(over) = metadata.over {
            words += &format!(": {} {}", choices::variable_option(over), values.get("values"));
        }
        let settings = baseline::unusual_settings(&origin.draft, metadata.heading.is_some());
        words.extend((!settings.is_empty()).then(|| format!(" ({})", settings.join(", "))));
    }
    if metadata.key != layouts::KEY {
        words += &format!("; {}", counted(stored.finished_runs(), "run"));
    }
    words
}
