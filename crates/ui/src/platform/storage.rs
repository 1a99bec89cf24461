//! Keeps the notebooks and the drawings in the browser's storage.

use js_sys::Array;
use serde_wasm_bindgen::to_value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::platform::{app, dom};
use crate::state::notebooks::Change;
use crate::state::page::State;

/// Another tab can keep storage from answering for any length of time.
pub const PATIENCE_MS: i32 = 4000;

#[wasm_bindgen(raw_module = "./notebooks.js")]
extern "C" {
    fn covers() -> js_sys::Promise;
    #[wasm_bindgen(js_name = notebookOf)]
    fn notebook_of(cover: &JsValue) -> js_sys::Promise;
    fn write(cover: JsValue, runs: JsValue) -> js_sys::Promise;
    fn remove(key: &str) -> js_sys::Promise;
}

#[wasm_bindgen(raw_module = "./drawings.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = storedDrawings)]
    fn stored_drawings() -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(catch, js_name = storeDrawing)]
    fn store_drawing(link: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = removeDrawing)]
    fn remove_drawing(link: &str) -> Result<(), JsValue>;
}

/// One at a time, which keeps each task short. One that cannot be read is passed over.
pub fn fetch() {
    app::update(|state| state.drawings.links = stored_drawings().unwrap_or_default());
    dom::after(PATIENCE_MS, || app::update(State::stop_awaiting_notebooks));
    spawn_local(async {
        let covers =
            JsFuture::from(covers()).await.map(Array::unchecked_from_js).unwrap_or_default();
        for cover in covers {
            let stored = JsFuture::from(notebook_of(&cover)).await.ok();
            if let Some(notebook) = stored.and_then(|it| serde_wasm_bindgen::from_value(it).ok()) {
                app::update_gently(|state| state.notebooks.restore(&notebook));
            }
        }
        app::update(State::follow_notebooks);
    });
}

pub fn store(state: &mut State) {
    const UNSTORED: &str = "This browser would not store your drawing, so a reload will lose it. Return to it and save the project to keep it.";
    state.drawings.dropped.drain(..).for_each(|link| _ = remove_drawing(&link));
    for link in std::mem::take(&mut state.drawings.added) {
        if store_drawing(&link).is_err() {
            state.note(UNSTORED);
        }
    }
    state.notebooks.save(|change| {
        let storing = JsFuture::from(match change {
            Change::Delete(key) => remove(key),
            Change::Write(cover, trials, samples) => {
                let runs = match cover.heading {
                    Some(_) => to_value(&Vec::from_iter(samples.iter().map(|it| (it.run, it)))),
                    None => {
                        to_value(&Vec::from_iter(trials.iter().map(|it| (it.row.case.number, it))))
                    }
                };
                write(to_value(cover).unwrap_or_default(), runs.unwrap_or_default())
            }
        });
        spawn_local(async {
            if storing.await.is_err() {
                app::update(|state| state.notebooks.is_refused = true);
            }
        });
    });
}
