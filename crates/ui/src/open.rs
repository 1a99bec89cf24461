//! Opening files, by button or by drop.

use std::rc::Rc;

use contraflow_figures::Point;
use contraflow_formats::Import;
use contraflow_worker::{ClerkReply, ClerkRequest, File};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DragEvent, Event, FileList};

use crate::alert::Alert;
use crate::app::{self, App};
use crate::dom;
use crate::inputs::Site;

pub fn bind() {
    dom::listen(&dom::get("open"), "change", |_: Event| {
        open(dom::input("open").files());
        // So that the same file, once mended, can be chosen again.
        dom::set_value("open", "");
    });
    for name in ["dragover", "dragleave", "drop"] {
        dom::listen(&dom::document(), name, move |event: DragEvent| {
            event.prevent_default();
            dom::document()
                .body()
                .inspect(|body| dom::set_class(body, "dropping", name == "dragover"));
            if name == "drop" {
                open(event.data_transfer().and_then(|transfer| transfer.files()));
            }
        });
    }
}

fn open(list: Option<FileList>) {
    let files = Vec::from_iter(
        list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))),
    );
    if files.is_empty() {
        return;
    }
    app::update(|app| app.opening += 1);
    spawn_local(async move {
        let contents = load(files).await;
        app::update(|app| match contents {
            Ok(files) => app.clerk.ask(&ClerkRequest::Read(files), arrive),
            Err(reason) => arrive(app, ClerkReply::Refused(reason)),
        });
    });
}

async fn load(files: Vec<web_sys::File>) -> Result<Vec<File>, String> {
    let mut loaded = Vec::new();
    for file in files {
        let name = file.name();
        let unreadable = |_| format!("{name}: This cannot be read. Choose a file, not a folder.");
        let buffer = JsFuture::from(file.array_buffer()).await.map_err(unreadable)?;
        loaded.push(File { name, bytes: js_sys::Uint8Array::new(&buffer).to_vec() });
    }
    Ok(loaded)
}

fn arrive(app: &mut App, reply: ClerkReply) {
    app.opening -= 1;
    let outcome = match reply {
        ClerkReply::Read(imports) => take(app, imports.unpack()),
        ClerkReply::Refused(reason) => Err(Alert::about_files(reason)),
        ClerkReply::Written(_) => Ok(()),
    };
    outcome.unwrap_or_else(|alert| alert.show());
}

/// Takes all of the files or, if they do not go together, none.
fn take(app: &mut App, imports: Vec<(String, Import, Vec<Point>)>) -> Result<(), Alert> {
    let (mut site, mut demands) = (None, None);
    for (name, import, places) in imports {
        if let Some(network) = import.network {
            site = Some(Site { name, network: network.into(), places: places.into() });
        }
        demands = import.demands.or(demands);
    }
    if let Some((list, site)) =
        demands.as_ref().zip(site.clone().or_else(|| app.inputs.site(&dom::value("network"))))
    {
        list.resolve(&site.network).map_err(Alert::about_files)?;
    }
    if site.is_some() {
        app.inputs.site = site;
        dom::set_value("network", "file");
    }
    dom::set_value("demands", if demands.is_some() { "file" } else { "generated" });
    app.inputs.demands = demands.map(Rc::new);
    app.replan();
    Ok(())
}
