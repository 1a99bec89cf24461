//! Carries out runs on several threads.

use std::collections::HashMap;
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError, mpsc};
use std::{process, thread};

use contraflow_core::run::{Batch, Task};
use contraflow_core::simulate::{Sample, Simulation, Simulator};
use contraflow_core::{Problem, Project, Refusal};

use crate::output;

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to work on [default: every processor core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

/// A run's problem, which the first thread to need it builds.
type Pending = Arc<OnceLock<Result<Problem, Refusal>>>;

struct State<Watch> {
    batch: Batch,
    problems: HashMap<usize, Pending>,
    failure: Option<Refusal>,
    watch: Watch,
}

struct Crew<Watch> {
    state: Mutex<State<Watch>>,
    news: Condvar,
}

impl Threads {
    pub fn is_given(&self) -> bool {
        self.threads.is_some()
    }

    fn count(&self) -> usize {
        self.threads
            .map_or_else(|| thread::available_parallelism().map_or(1, NonZero::get), usize::from)
    }

    /// Runs a batch of checked projects to its end under a progress bar, and shows it to `watch` after each report.
    pub fn finish(
        &self,
        batch: Batch,
        mut watch: impl FnMut(&mut Batch) + Send,
    ) -> Result<Batch, Refusal> {
        let bar = output::progress_bar();
        let watch = |batch: &mut Batch| {
            watch(batch);
            output::show_progress(&bar, batch);
        };
        let problems = HashMap::new();
        let crew = Crew {
            state: Mutex::new(State { batch, problems, failure: None, watch }),
            news: Condvar::new(),
        };
        thread::scope(|scope| {
            for _ in 0..self.count() {
                scope.spawn(|| crew.work_or_exit());
            }
        });
        let mut state = crew.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        (state.watch)(&mut state.batch);
        bar.finish_and_clear();
        state.failure.map_or(Ok(state.batch), Err)
    }

    /// Does some runs of a simulation under a progress bar, and hands over each as it finishes.
    pub fn simulate(&self, simulation: &Simulation, runs: &[usize], mut take: impl FnMut(Sample)) {
        let bar = output::progress_bar();
        let next = AtomicUsize::new(0);
        let (sender, samples) = mpsc::channel();
        thread::scope(|scope| {
            for _ in 0..self.count().min(runs.len()) {
                let (sender, next) = (sender.clone(), &next);
                scope.spawn(move || {
                    let mut simulator = Simulator::new(simulation);
                    while let Some(&run) = runs.get(next.fetch_add(1, Ordering::Relaxed)) {
                        _ = sender.send(simulator.run(run));
                    }
                });
            }
            drop(sender);
            output::show_runs(&bar, 0, runs.len());
            for (sample, done) in samples.into_iter().zip(1..) {
                take(sample);
                output::show_runs(&bar, done, runs.len());
            }
        });
        bar.finish_and_clear();
    }
}

impl<Watch: FnMut(&mut Batch)> Crew<Watch> {
    fn lock(&self) -> MutexGuard<'_, State<Watch>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If a thread were to panic, the others must not wait for its report for ever.
    fn work_or_exit(&self) {
        if panic::catch_unwind(AssertUnwindSafe(|| self.work())).is_err() {
            process::exit(101);
        }
    }

    fn work(&self) {
        while let Some((place, task, project, pending)) = self.next_task() {
            match pending.get_or_init(|| Problem::of(&project)) {
                Ok(problem) => task.execute(problem, &mut |report| {
                    let State { batch, problems, watch, .. } = &mut *self.lock();
                    batch.absorb(place, report);
                    if batch.runs()[place].is_finished() {
                        problems.remove(&place);
                    }
                    watch(batch);
                    self.news.notify_all();
                }),
                Err(error) => self.lock().failure = Some(error.clone()),
            }
        }
        self.news.notify_all();
    }

    /// Waits for a task, unless all is over.
    fn next_task(&self) -> Option<(usize, Task, Project, Pending)> {
        let mut state = self.lock();
        while state.failure.is_none() {
            if let Some((place, task)) = state.batch.next_task() {
                let project = state.batch.runs()[place].project().clone();
                let pending = state.problems.entry(place).or_default().clone();
                return Some((place, task, project, pending));
            }
            if state.batch.is_finished() {
                break;
            }
            state = self.news.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }
}
