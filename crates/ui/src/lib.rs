//! The page, in three layers. `state` knows the project and its results, `platform` joins it to the
//! browser, and `views` draw it and send edits.

mod platform;
mod state;
mod views;

use wasm_bindgen::prelude::*;

use crate::platform::app::{self, Hooks};
use crate::platform::{address, dom, opening, pool, storage};

/// Starts the page in several tasks, because a browser compiles code when it first runs.
#[wasm_bindgen(start)]
fn start() {
    let first: [fn(); 2] = [start_planning, address::start];
    let last: [fn(); 3] =
        [|| app::read(views::prepare), || app::read(views::show), follow_the_state];
    dom::in_turn(first.into_iter().chain(views::BINDINGS).chain(last).collect());
}

/// The workers make the first plans while the views are bound.
fn start_planning() {
    app::start(Hooks { work: pool::dispatch, ..Hooks::NONE });
}

fn follow_the_state() {
    app::start(Hooks {
        work: |state| {
            opening::fetch_awaited(state);
            pool::dispatch(state);
        },
        store: storage::store,
        show: |state| {
            address::follow(state);
            views::show(state);
        },
        draw: views::draw,
    });
    app::refresh();
    storage::fetch();
    // The first plan lifts the limit too, but there may never be one.
    pool::lift_task_limit_after(1000);
}
