//! Results go to standard output; progress and notes to standard error.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use contraflow::{Error, Note};
use contraflow_figures::Table;

pub fn print(text: &str) -> Result<(), Error> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::bad_input(format!("Cannot write the result: {error}.")))
        }
        _ => Ok(()),
    }
}

/// A file that is known to be writable, so that long work is not lost to a mistyped path.
pub struct Destination(PathBuf);

impl Destination {
    pub fn new(path: PathBuf) -> Result<Self, Error> {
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

    pub fn of(path: Option<PathBuf>) -> Result<Option<Self>, Error> {
        path.map(Self::new).transpose()
    }

    pub fn write(&self, text: &str) -> Result<(), Error> {
        fs::write(&self.0, text).map_err(|error| self.failure(&error))
    }

    /// Writes so that an interruption leaves either the old text or the new.
    pub fn replace(&self, text: &str) -> Result<(), Error> {
        if !self.0.is_file() || self.0.is_symlink() {
            return self.write(text);
        }
        let draft = format!("{}.{}.new", self.0.display(), std::process::id());
        fs::write(&draft, text)
            .and_then(|()| fs::rename(&draft, &self.0))
            .inspect_err(|_| _ = fs::remove_file(&draft))
            .map_err(|error| self.failure(&error))
    }

    pub fn append(&self, text: &str) -> Result<(), Error> {
        let file = OpenOptions::new().append(true).open(&self.0);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Error {
        Error::bad_input(format!(
            "{}: Cannot write the file: {error}. Check the path.",
            self.0.display()
        ))
    }
}

pub fn table(rows: &[(&str, String)]) -> Result<(), Error> {
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    print(&String::from_iter(
        rows.iter().map(|(name, value)| format!("{name:width$}  {}\n", plain(value))),
    ))
}

pub fn columns(table: &Table) -> Result<(), Error> {
    print(&plain(&table.aligned()))
}

pub fn note(message: &str) {
    aside("note", message);
}

pub fn notes(notes: &[Note]) {
    for note in notes {
        aside(if note.is_warning() { "warning" } else { "note" }, &note.to_string());
    }
}

/// Prints the notes that come with a result.
pub fn noted<T>(result: Result<(T, Vec<Note>), Error>) -> Result<T, Error> {
    result.inspect(|(_, found)| notes(found)).map(|(value, _)| value)
}

pub fn aside(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {}", plain(message));
}

/// Names come from files, and must not steer the terminal.
pub fn plain(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}
