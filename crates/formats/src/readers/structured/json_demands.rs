//! The demands that stand beside a graph in JSON.

use serde_json::Value;

use super::record::Record;
use super::{frames, json};
use crate::input::{Choices, Flaw, Result, TableKind};
use crate::sketch::{DemandRow, DemandUnit, Sketch};

/// Reads the first list of demands in any of these objects into the graph's sketch, and gives its key.
/// A list that cannot be read is only named, as the graph may be all that the user wants.
pub(super) fn add<'a>(owners: &[&'a Value], sketch: &mut Sketch) -> Option<&'a str> {
    let fields = owners.iter().flat_map(|&owner| {
        owner.as_object().into_iter().flatten().map(move |(key, list)| (owner, key, list))
    });
    let is_list = |list: &Value| list[0].is_object() || list[0].is_array() || is_keyed(list);
    let (owner, key, list) =
        { fields }.find(|(_, key, list)| frames::is_of_demands(key) && is_list(list))?;
    match read(owner, list, sketch) {
        Ok(found) => {
            sketch.notes.extend(found.notes.into_iter().map(|note| format!("{key:.40}: {note}")));
            (sketch.demands, sketch.unit) = (found.demands, found.unit);
        }
        Err(flaw) => sketch.note(format!("Not used: {}", flaw.in_file(&format!("\"{key:.40}\"")))),
    }
    Some(key)
}

fn is_keyed(list: &Value) -> bool {
    list.as_object().is_some_and(|entries| entries.values().any(Value::is_object))
}

fn read(owner: &Value, list: &Value, graph: &Sketch) -> Result<Sketch> {
    let bare =
        |demands| Sketch { demands, unit: DemandUnit::Other(String::new()), ..Sketch::default() };
    if let Some(rows) = list.as_array().filter(|_| list[0].is_array()) {
        return of_rows(rows, graph).map(bare);
    }
    let keyed = list.as_object().map(|entries| Value::from_iter(entries.values().cloned()));
    let choices = Choices { kind: Some(TableKind::Demands), ..Choices::default() };
    match frames::read_frame("", keyed.as_ref().unwrap_or(list), owner, true, &choices) {
        Some(Ok(sketch)) if !sketch.demands.is_empty() => Ok(sketch),
        _ if keyed.is_some() => by_ends(list).map(bare),
        Some(Err(flaw)) if flaw.place().is_some() => Err(flaw),
        _ => Err(Flaw::new("Its entries do not each have a source, a target and a size.")),
    }
}

/// Reads `{"source": {"target": size}}`.
pub(super) fn by_ends(table: &Value) -> Result<Vec<DemandRow>> {
    let mut rows = Vec::new();
    for (source, targets) in table.as_object().into_iter().flatten() {
        for (target, size) in targets.as_object().into_iter().flatten() {
            rows.push(demand(source, target, json::text(size))?);
        }
    }
    Ok(rows)
}

/// Reads a matrix in the order of the graph's nodes, or else rows of a source, a target and a size.
fn of_rows(rows: &[Value], graph: &Sketch) -> Result<Vec<DemandRow>> {
    let width = |row: &Value| row.as_array().map_or(0, Vec::len);
    let is_of_matrix =
        |(at, row): (usize, &Value)| width(row) == rows.len() && row[at].as_f64() == Some(0.0);
    if rows.iter().enumerate().all(is_of_matrix) {
        let name = |at: usize| match graph.nodes.get(at).filter(|node| !node.id.is_empty()) {
            Some(node) => node.id.clone(),
            None => at.to_string(),
        };
        let cells = (0..rows.len()).flat_map(|from| (0..rows.len()).map(move |to| (from, to)));
        let filled = cells.filter(|&(from, to)| rows[from][to].as_f64() != Some(0.0));
        return filled
            .map(|(from, to)| demand(&name(from), &name(to), json::text(&rows[from][to])))
            .collect();
    }
    let row = |row: &Value| match width(row) {
        2 => demand(&json::text(&row[0]), &json::text(&row[1]), "1".into()),
        3 => demand(&json::text(&row[0]), &json::text(&row[1]), json::text(&row[2])),
        _ => Err(Flaw::new(
            "It is no matrix with 0 on its diagonal, and its rows are not a source, a target and a size.",
        )),
    };
    rows.iter().map(row).collect()
}

fn demand(source: &str, target: &str, size: String) -> Result<DemandRow> {
    let place = format!("the demand {source:.40} → {target:.40}");
    let fields = vec![
        ("from", format!("{source:.1000}")),
        ("to", format!("{target:.1000}")),
        ("size", size),
    ];
    Record { place, fields }.demand(["from", "to"], &["size"])
}
