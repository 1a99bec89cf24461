//! Adds up links that a file gives in parts: the segments of a route, or amplified spans.

use std::collections::HashMap;

use crate::sketch::LinkEntry;
use crate::sketch::geometry::{Point, great_circle, grid_square};
use crate::sketch::notes::tally;

/// Anything longer is taken for a whole link, and not an amplified span.
const LONGEST_SPAN_KM: f64 = 200.0;
/// The most entries between two nodes that are sorted into several lines, as that takes quadratic time.
const MOST_SEGMENTS: usize = 64;

pub(crate) fn multiply_spans(links: &mut [LinkEntry], notes: &mut Vec<String>) {
    let lengths = links.iter().filter(|link| link.spans > 1).filter_map(|link| link.km);
    match lengths.reduce(f64::max) {
        None => {}
        Some(..=LONGEST_SPAN_KM) => {
            for link in links {
                link.km = link.km.map(|km| km * link.spans.max(1) as f64);
            }
            notes.push("The length of a span was multiplied by the number of spans.".into());
        }
        Some(_) => notes.push(
            "The spans' lengths are too great for single spans, so they were taken for whole links."
                .into(),
        ),
    }
}

/// Entries for the same two nodes are segments if they make one line, end to end. If `seeks_several`,
/// they may also make several lines side by side.
pub(crate) fn join(links: &mut [LinkEntry], seeks_several: bool, notes: &mut Vec<String>) {
    let mut by_pair = HashMap::<_, Vec<_>>::new();
    for (at, link) in links.iter().enumerate().filter(|(_, link)| link.route_ends.is_some()) {
        by_pair.entry(link.pair()).or_default().push(at);
    }
    let mut groups = Vec::from_iter(by_pair.into_values().filter(|group| group.len() > 1));
    groups.sort();
    let mut joined = Vec::new();
    for group in &groups {
        if join_line(links, group) {
            joined.push(links[group[0]].place.clone());
        } else if seeks_several && group.len() <= MOST_SEGMENTS {
            for chain in chains(links, group).iter().filter(|chain| chain.len() > 1) {
                joined.extend(join_line(links, chain).then(|| links[chain[0]].place.clone()));
            }
        }
    }
    tally(notes, "Links drawn in segments, added up", &joined);
}

/// Gives each entry of the group the figures of the whole line, if they make one.
fn join_line(links: &mut [LinkEntry], group: &[usize]) -> bool {
    let segments = || group.iter().map(|&at| &links[at]);
    let Some(ends) = ends_of_line(segments().filter_map(|link| link.route_ends)) else {
        return false;
    };
    let route_km: Option<f64> = segments().map(|link| link.route_km).sum();
    // Two routes side by side may meet at one end, and only nearly at the other.
    if route_km.is_none_or(|km| great_circle(ends[0], ends[1]) / 1000.0 < km / 10.0) {
        return false;
    }
    // Each segment may repeat the length of the whole.
    let first = links[group[0]].km;
    let is_repeated = segments().all(|link| link.km == first) && first >= route_km;
    let km = if is_repeated { first } else { segments().map(|link| link.km).sum() };
    // Their ducts are merged later, as those of any link that is listed again.
    for &at in group {
        let link = &mut links[at];
        (link.km, link.route_km, link.route_ends) = (km, route_km, Some(ends));
        link.drawn_route = Some(group[0]);
    }
    true
}

/// Divides a group into the entries that hang together between its two nodes, which are taken to
/// stand at the two ends that lie farthest apart.
fn chains(links: &[LinkEntry], group: &[usize]) -> Vec<Vec<usize>> {
    let ends = |at: usize| links[at].route_ends.into_iter().flatten();
    let points = || group.iter().flat_map(|&at| ends(at));
    let pairs = points().flat_map(|a| points().map(move |b| ([a, b], great_circle(a, b))));
    let nodes = pairs.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pair, _)| pair.map(grid_square));
    let joints =
        |at| ends(at).map(grid_square).filter(|it| nodes.is_some_and(|nodes| !nodes.contains(it)));
    let meet = |a, b| joints(a).any(|joint| joints(b).any(|other| other == joint));
    let mut chains: Vec<Vec<usize>> = Vec::new();
    for &at in group {
        let touched = chains.extract_if(.., |chain| chain.iter().any(|&other| meet(at, other)));
        let mut chain = Vec::from_iter(touched.flatten().chain([at]));
        chain.sort_unstable();
        chains.push(chain);
    }
    chains
}

/// The two ends of the line that the segments form, if they form exactly one.
fn ends_of_line(segments: impl Iterator<Item = [Point; 2]>) -> Option<[Point; 2]> {
    let points = Vec::from_iter(segments.flatten());
    let mut meetings = HashMap::<_, u32>::new();
    points.iter().for_each(|&point| *meetings.entry(grid_square(point)).or_default() += 1);
    let loose =
        Vec::from_iter(points.into_iter().filter(|&point| meetings[&grid_square(point)] != 2));
    <[Point; 2]>::try_from(loose).ok()
}
