//! Step 1: one fibre, set by hand.

use contraflow_core::lesson::Sandbox;
use contraflow_figures::Target;
use contraflow_figures::lesson::{self, Spot};
use contraflow_figures::words::grouped;
use web_sys::PointerEvent;

use crate::app::{self, App};
use crate::dom;
use crate::figure::{self, Handlers};

#[derive(Default)]
pub struct State {
    /// The user's fibre and the best there is.
    fibres: Option<(Sandbox, Sandbox)>,
    is_pressed: bool,
    /// The slot that the pointer was last on.
    last: Option<(usize, usize)>,
    /// Whether the stroke in hand lights slots.
    stroke: Option<bool>,
    has_painted: bool,
}

impl State {
    /// Starts afresh when the number of cores has changed.
    fn fibres(&mut self) -> Option<&mut (Sandbox, Sandbox)> {
        let cores = if dom::value("sandbox-cores") == "19" { 19 } else { 7 };
        if self.fibres.as_ref().is_none_or(|(own, _)| own.fibre.cores() != cores as usize) {
            self.fibres = Sandbox::new(cores).ok().zip(Sandbox::quietest(cores).ok());
        }
        self.fibres.as_mut()
    }

    fn paint(&mut self, core: usize, slot: usize, is_lit: bool) {
        if let Some((own, _)) = self.fibres() {
            own.lit[core] = own.lit[core] & !(1 << slot) | u32::from(is_lit) << slot;
            own.directions[core].get_or_insert(true);
        }
    }

    fn is_lit(&self, core: usize, slot: usize) -> bool {
        self.fibres.as_ref().is_some_and(|(own, _)| own.is_lit(core, slot))
    }
}

pub fn bind() {
    let canvas = figure::bind("sandbox", Handlers { point, pick });
    for name in ["pointerdown", "pointerup", "pointerleave", "pointercancel"] {
        dom::listen(&canvas, name, move |_: PointerEvent| {
            app::update(|app| {
                let state = &mut app.lesson.fibre;
                (state.is_pressed, state.stroke) = (name == "pointerdown", None);
                state.has_painted &= name == "pointerup";
            });
        });
    }
    dom::on("sandbox-cores", "input", |_| {});
    dom::on("sandbox-fill", "click", |app| {
        if let Some((own, best)) = app.lesson.fibre.fibres() {
            own.lit.clone_from(&best.lit);
            own.directions.iter_mut().for_each(|direction| _ = direction.get_or_insert(true));
        }
    });
    dom::on("sandbox-reset", "click", |app| app.lesson.fibre.fibres = None);
    dom::on("sandbox-best", "click", |app| {
        app.lesson.fibre.fibres().into_iter().for_each(|(own, best)| own.clone_from(best))
    });
}

fn point(app: &mut App, target: Option<Target>) {
    let state = &mut app.lesson.fibre;
    let Some(Spot::Slot { core, slot }) = target.and_then(Spot::of) else {
        state.last = None;
        return;
    };
    let from =
        state.last.replace((core, slot)).filter(|&from| state.is_pressed && from != (core, slot));
    if let Some((from_core, from_slot)) = from {
        let lights = !state.is_lit(from_core, from_slot);
        let lights = *state.stroke.get_or_insert(lights);
        // A quick hand passes several slots between two events.
        let steps = core.abs_diff(from_core).max(slot.abs_diff(from_slot));
        for step in 0..=steps {
            let between =
                |from: usize, to: usize| (from * (steps - step) + to * step + steps / 2) / steps;
            state.paint(between(from_core, core), between(from_slot, slot), lights);
        }
        state.has_painted = true;
    }
}

fn pick(app: &mut App, target: Target) {
    let state = &mut app.lesson.fibre;
    match Spot::of(target) {
        _ if std::mem::take(&mut state.has_painted) => {}
        Some(Spot::Core(core)) => state.fibres().into_iter().for_each(|(own, _)| own.turn(core)),
        Some(Spot::Slot { core, slot }) => state.paint(core, slot, !state.is_lit(core, slot)),
        None => {}
    }
}

pub fn render(state: &mut State) {
    let Some((own, best)) = state.fibres() else { return };
    let (crosstalk, least) = (own.crosstalk(), best.crosstalk());
    dom::set_text("sandbox-crosstalk", &grouped(crosstalk));
    let verdict = match own.is_full() {
        true if crosstalk == least && own.fibre.cores() == 7 => {
            "You have it: no pattern is quieter. Now try 19 cores.".into()
        }
        true if crosstalk == least => "You have it: no pattern is quieter.".into(),
        true => format!("Challenge: keep every slot lit, and get down to {}.", grouped(least)),
        false => "For the challenge, light everything again.".into(),
    };
    dom::set_text("sandbox-challenge", &verdict);
    figure::draw("sandbox", (&own.directions, &own.lit), |width| lesson::sandbox(own, width));
}
