//! The controls of one fibre, set by hand.

use contraflow_figures::drawings::lesson::Spot;
use contraflow_worker::lesson::{Facts, Pattern};
use web_sys::Event;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::exercise::{Exercise, Task};
use crate::state::page::State;
use crate::state::painter::{self, Painter};
use crate::views::figure::{self, Handlers};

pub fn bind() {
    let handlers = Handlers {
        point: |state, target| {
            if !is_exercise(state) {
                paint(state, |painter, pattern| painter.point(pattern, target.and_then(Spot::of)));
            }
        },
        pick: |state, target| match is_exercise(state) {
            true => paint(state, |_, pattern| painter::reverse(pattern, Spot::of(target))),
            false => paint(state, |painter, pattern| painter.pick(pattern, Spot::of(target))),
        },
    };
    let canvas = figure::bind("sandbox", handlers);
    let on_pointer = |name, action: fn(&mut Painter)| {
        dom::listen(&canvas, name, move |_: Event| {
            app::update(move |state| action(&mut state.lesson.painter))
        });
    };
    on_pointer("pointerdown", Painter::press);
    on_pointer("pointerup", Painter::release);
    on_pointer("pointerleave", Painter::leave);
    on_pointer("pointercancel", Painter::leave);
    app::on("sandbox-fill", "click", |state| {
        paint(state, |_, pattern| painter::light_everything(pattern))
    });
    app::on("sandbox-best", "click", |state| {
        if let Some(Facts::Fibre { best, .. }) = state.lesson.facts() {
            edit::update(state, Edit::set("pattern", best));
        }
    });
    app::on("sandbox-reset", "click", |state| edit::update(state, Edit::set("pattern", "")));
}

/// In an exercise every slot must stay lit, so no stray tap may darken one.
fn is_exercise(state: &State) -> bool {
    Exercise(state.values()).task() == Some(Task::Pattern)
}

fn paint(state: &mut State, action: impl FnOnce(&mut Painter, &mut Pattern)) {
    let before = painter::pattern(state.values());
    let mut pattern = before.clone();
    action(&mut state.lesson.painter, &mut pattern);
    if pattern != before && !Exercise(state.values()).shows_best_pattern() {
        edit::update(state, Edit::set("pattern", pattern));
    }
}
