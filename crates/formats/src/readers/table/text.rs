//! Splits text into cells, at whichever separator it uses.

use std::borrow::Cow;

use super::grid::{Grid, Origin, Row, SAMPLE};
use super::{cell, number};
use crate::input::text::MOST_REMARKS;
use crate::input::{Flaw, Result, units};

const BREAKS: [char; 2] = ['\n', '\r'];
/// A quotation mark that stays open over more line breaks is taken for a stray one.
const MOST_BREAKS: usize = 20;
pub(super) const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

/// Splits text into a grid. If two separators fit, the one that gives a header wins.
pub(super) fn split<'a>(text: &'a str, is_header: fn(&Row) -> bool) -> Result<Grid<'a>> {
    let separator = separator(text, is_header);
    let (mut rows, mut hidden, mut comments) = (Vec::new(), Vec::new(), Vec::new());
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let first = rest.split(BREAKS).next().unwrap_or_default();
        let mut after = &rest[first.len()..];
        if let Some(comment) = comment(first) {
            let cells = cells(comment, separator);
            if cells.len() > 2 && cells.last().is_some_and(|it| number::is_number(it)) {
                hidden.extend((!comment.starts_with(' ')).then_some(line));
            }
            if comments.len() < MOST_REMARKS {
                comments.push((line, comment));
            }
        } else if declared(first).is_none() {
            let unclosed = "A quotation mark opens a cell and none closes it. Close or remove it.";
            let cells;
            (cells, after) = record(rest, separator)
                .ok_or_else(|| Flaw::at(format!("line {line}"), unclosed))?;
            if !cells.iter().all(|cell| cell.is_empty() || is_rule(cell)) {
                rows.push(Row { line, cells });
            }
        }
        line += 1 + rest[..rest.len() - after.len()].matches('\n').count();
        rest = after.strip_prefix("\r\n").or(after.strip_prefix(BREAKS)).unwrap_or(after);
    }
    let mut grid = Grid::new(separator.map_or(Origin::Spaced, Origin::Delimited), rows);
    grid.comments = comments;
    grid.notes.extend(hidden.first().map(|line| {
        let count = hidden.len();
        format!("Skipped comments that look like rows: {count}, the first on line {line}. If one begins with a name, put that in quotation marks.")
    }));
    Ok(grid)
}

/// Redraws a table of box characters with bars and dashes.
pub(super) fn redraw_boxes(text: &str) -> Cow<'_, str> {
    const BARS: [char; 3] = ['│', '┃', '║'];
    let plain = |mark| match mark {
        _ if BARS.contains(&mark) => '|',
        '\u{2500}'..='\u{257f}' => '-',
        _ => mark,
    };
    if text.contains(BARS) { text.chars().map(plain).collect() } else { text.into() }
}

fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let is_error = line.split([' ', '\t', ';', '|', ',']).next().is_some_and(cell::is_error);
    ["#", "//", "%"].into_iter().find_map(|mark| line.strip_prefix(mark)).filter(|_| !is_error)
}

/// A line that is drawn under a header, as in Markdown.
fn is_rule(cell: &str) -> bool {
    cell.len() > 1 && cell.bytes().all(|mark| b"-=+:_".contains(&mark))
}

/// The cells of one line.
pub(super) fn cells(line: &str, separator: Option<char>) -> Vec<Cow<'_, str>> {
    record(line, separator).unwrap_or_default().0
}

/// The separator in Excel's `sep=;` line.
fn declared(line: &str) -> Option<char> {
    let mut rest = line.trim_matches('"').strip_prefix("sep=")?.chars();
    rest.next().filter(|&separator| rest.all(|it| it == separator || it == ' '))
}

/// The lines of a text. A line break between quotation marks ends no line.
fn records(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let ends = text.match_indices(BREAKS).map(|(at, _)| at).chain([text.len()]);
        let first = ends.clone().next()?;
        let is_closed = |&end: &usize| text[..end].matches('"').count().is_multiple_of(2);
        let is_plain = comment(&text[..first]).is_some();
        let end = ends.take(MOST_BREAKS).find(is_closed).filter(|_| !is_plain).unwrap_or(first);
        let (line, is_over) = (&text[..end], text.is_empty());
        text = text.get(end + 1..).unwrap_or_default();
        (!is_over).then_some(line)
    })
}

/// Finds the separator. `None` means any white space.
fn separator(text: &str, is_header: fn(&Row) -> bool) -> Option<char> {
    let lines = records(text).filter(|it| !it.trim().is_empty() && comment(it).is_none());
    let lines = Vec::from_iter(lines.take(SAMPLE));
    let splits = |line: &str, separator: char| {
        // In `A B 12,5` the comma belongs to the number.
        let in_number = |word: &str| !word.contains(',') || number::is_number(word);
        let words = || line.split_whitespace();
        let is_decimal = separator == ','
            && words().count() > 2
            && words().all(|word| in_number(word) && !word.ends_with(','));
        !is_decimal && line.trim_end().split('"').step_by(2).any(|bare| bare.contains(separator))
    };
    lines.first().and_then(|line| declared(line)).or_else(|| {
        let count = |separator| lines.iter().filter(|line| splits(line, separator)).count();
        let counts = SEPARATORS.map(|separator| (separator, count(separator)));
        let most = counts.iter().map(|&(_, count)| count).max()?;
        let is_usual = |count| 3 * count > lines.len() && 4 * count >= 3 * most;
        // Tabs that only pad, as in `A, \tB`, stand beside the real separator.
        let pads =
            |line: &&str| [",\t", ";\t", ", \t", "\t,", "\t;"].iter().any(|it| line.contains(it));
        let padded = 2 * lines.iter().copied().filter(pads).count() > lines.len();
        let usual = counts.into_iter().skip(padded.into()).filter(|&(_, count)| is_usual(count));
        let is_headed = |&separator: &char| {
            is_header(&Row { line: 0, cells: cells(lines[0], Some(separator)) })
        };
        let mut usual = usual.map(|(separator, _)| separator);
        usual.clone().find(is_headed).or_else(|| usual.next())
    })
}

/// The cells of the first record and the text from its line break on; `None` if a quote stays open.
fn record(mut text: &str, separator: Option<char>) -> Option<(Vec<Cow<'_, str>>, &str)> {
    let ends =
        |it: char| BREAKS.contains(&it) || separator.map_or(it == ' ' || it == '\t', |s| s == it);
    let pads = |it: char| it.is_whitespace() && !BREAKS.contains(&it) && Some(it) != separator;
    let mut cells: Vec<Cow<str>> = Vec::new();
    loop {
        text = text.trim_start_matches(pads);
        let (inside, rest) = text.strip_prefix('"').map_or(Some(("", text)), quoted)?;
        let (bare, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
        let cell: Cow<str> = match inside {
            "" if separator == Some('|') => bare.trim().trim_matches('*').into(),
            "" => bare.trim().into(),
            _ => (inside.replace("\"\"", "\"") + bare).trim().to_owned().into(),
        };
        match cells.last_mut() {
            Some(last) if separator.is_none() && is_unit_of(last, &cell) => {
                *last = format!("{last} {cell}").into();
            }
            _ => cells.push(cell),
        }
        match rest.chars().next() {
            Some(next) if !BREAKS.contains(&next) => text = &rest[next.len_utf8()..],
            _ => return Some((cells, rest)),
        }
    }
}

/// Splits at the closing quotation mark.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    Some((&text[..end], &text[end + 1..]))
}

/// White space does not part `120 km` or `length (km)`.
fn is_unit_of(last: &str, cell: &str) -> bool {
    cell.len() > usize::from(cell != "m")
        && !cell.starts_with(|it: char| it.is_ascii_digit())
        && !last.contains(' ')
        && units::alone(cell).is_some()
        && (cell.starts_with(['(', '[']) || number::is_number(last))
}
