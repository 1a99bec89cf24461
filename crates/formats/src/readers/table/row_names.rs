//! The column that names each link or demand. It is found by its heading, among the columns that
//! have no other role, so it never changes how the rest of a table is read.

use super::escape::unescape_name;
use super::{cell, number, words};
use crate::input::blanks::is_blank;
use crate::input::{Column, Preview};

/// `heading` and `is_numeric` describe a column of the table that `preview` is of.
pub(super) fn column<'a>(
    preview: &Preview,
    heading: impl Fn(usize) -> &'a str,
    is_numeric: impl Fn(usize) -> bool,
) -> Option<usize> {
    let (columns, kind) = (&preview.columns, preview.kind);
    if !columns.contains(&Column::Source) {
        return None;
    }
    let all = || 0..columns.len();
    // A heading that stands twice is of the two ends.
    let is_single = |at| all().filter(|&other| heading(other) == heading(at)).count() == 1;
    let unread = || all().filter(|&at| columns[at] == Column::Skip);
    let chosen = all().find(|&at| columns[at] == Column::Label);
    let named = || unread().find(|&at| words::is_own_name(heading(at), kind) && is_single(at));
    // Numbers under such a heading are ids, counts or figures.
    let likely =
        || unread().find(|&at| words::may_be_own_name(heading(at), kind) && !is_numeric(at));
    chosen.or_else(named).or_else(likely)
}

/// The name in a cell, if it has one.
pub(super) fn name(cell: &str) -> Option<&str> {
    let is_void = is_blank(cell) || cell::is_error(cell) || cell == cell::UNCALCULATED;
    (!is_void).then(|| unescape_name(cell))
}

impl Preview {
    /// The column that names each link or demand, judged by the rows of this preview.
    #[doc(hidden)]
    pub fn column_of_names(&self) -> Option<usize> {
        let (header, body) = self.rows.split_first()?;
        let is_numeric = |at| {
            let cells =
                body.iter().filter_map(|row| row.get(at)).filter(|it: &&String| !is_blank(it));
            cells.map(|cell| if number::is_number(cell) { 1 } else { -1 }).sum::<i32>() > 0
        };
        column(self, |at| header.get(at).map_or("", String::as_str), is_numeric)
    }
}
