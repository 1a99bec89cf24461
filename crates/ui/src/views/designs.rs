//! A list that chooses the design whose map, cut and bill are shown.

use crate::platform::{app, dom};
use crate::state::comparison::Comparison;
use crate::state::focus::Focus;
use crate::views::memo;

const BOTH: &str = "both";

pub fn bind(id: &str) {
    app::on_input(id, |state, mode| state.focus.mode = mode.parse().ok());
}

pub fn show(id: &'static str, shown: &Comparison, focus: &Focus) {
    offer(id, options(shown).collect());
    dom::set_value(id, focus.design(shown).mode());
}

/// Shows the map's list, which can also compare the first two designs.
pub fn show_with_both(id: &'static str, shown: &Comparison, focus: &Focus) {
    let both = (shown.designs.len() > 1).then_some((BOTH, "Where the designs differ"));
    offer(id, both.into_iter().chain(options(shown)).collect());
    dom::set_value(
        id,
        if focus.compares(shown) { BOTH } else { focus.design(shown).mode().name() },
    );
}

fn options(shown: &Comparison) -> impl Iterator<Item = (&'static str, &'static str)> {
    shown.designs.iter().map(|design| (design.mode().name(), design.title()))
}

fn offer(id: &'static str, options: Vec<(&str, &str)>) {
    if memo::is_new(id, &options) {
        dom::set_options(id, options.into_iter().map(|(value, title)| (value, title.into())));
    }
}
