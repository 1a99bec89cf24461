//! Net2Plan's .n2p. The oldest files have no layers, and know nodes by their position from 0.

use std::collections::{HashMap, HashSet};

use contraflow_core::model::{Node, Position};

use super::xml::{Xml, all, children};
use crate::input::{Choices, Result};
use crate::sketch::ducts::DuctField;
use crate::sketch::{DemandRow, DemandUnit, LineField, Listing, Sketch};

type Element<'a> = roxmltree::Node<'a, 'a>;

/// Words in the names of layers that are carried by another.
const ABOVE: [&str; 6] = ["ip", "mpls", "ethernet", "virtual", "logical", "lightpaths"];

/// Other programs call their root `network` too.
pub(super) fn matches(xml: &Xml) -> bool {
    let own = ["originNodeId", "ingressNodeId", "xCoord"];
    xml.root().descendants().any(|element| own.iter().any(|name| element.has_attribute(*name)))
}

pub(super) fn read(xml: &Xml, choices: &Choices) -> Result<Sketch> {
    let root = xml.root();
    let mut sketch = Sketch {
        known_by_label: true,
        may_be_degrees: true,
        listing: Listing::OneWay,
        ..Sketch::of("net2plan")
    };
    for (position, node) in all(root, "node").filter(|it| it.attributes().len() > 0).enumerate() {
        let record = xml.record(node);
        sketch.nodes.push(Node {
            id: record.text(&["id"]).unwrap_or_else(|| position.to_string()),
            label: record.text(&["name"]),
            position: record.pair(&["xCoord"], &["yCoord"])?.map(|(x, y)| Position::Plane { x, y }),
        });
    }

    let layers = Vec::from_iter(children(root, "layer"));
    let physical = physical_layer(root, &layers).unwrap_or(root);
    let mut risks = risks(root);
    for link in all(physical, "link").filter(|link| link.has_attribute("originNodeId")) {
        let mut record = xml.record(link);
        let own = children(link, "attribute")
            .filter_map(|it| it.attribute("key").zip(it.attribute("value")));
        record.fields.extend(
            own.filter(|(key, _)| {
                DuctField::named(key).is_some() || LineField::named(key).is_some() || *key == "name"
            })
            .map(|(key, value)| (key, value.into())),
        );
        let name = record.link_name(choices).filter(|name| !is_made_up(name));
        let km = record.number(&["lengthInKm", "linkLengthInKm"]);
        let entry = km.and_then(|km| record.link(["originNodeId", "destinationNodeId"], km));
        let mut entry = entry.map_err(|error| error.naming("link", name.as_deref()))?;
        entry.name = name;
        entry
            .duct
            .risks
            .extend(link.attribute("id").and_then(|id| risks.remove(id)).unwrap_or_default());
        sketch.links.push(entry);
    }
    let mut candidates = [physical].into_iter().chain(layers.iter().copied());
    let traffic = candidates.find(|&layer| demands(layer).next().is_some()).unwrap_or(root);
    for demand in demands(traffic) {
        let size = ["offeredTraffic", "offeredTrafficInErlangs"];
        sketch.demands.push(xml.record(demand).demand(["ingressNodeId", "egressNodeId"], &size)?);
    }
    sketch.unit = match traffic.attribute("demandTrafficUnitsName").unwrap_or_default() {
        "Gbps" | "Gb/s" => DemandUnit::Gbps,
        other => DemandUnit::Other(other.into()),
    };
    if layers.len() > 1 {
        let (count, links) = (layers.len(), name(physical));
        let from = if traffic == root {
            String::new()
        } else {
            format!(", and the demands from \"{}\"", name(traffic))
        };
        sketch.note(format!("Of {count} layers, the links were taken from \"{links}\"{from}."));
    }
    if all(root, "multicastDemand").next().is_some() {
        sketch.note("Multicast demands were dropped.");
    }
    let designs = ["route", "resource", "protectionSegment", "forwardingRule", "multicastTree"];
    sketch.note_unused(
        "the elements",
        designs.into_iter().filter(|name| all(root, name).next().is_some()),
    );
    if sketch.links.is_empty() {
        number_ends(&mut sketch);
    }
    Ok(sketch)
}

/// Net2Plan calls the links that its user has not named `Link-0`, `Link-1` and so on.
fn is_made_up(name: &str) -> bool {
    name.strip_prefix("Link-").is_some_and(|number| number.parse::<u64>().is_ok())
}

/// For each link's id, the names of its shared-risk groups.
fn risks(root: Element<'_>) -> HashMap<&str, Vec<String>> {
    let mut risks = HashMap::<_, Vec<_>>::new();
    for group in children(root, "srg") {
        for link in group.attribute("links").unwrap_or_default().split([' ', ',']) {
            risks.entry(link).or_default().push(format!("{:.80}", name(group)));
        }
    }
    risks
}

fn name(element: Element<'_>) -> &str {
    let name = element.attribute("name").filter(|name| !name.is_empty());
    name.or(element.attribute("id")).unwrap_or_default()
}

fn demands(layer: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    all(layer, "demand").chain(all(layer, "demandEntry"))
}

/// The layer with links that no other carries; failing that, the one whose name says so.
fn physical_layer<'a>(root: Element<'a>, layers: &[Element<'a>]) -> Option<Element<'a>> {
    // Up to version 3, each layer numbers its links from 0, so a coupling names the layer too.
    let couplings =
        || root.descendants().filter(|it| it.tag_name().name().starts_with("layerCoupling"));
    let carried_layers: HashSet<_> =
        couplings().filter_map(|it| it.attribute("upperLayerId")).collect();
    let carried: HashSet<_> = couplings()
        .filter(|coupling| !coupling.has_attribute("upperLayerId"))
        .filter_map(|it| it.attribute("upperLayerLinkId").or(it.attribute("upperLayerLinkIds")))
        .flat_map(|ids| ids.split([' ', ',']))
        .collect();
    layers.iter().copied().min_by_key(|&layer| {
        let is_carried =
            |link: Element| link.attribute("id").is_some_and(|id| carried.contains(id));
        let name = name(layer).to_lowercase();
        let is_optical = ["physical", "fib", "wdm", "optic"].iter().any(|word| name.contains(word));
        let is_packet =
            name.split(|it: char| !it.is_alphanumeric()).any(|word| ABOVE.contains(&word));
        let is_carried = all(layer, "link").any(is_carried)
            || layer.attribute("id").is_some_and(|id| carried_layers.contains(id));
        (all(layer, "link").next().is_none(), is_carried, !is_optical, is_packet)
    })
}

/// Net2Plan lays a file of traffic over a network by the order of the nodes.
fn number_ends(sketch: &mut Sketch) {
    let positions: HashMap<_, _> = sketch.nodes.iter().map(|node| &node.id).zip(0..).collect();
    for end in sketch.demands.iter_mut().flat_map(DemandRow::ends_mut) {
        if let Some(position) = positions.get(end) {
            *end = usize::to_string(position);
        }
    }
    sketch.by_position = true;
}
