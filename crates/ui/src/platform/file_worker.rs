//! The worker that reads and writes files. It ends when idle, which frees the memory that a large
//! file took.

use contraflow_worker::{FileReply, FileRequest};

use crate::platform::client::{self, Caller, Client};
use crate::state::page::State;

thread_local! {
    static CLIENT: Caller<FileReply> = const { Caller::new(Client::new()) };
}

pub fn is_busy() -> bool {
    CLIENT.with_borrow(|client| !client.pending.is_empty())
}

pub fn ask(request: &FileRequest, then: impl FnOnce(&mut State, FileReply) + 'static) {
    const DEATH: &str = "The worker that handles files stopped, or could not be fetched. Try again, or try a smaller file.";
    CLIENT.with_borrow_mut(|client| {
        client.post("files", request, None, on_reply);
        client.pending.push_back(Box::new(|state, reply| {
            then(state, reply.unwrap_or_else(|| FileReply::refusal(DEATH)))
        }));
    });
}

fn on_reply(reply: Option<FileReply>) {
    client::call_back(&CLIENT, reply);
    if !is_busy() {
        CLIENT.with_borrow_mut(Client::end);
    }
}
