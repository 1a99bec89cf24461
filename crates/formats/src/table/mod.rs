//! Tables: text, literals and workbooks become grids of cells, and a grid is read as a matrix or a list.

mod aligned;
mod cell;
mod choices;
mod columns;
mod demand_rows;
mod dress;
mod ends;
pub(crate) mod escape;
mod gnpy;
mod grid;
mod header;
mod list;
mod literal;
mod matrix;
mod number;
mod ods;
pub(crate) mod physical;
mod records;
mod reshape;
mod sections;
mod sheet;
mod text;
mod units;
mod unpack;
mod values;
mod vectors;
mod words;
mod workbook;

pub use choices::{Choices, Column, LengthUnit, Preview, TableKind};
pub(crate) use literal::literal_start;
pub(crate) use number::{count, figure, is_blank, is_infinity};
pub(crate) use reshape::ends_in;
pub(crate) use units::gbps_in;
pub(crate) use words::{
    column, fitness, gbps_said, is_span_count, is_span_length, km_in, unit_said,
};
pub(crate) use workbook::read_workbook;

use crate::import::Content;
use crate::sketch::Sketch;
use crate::text::Remark;
use crate::{ReadError, unknown};
use grid::{Grid, Origin, Row, TITLE_ROWS};

/// Reads delimited or white-space separated text, or the literals in pasted code.
pub(crate) fn read_text(
    file: &str,
    text: &str,
    prose: &[Remark],
    choices: &Choices,
) -> Result<Content<'static>, ReadError> {
    let text = &*text::unbox(text);
    let mut grids = literal::grids(file, text)?;
    if grids.is_empty() {
        unknown::check_text(file, text)?;
        let mut grid = text::split(file, text, header::is_header)?;
        aligned::restore(&mut grid, text);
        grids.push(grid);
    }
    for grid in &mut grids {
        grid.comments.extend(prose);
        grid.comments.sort_by_key(|&(line, _)| line);
    }
    match physical::content(&grids[0]) {
        Some(content) => content,
        None => sections::read(file, grids, choices).map(Content::from),
    }
}

/// Reads rows that another reader has cut into cells, the header first.
pub(crate) fn read_entries(
    file: &str,
    rows: Vec<Vec<String>>,
    choices: &Choices,
) -> Result<Sketch, ReadError> {
    let row = |(line, cells): (usize, Vec<String>)| Row {
        line,
        cells: cells.into_iter().map(|cell| cell.trim().to_owned().into()).collect(),
    };
    let grid = Grid::new(file, Origin::Entries, rows.into_iter().enumerate().map(row).collect());
    if !grid.rows.first().is_some_and(header::is_header) && choices.columns.is_none() {
        return Err(unknown::error(file, "JSON whose entries are no nodes, links or demands"));
    }
    read_grid(&grid, choices)
}

fn read_grid(grid: &Grid, choices: &Choices) -> Result<Sketch, ReadError> {
    let columns = choices.columns.as_deref().filter(|columns| !columns.is_empty());
    let mut sketch = match matrix::find(grid) {
        Some(matrix) if columns.is_none() => matrix.read(grid, choices)?,
        _ => list::read(grid, choices)?,
    };
    sketch.notes.extend(grid.notes.iter().cloned());
    let mut cells = grid.rows.iter().take(TITLE_ROWS).flat_map(Row::filled);
    if !sketch.demands.is_empty() && cells.any(units::may_be_bytes) {
        sketch.notes.push(
            "The capital B of the rates was taken for bits. If it means bytes, they are 8 times as large.".into(),
        );
    }
    Ok(sketch)
}
