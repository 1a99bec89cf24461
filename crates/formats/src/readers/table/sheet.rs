//! One sheet of a workbook, as it is put together from its cells.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::error::Error;
use std::ops::Range;

use calamine::SheetVisible;

use super::grid::Row;
use super::number::TypedNumbers;

/// The most cells in a workbook, counting the empty ones between values.
pub(super) const CELLS: usize = 10_000_000;

/// A range of rows and one of columns, from 0.
pub(super) type Area = [Range<usize>; 2];
pub(super) type Fallible<T> = Result<T, Box<dyn Error>>;

pub(super) struct Worksheet {
    pub name: String,
    pub rows: Vec<Row<'static>>,
    pub is_hidden: bool,
    pub notes: Vec<String>,
}

/// The cells of a sheet, by their row.
pub(super) struct SheetBuilder<'a> {
    /// How many more cells the whole workbook may have.
    cells_left: &'a Cell<usize>,
    rows: BTreeMap<usize, Vec<Cow<'static, str>>>,
    /// The first unit that a number format has given.
    unit: Option<String>,
    pub typed: TypedNumbers<[usize; 2]>,
}

impl<'a> SheetBuilder<'a> {
    pub fn new(cells_left: &'a Cell<usize>) -> Self {
        Self { cells_left, rows: BTreeMap::new(), unit: None, typed: TypedNumbers::default() }
    }

    pub fn get(&self, [row, column]: [usize; 2]) -> &str {
        self.rows.get(&row).and_then(|cells| cells.get(column)).map_or("", |cell| cell)
    }

    pub fn with_unit(&mut self, number: f64, unit: &str) -> String {
        self.unit.get_or_insert_with(|| unit.into());
        format!("{number} {unit}")
    }

    pub fn put(&mut self, [row, column]: [usize; 2], text: &str) -> Fallible<()> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let cells = self.rows.entry(row).or_default();
        let added = column.saturating_add(1).saturating_sub(cells.len());
        // Long text counts for more, as many cells can share one string in the file.
        let weight = added.max(1).saturating_add(text.len() / 24);
        self.cells_left.set(self.cells_left.get().checked_sub(weight).ok_or_else(too_wide)?);
        cells.resize(cells.len() + added, Cow::Borrowed(""));
        cells[column] = text.trim().to_owned().into();
        Ok(())
    }

    pub fn finish(mut self, sheet: calamine::Sheet, merged: &[Area]) -> Fallible<Worksheet> {
        let (grouped, of_thousands) = std::mem::take(&mut self.typed).with_thousands().unzip();
        for at in grouped.into_iter().flatten() {
            self.put(at, &self.get(at).replacen('.', "", 1))?;
        }
        for [rows, columns] in merged {
            let text = self.get([rows.start, columns.start]).to_owned();
            // A title that spans the table stays one cell.
            let width = self.rows.get(&rows.start).map_or(0, Vec::len);
            let is_title = columns.len() > 1
                && width <= columns.end
                && (columns.start == 0 || self.get([rows.start, columns.start - 1]).is_empty());
            if text.is_empty() || is_title {
                continue;
            }
            let filled = Vec::from_iter(
                self.rows.range(rows.start..rows.end.max(rows.start)).map(|(&row, _)| row),
            );
            for row in filled {
                columns.clone().try_for_each(|column| self.put([row, column], &text))?;
            }
        }
        let note = |unit| {
            format!(
                "The cells' number format gives their unit, {unit}. Lengths were converted to km, and rates to Gb/s."
            )
        };
        Ok(Worksheet {
            name: sheet.name,
            rows: self
                .rows
                .into_iter()
                .map(|(row, cells)| Row { line: row.saturating_add(1), cells })
                .collect(),
            is_hidden: sheet.visible != SheetVisible::Visible,
            notes: self.unit.map(note).into_iter().chain(of_thousands).collect(),
        })
    }
}

pub(super) fn too_wide() -> Box<dyn Error> {
    format!("its sheets span over {CELLS} cells, perhaps for a stray cell far from the rest").into()
}
