use contraflow_core::model::{Link, Network, Node, Position};

use crate::sketch::ducts::DuctField;
use crate::sketch::lines::LineField;

/// The creator tells our reader that the ids are names, which labels must not replace, and that each
/// edge is a link of its own.
const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="creator" for="graph" attr.name="Creator" attr.type="string"/>
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="lat" for="node" attr.name="Latitude" attr.type="double"/>
  <key id="lon" for="node" attr.name="Longitude" attr.type="double"/>
  <key id="x" for="node" attr.name="x" attr.type="double"/>
  <key id="y" for="node" attr.name="y" attr.type="double"/>
  <key id="km" for="edge" attr.name="km" attr.type="double"/>
"#;
const NAME: &str = "  <key id=\"name\" for=\"edge\" attr.name=\"name\" attr.type=\"string\"/>\n";
const GRAPH: &str = r#"  <graph edgedefault="undirected">
    <data key="creator">Contraflow</data>
"#;

/// The network as GraphML, which reads back the same.
pub fn graphml(network: &Network) -> String {
    let facts = DuctField::given_in(network);
    let of_lines = LineField::given_in(network);
    let edge = |link: &Link| {
        let [a, b] = [link.a, link.b].map(|node| escape(network.name(node)));
        let duct = facts
            .iter()
            .filter_map(|fact| Some(data(fact.name(), escape(&fact.text(&link.duct)?))));
        let line =
            of_lines.iter().filter_map(|fact| Some(data(fact.name(), fact.text(&link.line)?)));
        format!(
            "    <edge source=\"{a}\" target=\"{b}\">{}{}{}</edge>\n",
            data("km", link.length.km()),
            String::from_iter(duct.chain(line)),
            link.name.as_ref().map(|name| data("name", escape(name))).unwrap_or_default(),
        )
    };
    let body = network.nodes.iter().map(node).chain(network.links.iter().map(edge));
    let mut keys =
        String::from_iter(facts.iter().copied().map(|fact| key(fact.name(), kind(fact))));
    keys.extend(of_lines.iter().map(|fact| key(fact.name(), "string")));
    keys.extend(network.links.iter().any(|link| link.name.is_some()).then_some(NAME));
    format!("{HEAD}{keys}{GRAPH}{}  </graph>\n</graphml>\n", String::from_iter(body))
}

fn kind(fact: DuctField) -> &'static str {
    match fact {
        DuctField::Price => "double",
        DuctField::Installed | DuctField::MaxFibres => "long",
        DuctField::Risks => "string",
    }
}

fn key(name: &str, kind: &str) -> String {
    format!("  <key id=\"{name}\" for=\"edge\" attr.name=\"{name}\" attr.type=\"{kind}\"/>\n")
}

fn node(node: &Node) -> String {
    let label = node.label.as_ref().map(|label| data("label", escape(label))).unwrap_or_default();
    let position = match node.position {
        Some(Position::Globe { lat, lon }) => data("lat", lat) + &data("lon", lon),
        Some(Position::Plane { x, y }) => data("x", x) + &data("y", y),
        None => String::new(),
    };
    format!("    <node id=\"{}\">{label}{position}</node>\n", escape(&node.id))
}

fn data(key: &str, value: impl std::fmt::Display) -> String {
    format!("<data key=\"{key}\">{value}</data>")
}

fn escape(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        // XML has no way to write these.
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => "\u{fffd}".into(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
