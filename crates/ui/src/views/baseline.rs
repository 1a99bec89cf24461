//! Pins a result, and shows how the present one differs from it.

use contraflow_core::model::Mode;

use crate::platform::{app, dom};
use crate::state::baseline::{self, Baseline};
use crate::state::edit::{self, Edit};
use crate::state::page::State;
use crate::views::memo;

const MOST_ROWS: usize = 300;

pub fn bind() {
    app::on("pin", "click", |state| {
        if let Some(pinned) = state.finished().map(|result| baseline::write(state.draft(), result))
        {
            edit::update(state, Edit::set("baseline", pinned));
        }
    });
    app::on("unpin", "click", |state| edit::update(state, Edit::set("baseline", "")));
}

pub fn show(state: &State) {
    let pinned = state.values().get("baseline");
    dom::enable("pin", state.finished().is_some());
    dom::set_text("pin", if pinned.is_empty() { "Pin to compare" } else { "Pin this instead" });
    if !memo::is_new("baseline", (pinned, state.current().map(|result| result.stamp))) {
        return;
    }
    let baseline = Baseline::of(state.draft());
    dom::show("baseline-panel", baseline.is_some());
    let both = baseline.as_ref().zip(state.current());
    for &mode in Mode::ALL {
        let change =
            both.and_then(|(baseline, result)| baseline.outlay_change(result.design(mode)?));
        dom::set_text(
            &format!("change-{mode}"),
            &change.map(|it| format!("{it} against the pin")).unwrap_or_default(),
        );
    }
    let Some((baseline, result)) = both else {
        dom::show("baseline-tables", false);
        return dom::set_text("baseline-changes", "There is no plan to compare it with yet.");
    };
    let difference = baseline.difference(state.draft(), result);
    let invitation = "This is the pinned result. Change something, and the differences show here.";
    dom::set_text("baseline-changes", difference.as_deref().unwrap_or(invitation));
    let links = baseline.links(result);
    dom::show("baseline-tables", difference.is_some());
    dom::show("baseline-links", !links.rows.is_empty());
    dom::set_table(&dom::get("baseline-figures"), &baseline.figures(result), MOST_ROWS);
    dom::set_table(&dom::get("baseline-links"), &links, MOST_ROWS);
}
