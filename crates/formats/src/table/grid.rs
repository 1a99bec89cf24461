//! Rows of trimmed cells that know where they came from.

use std::borrow::Cow;

use super::number::{self, Marks};
use super::{TableKind, words};
use crate::ReadError;

/// How far down a header or a matrix may begin.
pub(super) const TITLE_ROWS: usize = 50;
/// How many rows show the shape of a table.
pub(super) const SAMPLE: usize = 200;

pub(super) struct Row<'a> {
    pub line: usize,
    /// The last is never empty.
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// The number on a line that holds nothing else.
    pub fn count(&self) -> Option<usize> {
        self.get(0).parse().ok().filter(|_| self.cells.len() == 1)
    }

    pub fn is_total(&self) -> bool {
        let mut cells = self.filled();
        cells.next().is_some_and(words::is_total) && cells.all(number::is_number)
    }

    /// A sentence on a row of its own.
    pub fn is_remark(&self) -> bool {
        let text = self.filled().next().unwrap_or_default();
        let is_record = text.split([' ', '\t', ';', ',']).nth(2).is_some_and(number::is_number);
        self.filled().count() == 1
            && text.contains([' ', ':'])
            && (!is_record || text.contains(':'))
    }

    pub fn text(&self) -> String {
        Vec::from_iter(self.filled()).join(" ")
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin<'a> {
    Delimited(char),
    Spaced,
    Sheet(&'a str),
}

pub(super) struct Grid<'a> {
    pub file: &'a str,
    pub origin: Origin<'a>,
    /// None is blank.
    pub rows: Vec<Row<'a>>,
    pub marks: Marks,
    pub notes: Vec<String>,
    /// The empty columns cut from the left.
    margin: usize,
}

impl<'a> Grid<'a> {
    pub fn new(file: &'a str, origin: Origin<'a>, mut rows: Vec<Row<'a>>) -> Self {
        rows.retain_mut(|row| {
            row.cells
                .truncate(row.cells.iter().rposition(|it| !it.is_empty()).map_or(0, |at| at + 1));
            !row.cells.is_empty()
        });
        let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let margin = rows.iter().map(indent).min().unwrap_or(0);
        rows.iter_mut().for_each(|row| drop(row.cells.drain(..margin)));
        // A no-break space looks like any other, and must not make a second node.
        let cells = rows.iter_mut().flat_map(|row| &mut row.cells);
        for cell in cells.filter(|cell| cell.contains('\u{a0}')) {
            *cell = cell.replace('\u{a0}', " ").into();
        }
        let marks = Marks::find(rows.iter().flat_map(Row::filled), origin);
        Self { file, origin, rows, marks, notes: Vec::new(), margin }
    }

    /// `line 7`, or `Links!B9`.
    pub fn place(&self, row: &Row, column: usize) -> String {
        let Origin::Sheet(sheet) = self.origin else { return format!("line {}", row.line) };
        let (mut letters, mut rest) = (String::new(), self.margin + column + 1);
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        format!("{sheet}!{letters}{}", row.line)
    }

    pub fn error(&self, row: &Row, column: usize, message: impl Into<String>) -> ReadError {
        ReadError::at(self.file, self.place(row, column), message.into())
    }

    /// Whether a row above a table with no known header is a title or a count.
    pub fn is_title(&self, row: &Row) -> bool {
        let is_record = row.filled().take(3).last().is_some_and(number::is_number);
        let is_prose = self.origin == Origin::Spaced && !is_record;
        row.filled().count() < 2 || (is_prose && row.cells.len() != usual_width(&self.rows))
    }

    /// What the titles above row `start`, the sheet's name or the file's say that the table is.
    pub fn hint(&self, start: usize) -> Option<TableKind> {
        let name = match self.origin {
            Origin::Sheet(sheet) => sheet,
            _ => "",
        };
        let file = self.file.rsplit(['/', '\\']).next().unwrap_or_default();
        let titles = Vec::from_iter(self.rows[..start].iter().map(Row::text)).join(" ");
        [name, &titles, file].into_iter().find_map(words::kind)
    }
}

/// The median number of cells in the first rows that have several.
pub(super) fn usual_width(rows: &[Row]) -> usize {
    let widths = rows.iter().take(SAMPLE).map(|row| row.cells.len());
    let mut widths = Vec::from_iter(widths.filter(|&width| width > 1));
    widths.sort_unstable();
    widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0)
}

/// The corner of a table that a preview shows.
pub(super) fn corner(rows: &[Row]) -> Vec<Vec<String>> {
    let cells = |row: &Row| row.cells.iter().take(64).map(|cell| format!("{cell:.60}")).collect();
    rows.iter().take(6).map(cells).collect()
}
