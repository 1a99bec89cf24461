//! Unpacks the sheets of an xls, xlsx or ods file, within limits. Each cell becomes the text that it means.

use std::cell::Cell;
use std::io::{self, Cursor, Read, Seek};

use calamine::{CellType, Data, Dimensions, Ods, Range, Reader, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::cell::UNCALCULATED;
use super::ods;
use super::sheet::{Area, CELLS, Fallible, SheetBuilder, Worksheet, too_wide};
use crate::input::{Flaw, Result, units, unknown};

const UNPACKED_MB: u64 = 200;

pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    if let Some(what) = other_format(bytes) {
        return Err(unknown::error(&what));
    }
    sheets(bytes).map_err(|cause| {
        Flaw::new(format!("The workbook cannot be read: {cause}. Copy its tables into a new workbook, or save them as CSV."))
    })
}

/// Names a zip or OLE file that is not a workbook, since many formats use these containers.
fn other_format(bytes: &[u8]) -> Option<String> {
    if !bytes.starts_with(b"PK") {
        let name = Vec::from_iter("WordDocument".encode_utf16().flat_map(u16::to_le_bytes));
        return bytes.windows(name.len()).any(|it| it == name).then(|| "a Word document".into());
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let names = Vec::from_iter(
        (0..archive.len())
            .filter_map(|at| Some(archive.by_index_raw(at).ok()?.name().ok()?.into_owned())),
    );
    let has = |start: &str| names.iter().any(|name| name.starts_with(start));
    let kind =
        archive.by_name("mimetype").ok().and_then(|kind| io::read_to_string(kind.take(100)).ok());
    if has("xl/workbook.bin") {
        Some("a binary workbook (xlsb); save it as xlsx".into())
    } else if has("word/") || has("ppt/") || kind.is_some_and(|kind| !kind.contains("spreadsheet"))
    {
        Some("a document, and no workbook".into())
    } else if has("xl/") || has("content.xml") || has("[Content_Types].xml") {
        None
    } else {
        Some(format!("a zip archive, which holds \"{:.60}\"; unpack it first", names.first()?))
    }
}

fn sheets(bytes: &[u8]) -> Fallible<Vec<Worksheet>> {
    if !bytes.starts_with(b"PK") {
        let mut options = XlsOptions::default();
        options.max_cells = CELLS;
        let mut book = Xls::new_with_options(Cursor::new(bytes), options)?;
        let extras = |name: &String| {
            let merged = book.merge_cells_by_sheet_name(name).unwrap_or_default();
            ods::Extras { merged: merged.iter().map(area).collect(), ..ods::Extras::default() }
        };
        let extras = book.sheet_names().iter().map(extras).collect();
        return dense(&mut book, extras);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    // The sizes that an archive states may be false, so count what comes out.
    let mut bytes_left = UNPACKED_MB << 20;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index)?.take(bytes_left + 1), &mut io::sink())?;
        bytes_left =
            bytes_left.checked_sub(size).ok_or(format!("it unpacks to over {UNPACKED_MB} MB"))?;
    }
    // Excel writes this list of formulas, and libraries that cannot calculate do not.
    let is_calculated = archive.by_name("xl/calcChain.xml").is_ok();
    if let Ok(content) = archive.by_name("content.xml") {
        let extras = ods::extras(&io::read_to_string(content)?);
        if extras.iter().map(|sheet| sheet.cells).fold(0, usize::saturating_add) > CELLS {
            return Err(too_wide());
        }
        return dense(&mut Ods::new(Cursor::new(bytes))?, extras);
    }
    xlsx(&mut Xlsx::new(Cursor::new(bytes))?, is_calculated)
}

fn xlsx(book: &mut Xlsx<Cursor<&[u8]>>, mut is_calculated: bool) -> Fallible<Vec<Worksheet>> {
    let (mut builders, cells_left) = (Vec::new(), Cell::new(CELLS));
    for sheet in book.sheets_metadata().to_vec() {
        let mut builder = SheetBuilder::new(&cells_left);
        let mut cells = match book.worksheet_cells_reader(&sheet.name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            cells => cells?,
        };
        let code = |style: &calamine::Style| shown_unit(&style.number_format.as_ref()?.format_code);
        let shown = Vec::from_iter(cells.styles().iter().map(code));
        while let Some((cell, style)) = cells.next_cell_with_style_id()? {
            let (row, column) = cell.get_position();
            let value = Data::from(cell.get_value().clone());
            let text = match (&value, shown.get(style)) {
                (Data::Float(number), Some(Some((divisor, unit)))) => {
                    builder.with_unit(number / divisor, unit)
                }
                _ => text(&value),
            };
            let at = [row as usize, column as usize];
            if let Data::String(text) = &value {
                builder.typed.add(at, text);
            }
            builder.put(at, &text)?;
        }
        drop(cells);
        let mut cells = book.worksheet_cells_reader(&sheet.name)?;
        let mut formulas = Vec::new();
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            if cell.formula.is_some() {
                is_calculated |= !matches!(Data::from(cell.value), Data::Empty | Data::Float(0.0));
                formulas.push([cell.pos.0 as usize, cell.pos.1 as usize]);
            }
        }
        drop(cells);
        let merged = Vec::from_iter(book.merge_cells_by_sheet_name(&sheet.name)?.iter().map(area));
        builders.push((sheet, builder, formulas, merged));
    }
    let mut sheets = Vec::new();
    for (sheet, mut builder, formulas, merged) in builders {
        for at in formulas.into_iter().filter(|_| !is_calculated) {
            builder.put(at, UNCALCULATED)?;
        }
        sheets.push(builder.finish(sheet, &merged)?);
    }
    Ok(sheets)
}

/// Reads xls and ods, whose sheets calamine holds whole in memory.
fn dense<R: Read + Seek>(
    book: &mut impl Reader<R>,
    extras: Vec<ods::Extras>,
) -> Fallible<Vec<Worksheet>> {
    let (mut sheets, cells_left) = (Vec::new(), Cell::new(CELLS));
    for (sheet, extras) in book.sheets_metadata().to_vec().into_iter().zip(extras) {
        let Ok(values) = book.worksheet_range(&sheet.name) else { continue };
        let mut builder = SheetBuilder::new(&cells_left);
        for (at, value) in used_cells(&values) {
            if let Data::String(text) = value {
                builder.typed.add(at, text);
            }
            builder.put(at, &text(value))?;
        }
        for ([rows, columns], unit) in extras.shown {
            for at in rows.flat_map(|row| columns.clone().map(move |column| [row, column])) {
                let text = builder.get(at).parse().map(|number| builder.with_unit(number, &unit));
                builder.put(at, &text.unwrap_or_default())?;
            }
        }
        let formulas = book.worksheet_formula(&sheet.name).unwrap_or_default();
        if used_cells(&formulas).all(|(at, _)| builder.get(at).is_empty()) {
            used_cells(&formulas).try_for_each(|(at, _)| builder.put(at, UNCALCULATED))?;
        }
        sheets.push(builder.finish(sheet, &extras.merged)?);
    }
    Ok(sheets)
}

/// The cells that hold something, each with its place in the sheet.
fn used_cells<T: CellType>(range: &Range<T>) -> impl Iterator<Item = ([usize; 2], &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .map(move |(row, at, value)| ([top as usize + row, left as usize + at], value))
}

fn area(&Dimensions { start, end }: &Dimensions) -> Area {
    [
        start.0 as usize..(end.0 as usize).saturating_add(1),
        start.1 as usize..(end.1 as usize).saturating_add(1),
    ]
}

fn text(value: &Data) -> String {
    match value {
        Data::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}

/// The unit in a number format such as `0.0 "km"`, and what each comma after the digits divides by.
fn shown_unit(code: &str) -> Option<(f64, String)> {
    let code = code.split(';').next()?;
    let after_digits = code.rsplit(['0', '#', '?']).next()?.trim_start_matches("General");
    let unit = after_digits.trim_start_matches(',');
    let thousands = (after_digits.len() - unit.len()).min(4) as i32;
    let unit = unit.replace(['"', '\\', ' ', '_', '[', '$', ']'], "");
    units::unit(&unit).map(|_| (1000_f64.powi(thousands), unit))
}
