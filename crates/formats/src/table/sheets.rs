//! Unpacks the sheets of an xls, xlsx or ods file, within limits.

use std::borrow::Cow;
use std::error::Error;
use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Range, Reader, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::grid::Row;
use crate::ReadError;

const UNPACKED_MB: u64 = 200;
/// Cells of a workbook, with the empty ones between them.
const CELLS: usize = 10_000_000;

pub(super) type Sheet = (String, Vec<Row<'static>>);
type Outcome<T> = Result<T, Box<dyn Error>>;

pub(super) fn unpack(file: &str, bytes: &[u8]) -> Result<Vec<Sheet>, ReadError> {
    sheets(bytes).map_err(|cause| {
        ReadError::new(file, format!("The workbook cannot be read: {cause}. Copy its tables into a new workbook, or save them as CSV."))
    })
}

fn sheets(bytes: &[u8]) -> Outcome<Vec<Sheet>> {
    if !bytes.starts_with(b"PK") {
        let mut options = XlsOptions::default();
        options.max_cells = CELLS;
        return dense(Xls::new_with_options(Cursor::new(bytes), options)?.worksheets());
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    // The sizes that an archive states may be false, so count what comes out.
    let mut room = UNPACKED_MB << 20;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index)?.take(room + 1), &mut io::sink())?;
        room = room.checked_sub(size).ok_or(format!("it unpacks to over {UNPACKED_MB} MB"))?;
    }
    if let Ok(content) = archive.by_name("content.xml") {
        if ods_cells(&io::read_to_string(content)?) > CELLS {
            return Err(too_wide());
        }
        return dense(Ods::new(Cursor::new(bytes))?.worksheets());
    }
    let mut book = Xlsx::new(Cursor::new(bytes))?;
    let (mut sheets, mut room) = (Vec::new(), CELLS);
    for name in book.sheet_names() {
        let mut rows = Vec::new();
        let mut cells = match book.worksheet_cells_reader(&name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            cells => cells?,
        };
        while let Some(cell) = cells.next_cell()? {
            let (row, column) = cell.get_position();
            put(
                &mut rows,
                (row as usize, column as usize),
                &cell.get_value().clone().into(),
                &mut room,
            )?;
        }
        sheets.push((name, rows));
    }
    Ok(sheets)
}

fn dense(ranges: Vec<(String, Range<Data>)>) -> Outcome<Vec<Sheet>> {
    let mut room = CELLS;
    let sheet = |(name, range): (String, Range<Data>)| {
        let (mut rows, (top, left)) = (Vec::new(), range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            put(&mut rows, (top as usize + row, left as usize + column), value, &mut room)?;
        }
        Ok((name, rows))
    };
    ranges.into_iter().map(sheet).collect()
}

fn put(
    rows: &mut Vec<Row>,
    (row, column): (usize, usize),
    value: &Data,
    room: &mut usize,
) -> Outcome<()> {
    let text = value.to_string();
    if text.trim().is_empty() {
        return Ok(());
    }
    let line = row.saturating_add(1);
    let mut last = rows.pop_if(|last| last.line == line).unwrap_or(Row { line, cells: Vec::new() });
    let added = column.saturating_add(1).saturating_sub(last.cells.len());
    // Long text counts for more, as many cells can share one string in the file.
    *room = room.checked_sub(added.saturating_add(text.len() / 24)).ok_or_else(too_wide)?;
    last.cells.resize(last.cells.len() + added, Cow::Borrowed(""));
    last.cells[column] = text.trim().to_owned().into();
    rows.push(last);
    Ok(())
}

fn too_wide() -> Box<dyn Error> {
    format!("its sheets span over {CELLS} cells, perhaps for a stray cell far from the rest").into()
}

/// The cells up to each sheet's last value, which a few repeats in an ods file can make vast.
fn ods_cells(content: &str) -> usize {
    let repeats = |tag: &str| {
        let count =
            tag.split_once("-repeated=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        count.and_then(|count| count.parse().ok()).unwrap_or(1)
    };
    let sheet = |sheet: &str| {
        let (mut row, mut column, mut height, mut width) = (0_usize, 0_usize, 0, 0);
        for tag in sheet.split('<') {
            if tag.starts_with("table:table-row") {
                (row, column) = (row.saturating_add(repeats(tag)), 0);
            } else if tag.starts_with("table:table-cell") || tag.starts_with("table:covered") {
                column = column.saturating_add(repeats(tag));
                if tag.contains("value") || tag.contains("formula") {
                    (height, width) = (row, width.max(column));
                }
            }
        }
        height.saturating_mul(width)
    };
    content.split("</table:table>").map(sheet).fold(0, usize::saturating_add)
}
