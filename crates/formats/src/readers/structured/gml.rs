//! GML: nested lists of keys and values.

use super::graph::Graph;
use super::record::Record;
use crate::input::limits::{MOST_DEPTH, MOST_VALUES, check_count, too_deep};
use crate::input::text::Lines;
use crate::input::{Choices, Flaw, Result};
use crate::sketch::Sketch;

/// GML's words, brackets and quoted strings, each with its offset.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, next)| next.trim_start());
        }
        let end = match rest.chars().next()? {
            '[' | ']' => Some(1),
            '"' => rest[1..].find('"').map(|end| end + 2),
            _ => rest.find(|next: char| next.is_whitespace() || "[]\"".contains(next)),
        };
        let (offset, token) = (text.len() - rest.len(), &rest[..end.unwrap_or(rest.len())]);
        rest = &rest[token.len()..];
        Some((offset, token))
    })
}

/// A few pairs, such as the creator, may come before the graph.
pub(super) fn matches(text: &str) -> bool {
    let head = Vec::from_iter(tokens(text).take(24).map(|(_, token)| token.to_lowercase()));
    head.chunks(2).any(|pair| pair == ["graph", "["])
}

pub(super) fn read(text: &str, choices: &Choices) -> Result<Sketch> {
    check_count("values", tokens(text).count() / 2, MOST_VALUES)?;
    let (lines, mut tokens) = (Lines::of(text, 0), tokens(text));
    let mut graph = Graph::new("gml", choices);
    let mut open: Vec<(&str, Record)> = Vec::new();
    let (mut groups, mut graphs, mut is_drawing) = (Vec::new(), Vec::new(), false);
    while let Some((offset, key)) = tokens.next() {
        let fail = |message: String| Flaw::at(lines.place(offset), message);
        if key == "]" {
            let (name, record) =
                open.pop().ok_or_else(|| fail("This \"]\" closes nothing. Remove it.".into()))?;
            match (name.to_lowercase().as_str(), open.as_mut_slice()) {
                ("graph", []) => graphs.push(record.place),
                ("node" | "edge", [_]) if !graphs.is_empty() => {}
                ("node", [_]) if record.text(&["isGroup"]).is_some_and(|it| it == "1") => {
                    groups.push(record.text(&["label", "id"]).unwrap_or_default());
                }
                ("node", [_]) => graph.add_node(record.text(&["id"]), &record)?,
                ("edge", [(_, whole)]) => {
                    graph.describe(whole);
                    whole.fields.clear();
                    graph.add_link(["source", "target"], &record)?;
                }
                ("graphics", [_, (_, owner)]) => {
                    // A shape with a width is drawn in pixels.
                    is_drawing |= record.find(&["w"]).is_some();
                    owner.fields.extend(
                        record.fields.into_iter().filter(|(key, _)| ["x", "y"].contains(key)),
                    );
                }
                _ => {}
            }
            continue;
        }
        let is_key = key.starts_with(|first: char| first.is_alphabetic() || first == '_');
        match tokens.next().map(|(_, value)| value).filter(|&value| is_key && value != "]") {
            Some("[") if open.len() == MOST_DEPTH => {
                return Err(too_deep(lines.place(offset)));
            }
            Some("[") => {
                open.push((key, Record { place: lines.place(offset), fields: Vec::new() }));
            }
            Some(value) => {
                if let Some((_, record)) = open.last_mut() {
                    record.fields.push((key, unescape(value.trim_matches('"'))));
                }
            }
            None => {
                return Err(fail(format!(
                    "\"{key:.40}\" is not a key with a value. Put text in quotes, and give each key one value."
                )));
            }
        }
    }
    if let Some((name, record)) = open.last() {
        return Err(record.error(format!(
            "The file ends inside this \"{name:.40}\". Add the missing \"]\", or fetch the whole file."
        )));
    }
    graph.sketch.tally("Further graphs, skipped", graphs.iter().skip(1));
    graph.sketch.may_be_degrees = !is_drawing;
    graph.sketch.tally("Groups, which are not nodes", &groups);
    Ok(graph.finish())
}

/// GML writes quotes and all but ASCII as HTML's entities.
fn unescape(text: &str) -> String {
    html_escape::decode_html_entities(text).into_owned()
}
