//! The worker that computes the lesson.

use contraflow_worker::lesson::{Request, StepView};

use crate::platform::client::{self, Caller, Client};
use crate::state::page::State;

thread_local! {
    static CLIENT: Caller<StepView> = const { Caller::new(Client::new()) };
}

pub fn is_busy() -> bool {
    CLIENT.with_borrow(|client| !client.pending.is_empty())
}

/// Sends a request. `stamp` identifies the plan in it, so that a plan is not sent twice in a row.
pub fn ask(mut request: Request, stamp: u64, then: impl FnOnce(&mut State, StepView) + 'static) {
    CLIENT.with_borrow_mut(|client| {
        request.own.take_if(|_| client.knows(stamp));
        client.post("lesson", &request, Some(stamp), |reply| client::call_back(&CLIENT, reply));
        client.pending.push_back(Box::new(|state, reply| match reply {
            Some(step_view) => then(state, step_view),
            None => state.lesson.has_failed = true,
        }));
    });
}
