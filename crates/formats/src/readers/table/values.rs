//! Reads the figures in cells, and counts what had to be assumed or skipped.

use contraflow_core::model::Duct;

use super::escape::unescape;
use super::grid::{Grid, Row};
use super::number::{self, Marks};
use crate::input::blanks::{is_blank, is_infinity};
use crate::input::units::{self, Unit};
use crate::input::{Column, Result};
use crate::sketch::ducts::DuctField;
use crate::sketch::{DemandUnit, UnitBasis};

pub(super) const STRAY: &str = "Skipped stray words after a record";
pub(super) const NO_RECORD: &str = "Skipped titles, totals and other rows that are no record";

pub(super) struct Values<'a> {
    grid: &'a Grid<'a>,
    /// Each kind of note, its first case and its count.
    tallies: Vec<(&'static str, String, usize)>,
    /// The unit of demands, from the header or else from the first cell that names one.
    demand_unit: Option<Unit>,
    /// Whether some length has named no unit in its cell.
    pub has_bare_lengths: bool,
}

impl<'a> Values<'a> {
    pub fn new(grid: &'a Grid<'a>, demand_unit: Option<Unit>) -> Self {
        let demand_unit = demand_unit.filter(|unit| !matches!(unit, Unit::Length(_)));
        Self { grid, tallies: Vec::new(), demand_unit, has_bare_lengths: false }
    }

    pub fn tally(&mut self, what: &'static str, row: &Row, column: usize) {
        match self.tallies.iter_mut().find(|(known, ..)| *known == what) {
            Some((.., count)) => *count += 1,
            None => {
                let cell =
                    (column..row.cells.len()).map(|at| row.get(at)).find(|it| !it.is_empty());
                let first = format!(
                    "\"{:.40}\", {}",
                    cell.unwrap_or_default(),
                    self.grid.place(row, column)
                );
                self.tallies.push((what, first, 1));
            }
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.tallies.iter().map(|(what, first, count)| match count {
            1 => format!("{what}: 1 ({first})."),
            _ => format!("{what}: {count} (the first is {first})."),
        })
    }

    /// The basis of the unit of the lengths read so far.
    pub fn unit_basis(&self, is_chosen: bool, is_stated: bool, otherwise: UnitBasis) -> UnitBasis {
        match (self.has_bare_lengths, is_chosen, is_stated) {
            (true, true, _) => UnitBasis::Chosen,
            (true, false, false) => otherwise,
            _ => UnitBasis::Stated,
        }
    }

    pub fn demand_unit(&self) -> DemandUnit {
        match self.demand_unit {
            Some(Unit::Slots) => DemandUnit::Slots,
            Some(Unit::Rate(_)) => DemandUnit::Gbps,
            _ => DemandUnit::Other("units".into()),
        }
    }

    /// A cell's length in km. `unit` is the km in a number that names no unit.
    pub fn km(&mut self, row: &Row, column: usize, unit: f64) -> Result<Option<f64>> {
        let grid = self.grid;
        grid.cell(row, column)?;
        let bad = || {
            grid.error(row, column, format!("The length \"{:.40}\" is not a number in km, m or miles. Write it as 120.5 or leave it empty, and put a name that holds the separator in quotation marks.", row.get(column)))
        };
        match self.figure(row, column) {
            _ if is_infinity(row.get(column)) => Ok(Some(f64::INFINITY)),
            _ if is_blank(row.get(column)) => Ok(None),
            Some((length, None)) => {
                self.has_bare_lengths = true;
                Ok(Some(length * unit))
            }
            Some((length, Some(Unit::Length(unit)))) => Ok(Some(length * unit)),
            _ => Err(bad()),
        }
    }

    /// The unit that a row names for its length or its demand.
    pub fn unit(&self, row: &Row, column: usize, is_demand: bool) -> Result<Option<Unit>> {
        let cell = row.get(column);
        let unit = units::alone(cell).filter(|unit| unit.km().is_none() == is_demand);
        if unit.is_some() || is_blank(cell) {
            return Ok(unit);
        }
        let (what, known) =
            if is_demand { ("demands", "slots or Gb/s") } else { ("length", "km, m or miles") };
        Err(self.grid.error(row, column, format!("\"{cell:.40}\" is no unit of {what} that is known. Give this row's figure in {known}.")))
    }

    /// A loss in dB or dB/km.
    pub fn loss(&mut self, row: &Row, column: usize) -> Result<Option<f64>> {
        let cell = self.grid.cell(row, column)?;
        match Marks::DECIMAL.parse(cell) {
            None if !is_blank(cell) => Err(self.grid.error(
                row,
                column,
                format!(
                    "The loss \"{cell:.40}\" is not a number. Write it as 0.22, or leave it empty."
                ),
            )),
            loss => Ok(loss),
        }
    }

    /// A link's duct, with each field from its column.
    pub fn duct(&mut self, row: &Row, fields: &[(usize, DuctField)]) -> Result<Duct> {
        let mut duct = Duct::default();
        for &(column, field) in fields {
            let cell = self.grid.cell(row, column)?;
            if field.is_left_open(cell) {
                continue;
            }
            let (digits, rest) = number::split(cell.trim_matches(units::CURRENCIES).trim());
            let is_figure = field != DuctField::Risks && rest.is_empty();
            let number = is_figure.then(|| self.number(digits, row, column)).flatten();
            field
                .read(unescape(cell), number, &mut duct)
                .map_err(|message| self.grid.error(row, column, message))?;
        }
        Ok(duct)
    }

    /// A demand's size in [`Self::demand_unit`]. `unit` is the row's own, if any.
    pub fn size(&mut self, row: &Row, column: usize, unit: Option<Unit>) -> Result<f64> {
        self.grid.cell(row, column)?;
        let figure = self.figure(row, column).filter(|&(size, _)| size >= 0.0);
        let figure = figure.map(|(size, own)| (size, own.or(unit)));
        if let Some((_, Some(unit @ (Unit::Slots | Unit::Rate(_))))) = figure {
            self.demand_unit.get_or_insert(unit);
        }
        match (figure.map(|(size, unit)| (size, unit.or(self.demand_unit))), self.demand_unit) {
            (Some((size, Some(Unit::Rate(gbps)))), Some(Unit::Rate(_))) => Ok(size * gbps),
            (Some((size, unit)), usual) if unit == usual => Ok(size),
            _ => Err(self.grid.error(row, column, format!("The demand \"{:.40}\" is not a number, 0 or more, in the unit of the others. Give such a number or remove the row.", row.get(column)))),
        }
    }

    /// The size and the number of the channels of this `rate` that a cell counts. A cell that names its
    /// own unit is one demand.
    pub fn channels(&mut self, row: &Row, column: usize, rate: Unit) -> Result<(f64, usize)> {
        let total = self.size(row, column, Some(rate))?;
        let has_own_unit = units::unit(number::split(row.get(column)).1).is_some();
        let gbps = rate.gbps().filter(|_| !has_own_unit).unwrap_or(total);
        let count = if total > 0.0 { (total / gbps * 1e6).round() / 1e6 } else { 0.0 };
        if count.fract() > 0.0 {
            self.tally("Rounded up to a whole number of channels", row, column);
        }
        Ok((gbps, count.ceil() as usize))
    }

    /// A coordinate, such as `-3.7`, `3,7° W` or `40.4N`.
    pub fn coordinate(&self, row: &Row, column: usize, role: Column) -> Result<Option<f64>> {
        let cell = self.grid.cell(row, column)?;
        let (digits, rest) = number::split(cell);
        let sign = match rest.trim_start_matches(['°', ' ']) {
            "" | "N" | "E" => Some(1.0),
            "S" | "W" => Some(-1.0),
            _ => None,
        };
        let most = match role {
            Column::Latitude => 90.0,
            Column::Longitude => 360.0,
            _ => f64::MAX,
        };
        match Marks::DECIMAL.parse(digits).zip(sign) {
            _ if is_blank(cell) => Ok(None),
            Some((value, sign)) if value.abs() <= most => Ok(Some(value * sign)),
            _ => Err(self.grid.error(row, column, format!("\"{cell:.40}\" is no valid {}. Give a decimal number, unless the columns are in another order.", role.title().to_lowercase()))),
        }
    }

    fn number(&mut self, digits: &str, row: &Row, column: usize) -> Option<f64> {
        let value = self.grid.marks.parse(digits)?;
        if let Some(mark) = self.grid.marks.deciding(digits).filter(|mark| !mark.sure) {
            let what = match mark.decimal {
                true => "Read a mark before three digits as a decimal mark, not as thousands",
                false => "Read a mark before three digits as thousands, not as a decimal mark",
            };
            self.tally(what, row, column);
        }
        Some(value)
    }

    fn figure(&mut self, row: &Row, column: usize) -> Option<(f64, Option<Unit>)> {
        let cell = row.get(column);
        let (digits, rest) = number::split(cell);
        let value = self.number(digits, row, column)?;
        let Some(word) = rest.split_whitespace().next() else { return Some((value, None)) };
        let unit = units::unit(word);
        if unit.is_none() || word != rest {
            // Words stand apart from the number, and a lone short one may be an unknown unit.
            let apart = cell[digits.len()..].starts_with([' ', '#']);
            let is_words = apart && (rest.len() > 4 || rest.starts_with('#')) && !is_month(word);
            (unit.is_some() || is_words).then(|| self.tally(STRAY, row, column))?;
        }
        Some((value, unit))
    }
}

fn is_month(word: &str) -> bool {
    let months = "january february march april august september october november december";
    months.split(' ').any(|month| month.eq_ignore_ascii_case(word))
}
