//! One note for each kind of change, however many rows it touches.

use std::fmt::Display;

/// Adds a note of `what` happened, with the count and the first case, if there are any.
pub(crate) fn tally(notes: &mut Vec<String>, what: &str, cases: impl IntoIterator<Item: Display>) {
    let mut cases = cases.into_iter();
    let Some(first) = cases.next() else { return };
    notes.push(match 1 + cases.count() {
        1 => format!("{what}: 1 ({first:.80})."),
        count => format!("{what}: {count} (first: {first:.80})."),
    });
}
