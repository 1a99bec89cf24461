//! Places each link's fibre count on the map: on the link, or beside it with a leader line.

use super::Badge;
use super::labels::{Extent, crosses, curve_crosses, is_free};
use crate::curve::Curve;
use crate::scene::between;
use crate::{Ink, Point, Scene};

/// The most badges to try on a dense map. Trying more would make a frame slow.
const MOST_TRIED: usize = 200;
/// With more links than this in view, no leader lines are drawn, as a reader could not follow them.
const MOST_WITH_LEADERS: usize = 150;
/// With at most this many links in view, a badge may cover another link rather than be left out.
const MOST_WITH_OVERLAPS: usize = 35;
/// The positions to try for a badge, as shares of its link's length, best first.
const ALONG: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
/// The gaps to try between a link and its badge, in pixels. At 0 the badge is on the link.
const GAPS: [f64; 5] = [0.0, 4.0, 9.0, 15.0, 24.0];
/// The gaps to try as a last resort, when a badge may lie on another link.
const LAST_GAPS: [f64; 6] = [4.0, 9.0, 15.0, 24.0, 36.0, LONG_LEADER];
/// A leader line of this length may cross other badges, because they may surround its link.
const LONG_LEADER: f64 = 44.0;
/// The directions to try for a leader line, as components along and across its link.
const DIRECTIONS: [Point; 6] =
    [(0.0, 1.0), (0.0, -1.0), (0.6, 0.8), (0.6, -0.8), (-0.6, 0.8), (-0.6, -0.8)];

/// A link's curve, and its badge if it is to show one.
type Link = (Curve, Option<Badge>);

/// Draws the badges clear of the `taken` boxes, and returns the badges that did not fit.
pub(super) fn draw(
    scene: &mut Scene,
    links: impl Iterator<Item = Link>,
    taken: &mut Vec<Extent>,
) -> Vec<Badge> {
    let in_view = |(id, (curve, badge))| Some((id, (part_in_view(scene, curve)?, badge)));
    let mut links: Vec<(usize, Link)> = links.enumerate().filter_map(in_view).collect();
    let is_dense = links.len() > MOST_WITH_LEADERS;
    if !is_dense {
        // A short link has the fewest places to choose from.
        let length = |(_, (curve, _)): &(usize, Link)| curve.span();
        links.sort_by(|a, b| length(a).total_cmp(&length(b)));
    }
    let curves = links.iter().map(|(_, link)| link.0).collect();
    let mut placer = BadgePlacer { scene, links: curves, taken, is_last_resort: false };
    let mut tried = 0;
    let gaps = if is_dense { &GAPS[..1] } else { &GAPS[..] };
    let again = if links.len() <= MOST_WITH_OVERLAPS { &LAST_GAPS[..] } else { &[] };
    for (pass, &gap) in gaps.iter().chain(again).enumerate() {
        placer.is_last_resort = pass >= gaps.len();
        for (id, (curve, badge)) in &mut links {
            let Some(own) = *badge else { continue };
            if !is_dense || tried < MOST_TRIED && curve.span() >= 2.0 * own.reach().0 {
                tried += 1;
                badge.take_if(|_| placer.place(*id, *curve, own, gap));
            }
        }
    }
    links.iter().filter_map(|&(_, (_, badge))| badge).collect()
}

struct BadgePlacer<'a> {
    scene: &'a mut Scene,
    /// The parts of the links that are in view.
    links: Vec<Curve>,
    taken: &'a mut Vec<Extent>,
    /// Whether a badge with a leader line may lie on another link.
    is_last_resort: bool,
}

impl BadgePlacer<'_> {
    /// Draws a badge at `gap` from its link, and returns whether it fitted. Positions clear of
    /// other links are preferred.
    fn place(&mut self, id: usize, curve: Curve, badge: Badge, gap: f64) -> bool {
        let reach = badge.reach();
        let spot = |share: &f64| {
            let anchor = curve.at(*share);
            match gap {
                0.0 => is_free(self.scene, self.taken, (anchor, reach)).then_some((anchor, anchor)),
                _ => Some((anchor, self.beside(curve, anchor, gap, reach)?)),
            }
        };
        let avoids_other_links = |&(_, at): &(Point, Point)| {
            let core = (at, (0.6 * reach.0, 0.6 * reach.1));
            self.links.len() > MOST_WITH_LEADERS
                || self.links.iter().all(|&link| link == curve || !curve_crosses(link, core))
        };
        let spots = || ALONG.iter().filter_map(spot);
        let Some((anchor, at)) = spots().find(avoids_other_links).or_else(|| spots().next()) else {
            return false;
        };
        if gap > 0.0 {
            self.scene.line(&[anchor, at], 1.0, Ink::Muted);
            self.taken.push((between(anchor, at, 0.5 * gap / (gap + reach.1)), (2.0, 2.0)));
        }
        self.taken.push((at, reach));
        self.scene.part(id, badge.counts(), at, |scene| scene.badge(at, badge));
        true
    }

    /// Finds a position beside a link. The badge and its leader line avoid other links, lest a
    /// reader match the count to the wrong one.
    fn beside(&self, curve: Curve, anchor: Point, gap: f64, reach: Point) -> Option<Point> {
        let ([a, b], length) = (curve.ends, curve.span().max(1e-9));
        let (x, y) = ((b.0 - a.0) / length, (b.1 - a.1) / length);
        DIRECTIONS.into_iter().find_map(|(along, across)| {
            let way = (along * x - across * y, along * y + across * x);
            let out = |length: f64| (anchor.0 + length * way.0, anchor.1 + length * way.1);
            let at = out(gap + (reach.0 * way.0).hypot(reach.1 * way.1));
            let is_in_the_way = |&link: &Curve| {
                let is_near = |at: Point, half: f64| curve_crosses(link, (at, (half, half)));
                curve_crosses(link, (at, (0.8 * reach.0, 0.8 * reach.1)))
                    || link != curve
                        && (is_near(anchor, 2.0) || is_near(out(0.5 * gap), 0.38 * gap))
            };
            let is_under_leader = |&other: &Extent| crosses([anchor, out(gap)], other);
            (is_free(self.scene, self.taken, (at, reach))
                && (gap >= LONG_LEADER || !self.taken.iter().any(is_under_leader))
                && (self.is_last_resort || !self.links.iter().any(is_in_the_way)))
            .then_some(at)
        })
    }
}

/// The part of a curve that is in view. An arc is judged by its chord, or else by its tangent.
fn part_in_view(scene: &Scene, curve: Curve) -> Option<Curve> {
    let clip = |[a, b]: [Point; 2]| {
        let (mut from, mut to) = (0.0_f64, 1.0_f64);
        for (start, end, size) in [(a.0, b.0, scene.width), (a.1, b.1, scene.height)] {
            let [one, other] = [0.0, size].map(|edge| (edge - start) / (end - start));
            (from, to) = (from.max(one.min(other)), to.min(one.max(other)));
        }
        (from <= to).then(|| curve.part(from, to))
    };
    clip(curve.ends).or_else(|| clip(curve.tangent()))
}
