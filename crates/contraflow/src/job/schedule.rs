//! Hands out the tasks of any kind of job, and gathers their reports. Threads and the page's workers
//! follow the same schedule, which is why both give the same result.

use std::sync::Arc;

use contraflow_core::model::{Diagnostic, Plan, Refusal};
use contraflow_core::planning::{self, Batch, Run};
use contraflow_core::simulation::Sample;
use contraflow_core::sweeps::{Case, Sweep, Trial};
use contraflow_formats::writers::results::Heading;

use super::task::{Report, Subject, Task, TrafficSetup, Work};

pub struct Schedule {
    runs: Runs,
    /// Tasks that were given out and not finished. They go out again first.
    returned: Vec<Task>,
}

enum Runs {
    /// For a sweep, the runs have a case each.
    Plans(Batch, Vec<Case>),
    Traffic(TrafficRuns),
}

struct TrafficRuns {
    setup: Arc<TrafficSetup>,
    /// The work that has not gone out yet, the next last.
    waiting: Vec<Work>,
    /// The number of runs that are chosen. It is unknown until the simulation is checked.
    chosen: Option<usize>,
    done: usize,
    finished: Vec<Finished>,
}

/// What a schedule has to show for a run.
pub enum Finished {
    /// The plan of the run at this place.
    Plan(usize, Box<Plan>),
    Trial(Box<Trial>),
    /// The run of this number overfills a duct.
    Refused(usize, Refusal),
    /// The simulation is sound, and waits for its runs to be [chosen](Schedule::choose_runs).
    Checked(Heading),
    Sample(Sample, Vec<Diagnostic>),
}

impl Schedule {
    /// The schedule of one plan, of several, or of a frontier.
    pub fn of_batch(batch: Batch) -> Self {
        Self { runs: Runs::Plans(batch, Vec::new()), returned: Vec::new() }
    }

    /// The schedule of the cases of a checked sweep that are still `wanted`.
    pub fn of_sweep(sweep: &Sweep, wanted: impl Fn(&Case) -> bool) -> Self {
        let cases = Vec::from_iter(sweep.cases().filter(wanted));
        let projects = Vec::from_iter(cases.iter().map(|&case| sweep.project(case)));
        Self { runs: Runs::Plans(Batch::one_by_one(&projects), cases), returned: Vec::new() }
    }

    /// The schedule of a simulation. Its first task checks it, as the page leaves that to a worker.
    pub fn of_simulation(setup: Arc<TrafficSetup>) -> Self {
        let runs = TrafficRuns {
            setup,
            waiting: vec![Work::Check],
            chosen: None,
            done: 0,
            finished: Vec::new(),
        };
        Self { runs: Runs::Traffic(runs), returned: Vec::new() }
    }

    /// Says which runs of a checked simulation are to be done, by their numbers.
    pub fn choose_runs(&mut self, numbers: impl DoubleEndedIterator<Item = usize>) {
        if let Runs::Traffic(runs) = &mut self.runs {
            runs.waiting = numbers.rev().map(Work::Simulate).collect();
            runs.chosen = Some(runs.waiting.len());
        }
    }

    /// The runs that make plans. A simulation has none.
    pub fn batch(&self) -> Option<&Batch> {
        match &self.runs {
            Runs::Plans(batch, _) => Some(batch),
            Runs::Traffic(_) => None,
        }
    }

    pub fn runs(&self) -> &[Run] {
        self.batch().map_or(&[], Batch::runs)
    }

    /// The next task. If there is none now, a report may bring one.
    pub fn next_task(&mut self) -> Option<Task> {
        self.returned.pop().or_else(|| match &mut self.runs {
            Runs::Plans(batch, _) => batch.next_task().map(|next| planning_task(batch, next)),
            Runs::Traffic(TrafficRuns { setup, waiting, .. }) => Some(Task {
                subject: Subject::Traffic(setup.clone()),
                work: waiting.pop()?,
                place: 0,
            }),
        })
    }

    /// A task that should go before those of other jobs: one that was returned, or one whose clock ticks.
    pub fn next_pressing_task(&mut self) -> Option<Task> {
        self.returned.pop().or_else(|| match &mut self.runs {
            Runs::Plans(batch, _) => {
                batch.next_pressing_task().map(|next| planning_task(batch, next))
            }
            Runs::Traffic(_) => None,
        })
    }

    /// Takes back a task whose last report will not come.
    pub fn take_back(&mut self, task: Task) {
        self.returned.push(task);
    }

    pub fn absorb(&mut self, task: &Task, report: Report) {
        match (&mut self.runs, report) {
            (Runs::Plans(batch, _), Report::Plan(report)) => _ = batch.absorb(task.place, *report),
            (Runs::Traffic(runs), Report::Checked(heading)) => {
                runs.finished.push(Finished::Checked(heading))
            }
            (Runs::Traffic(runs), Report::Simulated(sample, doubts)) => {
                runs.done += 1;
                runs.finished.push(Finished::Sample(sample, doubts));
            }
            (Runs::Plans(..), _) | (Runs::Traffic(_), Report::Plan(_)) => {}
        }
    }

    /// Hands over the runs that have finished since the last call, and forgets their plans.
    pub fn take_finished(&mut self) -> Vec<Finished> {
        let (batch, cases) = match &mut self.runs {
            Runs::Plans(batch, cases) => (batch, cases),
            Runs::Traffic(runs) => return std::mem::take(&mut runs.finished),
        };
        let finished =
            |(place, result): (usize, Result<Plan, Refusal>)| match (result, cases.get(place)) {
                (Ok(plan), Some(&case)) => Finished::Trial(Trial::new(case, &plan).into()),
                (Ok(plan), None) => Finished::Plan(place, plan.into()),
                (Err(refusal), case) => {
                    Finished::Refused(case.map_or(place, |case| case.number), refusal)
                }
            };
        batch.take_finished().into_iter().map(finished).collect()
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        match &self.runs {
            _ if self.is_finished() => 1.0,
            Runs::Plans(batch, _) => batch.progress(),
            Runs::Traffic(runs) => {
                runs.chosen.map_or(0.0, |chosen| runs.done as f64 / chosen as f64)
            }
        }
    }

    /// The number of runs that are finished, and of all runs so far.
    pub fn count(&self) -> (usize, usize) {
        match &self.runs {
            Runs::Plans(batch, _) => {
                (batch.runs().iter().filter(|run| run.is_finished()).count(), batch.runs().len())
            }
            Runs::Traffic(runs) => (runs.done, runs.chosen.unwrap_or(0)),
        }
    }

    pub fn is_finished(&self) -> bool {
        match &self.runs {
            Runs::Plans(batch, _) => batch.is_finished(),
            Runs::Traffic(runs) => runs.chosen == Some(runs.done),
        }
    }
}

fn planning_task(batch: &Batch, (place, task): (usize, planning::Task)) -> Task {
    let project = batch.runs()[place].project().clone();
    Task { subject: Subject::Project(project.into()), work: Work::Plan(task), place }
}
