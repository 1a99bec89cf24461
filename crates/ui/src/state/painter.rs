//! The lesson's one fibre, as the user turns its cores and paints its slots. The field `pattern` holds it.

use contraflow_figures::drawings::lesson::Spot;
use contraflow_worker::lesson::Pattern;

use crate::state::fields::Values;

pub fn pattern(values: &Values) -> Pattern {
    Pattern::read(values.get("pattern"), if values.get("sandbox-cores") == "19" { 19 } else { 7 })
}

pub fn is_full(pattern: &Pattern) -> bool {
    pattern.0.iter().all(|&(direction, lit)| direction.is_some() && lit == Pattern::ALL_SLOTS)
}

pub fn light_everything(pattern: &mut Pattern) {
    for (direction, lit) in &mut pattern.0 {
        direction.get_or_insert(true);
        *lit = Pattern::ALL_SLOTS;
    }
}

/// Turns a core round and changes nothing else, which is all that an exercise allows.
pub fn reverse(pattern: &mut Pattern, spot: Option<Spot>) {
    if let Some(Spot::Core(core)) = spot
        && let Some((direction, _)) = pattern.0.get_mut(core)
    {
        *direction = Some(*direction != Some(true));
    }
}

#[derive(Default)]
pub struct Painter {
    is_pressed: bool,
    /// The core and the slot that the pointer was last on.
    last: Option<(usize, usize)>,
    /// Whether the stroke in hand lights slots.
    stroke: Option<bool>,
    has_painted: bool,
}

impl Painter {
    pub fn press(&mut self) {
        self.leave();
        self.is_pressed = true;
    }

    pub fn release(&mut self) {
        self.is_pressed = false;
        self.stroke = None;
    }

    pub fn leave(&mut self) {
        self.release();
        self.has_painted = false;
    }

    pub fn point(&mut self, pattern: &mut Pattern, spot: Option<Spot>) {
        let Some(Spot::Slot { core, slot }) = spot else {
            self.last = None;
            return;
        };
        let from = self.last.replace((core, slot));
        let Some((from_core, from_slot)) =
            from.filter(|&from| self.is_pressed && from != (core, slot))
        else {
            return;
        };
        let lights = *self.stroke.get_or_insert(!is_lit(pattern, from_core, from_slot));
        // A quick hand passes several slots between two events.
        let steps = core.abs_diff(from_core).max(slot.abs_diff(from_slot));
        for step in 0..=steps {
            let between =
                |from: usize, to: usize| (from * (steps - step) + to * step + steps / 2) / steps;
            paint(pattern, between(from_core, core), between(from_slot, slot), lights);
        }
        self.has_painted = true;
    }

    pub fn pick(&mut self, pattern: &mut Pattern, spot: Option<Spot>) {
        match spot {
            // The click that ends a stroke.
            _ if std::mem::take(&mut self.has_painted) => {}
            Some(Spot::Core(core)) => turn(pattern, core),
            Some(Spot::Slot { core, slot }) => {
                paint(pattern, core, slot, !is_lit(pattern, core, slot))
            }
            None => {}
        }
    }
}

// The figure may still show a fibre with more cores, so these functions check the core's index.

fn is_lit(pattern: &Pattern, core: usize, slot: usize) -> bool {
    pattern.0.get(core).is_some_and(|(direction, lit)| direction.is_some() && lit >> slot & 1 == 1)
}

/// Cycles a core through forward, backward and off.
fn turn(pattern: &mut Pattern, core: usize) {
    if let Some((direction, _)) = pattern.0.get_mut(core) {
        *direction = direction.map_or(Some(true), |is_forward| is_forward.then_some(false));
    }
}

fn paint(pattern: &mut Pattern, core: usize, slot: usize, is_lit: bool) {
    if let Some((direction, lit)) = pattern.0.get_mut(core) {
        *lit = *lit & !(1 << slot) | u32::from(is_lit) << slot;
        direction.get_or_insert(true);
    }
}
