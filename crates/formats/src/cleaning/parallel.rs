//! Decides which entries between the same two nodes are one link, and which are parallel links.
//!
//! Most files list a link twice or both ways, so entries are one link unless something tells them
//! apart. The entries that run one way are merged first. They are then paired with those that run
//! the other way, where a fact that one of the two leaves empty is no difference.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use contraflow_core::model::{Link, limits};

use crate::sketch::{LinkEntry, Listing, ducts};

/// An entry's other direction is sought this many places either side of it, which bounds the time.
const WINDOW: usize = 64;

/// A valid entry, with the link that it would be alone.
pub(super) struct Row<'a> {
    pub entry: &'a LinkEntry,
    pub link: Link,
}

#[derive(Clone, Copy)]
pub(super) struct Policy {
    pub listing: Listing,
    /// Whether to keep apart all but the two directions of one link.
    pub keeps_parallel: bool,
}

/// Some rows that are one link.
struct Group<'a> {
    /// Their places among all rows.
    places: Vec<usize>,
    first: &'a LinkEntry,
    /// The first row's link, with its gaps filled by the others.
    link: Link,
}

impl Policy {
    /// Divides the rows at `places`, which join the same two nodes, into links.
    pub fn divide(self, rows: &[Row], places: &[usize]) -> Vec<Vec<usize>> {
        let mut links = Vec::new();
        for side in self.sides(rows, places) {
            let side = if self.keeps_parallel { side } else { merge_repeats(side) };
            self.pair_up(&mut links, side);
        }
        links.into_iter().map(|link| link.places).collect()
    }

    /// Sorts the rows by their direction and their table, as a later table may only add facts.
    /// The segments of a line count as one row.
    fn sides<'a>(self, rows: &[Row<'a>], places: &[usize]) -> Vec<Vec<Group<'a>>> {
        let has_directions = !(self.keeps_parallel && self.listing >= Listing::Undirected);
        let mut sides: Vec<Vec<Group>> = Vec::new();
        let (mut side_of, mut lines) = (HashMap::new(), HashMap::<_, (usize, usize)>::new());
        for &place in places {
            let Row { entry, link } = &rows[place];
            let group = Group { places: vec![place], first: entry, link: link.clone() };
            if let Some(&(side, at)) = entry.drawn_route.and_then(|line| lines.get(&line)) {
                sides[side][at].absorb(group);
                continue;
            }
            let key =
                (has_directions && link.a > link.b, entry.table.filter(|_| !self.keeps_parallel));
            let side = *side_of.entry(key).or_insert_with(|| {
                sides.push(Vec::new());
                sides.len() - 1
            });
            lines.extend(entry.drawn_route.map(|line| (line, (side, sides[side].len()))));
            sides[side].push(group);
        }
        sides
    }

    /// Gives each link at most one group of a side, the best matches first. The rest are new links.
    fn pair_up<'a>(self, links: &mut Vec<Group<'a>>, side: Vec<Group<'a>>) {
        let mut matches = Vec::new();
        // With more than the limit, the file is refused whatever is paired.
        for (at, group) in side.iter().enumerate().take(limits::LINKS + 1) {
            for (link, near) in
                links.iter().enumerate().take(at + WINDOW).skip(at.saturating_sub(WINDOW))
            {
                matches.extend(self.mismatch(near, group).map(|it| (it, at, link)));
            }
        }
        matches.sort_unstable();
        let mut side = Vec::from_iter(side.into_iter().map(Some));
        let mut is_paired = vec![false; links.len()];
        for (_, at, link) in matches {
            if let Some(group) = side[at].take_if(|_| !is_paired[link]) {
                links[link].absorb(group);
                is_paired[link] = true;
            }
        }
        links.extend(side.into_iter().flatten());
    }

    /// How ill two groups fit as one link, or `None` if they cannot be one.
    fn mismatch(self, one: &Group, other: &Group) -> Option<impl Ord + use<>> {
        let (a, b) = (&one.link, &other.link);
        let both = |has: fn(&LinkEntry) -> bool| has(one.first) && has(other.first);
        let gap = a.length.metres().abs_diff(b.length.metres());
        let has_two_names = a.name.is_some() && b.name.is_some() && a.name != b.name;
        let conflict = ducts::conflict(&a.duct, &b.duct);
        // The two directions of a link often have two names or two lengths, but seldom both.
        let are_two = if self.keeps_parallel {
            gap > 1 && (has_two_names || both(|entry| entry.route_km.is_some()))
        } else {
            has_two_names && one.first.table != other.first.table
        };
        let is_unlike = ducts::facts(&a.duct) != ducts::facts(&b.duct);
        let shares_name = a.name.is_some() && a.name == b.name;
        (!are_two && (!conflict || self.listing == Listing::OneWay)).then_some((
            conflict,
            !shares_name,
            is_unlike,
            gap,
        ))
    }
}

/// Merges the groups of one side that have the same duct, unless a table gives them different names.
fn merge_repeats(side: Vec<Group>) -> Vec<Group> {
    let mut merged: Vec<Group> = Vec::new();
    let mut known = HashMap::<_, (usize, HashMap<String, usize>)>::new();
    for group in side {
        let facts = ducts::facts(&group.link.duct);
        let (first, by_name) = known.entry(facts).or_insert_with(|| (merged.len(), HashMap::new()));
        let is_first_named = !by_name.is_empty();
        let place = match group.link.name.clone().filter(|_| group.first.table.is_some()) {
            None => *first,
            Some(name) => match by_name.entry(name) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    *new.insert(if is_first_named { merged.len() } else { *first })
                }
            },
        };
        match merged.get_mut(place) {
            Some(earlier) => earlier.absorb(group),
            None => merged.push(group),
        }
    }
    merged
}

impl Group<'_> {
    fn absorb(&mut self, other: Self) {
        self.places.extend(other.places);
        ducts::merge(&mut self.link.duct, &other.link.duct);
        ducts::tidy(&mut self.link.duct);
        self.link.name = self.link.name.take().or(other.link.name);
    }
}
