//! Joins the sheets of a workbook into one network with its demands.

use super::grid::{Grid, Origin};
use super::{Choices, gnpy, read_grid, sheets, words};
use crate::ReadError;
use crate::sketch::Sketch;

/// Reads an xls, xlsx or ods file.
pub(crate) fn read_workbook(
    file: &str,
    bytes: &[u8],
    choices: &Choices,
) -> Result<Sketch, ReadError> {
    let (names, rows): (Vec<_>, Vec<_>) = sheets::unpack(file, bytes)?.into_iter().unzip();
    let grids = names
        .iter()
        .zip(rows)
        .map(|(name, rows)| (name.as_str(), Grid::new(file, Origin::Sheet(name), rows)));
    let grids = Vec::from_iter(grids.filter(|(_, grid)| !grid.rows.is_empty()));
    if let Some(book) = gnpy::Book::find(&grids) {
        return book.read();
    }
    let sketch = match &grids[..] {
        [(_, grid)] => read_grid(grid, choices)?,
        _ => join(file, &grids, choices)?,
    };
    Ok(Sketch { format: "workbook".into(), ..sketch })
}

fn join(file: &str, grids: &[(&str, Grid)], choices: &Choices) -> Result<Sketch, ReadError> {
    let (mut book, mut previews) = (Sketch::default(), Vec::new());
    let (tables, prose): (Vec<_>, Vec<_>) = grids.iter().partition(|(name, grid)| {
        let has_figures = grid
            .rows
            .iter()
            .any(|row| row.filled().count() > 2 && row.filled().any(super::number::is_number));
        let has_header =
            grid.rows.iter().take(super::grid::TITLE_ROWS).any(super::columns::is_header);
        has_figures || has_header || words::kind(name).is_some()
    });
    for (name, grid) in &tables {
        // Among several tables, the choices of columns and kind are for the one in doubt.
        let own = Choices { length_unit: choices.length_unit, ..Choices::default() };
        let sheet = match read_grid(grid, if tables.len() == 1 { choices } else { &own }) {
            Err(error) if error.doubt.is_some() => read_grid(grid, choices)?,
            sheet => sheet?,
        };
        let clashes = (!book.links.is_empty() && !sheet.links.is_empty())
            || (!book.demands.is_empty() && !sheet.demands.is_empty());
        if clashes {
            book.notes.push(format!(
                "Skipped the sheet \"{name}\", as an earlier one holds the same kind of table."
            ));
            continue;
        }
        if !sheet.demands.is_empty() {
            (book.demands, book.unit, book.by_position) =
                (sheet.demands, sheet.unit, sheet.by_position);
        }
        if sheet.links.is_empty() && !sheet.nodes.is_empty() || book.nodes.is_empty() {
            book.nodes = sheet.nodes;
        }
        book.links.extend(sheet.links);
        book.notes.extend(sheet.notes.iter().map(|note| format!("{name}: {note}")));
        previews.extend(sheet.preview);
    }
    if previews.is_empty() {
        return Err(ReadError::new(
            file,
            "No sheet holds a table. Head one with source, target and km, and add a row for each link.",
        ));
    }
    book.notes.extend(
        prose
            .iter()
            .map(|(name, _)| format!("Skipped the sheet \"{name}\", which holds no table.")),
    );
    book.preview = previews.pop().filter(|_| previews.is_empty());
    Ok(book)
}
