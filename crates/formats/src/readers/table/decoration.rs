//! Removes the comments, counts and rows of units around a table, leaving a plain header and rows.

use std::collections::HashSet;

use super::grid::{self, Grid, Origin, Row, SAMPLE, TITLE_ROWS};
use super::header::is_header;
use super::text::{self, SEPARATORS};
use super::{number, reshape, words};
use crate::input::{Choices, Column, units};

const ARROWS: [&str; 10] = ["->", "-->", "<->", "=>", "--", "-", "–", "→", "↔", "to"];

/// Makes rows of the comments that are headers, or that title a part of the file.
pub(super) fn uncomment(grid: &mut Grid) {
    // The last comment before a row counts, so they are taken from the end.
    for (line, comment) in grid.comments.clone().into_iter().rev() {
        let next = grid.rows.partition_point(|row| row.line < line);
        let mut below = grid.rows[next..].iter().take(TITLE_ROWS);
        let Some(skipped) = below.position(|row| row.count().is_none()) else { continue };
        let is_first = grid.rows[..next].iter().take(TITLE_ROWS).all(|row| grid.is_title(row));
        // As in "Traffic in Mb/s:".
        let title = match comment.trim_end().trim_end_matches(':').split_once(" in ") {
            Some((title, unit)) if !is_first && units::alone(unit).is_some() => title,
            _ => comment,
        };
        if words::section(title).is_some() && skipped == 0 && !comment.contains(char::is_numeric) {
            grid.rows.insert(next, Row { line, cells: vec![title.trim().into()] });
        } else if let Some(header) =
            header_in(line, comment, &grid.rows[next + skipped..], is_first)
        {
            grid.rows.insert(next + skipped, header);
        }
    }
}

fn header_in<'a>(line: usize, comment: &'a str, below: &[Row], is_first: bool) -> Option<Row<'a>> {
    if below.iter().take(2).any(is_header) {
        return None;
    }
    // As in "columns: from to km".
    let texts =
        [comment.split_once(':').map(|(_, list)| list), Some(comment)].into_iter().flatten();
    let separators = SEPARATORS.map(Some).into_iter().chain([None]);
    let texts = texts.map(|text| text.trim_start_matches(['#', '%']));
    let mut rows = texts.flat_map(|text| {
        separators.clone().map(move |separator| Row { line, cells: text::cells(text, separator) })
    });
    rows.find(|row| {
        let known = row.filled().take(256).filter(|cell| words::column(cell).is_some()).count();
        let fits = row.cells.len() == grid::usual_width(&below[..below.len().min(3)]);
        is_header(row)
            && (fits && 2 * known >= row.cells.len() || is_first && known == row.filled().count())
    })
}

/// Reduces a grid of one table to a plain header and rows.
pub(super) fn strip(grid: &mut Grid, choices: &Choices) {
    reshape::read_console(grid);
    drop_dashes(grid);
    if choices.columns.is_none() {
        reshape::square_pivot(grid);
        reshape::split_pairs(grid);
    }
    drop_arrows(grid);
    drop_dimacs_preamble(grid);
    drop_column_numbers(grid);
    match grid.rows.iter().take(TITLE_ROWS).position(is_header) {
        Some(header) => {
            take_units(grid, header);
            name_row_numbers(grid, header);
        }
        None if choices.columns.is_none()
            || grid
                .rows
                .first()
                .is_some_and(|row| row.cells.len() < grid::usual_width(&grid.rows)) =>
        {
            drop_counts(grid)
        }
        None => {}
    }
}

/// Drops a row of dashes that stands for "no unit" under the headings.
fn drop_dashes(grid: &mut Grid) {
    let has_dashes = |rows: &[Row]| {
        !rows[0].filled().any(number::is_value)
            && rows[1].get(0).is_empty()
            && rows[1].filled().all(|cell| cell == "-")
    };
    if let Some(at) = grid.rows.windows(2).take(TITLE_ROWS).position(has_dashes) {
        grid.rows.remove(at + 1);
    }
}

/// Drops the arrow from rows such as `A -> B 120`.
fn drop_arrows(grid: &mut Grid) {
    let has_arrow = |row: &Row| row.cells.len() > 2 && ARROWS.contains(&row.get(1));
    let arrows = grid.rows.iter().take(SAMPLE).filter(|row| has_arrow(row)).count();
    let is_matrix =
        grid::usual_width(&grid.rows) > 5 || grid.rows.iter().any(|row| row.get(0) == "-");
    if grid.origin == Origin::Spaced && !is_matrix && 4 * arrows > 3 * grid.rows.len().min(SAMPLE) {
        for row in grid.rows.iter_mut().filter(|row| has_arrow(row)) {
            row.cells.remove(1);
            row.cells[1] = row.get(1).trim_end_matches(':').to_owned().into();
        }
    }
}

/// Drops DIMACS's comments, which begin with `c`, and its line such as `p edge 4 5`.
fn drop_dimacs_preamble(grid: &mut Grid) {
    let comments = grid.rows.iter().take_while(|row| row.get(0) == "c").count();
    let is_problem = |row: &Row| {
        row.cells.len() == 4 && row.get(0) == "p" && ["edge", "col", "sp"].contains(&row.get(1))
    };
    if grid.rows.get(comments).is_some_and(is_problem) {
        grid.rows.retain(|row| !["c", "p"].contains(&row.get(0)));
    }
}

/// pandas heads columns that have no names with 0, 1 and 2, which looks like a link.
fn drop_column_numbers(grid: &mut Grid) {
    let [first, below @ ..] = &grid.rows[..] else { return };
    let indent = usize::from(first.get(0).is_empty());
    if first.text() != "0 1 2"
        || below.len() < 2
        || below.len() == 3 && below.iter().zip(0..).all(|(row, at)| row.get(at + indent) == "0")
    {
        return;
    }
    let is_far_longer = |row: &Row| row.get(2).parse().is_ok_and(|km: f64| km >= 20.0);
    let is_again = |row: &Row| {
        [["0", "1"], ["1", "0"]].contains(&[row.get(0), row.get(1)]) && row.get(2) != "2"
    };
    let counts_from_1 = grid.origin != Origin::Spaced
        && below.iter().all(|row| row.get(0) != "0" && row.get(1) != "0");
    let is_named = |row: &Row| !number::is_number(row.get(0));
    if indent == 1
        || below.iter().all(is_named)
        || (counts_from_1 || below.iter().any(is_again)) && below.iter().all(is_far_longer)
    {
        grid.notes.push("Took \"0 1 2\" for the numbers of the columns.".into());
        grid.rows.remove(0);
    }
}

/// Moves a row of units into the header above it.
fn take_units(grid: &mut Grid, header: usize) {
    let [headings, units, first, ..] = &mut grid.rows[header..] else { return };
    let is_unit =
        |at: usize| units::alone(units.get(at)).is_some() && number::is_number(first.get(at));
    let is_of_no_length =
        |cell: &str| cell.contains('°') || cell.contains("deg") || cell.contains(units::CURRENCIES);
    let is_of_units = (0..units.cells.len()).any(is_unit)
        || units.filled().any(is_of_no_length) && units.get(0).is_empty();
    // Between spaces, a lone unit has lost its column.
    let lone = units.cells.len() == 1 && units::alone(units.get(0)).is_some();
    if !(is_of_units || lone) || units.filled().any(number::is_number) {
        return;
    }
    for (at, heading) in headings.cells.iter_mut().enumerate().take(256) {
        let is_its =
            if lone { words::column(heading) == Some(Column::Length) } else { is_unit(at) };
        if is_its {
            *heading = format!("{heading} {}", units.get(if lone { 0 } else { at })).into();
        }
    }
    grid.rows.remove(header + 1);
}

/// R heads every column but that of the row numbers.
fn name_row_numbers(grid: &mut Grid, header: usize) {
    let (headings, body) = (&grid.rows[header], &grid.rows[header + 1..]);
    let wider =
        || body.iter().take(SAMPLE).filter(|row| row.cells.len() == headings.cells.len() + 1);
    let is_wider = wider().count() > 2 && wider().count() + 1 >= body.len().min(SAMPLE);
    if is_wider && grid::is_counter(wider().map(|row| row.get(0))) {
        grid.rows[header].cells.insert(0, "".into());
    }
}

/// Drops a first line that counts the nodes and the links.
fn drop_counts(grid: &mut Grid) {
    let Some(at) =
        grid.rows.iter().take(TITLE_ROWS).position(|row| row.cells.len() > 1 && !row.is_prose())
    else {
        return;
    };
    let (first, below) = (&grid.rows[at], &grid.rows[at + 1..]);
    let counts = first.cells.iter().map(|cell| cell.parse().ok()).collect::<Option<Vec<usize>>>();
    let width = grid::usual_width(below);
    let Some(counts) = counts.filter(|counts| counts.len() <= width.min(4) || counts.len() == 3)
    else {
        return;
    };
    let records = Vec::from_iter(below.iter().filter(|row| row.cells.len() == width));
    let names = HashSet::<&str>::from_iter(records.iter().flat_map(|row| [row.get(0), row.get(1)]));
    let counts_links = |count: usize| count == records.len() || 2 * count == records.len();
    let (nodes, links) = (counts[0], counts[1]);
    let are_both_right =
        nodes == names.len() && counts_links(links) || links == names.len() && counts_links(nodes);
    let may_be_a_link = names.contains(first.get(0)) && names.contains(first.get(1));
    // Matrix Market gives the rows, the columns and the entries.
    let is_of_matrix =
        nodes == links && counts.get(2).is_some_and(|&entries| entries == records.len());
    let is_of_counts = match width.saturating_sub(counts.len()) {
        _ if is_of_matrix && records.len() > 2 => true,
        0 => are_both_right && records.len() > 2 && !may_be_a_link && !is_square(&grid.rows[at..]),
        1 => are_both_right || !may_be_a_link && (nodes == names.len() || counts_links(links)),
        _ => counts.iter().any(|&count| counts_links(count)) && counts[0] > 0,
    };
    if is_of_counts {
        let mut note = format!(
            "Took \"{}\" on {} for counts of nodes and links.",
            first.text(),
            grid.place(first, 0)
        );
        if !is_of_matrix && !counts.iter().any(|&count| counts_links(count)) {
            note +=
                &format!(" But there are {} rows, so the file may be cut short.", records.len());
        }
        grid.notes.push(note);
        grid.rows.remove(at);
    }
}

fn is_square(rows: &[Row]) -> bool {
    rows.iter().all(|row| row.cells.len() == rows.len()) && rows[0].get(0) == "0"
}
