//! Keeps the notebooks in the browser's storage.

use js_sys::Array;
use serde_wasm_bindgen::to_value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::platform::app;
use crate::state::notebooks::Addition;
use crate::state::page::State;

#[wasm_bindgen(raw_module = "./notebooks.js")]
extern "C" {
    fn covers() -> js_sys::Promise;
    #[wasm_bindgen(js_name = notebookOf)]
    fn notebook_of(cover: &JsValue) -> js_sys::Promise;
    fn write(cover: JsValue, from: usize, runs: JsValue) -> js_sys::Promise;
}

/// One at a time, which keeps each task short. One that cannot be read is passed over.
pub fn fetch() {
    spawn_local(async {
        let covers =
            JsFuture::from(covers()).await.map(Array::unchecked_from_js).unwrap_or_default();
        for cover in covers {
            let stored = JsFuture::from(notebook_of(&cover)).await.ok();
            if let Some(notebook) = stored.and_then(|it| serde_wasm_bindgen::from_value(it).ok()) {
                app::update_gently(|state| state.notebooks.restore(notebook));
            }
        }
        app::update(State::follow_notebooks);
    });
}

pub fn store(state: &mut State) {
    state.notebooks.save(|Addition { cover, from, trials, samples }| {
        let runs = if cover.heading.is_some() { to_value(samples) } else { to_value(trials) };
        let writing = write(to_value(cover).unwrap_or_default(), from, runs.unwrap_or_default());
        let writing = JsFuture::from(writing);
        spawn_local(async {
            if writing.await.is_err() {
                app::update(|state| state.notebooks.is_refused = true);
            }
        });
    });
}
