//! The controls of a whole network filling up.

use contraflow_figures::Target;

use crate::platform::{app, dom};
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::lesson::{one_demand, player};

pub fn bind() {
    let pick = |state: &mut State, target| {
        if let Target::Link(link) = target {
            let watched = &mut state.lesson.watched_link;
            *watched = Some(link).filter(|_| *watched != Some(link));
        }
    };
    figure::bind("filling-map", Handlers { pick, ..Handlers::NONE });
    figure::bind("filling-link", Handlers::NONE);
    app::on("filling-why", "click", |state| {
        let story = state.values().get("story").into();
        one_demand::open(state, story, player::past(state).saturating_sub(1));
    });
}

pub fn show(state: &State) {
    dom::enable("filling-why", player::past(state) > 0);
}
