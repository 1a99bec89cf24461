//! The largest files that are read.

use super::unknown::{PLAN_FORMAT, PROJECT_FORMAT};
use super::{Flaw, ReadError, Result};

/// The size of the largest file, in bytes.
pub const MOST_BYTES: usize = 64 << 20;
/// The size of the largest plan file or project file. Contraflow writes those, and their size follows
/// from its limits on demands and memory.
pub const MOST_OWN_BYTES: usize = 1 << 30;
/// A file's first bytes tell whether it is a plan or a project.
pub const HEAD_BYTES: usize = 400;
/// The deepest nesting in XML or GML. The JSON parser has the same limit.
pub(crate) const MOST_DEPTH: usize = 128;
/// The most values or elements in a document, as each takes far more memory than its text.
pub(crate) const MOST_VALUES: usize = 5_000_000;

/// Refuses a file by its size, which is known before it is read.
pub fn check_size(file: &str, bytes: u64) -> Result<(), ReadError> {
    check_size_against(file, bytes, MOST_BYTES)
}

/// The size of the largest file that begins with these bytes.
pub fn most_bytes(head: &[u8]) -> usize {
    let is_own = [PLAN_FORMAT, PROJECT_FORMAT].iter().any(|format| names_format(head, format));
    if is_own { MOST_OWN_BYTES } else { MOST_BYTES }
}

/// Whether a file names this format in its first bytes.
pub fn names_format(head: &[u8], format: &str) -> bool {
    // Dropping zero bytes lets the same test recognise UTF-16.
    let head = Vec::from_iter(head.iter().copied().filter(|&byte| byte != 0).take(HEAD_BYTES));
    String::from_utf8_lossy(&head).contains(&format!("\"{format}\""))
}

pub fn check_size_against(file: &str, bytes: u64, most: usize) -> Result<(), ReadError> {
    if bytes <= most as u64 {
        return Ok(());
    }
    let message = format!(
        "The file is over the limit of {} MB. Keep only its nodes, links and demands.",
        most >> 20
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
