//! Converts between a node's position, its projected place and its pixel.

use contraflow_core::model::{Network, Position};

use crate::Point;
use crate::drawings::layout::{Projection, extent, known_places};
use crate::scene::between;

/// The horizontal and vertical margins in pixels, which hold the names of the outermost nodes.
const MARGIN: Point = (40.0, 26.0);
/// The size of an empty drawing area on a plane, in km.
const BLANK_PLANE: Point = (1000.0, 600.0);
/// The size of an empty drawing area on the globe, in degrees.
const BLANK_GLOBE: Point = (10.0, 6.0);

/// The places that a map shows when it is neither zoomed nor panned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    middle: Point,
    span: Point,
    pub(super) projection: Projection,
}

impl Frame {
    /// The frame that just holds `places`, which come from [`crate::drawings::layout::places`].
    #[doc(hidden)]
    pub fn fitting(network: &Network, places: &[Point]) -> Self {
        let mut projection = Projection::of(network);
        projection.is_of_globe &= known_places(network).is_some();
        Self::of(places.iter().copied(), projection)
    }

    /// A frame round the nodes' own positions, with space to add more nodes.
    #[doc(hidden)]
    pub fn for_drawing(network: &Network) -> Self {
        let projection = Projection::of(network);
        let places = network.nodes.iter().filter_map(|node| Some(projection.place(node.position?)));
        let tight = Self::of(places, projection);
        let span = match tight.span {
            (0.0, 0.0) if projection.is_of_globe => BLANK_GLOBE,
            (0.0, 0.0) => BLANK_PLANE,
            (width, height) => (1.15 * width, 1.15 * height),
        };
        Self { span, ..tight }
    }

    fn of(places: impl Iterator<Item = Point>, projection: Projection) -> Self {
        let (min, max) = extent(places).unwrap_or_default();
        Self { middle: between(min, max, 0.5), span: (max.0 - min.0, max.1 - min.1), projection }
    }

    /// The height at which the frame just fills a map of this width.
    pub fn height_for(&self, width: f64) -> f64 {
        2.0 * MARGIN.1 + (width - 2.0 * MARGIN.0) * self.span.1 / self.span.0.max(1e-9)
    }

    pub fn place(&self, position: Position) -> Point {
        self.projection.place(position)
    }

    pub fn position(&self, place: Point) -> Position {
        self.projection.position(place)
    }

    pub fn is_on_globe(&self) -> bool {
        self.projection.is_of_globe
    }
}

/// The part of the map that is in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub(super) zoom: f64,
    /// The offset of the map's centre from the view's centre, in pixels.
    shift: Point,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { zoom: 1.0, shift: (0.0, 0.0) }
    }
}

impl Viewport {
    pub fn pan(&mut self, by: Point) {
        self.shift = (self.shift.0 + by.0, self.shift.1 + by.1);
    }

    /// Zooms about a point, which is measured from the view's centre.
    pub fn zoom(&mut self, factor: f64, about: Point) {
        let zoom = (self.zoom * factor).clamp(0.5, 200.0);
        *self = Self { zoom, shift: between(about, self.shift, zoom / self.zoom) };
    }

    /// Pans until a place is in the middle of a map of this size.
    pub fn centre_on(&mut self, frame: &Frame, size: Point, place: Point) {
        let (x, y) = self.transform(frame, size).pixel(place);
        self.pan((size.0 / 2.0 - x, size.1 / 2.0 - y));
    }

    /// The place under a pixel of a map of this size.
    pub fn place_under(&self, frame: &Frame, size: Point, pixel: Point) -> Point {
        self.transform(frame, size).place(pixel)
    }

    /// The distance from a pixel to the nearer edge of the whole map, along a unit step or against
    /// it. The whole map moves with the view, so panning does not change the distance.
    pub(super) fn room_at(&self, (x, y): Point, step: Point, (width, height): Point) -> f64 {
        let room = |at: f64, size: f64, shift: f64, step: f64| {
            let half = size / 2.0 * self.zoom.max(1.0);
            (half - (at - size / 2.0 - shift).abs()) / step.abs().max(1e-9)
        };
        room(x, width, self.shift.0, step.0).min(room(y, height, self.shift.1, step.1))
    }

    pub(super) fn transform(&self, frame: &Frame, (width, height): Point) -> Transform {
        let fit = |pixels: f64, span: f64| pixels.max(1.0) / span.max(1e-9);
        let across = fit(width - 2.0 * MARGIN.0.min(0.07 * width), frame.span.0);
        let scale = across.min(fit(height - 2.0 * MARGIN.1, frame.span.1)) * self.zoom;
        let centre = (width / 2.0 + self.shift.0, height / 2.0 + self.shift.1);
        Transform { middle: frame.middle, centre, scale }
    }
}

/// Converts between projected places and pixels.
#[derive(Clone, Copy)]
pub(super) struct Transform {
    /// The place in the middle of the frame.
    middle: Point,
    /// The pixel at which `middle` is drawn.
    centre: Point,
    scale: f64,
}

impl Transform {
    pub fn pixel(self, (x, y): Point) -> Point {
        let Self { middle, centre, scale } = self;
        (centre.0 + (x - middle.0) * scale, centre.1 + (y - middle.1) * scale)
    }

    pub fn place(self, (x, y): Point) -> Point {
        let Self { middle, centre, scale } = self;
        (middle.0 + (x - centre.0) / scale, middle.1 + (y - centre.1) / scale)
    }
}
