//! Runs a job under a progress bar. A study's CSV file serves as a journal: each finished run is
//! there at once, and is not done again.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use contraflow::{Error, Job, Resumed};
use contraflow_figures::text::words::counted;
use indicatif::{ProgressBar, ProgressStyle};

use crate::output::{self, Destination};

/// Makes a job, and prints the notes on its input.
pub fn start(job: Result<Job, Error>) -> Result<Job, Error> {
    let mut job = job?;
    output::notes(&job.take_notes());
    Ok(job)
}

pub fn run(job: &mut Job) -> Result<(), Error> {
    run_watched(job, |_| {})
}

/// Runs a sweep or a simulation. The inner error tells of runs that are lacking, and comes apart so
/// that the caller can show the others first.
pub fn run_study(job: &mut Job, csv: Option<&Path>) -> Result<Result<(), Error>, Error> {
    let Some(path) = csv else { return separate_lacking_runs(run(job), job) };
    let file = Destination::new(path.into())?;
    resume(job, path)?;
    file.replace(&job.to_csv()?)?;
    let mut written = job.rows().map_or(0, |rows| rows.count());
    // A failure to write is told at the end, so that it does not cost the work.
    let mut appended = Ok(());
    let result = run_watched(job, |job| {
        if let Some(rows) = job.rows().filter(|rows| rows.count() > written && appended.is_ok()) {
            appended = file.append(&rows.csv_from(written));
            written = rows.count();
        }
    });
    appended?;
    file.replace(&job.to_csv()?)?;
    separate_lacking_runs(result, job)
}

fn separate_lacking_runs(result: Result<(), Error>, job: &Job) -> Result<Result<(), Error>, Error> {
    if job.is_finished() { Ok(result) } else { result.map(Ok) }
}

fn run_watched(job: &mut Job, mut watch: impl FnMut(&Job)) -> Result<(), Error> {
    // The bar shows only on a terminal.
    let style = ProgressStyle::with_template("{bar:30} {percent:>3} %  {msg}  {eta} left");
    let bar =
        ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let result = job.run_with(|job| {
        watch(job);
        bar.set_position((1000.0 * job.progress()) as u64);
        bar.set_message(match (job.schedule().runs(), job.schedule().count()) {
            ([run], _) => {
                run.plan().map(|plan| format!("{} fibres", plan.summary.fibres)).unwrap_or_default()
            }
            (_, (finished, all)) => format!("{finished} of {all} runs"),
        });
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    output::notes(&job.take_notes());
    result
}

/// Gives the job its finished runs from a file. If that holds anything else, a copy of it is kept.
fn resume(job: &mut Job, file: &Path) -> Result<(), Error> {
    let name = file.display();
    let bytes = if file.is_file() { fs::read(file).unwrap_or_default() } else { Vec::new() };
    let Resumed { kept, stale, has_other_content, .. } = job.resume(&bytes);
    if stale > 0 {
        let runs = counted(stale, "run");
        output::note(&format!("Redoing {runs} of {name}, made by another version of the method."));
    }
    if has_other_content {
        let copy = keep_copy(file)?;
        output::note(&format!("{name} held other results, which are now in {copy}."));
    }
    if kept > 0 {
        output::note(&format!("Resuming: {name} holds {}.", counted(kept, "finished run")));
    }
    Ok(())
}

fn keep_copy(file: &Path) -> Result<String, Error> {
    let mut names = (1..).map(|number| format!("{}.old{number}", file.display()));
    let copy = names.find(|name| !Path::new(name).exists()).unwrap_or_default();
    fs::copy(file, &copy).map_err(|error| {
        Error::bad_input(format!("{copy}: Cannot keep a copy here: {error}. Choose another file."))
    })?;
    Ok(copy)
}
