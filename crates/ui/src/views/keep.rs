//! Save, Export and Share.

use std::sync::Arc;

use contraflow_core::{Mode, Plan};
use contraflow_worker::Export;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::HtmlDialogElement;

use crate::app::App;
use crate::{dom, download, link};

type Exporter = fn(Arc<Plan>) -> Export;

/// Each button, with the name of its file; `*` stands for the mode.
const EXPORTS: [(&str, &str, Exporter); 5] = [
    ("export-plan", "plan-*.json", Export::Plan),
    ("export-lightpaths", "lightpaths-*.csv", Export::Lightpaths),
    ("export-bill", "fibres-*.csv", Export::Bill),
    ("export-network", "network.csv", |plan| Export::NetworkCsv(plan.network.clone())),
    ("export-graphml", "network.graphml", |plan| Export::GraphMl(plan.network.clone())),
];

const TEMPLATES: [(&str, &str); 2] = [
    ("network", "source,target,km\nOslo,Bergen,460\nOslo,Trondheim,490\nBergen,Trondheim,700\n"),
    ("demands", "source,target,slots\nOslo,Bergen,24\nBergen,Oslo,8\nOslo,Trondheim,12\n"),
];

pub fn bind() {
    for (id, name, exporter) in EXPORTS {
        dom::on(id, "click", move |app| {
            export(app, dom::value("export-mode").parse().unwrap_or(Mode::Counter), name, exporter)
        });
    }
    for id in ["save", "share-save"] {
        dom::on(id, "click", |app| export(app, Mode::Counter, EXPORTS[0].1, Export::Plan));
    }
    for (name, text) in TEMPLATES {
        dom::on(&format!("template-{name}"), "click", move |_| {
            download::save_text(&format!("{name}.csv"), text)
        });
    }
    dom::on("export", "click", |app| {
        let modes =
            app.comparison.iter().flat_map(|shown| &shown.plans).map(|plan| plan.settings.mode);
        dom::set_options("export-mode", modes.map(|mode| (mode, mode.title().into())));
        show_dialog("export-dialog");
    });
    dom::on("share", "click", share);
}

pub fn render(app: &App) {
    ["save", "export"].iter().for_each(|id| dom::enable(id, app.comparison.is_some()));
}

fn export(app: &mut App, mode: Mode, name: &str, exporter: Exporter) {
    if let Some(plan) = app.comparison.as_ref().and_then(|shown| shown.plan(mode)).cloned() {
        download::export(app, name.replace('*', mode.name()), &exporter(plan));
    }
}

fn show_dialog(id: &str) {
    _ = dom::get(id).unchecked_into::<HtmlDialogElement>().show_modal();
}

fn share(app: &mut App) {
    let (is_whole, address) = (link::is_whole(&app.inputs), link::write(app));
    dom::show("share-link", is_whole);
    dom::show("share-save", !is_whole);
    dom::set_value("share-link", &address);
    show_dialog("share-dialog");
    if !is_whole {
        return dom::set_text(
            "share-note",
            "Your files are too large for a link. Send the plan file instead: it holds the network, the demands and the settings.",
        );
    }
    dom::set_text(
        "share-note",
        "Copy this link. It holds the settings, and any files that you opened.",
    );
    dom::input("share-link").select();
    if dom::window().is_secure_context() {
        spawn_local(async move {
            if JsFuture::from(dom::window().navigator().clipboard().write_text(&address))
                .await
                .is_ok()
            {
                dom::set_text(
                    "share-note",
                    "The link is copied. It holds the settings, and any files that you opened.",
                );
            }
        });
    }
}
