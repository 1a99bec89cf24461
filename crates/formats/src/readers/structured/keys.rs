//! What the keys of a graph's nodes and links mean: the same as they would in a table's header.

use std::collections::HashMap;

use super::record::Record;
use crate::input::Column;
use crate::readers::table::words;
use crate::sketch::LineField;
use crate::sketch::ducts::DuctField;

/// Real files have a few dozen keys. Any beyond this are ignored, to bound the time per field.
const MOST_KEYS: usize = 2000;

#[derive(Clone, Copy, Default)]
pub(super) struct Meaning {
    pub column: Option<Column>,
    /// The km in the unit that the key names.
    pub km: Option<f64>,
    /// Higher for a key that names the whole length of the fibre.
    pub length_preference: i8,
    pub is_span_length: bool,
    pub is_span_count: bool,
    pub is_medium: bool,
    /// Whether the key gives a fact of the duct or the line.
    pub is_fact: bool,
}

#[derive(Default)]
pub(super) struct Keys(HashMap<String, Meaning>);

impl Keys {
    pub fn meaning(&mut self, key: &str) -> Meaning {
        if let Some(&meaning) = self.0.get(key) {
            return meaning;
        }
        if self.0.len() == MOST_KEYS {
            return Meaning::default();
        }
        let meaning = Meaning {
            column: words::column(key),
            km: words::km_in(key),
            length_preference: words::length_preference(key),
            is_span_length: words::is_span_length(key),
            is_span_count: words::is_span_count(key),
            is_medium: words::is_medium(key),
            is_fact: DuctField::named(key).is_some() || LineField::named(key).is_some(),
        };
        self.0.insert(key.into(), meaning);
        meaning
    }

    /// The plainest of a record's keys that mean this column and have a value.
    pub fn find<'a>(&mut self, record: &Record<'a>, column: Column) -> Option<&'a str> {
        let filled = record.fields.iter().filter(|(_, value)| !value.trim().is_empty());
        let keys =
            filled.map(|&(key, _)| key).filter(|key| self.meaning(key).column == Some(column));
        keys.min_by_key(|&key| (key != column.name(), key.len() == 1, key.len()))
    }

    /// The keys that name the two ends of a link.
    pub fn ends<'a>(&mut self, record: &Record<'a>) -> Option<[&'a str; 2]> {
        Some([self.find(record, Column::Source)?, self.find(record, Column::Target)?])
    }
}
