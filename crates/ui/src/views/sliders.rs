//! The sliders of X and AR. While one is dragged, each value waits for the first plans of the one
//! before, so that the figures keep moving however fast the hand is.

use std::cell::RefCell;

use js_sys::Date;
use web_sys::Event;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::page::State;

/// The fields that also have a slider, whose id is the field's name with `-slider`.
pub const FIELDS: [&str; 4] = ["x", "ar", "list-x", "list-ar"];
/// The longest that a value waits. A slider that rests for this long gets its full run.
const PATIENCE_MS: f64 = 300.0;
const POLL_MS: i32 = 16;

#[derive(Default)]
struct Drag {
    is_held: bool,
    waiting: Option<(&'static str, String)>,
    /// When the last value became an edit.
    sent_at: f64,
    is_polling: bool,
}

thread_local! {
    static DRAG: RefCell<Drag> = RefCell::default();
}

pub fn bind() {
    for field in FIELDS {
        let slider = dom::get(&format!("{field}-slider"));
        dom::listen(&slider, "pointerdown", |_: Event| {
            DRAG.with_borrow_mut(|it| it.is_held = true)
        });
        dom::listen(&slider, "input", move |event: Event| {
            let text = dom::entered(&event);
            dom::set_value(field, &text);
            DRAG.with_borrow_mut(|drag| drag.waiting = Some((field, text)));
            // A pointer's events come in one task with the frame, which has enough to do.
            if is_held() { poll() } else { advance() }
        });
    }
    for name in ["pointerup", "pointercancel", "blur"] {
        dom::listen(&dom::window(), name, |_: Event| {
            if DRAG.with_borrow_mut(|drag| std::mem::take(&mut drag.is_held)) {
                app::update(follow);
            }
        });
    }
}

pub fn is_held() -> bool {
    DRAG.with_borrow(|drag| drag.is_held)
}

fn is_answered(state: &State) -> bool {
    (state.current().is_some() || !state.is_busy()) && state.are_curves_current()
}

fn advance() {
    let mut is_due = false;
    app::read(|state| {
        is_due = DRAG.with_borrow(|drag| {
            let has_waited = Date::now() - drag.sent_at > PATIENCE_MS;
            !drag.is_held || has_waited || drag.waiting.is_some() && is_answered(state)
        });
    });
    if is_due { app::update(follow) } else { poll() }
}

fn follow(state: &mut State) {
    let (waiting, is_held) = DRAG.with_borrow_mut(|drag| (drag.waiting.take(), drag.is_held));
    state.is_slider_moving = is_held && waiting.is_some();
    if let Some((field, text)) = waiting {
        DRAG.with_borrow_mut(|drag| drag.sent_at = Date::now());
        edit::update(state, Edit::Move(field, text));
    }
    if state.is_slider_moving {
        poll();
    }
}

fn poll() {
    if !DRAG.with_borrow_mut(|drag| std::mem::replace(&mut drag.is_polling, true)) {
        dom::after(POLL_MS, || {
            DRAG.with_borrow_mut(|drag| drag.is_polling = false);
            advance();
        });
    }
}
