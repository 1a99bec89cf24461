//! Tables: text, literals and workbooks become grids of cells, and a grid is read as a matrix or a list.

mod aligned;
mod cell;
mod columns;
mod decoration;
mod demand_rows;
mod ends;
pub(crate) mod escape;
mod gnpy;
mod grid;
mod header;
mod list;
pub(crate) mod literal;
mod matrix;
pub(crate) mod number;
mod ods;
pub(crate) mod physical;
mod records;
pub(crate) mod reshape;
mod row_names;
mod sections;
mod sheet;
mod text;
mod unpack;
mod values;
mod vectors;
pub(crate) mod words;
mod workbook;

pub(crate) use workbook::read_workbook;

use self::grid::{Grid, Origin, Row};
use super::Content;
use crate::input::text::Remark;
use crate::input::{Choices, Result, unknown};
use crate::sketch::Sketch;

/// Reads delimited or white-space separated text, or the literals in pasted code.
pub(crate) fn read_text(
    file: &str,
    text: &str,
    prose: &[Remark],
    choices: &Choices,
) -> Result<Content<'static>> {
    let text = &*text::redraw_boxes(text);
    let mut grids = literal::grids(text)?;
    if grids.is_empty() {
        unknown::check_text(text)?;
        let mut grid = text::split(text, header::is_header)?;
        aligned::restore(&mut grid, text);
        grids.push(grid);
    }
    for grid in &mut grids {
        grid.file = file;
        grid.comments.extend(prose);
        grid.comments.sort_by_key(|&(line, _)| line);
    }
    match physical::content(&grids[0]) {
        Some(content) => content,
        None => sections::read(grids, choices).map(Content::from),
    }
}

/// Reads rows that another reader has cut into cells, the header first.
pub(crate) fn read_entries(
    file: &str,
    rows: Vec<Vec<String>>,
    choices: &Choices,
) -> Result<Sketch> {
    let row = |(line, cells): (usize, Vec<String>)| Row {
        line,
        cells: cells.into_iter().map(|cell| cell.trim().to_owned().into()).collect(),
    };
    let mut grid = Grid::new(Origin::Entries, rows.into_iter().enumerate().map(row).collect());
    grid.file = file;
    if !grid.rows.first().is_some_and(header::is_header) && choices.columns.is_none() {
        return Err(unknown::error("JSON whose entries are no nodes, links or demands"));
    }
    sections::read_grid(&grid, choices)
}
