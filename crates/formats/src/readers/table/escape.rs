//! The apostrophe that keeps a name from being read as a formula or a comment.

use std::borrow::Cow;

use crate::input::blanks::is_blank;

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

/// As [`escape`], for the name of a link or a demand. One such as `NA` would be read as no name.
pub(crate) fn escape_name(name: &str) -> Cow<'_, str> {
    if !name.is_empty() && is_blank(name) { format!("'{name}").into() } else { escape(name) }
}

/// Undoes [`escape_name`].
pub(crate) fn unescape_name(cell: &str) -> &str {
    let blank = cell.strip_prefix('\'').filter(|name| !name.is_empty() && is_blank(name));
    blank.unwrap_or_else(|| unescape(cell))
}
