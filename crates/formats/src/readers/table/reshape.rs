//! Gives the usual shape to tables that programs print in another.

use std::borrow::Cow;
use std::collections::HashSet;
use std::mem::take;

use super::grid::{Grid, Origin, Row, TITLE_ROWS, is_counter, usual_width};
use super::header::is_header;
use super::{cell, number, words};
use crate::input::Column;
use crate::input::blanks::is_blank;
use crate::sketch::names::natural_key;
use crate::sketch::notes::tally;

/// Filling in a pivot table takes memory in the square of its nodes.
const MOST_PIVOT_NODES: usize = 500;
const DASHES: [&str; 7] = ["<->", "->", "--", "→", "–", " - ", "-"];

/// MATLAB prints a matrix under a common factor, `1.0e+03 *`, and a wide one in blocks of columns.
pub(super) fn read_console(grid: &mut Grid) {
    let is_factor = |row: &Row| row.cells.len() == 2 && row.get(1) == "*";
    let is_block = |row: &Row| {
        let is_range = row.cells.len() == 2 || row.cells.len() == 4 && row.get(2) == "through";
        is_range && ["Column", "Columns"].contains(&row.get(0)) && number::is_number(row.get(1))
    };
    let top = grid.rows.iter().take(TITLE_ROWS).position(|row| is_factor(row) || is_block(row));
    let Some(top) = top else { return };
    let (mut exponent, mut next) = (String::new(), top);
    for mut row in grid.rows.split_off(top) {
        if let Some(power) = row.get(0).strip_prefix("1.0e").filter(|_| is_factor(&row)) {
            exponent = format!("e{power:.4}");
            grid.notes.push(format!("Multiplied the matrix by its factor, 1{exponent}."));
        } else if is_block(&row) {
            next = top;
        } else {
            for cell in row.cells.iter_mut().filter(|cell| number::is_number(cell)) {
                *cell.to_mut() += &exponent;
            }
            match grid.rows.get_mut(next) {
                Some(begun) => begun.cells.append(&mut row.cells),
                None => grid.rows.push(row),
            }
            next += 1;
        }
    }
}

/// A pivot table has only the rows and columns that hold something. This adds the others.
pub(super) fn square_pivot(grid: &mut Grid) {
    let Some(top) = grid.rows.iter().take(TITLE_ROWS).position(|row| row.cells.len() > 2) else {
        return;
    };
    let (header, below) = (&grid.rows[top], &grid.rows[top + 1..]);
    // pandas numbers both sides of a frame that has no names.
    let is_frame = header.get(0).is_empty() && header.get(1) == "0" && is_counter(header.filled());
    if number::is_number(header.get(0)) || is_frame || header.cells.len() > MOST_PIVOT_NODES {
        return;
    }
    // Between spaces, an empty cell has lost its place.
    let least = if grid.origin == Origin::Spaced { header.cells.len() } else { 2 };
    let is_figures = |row: &&Row| {
        (least..=header.cells.len()).contains(&row.cells.len())
            && row.cells[1..].iter().all(|cell| number::is_value(cell))
    };
    let end = below.iter().take(MOST_PIVOT_NODES).take_while(is_figures).count();
    let mut columns = Vec::from_iter(header.cells[1..].iter().map(|cell| &**cell));
    let mut rows = Vec::from_iter(below[..end].iter().map(|row| row.get(0)));
    // A matrix with no names may begin with its mark for no link.
    let has_mark = columns.iter().chain(&rows).any(|name| is_blank(name));
    if header.filled().all(number::is_value) && (has_mark || !header.get(0).is_empty()) {
        return;
    }
    // pandas calls its totals All.
    let has_margins = [&columns, &rows].iter().all(|names| names.last() == Some(&"All"));
    for names in [&mut columns, &mut rows] {
        names.pop_if(|name| has_margins || cell::is_total(name));
    }
    let is_whole = below[end..].iter().all(Row::is_remark);
    let has_gaps =
        below[..end].iter().any(|row| (1..header.cells.len()).any(|at| is_blank(row.get(at))));
    if !is_whole || !(has_margins && rows == columns || are_of_pivot(&rows, &columns, has_gaps)) {
        return;
    }
    let lacking = |names: &[&str], others: &[&str]| {
        let lacking = others.iter().filter(|name| !names.contains(name));
        Vec::from_iter(lacking.map(|&name| Cow::Owned(name.to_owned())))
    };
    let (new_rows, new_columns) = (lacking(&rows, &columns), lacking(&columns, &rows));
    let (height, width) = (rows.len(), 1 + columns.len());
    let one_sided = Vec::from_iter(new_rows.iter().chain(&new_columns));
    tally(&mut grid.notes, "Nodes that only one side of the matrix names", &one_sided);
    let remarks = grid.rows.split_off(top + 1 + end);
    grid.rows.truncate(top + 1 + height);
    grid.rows[top..].iter_mut().for_each(|row| row.cells.truncate(width));
    grid.rows[top].cells.extend(new_columns);
    let (line, width) = (grid.rows[top + height].line, grid.rows[top].cells.len());
    grid.rows.extend(new_rows.into_iter().map(|name| Row { line, cells: vec![name] }));
    grid.rows[top + 1..].iter_mut().for_each(|row| row.cells.resize(width, "0".into()));
    grid.rows.extend(remarks);
}

/// Whether the two sides are sorted lists that overlap, or those of a triangular chart of distances.
fn are_of_pivot(rows: &[&str], columns: &[&str], has_gaps: bool) -> bool {
    let (fewer, more) = (rows.len().min(columns.len()), rows.len().max(columns.len()));
    if fewer < 2 || more > 10 * fewer {
        return false;
    }
    let is_shifted = |one: &[&str], other: &[&str]| one[1..] == other[..other.len() - 1];
    let is_sorted = |names: &[&str]| {
        names.is_sorted_by(|a, b| a < b)
            || names.is_sorted_by(|a, b| natural_key(a) < natural_key(b))
    };
    let common = rows.iter().filter(|name| columns.contains(name)).count();
    let is_out_of_step = rows.iter().zip(columns).filter(|(a, b)| a == b).count() < common;
    // A misspelt name leaves the others in step, and so does a last column that sums up.
    let is_no_typo = is_out_of_step || has_gaps && common < fewer && fewer < more;
    has_gaps && (is_shifted(rows, columns) || is_shifted(columns, rows))
        || is_sorted(rows) && is_sorted(columns) && 2 * common >= fewer && is_no_typo
}

/// Parts a first column such as `Oslo-Bergen` into the two ends.
pub(super) fn split_pairs(grid: &mut Grid) {
    if grid.rows.iter().take(TITLE_ROWS).any(is_header) {
        return;
    }
    let is_record = |row: &Row| row.cells.len() > 1 && number::is_value(row.get(1));
    let Some(top) = grid.rows.iter().position(is_record) else { return };
    // In a wider table the pair may be an id, beside the ends themselves.
    let heading = top.checked_sub(1).and_then(|at| words::column(grid.rows[at].get(1)));
    if usual_width(&grid.rows) > 2
        && !heading.is_some_and(|it| it == Column::Length || it.is_demand())
    {
        return;
    }
    let records = || grid.rows[top..].iter().filter(|row| is_record(row) && !row.is_total());
    let parts_all = |dash: &&str| {
        let pairs = records().map(|row| ends(row.get(0), dash)).collect::<Option<Vec<_>>>();
        // A node's own name may hold a dash, but then its two halves are never alike.
        pairs.is_some_and(|pairs| {
            let sources = HashSet::<_>::from_iter(pairs.iter().map(|[source, _]| source));
            pairs.iter().any(|[_, target]| sources.contains(target))
        })
    };
    let Some(dash) = DASHES.into_iter().find(parts_all) else { return };
    for (at, row) in grid.rows.iter_mut().enumerate().skip(top.saturating_sub(1)) {
        let is_heading = at < top && row.cells.len() > 1;
        let own = ends(row.get(0), dash).filter(|_| is_heading || !row.is_remark());
        let pair = own.or(is_heading.then_some(["source", "target"]));
        if let Some(pair) = pair.map(|pair| pair.map(|end| Cow::Owned(end.to_owned()))) {
            row.cells = pair.into_iter().chain(take(&mut row.cells).into_iter().skip(1)).collect();
        }
    }
    grid.notes.push(format!("The first column was parted at \"{dash}\" into source and target."));
}

/// The two ends in a name such as `Oslo - Bergen` or `Oslo to Bergen`.
pub(crate) fn ends_in(name: &str) -> Option<[&str; 2]> {
    [" to ", "—", "↔"].into_iter().chain(DASHES).find_map(|dash| ends(name, dash))
}

fn ends<'a>(cell: &'a str, dash: &str) -> Option<[&'a str; 2]> {
    let (source, target) = cell.split_once(dash).filter(|(_, rest)| !rest.contains(dash))?;
    Some([source.trim(), target.trim()]).filter(|ends| !ends.contains(&""))
}
