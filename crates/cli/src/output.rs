//! Results go to standard output; progress and notes to standard error.

use std::io::{self, ErrorKind, Write};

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

/// The routine notes share one line, which goes first, so that they do not bury the others.
pub fn notes(notes: &[Note]) {
    let (routine, others): (Vec<_>, Vec<_>) = notes.iter().partition(|note| note.is_routine());
    if !routine.is_empty() {
        aside("read", &Vec::from_iter(routine.iter().map(ToString::to_string)).join(" "));
    }
    for note in others {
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
