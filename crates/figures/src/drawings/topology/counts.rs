//! Finds room on the map for the counts of links: on each link, or else beside it with a line to it.

use super::Badge;
use super::labels::{Extent, crosses, is_free};
use crate::scene::{between, distance};
use crate::{Ink, Point, Scene};

/// On a dense map. Trying more would make a frame slow.
const MOST_TRIED: usize = 200;
/// Among more links, a line to one of them would be lost.
const MOST_WITH_LEADERS: usize = 150;
/// Up to so many links, a crowded count is better than a missing one.
const MOST_CROWDED_IN: usize = 35;
const ALONG: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
/// Between a link and a badge beside it. At 0 the badge is on the link.
const GAPS: [f64; 5] = [0.0, 4.0, 9.0, 15.0, 24.0];
/// Those that a badge tries when it may lie on another link.
const LAST_GAPS: [f64; 6] = [4.0, 9.0, 15.0, 24.0, 36.0, LONG_LEADER];
/// So long a leader may pass over other counts, as its link is hemmed in by them.
const LONG_LEADER: f64 = 44.0;
/// Those of a leader: along its link, and across.
const DIRECTIONS: [Point; 6] =
    [(0.0, 1.0), (0.0, -1.0), (0.6, 0.8), (0.6, -0.8), (-0.6, 0.8), (-0.6, -0.8)];

/// A link's ends, and its badge if it is to show one.
type Link = ([Point; 2], Option<Badge>);

/// Draws them clear of what is `taken`, and gives those that found no room.
pub(super) fn draw(
    scene: &mut Scene,
    links: impl Iterator<Item = Link>,
    taken: &mut Vec<Extent>,
) -> Vec<Badge> {
    let in_view = |(id, (ends, badge))| Some((id, (part_in_view(scene, ends)?, badge)));
    let mut links: Vec<(usize, Link)> = links.enumerate().filter_map(in_view).collect();
    let is_dense = links.len() > MOST_WITH_LEADERS;
    if !is_dense {
        // A short link has the fewest places to choose from.
        let length = |(_, ([a, b], _)): &(usize, Link)| distance(*a, *b);
        links.sort_by(|a, b| length(a).total_cmp(&length(b)));
    }
    let ends = links.iter().map(|(_, link)| link.0).collect();
    let mut room = Room { scene, links: ends, taken, is_last_resort: false };
    let mut tried = 0;
    let gaps = if is_dense { &GAPS[..1] } else { &GAPS[..] };
    let again = if links.len() <= MOST_CROWDED_IN { &LAST_GAPS[..] } else { &[] };
    for (pass, &gap) in gaps.iter().chain(again).enumerate() {
        room.is_last_resort = pass >= gaps.len();
        for (id, (ends, badge)) in &mut links {
            let Some(own) = *badge else { continue };
            if !is_dense || tried < MOST_TRIED && distance(ends[0], ends[1]) >= 2.0 * own.reach().0
            {
                tried += 1;
                badge.take_if(|_| room.place(*id, *ends, own, gap));
            }
        }
    }
    links.iter().filter_map(|&(_, (_, badge))| badge).collect()
}

struct Room<'a> {
    scene: &'a mut Scene,
    /// The ends of the links in view.
    links: Vec<[Point; 2]>,
    taken: &'a mut Vec<Extent>,
    /// A badge with a leader may then lie on another link.
    is_last_resort: bool,
}

impl Room<'_> {
    /// Tells whether there was room. A badge on its link would rather not lie on another one too.
    fn place(&mut self, id: usize, ends @ [a, b]: [Point; 2], badge: Badge, gap: f64) -> bool {
        let reach = badge.reach();
        let spot = |share: &f64| {
            let foot = between(a, b, *share);
            match gap {
                0.0 => is_free(self.scene, self.taken, (foot, reach)).then_some((foot, foot)),
                _ => Some((foot, self.beside(ends, foot, gap, reach)?)),
            }
        };
        let is_plain = |&(_, at): &(Point, Point)| {
            let core = (at, (0.6 * reach.0, 0.6 * reach.1));
            self.links.len() > MOST_WITH_LEADERS
                || self.links.iter().all(|&link| link == ends || !crosses(link, core))
        };
        let spots = || ALONG.iter().filter_map(spot);
        let Some((foot, at)) = spots().find(is_plain).or_else(|| spots().next()) else {
            return false;
        };
        if gap > 0.0 {
            self.scene.line(&[foot, at], 1.0, Ink::Muted);
            self.taken.push((between(foot, at, 0.5 * gap / (gap + reach.1)), (2.0, 2.0)));
        }
        self.taken.push((at, reach));
        self.scene.part(id, badge.counts(), at, |scene| scene.badge(at, badge));
        true
    }

    /// The badge and its leader keep off other links, as the count would be taken for theirs.
    fn beside(
        &self,
        ends @ [a, b]: [Point; 2],
        foot: Point,
        gap: f64,
        reach: Point,
    ) -> Option<Point> {
        let length = distance(a, b).max(1e-9);
        let (x, y) = ((b.0 - a.0) / length, (b.1 - a.1) / length);
        DIRECTIONS.into_iter().find_map(|(along, across)| {
            let way = (along * x - across * y, along * y + across * x);
            let out = |length: f64| (foot.0 + length * way.0, foot.1 + length * way.1);
            let at = out(gap + (reach.0 * way.0).hypot(reach.1 * way.1));
            let is_in_the_way = |&link: &[Point; 2]| {
                let is_near = |at: Point, half: f64| crosses(link, (at, (half, half)));
                crosses(link, (at, (0.8 * reach.0, 0.8 * reach.1)))
                    || link != ends && (is_near(foot, 2.0) || is_near(out(0.5 * gap), 0.38 * gap))
            };
            let is_under_leader = |&other: &Extent| crosses([foot, out(gap)], other);
            (is_free(self.scene, self.taken, (at, reach))
                && (gap >= LONG_LEADER || !self.taken.iter().any(is_under_leader))
                && (self.is_last_resort || !self.links.iter().any(is_in_the_way)))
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
