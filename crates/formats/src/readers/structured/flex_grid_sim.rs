//! The XML of FlexGridSim, and of the simulators that share its `physical-topology`.

use super::graph::Graph;
use super::xml::{Xml, all};
use crate::input::{Choices, Result};
use crate::sketch::Sketch;

pub(super) fn matches(xml: &Xml) -> bool {
    all(xml.root(), "physical-topology").next().is_some()
}

pub(super) fn read(xml: &Xml, choices: &Choices) -> Result<Sketch> {
    let mut graph = Graph::new("flexgridsim-xml", choices);
    let topology = all(xml.root(), "physical-topology").next().unwrap_or(xml.root());
    for node in all(topology, "node").map(|node| xml.record(node)) {
        graph.add_node(Some(node.required(&["id"])?), &node)?;
    }
    for link in all(topology, "link") {
        graph.add_link(["source", "destination"], &xml.record(link))?;
    }
    graph
        .sketch
        .routine
        .push("The slots, cores and traffic were not read: the settings give them.".into());
    Ok(graph.finish())
}
