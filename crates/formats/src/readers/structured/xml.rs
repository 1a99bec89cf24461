//! XML within limits, for the formats that use it.

use roxmltree::{Document, Node, ParsingOptions};

use super::record::Record;
use crate::input::limits::{MOST_DEPTH, MOST_VALUES, too_deep};
use crate::input::text::Lines;
use crate::input::{Flaw, Result};

/// The parser compares each attribute of an element with every other.
const MOST_ATTRIBUTES: usize = 256;

pub(super) struct Xml<'a> {
    document: Document<'a>,
    lines: Lines,
}

pub(super) fn matches(text: &str) -> bool {
    let text = text.trim_start();
    let tag_ends_line = text.lines().next().is_some_and(|line| line.trim_end().ends_with('>'));
    ["<?", "<!", "<graphml", "<network"].iter().any(|start| text.starts_with(start))
        || text.starts_with('<') && tag_ends_line
}

impl<'a> Xml<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        // A declaration must come first, but pasted text often begins with a blank line.
        let padding = text.find("<?xml").filter(|&at| text[..at].trim().is_empty()).unwrap_or(0);
        let (skipped, text) = (text[..padding].matches('\n').count(), &text[padding..]);
        let lines = Lines::of(text, skipped);
        check_shape(text, &lines)?;
        let nodes_limit = MOST_VALUES as u32;
        let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
        let document = Document::parse_with_options(text, options).map_err(|error| {
            let place = match error {
                roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
                    lines.place(text.len())
                }
                _ => format!("line {}", skipped + error.pos().row as usize),
            };
            let message = format!("The XML cannot be read: {error}. Mend it, or export it again.");
            Flaw::at(place, message)
        })?;
        Ok(Self { document, lines })
    }

    pub fn root(&self) -> Node<'_, 'a> {
        self.document.root_element()
    }

    /// An element's attributes, as fields.
    pub fn record<'s>(&'s self, element: Node<'s, 'a>) -> Record<'s> {
        let fields = element.attributes().map(|it| (it.name(), it.value().into())).collect();
        Record { place: self.lines.place(element.range().start), fields }
    }
}

/// The elements of a name at any depth, in whatever namespace.
pub(super) fn all<'a, 'i>(within: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    within.descendants().filter(move |node| node.tag_name().name() == name)
}

pub(super) fn children<'a, 'i>(of: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    of.children().filter(move |node| node.tag_name().name() == name)
}

/// Refuses what would take the parser too much stack, time or memory.
fn check_shape(text: &str, lines: &Lines) -> Result<()> {
    let (mut rest, mut depth) = (text, 0_usize);
    while let Some((_, tag)) = rest.split_once('<') {
        let place = || lines.place(text.len() - tag.len());
        let after = |end| tag.split_once(end).map_or("", |(_, rest)| rest);
        rest = if let Some(comment) = tag.strip_prefix("!--") {
            comment.split_once("-->").map_or("", |(_, rest)| rest)
        } else if tag.starts_with("![CDATA[") {
            after("]]>")
        } else if tag.starts_with('?') {
            after("?>")
        } else if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
            tag
        } else {
            let (inside, rest, values) = split_tag(tag);
            if tag.starts_with('!') && inside.contains('[') {
                let message = "The XML defines its own entities or rules. Remove its DOCTYPE.";
                return Err(Flaw::at(place(), message));
            }
            if values > MOST_ATTRIBUTES {
                let message =
                    format!("An element has over {MOST_ATTRIBUTES} attributes. Remove some.");
                return Err(Flaw::at(place(), message));
            }
            depth += usize::from(!inside.ends_with('/') && !tag.starts_with('!'));
            if depth > MOST_DEPTH {
                return Err(too_deep(place()));
            }
            rest
        };
    }
    Ok(())
}

/// The inside of a tag, the text after it, and the number of its quoted values.
fn split_tag(tag: &str) -> (&str, &str, usize) {
    let (mut quote, mut values) = (None, 0);
    for (at, byte) in tag.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return (&tag[..at], &tag[at + 1..], values),
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    (tag, "", values)
}
