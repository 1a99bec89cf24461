//! A plan, a frontier, a sweep or a simulation, as one kind of job.

mod kinds;
pub mod rows;
pub mod schedule;
mod simulation_json;
mod study;
pub mod task;
mod threads;

use std::fmt;
use std::num::NonZero;
use std::ops::ControlFlow;

use contraflow_core::planning::Run;
use contraflow_core::planning::frontier::{self, Frontier};
use contraflow_figures::drawings::plots;
use contraflow_figures::svg;
use contraflow_formats::writers::results::frontier_csv;

use self::rows::Rows;
use self::schedule::Schedule;
pub use self::study::Resumed;
use self::study::Study;
use self::threads::Pool;
use crate::error::worded;
use crate::{Error, Note, Plan};

/// Work that has been checked, and that can be run, stopped and run on.
///
/// Without a time limit, the result depends neither on the number of threads nor on any stops.
pub struct Job {
    kind: Kind,
    schedule: Schedule,
    pool: Pool,
    notes: Vec<Note>,
    /// Whether a run has gone on beyond its time limit, and a note has said so.
    is_late: bool,
    /// Whether the job has finished and given its closing notes.
    is_over: bool,
}

enum Kind {
    Plan,
    Frontier,
    Study(Study),
}

impl Job {
    fn new(kind: Kind, schedule: Schedule) -> Self {
        Self {
            kind,
            schedule,
            pool: Pool::new(None),
            notes: Vec::new(),
            is_late: false,
            is_over: false,
        }
    }

    /// Runs the job to its end. The error tells if there is no plan within the limits, or if a sweep
    /// lacks runs for that reason; the sweep's other runs can still be had.
    pub fn run(&mut self) -> Result<(), Error> {
        self.run_with(|_| ControlFlow::Continue(()))
    }

    /// As [`Self::run`], and shows the job to `watch` on the calling thread at least ten times a second.
    ///
    /// If `watch` breaks, this returns at once, and a later call goes on from there. A thread that is
    /// at work finishes its task in the background, and the clock of a time limit keeps running.
    pub fn run_with(
        &mut self,
        mut watch: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut advanced = Ok(());
        while advanced.is_ok() && !self.schedule.is_finished() {
            advanced = self.pool.advance(&mut self.schedule);
            if let Kind::Study(study) = &mut self.kind {
                self.schedule.take_finished().into_iter().for_each(|run| study.add(run));
            }
            if !self.is_late
                && let Some(note) = self.schedule.runs().iter().find_map(Run::lateness)
            {
                self.is_late = true;
                self.notes.push(Note::of(&note));
            }
            if watch(self).is_break() {
                break;
            }
        }
        if advanced.is_err() || self.schedule.is_finished() {
            self.pool.clear(&mut self.schedule);
        }
        if let Kind::Study(study) = &mut self.kind {
            study.rows.sort();
        }
        advanced?;
        if self.schedule.is_finished() { self.close() } else { Ok(()) }
    }

    fn close(&mut self) -> Result<(), Error> {
        let (notes, result) = match &self.kind {
            Kind::Study(study) => (study.closing_notes(), study.check_whole()),
            Kind::Plan => {
                let remarks = self.schedule.runs().iter().filter_map(Run::remark);
                (remarks.map(Note::of).collect(), self.best_plan().map(drop))
            }
            Kind::Frontier => {
                let remarks = self.schedule.batch().map(frontier::remarks).unwrap_or_default();
                (remarks.iter().map(Note::of).collect(), self.best_plan().map(drop))
            }
        };
        if !std::mem::replace(&mut self.is_over, true) {
            self.notes.extend(notes);
        }
        result
    }

    /// Takes over the finished runs in a CSV text that [`Self::to_csv`] gave for the same sweep or
    /// simulation, so that they are not done again. Other kinds of job take nothing from it.
    pub fn resume(&mut self, csv: &[u8]) -> Resumed {
        let Kind::Study(study) = &mut self.kind else {
            return Resumed { kept: 0, stale: 0, has_other_content: !csv.is_empty() };
        };
        let resumed = study.resume(csv);
        self.pool.clear(&mut self.schedule);
        self.schedule = study.schedule();
        resumed
    }

    /// Hands over the notes since the last call: first on the input, then if a run outlasts its time
    /// limit, and at the end on the result.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    /// Whether [`Self::take_notes`] has any notes to give.
    pub fn has_notes(&self) -> bool {
        !self.notes.is_empty()
    }

    /// The share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.schedule.progress()
    }

    /// Whether all the work is done.
    pub fn is_finished(&self) -> bool {
        self.schedule.is_finished()
    }

    /// The best plan so far, if it keeps to all limits. For a frontier, that is the plan with the
    /// fewest fibres or the least cost. A sweep or a simulation keeps no plans.
    pub fn best_plan(&self) -> Result<Plan, Error> {
        let run = self.schedule.runs().first().filter(|_| self.rows().is_none());
        let run = run.ok_or_else(|| Error::bad_input("A sweep or a simulation keeps no plans."))?;
        let plan = run.result().map_err(|refusal| Error::rejected(worded(&refusal.into())))?;
        Ok(Plan(plan.clone()))
    }

    /// The result so far, as the command's `--json` prints it. A frontier gives its best plan.
    pub fn to_json(&self) -> Result<String, Error> {
        self.rows().map_or_else(|| Ok(self.best_plan()?.to_json()), |rows| Ok(rows.json()))
    }

    /// The result so far, as the command's `--csv` writes it. A plan gives its lightpaths.
    pub fn to_csv(&self) -> Result<String, Error> {
        Ok(match (self.rows(), self.points()) {
            (Some(rows), _) => rows.csv_from(0),
            (_, Some(frontier)) => frontier_csv(&frontier),
            (None, None) => self.best_plan()?.lightpaths_csv(),
        })
    }

    /// The charts so far, as the command's `--svg` draws them. A plan has none.
    pub fn to_svg(&self) -> Option<String> {
        let of_frontier = || Some(svg(&plots::frontier(&self.points()?).scene(680.0, 420.0)));
        self.rows().map_or_else(of_frontier, Rows::svg)
    }

    fn points(&self) -> Option<Frontier> {
        self.schedule.batch().filter(|_| matches!(self.kind, Kind::Frontier)).map(Frontier::of)
    }

    /// The finished runs of a sweep or a simulation.
    #[doc(hidden)]
    pub fn rows(&self) -> Option<&Rows> {
        match &self.kind {
            Kind::Study(study) => Some(&study.rows),
            Kind::Plan | Kind::Frontier => None,
        }
    }

    #[doc(hidden)]
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    #[doc(hidden)]
    pub fn on_threads(self, threads: Option<NonZero<usize>>) -> Self {
        Self { pool: Pool::new(threads), ..self }
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Job").field("progress", &self.progress()).finish_non_exhaustive()
    }
}
