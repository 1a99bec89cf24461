//! The browser's storage, for files that are too large for a link.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./stored-files.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = storeFiles)]
    async fn store_files(key: &str, bytes: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch, js_name = loadFiles)]
    async fn load_files(key: &str) -> Result<JsValue, JsValue>;
}

/// A key that is known before the files are stored, so that the address can name it at once.
pub fn new_key() -> String {
    js_sys::Date::now().to_string()
}

/// Stores a bundle. Returns false if storage is full or forbidden.
pub async fn put(key: &str, bytes: &[u8]) -> bool {
    store_files(key, bytes.into()).await.is_ok()
}

pub async fn get(key: &str) -> Option<Vec<u8>> {
    Some(load_files(key).await.ok()?.dyn_into::<Uint8Array>().ok()?.to_vec())
}
