//! The two kinds of text that NetworkX writes by default, and the calls that build a graph.

use std::collections::{HashMap, HashSet};

use contraflow_core::model::Node;
use serde_json::Value;

use super::graph::Graph;
use super::{json, relaxed};
use crate::input::limits::{MOST_VALUES, check_count};
use crate::input::{Choices, Flaw, Result};
use crate::sketch::{LinkEntry, Sketch};

const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// The lines that are neither blank nor comments, each with its number.
fn lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
}

/// Whether the lines look like `A B {'km': 100}`.
pub(super) fn is_edge_list(text: &str) -> bool {
    let first = lines(text).next().filter(|(line, _)| line.ends_with('}'));
    let names = first.and_then(|(line, _)| line.split_once('{')).map_or("", |(names, _)| names);
    let is_code = names.contains(['=', '[', '*', '/'])
        || names.matches('(').count() != names.matches(')').count();
    names.split([' ', '\t', ',', ';', '|']).filter(|name| !name.is_empty()).count() > 1 && !is_code
}

pub(super) fn read_edge_list(text: &str, choices: &Choices) -> Result<Sketch> {
    check_values(text)?;
    let mut graph = Graph::new("networkx-edgelist", choices);
    for (line, number) in lines(text) {
        let place = format!("line {number}");
        let (names, attributes) = line.split_at(line.find('{').unwrap_or(line.len()));
        let [a, b] = ends(names).ok_or_else(|| {
            let message = format!(
                "\"{:.60}\" is not two names. If names hold spaces, write the list with delimiter=\";\".",
                names.trim()
            );
            Flaw::at(&place, message)
        })?;
        let attributes = match attributes {
            "" => Value::Null,
            _ => serde_json::from_str(&relaxed::to_json(attributes)).map_err(|_| {
                Flaw::at(
                    &place,
                    format!("\"{attributes:.60}\" is no dictionary of plain values. Correct it."),
                )
            })?,
        };
        let record = json::record(place, &attributes);
        graph.add_entry(record.link_between(a, b), &[], &record)?;
    }
    Ok(graph.finish())
}

/// Reads calls such as `G.add_edge("A", "B", km=100)`. `None` unless all links are added so, to one
/// graph and with plain values.
pub(super) fn read_calls(text: &str, choices: &Choices) -> Result<Option<Sketch>> {
    let is_adding = |(line, _): &(&str, usize)| line.contains(".add_") && line.contains("edge");
    let calls = || lines(text).filter(is_adding);
    // Such a list may hold the demands, which the reader of tables finds.
    let is_list = |line: &str| {
        let value = line.split_once('=').filter(|(name, _)| !name.contains('(')).map(|it| it.1);
        value.is_some_and(|value| {
            value.contains("[(") || value.contains("[[") || value.ends_with('[')
        })
    };
    if !calls().any(|(line, _)| line.contains('=')) || lines(text).any(|(line, _)| is_list(line)) {
        return Ok(None);
    }
    let mut graphs = calls().map(|(line, _)| line.split(".add_").next());
    if graphs.next().is_some_and(|first| graphs.any(|other| other != first)) {
        return Ok(None);
    }
    check_values(text)?;
    let mut graph = Graph::new("literal-edges", choices);
    graph.length_reader.own_keys = &["w"];
    for (line, number) in calls() {
        let Some(([a, b], attributes)) = arguments(line) else { return Ok(None) };
        let record = json::record(format!("line {number}"), &attributes);
        graph.add_entry(record.link_between(a, b), &[], &record)?;
    }
    Ok(Some(graph.finish()))
}

fn check_values(text: &str) -> Result<()> {
    check_count("values", text.matches([',', '{', '[', '(']).count(), MOST_VALUES)
}

/// The two ends in a call, and its keywords as an object.
fn arguments(call: &str) -> Option<([String; 2], Value)> {
    let inside = call.split_once(".add_edge(")?.1.split(" #").next()?.rsplit_once(')')?.0;
    let keywords = inside.find('=').map_or(Some(inside.len()), |at| inside[..at].rfind(','))?;
    let (ends, keywords) = inside.split_at(keywords);
    let keywords = keywords.trim_start_matches(',').replace('=', ":");
    let json = relaxed::to_json(&format!("[[{ends}], {{{keywords}}}]"));
    let (ends, attributes): ([Value; 2], Value) = serde_json::from_str(&json).ok()?;
    Some((ends.each_ref().map(json::text), attributes))
}

/// Splits the two names. The delimiter is the mark that also precedes the attributes.
fn ends(names: &str) -> Option<[String; 2]> {
    // The nodes of a grid are tuples.
    if let Some((a, b)) = names.split_once(") (") {
        return Some([format!("{a})"), format!("({}", b.trim())]);
    }
    let delimiter = names.chars().next_back().filter(|mark| ",;|\t".contains(*mark)).unwrap_or(' ');
    let names = names.split(delimiter).map(str::trim).filter(|name| !name.is_empty());
    Vec::from_iter(names.take(3).map(String::from)).try_into().ok()
}

/// An adjacency list differs from a table by NetworkX's timestamp comment, or by its shape.
pub(super) fn is_adjacency_list(text: &str, choices: &Choices) -> bool {
    if text.starts_with('#') && text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT ")) {
        return !text.contains('{') && !is_multiline(text);
    }
    choices.columns.is_none() && text.len() < MOST_VALUES && lists_neighbours(text)
}

fn names(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(SEPARATORS).map(|name| name.trim_end_matches(':')).filter(|name| !name.is_empty())
}

/// Each name begins one line, and the lines differ in length or name each link from both ends.
fn lists_neighbours(text: &str) -> bool {
    let mut nodes = HashMap::new();
    for (line, _) in lines(text) {
        let mut names = names(line);
        let (node, count) = (names.next(), names.clone().count());
        let neighbours = HashSet::<_>::from_iter(names);
        let Some(node) = node.filter(|it| neighbours.len() == count && !neighbours.contains(it))
        else {
            return false;
        };
        if nodes.is_empty() && count == 0 || nodes.insert(node, neighbours).is_some() {
            return false;
        }
    }
    let links = || nodes.iter().flat_map(|(node, all)| all.iter().map(move |it| (node, it)));
    let degrees = HashSet::<_>::from_iter(nodes.values().map(HashSet::len));
    // Lines that all name every node may be the rows of a matrix.
    degrees.iter().any(|&degree| degree > 1)
        && degrees.iter().any(|&degree| degree + 1 < nodes.len())
        && links().all(|(_, neighbour)| nodes.contains_key(neighbour))
        && (degrees.len() > 1 || links().all(|(node, neighbour)| nodes[neighbour].contains(node)))
}

/// In the multiline form, a node and its degree precede a line for each neighbour.
fn is_multiline(text: &str) -> bool {
    let mut lines = lines(text).map(|(line, _)| line.split_once(' '));
    while let Some(node) = lines.next() {
        let Some(degree) = node.and_then(|(_, degree)| degree.parse().ok()) else { return false };
        if lines.by_ref().take(degree).filter(Option::is_none).count() < degree {
            return false;
        }
    }
    true
}

/// Reads lines of a node followed by its neighbours.
pub(super) fn read_adjacency_list(text: &str) -> Result<Sketch> {
    check_count("values", text.matches(SEPARATORS).count() + text.lines().count(), MOST_VALUES)?;
    let mut sketch = Sketch::of("networkx-adjlist");
    sketch.note("Read each line as a node and its neighbours.");
    for (line, number) in lines(text) {
        let mut names = names(line);
        let Some(node) = names.next().map(|name| format!("{name:.200}")) else { continue };
        sketch.links.extend(names.map(|it| LinkEntry::new(format!("line {number}"), &node, it)));
        sketch.nodes.push(Node::named(node));
    }
    Ok(sketch)
}
