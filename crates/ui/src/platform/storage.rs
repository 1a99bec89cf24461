//! Keeps finished runs and drawings in the browser's storage.

use contraflow_worker::TrialRecord;
use js_sys::Array;
use serde_wasm_bindgen::to_value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::platform::{app, dom};
use crate::state::page::State;
use crate::state::run_store::Change;

/// Another tab can keep storage from answering for any length of time.
pub const PATIENCE_MS: i32 = 4000;

#[wasm_bindgen(raw_module = "./stored-runs.js")]
extern "C" {
    #[wasm_bindgen(js_name = allMetadata)]
    fn all_metadata() -> js_sys::Promise;
    fn read(metadata: &JsValue) -> js_sys::Promise;
    fn write(metadata: JsValue, runs: JsValue) -> js_sys::Promise;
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

/// Loads the drawings and the stored runs. The runs load one study at a time, which keeps each task
/// short, and an unreadable study is skipped.
pub fn fetch() {
    app::update(|state| state.drawings.links = stored_drawings().unwrap_or_default());
    dom::after(PATIENCE_MS, || app::update(State::stop_awaiting_run_store));
    spawn_local(async {
        let all_metadata =
            JsFuture::from(all_metadata()).await.map(Array::unchecked_from_js).unwrap_or_default();
        for metadata in all_metadata {
            let loaded = JsFuture::from(read(&metadata)).await.ok();
            if let Some(stored) = loaded.and_then(|it| serde_wasm_bindgen::from_value(it).ok()) {
                app::update_throttled(|state| state.run_store.restore(&stored));
            }
        }
        app::update(State::follow_run_store);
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
    state.run_store.save(|change| {
        let storing = JsFuture::from(match change {
            Change::Delete(key) => remove(key),
            Change::Write(metadata, trials, samples) => {
                let runs = match metadata.heading {
                    Some(_) => to_value(&Vec::from_iter(samples.iter().map(|it| (it.run, it)))),
                    None => to_value(&Vec::from_iter(
                        trials.iter().map(|it| (it.case.number, TrialRecord::from(*it))),
                    )),
                };
                write(to_value(metadata).unwrap_or_default(), runs.unwrap_or_default())
            }
        });
        spawn_local(async {
            if storing.await.is_err() {
                app::update(|state| state.run_store.is_refused = true);
            }
        });
    });
}
