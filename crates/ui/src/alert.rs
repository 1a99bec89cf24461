//! The one error message, which moves next to its cause.

use contraflow_core::Error;
use wasm_bindgen::UnwrapThrowExt;

use crate::dom;

pub struct Alert {
    /// The id of the control to blame; `<id>-field` holds it.
    pub control: &'static str,
    pub message: String,
}

impl Alert {
    pub fn about_files(message: impl ToString) -> Self {
        Self { control: "network", message: message.to_string() }
    }

    pub fn show(&self) {
        clear();
        let field = dom::get(&format!("{}-field", self.control));
        if let Ok(Some(fold)) = field.closest("details") {
            dom::set(&fold, "open", "");
        }
        if self.control != "network" {
            dom::set(&dom::get(self.control), "aria-invalid", true);
        }
        field.append_child(&dom::get("alert")).unwrap_throw();
        dom::set_text("alert", &self.message);
    }
}

pub fn clear() {
    dom::set_text("alert", "");
    if let Ok(Some(control)) = dom::document().query_selector("[aria-invalid]") {
        _ = control.remove_attribute("aria-invalid");
    }
}

impl From<Error> for Alert {
    fn from(error: Error) -> Self {
        Self { control: error.option().unwrap_or("network"), message: error.to_string() }
    }
}
