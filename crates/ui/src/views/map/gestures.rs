//! Pans, zooms and draws: by mouse, touch and keyboard. One finger is left to scroll the page,
//! unless the map is being drawn on or has the whole window.

use std::cell::Cell;

use contraflow_core::model::NodeId;
use contraflow_figures::{Point, Target};
use web_sys::{Event, HtmlElement, KeyboardEvent, PointerEvent, TouchEvent, WheelEvent};

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::editor::Editor;
use crate::state::page::State;
use crate::views::{canvas, figure};

const ZOOM_STEP: f64 = 1.5;
const PAN_STEP: f64 = 40.0;
const NUDGE: f64 = 10.0;

/// A pointer that is down.
#[derive(Clone, Copy)]
struct Grab {
    last: Point,
    target: Option<Target>,
    is_dragging: bool,
}

thread_local! {
    static GRAB: Cell<Option<Grab>> = const { Cell::new(None) };
    /// The middle of two fingers, and how far they are apart.
    static PINCH: Cell<Option<(Point, f64)>> = const { Cell::new(None) };
}

pub fn bind(canvas: &HtmlElement) {
    for (id, factor) in [("zoom-in", ZOOM_STEP), ("zoom-out", 1.0 / ZOOM_STEP)] {
        app::on(id, "click", move |state| state.viewport().zoom(factor, (0.0, 0.0)));
    }
    app::on("zoom-fit", "click", State::fit_map);
    bind_pointer(canvas);
    bind_fingers(canvas);
    dom::listen(canvas, "keydown", press_key);
    dom::listen(canvas, "wheel", |event: WheelEvent| {
        if event.ctrl_key() || event.meta_key() || dom::all(".whole-map").next().is_some() {
            event.prevent_default();
            let (pixel, _) = figure::locate("map", &event);
            let factor = ZOOM_STEP.powf((-event.delta_y() / 100.0).clamp(-1.0, 1.0));
            app::update(move |state| zoom_about(state, factor, pixel));
        }
    });
}

fn zoom_about(state: &mut State, factor: f64, (x, y): Point) {
    let (width, height) = state.map_size.get();
    state.viewport().zoom(factor, (x - width / 2.0, y - height / 2.0));
}

fn bind_pointer(canvas: &HtmlElement) {
    let own = canvas.clone();
    dom::listen(canvas, "pointerdown", move |event: PointerEvent| {
        let (last, target) = figure::locate("map", &event);
        let is_first = event.is_primary() && event.button() == 0;
        GRAB.set(is_first.then_some(Grab { last, target, is_dragging: false }));
        _ = own.set_pointer_capture(event.pointer_id());
    });
    dom::listen(canvas, "pointermove", |event: PointerEvent| {
        let (pixel, _) = figure::locate("map", &event);
        let Some(grab) = GRAB.get() else { return app::update(move |state| hover(state, pixel)) };
        let by = (pixel.0 - grab.last.0, pixel.1 - grab.last.1);
        if grab.is_dragging
            || by.0.abs().max(by.1.abs()) * canvas::zoom() > figure::CLICK_SLACK.into()
        {
            GRAB.set(Some(Grab { last: pixel, is_dragging: true, ..grab }));
            let is_finger = event.pointer_type() == "touch";
            app::update(move |state| drag(state, grab, pixel, by, is_finger));
        }
    });
    dom::listen(canvas, "pointerup", |event: PointerEvent| {
        let Some(grab) = GRAB.take() else { return };
        let (pixel, target) = figure::locate("map", &event);
        app::update(move |state| release(state, grab, pixel, target));
    });
    for name in ["pointerleave", "blur"] {
        // A finger fires `pointerleave` after every tap, so only `blur` cancels a pending link.
        dom::listen(canvas, name, move |_: Event| {
            app::update(move |state| {
                if let Some(editor) = &mut state.editor {
                    editor.pending_link = editor
                        .pending_link
                        .filter(|_| name != "blur")
                        .map(|(node, _)| (node, None));
                }
            });
        });
    }
    dom::listen(canvas, "pointercancel", |_: Event| GRAB.set(None));
}

fn grabbed_node(grab: Grab) -> Option<NodeId> {
    if let Some(Target::Datum(node)) = grab.target { Some(node) } else { None }
}

fn place_under(editor: &Editor, size: Point, (x, y): Point) -> Point {
    editor.viewport.place_under(&editor.frame, size, (x.clamp(0.0, size.0), y.clamp(0.0, size.1)))
}

/// A link that has been begun follows the pointer.
fn hover(state: &mut State, pixel: Point) {
    if let Some(editor) = &mut state.editor
        && let Some((node, _)) = editor.pending_link
    {
        editor.pending_link = Some((node, Some(place_under(editor, state.map_size.get(), pixel))));
    }
}

fn drag(state: &mut State, grab: Grab, pixel: Point, by: Point, is_finger: bool) {
    let size = state.map_size.get();
    if let Some(node) = grabbed_node(grab) {
        edit::draw(state, Some("drag"), |editor| {
            editor.drag(node, place_under(editor, size, pixel))
        });
    } else if !is_finger || state.editor.is_some() || state.values().is_ticked("wide") {
        state.viewport().pan(by);
    }
}

fn release(state: &mut State, grab: Grab, pixel: Point, target: Option<Target>) {
    let size = state.map_size.get();
    edit::draw(state, None, |editor| {
        let place = place_under(editor, size, pixel);
        match grab {
            Grab { is_dragging: true, .. } => {
                grabbed_node(grab).and_then(|_| editor.drop(target, place))
            }
            Grab { target: None, .. } if pixel.1 <= size.1 => editor.tap(place),
            // The figure picks what was clicked.
            _ => None,
        }
    });
    edit::update(state, Edit::EndGesture);
}

fn bind_fingers(canvas: &HtmlElement) {
    for name in ["touchstart", "touchmove", "touchend", "touchcancel"] {
        let own = canvas.clone();
        dom::listen(canvas, name, move |event: TouchEvent| {
            let corner = own.get_bounding_client_rect();
            let finger = |place| {
                let touch = event.target_touches().get(place)?;
                let (x, y) = (f64::from(touch.client_x()), f64::from(touch.client_y()));
                Some(((x - corner.left()) / canvas::zoom(), (y - corner.top()) / canvas::zoom()))
            };
            let now = finger(0).zip(finger(1)).map(|(a, b)| {
                ((a.0.midpoint(b.0), a.1.midpoint(b.1)), (a.0 - b.0).hypot(a.1 - b.1).max(1.0))
            });
            if now.is_some() && event.cancelable() {
                event.prevent_default();
            }
            if let Some(((from, before), (to, after))) = PINCH.replace(now).zip(now) {
                app::update(move |state| {
                    zoom_about(state, after / before, from);
                    state.viewport().pan((to.0 - from.0, to.1 - from.1));
                });
            }
        });
    }
}

fn press_key(event: KeyboardEvent) {
    let (x, y) = match event.key().as_str() {
        "Delete" | "Backspace" => {
            return app::update(|state| edit::draw(state, None, |it| it.deletion()));
        }
        "Escape" => {
            return app::update(|state| {
                state.editor.iter_mut().for_each(|editor| editor.choose(None))
            });
        }
        _ if !event.shift_key() => return,
        "ArrowLeft" => (-1.0, 0.0),
        "ArrowRight" => (1.0, 0.0),
        "ArrowUp" => (0.0, -1.0),
        "ArrowDown" => (0.0, 1.0),
        _ => return,
    };
    event.prevent_default();
    app::update(move |state| {
        let size = state.map_size.get();
        match state.editor.as_ref().and_then(Editor::picked_node) {
            Some(_) => {
                edit::draw(state, Some("nudge"), |it| it.nudge(size, (NUDGE * x, NUDGE * y)))
            }
            None => state.viewport().pan((-PAN_STEP * x, -PAN_STEP * y)),
        }
    });
}
