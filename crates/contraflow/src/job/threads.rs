//! Carries out the tasks of a schedule on threads.
//!
//! The calling thread keeps the schedule, and the others only take tasks and send reports, as the
//! page's workers do. So a job can stop at once, without waiting for the tasks that are under way. Their
//! reports wait until the job goes on.

use std::collections::HashMap;
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use contraflow_core::model::Diagnostic;
use contraflow_core::solve::Problem;

use super::schedule::Schedule;
use super::task::{Report, Subject, Task, TrafficWorker, Work};
use crate::Error;

/// The longest wait for a report, so that the caller can show progress or stop.
const PATIENCE: Duration = Duration::from_millis(100);

/// A run's problem, which the first thread to need it builds.
type SharedProblem = Arc<OnceLock<Result<Problem, Diagnostic>>>;

type Request = (Task, SharedProblem);

/// A thread's place, with its report, the reason why it cannot do its task, or its panic.
type Reply = (usize, thread::Result<Result<Report, Diagnostic>>);

pub(super) struct Pool {
    most: usize,
    /// Each thread's inbox, and the task that it has. A thread ends once its inbox is dropped.
    threads: Vec<(Sender<Request>, Option<Task>)>,
    /// The problems by the places of their runs.
    problems: HashMap<usize, SharedProblem>,
    outbox: Sender<Reply>,
    /// The mutex is never locked. It only keeps a job `Sync`, which a receiver is not.
    replies: Mutex<Receiver<Reply>>,
}

impl Pool {
    /// Threads are started as they are needed, up to `most` or else one for each processor core.
    pub fn new(most: Option<NonZero<usize>>) -> Self {
        let most = most.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let (outbox, replies) = mpsc::channel();
        Self {
            most,
            threads: Vec::new(),
            problems: HashMap::new(),
            outbox,
            replies: replies.into(),
        }
    }

    /// Gives every idle thread a task, and takes in one report if it comes soon. After an error, the
    /// pool must be [cleared](Self::clear).
    pub fn advance(&mut self, schedule: &mut Schedule) -> Result<(), Error> {
        self.hand_out(schedule)?;
        if schedule.is_finished() {
            return Ok(());
        }
        let replies = self.replies.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Ok((thread, reply)) = replies.recv_timeout(PATIENCE) else { return Ok(()) };
        let report = reply.unwrap_or_else(|panic| {
            // A caller who catches the panic and runs the job again must not wait for a dead thread.
            self.clear(schedule);
            panic::resume_unwind(panic)
        })?;
        let in_hand = &mut self.threads[thread].1;
        if let Some(task) = if report.is_last() { in_hand.take() } else { in_hand.clone() } {
            schedule.absorb(&task, report);
        }
        self.problems
            .retain(|&place, _| schedule.runs().get(place).is_some_and(|run| !run.is_finished()));
        // No thread should wait while the caller looks at the progress.
        self.hand_out(schedule)
    }

    /// Returns the tasks that are under way to the schedule. Their threads end after them.
    pub fn clear(&mut self, schedule: &mut Schedule) {
        let old = std::mem::replace(self, Self::new(NonZero::new(self.most)));
        for task in old.threads.into_iter().filter_map(|(_, task)| task) {
            schedule.take_back(task);
        }
    }

    fn hand_out(&mut self, schedule: &mut Schedule) -> Result<(), Error> {
        loop {
            let idle = self.threads.iter().position(|(_, task)| task.is_none());
            let place = idle.unwrap_or(self.threads.len());
            let Some(task) = (place < self.most).then(|| schedule.next_task()).flatten() else {
                return Ok(());
            };
            if idle.is_none()
                && let Err(error) = self.start_thread()
            {
                schedule.take_back(task);
                return Err(Error::bad_input(format!(
                    "Cannot start a thread: {error}. Ask for fewer."
                )));
            }
            let problem = self.problems.entry(task.place).or_default().clone();
            let (inbox, in_hand) = &mut self.threads[place];
            _ = inbox.send((task.clone(), problem));
            *in_hand = Some(task);
        }
    }

    fn start_thread(&mut self) -> std::io::Result<()> {
        let (inbox, tasks) = mpsc::channel();
        let (place, replies) = (self.threads.len(), self.outbox.clone());
        thread::Builder::new().spawn(move || {
            let work = || serve(&tasks, &|reply| _ = replies.send((place, Ok(reply))));
            if let Err(panic) = panic::catch_unwind(AssertUnwindSafe(work)) {
                _ = replies.send((place, Err(panic)));
            }
        })?;
        self.threads.push((inbox, None));
        Ok(())
    }
}

fn serve(tasks: &Receiver<Request>, reply: &dyn Fn(Result<Report, Diagnostic>)) {
    let mut traffic = None;
    for (Task { subject, work, .. }, problem) in tasks {
        match (subject, work) {
            (Subject::Project(project), Work::Plan(task)) => {
                match problem.get_or_init(|| Ok(Problem::new(&project)?)) {
                    Ok(problem) => {
                        task.execute(problem, &mut |report| reply(Ok(Report::Plan(report.into()))))
                    }
                    Err(fault) => reply(Err(fault.clone())),
                }
            }
            (Subject::Traffic(setup), work) => {
                match traffic.get_or_insert_with(|| TrafficWorker::new(&setup)) {
                    Ok(worker) => worker.execute(&work).into_iter().map(Ok).for_each(reply),
                    Err(fault) => reply(Err(fault.clone())),
                }
            }
            (Subject::Project(_), Work::Check | Work::Simulate(_)) => {}
        }
    }
}
