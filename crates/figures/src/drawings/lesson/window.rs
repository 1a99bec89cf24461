use std::ops::Range;

use contraflow_core::model::{Hop, Lightpath, Mode, Plan};
use contraflow_core::teaching::Edge;

use crate::drawings::link::section;
use crate::drawings::link::usage::{CoreUse, fibres_of};
use crate::scene::Align;
use crate::text::words::{RouteWriter, counted};
use crate::{Ink, Point, Scene, Table};

/// The most links drawn of a route. The table lists all.
const MOST_LINKS: usize = 8;
/// The most cores drawn for one link.
const MOST_CORES: usize = 64;

/// Draws the links of a route before a demand is placed, with a window across them.
/// The cores are drawn thinner where that helps the scene to fit the height.
pub fn window(
    before: &Plan,
    route: &[Hop],
    graph: &[Vec<Edge>],
    window: Range<usize>,
    (width, height): Point,
) -> Scene {
    let link_height = ((height - 20.0) / route.len().clamp(1, MOST_LINKS) as f64 - 32.0).min(190.0);
    let (size, slots, mut scene) =
        (before.catalogue.fibre.cores as usize, before.rules.slots, Scene::new(width, 0.0));
    let x = |slot: f64| 18.0 + (width - 20.0) * slot / f64::from(slots);
    let (from, to, mut top) = (x(window.start as f64), x(window.end as f64), 0.0);
    scene.table = Table::headed(&["Link", "Eligible cores"]);
    let writer = RouteWriter::new(&before.network);
    for (step, (&hop, edges)) in route.iter().zip(graph).enumerate() {
        let ends = writer.hop(hop, 14);
        let eligible =
            Vec::from_iter(edges.iter().filter(|edge| !edge.is_new).map(|edge| edge.core));
        scene.table.push(&[&ends, &eligible.len()]);
        if step >= MOST_LINKS {
            continue;
        }
        let verdict = if eligible.is_empty() {
            "needs a new fibre".into()
        } else {
            counted(eligible.len(), "free core")
        };
        scene.text((0.0, top + 11.0), &format!("{ends}: {verdict}"), 13.0, Align::Left, Ink::Text);
        top += 22.0;
        // Of a conventional pair, the fibre that runs this way.
        let serves = |(number, _): &(u32, _)| {
            before.rules.mode != Mode::Co || (number % 2 == 0) == hop.is_forward()
        };
        let cores: Vec<CoreUse> = fibres_of(before, hop.link(), size)
            .into_iter()
            .filter(serves)
            .flat_map(|(_, cores)| cores)
            .take(MOST_CORES)
            .collect();
        let (pitch, start) = ((link_height / cores.len().max(1) as f64).clamp(5.0, 13.0), top);
        for (number, core) in cores.iter().enumerate() {
            top += if number > 0 && number % size == 0 { 4.0 } else { 0.0 };
            let bottom = top + pitch - 1.0;
            let middle = top.midpoint(bottom);
            section::core(&mut scene, (7.0, middle), pitch / 2.0 - 0.7, core.direction);
            scene.rect((x(0.0), top), (x(slots.into()), bottom), Ink::Empty);
            let ink = core.direction.map_or(Ink::Empty, Ink::of_direction);
            for (_, Lightpath { segment, .. }) in &core.lightpaths {
                let [left, right] =
                    [segment.window().start, segment.window().end].map(|slot| x(slot.into()));
                scene.rect((left, top), ((right - 1.0).max(left + 0.5), bottom), ink).opacity = 0.8;
            }
            if eligible.contains(&number) {
                let is_cheapest = edges.iter().any(|edge| edge.core == number && edge.is_cheapest);
                scene.rect((from, top), (to, bottom), Ink::Mode(Mode::Counter)).opacity =
                    if is_cheapest { 1.0 } else { 0.35 };
            }
            top += pitch;
        }
        if cores.is_empty() {
            scene.text((x(0.0) + 4.0, top + 8.0), "no fibre yet", 12.0, Align::Left, Ink::Muted);
            top += 16.0;
        }
        scene.frame((from, start - 1.0), (to, top), 2.0, Ink::Highlight);
        top += 4.0;
    }
    let mut axis = format!("slots 1 to {slots}, one row for each core");
    if route.len() > MOST_LINKS {
        axis += &format!(" ({} not drawn)", counted(route.len() - MOST_LINKS, "link"));
    }
    scene.text((width / 2.0, top + 9.0), &axis, 12.0, Align::Centre, Ink::Muted);
    scene.height = (top + 20.0).ceil();
    scene
}
