//! JSON that is a table: a list of records, or any form in which pandas writes a frame.

use serde_json::{Map, Value};

use super::json::{self, text};
use crate::input::limits::MOST_VALUES;
use crate::input::{Choices, Result, TableKind};
use crate::readers::table;
use crate::sketch::Sketch;

const MOST_COLUMNS: usize = 256;
const DEMAND_LISTS: [&str; 4] = ["demands", "requests", "traffic", "services"];

/// A table's cells, with the header first.
type Rows = Vec<Vec<String>>;

/// `None` if the document is not a table.
pub(super) fn read(file: &str, document: &Value, choices: &Choices) -> Option<Result<Sketch>> {
    let demands =
        DEMAND_LISTS.iter().map(|key| json::field(document, key)).find(|it| it.is_array());
    let mut rows = rows(demands.unwrap_or(document))?;
    if let Some(unit) = ["unit", "units"].iter().find_map(|key| document[key].as_str()) {
        rows[0].push("unit".into());
        rows[1..].iter_mut().for_each(|row| row.push(format!("{unit:.20}")));
    }
    let kind = choices.kind.or(demands.map(|_| TableKind::Demands));
    let sketch = table::read_entries(file, rows, &Choices { kind, ..choices.clone() });
    Some(sketch.map(|sketch| Sketch { format: "json-records".into(), ..sketch }))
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

/// The first record's keys are the header.
fn of_records(records: Vec<&Value>) -> Option<Rows> {
    let keys = Vec::from_iter(records.first()?.as_object()?.keys().take(MOST_COLUMNS).cloned());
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
    let row = |row| (0..width).map(|column| text(cell(row, column))).collect();
    (height.saturating_mul(width) <= MOST_VALUES)
        .then(|| [header].into_iter().chain((0..height).map(row)).collect())
}
