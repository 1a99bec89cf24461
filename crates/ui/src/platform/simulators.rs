//! The workers that do the runs of a simulation. They are fetched on first use, and end with it.

use std::cell::RefCell;

use contraflow_worker::live::{Reply, Request};

use crate::platform::app;
use crate::platform::worker::{self, Worker};
use crate::state::page::State;

thread_local! {
    /// With the number of their job.
    static POOL: RefCell<Option<(u64, Vec<Worker>)>> = RefCell::default();
}

pub fn dispatch(state: &mut State) {
    state.follow_simulation();
    let job = state.live.working(&state.run_store);
    POOL.with_borrow_mut(|pool| {
        pool.take_if(|(own, _)| job.is_none_or(|job| job.number != *own));
        let Some(job) = job.filter(|_| pool.is_none()) else { return };
        let number = job.number;
        let spawn = |index| {
            let worker = Worker::spawn("simulator", move |reply| on_reply(number, index, reply));
            worker.post(&Request::Pose(job.inputs.clone()));
            worker
        };
        *pool = Some((number, (0..worker::count()).map(spawn).collect()));
    });
}

fn on_reply(number: u64, index: usize, reply: Option<Reply>) {
    app::update_throttled(|state| {
        if let Some(run) = state.on_simulator_reply(number, reply) {
            POOL.with_borrow(|pool| {
                pool.iter().for_each(|(_, workers)| workers[index].post(&Request::Run(run)))
            });
        }
    });
}
