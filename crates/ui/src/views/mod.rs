//! Each view binds its events once, and draws itself from the state.

mod alert;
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
mod history;
mod lesson;
mod link;
mod live;
mod map;
mod memo;
mod opening;
mod print;
mod reading;
mod search;
mod share;
mod studies;
mod tabs;
mod verdict;

use crate::state::page::State;

pub const BINDINGS: [fn(); 7] = [
    || {
        opening::bind();
        controls::build();
        form::bind();
    },
    canvas::load_fonts,
    || {
        figure::follow_window();
        history::bind();
        tabs::bind();
        verdict::bind();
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
    studies::bind,
    live::bind,
    lesson::bind,
];

/// The first half of [`show`].
pub fn prepare(state: &State) {
    tabs::show(state.values());
    form::show(state.draft());
}

// These are lists, and not calls in a row, so that the compiler does not make one huge function of them.

const SHOWS: [fn(&State); 12] = [
    prepare,
    exercise::show,
    editor::show,
    alert::show,
    verdict::show,
    baseline::show,
    export::show,
    reading::show,
    map::show,
    link::show,
    cut::show,
    bill::show,
];

const PLAN_FIGURES: [fn(&State); 5] =
    [map::draw, link::draw, decibels::draw, search::draw, asymmetry::draw];

/// Scripts read the page as soon as it is not busy, so these cannot wait for a frame.
pub fn show(state: &State) {
    SHOWS.iter().for_each(|show| show(state));
}

/// Paints at most one figure, and tells whether all are up to date.
pub fn draw(state: &State) -> bool {
    let parts: &[fn(&State)] = match tabs::view(state.values()) {
        "lesson" => &[lesson::draw],
        "traffic" => &[live::draw],
        "studies" => &[studies::draw],
        _ => &PLAN_FIGURES,
    };
    figure::one_at_a_time(|| parts.iter().for_each(|draw| draw(state)))
}
