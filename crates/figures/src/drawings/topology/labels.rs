//! Places the names of nodes on the map. A name that does not fit is left out until the user zooms
//! in.

use contraflow_core::model::{Hop, Network, Node, NodeId};

use super::{course, in_view};
use crate::curve::Curve;
use crate::scene::{Align, between, distance, text_width};
use crate::text::words::shortened;
use crate::{Ink, Point, Scene};

const SIZE: f64 = 12.0;
const MOST_NAMES: usize = 150;
const MOST_TRIES: usize = 5;
/// A name must be this many pixels nearer to its own node than to any other. A name with a leader
/// line need only keep this far from the other nodes' dots.
const CLEARANCE: f64 = 9.0;
/// The gaps to try between a node and its name. Every gap but the first gets a leader line.
const GAPS: [f64; 5] = [0.0, 8.0, 14.0, 22.0, 32.0];
/// With more nodes than this in view, names stay close to their nodes and may lie across links.
const SMALL_NETWORK_NODES: usize = 40;
/// The penalty for a name that lies across a link, in pixels of extra distance from its node.
const CROSSING_PENALTY: f64 = 24.0;

/// A box: its centre, and half its width and height.
pub(super) type Extent = (Point, Point);

pub(super) struct Labels<'a> {
    points: &'a [Point],
    radius: f64,
    seen: Vec<NodeId>,
    pub taken: Vec<Extent>,
    /// The links that names should avoid.
    links: Vec<Curve>,
}

impl<'a> Labels<'a> {
    pub fn new(scene: &Scene, points: &'a [Point], radius: f64) -> Self {
        let is_seen = |&node: &NodeId| in_view(scene, points[node], points[node]);
        let seen = Vec::from_iter((0..points.len()).filter(is_seen));
        let taken = seen.iter().map(|&node| (points[node], (radius, radius))).collect();
        Self { points, radius, seen, taken, links: Vec::new() }
    }

    /// Names the nodes in `first`, and then the others, the best connected first. The `marked` node
    /// is named even if its name covers something.
    pub fn names(
        mut self,
        scene: &mut Scene,
        network: &Network,
        curves: &[Curve],
        first: &[NodeId],
        marked: Option<NodeId>,
    ) {
        let (nodes, mut adjacency) = (&network.nodes, network.adjacency());
        for &node in self.seen.iter().filter(|_| self.seen.len() <= SMALL_NETWORK_NODES) {
            let onward = adjacency[node]
                .iter()
                .filter(|&&(other, _)| other > node)
                .take(SMALL_NETWORK_NODES);
            self.links.extend(onward.map(|&(_, hop)| course::of_hop(network, curves, hop)));
        }
        // Parallel links do not make a node better connected.
        adjacency.iter_mut().for_each(|hops| hops.dedup_by_key(|&mut (other, _)| other));
        let mut order = self.seen.clone();
        order.sort_by_key(|node| (!first.contains(node), usize::MAX - adjacency[*node].len()));
        order.truncate(MOST_NAMES);
        // In a small network, a node that finds no room gets the first choice in the next try.
        let (shapes, taken) = (scene.shapes.len(), self.taken.len());
        let mut is_brief = vec![false; nodes.len()];
        for _ in 0..MOST_TRIES {
            scene.shapes.truncate(shapes);
            self.taken.truncate(taken);
            let mut unnamed = order.clone();
            unnamed.retain(|&node| {
                let names = names_of(&nodes[node], is_brief[node]);
                if marked == Some(node) {
                    self.draw_marked_name(scene, node, &names[0]);
                    return false;
                }
                let sides = self.sides(node, &adjacency[node]);
                !names.iter().any(|name| self.name(scene, node, name, &sides, is_brief[node]))
            });
            let Some(&lost) = unnamed.first().filter(|_| order.len() <= SMALL_NETWORK_NODES) else {
                return;
            };
            is_brief[lost] = true;
            order.sort_by_key(|&node| node != lost && Some(node) != marked);
        }
    }

    /// Draws the marked node's name above its ring.
    fn draw_marked_name(&mut self, scene: &mut Scene, node: NodeId, name: &str) {
        let half = (text_width(name, SIZE) / 2.0 + 5.0, SIZE / 2.0 + 3.0);
        let (x, y) = self.points[node];
        let (x, y) =
            (x.min(scene.width - half.0).max(half.0), (y - self.radius - 21.0).max(half.1));
        self.taken.push(((x, y), half));
        scene.rect((x - half.0, y - half.1), (x + half.0, y + half.1), Ink::Forward);
        scene.text((x, y), name, SIZE, Align::Centre, Ink::Paper);
    }

    /// The eight sides on which a node's name may go, the farthest from the node's links first.
    fn sides(&self, node: NodeId, neighbours: &[(NodeId, Hop)]) -> [Point; 8] {
        let at = self.points[node];
        let crowding = |side: &Point| {
            let toward = |&(other, _): &(NodeId, _)| {
                let to = self.points[other];
                ((to.0 - at.0) * side.0 + (to.1 - at.1) * side.1) / distance(at, to).max(1e-9)
            };
            neighbours.iter().map(toward).fold(-1e3, f64::max) / side.0.hypot(side.1)
        };
        let mut sides = [(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)]
            .map(|(x, y)| (f64::from(x), f64::from(y)));
        sides.sort_by(|a, b| crowding(a).total_cmp(&crowding(b)));
        sides
    }

    /// Whether a line from a node to a point avoids every other taken box.
    fn is_way_clear(&self, node: NodeId, end: Point) -> bool {
        let at = self.points[node];
        self.taken.iter().all(|&other| other.0 == at || !crosses([at, end], other))
    }

    /// Draws a node's name, and returns whether it fitted. As a last resort, the leader line may
    /// cross a count.
    fn name(
        &mut self,
        scene: &mut Scene,
        node: NodeId,
        name: &str,
        sides: &[Point],
        is_last_resort: bool,
    ) -> bool {
        let at = self.points[node];
        let half = (text_width(name, SIZE) / 2.0, SIZE / 2.0 + 1.0);
        let beside = |side: Point, gap: f64| {
            let gap = self.radius + 2.0 + gap;
            ((at.0 + side.0 * (half.0 + gap), at.1 + side.1 * (half.1 + gap)), half)
        };
        let is_unambiguous = |extent: Extent, has_leader: bool| {
            let gap =
                |node: NodeId| distance(self.points[node], nearest(extent, self.points[node]));
            let least = CLEARANCE + if has_leader { self.radius } else { gap(node) };
            self.seen.iter().all(|&other| other == node || gap(other) >= least)
        };
        let gaps = if self.seen.len() <= SMALL_NETWORK_NODES { &GAPS[..] } else { &GAPS[..3] };
        let mut found: Option<(f64, Point, Extent, bool)> = None;
        for &gap in gaps {
            for &side in sides {
                let extent = beside(side, gap);
                if found.is_some_and(|(least, ..)| least <= gap)
                    || !is_free(scene, &self.taken, extent)
                    || !is_unambiguous(extent, gap > 0.0)
                {
                    continue;
                }
                let is_blocked = gap > 0.0 && !self.is_way_clear(node, nearest(extent, at));
                if is_blocked && !is_last_resort {
                    continue;
                }
                let crossed =
                    self.links.iter().filter(|&&link| curve_crosses(link, extent)).count()
                        + 4 * usize::from(is_blocked);
                let cost = gap + CROSSING_PENALTY * crossed as f64;
                if found.is_none_or(|(least, ..)| cost < least) {
                    found = Some((cost, side, extent, gap > 0.0));
                }
            }
        }
        let Some((_, side, extent @ ((x, y), _), has_leader)) = found else { return false };
        if has_leader {
            let end = nearest(extent, at);
            scene.line(&[at, end], 0.8, Ink::Text);
            self.taken.push((between(at, end, 0.6), (3.0, 3.0)));
        }
        self.taken.push(extent);
        scene.rect((x - half.0, y - half.1), (x + half.0, y + half.1), Ink::Paper).opacity = 0.45;
        // The width is a generous guess, so the text keeps to the side of its node.
        let align = match side.0 {
            1.0 => Align::Left,
            -1.0 => Align::Right,
            _ => Align::Centre,
        };
        scene.text((x - side.0 * half.0, y), name, SIZE, align, Ink::Text);
        true
    }
}

/// The names to try for a node: its id with its label, unless `is_brief`, and then its id alone.
fn names_of(Node { id, label, .. }: &Node, is_brief: bool) -> Vec<String> {
    let label = label.as_ref().filter(|label| *label != id && !is_brief);
    let id = shortened(id, 18);
    label.map(|label| format!("{id} {}", shortened(label, 18))).into_iter().chain([id]).collect()
}

/// Whether a box lies within the scene and overlaps no `taken` box.
pub(super) fn is_free(scene: &Scene, taken: &[Extent], (centre, half): Extent) -> bool {
    let is_clear = |&(other, size): &Extent| {
        (centre.0 - other.0).abs() >= half.0 + size.0
            || (centre.1 - other.1).abs() >= half.1 + size.1
    };
    (half.0..scene.width - half.0).contains(&centre.0)
        && (half.1..scene.height - half.1).contains(&centre.1)
        && taken.iter().all(is_clear)
}

pub(super) fn curve_crosses(curve: Curve, extent @ (centre, half): Extent) -> bool {
    // Most curves are far from the box, which their chords tell at less cost.
    let grown = (half.0 + curve.bulge.0.abs(), half.1 + curve.bulge.1.abs());
    crosses(curve.ends, (centre, grown))
        && (curve.is_straight() || curve.pieces().any(|piece| crosses(piece, extent)))
}

pub(super) fn crosses([a, b]: [Point; 2], (centre, half): Extent) -> bool {
    let (middle, reach) = (between(a, b, 0.5), ((b.0 - a.0) / 2.0, (b.1 - a.1) / 2.0));
    let apart = (middle.0 - centre.0, middle.1 - centre.1);
    // Neither an axis nor the line's own normal parts them.
    apart.0.abs() < half.0 + reach.0.abs()
        && apart.1.abs() < half.1 + reach.1.abs()
        && (apart.0 * reach.1 - apart.1 * reach.0).abs()
            < half.0 * reach.1.abs() + half.1 * reach.0.abs()
}

fn nearest((centre, half): Extent, (x, y): Point) -> Point {
    let within = |value: f64, middle: f64, half: f64| value.max(middle - half).min(middle + half);
    (within(x, centre.0, half.0), within(y, centre.1, half.1))
}
