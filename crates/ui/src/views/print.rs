//! Saves a figure for a paper: made anew at the chosen width, with a margin and its caption.

use std::cell::RefCell;

use contraflow_figures::{Scene, Theme, svg, svg_in_millimetres};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Element, Event};

use crate::platform::{app, dom, download, png};
use crate::state::page::State;
use crate::state::saving;
use crate::views::canvas;

/// The column widths of IEEE's journals, in millimetres.
const WIDTHS: [(&str, &str); 3] = [("", "as shown"), ("88", "one column"), ("181", "two columns")];
/// The scale at which a chart's text is 8 points.
const PIXELS_PER_MILLIMETRE: f64 = 4.6;
/// PNG pixels per scene pixel, which gives some 470 dots per inch.
const PNG_SCALE: f64 = 4.0;
/// The size of a CSS pixel, which an SVG that is saved as shown has too.
const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;

/// A figure that the user has asked for, which its view has yet to make.
pub struct PrintRequest {
    figure: &'static str,
    name: String,
    caption: String,
    millimetres: Option<f64>,
    is_png: bool,
}

thread_local! {
    static REQUEST: RefCell<Option<PrintRequest>> = RefCell::default();
}

pub fn add_buttons(menu: &Element, figure: &'static str, name: &str) {
    let tools = dom::add_classed(menu, "div", "saves");
    dom::add(&tools, "span", "Save as");
    for format in ["SVG", "PNG"] {
        let label = format!("Save as {format}: {name}");
        let button = dom::add_with(&tools, "button", format, &[("aria-label", &label)]);
        dom::listen(&button, "click", move |_: Event| {
            app::update(move |state| request(state, figure, format))
        });
    }
    let label = format!("Width of the saved figure: {name}");
    let attributes = [("aria-label", &label[..]), ("title", "Width of the saved figure")];
    let widths = dom::add_with(&tools, "select", "", &attributes);
    for (millimetres, title) in WIDTHS {
        dom::add_option(&widths, millimetres, title);
    }
    // The figures of one paper share their width.
    dom::listen(&widths, "input", |event: Event| {
        dom::all(".saves select").for_each(|other| dom::fill(&other, &dom::entered(&event)));
    });
}

fn request(state: &State, figure: &'static str, format: &str) {
    // The caption may be a few frames behind the state.
    app::finish_drawing(state);
    let source = dom::get(figure).get_attribute("data-caption");
    let width = dom::all(&format!("#{figure} .saves select")).next();
    REQUEST.set(Some(PrintRequest {
        figure,
        name: format!("{}.{}", saving::figure_name(state, figure), format.to_lowercase()),
        caption: source.and_then(|source| dom::get(&source).text_content()).unwrap_or_default(),
        millimetres: width
            .and_then(|it| it.unchecked_into::<web_sys::HtmlInputElement>().value().parse().ok()),
        is_png: format == "PNG",
    }));
    app::finish_drawing(state);
    REQUEST.take();
}

pub fn take(figure: &str) -> Option<PrintRequest> {
    REQUEST.with_borrow_mut(|request| request.take_if(|request| request.figure == figure))
}

impl PrintRequest {
    pub fn width(&self, as_shown: f64) -> f64 {
        self.millimetres.map_or(as_shown, |width| (PIXELS_PER_MILLIMETRE * width - 24.0).round())
    }

    pub fn finish(&self, scene: Scene) {
        let scene = scene.captioned(&self.caption).with_margin();
        if !self.is_png {
            let text = self
                .millimetres
                .map_or_else(|| svg(&scene), |width| svg_in_millimetres(&scene, width));
            return download::save_text(&self.name, &text);
        }
        let canvas = canvas::detached();
        canvas::paint_on(&canvas, &scene, Theme::Light, PNG_SCALE);
        let millimetres = self.millimetres.unwrap_or(scene.width * MILLIMETRES_PER_PIXEL);
        let density = (1000.0 * f64::from(canvas.width()) / millimetres).round() as u32;
        let name = self.name.clone();
        let save = Closure::once_into_js(move |blob: Option<Blob>| {
            if let Some(Ok(blob)) = blob.map(|blob| png::with_density(&blob, density)) {
                download::save(&name, &blob);
            }
        });
        canvas.to_blob(save.unchecked_ref()).unwrap_throw();
    }
}
