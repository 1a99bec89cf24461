//! The files that a user has opened, with how to read them, packed for a link or a browser's storage.
//!
//! Links keep this for good. It is a raw DEFLATE stream of one line of JSON, which lists the files,
//! and then their bytes one after another.

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec_with_limit;
use serde::{Deserialize, Serialize};

use crate::input::{Choices, MOST_OWN_BYTES};

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
    pub choices: Choices,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    name: String,
    size: usize,
    columns: Option<Vec<String>>,
    table: Option<String>,
    length_unit: Option<String>,
    /// Written only if set, so that a link without it keeps its bytes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    keep_parallel: bool,
    /// Whether names and parallel links are read. The releases that read neither did not write this,
    /// and their files must give the same network as then, or the plans stored with them would not fit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    names_and_parallel_links: bool,
}

pub fn pack(sources: &[Source]) -> Vec<u8> {
    let entry = |Source { name, bytes, choices }: &Source| Entry {
        name: name.clone(),
        size: bytes.len(),
        columns: choices
            .columns
            .as_ref()
            .map(|columns| columns.iter().map(|column| column.name().into()).collect()),
        table: choices.kind.map(|kind| kind.name().into()),
        length_unit: choices.length_unit.map(|unit| unit.name().into()),
        keep_parallel: choices.keep_parallel,
        names_and_parallel_links: !choices.as_released,
    };
    let mut plain =
        serde_json::to_vec(&Vec::from_iter(sources.iter().map(entry))).unwrap_or_default();
    plain.push(b'\n');
    sources.iter().for_each(|source| plain.extend(&source.bytes));
    // Only a bundle that may fit in a link is worth the slowest compression.
    compress_to_vec(&plain, if plain.len() < 1 << 20 { 9 } else { 1 })
}

/// The files in a bundle, or `None` if it is damaged.
pub fn unpack(bundle: &[u8]) -> Option<Vec<Source>> {
    let plain = decompress_to_vec_with_limit(bundle, MOST_OWN_BYTES).ok()?;
    let (list, rest) = plain.split_at(plain.iter().position(|&byte| byte == b'\n')?);
    let mut rest = &rest[1..];
    let source = |entry: Entry| {
        let Entry { name, size, columns, table, length_unit, keep_parallel, .. } = entry;
        let choices = Choices {
            columns: columns
                .map(|names| names.iter().map(|name| name.parse()).collect())
                .transpose()
                .ok()?,
            kind: table.map(|name| name.parse()).transpose().ok()?,
            length_unit: length_unit.map(|name| name.parse()).transpose().ok()?,
            keep_parallel,
            as_released: !entry.names_and_parallel_links,
        };
        Some(Source { name, bytes: rest.split_off(..size)?.to_vec(), choices })
    };
    serde_json::from_slice::<Vec<Entry>>(list).ok()?.into_iter().map(source).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Column, LengthUnit, TableKind};

    #[test]
    fn files_come_back_whole_and_a_cut_bundle_is_refused() {
        let choices = Choices {
            columns: Some(Column::ALL.to_vec()),
            kind: Some(TableKind::Demands),
            length_unit: Some(LengthUnit::Miles),
            keep_parallel: true,
            ..Choices::default()
        };
        let sources = [
            Source { name: "a\n.csv".into(), bytes: b"\n\xff\0".to_vec(), choices },
            Source { name: "b".into(), bytes: b"A,B,1".to_vec(), choices: Choices::default() },
        ];
        let bundle = pack(&sources);
        assert_eq!(unpack(&bundle).unwrap(), sources);
        assert!((0..bundle.len() - 1).all(|length| unpack(&bundle[..length]).is_none()));
    }

    #[test]
    fn a_released_bundle_keeps_its_bytes() {
        let source = Source {
            name: "b".into(),
            bytes: b"A,B".into(),
            choices: Choices { as_released: true, ..Choices::default() },
        };
        let plain = decompress_to_vec_with_limit(&pack(&[source]), 1000).unwrap();
        let list = r#"[{"name":"b","size":3,"columns":null,"table":null,"length_unit":null}]"#;
        assert_eq!(plain, format!("{list}\nA,B").as_bytes());
    }
}
