//! Holds the page's one state. After each change, the workers and the screen follow it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::Event;

use crate::platform::dom;
use crate::state::edit::{self, Edit};
use crate::state::page::State;

const REFRESH_MS: i32 = 450;

/// The functions that run after each change. They are passed in, to avoid circular imports.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Starts the work that the state asks for.
    pub work: fn(&mut State),
    /// Stores new runs and drawings.
    pub store: fn(&mut State),
    /// Writes what scripts may read as soon as the state has changed.
    pub show: fn(&State),
    /// Draws one frame's share of the rest, and returns whether all is drawn.
    pub draw: fn(&State) -> bool,
}

impl Hooks {
    pub const NONE: Self = Self { work: |_| {}, store: |_| {}, show: |_| {}, draw: |_| true };
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
    static HOOKS: Cell<Hooks> = const { Cell::new(Hooks::NONE) };
    static IS_FRAME_DUE: Cell<bool> = const { Cell::new(false) };
    static IS_REFRESH_DUE: Cell<bool> = const { Cell::new(false) };
}

pub fn start(hooks: Hooks) {
    HOOKS.set(hooks);
}

pub fn edit(edit: Edit) {
    update(|state| edit::update(state, edit));
}

pub fn update(change: impl FnOnce(&mut State) + 'static) {
    update_boxed(Box::new(change));
}

/// Updates the screen after a change outside the state, such as the window's size.
pub fn refresh() {
    update(|_| {});
}

/// Lets an element's event change the state.
pub fn on(id: &str, name: &str, change: impl Fn(&mut State) + 'static) {
    on_shared(id, name, Rc::new(change));
}

fn on_shared(id: &str, name: &str, change: Rc<dyn Fn(&mut State)>) {
    dom::listen(&dom::get(id), name, move |_: Event| {
        let change = change.clone();
        update(move |state| change(state));
    });
}

/// Lets a control that is not a field change the state with its text.
pub fn on_input(id: &str, change: fn(&mut State, &str)) {
    dom::listen(&dom::get(id), "input", move |event: Event| {
        let text = dom::entered(&event);
        update(move |state| change(state, &text));
    });
}

fn update_boxed(change: Box<dyn FnOnce(&mut State)>) {
    STATE.with(|state| {
        // Moving the focus fires events at once, in the middle of another change.
        let Ok(mut state) = state.try_borrow_mut() else {
            return spawn_local(async { update_boxed(change) });
        };
        change(&mut state);
        advance(&mut state);
        show(&state);
    });
}

/// Applies a worker's reply. The screen follows only twice a second, at a first result and when work
/// ends, because drawing every step would take processor time from the workers.
pub fn update_throttled(change: impl FnOnce(&mut State)) {
    let milestones = |state: &State| {
        let work = (state.is_busy(), state.jobs.count_working());
        (state.current().is_some(), state.are_curves_current(), work)
    };
    STATE.with_borrow_mut(|state| {
        let before = milestones(state);
        change(state);
        advance(state);
        if milestones(state) != before {
            show(state);
        }
    });
    if !IS_REFRESH_DUE.replace(true) {
        dom::after(REFRESH_MS, || update(|_| IS_REFRESH_DUE.set(false)));
    }
}

/// Reads the state. It panics during a change, so call it from a timer or the like.
pub fn read(look: impl FnOnce(&State)) {
    STATE.with_borrow(look);
}

/// Draws at once what would have waited for the next frames.
pub fn finish_drawing(state: &State) {
    while !(HOOKS.get().draw)(state) {}
}

fn advance(state: &mut State) {
    (HOOKS.get().work)(state);
    state.settle();
    (HOOKS.get().store)(state);
}

fn show(state: &State) {
    (HOOKS.get().show)(state);
    request_frame();
}

fn request_frame() {
    if IS_FRAME_DUE.replace(true) {
        return;
    }
    let draw = || {
        IS_FRAME_DUE.set(false);
        if !STATE.with_borrow(HOOKS.get().draw) {
            request_frame();
        }
    };
    // Just after a frame, so that drawing and the browser's own rendering are not one long task.
    let after_frame = Closure::once_into_js(move || dom::after(0, draw));
    _ = dom::window().request_animation_frame(after_frame.unchecked_ref());
}
