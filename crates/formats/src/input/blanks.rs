//! The ways of writing that there is no value.

/// Whether a cell says that there is no value.
pub(crate) fn is_blank(cell: &str) -> bool {
    let blanks = ["", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none"];
    is_one_of(cell, &blanks) || is_infinity(cell)
}

pub(crate) fn is_infinity(cell: &str) -> bool {
    is_one_of(cell, &["inf", "+inf", "infinity", "∞"])
}

/// Compares without regard to case.
pub(crate) fn is_one_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
