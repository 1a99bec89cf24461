//! The map after a failure: the links that lose traffic, and the links that the traffic moves to.

use contraflow_core::assess::Impact;
use contraflow_core::model::{Failure, Path, Plan};

use super::{LINK_REACH, is_curve_in_view};
use crate::curve::Curve;
use crate::key::Swatch;
use crate::scene::Area;
use crate::text::words::{counted, grouped};
use crate::{Ink, Point, Scene, Table, Target};

const LOST: Ink = Ink::Backward;
const MOVED: Ink = Ink::Forward;

/// The numbers of demands that a failure takes off one link and moves on to it.
#[derive(Clone, Copy, Default)]
struct Change {
    lost: u32,
    /// The demands whose backups take over on this link.
    moved: u32,
}

pub(super) fn draw(
    scene: &mut Scene,
    plan: &Plan,
    impact: &Impact,
    points: &[Point],
    curves: &[Curve],
    radius: f64,
) {
    let network = &plan.network;
    let names = network.link_names();
    let changes = changes(plan, impact);
    let most = changes.iter().map(|change| change.lost + change.moved).max().unwrap_or(0);
    let breadth = |demands: u32| (2.0 * radius * f64::from(demands) / f64::from(most)).max(1.5);
    scene.table = Table::headed(&["Link", "Demands lost from it", "Demands moved on to it"]);
    for (id, (&curve, &Change { lost, moved })) in curves.iter().zip(&changes).enumerate() {
        let name = &names[id];
        scene.table.rows.push(vec![name.clone(), grouped(lost.into()), grouped(moved.into())]);
        if !is_curve_in_view(scene, curve) {
            continue;
        }
        let tip = if impact.links.contains(&id) {
            scene.dashes_along(curve, 1.5, Ink::Muted);
            if !matches!(impact.failure, Failure::Node(_)) {
                scene.cross(curve.at(0.5), radius + 3.0);
            }
            format!("{name} is cut")
        } else {
            scene.line(&curve.points(), 1.0, Ink::Muted).opacity = 0.5;
            for (demands, ink, side, others) in
                [(lost, LOST, 1.0, moved), (moved, MOVED, -1.0, lost)]
            {
                if demands > 0 {
                    let shift = if others > 0 { side * breadth(demands) / 2.0 } else { 0.0 };
                    scene.line(&beside(curve, shift).points(), breadth(demands), ink);
                }
            }
            format!(
                "{name}\n{} lost from it\n{} moved on to it",
                counted(lost, "demand"),
                counted(moved, "demand")
            )
        };
        scene.hotspot(Area::near(curve, LINK_REACH), Target::Link(id), tip);
    }
    if let Failure::Node(node) = impact.failure {
        scene.cross(points[node], radius + 7.0);
    }
}

pub(super) fn key(impact: &Impact) -> Vec<(Swatch, String)> {
    let entry = |places: &[usize], fate, ink| {
        (Swatch::Line(ink, 5.0, 1.0), format!("{} {fate}", counted(places.len(), "demand")))
    };
    vec![
        (Swatch::Cross, "cut".into()),
        entry(&impact.lost, "lost", LOST),
        entry(&impact.moved, "moved to backups", MOVED),
    ]
}

fn changes(plan: &Plan, impact: &Impact) -> Vec<Change> {
    let mut changes = vec![Change::default(); plan.network.links.len()];
    let lost = impact.lost.iter().map(|&place| &plan.services[place].working);
    for at in lost.flat_map(Path::cores) {
        changes[at.hop.link()].lost += 1;
    }
    let backups = impact.moved.iter().filter_map(|&place| plan.services[place].backup.as_ref());
    for at in backups.flat_map(Path::cores) {
        changes[at.hop.link()].moved += 1;
    }
    changes
}

/// A curve moved sideways by `shift` pixels.
fn beside(curve @ Curve { ends: [a, b], .. }: Curve, shift: f64) -> Curve {
    let share = shift / curve.span().max(1e-9);
    let ends = [a, b].map(|(x, y)| (x + (b.1 - a.1) * share, y + (a.0 - b.0) * share));
    Curve { ends, ..curve }
}
