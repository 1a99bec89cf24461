//! The syntax that a table came in.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin<'a> {
    Delimited(char),
    Spaced,
    Sheet(&'a str),
    /// A literal in code, with the name that it is given.
    Literal(&'a str),
    /// A list of objects, each of which is a row.
    Entries,
}
