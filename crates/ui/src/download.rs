//! Hands files to the user.

use contraflow_worker::{ClerkReply, ClerkRequest, Export, Packed};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Url};

use crate::alert::Alert;
use crate::app::App;
use crate::dom;

/// A browser may still be reading the file for a while after the click.
const KEEP_MS: i32 = 60_000;

pub fn save_text(name: &str, text: &str) {
    save(name, &Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into())).unwrap_throw());
}

pub fn save(name: &str, blob: &Blob) {
    let url = Url::create_object_url_with_blob(blob).unwrap_throw();
    let link = dom::add(&dom::get("actions"), "a", "");
    dom::set(&link, "href", &url);
    dom::set(&link, "download", name);
    link.click();
    link.remove();
    dom::after(KEEP_MS, move || _ = Url::revoke_object_url(&url));
}

/// Has the clerk write a file, and saves it.
pub fn export(app: &mut App, name: String, what: &Export) {
    app.clerk.ask(&ClerkRequest::Write(Packed::new(what)), move |_, reply| match reply {
        ClerkReply::Written(text) => save_text(&name, &text),
        ClerkReply::Refused(reason) => Alert::about_files(reason).show(),
        ClerkReply::Opened { .. } | ClerkReply::Doubt { .. } => {}
    });
}
