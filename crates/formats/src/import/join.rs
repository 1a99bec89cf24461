//! Joins a network with a second file, which may know its nodes by other names.

use std::collections::BTreeSet;
use std::sync::Arc;

use contraflow_core::model::{Length, Link, LinkId, Network, Node};

use super::Import;
use crate::cleaning::geography;
use crate::cleaning::plausible::lengths::{LengthCheck, Verdict};
use crate::input::LengthUnit;
use crate::sketch::names::{Directory, canonical, folded};
use crate::sketch::notes::tally;
use crate::sketch::{DemandRow, UnitBasis, distance};

/// Each link's great-circle distance in km.
fn distances(Network { nodes, links }: &Network) -> Vec<Option<f64>> {
    let km = |link: &Link| Some(distance(&nodes[link.a], &nodes[link.b])?.km());
    links.iter().map(km).collect()
}

impl Import {
    /// Gives the network the coordinates and labels of a node list, and with them true lengths in
    /// place of stand-ins.
    pub fn with_nodes(&self, list: &Self) -> Self {
        let mut joined = self.clone();
        let Some(network) = joined.network.as_mut().map(Arc::make_mut) else { return joined };
        let listed = list.network.as_ref().map_or(&list.nodes, |network| &network.nodes);
        let (exact, loose) = (Directory::new(listed, canonical), Directory::new(listed, folded));
        let own = list.by_own_ids();
        let (mut missing, mut recased, mut unused) =
            (Vec::new(), Vec::new(), vec![true; listed.len()]);
        let (mut labels, was_on_map) = (Vec::new(), distances(network).iter().any(Option::is_some));
        for (at, node) in network.nodes.iter_mut().enumerate() {
            let names = [Some(&node.id), node.label.as_ref(), self.own_ids.get(at)];
            let found = names.into_iter().find_map(|name| exact.find(name?));
            // A list whose nodes were renamed to their labels can still match by id.
            let by_id = || own.find(&node.id).inspect(|&found| labels.push((at, found)));
            let found = found.or_else(by_id);
            let found =
                found.or_else(|| loose.find(&node.id).inspect(|_| recased.push(node.id.clone())));
            let Some(found) = found else {
                missing.push(node.id.clone());
                continue;
            };
            unused[found] = false;
            node.position = listed[found].position.or(node.position);
            node.label = listed[found].label.clone().or(node.label.take());
        }
        for (at, found) in labels {
            network.nodes[at].label.get_or_insert_with(|| listed[found].id.clone());
        }
        let unused = listed.iter().zip(unused).filter_map(|(node, is)| is.then_some(&node.id));
        let (notes, file) = (&mut joined.notes, &list.file);
        notes.retain(|note| !note.starts_with(geography::STAND_IN_NOTE));
        tally(notes, &format!("Nodes that {file} has in another case, matched"), &recased);
        tally(notes, &format!("Nodes that {file} does not list"), &missing);
        tally(notes, &format!("Nodes that only {file} has, left out"), unused);
        geography::drop_unusable(&mut network.nodes, notes);
        geography::drop_origin(&mut network.nodes, false, notes);
        let mut unmeasured = self.stand_ins.clone();
        if !was_on_map && distances(network).iter().any(Option::is_some) {
            joined.is_unit_open |= self.review_lengths(network, &mut unmeasured, notes);
        }
        joined.stand_ins = geography::measure(network, &unmeasured, notes);
        joined
    }

    /// Checks the lengths against newly added coordinates. Returns whether they were implausible.
    fn review_lengths(
        &self,
        network: &mut Network,
        unmeasured: &mut Vec<LinkId>,
        notes: &mut Vec<String>,
    ) -> bool {
        let links = 0..network.links.len();
        let stated = |link| {
            unmeasured.binary_search(&link).is_err().then(|| network.links[link].length.km())
        };
        let mut check = LengthCheck {
            names: network.link_names(),
            lengths: links.clone().map(stated).collect(),
            on_map: distances(network),
            unit_basis: self.unit_basis,
            are_degrees_guessed: false,
            chosen: (self.unit_basis == UnitBasis::Chosen).then_some(LengthUnit::Km),
        };
        let verdict = check.review(notes);
        if let Verdict::Doubt { cause, .. } = &verdict {
            notes.push(format!("{cause} They were kept."));
        }
        for (link, km) in network.links.iter_mut().zip(&check.lengths) {
            link.length = km.map(Length::from_km).unwrap_or_default();
            link.line = std::mem::take(&mut link.line).scaled_to(link.length);
        }
        *unmeasured = links.filter(|&link| check.lengths[link].is_none()).collect();
        verdict != Verdict::Plausible
    }

    fn by_own_ids(&self) -> Directory {
        Directory::new(&Vec::from_iter(self.own_ids.iter().map(Node::named)), canonical)
    }

    /// These demands under the names that `network` uses, with notes. They may name nodes by the
    /// ids of the network's file, or in another case, which `demands_on` alone refuses.
    pub fn named_as_in(&self, network: &Self) -> Self {
        let mut joined = self.clone();
        let (Some(list), Some(known)) = (&mut joined.demands, &network.network) else {
            return joined;
        };
        if list.by_position {
            let (listed, count) = (list.node_count(), known.nodes.len());
            joined.notes.push(format!(
                "The {listed} nodes of {} were matched to the network's {count} in order, from {}.",
                list.file,
                known.nodes.first().map_or("", |node| &node.id)
            ));
            return joined;
        }
        let is_zero = |name: &str| canonical(name) == "0";
        if network.format.ends_with("-matrix")
            && known.nodes.first().is_some_and(|node| is_zero(&node.id))
            && !list.rows.iter().flat_map(DemandRow::ends).any(is_zero)
        {
            joined.notes.push(
                "The matrix counts its nodes from 0, which no demand names. If the demands count from 1, give the matrix a header that does too.".into(),
            );
        }
        let exact = Directory::new(&known.nodes, canonical);
        let own = network.by_own_ids();
        let loose = Directory::new(&known.nodes, folded);
        let knows_all = |directory: &Directory| {
            list.rows.iter().flat_map(DemandRow::ends).all(|name| directory.find(name).is_some())
        };
        // Ids and labels may both be numbers, so the kind that fits every row comes first.
        let order =
            if !knows_all(&exact) && knows_all(&own) { [&own, &exact] } else { [&exact, &own] };
        let mut renamed = BTreeSet::new();
        for name in list.rows.iter_mut().flat_map(DemandRow::ends_mut) {
            let found = order.iter().find_map(|it| it.find(name));
            let found = found.or(network.aliases.get(name).copied()).or_else(|| loose.find(name));
            if let Some(node) = found.filter(|&node| exact.find(name) != Some(node)) {
                renamed.insert(format!("\"{name}\" is {}", known.name(node)));
                *name = known.name(node).into();
            }
        }
        let what = "Names in the demands, matched by the file's ids or in another case";
        tally(&mut joined.notes, what, renamed);
        joined
    }
}
