//! Matrices and lists pasted from MATLAB, Python or C.

use std::borrow::Cow;
use std::mem::take;

use super::grid::{Grid, Origin, Row, TITLE_ROWS};
use super::vectors::{self, Literal};
use crate::input::blanks::is_blank;
use crate::input::limits::{MOST_VALUES, check_count};
use crate::input::{Flaw, Result};

const OPENERS: [char; 3] = ['[', '(', '{'];
const MOST_LITERALS: usize = 100;

/// Where the first literal of a text begins, if only remarks and code stand before it.
pub(crate) fn literal_start(text: &str) -> Option<usize> {
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let code = line.trim_start();
        if let Some((_, start)) = opening(&text[offset..], line.len()) {
            return Some(offset + start);
        } else if let Some(rest) = text[offset + line.len() - code.len()..].strip_prefix("/*") {
            let after = rest.split_once("*/")?.1;
            let skipped = text.len() - after.trim_start().len();
            return after.trim_start().starts_with(OPENERS).then_some(skipped);
        } else if !is_remark(code) {
            return None;
        }
        offset += line.len();
    }
    None
}

fn is_remark(code: &str) -> bool {
    let is_import =
        code.starts_with("import ") || code.starts_with("from ") && code.contains(" import ");
    let is_setting = code.split_once('=').is_some_and(|(name, _)| is_code(name));
    code.is_empty()
        || code.starts_with(['#', '%'])
        || code.starts_with("//")
        || is_import
        || is_setting
        || ["clear", "clc", "close "].iter().any(|command| code.starts_with(command))
}

fn is_code(name: &str) -> bool {
    name.len() < 100 && name.chars().all(|it| it.is_alphanumeric() || " _.[]".contains(it))
}

/// The name and offset of a literal that begins on the text's first line.
fn opening(text: &str, line_length: usize) -> Option<(&str, usize)> {
    let line = &text[..line_length];
    let assigned = line
        .split_once('=')
        .map(|(name, value)| (name.trim_end_matches('+'), value))
        .filter(|(name, _)| is_code(name) && !name.trim_start().starts_with('['));
    let (mut name, mut value) = assigned.unwrap_or(("", line));
    // As in `np.array(` or `G.add_edges_from(`.
    while let Some((call, argument)) =
        value.trim_start().split_once('(').filter(|(call, _)| is_call(call))
    {
        if ["add_edge", "add_link"].iter().any(|adding| call.ends_with(adding)) {
            return Some((receiver(call), line.len() - argument.len() - 1));
        }
        (name, value) = (if name.is_empty() { receiver(call) } else { name }, argument);
    }
    let start = line.len() - value.trim_start().len();
    let inside = text[start..].strip_prefix(OPENERS).filter(|_| start < line.len())?;
    // A title may begin with a bracket too, as in "[draft] Links".
    let is_worded = inside.starts_with(char::is_alphabetic) && !line[start..].starts_with('{');
    let is_number = inside.split(|it: char| !it.is_alphabetic()).next().is_some_and(is_blank);
    let name = name.split('[').next().and_then(|name| name.split_whitespace().next_back());
    (!is_worded || is_number).then_some((name.unwrap_or_default(), start))
}

/// The list or the graph that a call adds to, or else the call itself.
fn receiver(call: &str) -> &str {
    const ADDING: [&str; 5] = ["append", "extend", "add_edge", "add_link", "edges_from"];
    let parts = call.rsplit_once('.');
    parts.filter(|(_, method)| ADDING.iter().any(|it| method.ends_with(it))).map_or(call, |it| it.0)
}

fn is_call(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.len() < 100
        && name.chars().all(|it| it.is_alphanumeric() || "_.".contains(it))
}

/// A grid for each literal that is a table; none if the text is no code.
pub(super) fn grids<'a>(text: &'a str) -> Result<Vec<Grid<'a>>> {
    if literal_start(text).is_none() {
        return Ok(Vec::new());
    }
    check_count(
        "values",
        text.matches([',', ' ', '\t', '\n', '(', '[', '{']).count() / 2,
        MOST_VALUES,
    )?;
    let mut scanner = Scanner { rest: text, line: 1 };
    let (mut literals, mut comments) = (Vec::<Literal>::new(), Vec::new());
    while !scanner.rest.is_empty() && literals.len() < MOST_LITERALS {
        // A line may hold a million tuples, so each is not measured to its end again.
        let line = scanner.rest.split_inclusive(['\n', ')', ';']).next().unwrap_or_default();
        let line = if line.trim_start().starts_with(['#', '%']) {
            scanner.rest.split_inclusive('\n').next().unwrap_or_default()
        } else {
            line
        };
        let Some((name, start)) = opening(scanner.rest, line.len()) else {
            let comment =
                line.trim_start().strip_prefix(['#', '%']).filter(|_| comments.len() < TITLE_ROWS);
            let is_table = |(name, rows): &&Literal| rows.len() > 1 && !name.is_empty();
            if literals.iter().filter(is_table).any(|(name, _)| alters(scanner.rest, name)) {
                return Err(scanner.altered_error());
            }
            comments.extend(comment.map(|comment| (scanner.line, comment.trim_end())));
            scanner.advance(line.len());
            continue;
        };
        scanner.advance(start);
        let rows = scanner.literal()?;
        if scanner.rest.trim_start_matches(['.', ' ']).starts_with(['*', '/'])
            && !scanner.rest.starts_with("//")
        {
            return Err(scanner.altered_error());
        }
        match literals.last_mut() {
            // One tuple, or one call, for each row.
            Some((last, known)) if *last == name && rows.len() == 1 => known.extend(rows),
            _ => literals.push((name, rows)),
        }
    }
    let mut notes = Vec::new();
    let tables = vectors::tables(literals, &mut notes);
    let grid = |(name, rows)| {
        let mut grid = Grid::new(Origin::Literal(name), rows);
        grid.comments.clone_from(&comments);
        grid
    };
    let mut grids = Vec::from_iter(tables.into_iter().map(grid));
    if let Some(grid) = grids.first_mut() {
        grid.notes = notes;
    }
    Ok(grids)
}

/// Whether a statement changes the table of this name. Idioms such as `D = D + D'` and `D(D == 0) =
/// Inf` only restate it.
fn alters(code: &str, name: &str) -> bool {
    const RESTATING: [&str; 6] = [":end)=0", "eye(", "==0)=", "=triu(", "=tril(", "')/2"];
    let Some(rest) = code.trim_start_matches([' ', '\t']).strip_prefix(name) else { return false };
    let statement = rest.chars().take(200).take_while(|it| !"\n;#%".contains(*it));
    let statement = String::from_iter(statement.filter(|&it| it != ' '));
    let assignment = statement.replace("==", "~");
    let Some((target, value)) = assignment.split_once('=') else { return false };
    let is_assigned = (target.starts_with(['(', '['])
        || ["", "+", "-", "*", "/"].contains(&target))
        && !RESTATING.iter().any(|idiom| statement.contains(idiom));
    let has_figure = |code: &str| {
        let mut words = code.split(|it: char| !it.is_alphanumeric() && it != '_');
        words.any(|word| word.starts_with(|it: char| ('1'..='9').contains(&it)))
    };
    is_assigned && (statement.contains(['*', '/']) || has_figure(target) || has_figure(value))
}

struct Scanner<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Scanner<'a> {
    fn advance(&mut self, length: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(length);
        self.line += passed.matches('\n').count();
        passed
    }

    fn altered_error(&self) -> Flaw {
        let message = "The table is changed here, and code is not run. Paste the result instead.";
        Flaw::at(format!("line {}", self.line), message)
    }

    fn until(&mut self, end: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(end).unwrap_or(self.rest.len()))
    }

    /// Each inner bracket begins a row; without any, each semicolon and line does.
    fn literal(&mut self) -> Result<Vec<Row<'a>>> {
        let (first_line, mut rows, mut cells) = (self.line, Vec::new(), Vec::<Cow<str>>::new());
        let (mut depth, mut is_nested, mut line) = (0_usize, false, self.line);
        while let Some(mark) = self.rest.chars().next() {
            let mut ends_row = false;
            match mark {
                '#' | '%' | '/' => _ = self.until(|it| it == '\n'),
                _ if self.rest.starts_with("...") => {
                    self.until(|it| it == '\n');
                    self.until(|it| it != '\n');
                }
                '\'' | '"' => {
                    self.advance(1);
                    line = self.line;
                    cells.push(self.until(|it| it == mark).trim().into());
                    self.advance(self.rest.len().min(1));
                }
                _ if is_of_value(mark) => {
                    line = self.line;
                    let word = self.until(|it| !is_of_value(it));
                    if self.rest.starts_with('(') {
                        // A call such as `np.float64(5)` stands for its argument.
                        self.advance(1);
                        depth += 1;
                    } else if !self.rest.starts_with('=') {
                        cells.push(
                            ["np.", "numpy.", "math."]
                                .iter()
                                .find_map(|it| word.strip_prefix(it))
                                .unwrap_or(word)
                                .into(),
                        );
                    }
                }
                _ => {
                    self.advance(mark.len_utf8());
                    is_nested |= OPENERS.contains(&mark) && depth > 0;
                    depth = depth + usize::from(OPENERS.contains(&mark))
                        - usize::from("])}".contains(mark));
                    ends_row =
                        depth == 0 || OPENERS.contains(&mark) || !is_nested && ";\n".contains(mark);
                }
            }
            if ends_row && !cells.is_empty() {
                rows.push(Row { line, cells: take(&mut cells) });
            }
            if depth == 0 {
                self.until(|it| !", \t".contains(it));
                return Ok(rows);
            }
        }
        let message = "A bracket opens here and none closes it. Paste the whole list or matrix.";
        Err(Flaw::at(format!("line {first_line}"), message))
    }
}

fn is_of_value(mark: char) -> bool {
    mark.is_alphanumeric() || "_.+-−∞".contains(mark)
}
