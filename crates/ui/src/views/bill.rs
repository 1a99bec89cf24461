//! The bill: the fibres to buy for each link.

use contraflow_figures::text::{tables, words};

use crate::platform::{app, dom, download};
use crate::state::page::State;
use crate::state::saving::{self, Download, Product};
use crate::views::{designs, memo};

const MOST_ROWS: usize = 1000;

pub fn bind() {
    designs::bind("bill-mode");
    app::on("bill-csv", "click", |state| download::export(csv(state)));
}

fn csv(state: &State) -> Option<Download> {
    saving::download(state, Product::Bill, state.focus.design(state.shown.as_ref()?).mode())
}

pub fn show(state: &State) {
    let Some(shown) = state.shown.as_ref().filter(|_| dom::is_open("bill-panel")) else {
        return;
    };
    let design = state.focus.design(shown);
    designs::show("bill-mode", shown, &state.focus);
    dom::enable("bill-csv", saving::is_there(state, Product::Bill, design.mode()));
    if memo::is_new("bill", (shown.stamp, design.mode())) {
        dom::set_text("purchase", &words::purchase(&design.plan));
        dom::set_table(&dom::get("bill-table"), &tables::bill(&design.plan), MOST_ROWS);
    }
}
