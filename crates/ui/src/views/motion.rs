//! Plays the short way from one drawing of a figure to the next.

use std::cell::{Cell, RefCell};

use contraflow_figures::{Scene, Theme};
use js_sys::Date;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::platform::dom;
use crate::views::canvas;

const DURATION_MS: f64 = 340.0;

struct Motion {
    canvas: HtmlCanvasElement,
    from: Scene,
    to: Scene,
    theme: Theme,
    scale: f64,
    started: f64,
}

thread_local! {
    static MOTIONS: RefCell<Vec<Motion>> = RefCell::default();
    static IS_FRAME_DUE: Cell<bool> = const { Cell::new(false) };
}

/// Paints `to`: by way of an animation if there is a scene to come `from`, unless the user wants less motion.
pub fn paint(
    canvas: &HtmlCanvasElement,
    from: Option<Scene>,
    to: &Scene,
    theme: Theme,
    scale: f64,
) {
    MOTIONS.with_borrow_mut(|motions| motions.retain(|motion| motion.canvas != *canvas));
    let is_wanted = |from: &Scene| {
        to.moves_from(from)
            && !dom::document().hidden()
            && !dom::matches_media("(prefers-reduced-motion: reduce)")
    };
    let Some(from) = from.filter(is_wanted) else {
        return canvas::paint_on(canvas, to, theme, scale);
    };
    let motion =
        Motion { canvas: canvas.clone(), from, to: to.clone(), theme, scale, started: Date::now() };
    MOTIONS.with_borrow_mut(|motions| motions.push(motion));
    request_frame();
}

fn request_frame() {
    if !IS_FRAME_DUE.replace(true) {
        let frame = Closure::once_into_js(|| {
            IS_FRAME_DUE.set(false);
            MOTIONS.with_borrow_mut(|motions| motions.retain(Motion::paint_frame));
            if MOTIONS.with_borrow(|motions| !motions.is_empty()) {
                request_frame();
            }
        });
        _ = dom::window().request_animation_frame(frame.unchecked_ref());
    }
}

impl Motion {
    /// Tells whether there are more frames to come.
    fn paint_frame(&self) -> bool {
        let left = 1.0 - (Date::now() - self.started) / DURATION_MS;
        // It starts quickly and slows down.
        let frame = (left > 0.0).then(|| self.to.on_the_way_from(&self.from, 1.0 - left * left));
        canvas::paint_on(&self.canvas, frame.as_ref().unwrap_or(&self.to), self.theme, self.scale);
        frame.is_some()
    }
}
