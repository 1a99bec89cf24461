//! Rows of trimmed cells that know where they came from.

use std::borrow::Cow;

use super::number::{self, Marks};
use super::{cell, words};
use crate::input::text::Remark;
use crate::input::units::Unit;
use crate::input::{Flaw, Preview, Result, TableKind};

/// How far down a header or a matrix may begin.
pub(super) const TITLE_ROWS: usize = 50;
/// How many rows show the shape of a table.
pub(super) const SAMPLE: usize = 200;

pub(super) struct Row<'a> {
    pub line: usize,
    /// The last cell is never empty.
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

    /// Whether the row is one word or, as in `*Vertices 5` and `EDGES 8`, a title and a count.
    pub fn is_heading(&self) -> bool {
        let is_counted = || {
            let title = self.get(0);
            title.ends_with(['s', 'S'])
                && self.get(1).parse::<usize>().is_ok()
                && words::section(title).is_some()
        };
        self.cells.len() == 1
            || self.cells.len() == 2 && (self.get(0).starts_with('*') || is_counted())
    }

    pub fn is_total(&self) -> bool {
        let mut cells = self.filled();
        cells.next().is_some_and(cell::is_total)
            && cells.all(|it| number::is_number(it) || it == cell::UNCALCULATED)
    }

    /// Whether the row is a sentence in one cell.
    pub fn is_remark(&self) -> bool {
        let text = self.filled().next().unwrap_or_default();
        let is_record = text.split([' ', '\t', ';', ',']).nth(2).is_some_and(number::is_number);
        self.filled().count() == 1
            && text.contains([' ', ':'])
            && (!is_record || text.contains(':'))
    }

    /// Whether the row is mostly words, like a sentence that the separator has cut up.
    pub fn is_prose(&self) -> bool {
        let is_word = |cell: &&str| cell.chars().nth(1).is_some() && !number::is_value(cell);
        let words = self.filled().filter(is_word).count();
        words > 1 && 2 * words > self.filled().count()
    }

    pub fn text(&self) -> String {
        Vec::from_iter(self.filled()).join(" ")
    }
}

/// The syntax that a table came in.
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

pub(super) struct Grid<'a> {
    /// The file's name, which may hint at the kind of table and its unit.
    pub file: &'a str,
    pub origin: Origin<'a>,
    /// No row is blank.
    pub rows: Vec<Row<'a>>,
    pub marks: Marks,
    pub notes: Vec<String>,
    /// The text's first comments, and the sentences outside a code fence.
    pub comments: Vec<Remark<'a>>,
    pub is_hidden: bool,
    /// What the table holds, if it is one of several and has a title.
    pub section: Option<words::Section>,
    /// The empty columns cut from the left.
    margin: usize,
}

impl<'a> Grid<'a> {
    pub fn new(origin: Origin<'a>, mut rows: Vec<Row<'a>>) -> Self {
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
        let is_sheet = matches!(origin, Origin::Sheet(_) | Origin::Entries);
        let european = origin == Origin::Delimited(';');
        let marks = Marks::find(rows.iter().flat_map(Row::filled), european, is_sheet);
        let (file, notes, comments) = ("", Vec::new(), Vec::new());
        Self { file, origin, rows, marks, notes, comments, is_hidden: false, section: None, margin }
    }

    /// The rows from this one on, as a table of their own.
    pub fn split_off(&mut self, row: usize) -> Self {
        let rest = Self::new(self.origin, self.rows.split_off(row));
        // Comments just above the new table take precedence over earlier ones.
        let last = self.rows.last().map_or(0, |row| row.line);
        let (earlier, own) =
            self.comments.split_at(self.comments.partition_point(|&(line, _)| line <= last));
        let most = if row == 0 { usize::MAX } else { TITLE_ROWS };
        Self {
            file: self.file,
            comments: own.iter().chain(earlier).copied().take(most).collect(),
            marks: self.marks,
            is_hidden: self.is_hidden,
            margin: self.margin + rest.margin,
            ..rest
        }
    }

    /// The name of the grid's sheet or literal.
    pub fn name(&self) -> &'a str {
        match self.origin {
            Origin::Sheet(name) | Origin::Literal(name) => name,
            _ => "",
        }
    }

    /// A cell's place, such as `line 7` or `Links!B9`.
    pub fn place(&self, row: &Row, column: usize) -> String {
        let sheet = match self.origin {
            Origin::Sheet(sheet) => sheet,
            Origin::Entries => return format!("entry {}", row.line.max(1)),
            _ => return format!("line {}", row.line),
        };
        let (mut letters, mut rest) = (String::new(), self.margin + column + 1);
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        format!("{sheet}!{letters}{}", row.line)
    }

    pub fn error(&self, row: &Row, column: usize, message: impl Into<String>) -> Flaw {
        Flaw::at(self.place(row, column), message.into())
    }

    /// A cell's text, or an error if it holds a date or a failed formula.
    pub fn cell<'r>(&self, row: &'r Row, column: usize) -> Result<&'r str> {
        let text = row.get(column);
        cell::flaw(text).map_or(Ok(text), |flaw| Err(self.error(row, column, flaw)))
    }

    /// Whether a row above a table with no known header is a title or a count.
    pub fn is_title(&self, row: &Row) -> bool {
        let is_record = row.filled().take(3).last().is_some_and(number::is_number);
        let is_prose = self.origin == Origin::Spaced && !is_record;
        row.is_heading()
            || row.filled().count() < 2
            || (is_prose && row.cells.len() != usual_width(&self.rows))
    }

    /// What the titles above row `start`, the sheet's name or the file's say that the table is.
    pub fn hint(&self, start: usize) -> Option<TableKind> {
        if let Some(section) = self.section {
            return Some(if section == words::Section::Demands {
                TableKind::Demands
            } else {
                TableKind::Network
            });
        }
        let titles = Vec::from_iter(self.rows[..start].iter().map(Row::text)).join(" ");
        [self.name(), &titles, self.caption(), self.file_name()].into_iter().find_map(words::kind)
    }

    /// A comment just above the table that names a rate, such as "Traffic in Mb/s".
    fn caption(&self) -> &str {
        let first = self.rows.first().map_or(0, |row| row.line);
        let mut above =
            self.comments.iter().filter(|(line, _)| (line + 1..line + 4).contains(&first));
        above.find(|(_, text)| words::rate_in_remark(text).is_some()).map_or("", |&(_, text)| text)
    }

    /// The km in the unit of lengths that these rows, a comment or the grid's name gives.
    pub fn km_in_remarks<'r>(&self, remarks: impl Iterator<Item = &'r Row<'r>>) -> Option<f64> {
        self.find_in_remarks(remarks, words::km_in_remark).or_else(|| match self.origin {
            // `M` is a matrix, and no metre.
            Origin::Literal(name) if name.len() > 1 => {
                words::km_in_remark(&format!("lengths in {name}"))
            }
            _ => self.named_unit()?.km(),
        })
    }

    /// The unit of bit rates that these rows, a comment or the grid's name gives.
    pub fn rate_in_remarks<'r>(&self, remarks: impl Iterator<Item = &'r Row<'r>>) -> Option<Unit> {
        let named = || self.named_unit().filter(|it| matches!(it, Unit::Rate(_)));
        self.find_in_remarks(remarks, words::rate_in_remark).or_else(named)
    }

    fn named_unit(&self) -> Option<Unit> {
        [self.name(), self.file_name()].into_iter().find_map(words::unit_in_name)
    }

    fn file_name(&self) -> &str {
        self.file.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The first meaning found in these rows, or else in the comments.
    fn find_in_remarks<'r, T>(
        &self,
        remarks: impl Iterator<Item = &'r Row<'r>>,
        meaning: fn(&str) -> Option<T>,
    ) -> Option<T> {
        let comments = self.comments.iter().map(|&(_, comment)| comment.into());
        remarks.take(SAMPLE).map(Row::text).chain(comments).find_map(|text| meaning(&text))
    }
}

/// The median number of cells in the first rows that have several.
pub(super) fn usual_width(rows: &[Row]) -> usize {
    let widths = rows.iter().take(SAMPLE).map(|row| row.cells.len());
    let mut widths = Vec::from_iter(widths.filter(|&width| width > 1));
    widths.sort();
    widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0)
}

/// Whether a column numbers the rows, from 0 or 1.
pub(super) fn is_counter<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let first = cells.next().and_then(|cell| cell.parse::<usize>().ok()).filter(|&first| first < 2);
    first.is_some_and(|first| cells.zip(first + 1..).all(|(cell, next)| cell.parse() == Ok(next)))
}

/// A preview of the corner of a table.
pub(super) fn preview(rows: &[Row]) -> Preview {
    let cells = |row: &Row| row.cells.iter().take(64).map(|cell| format!("{cell:.60}")).collect();
    Preview::of_rows(rows.iter().take(6).map(cells).collect())
}
