//! A scene on a canvas, with a tip for the pointer, arrow keys, and a table for screen readers.

use std::cell::{Cell, RefCell};
use std::hash::Hash;

use contraflow_figures::{Point, Scene, Target, Theme};
use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlCanvasElement, HtmlElement, KeyboardEvent, MouseEvent};

use crate::platform::{app, dom};
use crate::state::page::State;
use crate::views::{canvas, memo, motion, print};

const DARK: &str = "(prefers-color-scheme: dark)";
const MOST_ROWS: usize = 2000;
/// A pointer that moved farther than this between press and release was dragging.
pub const CLICK_SLACK: i32 = 5;

/// What a figure does when a spot is pointed at, and when one is picked.
#[derive(Clone, Copy)]
pub struct Handlers {
    pub point: fn(&mut State, Option<Target>),
    pub pick: fn(&mut State, Target),
}

impl Handlers {
    pub const NONE: Self = Self { point: |_, _| {}, pick: |_, _| {} };
}

struct Figure {
    canvas: HtmlCanvasElement,
    fold: HtmlElement,
    table: HtmlElement,
    scene: Scene,
    /// CSS pixels per scene pixel, so that figures grow with the page's text.
    zoom: f64,
    /// A hash of all that the drawing depends on.
    drawn: u64,
    /// Whether the next drawing is animated.
    moves: bool,
    /// The hotspot that the pointer or the arrow keys are on.
    cursor: Option<usize>,
    pressed_at: (i32, i32),
}

thread_local! {
    static FIGURES: RefCell<Vec<(&'static str, Figure)>> = RefCell::default();
    /// The number of figures that this frame has found out of date.
    static OUTDATED: Cell<usize> = const { Cell::new(0) };
}

fn with<T>(id: &str, work: impl FnOnce(&mut Figure) -> T) -> T {
    FIGURES.with_borrow_mut(|figures| {
        work(&mut figures.iter_mut().find(|(own, _)| *own == id).expect_throw(id).1)
    })
}

/// Redraws when the window or the theme changes.
pub fn follow_window() {
    dom::listen(&dom::window(), "resize", |_: Event| app::refresh());
    dom::listen(&dom::window(), "scroll", |_: Event| dom::show("tip", false));
    if let Ok(Some(query)) = dom::window().match_media(DARK) {
        dom::listen(&query, "change", |_: Event| app::refresh());
    }
}

/// Fills the `<figure>` of this id, and returns its canvas.
pub fn bind(id: &'static str, handlers: Handlers) -> HtmlElement {
    let root = dom::get(id);
    let name = root.get_attribute("data-name").unwrap_or_default();
    let label = format!("{name}. Arrow keys move through it, and Enter picks.");
    let attributes = [("tabindex", "0"), ("role", "application"), ("aria-label", &label)];
    let canvas = dom::add_with(&root, "canvas", "", &attributes);
    let fold = dom::add_classed(&root, "details", "menu");
    let label = format!("Table and export: {name}");
    let attributes = [("aria-label", &label[..]), ("title", "More for this figure")];
    dom::add_with(&fold, "summary", "", &attributes);
    let sheet = dom::add_classed(&fold, "div", "sheet");
    print::add_buttons(&sheet, id, &name);
    let table = dom::add_with(&sheet, "div", "", &[("class", "scroll"), ("tabindex", "0")]);
    dom::listen(&fold, "toggle", move |_: Event| with(id, |figure| figure.fill_table()));
    bind_input(id, &canvas, handlers);
    let figure = Figure {
        canvas: canvas.clone().unchecked_into(),
        fold,
        table,
        scene: Scene::default(),
        zoom: 1.0,
        drawn: 0,
        moves: false,
        cursor: None,
        pressed_at: (0, 0),
    };
    FIGURES.with_borrow_mut(|figures| figures.push((id, figure)));
    canvas
}

fn bind_input(id: &'static str, canvas: &HtmlElement, Handlers { point, pick }: Handlers) {
    let move_to = move |cursor: Option<usize>| {
        let target = with(id, |figure| figure.move_to(cursor));
        app::update(move |state| point(state, target));
        target
    };
    let pick_at = move |cursor| {
        move_to(cursor).inspect(|&target| app::update(move |state| pick(state, target)))
    };
    let under = move |event: &MouseEvent| with(id, |figure| figure.scene.hit(figure.pixel(event)));
    dom::listen(canvas, "pointermove", move |event| _ = move_to(under(&event)));
    dom::listen(canvas, "pointerdown", move |event: MouseEvent| {
        with(id, |figure| figure.pressed_at = (event.client_x(), event.client_y()));
    });
    dom::listen(canvas, "click", move |event: MouseEvent| {
        let (x, y) = with(id, |figure| figure.pressed_at);
        if (event.client_x() - x).abs().max((event.client_y() - y).abs()) <= CLICK_SLACK {
            pick_at(under(&event));
        }
    });
    for name in ["pointerleave", "blur"] {
        dom::listen(canvas, name, move |_: Event| _ = move_to(None));
    }
    dom::listen(canvas, "keydown", move |event: KeyboardEvent| {
        let cursor = with(id, |figure| figure.cursor);
        let count = with(id, |figure| figure.scene.hotspots.len().max(1));
        match event.key().as_str() {
            _ if event.shift_key() || event.alt_key() => return,
            "ArrowRight" | "ArrowDown" => move_to(Some(cursor.map_or(0, |at| (at + 1) % count))),
            "ArrowLeft" | "ArrowUp" => move_to(Some((cursor.unwrap_or(0) + count - 1) % count)),
            "Enter" | " " => pick_at(cursor),
            "Escape" => move_to(None),
            _ => return,
        };
        event.prevent_default();
    });
}

/// The pixel of the scene that a pointer is on, and what is there.
pub fn locate(id: &str, event: &MouseEvent) -> (Point, Option<Target>) {
    with(id, |figure| {
        let pixel = figure.pixel(event);
        (pixel, figure.scene.hit(pixel).map(|spot| figure.scene.hotspots[spot].target))
    })
}

/// In a scene's pixels: the figure's width, and the height from its top to the foot of the window
/// when the page is not scrolled, less what `data-below` reserves.
pub fn room(id: &str) -> Point {
    let root = dom::get(id);
    let number = |name| root.get_attribute(name).and_then(|text| text.parse::<f64>().ok());
    let width = f64::from(root.client_width());
    let zoom = canvas::zoom() * number("data-enlarge").filter(|_| width >= 500.0).unwrap_or(1.0);
    let top = root.get_bounding_client_rect().top() + dom::window().scroll_y().unwrap_or(0.0);
    let below = canvas::zoom() * number("data-below").unwrap_or(0.0);
    (width / zoom, (dom::window_size().1 - top - below) / zoom)
}

/// The size that the style sheet has given a figure, in a scene's pixels.
pub fn size(id: &str) -> Point {
    let (root, zoom) = (dom::get(id), canvas::zoom());
    (
        f64::from(root.client_width()) / zoom,
        (f64::from(root.client_height()) / zoom).floor().max(90.0),
    )
}

/// Animates the figure's next drawing if `cause` has changed. Any other change, such as a pan, is instant.
/// So is a better plan within a run, as animating each would take time from the workers.
pub fn animate_on(id: &'static str, cause: impl Hash) {
    if memo::is_new(id, cause) {
        with(id, |figure| figure.moves = true);
    }
}

/// Lets `render` paint one figure only, which keeps a frame short. Returns whether all are up to date.
pub fn one_at_a_time(render: impl FnOnce()) -> bool {
    OUTDATED.set(0);
    render();
    OUTDATED.get() <= 1
}

/// Draws the scene that `make` gives for the figure's width, unless `key` is as it was.
pub fn draw(id: &str, key: impl Hash, make: impl Fn(f64) -> Scene) {
    draw_or_print(id, memo::hash(key), &|width, _| make(width));
}

/// Like [`draw`], but `make` is also told whether the scene is for print.
pub fn draw_or_print(id: &str, key: u64, make: &dyn Fn(f64, bool) -> Scene) {
    let (width, _) = room(id);
    if let Some(print_request) = print::take(id) {
        print_request.finish(make(print_request.width(width), true));
    }
    let theme = if dom::matches_media(DARK) { Theme::Dark } else { Theme::Light };
    let (pixels, density) = (f64::from(dom::get(id).client_width()), canvas::density());
    let hash = memo::hash((key, theme, [width, pixels, density].map(f64::to_bits)));
    with(id, |figure| {
        let is_outdated = width > 0.0 && figure.drawn != hash;
        if is_outdated && OUTDATED.replace(OUTDATED.get() + 1) == 0 {
            figure.drawn = hash;
            let had_cursor = figure.cursor.is_some();
            let previous = std::mem::replace(&mut figure.scene, make(width, false));
            figure.zoom = pixels / figure.scene.width;
            if previous.table != figure.scene.table {
                figure.fill_table();
            }
            if previous.hotspots.len() != figure.scene.hotspots.len() {
                // The hotspots have new numbers, so the cursor keeps its place and not its number.
                let spot = figure.cursor.and_then(|place| previous.hotspots.get(place));
                figure.cursor = spot.and_then(|spot| figure.scene.hit(spot.centre()));
            }
            let from = std::mem::take(&mut figure.moves).then_some(previous);
            motion::paint(&figure.canvas, from, &figure.scene, theme, figure.zoom);
            if had_cursor && !dom::get("tip").hidden() {
                figure.move_to(figure.cursor);
            }
        }
    });
}

impl Figure {
    fn pixel(&self, event: &MouseEvent) -> Point {
        (f64::from(event.offset_x()) / self.zoom, f64::from(event.offset_y()) / self.zoom)
    }

    /// Fills the table only while its menu is open, as a long table is slow to build.
    fn fill_table(&self) {
        let rows = if self.fold.has_attribute("open") { MOST_ROWS } else { 0 };
        dom::set_table(&self.table, &self.scene.table, rows);
    }

    fn move_to(&mut self, cursor: Option<usize>) -> Option<Target> {
        self.cursor = cursor;
        let spot = cursor.and_then(|place| self.scene.hotspots.get(place));
        let can_pick = spot.is_some_and(|spot| spot.target != Target::Note);
        dom::style(&self.canvas, "cursor", if can_pick { "pointer" } else { "" });
        dom::show("tip", spot.is_some());
        let spot = spot?;
        let corner = self.canvas.get_bounding_client_rect();
        let (x, y) = spot.centre();
        show_tip(&spot.tip, (corner.left() + x * self.zoom, corner.top() + y * self.zoom));
        Some(spot.target)
    }
}

/// Shows a tip above the point if there is room, and never off the screen.
fn show_tip(text: &str, (x, y): Point) {
    dom::set_text("tip", text);
    let tip = dom::get("tip");
    let width = f64::from(tip.offset_width());
    let height = f64::from(tip.offset_height());
    let screen = dom::document().body().map_or(0, |body| body.client_width());
    let left = (x - width / 2.0).min(f64::from(screen) - width - 4.0).max(4.0);
    let top = if y > height + 20.0 { y - height - 16.0 } else { y + 20.0 };
    dom::style(&tip, "left", &format!("{left}px"));
    dom::style(&tip, "top", &format!("{top}px"));
}
