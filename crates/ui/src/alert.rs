//! The one error message, which moves next to its cause.

use contraflow_core::Error;
use wasm_bindgen::UnwrapThrowExt;

use crate::dom;

pub struct Alert {
    /// The id of the control to blame; `<id>-field` holds it.
    pub control: String,
    pub message: String,
}

impl Alert {
    pub fn about(control: &str, message: impl ToString) -> Self {
        Self { control: control.into(), message: in_page_words(&message.to_string()) }
    }

    pub fn about_files(message: impl ToString) -> Self {
        Self::about("network", message)
    }

    pub fn show(&self) {
        clear();
        let field = dom::get(&format!("{}-field", self.control));
        if let Ok(Some(fold)) = field.closest("details") {
            dom::set(&fold, "open", "");
        }
        // A hidden field would hide the message.
        let field = if field.offset_parent().is_some() { field } else { dom::get("network-field") };
        if field.id() != "network-field" {
            dom::set(&dom::get(&self.control), "aria-invalid", true);
        }
        field.append_child(&dom::get("alert")).unwrap_throw();
        dom::set_text("alert", &self.message);
    }
}

/// The core and the readers name options as the command line does.
pub fn in_page_words(message: &str) -> String {
    const WORDS: [(&str, &str); 7] = [
        ("--skip-unreachable", "“Leave out what is beyond reach”"),
        ("--crosstalk-limit", "the crosstalk limit"),
        ("--threshold", "threshold"),
        ("--table changes", "“Read this table another way” changes"),
        ("--columns changes", "“Read this table another way” changes"),
        ("--length-unit changes", "“Read this table another way” changes"),
        ("--max-fibres", "“Most fibres”"),
    ];
    WORDS.iter().fold(message.into(), |message, (option, words)| message.replace(option, words))
}

pub fn clear() {
    dom::set_text("alert", "");
    if let Ok(Some(control)) = dom::document().query_selector("[aria-invalid]") {
        _ = control.remove_attribute("aria-invalid");
    }
}

impl From<Error> for Alert {
    fn from(error: Error) -> Self {
        Self::about(error.option().unwrap_or("network"), error)
    }
}
