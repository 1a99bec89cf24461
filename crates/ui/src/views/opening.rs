//! Opening files, by button or by drop.

use web_sys::{DragEvent, Event};

use crate::platform::{app, dom, opening};

pub fn bind() {
    let open_chosen = || {
        opening::open(dom::input("open").files());
        // Clear the input, so that the same file can be chosen again once it is mended.
        dom::set_value("open", "");
    };
    dom::listen(&dom::get("open"), "change", move |_: Event| open_chosen());
    // Files may have been chosen while the page was loading.
    open_chosen();
    // Make the browser ask before a reload that would lose files.
    dom::listen(&dom::window(), "beforeunload", |event: Event| {
        app::read(|state| {
            if opening::is_unfinished(state) {
                event.prevent_default();
            }
        });
    });
    for name in ["dragover", "dragleave", "drop"] {
        dom::listen(&dom::document(), name, move |event: DragEvent| {
            event.prevent_default();
            dom::set_mode("dropping", name == "dragover");
            if name == "drop" {
                opening::open(event.data_transfer().and_then(|transfer| transfer.files()));
            }
        });
    }
}
