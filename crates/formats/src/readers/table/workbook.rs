//! Reads the sheets of a workbook as one file.

use super::grid::{Grid, Origin};
use super::sheet::Worksheet;
use super::unpack::unpack;
use super::{gnpy, physical, sections, words};
use crate::input::{Choices, Result};
use crate::readers::Content;
use crate::sketch::Sketch;

/// Reads an xls, xlsx or ods file.
pub(crate) fn read_workbook(
    file: &str,
    bytes: &[u8],
    choices: &Choices,
) -> Result<Content<'static>> {
    let mut sheets = unpack(bytes)?;
    sheets.retain(|sheet| !sheet.rows.is_empty());
    sheets.sort_by_key(|sheet| (sheet.is_hidden, words::rank_of_sheet(&sheet.name)));
    let mut grids = Vec::new();
    for Worksheet { name, rows, is_hidden, notes } in &mut sheets {
        let mut grid = Grid::new(Origin::Sheet(name), std::mem::take(rows));
        (grid.file, grid.is_hidden, grid.notes) = (file, *is_hidden, std::mem::take(notes));
        grids.push(grid);
    }
    if let Some(book) = gnpy::Book::find(&grids) {
        return book.read(choices).map(Content::from);
    }
    if let [grid] = &grids[..]
        && let Some(content) = physical::content(grid)
    {
        return content;
    }
    Ok(Sketch { format: "workbook".into(), ..sections::read(grids, choices)? }.into())
}
