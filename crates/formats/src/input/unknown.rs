//! Recognises unsupported formats and names them, so that nobody looks for a fault in the file.

use super::{Flaw, Result};

const KNOWN: &str = "tables as text or workbooks (CSV, xls, xlsx, ods), GML, GraphML, GeoJSON, the JSON of NetworkX and Cytoscape, SNDlib, GNPy, Net2Plan, Flex Net Sim, SNetS, FlexGridSim, the Open Fibre Data Standard and its own plan files";

pub(crate) const PLAN_FORMAT: &str = "contraflow-plan";
/// The page's file of a whole project, which only the page reads.
pub(crate) const PROJECT_FORMAT: &str = "contraflow-project";
pub(crate) const PROJECT_ADVICE: &str =
    "This is a project of the page. Open it there, and export its plan, network or demands.";

const SIGNATURES: [(&[u8], &str); 8] = [
    (b"\x1f\x8b", "a gzip archive; unpack it first"),
    (b"7z\xbc\xaf", "a 7z archive; unpack it first"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"SQLite format", "a database"),
    (b"MATLAB 5.0 MAT", "MATLAB's own data"),
    (b"{\\rtf", "an RTF document"),
];

/// `what` ends the sentence "It is …".
pub(crate) fn error(what: &str) -> Flaw {
    let message = format!(
        "The format is not one that Contraflow knows: it is {what}. Contraflow reads {KNOWN}. The simplest is a table headed source,target,km."
    );
    Flaw::new(message)
}

pub(crate) fn check_bytes(bytes: &[u8]) -> Result<()> {
    let known = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    known.map_or(Ok(()), |(_, what)| Err(error(what)))
}

/// Refuses the languages that would pass for a table of odd names.
pub(crate) fn check_text(text: &str) -> Result<()> {
    let lines = Vec::from_iter(content_lines(text).take(200));
    let most = |test: fn(&str) -> bool| {
        let count = lines.iter().filter(|line| test(line)).count();
        count > 1 && 3 * count > 2 * lines.len()
    };
    let opening = lines.first().and_then(|line| line.split([' ', '{']).next());
    let directions = ["graph LR", "graph TD", "graph TB", "graph RL", "graph BT", "flowchart"];
    let what = if lines.first().is_some_and(|line| directions.iter().any(|it| line.starts_with(it)))
        && !lines[0].contains('{')
    {
        "a diagram of Mermaid"
    } else if is_dot(text) {
        "Graphviz's DOT"
    } else if opening == Some("LEDA.GRAPH") {
        "a graph of LEDA"
    } else if text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT ")) {
        "NetworkX's multiline adjacency list; write an edge list instead"
    } else if lines.iter().take(5).any(|line| has_key(line, '=') && line.contains('[')) {
        "code that works out its table; paste the result instead"
    } else if most(|line| line.starts_with("- ") || has_key(line, ':')) && most(is_worded) {
        "YAML, or a list of keys and values"
    } else if most(|line| line.starts_with('[') || has_key(line, '=')) {
        "a list of keys and values"
    } else if matches!(opening, Some("\\begin" | "\\documentclass")) {
        "LaTeX"
    } else if lines.iter().any(|line| line.ends_with('{')) && lines.contains(&"}") {
        "code in braces, such as OMNeT++'s NED"
    } else if is_lgl(text) {
        "LGL, as igraph writes it; write NCOL or GraphML instead"
    } else {
        return Ok(());
    };
    Err(error(what))
}

/// The lines that are neither blank nor comments.
fn content_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%', '/', ';']))
}

pub(crate) fn is_dot(text: &str) -> bool {
    let opening = content_lines(text).next().and_then(|line| line.split([' ', '{']).next());
    matches!(opening, Some("graph" | "digraph" | "strict"))
        && content_lines(text)
            .take(2)
            .any(|line| line.trim_end_matches('}').ends_with('{') || line.contains("--"))
        && !content_lines(text)
            .next()
            .is_some_and(|line| line.starts_with("graph [") || line.contains('='))
}

/// In LGL each node stands in a comment, above its neighbours.
fn is_lgl(text: &str) -> bool {
    let hubs = Vec::from_iter(text.lines().take(200).filter_map(|line| line.strip_prefix("# ")));
    let (mut hub, mut names_a_hub) = (None, false);
    for (at, line) in text.lines().take(200).enumerate() {
        match Vec::from_iter(line.split([' ', ',', '\t', ';']).take(3))[..] {
            ["#", name] if at != 1 => hub = Some(name),
            [name, weight]
                if weight.parse::<f64>().is_ok()
                    && hub.is_some_and(|it| it != name)
                    && name != "#" =>
            {
                names_a_hub |= hubs.contains(&name);
            }
            _ => return false,
        }
    }
    names_a_hub
}

fn has_key(line: &str, mark: char) -> bool {
    let key = line.split_once(mark).map(|(key, _)| key.trim_end());
    key.is_some_and(|key| key.chars().all(|it| it.is_alphanumeric() || "_-.".contains(it)))
}

/// Rows of a matrix may begin with a dash too.
fn is_worded(line: &str) -> bool {
    line.contains(|it: char| it.is_alphabetic() || it == '[')
}
