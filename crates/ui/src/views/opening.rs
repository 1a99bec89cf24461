//! Opening files, by button or by drop.

use web_sys::{DragEvent, Event};

use crate::platform::{app, dom, opening};

pub fn bind() {
    let open_chosen = || {
        opening::open(dom::input("open").files());
        // So that the same file, once mended, can be chosen again.
        dom::set_value("open", "");
    };
    dom::listen(&dom::get("open"), "change", move |_: Event| open_chosen());
    // Some may have been chosen while the page was loading.
    open_chosen();
    // The browser then asks before it reloads.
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
