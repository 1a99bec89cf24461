//! JSON that is a table: a list of records, or any form in which pandas writes a frame.

use std::collections::HashSet;

use serde_json::{Map, Value};

use super::json::{self, text};
use crate::input::limits::MOST_VALUES;
use crate::input::{Choices, Result, TableKind};
use crate::readers::table::{self, number::TypedNumbers};
use crate::sketch::Sketch;

const MOST_COLUMNS: usize = 256;
const DEMAND_LISTS: [&str; 6] =
    ["demands", "requests", "traffic", "services", "flows", "commodities"];

/// A table's cells, with the header first, and a note on how numbers in quotation marks were read.
type Rows = (Vec<Vec<String>>, Option<String>);

/// `None` if the document is not a table.
pub(super) fn read(file: &str, document: &Value, choices: &Choices) -> Option<Result<Sketch>> {
    let fields = document.as_object().into_iter().flatten();
    let demands = { fields }.find(|(key, list)| {
        is_of_demands(key)
            && (list[0].is_object() || DEMAND_LISTS.contains(&key.as_str()) && list.is_array())
    });
    let sketch = read_frame(
        file,
        demands.map_or(document, |(_, list)| list),
        document,
        demands.is_some(),
        choices,
    )?;
    let others = demands
        .into_iter()
        .flat_map(|(key, _)| json::other_parts(document, move |other| other == key));
    Some(sketch.map(|mut sketch| {
        sketch.tally("Other lists, not used", others);
        sketch
    }))
}

/// Whether a key is that of a list of demands.
pub(super) fn is_of_demands(key: &str) -> bool {
    let key = key.to_lowercase();
    DEMAND_LISTS.iter().any(|name| {
        key.contains(name) || key == name.trim_end_matches('s') || key.starts_with("demand")
    })
}

/// Reads a `frame` that lies in `document`, which may name its unit.
pub(super) fn read_frame(
    file: &str,
    frame: &Value,
    document: &Value,
    is_of_demands: bool,
    choices: &Choices,
) -> Option<Result<Sketch>> {
    let (mut rows, note) = rows(frame)?;
    if let Some(unit) = ["unit", "units"].iter().find_map(|key| document[key].as_str()) {
        rows[0].push("unit".into());
        rows[1..].iter_mut().for_each(|row| row.push(format!("{unit:.20}")));
    }
    let kind = choices.kind.or(is_of_demands.then_some(TableKind::Demands));
    let sketch = table::read_entries(file, rows, &Choices { kind, ..choices.clone() });
    Some(sketch.map(|mut sketch| {
        sketch.notes.extend(note);
        Sketch { format: "json-records".into(), ..sketch }
    }))
}

fn rows(frame: &Value) -> Option<Rows> {
    match (frame, &frame["columns"], &frame["data"]) {
        (Value::Array(records), ..) => of_records(records.iter().collect()),
        (_, Value::Array(header), Value::Array(data)) => {
            let header = Vec::from_iter(header.iter().take(MOST_COLUMNS).map(text));
            tabulate(header, data.len(), |row, column| &data[row][column])
        }
        (_, _, Value::Array(records)) => of_records(records.iter().collect()),
        (Value::Object(parts), ..) if parts.keys().all(|key| key.parse::<u64>().is_ok()) => {
            of_records(parts.values().collect())
        }
        (Value::Object(columns), ..) => of_columns(columns),
        _ => None,
    }
}

/// The keys of all records are the header, as a record may leave out one that it has no value for.
fn of_records(records: Vec<&Value>) -> Option<Rows> {
    records.first()?.as_object()?;
    let mut seen = HashSet::new();
    let keys = records.iter().filter_map(|record| record.as_object()).flat_map(Map::keys);
    let keys = Vec::from_iter(keys.filter(|&key| seen.insert(key)).take(MOST_COLUMNS).cloned());
    tabulate(keys.clone(), records.len(), |row, column| &records[row][&keys[column]])
}

/// Each column is a list, or an object keyed by the rows' labels.
fn of_columns(columns: &Map<String, Value>) -> Option<Rows> {
    let header = Vec::from_iter(columns.keys().take(MOST_COLUMNS).cloned());
    let columns = Vec::from_iter(columns.values());
    match columns.first()? {
        Value::Array(first) => tabulate(header, first.len(), |row, column| &columns[column][row]),
        Value::Object(first) => {
            let labels = Vec::from_iter(first.keys());
            tabulate(header, labels.len(), |row, column| &columns[column][labels[row]])
        }
        _ => None,
    }
}

fn tabulate<'a>(
    header: Vec<String>,
    height: usize,
    cell: impl Fn(usize, usize) -> &'a Value,
) -> Option<Rows> {
    let width = header.len();
    (height.saturating_mul(width) <= MOST_VALUES).then_some(())?;
    let mut typed = TypedNumbers::default();
    let mut read = |row, column| {
        cell(row, column).as_str().inspect(|written| typed.add([row + 1, column], written));
        text(cell(row, column))
    };
    let body = (0..height).map(|row| (0..width).map(|column| read(row, column)).collect());
    let mut rows = Vec::from_iter([header].into_iter().chain(body));
    let (grouped, note) = typed.with_thousands().unzip();
    for [row, column] in grouped.into_iter().flatten() {
        rows[row][column] = rows[row][column].replacen('.', "", 1);
    }
    Some((rows, note))
}
