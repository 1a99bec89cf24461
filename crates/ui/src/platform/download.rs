//! Hands files to the user.

use contraflow_worker::{FileReply, FileRequest, Packed};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Url};

use crate::platform::{dom, file_worker};
use crate::state::saving::Download;

/// A browser may still be reading the file for a while after the click.
const KEEP_MS: i32 = 60_000;

pub fn save_text(name: &str, text: &str) {
    // Without a byte-order mark, Excel on Windows garbles all letters but those of ASCII.
    let mark = if name.ends_with(".csv") && !text.is_ascii() { "\u{feff}" } else { "" };
    let parts = js_sys::Array::of2(&mark.into(), &text.into());
    if let Ok(blob) = Blob::new_with_str_sequence(&parts) {
        hand_over(name, &blob, text);
    }
}

pub fn save(name: &str, blob: &Blob) {
    hand_over(name, blob, "");
}

/// A frame may forbid downloads without a sign, so there the file's text is offered too.
fn hand_over(name: &str, blob: &Blob, text: &str) {
    let is_allowed = allows_downloads();
    if is_allowed != Some(true) {
        dom::set_text("framed-name", name);
        dom::set_value("framed-link", dom::window().location().href().unwrap_or_default());
        dom::set_value("framed-text", text);
        dom::show("framed-copy", !text.is_empty());
        dom::show_dialog("framed-dialog");
    }
    if is_allowed == Some(false) {
        return;
    }
    let url = Url::create_object_url_with_blob(blob).unwrap_throw();
    let link = dom::add_with(&dom::get("actions"), "a", "", &[("href", &url), ("download", name)]);
    link.click();
    link.remove();
    dom::after(KEEP_MS, move || _ = Url::revoke_object_url(&url));
}

/// Whether downloads are allowed. None in a frame on another site, whose rules cannot be read.
fn allows_downloads() -> Option<bool> {
    if !dom::is_framed() {
        return Some(true);
    }
    let rules = dom::window().frame_element().ok()??.get_attribute("sandbox");
    Some(rules.is_none_or(|rules| rules.contains("allow-downloads")))
}

/// Has the file worker write the download, if there is one, and saves it.
pub fn export(download: Option<Download>) {
    let Some(Download { name, content }) = download else { return };
    file_worker::ask(&FileRequest::Write(Packed::new(&content)), move |state, reply| match reply {
        FileReply::Written(text) => save_text(&name, &text),
        FileReply::Refused(fault) => state.complaint = Some(state.draft().alert(&fault.unpack())),
        _ => {}
    });
}
