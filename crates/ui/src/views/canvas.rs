//! Paints scenes at the page's size and sharpness.

use contraflow_figures::{Scene, Theme, paint};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::platform::dom;
use crate::views::sliders;

/// Loads the fonts early. A first load blocks the page, and for long if workers are busy by then.
pub fn load_fonts() {
    paint_on(&detached(), &Scene::specimen(), Theme::Light, zoom() * density());
    dom::get("gain").client_width();
}

/// Canvas pixels per CSS pixel. Two look smoother, but are too slow while a slider is dragged.
pub fn density() -> f64 {
    dom::window().device_pixel_ratio().max(if sliders::is_held() { 1.0 } else { 2.0 })
}

pub fn detached() -> HtmlCanvasElement {
    dom::document().create_element("canvas").unwrap_throw().unchecked_into()
}

/// How much larger than on a laptop the page's text is.
pub fn zoom() -> f64 {
    let root = dom::document().document_element().unwrap_throw();
    let style = dom::window().get_computed_style(&root).ok().flatten();
    let size = style.and_then(|style| {
        style.get_property_value("font-size").ok()?.strip_suffix("px")?.parse().ok()
    });
    size.map_or(1.0, |size: f64| size / 15.0)
}

pub fn paint_on(canvas: &HtmlCanvasElement, scene: &Scene, theme: Theme, scale: f64) {
    let [width, height] = [scene.width, scene.height].map(|side| (side * scale).round() as u32);
    // Setting a size allocates a new bitmap. The old one needs no clearing, as a scene covers it.
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    if let Some(mut backend) = CanvasBackend::with_canvas_object(canvas.clone()) {
        paint(scene, &mut backend, theme, scale);
    }
}
