//! JSON within limits, for the formats that use it.

use serde_json::Value;

use super::record::Record;
use crate::ReadError;
use crate::limits::{MOST_VALUES, check_count};

/// A table may begin with a bracket too, as in "[draft] Links".
pub(super) fn matches(text: &str) -> bool {
    let mut marks = text.chars().filter(|character| !character.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), None | Some('"' | '\'' | '}' | '/')) | (Some('['), Some('{' | '[' | ']'))
    )
}

pub(super) fn parse(file: &str, text: &str) -> Result<Value, ReadError> {
    let values = text.bytes().filter(|byte| b",[{".contains(byte)).count();
    check_count(file, "values", values, MOST_VALUES)?;
    // Python writes a missing number as NaN, which JSON lacks.
    let lenient = |_| serde_json::from_str(&text.replace(": NaN", ": null"));
    serde_json::from_str(text).or_else(lenient).map_err(|error| {
        let message = format!("The JSON cannot be read: {error}. Mend it, or export it again.");
        ReadError::at(file, format!("line {}", error.line()), message)
    })
}

/// A value as a name, so that the id 7 and the id "7" are one node.
pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

pub(super) fn record<'a>(file: &'a str, place: String, object: &'a Value) -> Record<'a> {
    let fields = object.as_object().into_iter().flatten().filter(|(_, value)| !value.is_object());
    Record { file, place, fields: fields.map(|(key, value)| (key.as_str(), text(value))).collect() }
}

/// The entries of the list `key`, each as a record and as it is.
pub(super) fn entries<'a>(
    file: &'a str,
    document: &'a Value,
    key: &'a str,
) -> impl Iterator<Item = (Record<'a>, &'a Value)> {
    let list = document[key].as_array().into_iter().flatten().zip(1_usize..);
    list.map(move |(entry, at)| (record(file, format!("entry {at} of \"{key}\""), entry), entry))
}
