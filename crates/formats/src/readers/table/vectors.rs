//! Lists of one row in pasted code: the columns of a list of links, or the names of the nodes.

use std::borrow::Cow;
use std::collections::HashSet;

use super::grid::Row;
use super::{number, words};
use crate::input::Column;
use crate::sketch::notes::tally;

const LONGEST_NAME: usize = 200;

/// A literal's variable name and rows.
pub(super) type Literal<'a> = (&'a str, Vec<Row<'a>>);

/// A vector's variable name and values.
type Vector<'a> = (&'a str, Row<'a>);

/// The literals that are tables, with what the vectors among them add.
pub(super) fn tables<'a>(literals: Vec<Literal<'a>>, notes: &mut Vec<String>) -> Vec<Literal<'a>> {
    let (mut tables, mut vectors) = (Vec::new(), Vec::new());
    for (name, rows) in literals {
        if rows.len() > 1 && rows.iter().any(|row| row.cells.len() > 1) {
            tables.push((name, rows));
        } else if let Some(line) = rows.first().map(|row| row.line) {
            let cells = rows.into_iter().flat_map(|row| row.cells).collect();
            vectors.push((name, Row { line, cells }));
        }
    }
    if tables.is_empty() {
        name_ends(&mut vectors, notes);
        tables.extend(side_by_side(&mut vectors).map(|rows| ("", rows)));
    } else {
        name_matrices(&mut tables, &mut vectors);
    }
    let unused = vectors.iter().map(|&(name, _)| name).filter(|name| !name.is_empty());
    tally(notes, "Lists of one row, not used", unused);
    tables
}

fn is_of_names((name, row): &Vector) -> bool {
    let name = name.to_lowercase();
    ["name", "node", "label", "cit", "site"].iter().any(|stem| name.contains(stem))
        && !row.filled().any(number::is_value)
}

/// A list of as many names as a matrix has rows becomes its header.
fn name_matrices<'a>(tables: &mut [Literal<'a>], vectors: &mut Vec<Vector<'a>>) {
    let mut used = None;
    for (_, rows) in tables {
        let is_square = rows.iter().all(|row| row.cells.len() == rows.len());
        let is_of_figures = rows[0].filled().all(number::is_value);
        let found = vectors.iter().position(|it| it.1.cells.len() == rows.len() && is_of_names(it));
        if let Some(at) = found.filter(|_| is_square && is_of_figures) {
            let header = Row { line: rows[0].line, cells: vectors[at].1.cells.clone() };
            rows.insert(0, header);
            used = Some(at);
        }
    }
    used.map(|at| vectors.remove(at));
}

/// In MATLAB's `graph(s, t, w, names)`, the ends are places in the list of names.
fn name_ends(vectors: &mut Vec<Vector>, notes: &mut Vec<String>) -> Option<()> {
    let list = vectors.iter().position(is_of_names)?;
    let end = |end, nth| {
        let named = vectors.iter().position(|(name, _)| words::column(name) == Some(end));
        named.or_else(|| (0..vectors.len()).filter(|&at| at != list).nth(nth))
    };
    let ends = [end(Column::Source, 0)?, end(Column::Target, 1)?];
    // Python counts from 0.
    let first = usize::from(!ends.iter().any(|&at| vectors[at].1.filled().any(|it| it == "0")));
    let names = &vectors[list].1.cells;
    // Each use of a name is a copy of it.
    names.iter().all(|name| name.len() <= LONGEST_NAME).then_some(())?;
    let name =
        |cell: &Cow<str>| names.get(cell.parse::<usize>().ok()?.checked_sub(first)?).cloned();
    let named = |at: usize| vectors[at].1.cells.iter().map(name).collect::<Option<Vec<_>>>();
    let [sources, targets] = [named(ends[0])?, named(ends[1])?];
    let used = HashSet::<_>::from_iter(sources.iter().chain(&targets));
    let unused = Vec::from_iter(names.iter().filter(|name| !used.contains(name)));
    tally(notes, "Names of nodes that no row has, dropped", &unused);
    (vectors[ends[0]].1.cells, vectors[ends[1]].1.cells) = (sources, targets);
    vectors.remove(list);
    Some(())
}

/// Takes vectors of equal length as columns, like MATLAB's sources, targets and weights.
fn side_by_side<'a>(vectors: &mut Vec<Vector<'a>>) -> Option<Vec<Row<'a>>> {
    let (_, first) = vectors.first().filter(|_| vectors.len() > 1)?;
    let (line, size) = (first.line, first.cells.len());
    let columns = Vec::from_iter(vectors.extract_if(.., |(_, row)| row.cells.len() == size));
    let header = Row { line, cells: columns.iter().map(|&(name, _)| name.into()).collect() };
    let row = |at: usize| Row {
        line,
        cells: columns.iter().map(|(_, row)| row.cells[at].clone()).collect(),
    };
    Some([header].into_iter().chain((0..size).map(row)).collect())
}
