//! Makes links of a file's entries, with a note of those that were merged or kept apart.

use std::collections::HashMap;
use std::mem::take;

use contraflow_core::model::{Length, Link, LinkId, limits, readable};

use super::parallel::{Policy, Row};
use crate::input::limits::check_count;
use crate::input::{Choices, Result};
use crate::sketch::names::Directory;
use crate::sketch::notes::tally;
use crate::sketch::{LinkEntry, Listing, Sketch, ducts, lines};

pub(crate) struct Links {
    pub links: Vec<Link>,
    /// The links whose length is not stated.
    pub unmeasured: Vec<LinkId>,
    /// Whether keeping parallel links would give more.
    pub are_merged: bool,
}

/// A link as the entries so far describe it.
struct Merged<'a> {
    first: &'a LinkEntry,
    link: Link,
    is_measured: bool,
}

pub(crate) fn build(
    sketch: &Sketch,
    nodes: &Directory,
    choices: &Choices,
    notes: &mut Vec<String>,
    routine: &mut Vec<String>,
) -> Result<Links> {
    let (mut rows, mut loops) = (Vec::new(), Vec::new());
    for entry in &sketch.links {
        let link = to_link(entry, nodes).map_err(|message| entry.error(message))?;
        if link.a == link.b { loops.push(&entry.place) } else { rows.push(Row { entry, link }) }
    }
    tally(notes, "Self-loops, dropped", &loops);
    let (owners, are_merged) = owners(&rows, sketch.listing, choices);
    // Most files list each link both ways. That matters only if some entries may be links of their own.
    let (mut merged, repeats) = merge(rows, &owners, notes);
    let of_repeats = if are_merged { &mut *notes } else { routine };
    tally(of_repeats, "Links listed again or in the other direction, merged", repeats);
    check_count("links", merged.len(), limits::LINKS)?;
    line_up_parallel(&mut merged, notes);
    Ok(Links {
        unmeasured: (0..merged.len()).filter(|&id| !merged[id].is_measured).collect(),
        links: merged.into_iter().map(Merged::checked).collect::<Result<_, _>>()?,
        are_merged,
    })
}

fn to_link(entry: &LinkEntry, nodes: &Directory) -> Result<Link, String> {
    let (Some(a), Some(b)) = (nodes.find(&entry.a), nodes.find(&entry.b)) else {
        return Err("The link lacks an end. Name both of its nodes.".into());
    };
    if let Some(km) = entry.km.filter(|km| !(0.0..=limits::LINK_KM).contains(km)) {
        return Err(format!(
            "The length \"{}\" is negative or too large. Give it in km, from 0 to {}.",
            readable(km),
            limits::LINK_KM
        ));
    }
    let length = entry.km.map(Length::from_km).unwrap_or_default();
    let mut duct = entry.duct.clone();
    ducts::tidy(&mut duct);
    let line = entry.line.clone();
    if let Some(fault) = line.fault(length) {
        return Err(format!("The link {:.80}–{:.80} {fault}. Correct it.", entry.a, entry.b));
    }
    Ok(Link { name: entry.name.clone(), duct, line, ..Link::new(a, b, length) })
}

/// For each row, the place of one row that stands for its link; and whether keeping parallel links
/// would give more links.
fn owners(rows: &[Row], listing: Listing, choices: &Choices) -> (Vec<usize>, bool) {
    let mut by_ends = HashMap::<_, Vec<_>>::new();
    for (place, row) in rows.iter().enumerate() {
        by_ends.entry(row.link.ends()).or_default().push(place);
    }
    let keeps_parallel = choices.keep_parallel || listing == Listing::Exact;
    let (mut owners, mut are_merged) = (Vec::from_iter(0..rows.len()), false);
    for places in by_ends.into_values().filter(|places| places.len() > 1) {
        let divide = |keeps_parallel| Policy { listing, keeps_parallel }.divide(rows, &places);
        let links = if choices.as_released { vec![places.clone()] } else { divide(keeps_parallel) };
        are_merged = are_merged || !keeps_parallel && divide(true).len() > links.len();
        for link in links {
            link.iter().for_each(|&place| owners[place] = link[0]);
        }
    }
    (owners, are_merged)
}

/// Makes one link of the rows that have the same owner, and gives the places of those that only repeat it.
fn merge<'a>(
    rows: Vec<Row<'a>>,
    owners: &[usize],
    notes: &mut Vec<String>,
) -> (Vec<Merged<'a>>, Vec<&'a String>) {
    let mut merged: Vec<Merged> = Vec::new();
    let mut index = HashMap::new();
    let [mut repeats, mut unequal, mut conflicts, mut uneven] = [const { Vec::new() }; 4];
    let (mut renamed, mut is_any_renamed_back) = (Vec::new(), false);
    for (Row { entry, link }, owner) in rows.into_iter().zip(owners) {
        let is_measured = entry.km.is_some();
        let place = *index.entry(owner).or_insert(merged.len());
        let Some(kept) = merged.get_mut(place) else {
            merged.push(Merged { first: entry, link, is_measured });
            continue;
        };
        let differs = kept.is_measured && is_measured && kept.link.length != link.length;
        if differs { &mut unequal } else { &mut repeats }.push(&entry.place);
        if is_measured && (!kept.is_measured || link.length < kept.link.length) {
            (kept.link.length, kept.is_measured) = (link.length, true);
        }
        uneven.extend(lines::differ(&kept.link.line, &link.line).then_some(&entry.place));
        kept.link.line = lines::worse(take(&mut kept.link.line), link.line, kept.link.length);
        if !ducts::merge(&mut kept.link.duct, &link.duct) {
            conflicts.push(&entry.place);
        }
        if let Some(name) = link.name
            && *kept.link.name.get_or_insert_with(|| name.clone()) != name
        {
            renamed.push(format!("{}, \"{name:.40}\"", entry.place));
            is_any_renamed_back |= link.a != kept.link.a;
        }
    }
    merged.iter_mut().for_each(|kept| ducts::tidy(&mut kept.link.duct));
    tally(notes, "Links listed again with another length, merged to the shortest", &unequal);
    tally(
        notes,
        "Links listed again with another price or number of fibres, where the first was kept",
        &conflicts,
    );
    tally(notes, "Links listed again with another loss or other spans, given the worse", &uneven);
    tally(notes, "Links listed again under another name, where the first was kept", &renamed);
    if is_any_renamed_back {
        notes.push("Entries in opposite directions count as one link. If two names stand for two cables, list both in the same direction.".into());
    }
    (merged, repeats)
}

/// Turns each parallel link the way of the first, as the exports write it, and notes why it is apart.
fn line_up_parallel(merged: &mut [Merged], notes: &mut Vec<String>) {
    let mut firsts = HashMap::<_, &Link>::new();
    let [mut unequal, mut unstated, mut named, mut others] = [const { Vec::new() }; 4];
    for Merged { first: entry, link, .. } in merged {
        let Some(&first) = firsts.get(&link.ends()) else {
            firsts.insert(link.ends(), link);
            continue;
        };
        (link.a, link.b) = (first.a, first.b);
        let cases = if ducts::conflict(&first.duct, &link.duct) {
            &mut unequal
        } else if first.name.is_some() && link.name.is_some() && first.name != link.name {
            &mut named
        } else if ducts::facts(&first.duct) != ducts::facts(&link.duct) {
            &mut unstated
        } else {
            &mut others
        };
        cases.push(format!("{}, {:.30}–{:.30}", entry.place, entry.a, entry.b));
    }
    tally(
        notes,
        "Parallel links with another price, other fibres or other risks, kept apart",
        &unequal,
    );
    tally(notes, "Parallel links with another name, kept apart", &named);
    tally(
        notes,
        "Parallel links of which only one gives a price, fibres or risks, kept apart",
        &unstated,
    );
    tally(notes, "Parallel links, kept apart", &others);
}

impl Merged<'_> {
    fn checked(self) -> Result<Link> {
        let Some(fault) = self.link.duct.fault() else { return Ok(self.link) };
        let LinkEntry { a, b, .. } = self.first;
        Err(self.first.error(format!("The link {a:.80}–{b:.80} {fault}. Correct it.")))
    }
}
