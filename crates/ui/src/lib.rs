//! The page: one state, events that change it, and views that draw it to the DOM and to canvases.

mod alert;
mod app;
mod clerk;
mod comparison;
mod controls;
mod dom;
mod download;
mod fields;
mod figure;
mod inputs;
mod link;
mod open;
mod physics;
mod pool;
mod study;
mod views;
mod worker;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    physics::bind();
    controls::bind();
    link::bind();
    open::bind();
    views::bind();
    app::update(link::follow);
    // In case no plan comes.
    pool::end_ration_after(1000);
}
