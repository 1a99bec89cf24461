//! The error and the notes. They stand under the controls, which stay in sight in every view.

use web_sys::{Event, HtmlElement};

use crate::platform::{app, dom};
use crate::state::alert::{Alert, FILES};
use crate::state::edit::{self, Edit};
use crate::state::page::State;
use crate::views::{memo, tabs};

pub fn bind() {
    dom::listen(&dom::get("remedies"), "click", |event: Event| {
        let place = dom::attribute_of_target(&event, "value").and_then(|place| place.parse().ok());
        app::update(move |state| {
            let remedy = place.and_then(|place: usize| state.alert()?.remedies.get(place));
            if let Some(fields) = remedy.map(|remedy| remedy.fields.clone()) {
                edit::update(state, Edit::Set(fields));
            }
        });
    });
    app::on("trouble-close", "click", |state| state.complaint = None);
    app::on("notice-close", "click", |state| state.closed_notice = state.notice());
}

pub fn show(state: &State) {
    let notice = state.notice();
    dom::set_text("notice", &notice);
    let is_open = !notice.is_empty() && notice != state.closed_notice;
    dom::set_class(&dom::get("notes"), "unseen", !is_open);
    dom::show("notice-close", is_open);
    let view = tabs::view(state.values());
    let is_of_drawing = state.editor.is_some() && view == "plan" && state.complaint.is_none();
    if memo::is_new("alert", (state.alert(), view, is_of_drawing)) {
        show_alert(state, is_of_drawing);
    }
}

fn show_alert(state: &State, is_of_drawing: bool) {
    for control in dom::all("[aria-invalid]") {
        _ = control.remove_attribute("aria-invalid");
    }
    let remedies = dom::get("remedies");
    dom::clear(&remedies);
    dom::set_text("reason", state.alert().map_or("", |alert| &alert.message));
    dom::show("trouble-close", state.complaint.is_some());
    let Some(Alert { control, message, remedies: offered }) = state.alert() else {
        dom::show("trouble", false);
        return dom::set_text("alert", "");
    };
    for (place, remedy) in offered.iter().enumerate() {
        dom::add_with(&remedies, "button", &remedy.label, &[("value", &place.to_string())]);
    }
    let own = revealed_field(control).filter(|_| *control != FILES);
    if own.is_some() {
        dom::set(&dom::get(control), "aria-invalid", true);
    }
    // The first screen's controls have no room for a message, and have the banner right under them.
    let has_room = |field: &HtmlElement| !field.matches(".strip > *, .sizes > *").unwrap_or(false);
    let home = own.filter(has_room).or(is_of_drawing.then(|| dom::get("demand-rows-field")));
    let is_in_editor = home.as_ref().is_some_and(|it| it.matches("#editor-panel *") == Ok(true));
    dom::show("trouble", !is_in_editor);
    dom::show("reason", home.is_some());
    _ = home.unwrap_or_else(|| dom::get("trouble-words")).append_child(&dom::get("alert"));
    dom::set_text("alert", message);
}

/// Unfolds a control's field and returns it. None if it stays hidden, as it would hide the message.
fn revealed_field(control: &str) -> Option<HtmlElement> {
    let field = dom::find(&format!("{control}-field"))?;
    for fold in dom::all(&format!("details:has(#{control}-field)")) {
        dom::set(&fold, "open", "");
    }
    (field.client_width() > 0).then_some(field)
}
