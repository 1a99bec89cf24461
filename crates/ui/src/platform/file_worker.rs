//! The client of the worker that reads and writes files. The worker starts on first use and ends when
//! idle, which frees the memory that a large file took.

use std::cell::RefCell;
use std::collections::VecDeque;

use contraflow_worker::{FileReply, FileRequest};

use crate::platform::app;
use crate::platform::worker::Worker;
use crate::state::page::State;

type Callback = Box<dyn FnOnce(&mut State, FileReply)>;

#[derive(Default)]
struct Client {
    worker: Option<Worker>,
    waiting: VecDeque<Callback>,
}

thread_local! {
    static CLIENT: RefCell<Client> = RefCell::default();
}

pub fn is_busy() -> bool {
    CLIENT.with_borrow(|client| !client.waiting.is_empty())
}

pub fn ask(request: &FileRequest, then: impl FnOnce(&mut State, FileReply) + 'static) {
    CLIENT.with_borrow_mut(|client| {
        client.worker.get_or_insert_with(|| Worker::spawn("files", on_reply)).post(request);
        client.waiting.push_back(Box::new(then));
    });
}

fn on_reply(reply: Option<FileReply>) {
    let Some(reply) = reply else {
        const DEATH: &str = "The worker that handles files stopped, or could not be fetched. Try again, or try a smaller file.";
        for then in CLIENT.take().waiting {
            app::update(|state| then(state, FileReply::refusal(DEATH)));
        }
        return;
    };
    if let Some(then) = CLIENT.with_borrow_mut(|client| client.waiting.pop_front()) {
        app::update(|state| then(state, reply));
    }
    if !is_busy() {
        CLIENT.take();
    }
}
