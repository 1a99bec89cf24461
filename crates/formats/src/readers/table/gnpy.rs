//! GNPy's workbooks: the ROADMs are the sites, and the spans between two of them are one link.

use std::collections::HashMap;

use contraflow_core::model::{Duct, Length, Node, Position};

use super::grid::{Grid, Row, TITLE_ROWS};
use super::values::Values;
use super::{row_names, words};
use crate::input::{Choices, Column, Flaw, Result, TableKind};
use crate::readers::gnpy_line::{self, Line};
use crate::sketch::ducts::{self, DuctField};
use crate::sketch::{DemandRow, DemandUnit, LinkEntry, Listing, Sketch, lines};

/// GNPy's length for a span that gives none.
const DEFAULT_KM: f64 = 80.0;
/// Where GNPy looks for a sheet's header.
const HEADER_LINE: usize = 5;
const MOST_NAMED: usize = 12;

const CONSTRAINTS: [(&str, &str); 2] = [
    ("routing: disjoint", "Constraints that routes be disjoint, which were not used"),
    ("routing: path", "Services with a route of their own, which was not used"),
];

struct Table<'a> {
    grid: &'a Grid<'a>,
    header: &'a Row<'a>,
    body: &'a [Row<'a>],
}

impl<'a> Table<'a> {
    fn find(grids: &'a [Grid<'a>], sheet: &str, headings: &[&str]) -> Option<Self> {
        Self::of(grids.iter().find(|grid| grid.name().eq_ignore_ascii_case(sheet))?, headings)
    }

    fn of(grid: &'a Grid<'a>, headings: &[&str]) -> Option<Self> {
        let table = |at: usize| Self { grid, header: &grid.rows[at], body: &grid.rows[at + 1..] };
        let mut tables = (0..grid.rows.len().min(TITLE_ROWS)).map(table);
        tables.find(|table| headings.iter().all(|heading| table.columns(heading).next().is_some()))
    }

    fn columns(&self, heading: &str) -> impl Iterator<Item = usize> {
        let begins = move |cell: &str| {
            cell.get(..heading.len()).is_some_and(|it| it.eq_ignore_ascii_case(heading))
        };
        (0..self.header.cells.len()).filter(move |&at| begins(self.header.get(at)))
    }

    /// The column of the rows' own names.
    fn names(&self, kind: TableKind) -> Option<usize> {
        self.header.cells.iter().take(256).position(|heading| words::is_own_name(heading, kind))
    }

    /// Names the columns that begin with none of these headings, and have no other use.
    fn note_unused(&self, used: &[&str], sketch: &mut Sketch) {
        let used = Vec::from_iter(used.iter().flat_map(|heading| self.columns(heading)));
        let is_unused = |&(at, heading): &(usize, &str)| {
            !used.contains(&at)
                && DuctField::named(heading).is_none()
                && TableKind::ALL.iter().all(|&kind| self.names(kind) != Some(at))
                && self.body.iter().any(|row| !row.get(at).is_empty())
        };
        let headings = self.header.cells.iter().take(256).map(|heading| &**heading).enumerate();
        let unused =
            headings.filter(is_unused).map(|(_, heading)| heading).filter(|it| !it.is_empty());
        sketch.note_unused(&format!("in {}, the columns", self.grid.name()), unused);
    }

    /// A column that is not there reads as empty.
    fn column(&self, heading: &str) -> usize {
        self.columns(heading).next().unwrap_or(usize::MAX)
    }
}

/// A span's index, and which of its two ends.
type End = (usize, usize);

struct Span<'a> {
    row: &'a Row<'a>,
    ends: [&'a str; 2],
    /// The fibre that leaves each end.
    fibres: [Fibre; 2],
    duct: Duct,
    name: Option<&'a str>,
}

/// A fibre's km, its loss in dB/km, and that of its connectors in dB.
type Fibre = (f64, Option<f64>, f64);

/// A place on a line between two ROADMs.
struct Place {
    sides: [End; 2],
    is_splice: bool,
}

pub(super) struct Book<'a> {
    nodes: Table<'a>,
    links: Table<'a>,
    services: Option<Table<'a>>,
    grids: &'a [Grid<'a>],
}

impl<'a> Book<'a> {
    pub fn find(grids: &'a [Grid<'a>]) -> Option<Self> {
        let nodes = Table::find(grids, "Nodes", &["City"])?;
        let links = Table::find(grids, "Links", &["Node A", "Node Z"])?;
        // Any planner may use those headings, and would not want sites taken for amplifiers.
        let is_gnpys = nodes.columns("Type").next().is_some()
            || [&nodes, &links].iter().all(|table| table.header.line == HEADER_LINE);
        let services = Table::find(grids, "Service", &["Source", "Destination"]);
        is_gnpys.then_some(Self { nodes, links, services, grids })
    }

    pub fn read(&self, choices: &Choices) -> Result<Sketch> {
        let mut sketch = Sketch {
            unit: DemandUnit::Gbps,
            listing: Listing::Undirected,
            ..Sketch::of("gnpy-workbook")
        };
        let spans = self.spans(choices, &mut sketch.notes)?;
        let mut touching: HashMap<&str, Vec<End>> = HashMap::new();
        for (index, span) in spans.iter().enumerate() {
            (0..2).for_each(|end| touching.entry(span.ends[end]).or_default().push((index, end)));
        }
        let through = self.sites(&touching, &mut sketch)?;
        let mut used = vec![false; spans.len()];
        let (mut uneven, mut lopsided, mut uncounted) = (Vec::new(), Vec::new(), Vec::new());
        for (first, mut end) in (0..spans.len()).flat_map(|index| [(index, 0), (index, 1)]) {
            let a = spans[first].ends[end];
            if used[first] || through.contains_key(a) {
                continue;
            }
            let (mut index, mut lines) = (first, [Line::default(), Line::default()]);
            let (mut duct, mut name) = (spans[first].duct.clone(), spans[first].name);
            let b = loop {
                let span = &spans[index];
                used[index] = true;
                for (line, from) in lines.iter_mut().zip([end, 1 - end]) {
                    let (km, loss, connectors) = span.fibres[from];
                    line.fibre(km, loss, connectors);
                }
                let far_end = span.ends[1 - end];
                let Some(Place { sides, is_splice }) = through.get(far_end) else { break far_end };
                for line in &mut lines {
                    if *is_splice { line.splice(gnpy_line::SPLICE_DB) } else { line.amplifier() }
                }
                (index, end) = sides[usize::from(sides[0] == (index, 1 - end))];
                ducts::extend(&mut duct, &spans[index].duct);
                // A link has a name only if all its spans agree on it.
                name = name.filter(|_| spans[index].name == name);
            };
            let place = self.links.grid.place(spans[first].row, 0);
            let (out, back) = (lines[0].km, lines[1].km);
            if (out - back).abs() > 1e-6 {
                uneven.push(format!("{a}–{b}, {out} and {back} km"));
            }
            let (km, name) = (Some(f64::min(out, back)), name.map(Into::into));
            let length = Length::from_km(out.min(back));
            uncounted
                .extend(lines.iter().any(Line::has_uncounted_loss).then(|| format!("{a}–{b}")));
            let [out, back] = lines.map(Line::finish);
            lopsided.extend(lines::differ(&out, &back).then(|| format!("{a}–{b}")));
            let (line, link) = (lines::worse(out, back, length), LinkEntry::new(place, a, b));
            sketch.links.push(LinkEntry { km, duct, name, line, table: Some(0), ..link });
        }
        if let Some(index) = used.iter().position(|used| !used) {
            let message =
                "This span is on a ring with no ROADM. Set the Type of its sites to ROADM.";
            return Err(self.links.grid.error(spans[index].row, 0, message));
        }
        sketch.tally("Links whose length differs east and west, given the shorter", &uneven);
        sketch.tally("Links whose loss or spans differ east and west, given the worse", &lopsided);
        sketch.tally(gnpy_line::UNCOUNTED, &uncounted);
        sketch.routine.push(gnpy_line::NOTE.into());
        if !through.is_empty() {
            sketch.note(format!(
                "Summed the spans through amplifier and splice sites: {}. As in GNPy, that is any site with two spans whose Type is not ROADM.",
                through.len()
            ));
        }
        sketch.notes.extend(self.note_untyped(&through));
        self.services.iter().try_for_each(|table| demands(table, choices, &mut sketch))?;
        self.nodes.note_unused(&["City", "Type", "Latitude", "Longitude"], &mut sketch);
        self.links.note_unused(
            &["Node A", "Node Z", "Distance", "Lineic att", "Con_in", "Con_out"],
            &mut sketch,
        );
        let tables = [&self.nodes, &self.links].into_iter().chain(&self.services);
        let sheets = self.grids.iter().map(Grid::name);
        sketch.note_unused(
            "the sheets",
            sheets.filter(|&name| tables.clone().all(|it| it.grid.name() != name)),
        );
        sketch.notes.extend(self.links.grid.notes.iter().cloned());
        Ok(sketch)
    }

    /// A site with no type may have been meant as a node.
    fn note_untyped(&self, through: &HashMap<&str, Place>) -> Option<String> {
        let [city, kind] = ["City", "Type"].map(|it| self.nodes.column(it));
        let untyped = self.nodes.body.iter().filter(|row| row.get(kind).is_empty());
        let mut sites = untyped.map(|row| row.get(city)).filter(|site| through.contains_key(site));
        let named = Vec::from_iter(sites.by_ref().take(MOST_NAMED).map(|it| format!("{it:.40}")));
        let more = if sites.next().is_some() { " and more" } else { "" };
        (!named.is_empty()).then(|| {
            format!(
                "Summed through for lack of a Type: {}{more}. Type = ROADM, in the sheet \"Nodes\", keeps a site as a node.",
                named.join(", ")
            )
        })
    }

    fn spans(&self, choices: &Choices, notes: &mut Vec<String>) -> Result<Vec<Span<'a>>> {
        let table = &self.links;
        let mut values = Values::new(table.grid, None);
        let ends = ["Node A", "Node Z"].map(|heading| table.column(heading));
        let (east, west) =
            (table.column("Distance"), table.columns("Distance").nth(1).unwrap_or(usize::MAX));
        let unit = |column| words::km_in(table.header.get(column)).unwrap_or(1.0);
        let headings = table.header.cells.iter().take(256).enumerate();
        let of_duct = Vec::from_iter(
            headings.filter_map(|(at, heading)| Some((at, DuctField::named(heading)?))),
        );
        let names = table.names(TableKind::Network).filter(|_| !choices.as_released);
        let mut spans = Vec::new();
        for row in table.body.iter().filter(|row| ends.iter().any(|&at| !row.get(at).is_empty())) {
            if let Some(&at) = ends.iter().find(|&&at| row.get(at).is_empty()) {
                return Err(table.grid.error(
                    row,
                    at,
                    "The span lacks an end. Name it or remove the row.",
                ));
            }
            let name = names.and_then(|at| row_names::name(row.get(at)));
            let named = |error: Flaw| error.naming("link", name);
            let out = values.km(row, east, unit(east)).map_err(named)?.unwrap_or_else(|| {
                values.tally("Took GNPy's 80 km for spans with no distance", row, ends[0]);
                DEFAULT_KM
            });
            let back = values.km(row, west, unit(west)).map_err(named)?.unwrap_or(out);
            // What the west leaves empty is as in the east.
            let mut figures = [[None; 2]; 3];
            for (figures, heading) in figures.iter_mut().zip(["Lineic att", "Con_in", "Con_out"]) {
                for (figure, column) in figures.iter_mut().zip(table.columns(heading)) {
                    *figure = values.loss(row, column).map_err(named)?;
                }
                figures[1] = figures[1].or(figures[0]);
            }
            let fibre = |km, side: usize| {
                let [loss, con_in, con_out] = figures.map(|figures| figures[side]);
                (km, loss, con_in.unwrap_or(0.0) + con_out.unwrap_or(0.0))
            };
            spans.push(Span {
                row,
                ends: [table.grid.cell(row, ends[0])?, table.grid.cell(row, ends[1])?],
                fibres: [fibre(out, 0), fibre(back, 1)],
                duct: values.duct(row, &of_duct).map_err(named)?,
                name,
            });
        }
        notes.extend(values.notes());
        Ok(spans)
    }

    /// Adds the ROADMs, and returns the other places with the two span ends that meet at each.
    fn sites(
        &self,
        touching: &HashMap<&str, Vec<End>>,
        sketch: &mut Sketch,
    ) -> Result<HashMap<&'a str, Place>> {
        let table = &self.nodes;
        let values = Values::new(table.grid, None);
        let [city, kind, lat, lon] =
            ["City", "Type", "Latitude", "Longitude"].map(|it| table.column(it));
        let mut through = HashMap::new();
        for row in table.body.iter().filter(|row| !row.get(city).is_empty()) {
            // As in GNPy, a place where other than two spans meet is a ROADM whatever its type.
            match touching.get(row.get(city)).map(Vec::as_slice) {
                Some(&[one, other]) if !row.get(kind).eq_ignore_ascii_case("ROADM") => {
                    let is_splice = row.get(kind).eq_ignore_ascii_case("FUSED");
                    through.insert(row.get(city), Place { sides: [one, other], is_splice });
                }
                _ => {
                    let at = values.coordinate(row, lat, Column::Y)?.zip(values.coordinate(
                        row,
                        lon,
                        Column::X,
                    )?);
                    let position =
                        at.map(|(lat, lon)| match lat.abs() <= 90.0 && lon.abs() <= 180.0 {
                            true => Position::Globe { lat, lon },
                            false => Position::Plane { x: lon, y: lat },
                        });
                    sketch.nodes.push(Node { position, ..Node::named(row.get(city)) });
                }
            }
        }
        Ok(through)
    }
}

/// Reads a file that holds only GNPy's table of services, if it is one.
pub(super) fn services_alone(grids: &[Grid], choices: &Choices) -> Option<Result<Sketch>> {
    let [grid] = grids else { return None };
    let table = Table::of(grid, &["Source", "Destination", "path bandwidth"])
        .filter(|_| choices.columns.is_none())?;
    let mut sketch =
        Sketch { unit: DemandUnit::Gbps, notes: grid.notes.clone(), ..Sketch::of("gnpy-services") };
    Some(demands(&table, choices, &mut sketch).map(|()| sketch))
}

fn demands(table: &Table, choices: &Choices, sketch: &mut Sketch) -> Result<()> {
    let mut values = Values::new(table.grid, None);
    let [source, target, rate] =
        ["Source", "Destination", "path bandwidth"].map(|it| table.column(it));
    // The route id is the request-id of GNPy's JSON.
    let names = table.names(TableKind::Demands).or(table.columns("route id").next());
    let names = names.filter(|_| !choices.as_released);
    for row in table.body.iter().filter(|row| !row.get(source).is_empty()) {
        let name = names.and_then(|at| row_names::name(row.get(at)));
        let size = if row.get(rate).is_empty() {
            values.tally("Took 100 Gb/s for services with no bandwidth", row, source);
            100.0
        } else {
            values.size(row, rate, None).map_err(|error| error.naming("demand", name))?
        };
        for (heading, what) in CONSTRAINTS {
            let column = table.column(heading);
            if !row.get(column).is_empty() {
                values.tally(what, row, column);
            }
        }
        let place = table.grid.place(row, source);
        sketch.demands.push(DemandRow {
            place,
            source: table.grid.cell(row, source)?.into(),
            target: table.grid.cell(row, target)?.into(),
            size,
            name: name.map(Into::into),
        });
    }
    sketch.notes.extend(values.notes());
    table.note_unused(&["Source", "Destination", "path bandwidth", "route id", "routing:"], sketch);
    Ok(())
}
