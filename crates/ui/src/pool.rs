//! Shares the tasks of all jobs among the planner workers.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use contraflow_core::Plan;
use contraflow_core::run::{Batch, Task};
use contraflow_worker::{Packed, PlannerReply, PlannerRequest};

use crate::alert::Alert;
use crate::app::{self, App};
use crate::dom;
use crate::worker::Worker;

const MOST_WORKERS: usize = 16;
/// A stale task may run this long, as waiting for a short one is quicker than a new worker.
const GRACE_MS: i32 = 120;

/// Who a job is for. Earlier owners get the workers first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Comparison,
    Study,
    Frontier,
    Asymmetry,
}

#[derive(Clone, PartialEq)]
pub enum State {
    Running,
    Stopped,
    Failed(String),
}

pub struct Job {
    pub number: u64,
    pub batch: Batch,
    pub state: State,
    /// Tasks whose worker died.
    orphans: Vec<(usize, Task)>,
}

/// A task in a worker's hands.
struct Duty {
    number: u64,
    owner: Owner,
    job: u64,
    place: usize,
    task: Task,
    is_retry: bool,
}

#[derive(Default)]
struct Seat {
    worker: Option<Worker>,
    duty: Option<Duty>,
}

pub struct Pool {
    seats: Vec<Seat>,
    jobs: BTreeMap<Owner, Job>,
    /// Tasks that may still go out. A new page holds back all but its first two, because drawing
    /// it for the first time beside workers that are warming up would make it stutter.
    ration: Option<usize>,
}

pub fn fresh_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Default for Pool {
    fn default() -> Self {
        let count =
            (dom::window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS);
        Self {
            seats: (0..count).map(|_| Seat::default()).collect(),
            jobs: BTreeMap::new(),
            ration: Some(2),
        }
    }
}

impl Job {
    pub fn is_working(&self) -> bool {
        self.state == State::Running && !self.batch.is_finished()
    }

    fn next_duty(
        &mut self,
        owner: Owner,
        next: fn(&mut Batch) -> Option<(usize, Task)>,
    ) -> Option<Duty> {
        let is_retry = !self.orphans.is_empty();
        let (place, task) = self.orphans.pop().or_else(|| next(&mut self.batch))?;
        Some(Duty { number: fresh_number(), owner, job: self.number, place, task, is_retry })
    }
}

impl Pool {
    pub fn job(&self, owner: Owner) -> Option<&Job> {
        self.jobs.get(&owner)
    }

    pub fn is_working(&self, owner: Owner) -> bool {
        self.job(owner).is_some_and(Job::is_working)
    }

    pub fn take_finished(&mut self, owner: Owner) -> Vec<(usize, Arc<Plan>)> {
        self.jobs.get_mut(&owner).map(|job| job.batch.take_finished()).unwrap_or_default()
    }

    pub fn start(&mut self, owner: Owner, batch: Batch) {
        self.cancel(owner);
        self.jobs.insert(
            owner,
            Job { number: fresh_number(), batch, state: State::Running, orphans: Vec::new() },
        );
    }

    /// Ends a job's work, and keeps what it has found.
    pub fn stop(&mut self, owner: Owner) {
        if let Some(job) = self.jobs.get_mut(&owner).filter(|job| job.is_working()) {
            job.state = State::Stopped;
        }
        let duties = self.seats.iter().filter_map(|seat| seat.duty.as_ref());
        for number in duties.filter(|duty| duty.owner == owner).map(|duty| duty.number) {
            dom::after(GRACE_MS, move || app::update(|app| app.pool.dismiss(number)));
        }
    }

    pub fn cancel(&mut self, owner: Owner) {
        self.stop(owner);
        self.jobs.remove(&owner);
    }

    fn dismiss(&mut self, number: u64) {
        let holds = |seat: &&mut Seat| seat.duty.as_ref().is_some_and(|duty| duty.number == number);
        self.seats.iter_mut().filter(holds).for_each(|seat| *seat = Seat::default());
    }

    /// Gives each idle worker the most urgent task.
    pub fn dispatch(&mut self) {
        for (index, seat) in
            self.seats.iter_mut().enumerate().filter(|(_, seat)| seat.duty.is_none())
        {
            if self.ration == Some(0) {
                return;
            }
            let duty = [Batch::next_pressing_task, Batch::next_task].into_iter().find_map(|next| {
                let mut working = self.jobs.iter_mut().filter(|(_, job)| job.is_working());
                working.find_map(|(&owner, job)| job.next_duty(owner, next))
            });
            let Some(duty) = duty else { return };
            let scenario = Packed::new(self.jobs[&duty.owner].batch.runs()[duty.place].scenario());
            let spawn = || {
                Worker::spawn("planner", move |reply| {
                    app::update_gently(|app| hear(app, index, reply))
                })
            };
            seat.worker
                .get_or_insert_with(spawn)
                .post(&PlannerRequest { scenario, task: Packed::new(&duty.task) });
            seat.duty = Some(duty);
            self.ration = self.ration.map(|left| left - 1);
        }
    }
}

pub fn end_ration_after(milliseconds: i32) {
    dom::after(milliseconds, || app::update(|app| app.pool.ration = None));
}

fn hear(app: &mut App, seat: usize, reply: Option<PlannerReply>) {
    let Pool { seats, jobs, .. } = &mut app.pool;
    let seat = &mut seats[seat];
    if reply.is_none() {
        seat.worker = None;
        dom::set_text(
            "notice",
            "A worker stopped unexpectedly. A new one has taken over its work.",
        );
    }
    let Some(duty) = seat.duty.take() else { return };
    let (owner, place) = (duty.owner, duty.place);
    let job = jobs.get_mut(&owner).filter(|job| job.number == duty.job && job.is_working());
    let failure = match (reply, job) {
        (Some(PlannerReply::Report(report)), job) => {
            seat.duty = Some(duty);
            job.into_iter().for_each(|job| _ = job.batch.absorb(place, report.unpack()));
            return;
        }
        (Some(PlannerReply::Done), _) | (_, None) => return,
        (None, Some(job)) if !duty.is_retry => return job.orphans.push((place, duty.task)),
        (None, _) => Alert::about_files(
            "Two workers stopped on the same task, perhaps for lack of memory. Try a smaller job, or reload the page.",
        ),
        (Some(PlannerReply::Refused { option, message }), _) => {
            Alert::about(option.as_deref().unwrap_or("network"), message)
        }
    };
    fail(app, owner, failure);
}

fn fail(app: &mut App, owner: Owner, alert: Alert) {
    app.pool.stop(owner);
    dom::set_text("notice", "");
    if owner == Owner::Comparison {
        alert.show();
    }
    app.pool.jobs.entry(owner).and_modify(|job| job.state = State::Failed(alert.message));
}
