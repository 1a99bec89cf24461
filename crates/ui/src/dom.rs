//! Short ways to reach the document. A missing id is a fault of index.html, and throws.

use std::fmt::Display;

use contraflow_figures::Table;
use wasm_bindgen::prelude::*;
use web_sys::{Document, Element, Event, EventTarget, HtmlElement, HtmlInputElement, Window};

use crate::app::{self, App};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub fn get(id: &str) -> HtmlElement {
    document().get_element_by_id(id).expect_throw(id).unchecked_into()
}

pub fn all(selector: &str) -> impl Iterator<Item = HtmlElement> + use<> {
    let list = document().query_selector_all(selector).unwrap_throw();
    (0..list.length()).filter_map(move |place| list.get(place).map(JsCast::unchecked_into))
}

/// Any form control: a select has the same `value` and `disabled`.
pub fn input(id: &str) -> HtmlInputElement {
    get(id).unchecked_into()
}

pub fn value(id: &str) -> String {
    input(id).value()
}

pub fn set_value(id: &str, value: impl Display) {
    input(id).set_value(&value.to_string());
}

pub fn set_text(id: &str, text: &str) {
    let element = get(id);
    // A screen reader would say it again.
    if element.text_content().as_deref() != Some(text) {
        element.set_text_content(Some(text));
    }
}

pub fn show(id: &str, shown: bool) {
    get(id).set_hidden(!shown);
}

pub fn reveal(id: &str) {
    get(id).scroll_into_view_with_bool(false);
}

pub fn enable(id: &str, enabled: bool) {
    input(id).set_disabled(!enabled);
}

pub fn set(element: &Element, attribute: &str, value: impl Display) {
    element.set_attribute(attribute, &value.to_string()).unwrap_throw();
}

pub fn style(element: &HtmlElement, property: &str, value: &str) {
    element.style().set_property(property, value).unwrap_throw();
}

pub fn set_class(element: &Element, class: &str, present: bool) {
    element.class_list().toggle_with_force(class, present).unwrap_throw();
}

/// Appends a new element. Text is only ever set as text, never as markup.
pub fn add(parent: &Element, tag: &str, text: &str) -> HtmlElement {
    let child = document().create_element(tag).unwrap_throw();
    child.set_text_content(Some(text));
    parent.append_child(&child).unwrap_throw();
    child.unchecked_into()
}

pub fn clear(element: &Element) {
    element.set_text_content(None);
}

/// Replaces a select's options with these values and their texts.
pub fn set_options(id: &str, options: impl Iterator<Item = (impl Display, String)>) {
    let select = get(id);
    clear(&select);
    options.for_each(|(value, text)| set(&add(&select, "option", &text), "value", value));
}

/// Replaces an element's content with the first `most` rows of a table.
pub fn set_table(parent: &Element, Table { head, rows }: &Table, most: usize) {
    clear(parent);
    let table = add(parent, "table", "");
    let add_row = |tag, cells: &[String]| {
        let row = add(&table, "tr", "");
        cells.iter().for_each(|cell| _ = add(&row, tag, cell));
    };
    add_row("th", head);
    rows.iter().take(most).for_each(|row| add_row("td", row));
    if rows.len() > most {
        add_row("td", &[format!("{} more rows", rows.len() - most)]);
    }
}

/// Calls `handle` on every such event, for as long as the page lives.
pub fn listen<E: JsCast>(target: &EventTarget, name: &str, mut handle: impl FnMut(E) + 'static) {
    let listener =
        Closure::<dyn FnMut(Event)>::new(move |event: Event| handle(event.unchecked_into()));
    target
        .add_event_listener_with_callback(name, listener.into_js_value().unchecked_ref())
        .unwrap_throw();
}

/// Lets an element's event change the state.
pub fn on(id: &str, name: &str, change: impl Fn(&mut App) + 'static) {
    listen(&get(id), name, move |_: Event| app::update(&change));
}

pub fn after(milliseconds: i32, work: impl FnOnce() + 'static) {
    let work = Closure::once_into_js(work);
    window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(work.unchecked_ref(), milliseconds)
        .unwrap_throw();
}
