//! The controls of one demand's way through the heuristic.

use contraflow_figures::Target;
use contraflow_worker::lesson::Choices;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::{memo, tabs};

pub fn bind() {
    for id in ["demand-map", "demand-window", "demand-graph"] {
        figure::bind(id, Handlers::NONE);
    }
    let pick = |state: &mut State, target| {
        if let Target::Datum(place) = target {
            edit::update(state, Edit::set("choice", place));
        }
    };
    figure::bind("demand-choices", Handlers { pick, ..Handlers::NONE });
    app::on_input("demand-route", |state, route| {
        choose(state, |choices, (_, start)| nearest(choices, route.parse().ok()?, start));
    });
    app::on_input("demand-slot", |state, slot| {
        let start = slot.parse::<usize>().map_or(0, |slot| slot.saturating_sub(1));
        choose(state, |choices, (route, _)| nearest(choices, route, start));
    });
    app::on("show-ff", "click", |state| choose(state, |choices, _| Some(choices.first_fit)));
    app::on("show-lc", "click", |state| choose(state, |choices, _| Some(choices.least_cost)));
}

/// Turns to this step, with the demand that a story places at `step`.
pub fn open(state: &mut State, story: String, step: usize) {
    let fields = vec![
        ("view", "lesson".into()),
        ("step", "3".into()),
        ("part", "a".into()),
        ("story", story),
        ("demand", (step + 1).to_string()),
        ("choice", String::new()),
    ];
    edit::update(state, Edit::Set(fields));
    // A hidden button cannot take the focus.
    tabs::show(state.values());
    _ = dom::get("to-step-3").focus();
}

/// Chooses the combination whose index `find` gives for the route and first slot on screen.
fn choose(state: &mut State, find: impl FnOnce(&Choices, (usize, usize)) -> Option<usize>) {
    let found = state
        .lesson
        .choices()
        .and_then(|choices| find(choices, choices.combinations[choices.shown]));
    if let Some(place) = found {
        edit::update(state, Edit::set("choice", place));
    }
}

/// The last window on a route that starts no later than `start`.
fn nearest(choices: &Choices, route: usize, start: usize) -> Option<usize> {
    choices.combinations.iter().rposition(|&(own, first)| own == route && first <= start)
}

pub fn show(Choices { demands, routes, combinations, shown, .. }: &Choices) {
    dom::set(&dom::get("demand"), "max", demands);
    if memo::is_new("demand-route", routes) {
        dom::set_options("demand-route", routes.iter().cloned().enumerate());
    }
    let (route, start) = combinations[*shown];
    let last = combinations.iter().rfind(|(own, _)| *own == route).map_or(start, |&(_, last)| last);
    dom::set_value("demand-route", route);
    dom::set_slider("demand-slot", 1, last + 1, start + 1);
}
