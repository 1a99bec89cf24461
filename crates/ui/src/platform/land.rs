//! Fetches the outlines of the land, which the first plan must not wait for.

use std::cell::Cell;

use contraflow_worker::Packed;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::platform::{app, dom};

const DELAY_MS: i32 = 700;

#[wasm_bindgen(raw_module = "./spawn.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = bytesOf)]
    async fn bytes_of(file: &str) -> Result<JsValue, JsValue>;
}

thread_local! {
    static IS_ASKED_FOR: Cell<bool> = const { Cell::new(false) };
}

/// Fetches the outlines once. If that fails, the map is drawn without them.
pub fn fetch() {
    let fetching = async {
        if let Ok(bytes) = bytes_of("land.bin").await {
            let land = Packed::of_bytes(Uint8Array::new(&bytes).to_vec()).try_unpack();
            app::update(|state| state.land = land);
        }
    };
    if !IS_ASKED_FOR.replace(true) {
        dom::after(DELAY_MS, || spawn_local(fetching));
    }
}
