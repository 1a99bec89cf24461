//! SNDlib's native text: sections in round brackets, with an entry on each line.

use contraflow_core::model::{Node, Position};

use super::record::Record;
use super::sndlib_xml::{note_costs, unit_of};
use crate::input::{Flaw, Result};
use crate::sketch::Sketch;

const ENDS: [&str; 2] = ["source", "target"];

pub(super) fn matches(text: &str) -> bool {
    let opens_nodes = |line: &str| {
        line.trim().strip_prefix("NODES").is_some_and(|rest| rest.trim_start().starts_with('('))
    };
    text.trim_start().starts_with("?SNDlib") || text.lines().any(opens_nodes)
}

pub(super) fn read(text: &str) -> Result<Sketch> {
    let mut sketch =
        Sketch { unit: unit_of(""), may_be_degrees: true, ..Sketch::of("sndlib-native") };
    let (mut section, mut depth) = (("", 0), 0_usize);
    for (line, number) in text.lines().zip(1_usize..) {
        let line = line.split('#').next().unwrap_or_default().trim();
        let mut words = line
            .split(|next: char| next.is_whitespace() || "()".contains(next))
            .filter(|word| !word.is_empty())
            .peekable();
        if depth == 0 && line.contains('(') {
            section = (words.next().unwrap_or_default(), number);
        } else if depth != 1 {
            words.by_ref().for_each(drop);
        }
        depth = (depth + line.matches('(').count()).saturating_sub(line.matches(')').count());
        if words.peek().is_none() {
            continue;
        }
        let record = |keys: &[&'static str]| {
            let fields = keys.iter().copied().zip(words.map(String::from)).collect();
            Record { place: format!("line {number}"), fields }
        };
        match section.0 {
            "META" => {
                if let Some(("unit", unit)) = line.split_once('=').map(|(a, b)| (a.trim(), b)) {
                    sketch.unit = unit_of(unit);
                }
            }
            "NODES" => {
                let node = record(&["id", "longitude", "latitude"]);
                let point = node.pair(&["longitude"], &["latitude"])?;
                let position = point.map(|(x, y)| Position::Plane { x, y });
                sketch.nodes.push(Node { position, ..Node::named(node.required(&["id"])?) });
            }
            "LINKS" => sketch.links.push(record(&["id", "source", "target"]).link(ENDS, None)?),
            "DEMANDS" => {
                let demand = record(&["id", "source", "target", "routing unit", "demand value"]);
                sketch.demands.push(demand.demand(ENDS, &["demand value"])?);
            }
            _ => {}
        }
    }
    if depth > 0 {
        let (name, number) = section;
        let message = format!(
            "The section \"{name:.40}\" never ends. Add the missing \")\", or fetch the whole file."
        );
        return Err(Flaw::at(format!("line {number}"), message));
    }
    note_costs(&mut sketch);
    Ok(sketch)
}
