//! One note for each kind of change, however many rows it touches.

use std::fmt::Display;

const MOST_NAMED: usize = 20;

/// Adds a note of `what` happened, with the count and the first case, if there are any.
pub(crate) fn tally(notes: &mut Vec<String>, what: &str, cases: impl IntoIterator<Item: Display>) {
    let mut cases = cases.into_iter();
    let Some(first) = cases.next() else { return };
    notes.push(match 1 + cases.count() {
        1 => format!("{what}: 1 ({first:.80})."),
        count => format!("{what}: {count} (first: {first:.80})."),
    });
}

/// As in `"a", "b" and 3 more`.
pub(crate) fn quoted(names: impl IntoIterator<Item: Display>) -> String {
    let mut names = names.into_iter();
    let named =
        Vec::from_iter(names.by_ref().take(MOST_NAMED).map(|name| format!("\"{name:.40}\"")));
    match names.count() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}
