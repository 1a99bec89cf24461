//! A Web Worker that ends when it is dropped.

use contraflow_worker::{decode, encode};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use crate::platform::dom;

#[wasm_bindgen(raw_module = "./spawn.js")]
extern "C" {
    type Spawned;

    #[wasm_bindgen(constructor)]
    fn new(program: &str, on_message: &JsValue, on_death: &JsValue) -> Spawned;
    #[wasm_bindgen(method)]
    fn post(this: &Spawned, message: JsValue);
    #[wasm_bindgen(method)]
    fn end(this: &Spawned);
}

const MOST_WORKERS: usize = 16;

/// The number of workers that should share one job.
pub fn count() -> usize {
    (dom::window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS)
}

pub struct Worker {
    spawned: Spawned,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_death: Closure<dyn Fn()>,
}

impl Worker {
    /// Starts a program. `on_reply` gets each reply, and `None` if the worker dies.
    pub fn spawn<Reply: DeserializeOwned>(
        program: &str,
        on_reply: impl Fn(Option<Reply>) + Copy + 'static,
    ) -> Self {
        let on_message = Closure::new(move |event: MessageEvent| on_reply(decode(&event)));
        let on_death = Closure::new(move || on_reply(None));
        let spawned = Spawned::new(program, on_message.as_ref(), on_death.as_ref());
        Self { spawned, _on_message: on_message, _on_death: on_death }
    }

    pub fn post(&self, request: &impl Serialize) {
        self.spawned.post(encode(request));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.spawned.end();
    }
}
