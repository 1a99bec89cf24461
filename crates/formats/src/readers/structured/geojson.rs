//! Maps: GeoJSON lines with named ends, and the Open Fibre Data Standard's JSON and GeoJSON.

use std::collections::{HashMap, HashSet};

use contraflow_core::model::{Node, Position};
use serde_json::Value;

use super::graph::Graph;
use super::keys::Keys;
use super::record::Record;
use super::{json, line_names};
use crate::input::{Choices, Column, Flaw, Result};
use crate::readers::table::reshape;
use crate::sketch::geometry::{Geometry, NodeLocator, grid_square, position};
use crate::sketch::{LinkEntry, Sketch, networks};

/// A node or a link.
struct Feature<'a> {
    record: Record<'a>,
    properties: &'a Value,
    geometry: Geometry,
}

/// `None` if the document is no map.
pub(super) fn read(document: &Value, choices: &Choices) -> Result<Option<Sketch>> {
    // A file with one record on each line comes as a list.
    let records = document.as_array().map_or(std::slice::from_ref(document), Vec::as_slice);
    if records.iter().any(|record| record["features"].is_array() || record["type"] == "Feature") {
        return read_features(members(records, "features"), choices).map(Some);
    }
    let networks = members(records, "networks");
    let has_spans = |network: &&&Value| {
        ["start", "end", "route"].iter().any(|key| network["spans"][0].get(key).is_some())
    };
    let has_nodes = |network: &&&Value| {
        network["nodes"][0]["location"]["type"] == "Point"
            && network.get("links").or(network.get("edges")).is_none()
    };
    let network = networks.iter().find(has_spans).or_else(|| networks.iter().find(has_nodes));
    network.map(|network| read_ofds(network, &networks, choices)).transpose()
}

/// The members of each record's list `key`. A record that has no such list is a member itself.
fn members<'a>(records: &'a [Value], key: &str) -> Vec<&'a Value> {
    let own = |record: &'a Value| {
        record[key].as_array().map_or(std::slice::from_ref(record), Vec::as_slice)
    };
    records.iter().flat_map(own).collect()
}

fn read_features(features: Vec<&Value>, choices: &Choices) -> Result<Sketch> {
    let (mut nodes, mut links, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let mut graph = Graph::new("geojson", choices);
    let mut features = Vec::from_iter(features.into_iter().zip(1..));
    // Only the Open Fibre Data Standard makes the network an object.
    let network = |(feature, _): &(&Value, usize)| {
        let network = &feature["properties"]["network"];
        network.is_object().then(|| ["id", "name"].map(|key| json::text(&network[key])))
    };
    networks::keep_first(&mut features, network, &mut graph.sketch.notes);
    graph.length_reader.is_ofds = true;
    for (feature, number) in features {
        let record = json::record(format!("entry {number} of \"features\""), feature);
        let found = Feature::new(record, &feature["properties"], &feature["geometry"])?;
        match feature["geometry"]["type"].as_str() {
            Some("Point") => nodes.push(found),
            Some("LineString" | "MultiLineString") => links.push(found),
            None if graph.keys.ends(&found.record).is_some() => links.push(found),
            None if found.record.find(&["id", "name"]).is_some() => nodes.push(found),
            _ => others.push(found.record.place),
        }
    }
    graph.sketch.tally("Features that are neither points nor lines, skipped", &others);
    join(&nodes, &links, graph)
}

/// Reads one of `all` the networks of a package.
fn read_ofds(network: &Value, all: &[&Value], choices: &Choices) -> Result<Sketch> {
    let mut graph = Graph::new("ofds-json", choices);
    let list = |key, shape| -> Result<Vec<_>> {
        json::entries(network, key)
            .map(|(record, it)| Feature::new(record, it, &it[shape]))
            .collect()
    };
    let name = |network: &Value| json::text(network.get("name").unwrap_or(&network["id"]));
    let others =
        all.iter().filter(|&&other| !std::ptr::eq(other, network)).map(|other| name(other));
    graph.sketch.notes.extend(networks::note(&name(network), others.collect()));
    graph
        .sketch
        .note_unused("the network's", json::other_keys(network, &["id", "name", "nodes", "spans"]));
    graph.length_reader.is_ofds = true;
    join(&list("nodes", "location")?, &list("spans", "route")?, graph)
}

impl<'a> Feature<'a> {
    fn new(mut record: Record<'a>, properties: &'a Value, shape: &Value) -> Result<Self> {
        // The properties' id says more than the feature's own, and the shape is read already.
        let own = json::record(String::new(), properties).fields;
        let id = record.fields.iter().find(|(key, _)| *key == "id").cloned();
        record.fields = own.into_iter().chain(id).collect();
        let fault = "A point of this line is not two numbers. Correct it, or remove it.";
        let geometry = geometry(shape).ok_or_else(|| record.error(fault.into()))?;
        Ok(Self { record, properties, geometry })
    }
}

/// `None` if a point cannot be read, since skipping it would shorten the line.
fn geometry(shape: &Value) -> Option<Geometry> {
    let degrees = |value: &Value| {
        value.as_f64().or_else(|| value.as_str()?.parse().ok().filter(|it: &f64| it.is_finite()))
    };
    let point = |point: &Value| degrees(&point[0]).zip(degrees(&point[1]));
    let line =
        |line: &Value| line.as_array().into_iter().flatten().map(point).collect::<Option<_>>();
    let coordinates = &shape["coordinates"];
    Some(Geometry(match shape["type"].as_str() {
        Some("Point") => vec![Vec::from_iter(point(coordinates))],
        Some("LineString") => vec![line(coordinates)?],
        Some("MultiLineString") => {
            coordinates.as_array().into_iter().flatten().map(line).collect::<Option<_>>()?
        }
        _ => Vec::new(),
    }))
}

fn join(points: &[Feature], lines: &[Feature], mut graph: Graph) -> Result<Sketch> {
    for (Feature { record, geometry, .. }, number) in points.iter().zip(1..) {
        let name = [Column::Node, Column::Label]
            .into_iter()
            .find_map(|column| graph.keys.find(record, column));
        let id = record.text(&["id"]).or_else(|| record.text(name.as_slice()));
        graph.add_node(id.or(Some(format!("Node {number}"))), record)?;
        if let Some(node) = graph.sketch.nodes.last_mut() {
            node.position = geometry.position().or(node.position);
        }
    }
    let locator = locator(lines, &mut graph);
    let mut loose = Vec::new();
    let mut listed = HashSet::<_>::from_iter(graph.sketch.nodes.iter().map(|node| node.id.clone()));
    for Feature { record, properties, geometry } in lines {
        let keys = graph.keys.ends(record);
        let stretches = match keys {
            Some(keys) => {
                vec![(keys.map(|key| record.text(&[key]).unwrap_or_default()), geometry.clone())]
            }
            None => {
                let cut = Vec::from_iter(
                    geometry.lines(&locator).iter().map(|it| it.between_nodes(&locator)),
                );
                loose.extend(
                    (cut.is_empty() || cut.iter().any(Vec::is_empty)).then_some(&record.place),
                );
                cut.concat()
            }
        };
        // The length of a whole line is not that of its stretches.
        let mut bare = Record { place: record.place.clone(), fields: Vec::new() };
        let media = record.fields.iter().filter(|(key, _)| graph.keys.meaning(key).is_medium);
        bare.fields.extend(media.take(1).cloned());
        let figures = if stretches.len() == 1 { record } else { &bare };
        // Each stretch gets a copy of the name, so its length is bounded.
        let name = record.link_name(&graph.choices).map(|name| format!("{name:.200}"));
        for ([a, b], route) in stretches {
            // Without points, the lines list the nodes; the standard's GeoJSON has each in full.
            for (id, key) in [&a, &b].into_iter().zip(keys.into_iter().flatten()) {
                let end = &properties[key];
                if (points.is_empty() || end.is_object()) && listed.insert(id.clone()) {
                    let label = end["name"].as_str().map(String::from);
                    let position = self::geometry(&end["location"]).and_then(|it| it.position());
                    graph.sketch.nodes.push(Node { id: id.clone(), label, position });
                }
            }
            let link = figures.link_between(a, b).map(|link| LinkEntry {
                name: name.clone(),
                route_km: route.km(),
                route_ends: route.ends(),
                status: record.text(&["status"]).unwrap_or_default(),
                ..link
            });
            graph.add_entry(link, keys.as_ref().map_or(&[], |keys| keys), figures)?;
        }
    }
    if let Some(&place) = loose.first().filter(|_| graph.sketch.links.is_empty()) {
        let message = "The lines do not say which nodes they join. Give each the properties source and target, or add a point at each end.";
        return Err(Flaw::at(place, message));
    }
    graph.sketch.tally(
        "Lines, or parts of one, with no named ends and no points at their ends, skipped",
        &loose,
    );
    Ok(graph.finish())
}

/// Indexes the nodes by position. If there are none, the ends of unnamed lines become nodes.
fn locator(lines: &[Feature], graph: &mut Graph) -> NodeLocator {
    let mut locator = NodeLocator::default();
    for node in &graph.sketch.nodes {
        if let Some(Position::Globe { lat, lon }) = node.position {
            locator.add((lon, lat), node.id.clone());
        }
    }
    if !graph.sketch.nodes.is_empty() {
        add_branches(lines, graph, &mut locator);
        return locator;
    }
    if lines.iter().any(|line| graph.keys.ends(&line.record).is_some()) {
        return locator;
    }
    let unbroken = Vec::from_iter(lines.iter().flat_map(|line| line.geometry.lines(&locator)));
    let mut nodes = Vec::new();
    for (lon, lat) in unbroken.iter().filter_map(Geometry::ends).flatten() {
        if locator.node_at((lon, lat)).is_none() {
            let node = Node::named(format!("N{}", nodes.len() + 1));
            locator.add((lon, lat), node.id.clone());
            nodes.push(Node { position: Some(Position::Globe { lat, lon }), ..node });
        }
    }
    if nodes.len() == 2 * unbroken.len() {
        return NodeLocator::default();
    }
    let note = match names(lines, &nodes, &locator, &mut graph.keys) {
        Some(names) => {
            nodes.iter_mut().zip(names).for_each(|(node, name)| node.label = Some(name));
            "The places where the lines end were named from the lines' own names."
        }
        None => "The lines name no ends, so the places where they end were numbered as nodes.",
    };
    graph.sketch.nodes = nodes;
    graph.sketch.note(note);
    locator
}

/// Adds a node wherever three parts of one line meet away from any, as at a cable's branching unit.
fn add_branches(lines: &[Feature], graph: &mut Graph, locator: &mut NodeLocator) {
    let mut added = Vec::new();
    for line in lines.iter().filter(|line| graph.keys.ends(&line.record).is_none()) {
        let mut meetings = HashMap::<_, u32>::new();
        for end in line.geometry.lines(locator).iter().filter_map(Geometry::ends).flatten() {
            let count = meetings.entry(grid_square(end)).or_default();
            *count += 1;
            if *count == 3 && locator.node_at(end).is_none() {
                let node = Node::named(format!("Branch {}", added.len() + 1));
                locator.add(end, node.id.clone());
                graph.sketch.nodes.push(Node { position: Some(position(end)), ..node });
                added.push(&line.record.place);
            }
        }
    }
    graph.sketch.tally("Places where a line branches, made nodes", added);
}

/// A name for each node, if the lines' names give them all.
fn names<'a>(
    lines: &'a [Feature],
    nodes: &[Node],
    locator: &'a NodeLocator,
    keys: &mut Keys,
) -> Option<Vec<String>> {
    let line = |Feature { record, geometry, .. }: &'a Feature| {
        (geometry.lines(locator).len() == 1).then_some(())?;
        let (_, name) = record.find(&[keys.find(record, Column::Label)?])?;
        let [from, to] = geometry.lines(locator)[0].ends()?.map(|end| locator.node_at(end));
        Some(([from?.as_str(), to?.as_str()], reshape::ends_in(name)?))
    };
    let names = line_names::of_places(&Vec::from_iter(lines.iter().filter_map(line)))?;
    nodes.iter().map(|node| names.get(node.id.as_str()).map(|&name| name.into())).collect()
}
