//! Keeps the browser's history in step with the state's. Each entry has a draft's link as its address,
//! and is stamped with the draft's place in the history. In a frame the page uses only one entry,
//! because the host page shares the history.

use std::cell::Cell;

use wasm_bindgen::JsValue;
use web_sys::{Event, History};

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::link;
use crate::state::page::State;

/// Browsers limit how often the address may change.
const PAUSE_MS: i32 = 350;

thread_local! {
    static IS_WRITING_DUE: Cell<bool> = const { Cell::new(false) };
    static WAS_BUSY: Cell<bool> = const { Cell::new(false) };
    /// Steps back that the browser has yet to take.
    static UNDOING: Cell<u32> = const { Cell::new(0) };
}

/// Opens the link that the page was loaded with, and any that comes later.
pub fn start() {
    dom::listen(&dom::window(), "popstate", |_: Event| {
        UNDOING.set(UNDOING.get().saturating_sub(1));
        let place = stamp();
        let link = fragment();
        app::update(move |state| {
            // Entering the same address again makes no new entry, but wipes the stamp.
            if place.is_some() || link != link::write(state.draft()) {
                edit::update(state, Edit::Travel { place, link });
            }
        });
    });
    dom::listen(&dom::document(), "click", |event: Event| {
        let anchor = dom::closest(&event, "a[href^='#']").filter(|_| dom::is_framed());
        if let Some(link) = anchor.and_then(|anchor| anchor.get_attribute("href")) {
            event.prevent_default();
            app::edit(Edit::Travel { place: None, link });
        }
    });
    app::edit(Edit::Load { place: stamp().unwrap_or(0), link: fragment() });
}

/// Goes one step back, but never off the page.
pub fn undo() {
    if dom::is_framed() {
        travel_within_frame(-1);
    } else if stamp().is_some_and(|place| place > UNDOING.get()) {
        UNDOING.set(UNDOING.get() + 1);
        _ = history().map(|history| history.back());
    }
}

pub fn redo() {
    if dom::is_framed() {
        return travel_within_frame(1);
    }
    _ = history().map(|history| history.forward());
}

fn travel_within_frame(steps: i32) {
    app::update(move |state| {
        let place = state.history().place().checked_add_signed(steps);
        if let Some(link) = place.and_then(|place| state.history().at(place)).map(link::write) {
            edit::update(state, Edit::Travel { place, link });
        }
    });
}

/// Updates the address: at once for an undo step or a final result, and otherwise after a pause.
pub fn follow(state: &State) {
    let has_finished = WAS_BUSY.replace(state.is_busy()) && !state.is_busy();
    if has_finished || stamp() != Some(state.history().place()) {
        write(state);
    } else if !IS_WRITING_DUE.replace(true) {
        dom::after(PAUSE_MS, || {
            IS_WRITING_DUE.set(false);
            // Without a stamp, the address is a new one that the page has yet to open.
            if stamp().is_some() {
                app::read(write);
            }
        });
    }
}

/// The whole address, brought up to date.
pub fn shareable(state: &State) -> String {
    let address = dom::window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    format!("{page}{}", link::write(state.draft()))
}

fn write(state: &State) {
    let place = state.history().place();
    let link = link::write(state.draft());
    let Some(left) = stamp().filter(|&stamped| stamped != place && !dom::is_framed()) else {
        return replace(place, &link);
    };
    // The previous entry's last change may still be waiting for the pause.
    if let Some(draft) = state.history().at(left) {
        replace(left, &link::write(draft));
    }
    UNDOING.set(0);
    _ = history().map(|history| history.push_state_with_url(&place.into(), "", Some(&link)));
}

fn replace(place: u32, link: &str) {
    if stamp() != Some(place) || fragment() != link {
        _ = history().map(|history| history.replace_state_with_url(&place.into(), "", Some(link)));
    }
}

/// The browser's history. A sandboxed frame may refuse it, and the page then works without.
fn history() -> Result<History, JsValue> {
    dom::window().history()
}

fn stamp() -> Option<u32> {
    Some(history().ok()?.state().ok()?.as_f64()? as u32)
}

fn fragment() -> String {
    dom::window().location().hash().unwrap_or_default()
}
