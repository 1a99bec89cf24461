//! Joins several tables into one network with its demands: sheets, literals, or parts of one text.

use std::collections::{HashMap, HashSet};

use super::grid::{Grid, Origin, Row, TITLE_ROWS};
use super::header::{is_header, section_headed};
use super::words::{self, Section};
use super::{decoration, gnpy, list, matrix, number};
use crate::input::{Choices, Flaw, Result, units};
use crate::sketch::{LinkEntry, Sketch, UnitBasis};

/// The most rows that are tried as headers, since each try is slow.
const MOST_TRIES: usize = 1000;

/// Reads the grids as one sketch. Hidden sheets must come last.
pub(super) fn read(grids: Vec<Grid>, choices: &Choices) -> Result<Sketch> {
    if let Some(services) = gnpy::services_alone(&grids, choices) {
        return services;
    }
    let mut tables = Vec::from_iter(grids.into_iter().flat_map(parts));
    tables.iter_mut().for_each(|table| decoration::strip(table, choices));
    match &tables[..] {
        [table] => read_grid(table, choices),
        _ => join(&tables, choices),
    }
}

fn parts(mut grid: Grid) -> Vec<Grid> {
    decoration::uncomment(&mut grid);
    let starts = counted_starts(&mut grid).unwrap_or_else(|| starts(&grid.rows));
    let mut parts = Vec::new();
    for &(row, section) in starts.iter().rev().filter(|_| starts.len() > 1) {
        parts.push(grid.split_off(row));
        parts.last_mut().into_iter().for_each(|part| part.section = section);
    }
    match parts.last_mut() {
        Some(first) => first.notes = grid.notes,
        None => {
            let named =
                words::section(grid.name()).filter(|_| matches!(grid.origin, Origin::Literal(_)));
            grid.section = named;
            parts.push(grid);
        }
    }
    parts.reverse();
    parts
}

/// Takes off a first row that counts the nodes, the links and the demands below it, and gives the row on
/// which each of the two lists begins.
fn counted_starts(grid: &mut Grid) -> Option<Vec<(usize, Option<Section>)>> {
    let (first, below) = grid.rows.split_first()?;
    let counts =
        first.cells.iter().map(|cell| cell.parse().ok()).collect::<Option<Vec<usize>>>()?;
    let [nodes, links @ (1..), demands @ (1..)] = counts[..] else { return None };
    let of_links =
        below.get(..links).filter(|_| below.len() - links.min(below.len()) == demands)?;
    let names = HashSet::<_>::from_iter(of_links.iter().flat_map(|row| [row.get(0), row.get(1)]));
    let may_be_a_link = of_links[0].cells.len() == 3
        && names.contains(first.get(0))
        && names.contains(first.get(1));
    (names.len() == nodes && !may_be_a_link).then_some(())?;
    let note = format!(
        "Took \"{}\" on {} for counts of nodes, links and demands.",
        first.text(),
        grid.place(first, 0)
    );
    grid.notes.push(note);
    grid.rows.remove(0);
    Some(vec![(0, Some(Section::Links)), (links, Some(Section::Demands))])
}

/// The row on which each table begins, and what it holds. One begins at a title or a header that
/// follows records.
fn starts(rows: &[Row]) -> Vec<(usize, Option<Section>)> {
    let mut starts = vec![(0, None)];
    let (mut header, mut records, mut tries) = (None::<&Row>, 0, 0);
    for (at, row) in rows.iter().enumerate() {
        let has_figures = row.filled().any(number::is_number);
        let is_title = row.is_heading();
        let follows_figures = at > 0 && rows[at - 1].filled().any(number::is_number);
        let follows_gap = at > 0 && rows[at - 1].line + 1 < row.line;
        let is_odd = records == 0
            || follows_figures
            || follows_gap
            || rows[at - 1].cells.len() != row.cells.len();
        let is_tried = tries < MOST_TRIES && (is_title || !has_figures && is_odd);
        tries += usize::from(is_tried);
        let titled = (is_tried && is_title).then(|| words::section(&row.text())).flatten();
        let is_repeat = header.is_some_and(|header| header.cells == row.cells);
        let headed = (is_tried && !is_repeat && is_header(row)).then(|| section_headed(row));
        if titled.is_none() && headed.is_none() {
            records += usize::from(
                !is_title
                    && !is_repeat
                    && (has_figures || header.is_some() || row.cells.len() == 2),
            );
            continue;
        }
        if records > usize::from(header.is_none() && starts[starts.len() - 1].1.is_none()) {
            starts.push((at, None));
        }
        (header, records) = (headed.map(|_| row), 0);
        let last = starts.len() - 1;
        starts[last].1 = headed.flatten().or(titled).or(starts[last].1);
    }
    starts
}

fn is_table(grid: &Grid) -> bool {
    let has_figures =
        grid.rows.iter().any(|row| row.filled().count() > 2 && row.filled().any(number::is_number));
    let is_part = !matches!(grid.origin, Origin::Sheet(_)) || grid.section.is_some();
    has_figures
        || is_part
        || grid.rows.iter().take(TITLE_ROWS).any(is_header)
        || words::kind(grid.name()).is_some()
}

/// A table's name in notes, such as `the hidden sheet "Links"`.
fn title(grid: &Grid) -> String {
    match grid.origin {
        Origin::Sheet(name) if grid.is_hidden => format!("the hidden sheet \"{name}\""),
        Origin::Sheet(name) => format!("the sheet \"{name}\""),
        _ => format!("the table on line {}", grid.rows.first().map_or(1, |row| row.line)),
    }
}

/// One matrix may say which links there are, and another how long they are.
fn copy_lengths(whole: &mut Sketch, other: &Sketch) -> bool {
    if whole.links.is_empty() || whole.links.iter().any(|link| link.km.is_some()) {
        return false;
    }
    let known = HashMap::<_, _>::from_iter(other.links.iter().map(|link| (link.pair(), link.km)));
    let lengths = whole.links.iter().map(|link| *known.get(&link.pair())?);
    let Some(lengths) = lengths.collect::<Option<Vec<_>>>() else { return false };
    whole.links.iter_mut().zip(lengths).for_each(|(link, km)| link.km = Some(km));
    whole.unit_basis = other.unit_basis;
    true
}

fn join(grids: &[Grid], choices: &Choices) -> Result<Sketch> {
    let (mut whole, mut previews) = (Sketch::default(), Vec::new());
    let (tables, prose): (Vec<_>, Vec<_>) = grids.iter().partition(|grid| is_table(grid));
    let visible = tables.iter().filter(|grid| !grid.is_hidden).count();
    let remarks = prose.iter().flat_map(|grid| grid.rows.iter().take(TITLE_ROWS));
    let remarked_unit =
        remarks.take(MOST_TRIES).find_map(|row| words::length_unit_in_remark(&row.text()));
    let (mut of_links, mut of_nodes) = (None, None);
    for grid in tables {
        // Among several tables, the choices of columns and kind are for the one in doubt.
        let own = Choices { columns: None, kind: None, ..choices.clone() };
        let mut part =
            match read_grid(grid, if visible == 1 && !grid.is_hidden { choices } else { &own }) {
                Err(_) if grid.is_hidden && !previews.is_empty() => {
                    whole.note(format!("Skipped {}.", title(grid)));
                    continue;
                }
                Err(error) if error.doubt.is_some() => read_grid(grid, choices)?,
                part => part?,
            };
        if part.unit_basis > UnitBasis::Chosen && remarked_unit.is_some() {
            part = read_grid(grid, &Choices { length_unit: remarked_unit, ..choices.clone() })?;
            part.notes.push("The unit of the lengths is that which another sheet names.".into());
        }
        let is_list_of_nodes = part.links.is_empty() && !part.nodes.is_empty();
        let is_placed = |sketch: &Sketch| sketch.nodes.iter().any(|node| node.position.is_some());
        let lists_them_again = is_list_of_nodes
            && *of_nodes.get_or_insert(grid.name()) != grid.name()
            && (is_placed(&whole) || !is_placed(&part));
        // The links of one sheet or text go on under a new header.
        let clashes = !part.links.is_empty() && *of_links.get_or_insert(grid.name()) != grid.name()
            || !whole.demands.is_empty() && !part.demands.is_empty()
            || lists_them_again
            || is_list_of_nodes && grid.is_hidden && !whole.nodes.is_empty();
        if clashes && !grid.is_hidden && copy_lengths(&mut whole, &part) {
            whole.note(format!("The links took their lengths from {}.", title(grid)));
            continue;
        } else if clashes {
            whole
                .note(format!("Skipped {}, as another holds the same kind of table.", title(grid)));
            continue;
        }
        whole.notes.extend(
            grid.is_hidden
                .then(|| format!("Read {}, as no other holds its kind of table.", title(grid))),
        );
        let of_part =
            |note| if grid.name().is_empty() { note } else { format!("{}: {note}", grid.name()) };
        whole.notes.extend(part.notes.into_iter().map(of_part));
        if whole.links.is_empty() {
            whole.format = part.format;
        }
        if !part.demands.is_empty() {
            (whole.demands, whole.unit, whole.by_position) =
                (part.demands, part.unit, part.by_position);
        }
        if is_list_of_nodes || whole.nodes.is_empty() {
            whole.nodes = part.nodes;
        }
        let table = Some(previews.len());
        whole.links.extend(part.links.into_iter().map(|link| LinkEntry { table, ..link }));
        whole.unit_basis = whole.unit_basis.max(part.unit_basis);
        previews.extend(part.preview);
    }
    if previews.is_empty() {
        let message = "No sheet holds a table. Head one with source, target and km, and add a row for each link.";
        return Err(Flaw::new(message));
    }
    whole
        .notes
        .extend(prose.iter().map(|grid| format!("Skipped {}, which holds no table.", title(grid))));
    whole.notes.dedup();
    whole.preview = previews.pop().filter(|_| previews.is_empty());
    Ok(whole)
}

pub(super) fn read_grid(grid: &Grid, choices: &Choices) -> Result<Sketch> {
    let columns = choices.columns.as_deref().filter(|columns| !columns.is_empty());
    let mut sketch = match matrix::find(grid) {
        Some(matrix) if columns.is_none() => matrix.read(grid, choices)?,
        _ => list::read(grid, choices)?,
    };
    sketch.notes.extend(grid.notes.iter().cloned());
    let mut cells = grid.rows.iter().take(TITLE_ROWS).flat_map(Row::filled);
    if !sketch.demands.is_empty() && cells.any(units::may_be_bytes) {
        sketch.note("The capital B of the rates was taken for bits. If it means bytes, they are 8 times as large.");
    }
    Ok(sketch)
}
