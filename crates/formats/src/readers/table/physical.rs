//! Two small tables: modulation formats, and the coordinates of a fibre's cores.
//!
//! The page reads them as they are typed, so they use none of the vocabulary of other tables.

use contraflow_core::model::Modulation;

use super::grid::{Grid, Origin, Row, TITLE_ROWS, is_counter};
use super::number::{self, Marks};
use super::{cell, text};
use crate::input::blanks::is_blank;
use crate::input::units::{self, Unit};
use crate::input::{Flaw, ReadError, Result};
use crate::readers::Content;

const NAME: &[&str] = &["format", "modulation", "name", "core"];
const RATE: &[&str] = &["gbps", "gb", "rate", "gbit", "mbps", "mb", "capacity"];
const REACH: &[&str] = &["reach"];
const WIDTH: &[&str] = &["slots", "fs", "fsu", "fsus"];
const NEEDED: &[&str] = &["number", "no", "num", "n", "of", "needed", "required"];
const RADIUS: &[&str] = &["r", "radius", "rho"];
const ANGLE: &[&str] = &["angle", "theta", "phi"];
const THRESHOLD: &[&str] = &["threshold", "crosstalk", "db", "xt"];

/// Reads a grid as modulation formats or a layout of cores, if its header says so.
pub(super) fn content(grid: &Grid) -> Option<Result<Content<'static>>> {
    let mut headers = grid.rows.iter().filter(|row| row.cells.len() > 1);
    let has = |row: &Row, word| row.filled().any(|cell| is_named(cell, word));
    let is_of_formats = |row| has(row, "reach") && (has(row, "format") || has(row, "modulation"));
    if headers.clone().take(5).any(is_of_formats) {
        return Some(modulations(grid).map(Content::Modulations));
    }
    // A list of nodes has coordinates too, so a layout must say `core`, or have nothing but `x` and `y`.
    let header = headers.next().filter(|row| has(row, "x") && has(row, "y"))?;
    let is_of_cores = header.cells.len() == 2 || header.cells.len() == 3 && has(header, "core");
    is_of_cores.then(|| layout(grid).map(Content::Layout))
}

pub fn read_modulations(file: &str, text: &str) -> Result<Vec<Modulation>, ReadError> {
    read(text, modulations).map_err(|flaw| flaw.in_file(file))
}

pub fn read_layout(file: &str, text: &str) -> Result<Vec<(f64, f64)>, ReadError> {
    read(text, layout).map_err(|flaw| flaw.in_file(file))
}

/// Reads text with `table`. A table from a link may have another separator on each line.
fn read<T>(text: &str, table: fn(&Grid) -> Result<T>) -> Result<T> {
    let line_by_line = || {
        let row =
            |(text, line)| Some(Row { line, ..text::split(text, |_| false).ok()?.rows.pop()? });
        let rows =
            text.lines().zip(1..).filter(|(line, _)| !line.starts_with("```")).filter_map(row);
        table(&Grid::new(Origin::Spaced, rows.collect())).ok()
    };
    let whole = text::split(text, |_| false).and_then(|grid| table(&grid));
    whole.or_else(|error| line_by_line().ok_or(error))
}

fn modulations(grid: &Grid) -> Result<Vec<Modulation>> {
    let mut rows = rows(grid, [RATE, REACH, THRESHOLD], "QPSK,25,2000,-18.5")?;
    if let Some(at) = column_of_slots(grid) {
        for (row, (_, [gbps, ..])) in records(grid).zip(&mut rows) {
            let slots = number(grid, row.get(at), WIDTH, &[]);
            *gbps /= slots.map_err(|fault| grid.error(row, at, fault + "."))?;
        }
    }
    let modulation =
        |((name, [gbps_per_slot, reach_km, threshold_db]), number): ((&str, [f64; 3]), u32)| {
            let name = Vec::from_iter(name.lines()).join(" ");
            let name = if name.is_empty() { format!("format {number}") } else { name };
            Modulation { name, gbps_per_slot, reach_km, threshold_db }
        };
    Ok(rows.into_iter().zip(1..).map(modulation).collect())
}

/// The column of the slots that a channel takes, if the rate is that of a whole channel.
fn column_of_slots(grid: &Grid) -> Option<usize> {
    let is_width = |cell: &str| {
        let mut words = words(cell).filter(|word| !word.is_empty());
        has_any(cell, WIDTH) && words.all(|word| has_any(word, WIDTH) || has_any(word, NEEDED))
    };
    let is_of_a_slot = |cell: &str| has_any(cell, RATE) && has_any(cell, &["slot", "fs", "fsu"]);
    let header =
        top(grid).iter().find(|row| row.cells.len() > 4 && !row.filled().any(is_of_a_slot))?;
    header.cells.iter().position(|cell| is_width(cell))
}

fn polar_layout(grid: &Grid) -> Result<Vec<(f64, f64)>> {
    let cores = rows(grid, [RADIUS, ANGLE], "40,90")?.into_iter();
    // No fibre has all its cores within 7 degrees.
    let are_radians = cores.clone().all(|(_, [_, angle])| angle.abs() < 7.0);
    let radians = if are_radians { 1.0 } else { 1_f64.to_radians() };
    // Rounding makes a right angle give exactly 0.
    let round = |share: f64| (share * 1e12).round() / 1e12;
    let place = |r: f64, angle| (r * round(libm::cos(angle)), r * round(libm::sin(angle)));
    Ok(cores.map(|(_, [r, angle])| place(r, angle * radians)).collect())
}

fn layout(grid: &Grid) -> Result<Vec<(f64, f64)>> {
    let is_headed = |names| top(grid).iter().flat_map(Row::filled).any(|cell| has_any(cell, names));
    if is_headed(ANGLE) && !is_headed(&["x"]) {
        return polar_layout(grid);
    }
    let cores = rows(grid, [&["x"], &["y"]], "40,0")?;
    // In units of the pitch, a core may well be at 0,1.
    let extent = cores.iter().flat_map(|(_, place)| place.map(f64::abs)).fold(0.0, f64::max);
    if let Some(row) = column_numbers(grid).filter(|row| !row.get(0).is_empty())
        && (0.1..10.0).contains(&extent)
    {
        let message = "This row may be a core, or the numbers of the columns. Put a header such as \"x,y\" above it, or in its place.";
        return Err(grid.error(row, 0, message));
    }
    let is_again = |at: &usize| cores[..*at].iter().any(|(name, _)| *name == cores[*at].0);
    let is_bare = |at: &usize| !is_headed(&["x"]) && !cores[*at].0.is_empty();
    if let Some(at) = (0..cores.len().min(64)).filter(is_bare).find(is_again) {
        let message = format!(
            "Two cores are called \"{:.60}\". If the first column is no name, add a header such as \"x,y,radius\".",
            cores[at].0
        );
        return Err(Flaw::new(message));
    }
    Ok(cores.into_iter().map(|(_, [x, y])| (x, y)).collect())
}

/// The titles and the header. A count of the rows is among them.
fn top<'a>(grid: &'a Grid) -> &'a [Row<'a>] {
    let is_above = |row: &&Row| !has_figures(row) || row.is_remark() || row.count().is_some();
    let first = usize::from(column_numbers(grid).is_some());
    &grid.rows[..first + grid.rows[first..].iter().take(TITLE_ROWS).take_while(is_above).count()]
}

/// pandas heads columns that have no names with 0, 1 and so on.
fn column_numbers<'a>(grid: &'a Grid) -> Option<&'a Row<'a>> {
    let [first, _, ..] = &grid.rows[..] else { return None };
    (first.filled().nth(1) == Some("1") && is_counter(first.filled())).then_some(first)
}

fn records<'a>(grid: &'a Grid) -> impl Iterator<Item = &'a Row<'a>> {
    let body = &grid.rows[top(grid).len()..];
    // A sentence has no figures, and neither has it the width of a record.
    body.iter().filter(|row| {
        !row.is_total()
            && !row.is_remark()
            && (has_figures(row) || row.cells.len() == body[0].cells.len())
    })
}

fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|it: char| !it.is_alphanumeric())
}

fn is_named(cell: &str, word: &str) -> bool {
    words(cell).any(|part| part.eq_ignore_ascii_case(word))
}

fn has_any(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| is_named(cell, word))
}

fn has_figures(row: &Row) -> bool {
    row.filled().any(|cell| figure(cell).is_some())
}

/// The digits of a cell, and the unit after them.
fn figure(cell: &str) -> Option<(&str, &str)> {
    let (digits, unit) = number::split(cell);
    let is_unit = ["", "dB", "µm", "μm", "um"].contains(&unit) || units::unit(unit).is_some();
    Marks::DECIMAL.parse(digits).filter(|_| is_unit).map(|_| (digits, unit))
}

/// Each record's name, and the numbers in the columns that `names` name. The header may put them in
/// any order; without one they are the last columns.
fn rows<'a, const N: usize>(
    grid: &'a Grid,
    names: [&[&str]; N],
    example: &str,
) -> Result<Vec<(&'a str, [f64; N])>> {
    let top = top(grid);
    let columns_of = |row: &Row| {
        names.map(|names| {
            // An SNR is in dB too, but no threshold of crosstalk.
            let is_snr = |cell: &str| has_any(cell, &["snr", "osnr", "gsnr"]);
            row.cells.iter().position(|cell| has_any(cell, names) && !is_snr(cell))
        })
    };
    let headers = top.iter().filter(|row| row.cells.len() >= N);
    let header = headers.rev().max_by_key(|row| columns_of(row).iter().flatten().count());
    let named = header.map_or([None; N], columns_of);
    let is_headed = named.iter().all(Option::is_some);
    let is_efficiency = |cell: &&str| has_any(cell, &["hz", "symbol", "efficiency"]);
    if let Some((header, heading)) =
        header.filter(|_| !is_headed).and_then(|row| Some((row, row.filled().find(is_efficiency)?)))
    {
        let message = format!(
            "\"{heading:.60}\" is no bit rate. Give the Gb/s of one slot, under gbps_per_slot."
        );
        return Err(grid.error(header, 0, message));
    }
    let (mut rows, remarked_unit) = (Vec::new(), unit_of_reach(grid));
    let of_names =
        header.filter(|_| is_headed).zip(records(grid).next()).and_then(|(header, row)| {
            let free = (0..header.cells.len()).filter(|&at| !named.contains(&Some(at)));
            // Row numbers name the rows only if nothing else does.
            free.min_by_key(|&at| (!has_any(header.get(at), NAME), number::is_value(row.get(at))))
        });
    for row in records(grid) {
        let fail = |column, fault: String| {
            grid.error(row, column, format!("{fault}. Write each row as in \"{example}\"."))
        };
        let width = row.cells.len();
        let widths = header.filter(|_| is_headed).map_or(N..=N + 1, |header| {
            named.iter().flatten().max().map_or(0, |last| last + 1)..=header.cells.len()
        });
        if !widths.contains(&width) {
            return Err(fail(0, format!("\"{:.60}\" has {width} cells", row.text())));
        }
        let places: [usize; N] = std::array::from_fn(|field| {
            named[field].filter(|_| is_headed).unwrap_or(width - N + field)
        });
        if named.iter().zip(places).any(|(named, place)| named.is_some_and(|named| named != place))
            && let Some(field) = named.iter().position(Option::is_none)
        {
            return Err(fail(0, format!("The header has no column \"{}\"", names[field][0])));
        }
        let mut values = [0.0; N];
        for ((value, place), names) in values.iter_mut().zip(places).zip(names) {
            let above = top
                .iter()
                .rev()
                .take_while(|row| header.is_some_and(|header| row.line >= header.line));
            let mut headings = Vec::from_iter(above.map(|row| row.get(place)));
            headings.extend(remarked_unit);
            *value = number(grid, row.get(place), names, &headings)
                .map_err(|fault| fail(place, fault))?;
        }
        let name = of_names.or_else(|| (0..width).find(|place| !places.contains(place)));
        rows.push((name.map_or("", |place| row.get(place)), values));
    }
    if ends_in_totals(&rows) {
        rows.pop();
    }
    let none = || Flaw::new(format!("There are no rows. Write each as in \"{example}\"."));
    Some(rows).filter(|rows| !rows.is_empty()).ok_or_else(none)
}

/// Whether the last row alone has no name, and sums up the others.
fn ends_in_totals<const N: usize>(rows: &[(&str, [f64; N])]) -> bool {
    rows.split_last().is_some_and(|((name, totals), above)| {
        is_blank(name)
            && above.iter().all(|(name, _)| !name.is_empty())
            && (0..N).all(|at| number::sums_up(totals[at], above.iter().map(|(_, row)| row[at])))
    })
}

/// The word after "reach" in a title or a comment such as "reach in miles".
fn unit_of_reach<'a>(grid: &'a Grid) -> Option<&'a str> {
    let titles = top(grid).iter().filter(|row| row.cells.len() == 1).map(|row| row.get(0));
    let mut remarks = titles.chain(grid.comments.iter().map(|&(_, comment)| comment));
    remarks.find_map(|remark| {
        let mut said = words(remark).skip_while(|word| !has_any(word, REACH)).skip(1);
        let word = said.find(|word| !["", "is", "in"].contains(word))?;
        units::unit(word).and(Some(word)).filter(|&word| word != "M")
    })
}

/// A reach in km, or a rate in Gb/s, from the unit in its cell or above it.
fn number(grid: &Grid, cell: &str, names: &[&str], headings: &[&str]) -> Result<f64, String> {
    let no_number = || {
        cell::flaw(cell).map_or_else(
            || format!("\"{cell:.60}\" is not a number"),
            |flaw| flaw.trim_end_matches('.').into(),
        )
    };
    let (digits, own_unit) = figure(cell).ok_or_else(no_number)?;
    // As a reach, 4,000 or 1.200 is hardly meant as a fraction.
    let mark = grid.marks.deciding(digits).filter(|_| names == REACH && digits.ends_with('0'));
    if mark.is_some_and(|mark| mark.decimal) {
        return Err(format!("\"{cell:.60}\" may have a thousands separator"));
    }
    let marks = if mark.is_some() { grid.marks } else { Marks::DECIMAL };
    let words = [own_unit].into_iter().chain(headings.iter().flat_map(|heading| words(heading)));
    let factor = words.filter_map(units::unit).find_map(|unit| match unit {
        Unit::Length(km) if names == REACH => Some(km),
        Unit::Rate(gbps) if names == RATE => Some(gbps),
        _ => None,
    });
    Ok(marks.parse(digits).ok_or_else(no_number)? * factor.unwrap_or(1.0))
}
