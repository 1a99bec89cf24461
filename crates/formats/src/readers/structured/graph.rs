//! Interprets the attributes of nodes and links, which general graph formats leave to the writer.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use contraflow_core::model::{Node, Position};

use super::json::WRAPPERS;
use super::keys::Keys;
use super::length::{self, Length, LengthReader};
use super::record::Record;
use crate::input::blanks::is_one_of;
use crate::input::{Choices, Column, Flaw, Result};
use crate::readers::table::{number, words};
use crate::sketch::{LinkEntry, Listing, Sketch, UnitBasis};

/// Keys whose numbers are never lengths.
const BOOKKEEPING: [&str; 6] = ["id", "key", "index", "uid", "source", "target"];
/// The keys that are read by their very names.
const NODE_KEYS: [&str; 7] = ["label", "name", "city", "x", "y", "coords", "featureType"];
const LINK_KEYS: [&str; 8] =
    ["label", "name", "link_name", "linkName", "status", "route", "network", "featureType"];
const MOST_UNUSED: usize = 200;
const MOST_NAMED: usize = 12;
const MOST_NODE_KEYS: usize = 32;

pub(super) struct Graph {
    pub sketch: Sketch,
    pub keys: Keys,
    pub length_reader: LengthReader,
    pub choices: Choices,
    is_multigraph: bool,
    is_directed: bool,
    /// Each link's length, and the keys of its unused numbers.
    lengths: Vec<(Option<Length>, Vec<String>)>,
    /// The keys of the nodes and of the links that nothing reads.
    unused_keys: [BTreeSet<String>; 2],
    /// A unit that is not known, in the attributes of the whole graph.
    unit_fault: Option<Flaw>,
    /// For each key of the nodes that may be a name, the node that has each value.
    names: BTreeMap<String, HashMap<String, usize>>,
}

impl Graph {
    pub fn new(format: &str, choices: &Choices) -> Self {
        Self {
            sketch: Sketch { known_by_label: true, ..Sketch::of(format) },
            keys: Keys::default(),
            length_reader: LengthReader { chosen: choices.length_unit, ..LengthReader::default() },
            choices: choices.clone(),
            is_multigraph: false,
            is_directed: false,
            lengths: Vec::new(),
            unused_keys: Default::default(),
            unit_fault: None,
            names: BTreeMap::new(),
        }
    }

    /// Reads the kind of graph and the unit of lengths from the attributes of the whole graph.
    pub fn describe(&mut self, record: &Record) {
        let says = |key| record.find(&[key]).is_some_and(|(_, it)| is_one_of(it, &["1", "true"]));
        self.is_multigraph |= says("multigraph");
        self.is_directed |= says("directed");
        self.unit_fault = self.unit_fault.take().or(length::check_unit(record).err());
        let is_of_osmnx = record.text(&["created_with"]).is_some_and(|it| it.starts_with("OSMnx"));
        self.length_reader.unit =
            length::unit(record).or(is_of_osmnx.then_some(0.001)).or(self.length_reader.unit);
    }

    /// A node with no id gets the name by which the links know it, or else its place from 0.
    pub fn add_node(&mut self, id: Option<String>, record: &Record) -> Result<()> {
        let place = self.sketch.nodes.len();
        for (key, value) in record.fields.iter().filter(|(_, value)| !value.is_empty()) {
            let is_name =
                matches!(self.keys.meaning(key).column, Some(Column::Node | Column::Label))
                    || key.ends_with("id")
                    || key.ends_with("name")
                    || value.parse::<f64>().is_err();
            if is_name && (self.names.len() < MOST_NODE_KEYS || self.names.contains_key(*key)) {
                self.names.entry(key.to_string()).or_default().insert(value.trim().into(), place);
            }
        }
        let position = self.position(record)?;
        let keys = &mut self.keys;
        let is_read = |key: &str| {
            is_one_of(key, &NODE_KEYS)
                || matches!(keys.meaning(key).column, Some(Column::Latitude | Column::Longitude))
        };
        add_unused(&mut self.unused_keys[0], record, is_read);
        let label = record.text(&["label", "name", "city"]);
        self.sketch.nodes.push(Node { id: id.unwrap_or_default(), label, position });
        Ok(())
    }

    fn position(&mut self, record: &Record) -> Result<Option<Position>> {
        let [lon, lat] =
            [Column::Longitude, Column::Latitude].map(|axis| self.keys.find(record, axis));
        if let Some((lon, lat)) = record.pair(lon.as_slice(), lat.as_slice())? {
            return Ok(Some(Position::Globe { lat, lon }));
        }
        let point = record
            .pair(&["x"], &["y"])?
            .or_else(|| record.point(&["pos", "position", "coordinates", "coords"]));
        Ok(point.map(|(x, y)| Position::Plane { x, y }))
    }

    pub fn add_link(&mut self, ends: [&str; 2], record: &Record) -> Result<()> {
        self.add_entry(record.link(ends, None), &ends, record)
    }

    /// Adds a link whose ends are already read, or names it in the error from reading them. `ends`
    /// are their keys in the record, if any.
    pub fn add_entry(
        &mut self,
        link: Result<LinkEntry>,
        ends: &[&str],
        record: &Record,
    ) -> Result<()> {
        let name = record.link_name(&self.choices);
        let named = |error: Flaw| error.naming("link", name.as_deref());
        let link = link.map_err(named)?;
        let length = self.length_reader.length(record, &mut self.keys).map_err(named)?;
        if let Some(fault) = self.unit_fault.take_if(|_| length.is_some()) {
            return Err(fault);
        }
        let keys = &mut self.keys;
        let medium = record.fields.iter().filter(|(key, _)| keys.meaning(key).is_medium);
        let medium = String::from_iter(medium.map(|(_, medium)| format!("{medium:.80}")));
        let is_read = |key: &str| {
            let meaning = keys.meaning(key);
            is_one_of(key, ends)
                || is_one_of(key, &LINK_KEYS)
                || is_one_of(key, length::UNIT_KEYS)
                || length.as_ref().is_some_and(|length| length.key == key)
                || meaning.is_medium
                || meaning.is_fact
        };
        add_unused(&mut self.unused_keys[1], record, is_read);
        let is_unused = |&&(key, ref value): &&(&str, String)| {
            number::figure(value.trim()).is_some()
                && !ends.contains(&key)
                && !BOOKKEEPING.contains(&key)
                && (key != "name" || name.is_none())
                && !keys.meaning(key).is_fact
                && !key.to_lowercase().ends_with("count")
        };
        let numbers = record.fields.iter().filter(is_unused).map(|(key, _)| format!("{key:.40}"));
        let is_measured =
            length.as_ref().is_some_and(|length| length.unit_basis < UnitBasis::Vague);
        self.lengths
            .push((length, numbers.take(if is_measured { 0 } else { MOST_NAMED }).collect()));
        self.sketch.links.push(LinkEntry { name: link.name.or(name), medium, ..link });
        Ok(())
    }

    pub fn finish(mut self) -> Sketch {
        // A list of neighbours has each link at both of its ends.
        if self.is_multigraph && !self.is_directed && self.sketch.format != "adjacency-json" {
            self.sketch.listing = self.sketch.listing.max(Listing::Undirected);
        }
        self.name_nodes();
        self.label_nodes();
        self.give_lengths();
        // A key that a note has named is used, or known not to be.
        for (what, mut keys) in ["the nodes'", "the links'"].into_iter().zip(self.unused_keys) {
            keys.retain(|key| {
                !self.sketch.notes.iter().any(|note| note.contains(&format!("\"{key}\"")))
            });
            self.sketch.note_unused(what, keys);
        }
        self.sketch
    }

    /// The links may know the nodes by any of their keys.
    fn name_nodes(&mut self) {
        let Sketch { nodes, links, notes, .. } = &mut self.sketch;
        let ends = BTreeSet::from_iter(links.iter().flat_map(LinkEntry::ends));
        let ids = BTreeSet::from_iter(nodes.iter().map(|node| node.id.trim()));
        let fits = |(_, names): &(&String, &HashMap<String, usize>)| {
            names.len() == nodes.len() && ends.iter().all(|&end| names.contains_key(end))
        };
        let found = self.names.iter().filter(|_| !ends.is_subset(&ids)).filter(fits);
        if let Some((key, names)) =
            found.min_by_key(|(key, _)| !["name", "label"].contains(&key.as_str()))
        {
            notes.push(format!(
                "The ends of the links were matched to the nodes by their \"{key:.40}\"."
            ));
            for (name, &place) in names {
                if nodes[place].id.is_empty() {
                    nodes[place].id.clone_from(name);
                }
            }
            for end in links.iter_mut().flat_map(LinkEntry::ends_mut) {
                *end = nodes[names[end.as_str()]].id.clone();
            }
        } else if nodes.iter().all(|node| node.id.is_empty()) && !links.is_empty() {
            let are_places = ends.iter().all(|end| end.parse::<usize>().is_ok());
            for (place, node) in nodes.iter_mut().enumerate().filter(|_| are_places) {
                node.id = place.to_string();
            }
        }
    }

    /// Nodes that are only numbered may have their names under any key, such as igraph's `_nx_name`.
    fn label_nodes(&mut self) {
        let Sketch { nodes, notes, .. } = &mut self.sketch;
        let is_numbered = |node: &Node| {
            node.label.is_none() && node.id.trim_start_matches('n').parse::<usize>().is_ok()
        };
        let mut keys = self.names.iter().filter(|(_, names)| names.len() == nodes.len());
        let of_names = keys.clone().find(|(key, _)| key.ends_with("name"));
        let found =
            of_names.or_else(|| keys.find(|(key, _)| words::column(key) == Some(Column::Label)));
        if let Some((key, names)) = found.filter(|_| nodes.iter().all(is_numbered)) {
            notes.push(format!("The nodes were named by their \"{key:.40}\"."));
            for (name, &place) in names {
                nodes[place].label = Some(name.clone());
            }
        }
    }

    fn give_lengths(&mut self) {
        let Sketch { links, notes, unit_basis, .. } = &mut self.sketch;
        let known = || self.lengths.iter().filter_map(|(length, _)| length.as_ref());
        // Programs give every link a weight, so weights are ignored beside true lengths.
        let has_true_lengths = known().any(|length| length.unit_basis < UnitBasis::Vague);
        let are_all_routed = links.iter().all(|link| link.route_km.is_some());
        let (mut assumed, mut unused) = (BTreeSet::new(), BTreeSet::new());
        for (link, (length, numbers)) in links.iter_mut().zip(&self.lengths) {
            match length {
                Some(Length { key, unit_basis: UnitBasis::Assumed | UnitBasis::Vague, .. })
                    if are_all_routed =>
                {
                    unused.insert(key);
                }
                Some(length) if length.unit_basis < UnitBasis::Vague || !has_true_lengths => {
                    (link.km, link.spans) = (Some(length.km), length.spans);
                    let is_chosen = self.length_reader.chosen.is_some()
                        && length.unit_basis != UnitBasis::Stated;
                    *unit_basis = if is_chosen { UnitBasis::Chosen } else { length.unit_basis }
                        .max(*unit_basis);
                    assumed.extend(
                        (length.unit_basis > UnitBasis::Chosen && !is_chosen)
                            .then_some(&length.key),
                    );
                    unused.extend(numbers.iter().filter(|&key| *key != length.key));
                }
                _ => unused.extend(numbers),
            }
        }
        notes.extend(known().filter(|_| !are_all_routed).find_map(
            |Length { key, other_key, .. }| {
                Some(format!(
                    "The links' \"{key}\" is their length, not \"{}\".",
                    other_key.as_ref()?
                ))
            },
        ));
        let assumed = assumed.into_iter().take(MOST_NAMED);
        notes.extend(
            assumed.map(|key| format!("The links' \"{key}\" was taken as their length in km.")),
        );
        let unused =
            Vec::from_iter(unused.into_iter().take(MOST_NAMED).map(|key| format!("\"{key}\"")));
        if !unused.is_empty() {
            notes.push(format!(
                "Not used: the links' {}. If one is the length in km, rename it to km.",
                unused.join(", ")
            ));
        }
    }
}

fn add_unused(
    unused: &mut BTreeSet<String>,
    record: &Record,
    mut is_read: impl FnMut(&str) -> bool,
) {
    for &(key, _) in &record.fields {
        let is_known =
            unused.contains(key) || is_one_of(key, &BOOKKEEPING) || WRAPPERS.contains(&key);
        if !is_known && unused.len() < MOST_UNUSED && !is_read(key) {
            unused.insert(format!("{key:.40}"));
        }
    }
}
