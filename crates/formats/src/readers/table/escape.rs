//! The apostrophe that keeps a name from being read as a formula or a comment.

use std::borrow::Cow;

fn is_risky(name: &str) -> bool {
    name.starts_with(['=', '+', '-', '@', '\'', '#', '%', '/', '\t', '\r'])
}

pub(crate) fn escape(name: &str) -> Cow<'_, str> {
    if is_risky(name.trim_start_matches(' ')) { format!("'{name}").into() } else { name.into() }
}

/// Undoes [`escape`], and leaves a name such as `'s-Hertogenbosch` whole.
pub(crate) fn unescape(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| is_risky(name.trim_start_matches(' '))).unwrap_or(cell)
}
