//! Opening files, by button or by drop.

use std::rc::Rc;
use std::sync::Arc;

use contraflow_formats::{Choices, DemandUnit, MOST_BYTES, physical};
use contraflow_worker::{ClerkReply, ClerkRequest, Contents, File, Opening};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{DragEvent, Event, FileList};

use crate::alert::Alert;
use crate::app::{self, App};
use crate::inputs::{Doubt, Inputs, Site};
use crate::pool::Owner;
use crate::views::reading;
use crate::{dom, fields, link, physics};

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
        let loaded = load(files).await;
        app::update(|app| add(app, loaded));
    });
}

/// Waits its turn, since it builds on the files that were opened before.
fn add(app: &mut App, loaded: Result<Vec<File>, String>) {
    if app.clerk.is_busy() {
        return dom::after(30, || app::update(|app| add(app, loaded)));
    }
    app.opening -= 1;
    match loaded {
        Ok(added) => ask(
            app,
            Opening {
                bundle: app.inputs.bundle.to_vec(),
                added,
                choices: None,
                network: dom::value("network"),
            },
            plan,
        ),
        Err(reason) => Alert::about_files(reason).show(),
    }
}

async fn load(files: Vec<web_sys::File>) -> Result<Vec<File>, String> {
    let (mut loaded, mut size) = (Vec::new(), 0.0);
    for file in files {
        let name = file.name();
        size += file.size();
        if size > MOST_BYTES as f64 {
            return Err(format!(
                "{name}: This is over the limit of {} MB. Open a part of it.",
                MOST_BYTES >> 20
            ));
        }
        let unreadable = |_| format!("{name}: This cannot be read. Choose a file, not a folder.");
        let buffer = JsFuture::from(file.array_buffer()).await.map_err(unreadable)?;
        loaded.push(File { name, bytes: js_sys::Uint8Array::new(&buffer).to_vec() });
    }
    Ok(loaded)
}

/// Reads one of the open files anew, or the one in doubt.
pub fn read_again(app: &mut App, place: usize, choices: Choices) {
    let bundle =
        app.inputs.doubt.as_ref().map_or(&app.inputs.bundle, |doubt| &doubt.bundle).to_vec();
    ask(
        app,
        Opening {
            bundle,
            added: Vec::new(),
            choices: Some((place, choices)),
            network: dom::value("network"),
        },
        plan,
    );
}

/// Has the clerk read files, and hands what they hold to `then`.
pub fn ask(
    app: &mut App,
    opening: Opening,
    then: impl FnOnce(&mut App, Inputs, &Contents) -> Result<(), Alert> + 'static,
) {
    app.opening += 1;
    app.clerk.ask(&ClerkRequest::Open(opening), |app, reply| {
        app.opening -= 1;
        let outcome = match reply {
            ClerkReply::Opened { bundle, contents } => {
                let mut contents = contents.unpack();
                let site = |(name, places, network): (_, Vec<_>, _)| Site {
                    name,
                    places: places.into(),
                    network: Arc::new(network),
                };
                let inputs = Inputs {
                    site: contents.site.take().map(site),
                    demands: contents.demands.take().map(Rc::new),
                    readings: std::mem::take(&mut contents.readings),
                    bundle: bundle.into(),
                    ..Inputs::default()
                };
                then(app, inputs, &contents)
            }
            ClerkReply::Doubt { bundle, place, preview, message } => {
                app.inputs.doubt = Some(Doubt { bundle: bundle.into(), place, preview });
                Err(Alert::about_files(message))
            }
            ClerkReply::Refused(reason) => Err(Alert::about_files(reason)),
            ClerkReply::Written(_) => Ok(()),
        };
        if let Err(alert) = outcome {
            if app.pool.job(Owner::Comparison).is_none() {
                app.replan();
            }
            alert.show();
        }
        reading::show(&app.inputs);
    });
}

/// Takes all of the files or, if they do not go together, none.
fn plan(app: &mut App, inputs: Inputs, contents: &Contents) -> Result<(), Alert> {
    let choice = if contents.has_new_network { "file".into() } else { dom::value("network") };
    if inputs.site.is_none() && inputs.demands.is_none() && !inputs.readings.is_empty() {
        return Err(Alert::about_files(
            "That is a list of nodes. Open it together with the links between them.",
        ));
    }
    if let Some((list, site)) =
        inputs.demands.as_ref().filter(|_| contents.has_new_demands).zip(inputs.site(&choice))
    {
        list.resolve(&site.network, list.usual_scale(1), false).map_err(Alert::about_files)?;
    }
    app.inputs = inputs;
    dom::set_value("network", choice);
    if contents.has_new_network || contents.has_new_demands {
        dom::set_value("demands", if contents.has_new_demands { "file" } else { "generated" });
        ["scale", "list-x", "list-ar"].iter().for_each(|id| dom::set_value(id, ""));
        dom::input("both-ways").set_checked(false);
    }
    if contents.has_new_demands {
        physics::set_unit(
            app.inputs.demands.as_ref().is_some_and(|list| list.unit == DemandUnit::Gbps),
        );
    }
    if let Some(formats) = &contents.modulations {
        physics::set_unit(physics::in_gbps() || dom::value("demands") == "generated");
        dom::set_value("modulations", physical::write_modulations(formats));
        dom::set(&dom::get("physical"), "open", "");
    }
    contents
        .layout
        .iter()
        .flat_map(|layout| physics::layout_fields(layout))
        .for_each(|(id, text)| dom::set_value(id, text));
    let plans = if contents.has_new_network { &contents.plans[..] } else { &[] };
    for (name, text) in plans.iter().flat_map(|plan| fields::fields_of(&plan.scenario())) {
        link::set_control(&dom::input(&name), &text);
    }
    if dom::value("view") == "lesson" {
        dom::set_value("view", "plan");
    }
    link::keep_files(app);
    app.replan_with(plans);
    Ok(())
}
