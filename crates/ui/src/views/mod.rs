//! Each view binds its events once, and draws itself from the state.

mod asymmetry;
mod baseline;
mod bill;
mod canvas;
mod controls;
mod counts;
mod cut;
mod decibels;
mod designs;
mod editor;
mod exercise;
mod export;
mod figure;
mod form;
mod headline;
mod history;
mod lesson;
mod link;
mod live;
mod map;
mod memo;
mod menus;
mod messages;
mod motion;
mod opening;
mod print;
mod reading;
mod search;
mod share;
mod sliders;
mod stored_runs;
mod studies;
mod tabs;

use crate::state::page::State;

/// The views' bindings, in groups that each run as a browser task to keep the page responsive.
pub const BINDINGS: [fn(); 5] = [
    || {
        opening::bind();
        controls::build();
        form::bind();
        sliders::bind();
    },
    canvas::load_fonts,
    || {
        figure::follow_window();
        menus::bind();
        history::bind();
        tabs::bind();
        messages::bind();
        headline::bind();
        export::bind();
        share::bind();
        baseline::bind();
        exercise::bind();
        editor::bind();
        reading::bind();
    },
    || {
        map::bind();
        link::bind();
        cut::bind();
        bill::bind();
        search::bind();
        asymmetry::bind();
        decibels::bind();
    },
    || {
        studies::bind();
        stored_runs::bind();
        live::bind();
        lesson::bind();
    },
];

/// The first half of [`show`].
pub fn prepare(state: &State) {
    tabs::show(state.values());
    form::show(state);
}

/// Shows what cannot wait for a frame, because scripts read the page as soon as it is not busy.
pub fn show(state: &State) {
    prepare(state);
    exercise::show(state);
    editor::show(state);
    messages::show(state);
    headline::show(state);
    baseline::show(state);
    export::show(state);
    share::show(state);
    reading::show(state);
    map::show(state);
    link::show(state);
    cut::show(state);
    bill::show(state);
    asymmetry::show(state);
}

/// Paints at most one figure, and tells whether all are up to date.
pub fn draw(state: &State) -> bool {
    figure::one_at_a_time(|| match tabs::view(state.values()) {
        "lesson" => lesson::draw(state),
        "traffic" => {
            live::draw(state);
            map::draw_planned(state, "live-map");
        }
        "studies" => {
            studies::draw(state);
            stored_runs::show(state);
            asymmetry::draw(state);
        }
        _ => {
            link::draw(state);
            map::draw(state);
            asymmetry::draw(state);
            decibels::draw(state);
            search::draw(state);
        }
    })
}
