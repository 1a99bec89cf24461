//! The one error message, which moves next to its cause.

use web_sys::HtmlElement;

use crate::platform::dom;
use crate::state::alert::{Alert, FILES};
use crate::state::page::State;
use crate::views::{memo, tabs};

pub fn show(state: &State) {
    let view = tabs::view(state.values());
    let is_of_drawing = state.editor.is_some() && view == "plan" && state.complaint.is_none();
    if !memo::is_new("alert", (state.alert(), view, is_of_drawing)) {
        return;
    }
    for control in dom::all("[aria-invalid]") {
        _ = control.remove_attribute("aria-invalid");
    }
    let Some(Alert { control, message, .. }) = state.alert() else {
        return dom::set_text("alert", "");
    };
    let own = revealed_field(control).filter(|_| *control != FILES);
    if own.is_some() {
        dom::set(&dom::get(control), "aria-invalid", true);
    }
    let home = if is_of_drawing { "demand-rows" } else { FILES };
    let field = own.unwrap_or_else(|| dom::get(&format!("{home}-field")));
    _ = field.append_child(&dom::get("alert"));
    dom::set_text("alert", message);
}

/// None if it stays hidden, as it would hide the message.
fn revealed_field(control: &str) -> Option<HtmlElement> {
    let field = dom::find(&format!("{control}-field"))?;
    if let Ok(Some(fold)) = field.closest("details") {
        dom::set(&fold, "open", "");
    }
    field.offset_parent().map(|_| field)
}
