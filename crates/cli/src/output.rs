//! Results go to standard output; progress and notes to standard error.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use contraflow_core::run::Batch;
use contraflow_figures::Table;
use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::Failure;

pub fn print(text: &str) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::BadInput(format!("Cannot write the result: {error}.")))
        }
        _ => Ok(()),
    }
}

/// A file that is known to be writable, so that long work is not lost to a mistyped path.
pub struct Destination(PathBuf);

impl Destination {
    pub fn new(path: PathBuf) -> Result<Self, Failure> {
        let is_new = !path.exists();
        let this = Self(path);
        OpenOptions::new()
            .create(true)
            .append(true)
            .open(&this.0)
            .map_err(|error| this.failure(&error))?;
        if is_new {
            _ = fs::remove_file(&this.0);
        }
        Ok(this)
    }

    pub fn of(path: Option<PathBuf>) -> Result<Option<Self>, Failure> {
        path.map(Self::new).transpose()
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        fs::write(&self.0, text).map_err(|error| self.failure(&error))
    }

    /// Writes so that an interruption leaves either the old text or the new.
    pub fn replace(&self, text: &str) -> Result<(), Failure> {
        if !self.0.is_file() || self.0.is_symlink() {
            return self.write(text);
        }
        let draft = format!("{}.{}.new", self.0.display(), std::process::id());
        fs::write(&draft, text)
            .and_then(|()| fs::rename(&draft, &self.0))
            .map_err(|error| self.failure(&error))
    }

    pub fn append(&self, text: &str) -> Result<(), Failure> {
        let file = OpenOptions::new().append(true).open(&self.0);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::BadInput(format!(
            "{}: Cannot write the file: {error}. Check the path.",
            self.0.display()
        ))
    }
}

pub fn table(rows: &[(&str, String)]) -> Result<(), Failure> {
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    print(&String::from_iter(
        rows.iter().map(|(name, value)| format!("{name:width$}  {}\n", plain(value))),
    ))
}

pub fn columns(table: &Table) -> Result<(), Failure> {
    print(&plain(&table.aligned()))
}

pub fn note(message: &str) {
    aside("note", message);
}

pub fn aside(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {}", plain(message));
}

/// Names come from files, and must not steer the terminal.
pub fn plain(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

/// A bar that shows only on a terminal.
pub fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3} %  {msg}  {eta} left");
    ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

pub fn show_progress(bar: &ProgressBar, batch: &Batch) {
    bar.set_position((1000.0 * batch.progress()) as u64);
    bar.set_message(match batch.runs() {
        [run] => {
            run.plan().map(|plan| format!("{} fibres", plan.summary.fibres)).unwrap_or_default()
        }
        runs => format!(
            "{} of {} runs",
            runs.iter().filter(|run| run.is_finished()).count(),
            runs.len()
        ),
    });
}

pub fn show_runs(bar: &ProgressBar, done: usize, runs: usize) {
    bar.set_position((1000 * done / runs.max(1)) as u64);
    bar.set_message(format!("{done} of {runs} runs"));
}
