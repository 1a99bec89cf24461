//! Square tables of adjacency, distance or traffic.

mod find;

use contraflow_core::model::{Node, limits};

pub(super) use self::find::find;
use self::find::is_nothing;
use super::escape::unescape;
use super::grid::{self, Grid, Row};
use super::values::{NO_RECORD, Values};
use super::{cell, demand_rows, number, words};
use crate::input::units::{self, Unit};
use crate::input::{Choices, LengthUnit, Preview, Result, TableKind};
use crate::sketch::{DemandRow, LinkEntry, Sketch, UnitBasis};

const MOST_ENTRIES: usize = limits::DEMANDS as usize + limits::NODES;

const NO_COLUMN: usize = usize::MAX;

pub(super) struct Matrix<'a> {
    /// The grid's row on which the matrix begins, names included.
    start: usize,
    rows: &'a [Row<'a>],
    /// The names of the rows, if the file gives any.
    names: Option<Vec<&'a str>>,
    /// The cell that holds each node's column.
    columns: Vec<usize>,
    /// The names are numbers, and may as well be a first row and column.
    may_be_nameless: bool,
}

impl Matrix<'_> {
    pub fn read(&self, grid: &Grid, choices: &Choices) -> Result<Sketch> {
        let size = self.rows.len();
        if size > limits::NODES {
            let message = format!(
                "The matrix has {size} nodes, and the most is {}. Use a smaller one.",
                limits::NODES
            );
            return Err(grid.error(&self.rows[0], 0, message));
        }
        if let Some(at) = self.columns.iter().position(|&column| column == NO_COLUMN) {
            let name = self.rows[at].get(0);
            let message = format!(
                "The matrix has a row \"{name:.40}\" but no such column. Spell the names alike on both sides."
            );
            return Err(grid.error(&self.rows[at], 0, message));
        }
        self.check_sides(grid)?;
        self.check_widths(grid)?;
        let corner = grid.rows[self.start].get(0);
        let titles = &grid.rows[..self.start];
        let captions = || titles.iter().map(Row::text).chain([corner.into()]);
        let channel = captions().find_map(|it| words::channel_rate(&it));
        let unit = channel.or_else(|| captions().find_map(|it| words::unit_in(&it)));
        let last = self.rows[size - 1].line;
        let below = &grid.rows[grid.rows.partition_point(|row| row.line <= last)..];
        let stated = unit.and_then(Unit::km).or_else(|| grid.km_in_remarks(below.iter()));
        let km_per_unit = choices.length_unit.map(LengthUnit::km).or(stated).unwrap_or(1.0);
        let length_unit = LengthUnit::of_km(km_per_unit).unwrap_or(LengthUnit::Km);
        let has_unit_of_demands = channel.is_some()
            || corner.len() > 1 && units::alone(corner).is_some_and(|it| it.km().is_none());
        let kind_in_corner =
            words::kind(corner).or(has_unit_of_demands.then_some(TableKind::Demands));
        let stated_kind = choices.kind.or(kind_in_corner).or(grid.hint(self.start));
        let infinity = self.infinity().filter(|_| stated_kind != Some(TableKind::Demands));
        let entries = self.entries(infinity);
        if entries.len() > MOST_ENTRIES {
            let message = format!(
                "The matrix has over {} entries, the most that can be planned. Set the smallest to 0.",
                limits::DEMANDS
            );
            return Err(grid.error(&self.rows[0], 0, message));
        }
        let binary = entries.iter().all(|&(from, to)| self.value(from, to) == Some(1.0));
        for &(from, to) in &entries {
            grid.cell(&self.rows[from], self.columns[to])?;
        }
        let kind = stated_kind.or(self.likely_kind(&entries, binary));
        let preview = Preview { length_unit, ..grid::preview(&grid.rows[self.start..]) };
        let Some(kind) = kind else {
            let message = "This matrix may hold distances or traffic.";
            return Err(grid.error(&grid.rows[self.start], 0, message).proposing(preview));
        };

        // A large number means "no link" only among lengths.
        let is_misjudged = kind == TableKind::Demands && infinity.is_some();
        let entries = if is_misjudged { self.entries(None) } else { entries };
        let mut values = Values::new(grid, unit.or_else(|| grid.rate_in_remarks(below.iter())));
        for row in self.rows {
            let errors = self.columns.iter().filter(|&&column| cell::is_error(row.get(column)));
            errors.for_each(|&column| values.tally("Took #N/A for nothing", row, column));
        }
        titles
            .iter()
            .chain(below)
            .filter(|row| row.count() != Some(size))
            .for_each(|row| values.tally(NO_RECORD, row, 0));
        let name = |at: usize| {
            self.names.as_ref().map_or_else(|| at.to_string(), |names| unescape(names[at]).into())
        };
        let mut sketch = Sketch { preview: Some(Preview { kind, ..preview }), ..Sketch::default() };
        for &(from, to) in &entries {
            let (row, column) = (&self.rows[from], self.columns[to]);
            let (place, a, b) = (grid.place(row, column), name(from), name(to));
            if kind == TableKind::Demands {
                let (size, count) = match channel {
                    _ if number::truth(row.get(column)).is_some() => {
                        (channel.and_then(Unit::gbps).unwrap_or(1.0), 1)
                    }
                    Some(rate) => values.channels(row, column, rate)?,
                    None => (values.size(row, column, None)?, 1),
                };
                let demand = DemandRow { place, source: a, target: b, name: None, size };
                demand_rows::add(&mut sketch.demands, demand, count, false)?;
            } else if from <= to
                || self.value(from, to).is_none_or(|it| Some(it) != self.value(to, from))
            {
                let km = if binary { None } else { values.km(row, column, km_per_unit)? };
                sketch.links.push(LinkEntry { km, ..LinkEntry::new(place, a, b) });
            }
        }
        let (format, reading) = match kind {
            TableKind::Demands if channel.is_some() => (
                "traffic-matrix",
                "channels of the rate named, from each row to each column, each of which is a demand".into(),
            ),
            TableKind::Demands => ("traffic-matrix", "traffic from each row to each column".into()),
            _ if binary => ("adjacency-matrix", "links, with 1 for a link".into()),
            _ => (
                "distance-matrix",
                format!(
                    "lengths in {}, with {} for no link",
                    length_unit.name(),
                    infinity.map_or("0 or −1".into(), |it| it.to_string())
                ),
            ),
        };
        sketch.note(format!("Read the matrix as {reading}."));
        if self.names.is_none() {
            sketch.note("The matrix has no names, so its nodes go by position, from 0.");
        }
        if kind == TableKind::Network {
            sketch.nodes = (0..size).map(|at| Node::named(name(at))).collect();
        }
        sketch.notes.extend(values.notes());
        sketch.unit_basis =
            values.unit_basis(choices.length_unit.is_some(), stated.is_some(), UnitBasis::Assumed);
        let by_position = self.names.is_none() && kind == TableKind::Demands;
        Ok(Sketch { format: format.into(), unit: values.demand_unit(), by_position, ..sketch })
    }

    /// Empty cells can hide where a matrix begins.
    fn check_sides(&self, grid: &Grid) -> Result<()> {
        let rows = || self.rows.iter().enumerate();
        let is_upper = rows().all(|(at, row)| row.cells.iter().take(at).all(|it| it.is_empty()));
        let is_lower = rows().all(|(at, row)| row.cells.len() <= at + 1);
        let has_diagonal = rows().any(|(at, row)| !is_nothing(row.get(at)));
        let message = if self.may_be_nameless {
            "The first row and column may be the numbers of the nodes. If so, put a word such as node in the corner; if not, put 0 there."
        } else if self.names.is_none() && (is_upper || is_lower) && has_diagonal {
            "The matrix is a triangle that lacks its diagonal. Write 0 in the empty cells, or name the nodes."
        } else {
            return Ok(());
        };
        Err(grid.error(&grid.rows[self.start], 0, message))
    }

    /// Where zeros are written out, a short row has lost a cell and the rest have shifted.
    fn check_widths(&self, grid: &Grid) -> Result<()> {
        let width = self.columns.iter().max().map_or(0, |last| last + 1);
        let short = Vec::from_iter(self.rows.iter().filter(|row| row.cells.len() < width).take(2));
        match short[..] {
            [row] if self.rows.iter().all(|row| row.cells.iter().all(|cell| !cell.is_empty())) && self.rows.len() > 2 => {
                Err(grid.error(row, 0, format!("This row of the matrix has {} cells, and the others {width}. Add what it lacks, with 0 for nothing.", row.cells.len())))
            }
            _ => Ok(()),
        }
    }

    /// A figure such as 9999 that stands for no link: it repeats, and is far above all others.
    fn infinity(&self) -> Option<f64> {
        let cells = (0..self.rows.len().min(200))
            .flat_map(|from| (0..self.rows.len()).map(move |to| (from, to)));
        let values = Vec::from_iter(cells.filter_map(|(from, to)| self.value(from, to)));
        let most = values.iter().copied().reduce(f64::max)?;
        let digits = most.to_string();
        let is_nines = digits.len() > 2 && digits.trim_matches('9').is_empty();
        let is_round = is_nines || digits.len() > 4 && digits.trim_end_matches('0') == "1";
        // The largest value of a type, such as 65535 or 2147483647.
        let is_largest = most >= 1e15 || most > 3e4 && (most as u64 + 1).is_power_of_two();
        let next = values.iter().copied().filter(|&value| value < most).reduce(f64::max)?;
        let repeats = values.iter().filter(|&&value| value == most).count();
        let stands_out = most > 3.0 * next && most > 999.0 || is_nines && repeats > 2;
        ((is_round || is_largest) && repeats > 1 && stands_out && next > 0.0).then_some(most)
    }

    /// The row and column of each cell that holds something.
    fn entries(&self, infinity: Option<f64>) -> Vec<(usize, usize)> {
        let cells =
            (0..self.rows.len()).flat_map(|from| (0..self.rows.len()).map(move |to| (from, to)));
        let is_mark = |from, to, cell: &str| from != to && cell.eq_ignore_ascii_case("x");
        let holds = |&(from, to): &(usize, usize)| {
            let cell = self.rows[from].get(self.columns[to]);
            let is_infinite = || infinity.is_some() && self.value(from, to) == infinity;
            !is_nothing(cell) && !is_infinite() || is_mark(from, to, cell)
        };
        // Stopping here lets a huge matrix be refused before it fills memory.
        cells.filter(holds).take(MOST_ENTRIES + 1).collect()
    }

    fn value(&self, from: usize, to: usize) -> Option<f64> {
        match self.rows[from].get(self.columns[to]) {
            "x" | "X" => Some(1.0),
            cell if number::truth(cell) == Some(true) => Some(1.0),
            cell => number::Marks::DECIMAL
                .parse(number::split(cell).0)
                .filter(|&it| it != 0.0 && it != -1.0),
        }
    }

    /// Links are few and as long one way as the other; traffic is dense or lopsided.
    fn likely_kind(&self, entries: &[(usize, usize)], binary: bool) -> Option<TableKind> {
        let all =
            |test: &dyn Fn(usize, usize) -> bool| entries.iter().all(|&(from, to)| test(from, to));
        let triangle = all(&|from, to| from <= to) || all(&|from, to| from >= to);
        let symmetric = all(&|from, to| self.value(from, to) == self.value(to, from));
        let size = self.rows.len();
        let dense = 10 * entries.len() * if triangle { 2 } else { 1 } > 7 * size * (size - 1);
        match (triangle || symmetric, dense) {
            _ if binary => Some(TableKind::Network),
            (true, false) => Some(TableKind::Network),
            (false, true) => Some(TableKind::Demands),
            _ => None,
        }
    }
}
