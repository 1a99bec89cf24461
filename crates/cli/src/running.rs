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

/// Runs a sweep or a simulation. If the job is finished, it has results to show even after an error.
pub fn run_study(job: &mut Job, csv: Option<&Path>) -> Result<(), Error> {
    let Some(path) = csv else { return run(job) };
    let file = Destination::new(path.into())?;
    resume(job, path)?;
    file.replace(&job.to_csv()?)?;
    let mut written = job.rows().map_or(0, |rows| rows.count());
    // A failure to append must not cost the work, since the whole file is written again at the end.
    let mut can_append = true;
    let result = run_watched(job, |job| {
        if let Some(rows) = job.rows().filter(|rows| rows.count() > written && can_append) {
            can_append = file.append(&rows.csv_from(written)).is_ok();
            written = rows.count();
        }
    });
    file.replace(&job.to_csv()?).and(result)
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
