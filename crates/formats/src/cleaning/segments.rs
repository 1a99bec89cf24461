//! Adds up links that a file gives in parts: the segments of a route, or amplified spans.

use std::collections::HashMap;

use crate::sketch::LinkEntry;
use crate::sketch::geometry::{Point, great_circle, grid_square};
use crate::sketch::notes::tally;

/// Anything longer is taken for a whole link, and not an amplified span.
const LONGEST_SPAN_KM: f64 = 200.0;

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

/// Entries for the same two nodes are segments if they make one line, end to end.
pub(crate) fn join(links: &mut [LinkEntry], notes: &mut Vec<String>) {
    let mut by_pair = HashMap::<_, Vec<_>>::new();
    for (at, link) in links.iter().enumerate().filter(|(_, link)| link.route_ends.is_some()) {
        by_pair.entry(link.pair()).or_default().push(at);
    }
    let mut groups = Vec::from_iter(by_pair.into_values().filter(|group| group.len() > 1));
    groups.sort();
    let mut joined = Vec::new();
    for group in &groups {
        let segments = || group.iter().map(|&at| &links[at]);
        let Some(ends) = ends_of_line(segments().filter_map(|link| link.route_ends)) else {
            continue;
        };
        let route_km: Option<f64> = segments().map(|link| link.route_km).sum();
        // Two routes side by side may meet at one end, and only nearly at the other.
        if route_km.is_none_or(|km| great_circle(ends[0], ends[1]) / 1000.0 < km / 10.0) {
            continue;
        }
        // Each segment may repeat the length of the whole.
        let first = links[group[0]].km;
        let is_repeated = segments().all(|link| link.km == first) && first >= route_km;
        let km = if is_repeated { first } else { segments().map(|link| link.km).sum() };
        joined.push(links[group[0]].place.clone());
        // Their ducts are merged later, as those of any link that is listed again.
        for &at in group {
            (links[at].km, links[at].route_km, links[at].route_ends) = (km, route_km, Some(ends));
        }
    }
    tally(notes, "Links drawn in segments, added up", &joined);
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
