//! Plain CSV: `source,target,km` or `source,target,slots`.

use std::collections::BTreeMap;

use contraflow_core::{Link, Network, Node};

use crate::import::DemandRow;
use crate::{DemandList, Import, ReadError};

const HEADERS: &str =
    "Begin it with the line source,target,km for a network or source,target,slots for demands.";

type Row = (u64, [String; 3]);

pub(crate) fn read(file: &str, text: &str) -> Result<Import, ReadError> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let mut rows: Vec<Row> = Vec::new();
    for record in reader.records() {
        let record = record.map_err(|error| ReadError::new(file, error.to_string()))?;
        let line = record.position().map_or(0, csv::Position::line);
        let cells = [0, 1, 2].map(|column| record.get(column).unwrap_or_default().to_owned());
        if cells.iter().all(|cell| !cell.is_empty()) {
            rows.push((line, cells));
        } else if record.iter().any(|cell| !cell.is_empty()) {
            let row = Vec::from_iter(&record).join(",");
            return Err(ReadError::on_line(
                file,
                line,
                format!(
                    "The row \"{row:.60}\" lacks a cell. Give a source, a target and a number, with commas between them, or remove the row."
                ),
            ));
        }
    }
    let Some(((_, header), rows)) = rows.split_first().filter(|(_, rows)| !rows.is_empty()) else {
        return Err(ReadError::new(
            file,
            format!("The file is empty. {HEADERS} Then add a row for each."),
        ));
    };
    match header.join(",").to_lowercase().as_str() {
        "source,target,km" => network(file, rows),
        "source,target,slots" => demands(file, rows),
        other => Err(ReadError::on_line(
            file,
            1,
            format!("The header \"{other}\" is not known. {HEADERS}"),
        )),
    }
}

fn network(file: &str, rows: &[Row]) -> Result<Import, ReadError> {
    let mut names: Vec<&String> = rows.iter().flat_map(|(_, cells)| &cells[..2]).collect();
    names.sort_by_cached_key(|name| natural_key(name));
    names.dedup();
    let index: BTreeMap<_, _> = names.iter().copied().zip(0..).collect();
    let mut links = Vec::new();
    for (line, [a, b, km]) in rows {
        let bad = || {
            ReadError::on_line(
                file,
                *line,
                format!(
                    "The length \"{km}\" is negative or not a number. Give it in km, 0 or more."
                ),
            )
        };
        let km = km.parse::<f64>().ok().filter(|km| *km >= 0.0).ok_or_else(bad)?;
        links.push(Link { a: index[a], b: index[b], metres: (km * 1000.0).round() as u64 });
    }
    let network = Network { nodes: names.into_iter().map(Node::named).collect(), links };
    Ok(Import { format: "csv-edges".into(), network: Some(network), ..Import::default() })
}

fn demands(file: &str, rows: &[Row]) -> Result<Import, ReadError> {
    let demand = |(line, [source, target, slots]): &Row| {
        let bad = |_| {
            ReadError::on_line(
                file,
                *line,
                format!("\"{slots}\" is not a number of slots. Give a whole number, 1 or more."),
            )
        };
        Ok(DemandRow {
            line: *line,
            source: source.clone(),
            target: target.clone(),
            slots: slots.parse().map_err(bad)?,
        })
    };
    let demands =
        DemandList { file: file.into(), rows: rows.iter().map(demand).collect::<Result<_, _>>()? };
    Ok(Import { format: "csv-demands".into(), demands: Some(demands), ..Import::default() })
}

/// Sorts runs of digits by value, so that N2 comes before N10.
fn natural_key(name: &str) -> (Vec<(usize, Vec<u8>)>, String) {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        let digits: Vec<u8> = run.iter().copied().skip_while(|&byte| byte == b'0').collect();
        (if run[0].is_ascii_digit() { digits.len() } else { usize::MAX }, digits)
    };
    (runs.map(key).collect(), name.into())
}
