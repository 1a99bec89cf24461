use contraflow_core::model::Hop;
use contraflow_core::teaching::Tide;

use super::SLOTS_CAPTION;
use crate::drawings::link::section;
use crate::scene::Align;
use crate::{Ink, Scene, Table};

/// Draws the cross-section beside each core's lightpaths. The newest lightpath has an outline.
pub fn tide(tide: &Tide, width: f64) -> Scene {
    let size = (0.4 * width).min(240.0);
    let mut scene = Scene::new(width, size + 20.0);
    let (places, radius) =
        section::cladding(&mut scene, &tide.fibre, (size / 2.0, size / 2.0), size / 2.0 - 2.0);
    let row = size / places.len() as f64;
    let left = size + 14.0 + row;
    let x_of = |slot: usize| left + (width - left - 2.0) * slot as f64 / Tide::SLOTS as f64;
    scene.table = Table::headed(&["Core", "Direction", "Lightpaths"]);
    for (core, &at) in places.iter().enumerate() {
        let direction = tide.directions[core].map(|is_forward| Hop::new(0, is_forward));
        let (top, bottom) = (row * core as f64 + 3.0, row * (core + 1) as f64 - 3.0);
        section::core(&mut scene, at, radius, direction);
        section::core(&mut scene, (left - 0.6 * row, top.midpoint(bottom)), 0.36 * row, direction);
        scene.rect((left, top), (x_of(Tide::SLOTS), bottom), Ink::Empty);
        for window in &tide.windows[core] {
            let (from, to) = (x_of(window.start) + 1.5, x_of(window.end) - 1.5);
            if tide.newest.as_ref().is_some_and(|(_, place)| *place == Some((core, window.start))) {
                scene.rect((from - 3.0, top - 3.0), (to + 3.0, bottom + 3.0), Ink::Text);
            }
            scene.rect((from, top), (to, bottom), direction.map_or(Ink::Muted, Ink::of_direction));
        }
        let way = direction.map_or("free", |hop| if hop.is_forward() { "A → B" } else { "B → A" });
        scene.table.push(&[&(core + 1), &way, &tide.windows[core].len()]);
    }
    scene.text((left.midpoint(width), size + 10.0), SLOTS_CAPTION, 13.0, Align::Centre, Ink::Muted);
    scene
}
