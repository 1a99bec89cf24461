//! Restores the empty cells of a space-separated table from the alignment of its rows.

use std::borrow::Cow;
use std::ops::Range;

use super::grid::{Grid, Origin, Row, TITLE_ROWS};
use super::header::{is_header, roles};
use super::number;
use crate::input::Column;
use crate::sketch::notes::tally;

/// The longest line, in bytes, that is taken to be aligned.
const LONGEST_LINE: usize = 500;

/// The range of characters that each cell takes in its line.
type Spans = Vec<Range<usize>>;

pub(super) fn restore(grid: &mut Grid, text: &str) {
    if grid.origin == Origin::Spaced && text.contains("  ") {
        let lines = Vec::from_iter(text.lines());
        join_headers(&mut grid.rows, &lines);
        fill_gaps(grid, &lines);
    }
}

/// pandas prints the headings of an index on a line below those of the columns.
fn join_headers(rows: &mut Vec<Row>, lines: &[&str]) {
    let is_split = |rows: &[Row]| {
        let [upper, lower, record] = rows else { return None };
        let is_beside = spans(lower, lines)?.last()?.end < spans(upper, lines)?.first()?.start;
        let is_worded = !upper.filled().chain(lower.filled()).any(number::is_number);
        Some(is_beside && is_worded && upper.cells.len() + lower.cells.len() == record.cells.len())
    };
    if let Some(at) = rows.windows(3).take(TITLE_ROWS).position(|it| is_split(it) == Some(true)) {
        let upper = rows.remove(at);
        rows[at].cells.extend(upper.cells);
    }
}

/// A source that is left blank is the one above. Any other gap is an empty cell.
fn fill_gaps(grid: &mut Grid, lines: &[&str]) {
    let header = grid.rows.iter().take(TITLE_ROWS).find(|row| is_header(row));
    let source =
        header.and_then(|row| roles(row).iter().position(|&it| it == Some(Column::Source)));
    // The rows of a triangular matrix shrink one by one, down to the last.
    let shrinks = |(row, width): (&Row, usize)| row.cells.len() == width;
    let is_triangle = header.is_none() && grid.rows.iter().rev().zip(1..4).all(shrinks);
    let (mut whole, mut filled) = (0, Vec::new());
    for at in 1..grid.rows.len() {
        let Some((column, is_sure)) = gap(&grid.rows[whole], &grid.rows[at], lines) else {
            whole = at;
            continue;
        };
        let mut cell = Cow::Borrowed("");
        if is_sure && !is_triangle && column == source.unwrap_or(0) {
            cell.clone_from(&grid.rows[whole].cells[column]);
            filled.push(grid.place(&grid.rows[at], column));
        }
        grid.rows[at].cells.insert(column, cell);
    }
    tally(&mut grid.notes, "Rows that leave their source blank, given the one above", &filled);
}

/// The column, other than the last, that `row` lacks beside `whole`; and whether all other cells
/// line up.
fn gap(whole: &Row, row: &Row, lines: &[&str]) -> Option<(usize, bool)> {
    if row.cells.len() + 1 != whole.cells.len() || row.is_total() {
        return None;
    }
    let (above, own) = (spans(whole, lines)?, spans(row, lines)?);
    let column = (0..own.len()).find(|&at| own[at].start >= above[at].end)?;
    let over = |at: usize| at + usize::from(at >= column);
    let is_alike = |at| number::is_value(row.get(at)) == number::is_value(whole.get(over(at)));
    let is_under =
        |at: usize| own[at].start < above[over(at)].end && above[over(at)].start < own[at].end;
    let is_sure = (0..own.len()).all(is_under);
    let is_indented = column == 0 && row.filled().any(number::is_number);
    ((0..own.len()).all(is_alike) && (is_sure || is_indented)).then_some((column, is_sure))
}

fn spans(row: &Row, lines: &[&str]) -> Option<Spans> {
    let mut rest = *lines.get(row.line.checked_sub(1)?).filter(|it| it.len() <= LONGEST_LINE)?;
    let mut end = 0;
    let span = |cell: &Cow<str>| {
        let before;
        (before, rest) = rest.split_once(&**cell)?;
        let start = end + before.chars().count();
        end = start + cell.chars().count();
        Some(start..end)
    };
    row.cells.iter().map(span).collect()
}
