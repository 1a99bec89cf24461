//! Puts a scene on a plotters backend.

use plotters::backend::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform};

use crate::scene::{Align, Geometry};
use crate::{Ink, Point, Scene, Theme};

/// A font family and the factor for its sizes. The page's typeface has small letters for its size.
const PAGE_FONT: (&str, f64) = ("'Source Sans 3', Helvetica, Arial, sans-serif", 1.08);
/// The font of SVG files. The factor undoes the SVG backend's division of sizes by 1.24.
const PRINT_FONT: (&str, f64) = ("Helvetica, Arial, sans-serif", 1.24);

/// Paints a scene with `scale` backend pixels to each scene pixel. Backends take whole pixels only,
/// so a scale of 2 or more gives smoother shapes.
pub fn paint(scene: &Scene, backend: &mut impl DrawingBackend, theme: Theme, scale: f64) {
    paint_in_font(scene, backend, theme, scale, PAGE_FONT);
}

/// The scene as an SVG file on white paper.
pub fn svg(scene: &Scene) -> String {
    svg_sized(scene, 1.0, "")
}

/// The scene as an SVG file that is `width` millimetres wide.
pub fn svg_in_millimetres(scene: &Scene, width: f64) -> String {
    svg_sized(scene, width / scene.width, "mm")
}

/// The scene as an SVG file in which one scene pixel measures `factor` times `unit`.
fn svg_sized(scene: &Scene, factor: f64, unit: &str) -> String {
    const SCALE: f64 = 10.0;
    let size = ((scene.width * SCALE) as u32, (scene.height * SCALE) as u32);
    let mut text = String::new();
    let mut backend = SVGBackend::with_string(&mut text, size);
    paint_in_font(scene, &mut backend, Theme::Light, SCALE, PRINT_FONT);
    drop(backend);
    let [width, height] =
        [scene.width, scene.height].map(|side| (side * factor * 100.0).round() / 100.0);
    let drawn = format!("width=\"{}\" height=\"{}\"", size.0, size.1);
    text.replacen(&drawn, &format!("width=\"{width}{unit}\" height=\"{height}{unit}\""), 1)
}

fn paint_in_font(
    scene: &Scene,
    backend: &mut impl DrawingBackend,
    theme: Theme,
    scale: f64,
    (family, font_scale): (&str, f64),
) {
    let pixel = |&(x, y): &Point| ((x * scale).round() as i32, (y * scale).round() as i32);
    let length = |length: f64| (length * scale).round().max(1.0) as u32;
    let paper = Ink::Paper.colour(theme, 1.0);
    // Neither backend can fail in a way that the caller could mend.
    _ = backend.draw_rect((0, 0), pixel(&(scene.width, scene.height)), &paper, true);
    for shape in &scene.shapes {
        let colour = shape.ink.colour(theme, shape.opacity);
        let stroke = |width: &f64| colour.stroke_width(length(*width));
        _ = match &shape.geometry {
            Geometry::Line { points, width } => {
                backend.draw_path(points.iter().map(pixel), &stroke(width))
            }
            Geometry::Polygon(points) => backend.fill_polygon(points.iter().map(pixel), &colour),
            Geometry::Rect(from, to) => backend.draw_rect(pixel(from), pixel(to), &colour, true),
            Geometry::Disc { centre, radius } => {
                backend.draw_circle(pixel(centre), length(*radius), &colour, true)
            }
            Geometry::Ring { centre, radius, width } => {
                backend.draw_circle(pixel(centre), length(*radius), &stroke(width), false)
            }
            Geometry::Text { at, text, size, align, bold } => {
                let weight = if *bold { FontStyle::Bold } else { FontStyle::Normal };
                let font =
                    FontDesc::new(FontFamily::Name(family), size * scale * font_scale, weight);
                let (side, turn) = match align {
                    Align::Left => (HPos::Left, FontTransform::None),
                    Align::Centre => (HPos::Center, FontTransform::None),
                    Align::Right => (HPos::Right, FontTransform::None),
                    Align::Up => (HPos::Center, FontTransform::Rotate270),
                };
                let style = font.transform(turn).color(&colour).pos(Pos::new(side, VPos::Center));
                backend.draw_text(text, &style, pixel(at))
            }
        };
    }
}
