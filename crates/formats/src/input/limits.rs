//! The largest files that are read.

use super::{Flaw, ReadError, Result};

/// The size of the largest file, in bytes.
pub const MOST_BYTES: usize = 64 << 20;
/// The deepest nesting in XML or GML. The JSON parser has the same limit.
pub(crate) const MOST_DEPTH: usize = 128;
/// The most values or elements in a document, as each takes far more memory than its text.
pub(crate) const MOST_VALUES: usize = 5_000_000;

/// Refuses a file by its size, which is known before it is read.
pub fn check_size(file: &str, bytes: u64) -> Result<(), ReadError> {
    if bytes <= MOST_BYTES as u64 {
        return Ok(());
    }
    let message = format!(
        "The file is over the limit of {} MB. Keep only its nodes, links and demands.",
        MOST_BYTES >> 20
    );
    Err(ReadError::new(file, message))
}

pub(crate) fn check_count(what: &str, count: usize, most: usize) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let message =
        format!("The file has {count} {what}, and the limit is {most}. Use a part of it.");
    Err(Flaw::new(message))
}

pub(crate) fn too_deep(place: String) -> Flaw {
    let message =
        format!("This is nested past the limit of {MOST_DEPTH} levels. Export the network again.");
    Flaw::at(place, message)
}
