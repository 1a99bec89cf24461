//! Save and Export.

use contraflow_core::model::Mode;

use crate::platform::{app, dom, download};
use crate::state::page::State;
use crate::state::saving::{self, Product};
use crate::views::memo;

/// The buttons that save something of the first design.
const SAVES: [(&str, Product); 3] =
    [("save", Product::Plan), ("share-save", Product::Plan), ("save-model", Product::Model)];

/// The buttons that save something of the design that Export is set to.
const EXPORTS: [(&str, Product); 6] = [
    ("export-plan", Product::Plan),
    ("export-lightpaths", Product::Lightpaths),
    ("export-bill", Product::Bill),
    ("export-network", Product::NetworkCsv),
    ("export-graphml", Product::GraphMl),
    ("export-demands", Product::Demands),
];

const TEMPLATES: [(&str, &str); 2] = [
    ("network", "source,target,km\nOslo,Bergen,460\nOslo,Trondheim,490\nBergen,Trondheim,700\n"),
    ("demands", "source,target,slots\nOslo,Bergen,24\nBergen,Oslo,8\nOslo,Trondheim,12\n"),
];

pub fn bind() {
    for (id, product) in SAVES {
        app::on(id, "click", move |state| save(state, product, first(state)));
    }
    for (id, product) in EXPORTS {
        app::on(id, "click", move |state| save(state, product, exported(state)));
    }
    for (name, text) in TEMPLATES {
        app::on(&format!("template-{name}"), "click", move |_| {
            download::save_text(&format!("{name}.csv"), text);
        });
    }
    app::on_input("export-mode", |state, mode| state.exported = mode.parse().ok());
    app::on("export", "click", |_| dom::show_dialog("export-dialog"));
    for id in ["save-project", "share-project"] {
        app::on(id, "click", |state| {
            download::export(saving::project(state));
            saving::caveat(state).into_iter().for_each(|caveat| state.note(caveat));
        });
    }
}

fn save(state: &mut State, product: Product, mode: Mode) {
    download::export(saving::download(state, product, mode));
    if state.is_busy() && matches!(product, Product::Plan | Product::Lightpaths | Product::Bill) {
        state.note(saving::UNFINISHED);
    }
}

fn first(state: &State) -> Mode {
    state.draft().modes()[0]
}

fn exported(state: &State) -> Mode {
    let modes = state.draft().modes();
    state.exported.filter(|mode| modes.contains(mode)).unwrap_or(modes[0])
}

pub fn show(state: &State) {
    let mode = exported(state);
    let is_there = |product, mode| saving::is_there(state, product, mode);
    for (id, product) in SAVES {
        dom::enable(id, is_there(product, first(state)));
    }
    for (id, product) in EXPORTS {
        dom::enable(id, is_there(product, mode));
    }
    dom::enable("save-project", !state.is_reading());
    dom::enable("export", is_there(Product::NetworkCsv, mode));
    let purpose = format!("Save the {} plan", first(state).title().to_lowercase());
    let obstacle = saving::plan(state, first(state)).err();
    dom::set(&dom::get("save"), "title", obstacle.unwrap_or(&purpose));
    dom::set_text("export-note", saving::plan(state, mode).err().unwrap_or_default());
    let modes = state.draft().modes();
    if memo::is_new("export", (&modes, mode)) {
        dom::set_options("export-mode", modes.iter().map(|mode| (mode, mode.title().into())));
        dom::set_value("export-mode", mode);
    }
    let is_current = state.current().is_some() || state.lack().is_some();
    if memo::is_new("saves", is_current) {
        for button in dom::all(".result figure[data-caption=plan-caption] .saves button") {
            _ = button.toggle_attribute_with_force("disabled", !is_current);
        }
    }
}
