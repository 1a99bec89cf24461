//! One note for each kind of change, however many rows it touches.

/// Notes `what` happened, how often, and the first case; or nothing if it never did.
pub(crate) fn tally(notes: &mut Vec<String>, what: &str, cases: &[impl AsRef<str>]) {
    match cases {
        [] => {}
        [only] => notes.push(format!("{what}: 1 ({:.80}).", only.as_ref())),
        [first, ..] => {
            notes.push(format!("{what}: {} (first: {:.80}).", cases.len(), first.as_ref()))
        }
    }
}
