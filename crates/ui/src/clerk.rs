//! The worker that reads and writes files. It is fetched on first use, and ends when it is idle,
//! which gives back the memory that a large file took.

use std::collections::VecDeque;

use contraflow_worker::{ClerkReply, ClerkRequest};

use crate::app::{self, App};
use crate::worker::Worker;

type Callback = Box<dyn FnOnce(&mut App, ClerkReply)>;

#[derive(Default)]
pub struct Clerk {
    worker: Option<Worker>,
    waiting: VecDeque<Callback>,
}

impl Clerk {
    pub fn is_busy(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn ask(
        &mut self,
        request: &ClerkRequest,
        then: impl FnOnce(&mut App, ClerkReply) + 'static,
    ) {
        let spawn = || Worker::spawn("clerk", |reply| app::update(|app| hear(app, reply)));
        self.worker.get_or_insert_with(spawn).post(request);
        self.waiting.push_back(Box::new(then));
    }
}

fn hear(app: &mut App, reply: Option<ClerkReply>) {
    let Some(reply) = reply else {
        const DEATH: &str = "The worker that handles files stopped, or could not be fetched. Try again, or try a smaller file.";
        for then in std::mem::take(&mut app.clerk).waiting {
            then(app, ClerkReply::Refused(DEATH.into()));
        }
        return;
    };
    if let Some(then) = app.clerk.waiting.pop_front() {
        then(app, reply);
    }
    if app.clerk.waiting.is_empty() {
        app.clerk.worker = None;
    }
}
