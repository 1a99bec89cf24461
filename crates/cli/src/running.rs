//! Runs a job under a progress bar. A study's CSV file serves as a journal: each finished run is
//! there at once, and is not done again.

use std::ops::ControlFlow;

use contraflow::{Error, Job, Resumed};
use contraflow_figures::text::words::counted;
use indicatif::{ProgressBar, ProgressStyle};

use crate::files::{Destination, Journal};
use crate::output;

/// Makes a job, and prints the notes on its input.
pub fn start(job: Result<Job, Error>) -> Result<Job, Error> {
    let mut job = job?;
    output::notes(&job.take_notes());
    Ok(job)
}

pub fn run(job: &mut Job) -> Result<(), Error> {
    run_watched(job, |_| {})
}

/// Runs a sweep or a simulation. If the job is finished, it has results to show even after an error.
pub fn run_study(job: &mut Job, csv: Option<Destination>) -> Result<(), Error> {
    let Some(file) = csv else { return run(job) };
    let (mut journal, content) = Journal::open(file)?;
    resume(job, &journal.file, &content)?;
    journal.rewrite(&job.to_csv()?)?;
    let mut written = job.rows().map_or(0, |rows| rows.count());
    // A failure to append must not cost the work, since the whole file is written again at the end.
    let mut can_append = true;
    let result = run_watched(job, |job| {
        if let Some(rows) = job.rows().filter(|rows| rows.count() > written && can_append) {
            can_append = journal.append(&rows.csv_from(written)).is_ok();
            written = rows.count();
        }
    });
    journal.close(&job.to_csv()?).and(result)
}

fn run_watched(job: &mut Job, mut watch: impl FnMut(&Job)) -> Result<(), Error> {
    // The bar shows only on a terminal.
    let style = ProgressStyle::with_template("{bar:30} {percent:>3} %  {msg}  {eta} left");
    let bar =
        ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let mut show = |job: &Job| {
        watch(job);
        bar.set_position((1000.0 * job.progress()) as u64);
        bar.set_message(match (job.schedule().runs(), job.schedule().count()) {
            ([run], _) => {
                run.plan().map(|plan| format!("{} fibres", plan.summary.fibres)).unwrap_or_default()
            }
            (_, (finished, all)) => format!("{finished} of {all} runs"),
        });
        if job.has_notes() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut result = job.run_with(&mut show);
    while result.is_ok() && !job.is_finished() {
        bar.suspend(|| output::notes(&job.take_notes()));
        result = job.run_with(&mut show);
    }
    bar.finish_and_clear();
    output::notes(&job.take_notes());
    result
}

/// Gives the job its finished runs from a file. If that holds anything else, a copy of it is kept.
fn resume(job: &mut Job, file: &Destination, content: &[u8]) -> Result<(), Error> {
    let name = file.path.display();
    let Resumed { kept, stale, has_other_content, .. } = job.resume(content);
    if stale > 0 {
        let runs = counted(stale, "run");
        output::note(&format!("Redoing {runs} of {name}, made by another version of the method."));
    }
    if has_other_content {
        file.keep_copy("other results", content)?;
    }
    if kept > 0 {
        output::note(&format!("Resuming: {name} holds {}.", counted(kept, "finished run")));
    }
    Ok(())
}
