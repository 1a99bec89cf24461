//! A diagram that explains fibre, core, slot and lightpath.

use contraflow_core::model::{Fibre, Hop};

use crate::drawings::link::section;
use crate::scene::Align;
use crate::{Ink, Scene, Table};

const SLOTS: u32 = 12;
/// The first slot and the width of each example lightpath.
const LIGHTPATHS: [(u32, u32); 2] = [(0, 4), (5, 5)];
const SIZE: f64 = 14.0;

pub fn anatomy(width: f64) -> Scene {
    let radius = (width / 5.0).min(84.0);
    let mut scene = Scene::new(width, 2.0 * radius + 142.0);
    let mut outer_core = (0.0, 0.0);
    for (cores, share, name) in [(1, 0.25, "Ordinary fibre"), (7, 0.75, "Multi-core fibre")] {
        let Ok(fibre) = Fibre::built_in(cores) else { continue };
        let centre = (share * width, radius + 24.0);
        scene.text((centre.0, 10.0), name, SIZE, Align::Centre, Ink::Text).bold();
        let (places, _) = section::cladding(&mut scene, &fibre, centre, radius);
        for &at in &places {
            section::core(&mut scene, at, 0.15 * radius, Some(Hop::new(0, true)));
        }
        outer_core = places.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(centre);
    }
    let top = 2.0 * radius + 62.0;
    scene.dashes(
        &[(outer_core.0, outer_core.1 + 0.15 * radius), (outer_core.0, top)],
        1.5,
        Ink::Muted,
    );
    scene
        .text((0.0, top - 13.0), "One core’s colours of light", SIZE, Align::Left, Ink::Text)
        .bold();
    let x = |slot: u32| width * f64::from(slot) / f64::from(SLOTS);
    for slot in 0..SLOTS {
        let is_lit = LIGHTPATHS.iter().any(|&(first, size)| (first..first + size).contains(&slot));
        let ink = if is_lit { Ink::Forward } else { Ink::Grid };
        scene.rect((x(slot), top), (x(slot + 1) - 2.0, top + 34.0), ink);
    }
    let lightpaths = LIGHTPATHS.map(|(first, size)| (first, size, "lightpath"));
    for (first, size, name) in lightpaths.into_iter().chain([(SLOTS - 1, 1, "slot")]) {
        let (left, right, y) = (x(first) + 1.0, x(first + size) - 3.0, top + 44.0);
        scene.line(&[(left, y - 6.0), (left, y), (right, y), (right, y - 6.0)], 1.5, Ink::Muted);
        scene.text((left.midpoint(right), y + 14.0), name, SIZE, Align::Centre, Ink::Text);
    }
    let core =
        "A thread of glass that guides light. An ordinary fibre has one, and this one seven.";
    scene.table = Table::headed(&["Part", "What it is"]);
    scene.table.push(&[&"Core", &core]);
    scene.table.push(&[&"Slot", &"A narrow band of the colours that a core carries."]);
    scene.table.push(&[&"Lightpath", &"A few neighbouring slots, which carry one demand."]);
    scene
}
