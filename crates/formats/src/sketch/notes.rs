//! One note for each kind of change, however many rows it touches.

/// Adds a note of `what` happened, with the count and the first case, if there are any.
pub(crate) fn tally(notes: &mut Vec<String>, what: &str, cases: &[impl AsRef<str>]) {
    match cases {
        [] => {}
        [only] => notes.push(format!("{what}: 1 ({:.80}).", only.as_ref())),
        [first, ..] => {
            notes.push(format!("{what}: {} (first: {:.80}).", cases.len(), first.as_ref()))
        }
    }
}
