//! Finds room on the map for the counts of links: on each link, or else beside it with a line to it.

use super::labels::{Extent, crosses};
use crate::key::count_radius;
use crate::scene::{between, distance};
use crate::{Ink, Point, Scene};

/// On a dense map. Trying more would make a frame slow.
const MOST_TRIED: usize = 200;
/// Among more links, a line to one of them would be lost.
const MOST_WITH_LEADERS: usize = 150;
const ALONG: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
/// Between a link and a ring beside it. At 0 the ring is on the link.
const GAPS: [f64; 4] = [0.0, 4.0, 9.0, 15.0];
/// Those of a leader: along its link, and across.
const DIRECTIONS: [Point; 6] =
    [(0.0, 1.0), (0.0, -1.0), (0.6, 0.8), (0.6, -0.8), (-0.6, 0.8), (-0.6, -0.8)];

/// A link's ends, and its count if it is to show one.
type Link = ([Point; 2], Option<u32>);

/// Draws them clear of what is `taken`, which is all round, and gives those that found no room.
pub(super) fn draw(
    scene: &mut Scene,
    links: impl Iterator<Item = Link>,
    ink: Ink,
    taken: &mut Vec<Extent>,
) -> Vec<u32> {
    let mut room = Room { scene, links: Vec::new(), ink, taken };
    for (ends, count) in links {
        if let Some(ends) = part_in_view(room.scene, ends) {
            room.links.push((ends, count));
        }
    }
    let is_dense = room.links.len() > MOST_WITH_LEADERS;
    let mut tried = 0;
    for &gap in if is_dense { &GAPS[..1] } else { &GAPS[..] } {
        for link in 0..room.links.len() {
            let ([a, b], Some(count)) = room.links[link] else { continue };
            if !is_dense || tried < MOST_TRIED && distance(a, b) >= 2.0 * count_radius(count) {
                tried += 1;
                if room.place([a, b], count, gap) {
                    room.links[link].1 = None;
                }
            }
        }
    }
    room.links.iter().filter_map(|&(_, count)| count).collect()
}

struct Room<'a> {
    scene: &'a mut Scene,
    /// Those in view. A count is taken from its link once it is drawn.
    links: Vec<Link>,
    ink: Ink,
    taken: &'a mut Vec<Extent>,
}

impl Room<'_> {
    fn is_free(&self, at: Point, radius: f64) -> bool {
        let is_clear = |&(other, (size, _)): &Extent| {
            (at.0 - other.0).powi(2) + (at.1 - other.1).powi(2) >= (radius + size).powi(2)
        };
        (radius..self.scene.width - radius).contains(&at.0)
            && (radius..self.scene.height - radius).contains(&at.1)
            && self.taken.iter().all(is_clear)
    }

    /// Tells whether there was room.
    fn place(&mut self, [a, b]: [Point; 2], count: u32, gap: f64) -> bool {
        let radius = count_radius(count);
        for share in ALONG {
            let foot = between(a, b, share);
            let spot = match gap {
                0.0 => self.is_free(foot, radius).then_some(foot),
                _ => self.beside([a, b], foot, gap, radius),
            };
            let Some(at) = spot else { continue };
            if gap > 0.0 {
                self.scene.line(&[foot, at], 1.0, self.ink);
                self.taken.push((between(foot, at, 0.5 * gap / (gap + radius)), (2.0, 2.0)));
            }
            self.taken.push((at, (radius, radius)));
            self.scene.count(at, count, self.ink);
            return true;
        }
        false
    }

    /// The ring and its leader keep off other links, as the count would be taken for theirs.
    fn beside(
        &self,
        ends @ [a, b]: [Point; 2],
        foot: Point,
        gap: f64,
        radius: f64,
    ) -> Option<Point> {
        let length = distance(a, b).max(1e-9);
        let (x, y) = ((b.0 - a.0) / length, (b.1 - a.1) / length);
        DIRECTIONS.into_iter().find_map(|(along, across)| {
            let way = (along * x - across * y, along * y + across * x);
            let out = |length: f64| (foot.0 + length * way.0, foot.1 + length * way.1);
            let at = out(gap + radius);
            let is_in_the_way = |&(link, _): &Link| {
                let is_near = |at: Point, half: f64| crosses(link, (at, (half, half)));
                is_near(at, 0.85 * radius)
                    || link != ends && (is_near(foot, 2.0) || is_near(out(0.5 * gap), 0.38 * gap))
            };
            (self.is_free(at, radius + 1.0)
                && !self.taken.iter().any(|&other| crosses([foot, out(gap)], other))
                && !self.links.iter().any(is_in_the_way))
            .then_some(at)
        })
    }
}

fn part_in_view(scene: &Scene, [a, b]: [Point; 2]) -> Option<[Point; 2]> {
    let (mut from, mut to) = (0.0_f64, 1.0_f64);
    for (start, end, size) in [(a.0, b.0, scene.width), (a.1, b.1, scene.height)] {
        let [one, other] = [0.0, size].map(|edge| (edge - start) / (end - start));
        (from, to) = (from.max(one.min(other)), to.min(one.max(other)));
    }
    (from <= to).then(|| [between(a, b, from), between(a, b, to)])
}
