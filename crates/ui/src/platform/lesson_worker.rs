//! The client of the worker that computes the lesson. The worker starts on first use.

use std::cell::RefCell;
use std::collections::VecDeque;

use contraflow_worker::lesson::{Request, StepView};

use crate::platform::app;
use crate::platform::worker::Worker;
use crate::state::page::State;

type Callback = Box<dyn FnOnce(&mut State, StepView)>;

#[derive(Default)]
struct Client {
    worker: Option<Worker>,
    waiting: VecDeque<Callback>,
    /// The stamp of the user's plan that the worker already has.
    own: Option<u64>,
}

thread_local! {
    static CLIENT: RefCell<Client> = RefCell::default();
}

pub fn is_busy() -> bool {
    CLIENT.with_borrow(|client| !client.waiting.is_empty())
}

/// Sends a request. `stamp` identifies the plan in it, so that each plan is sent only once.
pub fn ask(mut request: Request, stamp: u64, then: impl FnOnce(&mut State, StepView) + 'static) {
    CLIENT.with_borrow_mut(|client| {
        request.own.take_if(|_| client.own.replace(stamp) == Some(stamp));
        client.worker.get_or_insert_with(|| Worker::spawn("lesson", on_reply)).post(&request);
        client.waiting.push_back(Box::new(then));
    });
}

fn on_reply(reply: Option<StepView>) {
    let Some(step_view) = reply else {
        CLIENT.take();
        return app::update(|state| state.lesson.has_failed = true);
    };
    if let Some(then) = CLIENT.with_borrow_mut(|client| client.waiting.pop_front()) {
        app::update(move |state| then(state, step_view));
    }
}
