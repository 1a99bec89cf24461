//! Tells the rows of a list from the totals, remarks and repeated headers among them.

use std::collections::{HashMap, HashSet};

use super::columns::ListLayout;
use super::grid::{Grid, Origin, Row, SAMPLE};
use super::values::{NO_RECORD, STRAY, Values};
use super::{cell, number, words};
use crate::input::{Column, Flaw, Result, TableKind};

/// The records, and then the remarks.
pub(super) fn records<'a>(
    grid: &Grid,
    layout: &ListLayout<'a>,
    values: &mut Values,
) -> Result<[Vec<&'a Row<'a>>; 2]> {
    let is_said = |row: &&Row| row.count().is_none() && words::section(&row.text()).is_none();
    let mut remarks = Vec::from_iter(layout.titles.iter().filter(is_said));
    let prose = ProseFilter::new(grid, layout);
    let width = layout.preview.columns.len();
    let names_a_node = |row: &&Row| row.filled().any(|word| prose.uses.contains_key(word));
    // A first record with a space in a name looks like a title.
    if let Some(row) = layout.titles.last().filter(names_a_node)
        && layout.header.is_none()
        && has_spaced_name(grid, layout, row)
    {
        return Err(spaced_name(grid, row));
    }
    if let Some(row) = prose.sourceless(layout.body) {
        let message = format!(
            "The row \"{:.60}\" lacks a source, or else its last cell. Write the source in every row, and - for a figure that is not known.",
            row.text()
        );
        return Err(grid.error(row, 0, message));
    }
    let mut records = Vec::new();
    for row in layout.body {
        let has = |column| layout.at(column).is_some_and(|at| !row.get(at).is_empty());
        let is_whole = has(Column::Source) && has(Column::Target) && row.filled().count() > 2;
        let is_node = has(Column::Node) && row.filled().count() > 1 && !sums_up(grid, layout, row);
        let is_repeat = layout.header.is_some_and(|header| header.cells == row.cells);
        let is_sum = row.is_total()
            || row.is_remark()
            || prose.is_end_marker(row)
            || is_bare_sum(layout, row);
        if has_spaced_name(grid, layout, row) && !prose.is_footer(row) {
            return Err(spaced_name(grid, row));
        }
        if is_repeat || prose.matches(row) || !is_whole && !is_node && is_sum {
            remarks.push(row);
            continue;
        }
        if let Some(at) = (width..row.cells.len()).find(|&at| !row.get(at).is_empty()) {
            if number::is_number(row.get(at)) {
                let is_rare =
                    2 * layout.body.iter().filter(|it| number::is_number(it.get(at))).count()
                        < layout.body.len();
                if is_rare
                    && row.line == layout.body[0].line
                    && row.filled().all(|it| it.parse::<usize>().is_ok())
                {
                    let message = format!(
                        "The row \"{:.60}\" is longer than the others. If it holds counts, they do not fit the rows below: correct them, or remove the row.",
                        row.text()
                    );
                    return Err(grid.error(row, at, message));
                }
                let message = format!(
                    "The row \"{:.60}\" has a number, \"{:.20}\", beyond the table's {width} columns. If a number or a name holds the separator, put it in quotation marks; otherwise name that column too.",
                    row.text(),
                    row.get(at)
                );
                // To skip the only figure would leave the links without their lengths.
                let beyond = match layout.preview.kind {
                    _ if prose.value.is_some() || prose.ends.is_empty() => Column::Skip,
                    TableKind::Network => Column::Length,
                    TableKind::Demands => Column::Weight,
                };
                let mut preview = layout.preview.clone();
                preview.columns.push(beyond);
                return Err(grid.error(row, at, message).proposing(preview));
            }
            values.tally(STRAY, row, at);
        }
        records.push(row);
    }
    remarks.iter().for_each(|row| values.tally(NO_RECORD, row, 0));
    Ok([records, remarks])
}

/// Whether the last row is a total. Its numbers decide, as a node may be called Soma ("sum").
fn sums_up(grid: &Grid, layout: &ListLayout, row: &Row) -> bool {
    let Some((last, above)) = layout.body.split_last() else { return false };
    let figure = |row: &Row, at| grid.marks.parse(number::split(row.get(at)).0);
    let is_sum = |at| {
        let others = above.iter().filter_map(|row| figure(row, at));
        figure(row, at).is_none_or(|total| number::sums_up(total, others))
    };
    last.line == row.line && row.is_total() && (0..layout.preview.columns.len()).all(is_sum)
}

/// Whether the row is the last, and holds only a number.
fn is_bare_sum(layout: &ListLayout, row: &Row) -> bool {
    layout.body.last().is_some_and(|last| last.line == row.line)
        && row.cells.len() > 2
        && row.filled().count() == 1
}

/// Whether three words and a number stand where other rows have two and a number.
fn has_spaced_name(grid: &Grid, layout: &ListLayout, row: &Row) -> bool {
    let words = |row: &Row| {
        row.filled().position(number::is_number).filter(|&at| at + 1 == row.cells.len())
    };
    let is_plain = layout.header.is_none_or(|header| header.cells.len() == 3);
    grid.origin == Origin::Spaced
        && is_plain
        && words(row).is_some_and(|own| {
            own > 2
                && layout
                    .body
                    .iter()
                    .take(20)
                    .any(|other| words(other).is_some_and(|theirs| (2..own).contains(&theirs)))
        })
}

fn spaced_name(grid: &Grid, row: &Row) -> Flaw {
    let message = format!(
        "The row \"{:.60}\" has a name with a space. Put such names in quotation marks, or part the cells with commas.",
        row.text()
    );
    grid.error(row, 0, message)
}

/// Recognises a sentence that the separator has cut into cells: it is longer than the records, and
/// names nodes that they do not.
struct ProseFilter<'a> {
    ends: Vec<usize>,
    value: Option<usize>,
    /// How often each name stands at an end.
    uses: HashMap<&'a str, usize>,
    /// The kinds of first letter among names that several rows have.
    initials: HashSet<[bool; 2]>,
    usual_words: usize,
    is_spaced: bool,
    /// The line of the last row that has a figure.
    last_figure: usize,
}

impl<'a> ProseFilter<'a> {
    fn new(grid: &Grid, layout: &ListLayout<'a>) -> Self {
        let ends = Vec::from_iter(
            [Column::Source, Column::Target].into_iter().filter_map(|end| layout.at(end)),
        );
        let value = layout.value();
        let mut uses = HashMap::new();
        for name in layout.body.iter().flat_map(|row| ends.iter().map(|&at| row.get(at))) {
            *uses.entry(name).or_default() += 1;
        }
        let mut words = Vec::from_iter(layout.body.iter().take(SAMPLE).map(count_words));
        words.sort_unstable();
        let usual_words = words[(words.len() - 1) / 3];
        let has_figure = |row: &&Row| {
            value.is_some_and(|at| number::is_number(row.get(at)))
                && count_words(row) <= usual_words + 1
        };
        Self {
            usual_words,
            initials: uses
                .iter()
                .filter(|&(_, &count)| count > 1)
                .map(|(name, _)| initial(name))
                .collect(),
            is_spaced: grid.origin == Origin::Spaced,
            last_figure: layout.body.iter().rfind(has_figure).map_or(usize::MAX, |row| row.line),
            ends,
            value,
            uses,
        }
    }

    fn matches(&self, row: &Row) -> bool {
        if self.is_footer(row) {
            return true;
        }
        if self.ends.is_empty() || count_words(row) <= self.usual_words.max(2) {
            return false;
        }
        let is_known = |&at: &usize| self.uses[row.get(at)] > 1;
        let unknown_names = self.ends.iter().filter(|at| !is_known(at)).count();
        let figure = self.value.map(|at| row.get(at));
        let is_long = count_words(row) > self.usual_words + 1;
        match figure {
            Some(cell) if number::is_number(cell) => {
                self.is_spaced && unknown_names == 2 && is_long && row.is_prose()
            }
            Some(cell) if row.line > self.last_figure && !number::is_value(cell) => {
                !cell.starts_with(|it: char| it.is_ascii_digit())
                    && (is_long || unknown_names == 2 || self.is_spaced && unknown_names == 1)
            }
            Some(_) => unknown_names == 2 && is_long,
            None => {
                self.is_spaced && unknown_names > 0 && is_long && !row.get(2).starts_with('#')
                    || unknown_names == 2 && count_words(row) > 2 * self.usual_words + 2
            }
        }
    }

    /// Whether a row is like `Last updated 2024`: no link touches it, and it is not written as
    /// names are.
    fn is_footer(&self, row: &Row) -> bool {
        let [a, b] = self.ends[..] else { return false };
        let [a, b] = [a, b].map(|at| row.get(at));
        let is_odd = |name: &str| !self.initials.contains(&initial(name));
        let is_sentence = self.is_spaced && (is_odd(a) || is_odd(b) || a.ends_with(':'));
        !self.initials.is_empty()
            && self.uses[a] == 1
            && self.uses[b] == 1
            && (cell::is_total(a) || is_sentence)
            && row.is_prose()
    }

    /// A row that is a cell short, and has for its target a figure far above the number of any node.
    fn sourceless<'r>(&self, body: &'r [Row<'r>]) -> Option<&'r Row<'r>> {
        let [source, target] =
            <[usize; 2]>::try_from(&self.ends[..]).ok().filter(|_| self.is_spaced)?;
        let figure = |row: &Row, at| number::figure(row.get(at)).map(|(figure, _)| figure);
        let rows = || body.iter().filter(|row| !self.matches(row));
        let is_measured = |row: &&Row| number::is_number(row.get(source.max(target) + 1));
        let width = rows().filter(is_measured).map(|row| row.cells.len()).max()?;
        let targets = rows().filter(|row| row.cells.len() == width).map(|row| figure(row, target));
        let nodes = rows().map(|row| figure(row, source)).chain(targets);
        let highest = nodes.flatten().fold(0.0, f64::max);
        rows().find(|row| {
            row.cells.len() + 1 == width
                && self.uses[row.get(source)] > 1
                && figure(row, target).is_some_and(|figure| figure > 2.0 * highest + 2.0)
        })
    }

    /// Whether a row is a word such as `END`, alone below the records.
    fn is_end_marker(&self, row: &Row) -> bool {
        row.line > self.last_figure
            && row.cells.len() == 1
            && self.uses.get(row.get(0)) == Some(&1)
            && row.get(0).chars().all(char::is_alphabetic)
    }
}

/// Whether a name begins with a capital, and whether with a digit.
fn initial(name: &str) -> [bool; 2] {
    [name.starts_with(char::is_uppercase), name.starts_with(char::is_numeric)]
}

fn count_words(row: &Row) -> usize {
    row.filled().flat_map(str::split_whitespace).count()
}
