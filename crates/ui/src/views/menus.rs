//! What opens on request: the menus, the dialogs, the folds and the explanations.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDialogElement, HtmlElement, KeyboardEvent};

use crate::platform::{app, dom};

pub fn bind() {
    dom::listen(&dom::document(), "click", |event: Event| {
        // A download is a click too, but not the user's.
        if dom::closest(&event, "a[download]").is_none() {
            let is_command = dom::closest(&event, ".commands > *").is_some();
            close_menus(dom::closest(&event, ".menu").filter(|_| !is_command));
        }
        if let Some(dialog) = dom::closest(&event, ".closes").and(dom::closest(&event, "dialog")) {
            dialog.unchecked_into::<HtmlDialogElement>().close();
        }
        open_manual_in_frame(&event);
    });
    dom::listen(&dom::document(), "focusin", |event: Event| {
        close_menus(dom::closest(&event, ".menu"));
    });
    dom::listen(&dom::document(), "keydown", |event: KeyboardEvent| {
        let open = dom::all(".menu[open] > summary").next().filter(|_| event.key() == "Escape");
        if let Some(summary) = open {
            event.prevent_default();
            _ = summary.focus();
            close_menus(None);
        }
    });
    // A fold that opens may hold a figure, or take room from one.
    for fold in dom::all("details") {
        dom::listen(&fold, "toggle", |_: Event| app::refresh());
    }
    dom::listen(&dom::get("details-title"), "click", |_: Event| {
        dom::after(0, || {
            let details = dom::get("details");
            if details.has_attribute("open") {
                details.scroll_into_view();
            }
        });
    });
    app::on("explain", "click", |_| {
        let button = dom::get("explain");
        let is_on = button.get_attribute("aria-pressed").as_deref() != Some("true");
        dom::set(&button, "aria-pressed", is_on);
        dom::set_mode("explaining", is_on);
    });
}

fn close_menus(except: Option<Element>) {
    let is_other = |menu: &HtmlElement| except.as_ref() != Some(menu.as_ref());
    dom::all(".menu[open]").filter(is_other).for_each(|menu| _ = menu.remove_attribute("open"));
}

/// A frame may not be allowed to open a tab, so there the manual opens in a dialog.
fn open_manual_in_frame(event: &Event) {
    let link = dom::closest(event, "a[href^='./manual/']").filter(|_| dom::is_framed());
    if let Some(address) = link.and_then(|link| link.get_attribute("href")) {
        event.prevent_default();
        let pages = dom::get("manual-pages");
        dom::clear(&pages);
        dom::add_with(&pages, "iframe", "", &[("src", &address), ("title", "Manual")]);
        dom::show_dialog("manual-dialog");
    }
}
