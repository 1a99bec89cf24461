//! The workers that do the runs of a simulation. They are fetched on first use, and end with it.

use std::cell::RefCell;

use contraflow_worker::live::{Reply, Request};

use crate::platform::app;
use crate::platform::worker::{self, Worker};
use crate::state::page::State;

thread_local! {
    /// With the number of their job.
    static CREW: RefCell<Option<(u64, Vec<Worker>)>> = RefCell::default();
}

pub fn dispatch(state: &mut State) {
    state.follow_simulation();
    let job = state.live.working(&state.run_store);
    CREW.with_borrow_mut(|crew| {
        crew.take_if(|(own, _)| job.is_none_or(|job| job.number != *own));
        let Some(job) = job.filter(|_| crew.is_none()) else { return };
        let number = job.number;
        let spawn = |seat| {
            let worker = Worker::spawn("simulator", move |reply| hear(number, seat, reply));
            worker.post(&Request::Pose(job.question.clone()));
            worker
        };
        *crew = Some((number, (0..worker::count()).map(spawn).collect()));
    });
}

fn hear(number: u64, seat: usize, reply: Option<Reply>) {
    app::update_gently(|state| {
        if let Some(run) = state.hear_simulator(number, reply) {
            CREW.with_borrow(|crew| {
                crew.iter().for_each(|(_, workers)| workers[seat].post(&Request::Run(run)))
            });
        }
    });
}
