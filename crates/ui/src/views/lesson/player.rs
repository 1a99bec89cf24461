//! Plays, pauses, steps and scrubs through a step that has a course of events.

use std::cell::Cell;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::lesson;
use crate::state::page::State;

const BEAT_MS: i32 = 220;
/// The rough number of beats in a playback. A long one advances several events a beat.
const BEATS: usize = 200;

thread_local! {
    static IS_BEAT_DUE: Cell<bool> = const { Cell::new(false) };
}

/// For each player, the prefix of its buttons' ids and the id of its slider.
const PLAYERS: [(&str, &str); 2] = [("filling", "scrubber"), ("tide", "tide-scrubber")];

pub fn bind() {
    for (name, slider) in PLAYERS {
        for (button, by) in [("back", -1), ("on", 1)] {
            app::on(&format!("{name}-{button}"), "click", move |state| {
                pause_at(state, past(state).saturating_add_signed(by));
            });
        }
        app::on_input(slider, |state, past| pause_at(state, past.parse().unwrap_or(0)));
        app::on(&format!("{name}-play"), "click", |state| {
            if past(state) == all(state) {
                go_to(state, 0);
            }
            state.lesson.is_playing ^= true;
        });
    }
}

/// The number of events played so far.
pub fn past(state: &State) -> usize {
    state.lesson.progress(state.values()).0
}

fn all(state: &State) -> usize {
    state.lesson.progress(state.values()).1
}

fn go_to(state: &mut State, past: usize) {
    if let Some(field) = lesson::played_field(state.values()) {
        edit::update(state, Edit::set(field, past));
    }
}

fn pause_at(state: &mut State, past: usize) {
    state.lesson.is_playing = false;
    go_to(state, past);
}

fn beat(state: &mut State) {
    IS_BEAT_DUE.set(false);
    // Before the worker's first answer, there seem to be no events.
    state.lesson.is_playing &= past(state) < all(state).max(1);
    if state.lesson.is_playing {
        go_to(state, all(state).min(past(state) + all(state).div_ceil(BEATS)));
    }
}

pub fn show(state: &State) {
    let is_playing = state.lesson.is_playing;
    if is_playing && !IS_BEAT_DUE.replace(true) {
        dom::after(BEAT_MS, || app::update(beat));
    }
    for (name, slider) in PLAYERS {
        dom::set_slider(slider, 0, all(state), past(state));
        dom::set_text(&format!("{name}-play"), if is_playing { "Pause" } else { "Play" });
    }
}
