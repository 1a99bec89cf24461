//! A fibre seen end on.

use contraflow_core::model::{Fibre, Hop};

use crate::scene::Align;
use crate::{Ink, Point, Scene};

/// Draws the cladding, and returns the cores' centres and their common radius.
pub(crate) fn cladding(
    scene: &mut Scene,
    fibre: &Fibre,
    centre: Point,
    radius: f64,
) -> (Vec<Point>, f64) {
    let reach = fibre.positions().iter().map(|(x, y)| x.hypot(*y)).fold(0.0, f64::max);
    let pitch = radius / (reach + 0.68);
    scene.disc(centre, radius, Ink::Empty);
    scene.ring(centre, radius, 1.0, Ink::Grid);
    let place = |&(x, y): &Point| (centre.0 + x * pitch, centre.1 - y * pitch);
    (fibre.positions().iter().map(place).collect(), 0.43 * pitch)
}

/// Draws a core: ⊙ if it runs forward, ⊗ if backward, and hollow if it is unused.
pub(crate) fn core(scene: &mut Scene, (x, y): Point, radius: f64, direction: Option<Hop>) {
    let Some(hop) = direction else {
        scene.disc((x, y), radius, Ink::Paper);
        scene.ring((x, y), radius - 0.5, 1.0, Ink::Muted).opacity = 0.5;
        return;
    };
    scene.disc((x, y), radius, Ink::of_direction(hop));
    symbol(scene, (x, y), radius, hop);
}

/// Draws the dot or cross that shows the direction of a core of this radius.
pub(super) fn symbol(scene: &mut Scene, (x, y): Point, radius: f64, hop: Hop) {
    if hop.is_forward() {
        scene.disc((x, y), 0.3 * radius, Ink::Paper);
    } else {
        let arm = 0.42 * radius;
        for tilt in [arm, -arm] {
            scene.line(&[(x - arm, y - tilt), (x + arm, y + tilt)], 0.2 * radius, Ink::Paper);
        }
    }
}

/// Draws a core with its number, and its direction as a small badge.
pub(super) fn numbered_core(
    scene: &mut Scene,
    at: Point,
    radius: f64,
    direction: Option<Hop>,
    number: usize,
) {
    let ink = direction.map_or(Ink::Muted, Ink::of_direction);
    scene.disc(at, radius, ink);
    scene.disc(at, radius - if direction.is_some() { 1.8 } else { 0.6 }, Ink::Paper);
    scene.text(at, &number.to_string(), radius.clamp(8.0, 12.0), Align::Centre, Ink::Text);
    if direction.is_some() {
        let badge = (at.0 + 0.72 * radius, at.1 + 0.72 * radius);
        core(scene, badge, (0.42 * radius).min(7.0), direction);
    }
}
