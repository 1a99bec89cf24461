//! Finds a matrix in a grid, with the names of its nodes.

use std::collections::{HashMap, HashSet};

use super::{Matrix, NO_COLUMN};
use crate::input::blanks::{is_blank, is_infinity};
use crate::readers::table::cell;
use crate::readers::table::grid::{self, Grid, Row, TITLE_ROWS};
use crate::readers::table::header::is_header;
use crate::readers::table::number::{self, is_number};

pub(in crate::readers::table) fn find<'a>(grid: &'a Grid<'a>) -> Option<Matrix<'a>> {
    let end =
        grid.rows.iter().rposition(|row| !row.is_total() && !row.is_remark() && !row.is_prose())?
            + 1;
    for start in 0..end.min(TITLE_ROWS) {
        let rows = &grid.rows[start..end];
        let found = named(start, rows).or_else(|| plain(start, rows));
        if found.is_some() || !grid.is_title(&rows[0]) {
            return found;
        }
    }
    None
}

/// Finds a matrix with names above and to the left, in any order.
fn named<'a>(start: usize, rows: &'a [Row<'a>]) -> Option<Matrix<'a>> {
    let (header, rows) =
        rows.split_first().filter(|(header, _)| number::truth(header.get(0)).is_none())?;
    let total = header.cells.last().is_some_and(|cell| cell::is_total(cell));
    let width = header.cells.len() - usize::from(total);
    let corner = width.checked_sub(rows.len()).filter(|&corner| corner <= 1 && rows.len() > 1)?;
    // A spreadsheet's corner may hold a 0, beside the numbers of the nodes.
    let is_numbered = rows.len() > 2
        && header.get(0) == "0"
        && header.get(1) == "1"
        && grid::is_counter(header.filled());
    if corner == 1 && is_number(header.get(0)) && !is_numbered {
        return None;
    }
    let is_figures = header.filled().all(is_entry);
    let are_names = match corner {
        _ if !is_figures || is_numbered => Some(true),
        _ if (corner..width).any(|at| is_blank(header.get(at))) => Some(false),
        0 => Some(true),
        _ => numbers_nodes(header, rows),
    };
    if are_names == Some(false) {
        return None;
    }
    let mut places: HashMap<_, _> =
        (corner..width).map(|at| (header.get(at).to_lowercase(), at + 1 - corner)).collect();
    let columns = Vec::from_iter(
        rows.iter().map(|row| places.remove(&row.get(0).to_lowercase()).unwrap_or(NO_COLUMN)),
    );
    // One unmatched name still makes a matrix, so that reading it can report the name.
    let unmatched = columns.iter().filter(|&&column| column == NO_COLUMN).count();
    let has_empty_diagonal =
        rows.iter().zip(&columns).all(|(row, &column)| is_nothing(row.get(column)));
    if unmatched > usize::from(rows.len() > 2 && has_empty_diagonal) {
        return None;
    }
    let fits = rows.iter().all(|row| row.cells.len() <= rows.len() + 1 + usize::from(total));
    fits.then(|| Matrix {
        start,
        rows,
        names: Some(rows.iter().map(|row| row.get(0)).collect()),
        columns,
        may_be_nameless: are_names.is_none(),
    })
}

/// Whether the figures beside a corner such as `-` are the numbers of the nodes, and not the first
/// row of a matrix that has that mark on its diagonal. None if they may be either.
fn numbers_nodes(header: &Row, rows: &[Row]) -> Option<bool> {
    let corner = header.get(0);
    if !rows.iter().zip(1..).all(|(row, at)| row.get(at).eq_ignore_ascii_case(corner)) {
        return Some(true);
    }
    let names = Vec::from_iter((1..=rows.len()).map(|at| header.get(at)));
    let numbers = Vec::from_iter(names.iter().filter_map(|name| name.parse::<f64>().ok()));
    if numbers.len() > 2 && numbers.is_sorted_by(|a, b| a + 1.0 == *b) {
        return Some(true);
    }
    if is_infinity(corner) || HashSet::<_>::from_iter(&names).len() < names.len() {
        return Some(false);
    }
    // An empty corner suggests names, and so does sorted order.
    let is_sorted = numbers.is_sorted();
    (corner.is_empty() == is_sorted).then_some(is_sorted)
}

/// Finds a matrix with names on one side, or none.
fn plain<'a>(start: usize, all: &'a [Row<'a>]) -> Option<Matrix<'a>> {
    let is_name = |cell: &str| !number::is_value(cell);
    let first = all.first()?;
    let has_empty_diagonal =
        |rows: &[Row], left| (0..rows.len()).all(|at| is_nothing(rows[at].get(at + left)));
    let is_numbered_above =
        all.len() > 3 && grid::is_counter(first.filled()) && has_empty_diagonal(&all[1..], 0);
    let above = first.cells.len() + 1 == all.len()
        && (is_numbered_above || first.cells.iter().all(|cell| is_name(cell)));
    let rows = &all[usize::from(above)..];
    let is_numbered = rows.len() > 2
        && first.cells.len() == rows.len() + 1
        && grid::is_counter(rows.iter().map(|row| row.get(0)))
        && has_empty_diagonal(rows, 1);
    let left = usize::from(!above && (is_numbered || rows.iter().all(|row| is_name(row.get(0)))));
    let size = rows.len();
    if size < 2 || rows.iter().map(|row| row.cells.len()).max() != Some(size + left) {
        return None;
    }
    // A list of three links is square too, but has no empty diagonal.
    let is_diagonal_empty = has_empty_diagonal(rows, left);
    let is_figures = first.cells.iter().skip(left).all(|cell| above || is_entry(cell));
    if !is_figures
        || !(is_diagonal_empty || (size > 4 && !all.iter().take(TITLE_ROWS).any(is_header)))
    {
        return None;
    }
    let name = |at: usize| if above { first.get(at) } else { rows[at].get(0) };
    let names = (above || left == 1).then(|| (0..size).map(name).collect());
    let columns = (left..size + left).collect();
    Some(Matrix { start, rows, names, columns, may_be_nameless: false })
}

fn is_entry(cell: &str) -> bool {
    number::is_value(cell) || is_nothing(cell)
}

pub(super) fn is_nothing(cell: &str) -> bool {
    cell == "0"
        || is_blank(cell)
        || ["x", "X"].contains(&cell)
        || number::truth(cell) == Some(false)
        || matches!(number::Marks::DECIMAL.parse(number::split(cell).0), Some(0.0 | -1.0))
}
