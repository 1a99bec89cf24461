//! The address holds the work: `#v=1&network=nsfnet&x=20…`, with each control under its name.
//!
//! A control that a link leaves out has its default, so the defaults in index.html are part of the
//! format. `files` holds opened files; `shelf` names larger ones in this browser's storage.

use std::cell::Cell;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use contraflow_core::Mode;
use contraflow_worker::Opening;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Event, HtmlInputElement, UrlSearchParams};

use crate::alert::Alert;
use crate::app::{self, App};
use crate::inputs::Inputs;
use crate::{controls, dom, fields, open};

const VERSION: &str = "1";
/// Mail and chat programs cut longer links. This makes some 16,000 characters.
const MOST_LINKED_BYTES: usize = 12_000;

#[wasm_bindgen(raw_module = "./shelf.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn shelve(bytes: Uint8Array) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn unshelve(key: &str) -> Result<JsValue, JsValue>;
}

thread_local! {
    /// The address has changed and the page has yet to follow it, so it must not be written over.
    static IS_LEAVING: Cell<bool> = const { Cell::new(false) };
}

pub fn bind() {
    dom::listen(&dom::window(), "popstate", |_: Event| {
        // This can fire within a change of state, so the page follows a moment later.
        IS_LEAVING.set(true);
        spawn_local(async { app::update(follow) });
    });
}

/// Whether a link carries all that the controls choose.
pub fn is_whole(inputs: &Inputs) -> bool {
    !controls::uses_files() || inputs.bundle.len() <= MOST_LINKED_BYTES
}

/// Puts files that are too large for the address into the browser's storage.
pub fn keep_files(app: &App) {
    let bundle = app.inputs.bundle.clone();
    if bundle.len() > MOST_LINKED_BYTES {
        spawn_local(async move {
            let key = shelve(bundle[..].into()).await.ok().and_then(|key| key.as_string());
            app::update(|app| match key {
                _ if app.inputs.bundle != bundle => {}
                Some(_) => app.inputs.shelf = key,
                None => dom::set_text(
                    "notice",
                    "This browser would not store the files, so a reload will lose them. Save the plan to keep it.",
                ),
            });
        });
    }
}

fn named_controls() -> impl Iterator<Item = HtmlInputElement> {
    dom::all("input[name], select[name], textarea[name]").map(JsCast::unchecked_into)
}

fn is_checkbox(control: &HtmlInputElement) -> bool {
    control.type_() == "checkbox"
}

fn text_of(control: &HtmlInputElement) -> String {
    if is_checkbox(control) { u8::from(control.checked()).to_string() } else { control.value() }
}

pub fn set_control(control: &HtmlInputElement, text: &str) {
    if is_checkbox(control) { control.set_checked(text == "1") } else { control.set_value(text) }
}

pub fn steps_field(mode: Mode) -> String {
    format!("steps-{mode}")
}

fn fields_in(fragment: &str) -> UrlSearchParams {
    UrlSearchParams::new_with_str(fragment.trim_start_matches('#')).unwrap_throw()
}

/// Goes to a link with some fields changed, as a new entry in the history.
pub fn go(fragment: &str, changes: &[(String, String)]) {
    let fields = fields_in(fragment);
    changes.iter().for_each(|(name, text)| fields.set(name, text));
    _ = dom::window().location().set_hash(&String::from(fields.to_string()));
}

/// Turns to another view or step, and leaves the work as it is.
pub fn turn_to(app: &App, changes: &[(&str, &str)]) {
    write(app);
    changes.iter().for_each(|(id, text)| dom::set_value(id, text));
    dom::show("tip", false);
    _ = dom::window()
        .history()
        .and_then(|history| history.push_state_with_url(&JsValue::NULL, "", Some(&fragment(app))));
}

/// Whether the controls stand as in this link, whatever steps its searches took.
pub fn has_same_controls(app: &App, link: &str) -> bool {
    let controls = |link| {
        Vec::from_iter(
            work_in(link).split('&').filter(|field| !field.starts_with("steps-")).map(String::from),
        )
    };
    controls(link) == controls(&fragment(app))
}

/// The fields that the plans depend on.
fn work_in(fragment: &str) -> String {
    let fields = fields_in(fragment);
    named_controls()
        .filter(|control| !dom::get("controls").contains(Some(control)))
        .for_each(|control| fields.delete(&control.name()));
    _ = fields.sort();
    fields.to_string().into()
}

fn default_of(control: &HtmlInputElement) -> String {
    match control.query_selector("option") {
        Ok(Some(first)) => first.get_attribute("value").unwrap_or_default(),
        _ if is_checkbox(control) => u8::from(control.default_checked()).to_string(),
        _ => control.default_value(),
    }
}

pub fn fragment(app: &App) -> String {
    let fields = UrlSearchParams::new().unwrap_throw();
    fields.set("v", VERSION);
    for control in named_controls() {
        let text = text_of(&control);
        if text != default_of(&control) || control.has_attribute("data-always") {
            fields.set(&control.name(), &text);
        }
    }
    // The clock steers a search, so only its steps make the same plan again.
    let plans = app.final_plans().iter();
    for settings in
        plans.map(|plan| &plan.settings).filter(|settings| settings.time_limit.is_some())
    {
        settings.replay.iter().for_each(|steps| fields.set(&steps_field(settings.mode), steps));
    }
    match &app.inputs.shelf {
        _ if !controls::uses_files() => {}
        _ if is_whole(&app.inputs) => fields.set("files", &BASE64.encode(&app.inputs.bundle)),
        key => key.iter().for_each(|key| fields.set("shelf", key)),
    }
    format!("#{}", String::from(fields.to_string()))
}

/// Brings the address up to date, and returns it.
pub fn write(app: &App) -> String {
    let (location, fragment) = (dom::window().location(), fragment(app));
    if app.opening == 0 && !IS_LEAVING.get() && location.hash().is_ok_and(|hash| hash != fragment) {
        // A sandboxed frame may refuse.
        _ = dom::window().history().and_then(|history| {
            history.replace_state_with_url(&JsValue::NULL, "", Some(&fragment))
        });
    }
    location.href().unwrap_or_default()
}

/// Restores the work that the address holds.
pub fn follow(app: &mut App) {
    IS_LEAVING.set(false);
    let hash = dom::window().location().hash().unwrap_or_default();
    let fields = fields_in(&hash);
    if let Some(version) = fields.get("v").filter(|version| version != VERSION) {
        return refuse(
            app,
            &format!(
                "This link is of version {version}, from a newer Contraflow. Open it there; this one reads version {VERSION}."
            ),
        );
    }
    if app.is_current && work_in(&hash) == work_in(&fragment(app)) {
        apply(app, &fields);
        return app.inputs.replays.clear();
    }
    match (fields.get("files"), fields.get("shelf")) {
        // A link that is cut short decodes to a damaged bundle, which the clerk explains.
        (Some(text), _) => restore_files(app, BASE64.decode(text).unwrap_or(vec![0xff]), fields),
        (None, Some(key)) => {
            app.opening += 1;
            spawn_local(async move {
                let found =
                    unshelve(&key).await.ok().and_then(|bytes| bytes.dyn_into::<Uint8Array>().ok());
                app::update(|app| {
                    app.opening -= 1;
                    match found {
                        Some(bytes) => restore_files(app, bytes.to_vec(), fields),
                        None => refuse(
                            app,
                            "This link's files were too large to travel with it, and this browser does not have them. Open them, or the plan file.",
                        ),
                    }
                });
            });
        }
        (None, None) => {
            apply(app, &fields);
            app.replan();
        }
    }
}

fn refuse(app: &mut App, reason: &str) {
    if app.comparison.is_none() {
        app.replan();
    }
    Alert::about_files(reason).show();
}

fn restore_files(app: &mut App, bundle: Vec<u8>, fields: UrlSearchParams) {
    open::ask(
        app,
        Opening {
            bundle,
            added: Vec::new(),
            choices: None,
            network: fields.get("network").unwrap_or_default(),
        },
        move |app, inputs, contents| {
            app.inputs = Inputs { shelf: fields.get("shelf"), ..inputs };
            apply(app, &fields);
            // A saved plan stands for as long as the controls describe it.
            let scenario = controls::scenario(&app.inputs).ok();
            let mut plans = contents.plans.clone();
            plans.retain(|plan| {
                scenario.as_ref().is_some_and(|scenario| fields::describes(scenario, plan))
            });
            app.replan_with(&plans);
            Ok(())
        },
    );
}

fn apply(app: &mut App, fields: &UrlSearchParams) {
    for control in named_controls() {
        let text = fields.get(&control.name()).unwrap_or_else(|| default_of(&control));
        set_control(&control, &text);
    }
    let steps = |&mode: &Mode| {
        Some((mode, fields.get(&steps_field(mode)).filter(|steps| !steps.is_empty())?))
    };
    app.inputs.replays = Mode::ALL.iter().filter_map(steps).collect();
}
