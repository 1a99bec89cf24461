//! Short ways to reach the document. A missing id is a fault of index.html, and throws.

use std::collections::VecDeque;
use std::fmt::Display;

use contraflow_figures::Table;
use wasm_bindgen::prelude::*;
use web_sys::{
    Document, Element, Event, EventTarget, HtmlDialogElement, HtmlElement, HtmlInputElement,
    MessageChannel, Window,
};

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub fn find(id: &str) -> Option<HtmlElement> {
    document().get_element_by_id(id).map(JsCast::unchecked_into)
}

pub fn get(id: &str) -> HtmlElement {
    find(id).expect_throw(id)
}

pub fn all(selector: &str) -> impl Iterator<Item = HtmlElement> + use<> {
    let list = document().query_selector_all(selector).unwrap_throw();
    (0..list.length()).filter_map(move |place| list.get(place).map(JsCast::unchecked_into))
}

/// Any form control: a select has the same `value` and `disabled`.
pub fn input(id: &str) -> HtmlInputElement {
    get(id).unchecked_into()
}

/// What the user has just put into a control; `1` or `0` for a tick.
pub fn entered(event: &Event) -> String {
    let Some(target) = event.target() else { return String::new() };
    let control: HtmlInputElement = target.unchecked_into();
    if is_tick(&control) { u8::from(control.checked()).to_string() } else { control.value() }
}

pub fn set_value(id: &str, value: impl Display) {
    fill(&get(id), &value.to_string());
}

pub fn fill(control: &Element, text: &str) {
    let control: &HtmlInputElement = control.unchecked_ref();
    if is_tick(control) {
        control.set_checked(text == "1");
    } else if control.value() != text {
        // Writing the same text would move the caret, or wipe a number that is half typed.
        control.set_value(text);
    }
}

pub fn has_focus(element: &Element) -> bool {
    document().active_element().as_ref() == Some(element)
}

/// An attribute of the element that an event came from.
pub fn attribute_of_target(event: &Event, name: &str) -> Option<String> {
    event.target()?.unchecked_into::<Element>().get_attribute(name)
}

/// The nearest element that matches `selector`, from an event's target upwards.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

pub fn is_framed() -> bool {
    window().top().ok().flatten() != Some(window())
}

pub fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|query| query.matches())
}

/// Calls `handle` for a form's button or for Enter. A sandboxed frame submits no form, but it does click.
pub fn on_submit(form: &Element, handle: impl Fn(Element) + Clone + 'static) {
    for (name, source) in [("click", "button:not([type])"), ("submit", "form")] {
        let handle = handle.clone();
        listen(form, name, move |event: Event| {
            if let Some(form) = closest(&event, source).and_then(|_| closest(&event, "form")) {
                event.prevent_default();
                handle(form);
            }
        });
    }
}

pub fn show_dialog(id: &str) {
    _ = get(id).unchecked_into::<HtmlDialogElement>().show_modal();
}

/// Toggles a class on `<body>`, by which the style sheet arranges the whole page.
pub fn set_mode(class: &str, is_on: bool) {
    if let Some(body) = document().body() {
        set_class(&body, class, is_on);
    }
}

pub fn window_size() -> (f64, f64) {
    let pixels = |side: Result<JsValue, _>| side.ok().and_then(|side| side.as_f64()).unwrap_or(0.0);
    (pixels(window().inner_width()), pixels(window().inner_height()))
}

fn is_tick(control: &HtmlInputElement) -> bool {
    control.type_() == "checkbox"
}

/// Sets a slider's range before its value, which the old range would clamp.
pub fn set_slider(id: &str, least: impl Display, most: impl Display, value: impl Display) {
    set(&get(id), "min", least);
    set(&get(id), "max", most);
    set_value(id, value);
}

pub fn set_text(id: &str, text: &str) {
    let element = get(id);
    // A screen reader would announce the same text again.
    if element.text_content().as_deref() != Some(text) {
        element.set_text_content(Some(text));
    }
}

pub fn show(id: &str, shown: bool) {
    // Unlike the property, this leaves the styles alone if nothing changes.
    _ = get(id).toggle_attribute_with_force("hidden", !shown);
}

pub fn enable(id: &str, enabled: bool) {
    _ = get(id).toggle_attribute_with_force("disabled", !enabled);
}

/// Shows and enables an option of a list, or does neither.
pub fn offer(id: &str, is_offered: bool) {
    show(id, is_offered);
    enable(id, is_offered);
}

/// Whether a fold or a dialog is open.
pub fn is_open(id: &str) -> bool {
    get(id).has_attribute("open")
}

pub fn scroll_to_top() {
    window().scroll_to_with_x_and_y(0.0, 0.0);
}

pub fn set(element: &Element, attribute: &str, value: impl Display) {
    element.set_attribute(attribute, &value.to_string()).unwrap_throw();
}

/// Appends an empty element of a class.
pub fn add_classed(parent: &Element, tag: &str, class: &str) -> HtmlElement {
    add_with(parent, tag, "", &[("class", class)])
}

pub fn add_with(
    parent: &Element,
    tag: &str,
    text: &str,
    attributes: &[(&str, &str)],
) -> HtmlElement {
    let child = add(parent, tag, text);
    for (name, value) in attributes {
        set(&child, name, value);
    }
    child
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
    for (value, text) in options {
        add_option(&select, &value.to_string(), &text);
    }
}

pub fn add_option(select: &Element, value: &str, text: &str) {
    set(&add(select, "option", text), "value", value);
}

/// Replaces an element's content with the first `most` rows of a table.
pub fn set_table(parent: &Element, Table { head, rows }: &Table, most: usize) {
    clear(parent);
    let table = add(parent, "table", "");
    let add_row = |tag, cells: &[String]| {
        let row = add(&table, "tr", "");
        for cell in cells {
            add(&row, tag, cell);
        }
    };
    add_row("th", head);
    for row in rows.iter().take(most) {
        add_row("td", row);
    }
    if rows.len() > most {
        add_row("td", &[format!("{} more rows", rows.len() - most)]);
    }
}

/// Calls `handle` on every such event, for as long as the page lives.
pub fn listen<E: JsCast>(target: &EventTarget, name: &str, mut handle: impl FnMut(E) + 'static) {
    listen_boxed(target, name, Box::new(move |event| handle(event.unchecked_into())));
}

fn listen_boxed(target: &EventTarget, name: &str, handle: Box<dyn FnMut(Event)>) {
    let listener = Closure::<dyn FnMut(Event)>::new(handle);
    target
        .add_event_listener_with_callback(name, listener.into_js_value().unchecked_ref())
        .unwrap_throw();
}

pub fn after(milliseconds: i32, work: impl FnOnce() + 'static) {
    after_boxed(milliseconds, Box::new(work));
}

/// Runs each function as a browser task. A timer would wait 4 ms each, or a second in a hidden tab.
pub fn in_turn(mut tasks: VecDeque<fn()>) {
    let channel = MessageChannel::new().unwrap_throw();
    let sender = channel.port2();
    _ = sender.post_message(&JsValue::NULL);
    let run_next = Closure::<dyn FnMut()>::new(move || {
        if let Some(task) = tasks.pop_front() {
            task();
            _ = sender.post_message(&JsValue::NULL);
        }
    });
    channel.port1().set_onmessage(Some(run_next.into_js_value().unchecked_ref()));
}

fn after_boxed(milliseconds: i32, work: Box<dyn FnOnce()>) {
    let work = Closure::once_into_js(work);
    window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(work.unchecked_ref(), milliseconds)
        .unwrap_throw();
}
