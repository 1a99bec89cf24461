//! The page's side of one Web Worker.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::thread::LocalKey;

use contraflow_worker::{decode, encode};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use crate::platform::app;
use crate::state::page::State;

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

/// A running program, which ends when it is dropped.
struct Worker {
    spawned: Spawned,
    program: &'static str,
    /// The stamp of the last subject that it was sent.
    subject: Option<u64>,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_death: Closure<dyn Fn()>,
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.spawned.end();
    }
}

/// A worker that starts with its first request, and what waits for each request that it has yet to
/// answer.
pub struct Client<Pending> {
    worker: Option<Worker>,
    pub pending: VecDeque<Pending>,
}

impl<Pending> Client<Pending> {
    pub const fn new() -> Self {
        Self { worker: None, pending: VecDeque::new() }
    }

    pub fn program(&self) -> Option<&'static str> {
        Some(self.worker.as_ref()?.program)
    }

    /// Whether the last request had the subject of this stamp, which then need not be sent again.
    pub fn knows(&self, subject: u64) -> bool {
        self.worker.as_ref().is_some_and(|worker| worker.subject == Some(subject))
    }

    /// Sends a request, to a new worker if this program is not running. `on_reply` gets each reply
    /// of that worker, and `None` if it dies.
    pub fn post<Reply: DeserializeOwned>(
        &mut self,
        program: &'static str,
        request: &impl Serialize,
        subject: Option<u64>,
        on_reply: impl Fn(Option<Reply>) + Copy + 'static,
    ) {
        self.worker.take_if(|worker| worker.program != program);
        let worker = self.worker.get_or_insert_with(|| {
            let on_message = Closure::new(move |event: MessageEvent| on_reply(decode(&event)));
            let on_death = Closure::new(move || on_reply(None));
            let spawned = Spawned::new(program, on_message.as_ref(), on_death.as_ref());
            Worker { spawned, program, subject, _on_message: on_message, _on_death: on_death }
        });
        worker.subject = subject;
        worker.spawned.post(encode(request));
    }

    /// Ends the worker, and hands over what will now get no answer.
    pub fn end(&mut self) -> VecDeque<Pending> {
        self.worker = None;
        std::mem::take(&mut self.pending)
    }
}

/// A client whose worker answers each request once. Its callbacks get `None` if the worker dies.
pub type Caller<Reply> = RefCell<Client<Box<dyn FnOnce(&mut State, Option<Reply>)>>>;

/// Passes a reply to the callback that has waited longest, or a death to all of them.
pub fn call_back<Reply>(caller: &'static LocalKey<Caller<Reply>>, mut reply: Option<Reply>) {
    let answered = caller.with_borrow_mut(|client| match reply {
        Some(_) => client.pending.pop_front().into_iter().collect(),
        None => client.end(),
    });
    for then in answered {
        let reply = reply.take();
        app::update(|state| then(state, reply));
    }
}
