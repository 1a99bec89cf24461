use contraflow_core::model::Hop;
use contraflow_core::teaching::Sandbox;

use super::SLOTS_CAPTION;
use crate::drawings::link::section;
use crate::scene::{Align, Area};
use crate::text::words::grouped;
use crate::{Ink, Scene, Table, Target};

/// A part of the sandbox that can be clicked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spot {
    Core(usize),
    Slot { core: usize, slot: usize },
}

impl Spot {
    const PER_CORE: usize = Sandbox::SLOTS + 1;

    fn target(self) -> Target {
        Target::Datum(match self {
            Self::Core(core) => core * Self::PER_CORE,
            Self::Slot { core, slot } => core * Self::PER_CORE + slot + 1,
        })
    }

    pub fn of(target: Target) -> Option<Self> {
        let Target::Datum(number) = target else { return None };
        let core = number / Self::PER_CORE;
        let slot = (number % Self::PER_CORE).checked_sub(1);
        Some(slot.map_or(Self::Core(core), |slot| Self::Slot { core, slot }))
    }
}

/// Draws the cross-section, with a line between cores that disturb each other, and each core's
/// slots.
pub fn sandbox(sandbox: &Sandbox, width: f64) -> Scene {
    let (count, size, is_stacked) = (sandbox.fibre.cores(), width.min(400.0), width < 720.0);
    let grid_height = (count as f64 * 42.0).min(380.0);
    let (left, top) = if is_stacked {
        (28.0, size + 10.0)
    } else {
        (size + 70.0, (size - grid_height - 20.0) / 2.0)
    };
    let mut scene = Scene::new(width, size.max(top + grid_height + 22.0));
    let direction =
        |core: usize| sandbox.directions[core].map(|is_forward| Hop::new(0, is_forward));
    let (places, radius) =
        section::cladding(&mut scene, &sandbox.fibre, (size / 2.0, size / 2.0), size / 2.0 - 2.0);
    let radius = 0.68 * radius;
    for (a, b) in (0..count).flat_map(|a| sandbox.fibre.neighbours(a).iter().map(move |&b| (a, b)))
    {
        let share = sandbox.factor(a, b) as f64
            / f64::from(sandbox.fibre.weight(a, b))
            / Sandbox::SLOTS as f64;
        if a < b && share > 0.0 {
            scene.line(&[places[a], places[b]], 1.5 + 9.0 * share, Ink::Text).opacity = 0.75;
        }
    }
    scene.table = Table::headed(&["Core", "Direction", "Lit slots", "Crosstalk score"]);
    for (core, &at) in places.iter().enumerate() {
        section::core(&mut scene, at, radius, direction(core));
        let ink = if direction(core).is_some() { Ink::Paper } else { Ink::Muted };
        let (rise, ink) =
            if radius > 28.0 { (0.66 * radius, ink) } else { (radius + 6.0, Ink::Text) };
        scene.text((at.0, at.1 - rise), &(core + 1).to_string(), 12.0, Align::Centre, ink);
        let way = direction(core)
            .map_or("off", |hop| if hop.is_forward() { "toward you" } else { "away from you" });
        let factor = grouped((0..count).map(|other| sandbox.factor(core, other)).sum());
        let tip = format!("Core {}: {way}\nCrosstalk score {factor}", core + 1);
        scene.hotspot(Area::Near(at, at, 1.3 * radius), Spot::Core(core).target(), tip);
        let lit = (0..Sandbox::SLOTS).filter(|&slot| sandbox.is_lit(core, slot)).count();
        scene.table.push(&[&(core + 1), &way, &lit, &factor]);
    }
    let cell = (((width - left) / Sandbox::SLOTS as f64).min(56.0), grid_height / count as f64);
    for core in 0..count {
        let (y, number) = (top + cell.1 * core as f64, (core + 1).to_string());
        scene.text((left - 7.0, y + cell.1 / 2.0), &number, 13.0, Align::Right, Ink::Muted);
        for slot in 0..Sandbox::SLOTS {
            let x = left + cell.0 * slot as f64;
            let (ink, state) = match direction(core) {
                Some(hop) if sandbox.is_lit(core, slot) => (Ink::of_direction(hop), "lit"),
                _ => (Ink::Empty, "unlit"),
            };
            scene.rect((x, y), (x + cell.0 - 2.0, y + cell.1 - 2.0), ink);
            let tip = format!("Core {number}, slot {}: {state}", slot + 1);
            let area = Area::Box((x, y), (x + cell.0, y + cell.1));
            scene.hotspot(area, Spot::Slot { core, slot }.target(), tip);
        }
    }
    let below = (left + cell.0 * Sandbox::SLOTS as f64 / 2.0, top + grid_height + 10.0);
    scene.text(below, SLOTS_CAPTION, 13.0, Align::Centre, Ink::Muted);
    scene
}
