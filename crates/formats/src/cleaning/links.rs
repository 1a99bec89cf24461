//! Makes one link of all entries for the same two nodes.

use std::collections::HashMap;

use contraflow_core::model::{Duct, Length, Link, LinkId, NodeId, limits};

use crate::input::ReadError;
use crate::input::limits::check_count;
use crate::sketch::names::Directory;
use crate::sketch::notes::tally;
use crate::sketch::{LinkEntry, ducts};

pub(crate) struct Links {
    pub links: Vec<Link>,
    /// The links whose length is not stated.
    pub unmeasured: Vec<LinkId>,
}

/// A link as the entries so far describe it.
struct Merged<'a> {
    first: &'a LinkEntry,
    ends: [NodeId; 2],
    length: Option<Length>,
    duct: Duct,
}

pub(crate) fn merge(
    file: &str,
    entries: &[LinkEntry],
    nodes: &Directory,
    notes: &mut Vec<String>,
) -> Result<Links, ReadError> {
    let mut merged: Vec<Merged> = Vec::new();
    let mut index = HashMap::new();
    let [mut loops, mut repeats, mut unequal, mut conflicts] = [const { Vec::new() }; 4];
    for entry in entries {
        let own = Merged::of(entry, nodes)
            .map_err(|message| ReadError::at(file, &entry.place, message))?;
        let [a, b] = own.ends;
        if a == b {
            loops.push(&entry.place);
        } else if let Some(&earlier) = index.get(&(a.min(b), a.max(b))) {
            let kept: &mut Merged = &mut merged[earlier];
            let differs = kept.length.zip(own.length).is_some_and(|(kept, own)| kept != own);
            if differs { &mut unequal } else { &mut repeats }.push(&entry.place);
            kept.length = kept.length.into_iter().chain(own.length).min();
            if !ducts::merge(&mut kept.duct, &own.duct) {
                conflicts.push(&entry.place);
            }
        } else {
            index.insert((a.min(b), a.max(b)), merged.len());
            merged.push(own);
        }
    }
    check_count(file, "links", merged.len(), limits::LINKS)?;
    tally(notes, "Self-loops, dropped", &loops);
    tally(notes, "Links listed again or in the other direction, merged", &repeats);
    tally(notes, "Links listed again with another length, merged to the shortest", &unequal);
    tally(
        notes,
        "Links listed again with another price or number of fibres, where the first was kept",
        &conflicts,
    );
    Ok(Links {
        unmeasured: (0..merged.len()).filter(|&id| merged[id].length.is_none()).collect(),
        links: merged.into_iter().map(|link| link.into_link(file)).collect::<Result<_, _>>()?,
    })
}

impl<'a> Merged<'a> {
    fn of(entry: &'a LinkEntry, nodes: &Directory) -> Result<Self, String> {
        let (Some(a), Some(b)) = (nodes.find(&entry.a), nodes.find(&entry.b)) else {
            return Err("The link lacks an end. Name both of its nodes.".into());
        };
        if let Some(km) = entry.km.filter(|km| !(0.0..=limits::LINK_KM).contains(km)) {
            return Err(format!(
                "The length \"{km}\" is negative or too large. Give it in km, from 0 to {}.",
                limits::LINK_KM
            ));
        }
        let length = entry.km.map(Length::from_km);
        Ok(Self { first: entry, ends: [a, b], length, duct: entry.duct.clone() })
    }

    fn into_link(mut self, file: &str) -> Result<Link, ReadError> {
        let LinkEntry { place, a, b, .. } = self.first;
        if let Some(fault) = self.duct.fault() {
            return Err(ReadError::at(
                file,
                place,
                format!("The link {a:.80}–{b:.80} {fault}. Correct it."),
            ));
        }
        self.duct.risks.sort();
        self.duct.risks.dedup();
        let [a, b] = self.ends;
        Ok(Link { duct: self.duct, ..Link::new(a, b, self.length.unwrap_or_default()) })
    }
}
