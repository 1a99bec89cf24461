//! Finds the two columns that hold the ends of links, where no header says. They share their names.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::grid::{self, Row};
use super::number::is_number;
use super::words;
use crate::input::Column::{self, *};

const MOST_ROWS: usize = 2000;
const MOST_COLUMNS: usize = 8;

/// Two columns that are likelier than the first two.
pub(super) struct Ends {
    pub columns: [usize; 2],
    pub is_sure: bool,
}

struct Cells<'a> {
    all: Vec<&'a str>,
    distinct: HashSet<&'a str>,
    is_numeric: bool,
}

impl<'a> Cells<'a> {
    fn of(rows: &[&'a Row], column: usize) -> Self {
        let all = Vec::from_iter(rows.iter().map(|row| row.get(column)));
        let is_numeric = 2 * all.iter().filter(|cell| is_number(cell)).count() > all.len();
        Self { distinct: all.iter().copied().collect(), all, is_numeric }
    }

    /// The share of the two columns' names that both have.
    fn overlap(&self, other: &Self) -> f64 {
        let common = self.distinct.intersection(&other.distinct).count();
        common as f64 / (self.distinct.len() + other.distinct.len() - common).max(1) as f64
    }

    fn has_loops(&self, other: &Self) -> bool {
        self.all.iter().zip(&other.all).any(|(a, b)| a == b)
    }

    fn is_mostly_loops(&self, other: &Self) -> bool {
        2 * self.all.iter().zip(&other.all).filter(|(a, b)| a == b).count() > self.all.len()
    }

    fn may_be_ends(&self, other: &Self) -> bool {
        let is_fraction = |cell: &&str| cell.contains(['.', ',']) && is_number(cell);
        let pairs = HashSet::<_>::from_iter(self.all.iter().zip(&other.all));
        !self.has_loops(other)
            && self.overlap(other) > 0.0
            && 2 * pairs.len() > self.all.len()
            && !self
                .distinct
                .iter()
                .chain(&other.distinct)
                .any(|cell| cell.is_empty() || is_fraction(cell))
    }
}

/// The best two columns whose headings differ only in the end that they name. `None` if there are
/// none, or if the columns that are `named` as ends, or else the first two, will do.
pub(super) fn twins(
    header: &Row,
    body: &[Row],
    roles: &[Option<Column>],
    named: Option<[usize; 2]>,
) -> Option<[usize; 2]> {
    let rows = Vec::from_iter(body.iter().take(MOST_ROWS));
    let cells = |pair: [usize; 2]| pair.map(|column| Cells::of(&rows, column));
    let is_free = |&at: &usize| matches!(roles[at], None | Some(Source | Target | Node | Label));
    let free = Vec::from_iter((0..roles.len()).filter(is_free));
    let [a, b] = cells(named.or(free.first_chunk().copied())?);
    if !a.is_mostly_loops(&b) && (named.is_some() || a.overlap(&b) > 0.0) {
        return None;
    }
    let sides = Vec::from_iter(
        free.iter().filter_map(|&at| Some((at, words::end_and_rest(header.get(at))?))),
    );
    let twin = |(a, (end, rest)): &(usize, (Column, Vec<String>))| {
        let (b, _) =
            sides.iter().find(|(_, other)| (*end, other.0, &other.1) == (Source, Target, rest))?;
        let [one, other] = cells([*a, *b]);
        let faults =
            (words::is_about_node(header.get(*a)), one.overlap(&other) == 0.0, one.is_numeric);
        (!one.is_mostly_loops(&other)).then_some((faults, [*a, *b]))
    };
    Some(sides.iter().filter_map(twin).min()?.1)
}

/// As in `device,port,peer,peer port`: a later column that has the names of the first, if the second has none.
fn partner_of_first(columns: &[Cells]) -> Option<usize> {
    let [first, second, ..] = columns else { return None };
    let is_partner =
        |&at: &usize| first.may_be_ends(&columns[at]) && first.overlap(&columns[at]) >= 0.3;
    (2..columns.len())
        .find(is_partner)
        .filter(|_| !first.is_numeric && first.overlap(second) == 0.0)
}

/// Looks for the ends among the `free` columns. `None` if the first two will do.
pub(super) fn find(body: &[Row], free: &[usize]) -> Option<Ends> {
    let free = &free[..free.len().min(MOST_COLUMNS)];
    let is_whole =
        |row: &&Row| free.last().is_some_and(|&last| row.cells.len() > last) && !row.is_remark();
    let mut rows = Vec::from_iter(body.iter().take(MOST_ROWS).filter(is_whole));
    if rows.iter().any(|row| !row.is_prose()) {
        let width = grid::usual_width(body);
        rows.retain(|row| row.cells.len() <= width || !row.is_prose());
    }
    let columns = Vec::from_iter(free.iter().map(|&column| Cells::of(&rows, column)));
    if let Some(other) = partner_of_first(&columns) {
        return Some(Ends { columns: [free[0], free[other]], is_sure: true });
    }
    let pairs = (1..columns.len()).flat_map(|a| (a + 1..columns.len()).map(move |b| (a, b)));
    let overlap = |&(a, b): &(usize, usize)| columns[a].overlap(&columns[b]).to_bits();
    let (a, b) = pairs
        .filter(|&(a, b)| columns[a].may_be_ends(&columns[b]))
        .min_by_key(|pair| Reverse(overlap(pair)))?;
    let (first, second) = (&columns[0], &columns[1]);
    let (usual, best) = (first.overlap(second), columns[a].overlap(&columns[b]));
    let is_id = first.distinct.len() == rows.len();
    let is_tag = first.distinct.len() == 1 && !first.is_numeric;
    let is_counter = rows.len() > 2 && grid::is_counter(first.all.iter().copied());
    let unknown_names = first
        .distinct
        .iter()
        .filter(|&&name| [a, b].iter().all(|&end| !columns[end].distinct.contains(name)));
    let is_sure = if usual == 0.0 && (is_id || is_tag || first.is_numeric != second.is_numeric) {
        // Three such columns may be nodes on a grid.
        is_tag || first.is_numeric || !columns[a].is_numeric || free.len() > 3
    } else if is_counter && best >= 0.3 {
        first.has_loops(second)
            || unknown_names.count() > 1 && best >= 0.4
            || free.len() > 3 && best > usual.max(0.5)
    } else if free.len() > 3 && best > usual && (is_id || a > 1) {
        false
    } else {
        return None;
    };
    Some(Ends { columns: [free[a], free[b]], is_sure })
}
