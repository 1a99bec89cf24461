//! JSON within limits, for the formats that use it.

use std::collections::VecDeque;

use serde_json::{Deserializer, Value};

use super::record::Record;
use super::relaxed;
use crate::input::blanks::is_one_of;
use crate::input::limits::{MOST_VALUES, check_count};
use crate::input::{Flaw, Result};
use crate::readers::table::literal::literal_start;

/// Objects that only group some fields of a node or a link.
pub(super) const WRAPPERS: [&str; 10] = [
    "data",
    "properties",
    "attributes",
    "attrs",
    "metadata",
    "params",
    "location",
    "position",
    "pos",
    "coordinates",
];
/// How deep a format's own object may lie inside the wrappers of an API or a program.
const MOST_WRAPPINGS: usize = 4;

/// Where the JSON begins, after any comments and assignment. `None` if the value has no objects,
/// and so is a table.
pub(super) fn start(text: &str) -> Option<usize> {
    let first = literal_start(text)?;
    let brace = first + text[first..].find('{')?;
    let has_objects = match text[brace + 1..].trim_start().chars().next() {
        None | Some('}' | '/' | '#') => true,
        // A set, or MATLAB's list of names, has no keys.
        Some('"' | '\'') => text[brace..].split_once('}').is_none_or(|(it, _)| it.contains(':')),
        Some('{' | '(') => false,
        _ => text[brace..].contains(':'),
    };
    // Code may have lists of other things before it.
    let statement = text[..brace]
        .rfind('=')
        .and_then(|at| text[..at].rfind('\n'))
        .filter(|&at| at > first && is_code(text, first));
    has_objects
        .then(|| statement.and_then(|at| Some(at + literal_start(&text[at..])?)).unwrap_or(first))
}

/// Whether a value is assigned or passed to a function.
fn is_code(text: &str, start: usize) -> bool {
    text[..start].trim_end_matches(' ').ends_with(['=', '('])
}

/// Several values, as in JSON Lines, make a list.
pub(super) fn parse(text: &str, start: usize) -> Result<Value> {
    let values = text.bytes().filter(|byte| b",[{(".contains(byte)).count();
    check_count("values", values, MOST_VALUES)?;
    let relaxed = |_| {
        // Any bracket left over closes a call, as of `add_edges_from`.
        let calls = "call("
            .repeat(text[..start].rsplit('\n').next().unwrap_or_default().matches('(').count());
        let lines = "\n".repeat(text[..start].matches('\n').count());
        let json = relaxed::to_json(&format!("{lines}{calls}{}", &text[start..]));
        let most = if is_code(text, start) { 1 } else { usize::MAX };
        let mut values =
            Deserializer::from_str(&json).into_iter().take(most).collect::<Result<Vec<_>, _>>()?;
        Ok(if values.len() == 1 { values.remove(0) } else { Value::Array(values) })
    };
    serde_json::from_str(text).or_else(relaxed).map_err(|error: serde_json::Error| {
        // The column is that of the rewritten text.
        let cause = error.to_string();
        let cause = cause.split(" at line").next().unwrap_or_default();
        let message = format!("The JSON cannot be read: {cause}. Mend it, or export it again.");
        Flaw::at(format!("line {}", error.line()), message)
    })
}

/// The outermost object that passes a test.
pub(super) fn find(document: &Value, test: impl Fn(&Value) -> bool) -> Option<&Value> {
    let mut queue = VecDeque::from([(document, 0)]);
    while let Some((value, depth)) = queue.pop_front() {
        if test(value) {
            return Some(value);
        }
        let alone = value.as_array().filter(|list| list.len() == 1).into_iter().flatten();
        let inner = value.as_object().into_iter().flat_map(|object| object.values()).chain(alone);
        let inner =
            inner.filter(|inner| depth < MOST_WRAPPINGS && (inner.is_object() || inner.is_array()));
        queue.extend(inner.map(|inner| (inner, depth + 1)));
    }
    None
}

/// A field under this name, with or without the prefix that YANG gives it.
pub(super) fn field<'a>(object: &'a Value, name: &str) -> &'a Value {
    let mut fields = object.as_object().into_iter().flatten();
    let found = fields
        .find(|(key, _)| key.rsplit(':').next().is_some_and(|key| key.eq_ignore_ascii_case(name)));
    found.map_or(&Value::Null, |(_, value)| value)
}

/// The keys of an object that have a value, and are not among these.
pub(super) fn other_keys<'a>(
    object: &'a Value,
    known: &'a [&str],
) -> impl Iterator<Item = &'a str> {
    let fields = object.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    fields
        .map(|(key, _)| key.rsplit(':').next().unwrap_or(key))
        .filter(|key| !is_one_of(key, known))
}

/// The keys of an object that hold lists or objects of their own, but for those that are used.
pub(super) fn other_parts(
    object: &Value,
    is_used: impl Fn(&str) -> bool,
) -> impl Iterator<Item = &String> {
    let is_part = |value: &Value| {
        let inner = value.as_array().and_then(|list| list.first());
        let mut inner =
            inner.into_iter().chain(value.as_object().into_iter().flat_map(|it| it.values()));
        inner.any(|inner| inner.is_object() || inner.is_array())
    };
    let fields = object.as_object().into_iter().flatten();
    fields.filter(move |(key, value)| is_part(value) && !is_used(key)).map(|(key, _)| key)
}

/// A value as a name or a figure. The id 7 and the id "7" are one node, and an object stands for its id.
pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Object(fields) if fields.contains_key("value") && !fields.contains_key("id") => {
            let unit = fields.get("unit").or(fields.get("units")).map(text).unwrap_or_default();
            format!("{} {unit}", text(&value["value"]))
        }
        Value::Object(fields) => {
            fields.get("id").or(fields.get("name")).map(text).unwrap_or_default()
        }
        other => other.to_string(),
    }
}

pub(super) fn record<'a>(place: String, object: &'a Value) -> Record<'a> {
    let own = || object.as_object().into_iter().flatten();
    let wrapped = own().filter(|(key, _)| WRAPPERS.contains(&key.as_str()));
    let wrapped = wrapped.filter_map(|(_, wrapper)| wrapper.as_object()).flatten();
    let fields = own().chain(wrapped).map(|(key, value)| (key.as_str(), text(value)));
    Record { place, fields: fields.collect() }
}

/// The entries of the list `key`, each as a record and as JSON. The list may be an object keyed by
/// id.
pub(super) fn entries<'a>(
    document: &'a Value,
    key: &'a str,
) -> impl Iterator<Item = (Record<'a>, &'a Value)> {
    let list = if document.is_array() { document } else { field(document, key) };
    entries_of(list, key)
}

/// As [`entries`], for the list itself.
pub(super) fn entries_of<'a>(
    list: &'a Value,
    key: &'a str,
) -> impl Iterator<Item = (Record<'a>, &'a Value)> {
    let listed = list.as_array().into_iter().flatten().map(|entry| (None, entry));
    let keyed = list.as_object().into_iter().flatten().map(|(id, entry)| (Some(id), entry));
    listed.chain(keyed).zip(1_usize..).map(move |((id, entry), at)| {
        let mut record = record(format!("entry {at} of \"{key:.40}\""), entry);
        record.fields.extend(id.map(|id| ("id", id.clone())));
        (record, entry)
    })
}
