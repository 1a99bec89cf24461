//! Reads the sheets of a workbook as one file.

use super::grid::Grid;
use super::origin::Origin;
use super::sheet::Worksheet;
use super::unpack::unpack;
use super::{gnpy, physical, sections, words};
use crate::input::{Choices, ReadError};
use crate::readers::Content;
use crate::sketch::Sketch;

/// Reads an xls, xlsx or ods file.
pub(crate) fn read_workbook(
    file: &str,
    bytes: &[u8],
    choices: &Choices,
) -> Result<Content<'static>, ReadError> {
    let mut sheets = unpack(file, bytes)?;
    sheets.retain(|sheet| !sheet.rows.is_empty());
    sheets.sort_by_key(|sheet| (sheet.is_hidden, words::rank_of_sheet(&sheet.name)));
    let mut grids = Vec::new();
    for Worksheet { name, rows, is_hidden, notes } in &mut sheets {
        let mut grid = Grid::new(file, Origin::Sheet(name), std::mem::take(rows));
        (grid.is_hidden, grid.notes) = (*is_hidden, std::mem::take(notes));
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
    Ok(Sketch { format: "workbook".into(), ..sections::read(file, grids, choices)? }.into())
}
