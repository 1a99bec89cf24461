//! Carries out a run on several threads.

use std::num::NonZero;
use std::sync::{Mutex, PoisonError};
use std::thread;

use contraflow_core::Problem;
use contraflow_core::run::Run;

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to work on [default: every processor core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn count(&self) -> usize {
        self.threads
            .map_or_else(|| thread::available_parallelism().map_or(1, NonZero::get), usize::from)
    }

    /// Runs to the end, and shows `watch` the run after each report.
    pub fn finish(&self, problem: &Problem, watch: impl Fn(&Run) + Sync) -> Run {
        let shared = Mutex::new(Run::new(problem.scenario()));
        let run = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next_task = || run().next_task();
        let work = || {
            while let Some(task) = next_task() {
                task.execute(problem, &mut |report| {
                    let mut run = run();
                    run.absorb(report);
                    watch(&run);
                });
            }
        };
        thread::scope(|scope| (0..self.count()).for_each(|_| _ = scope.spawn(work)));
        shared.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
