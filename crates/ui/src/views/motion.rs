//! Animates a figure from one drawing to the next.

use std::cell::{Cell, RefCell};

use contraflow_figures::{Scene, Theme};
use js_sys::Date;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::platform::dom;
use crate::views::canvas;

const DURATION_MS: f64 = 340.0;
/// The machine counts as idle once this many frames in a row each come within [`PUNCTUAL_MS`].
const PUNCTUAL_FRAMES: u32 = 10;
const PUNCTUAL_MS: f64 = 19.0;

struct Motion {
    canvas: HtmlCanvasElement,
    from: Scene,
    to: Scene,
    theme: Theme,
    zoom: f64,
    started: f64,
}

thread_local! {
    static MOTIONS: RefCell<Vec<Motion>> = RefCell::default();
    static IS_FRAME_DUE: Cell<bool> = const { Cell::new(false) };
    /// Whether a figure has been painted sharply since the last frame.
    static IS_FRAME_FULL: Cell<bool> = const { Cell::new(false) };
    static PUNCTUAL: Cell<u32> = const { Cell::new(0) };
}

/// Paints `to`, animated if there is a scene to come `from` and the user has not asked for less motion.
pub fn paint(canvas: &HtmlCanvasElement, from: Option<Scene>, to: &Scene, theme: Theme, zoom: f64) {
    MOTIONS.with_borrow_mut(|motions| motions.retain(|motion| motion.canvas != *canvas));
    let is_wanted = |from: &Scene| {
        to.moves_from(from)
            && !dom::document().hidden()
            && !dom::matches_media("(prefers-reduced-motion: reduce)")
    };
    let Some(from) = from.filter(is_wanted) else {
        IS_FRAME_FULL.set(true);
        return canvas::paint_on(canvas, to, theme, zoom * canvas::density());
    };
    let motion =
        Motion { canvas: canvas.clone(), from, to: to.clone(), theme, zoom, started: Date::now() };
    MOTIONS.with_borrow_mut(|motions| motions.push(motion));
    request_frame();
}

fn request_frame() {
    if !IS_FRAME_DUE.replace(true) {
        let asked = Date::now();
        let frame = Closure::once_into_js(move || {
            IS_FRAME_DUE.set(false);
            let is_punctual = Date::now() - asked <= PUNCTUAL_MS;
            PUNCTUAL.set(if is_punctual { PUNCTUAL.get() + 1 } else { 0 });
            let is_busy = PUNCTUAL.get() < PUNCTUAL_FRAMES;
            if !(IS_FRAME_FULL.replace(false) && is_busy) {
                MOTIONS.with_borrow_mut(|motions| paint_frames(motions, is_busy));
            }
            if MOTIONS.with_borrow(|motions| !motions.is_empty()) {
                request_frame();
            }
        });
        _ = dom::window().request_animation_frame(frame.unchecked_ref());
    }
}

/// Paints one frame. A figure's last, sharp painting is slow, so it gets a frame to itself. On a busy
/// machine the moving figures take turns too.
fn paint_frames(motions: &mut Vec<Motion>, is_busy: bool) {
    if let Some(place) = motions.iter().position(|motion| motion.share_left() <= 0.0) {
        let Motion { canvas, to, theme, zoom, .. } = motions.remove(place);
        return canvas::paint_on(&canvas, &to, theme, zoom * canvas::density());
    }
    let count = if is_busy { motions.len().min(1) } else { motions.len() };
    motions[..count].iter().for_each(Motion::paint_frame);
    motions.rotate_left(count);
}

impl Motion {
    fn share_left(&self) -> f64 {
        1.0 - (Date::now() - self.started) / DURATION_MS
    }

    /// Paints at the screen's own density, as a moving shape need not be smooth.
    fn paint_frame(&self) {
        // The motion starts quickly and slows down.
        let share = 1.0 - self.share_left().max(0.0).powi(2);
        let frame = self.to.on_the_way_from(&self.from, share);
        let scale = self.zoom * dom::window().device_pixel_ratio();
        canvas::paint_on(&self.canvas, &frame, self.theme, scale);
    }
}
