use std::f64::consts::TAU;
use std::fmt::Display;

use contraflow_core::model::{LinkId, Mode};
use serde::{Deserialize, Serialize};

use crate::Ink;
use crate::curve::Curve;
use crate::motion::Part;

/// A position in CSS pixels; y grows downwards.
pub type Point = (f64, f64);

/// The thing that a hotspot stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Target {
    Link(LinkId),
    /// A lightpath, by its place in the plan: the working ones come first, and then the backups.
    Lightpath {
        mode: Mode,
        index: usize,
    },
    Core {
        mode: Mode,
        fibre: u32,
        core: u32,
    },
    /// A point of a chart, identified by [`crate::chart::Datum::id`], or another numbered item.
    Datum(usize),
    /// A hotspot that only shows a tip.
    Note,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Area {
    Box(Point, Point),
    /// The area within a given distance of the segment between two points.
    Near(Point, Point, f64),
    /// The area within a given distance of an arc.
    NearArc(Curve, f64),
}

impl Area {
    pub fn near(curve: Curve, reach: f64) -> Self {
        let [from, to] = curve.ends;
        if curve.is_straight() { Self::Near(from, to, reach) } else { Self::NearArc(curve, reach) }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hotspot {
    pub target: Target,
    pub tip: String,
    pub(crate) area: Area,
}

impl Hotspot {
    pub fn centre(&self) -> Point {
        match self.area {
            Area::Box(a, b) | Area::Near(a, b, _) => between(a, b, 0.5),
            Area::NearArc(curve, _) => curve.at(0.5),
        }
    }

    /// A score for choosing among overlapping hotspots: the lowest wins. `None` if the point is
    /// outside.
    fn hit_score(&self, point: Point) -> Option<f64> {
        match self.area {
            Area::Box(a, b) => {
                ((a.0..=b.0).contains(&point.0) && (a.1..=b.1).contains(&point.1)).then_some(0.0)
            }
            Area::Near(a, b, reach) => {
                let gap = distance_to_line(point, [a, b]);
                // A point wins over the lines that end in it.
                (gap <= reach).then_some(gap / reach - f64::from(a == b))
            }
            Area::NearArc(curve, reach) => {
                let gaps = curve.pieces().map(|piece| distance_to_line(point, piece));
                gaps.reduce(f64::min).filter(|&gap| gap <= reach).map(|gap| gap / reach)
            }
        }
    }
}

/// A figure's facts, for screen readers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn headed(head: &[&str]) -> Self {
        Self::of(head, [])
    }

    pub(crate) fn of(head: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self { head: head.iter().map(ToString::to_string).collect(), rows: Vec::from_iter(rows) }
    }

    pub(crate) fn push(&mut self, row: &[&dyn Display]) {
        self.rows.push(row.iter().map(ToString::to_string).collect());
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
    /// Centred text that reads upwards.
    Up,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Geometry {
    Line { points: Vec<Point>, width: f64 },
    Polygon(Vec<Point>),
    Rect(Point, Point),
    Disc { centre: Point, radius: f64 },
    Ring { centre: Point, radius: f64, width: f64 },
    Text { at: Point, text: String, size: f64, align: Align, bold: bool },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub geometry: Geometry,
    pub ink: Ink,
    pub opacity: f64,
}

impl Shape {
    pub fn bold(&mut self) {
        if let Geometry::Text { bold, .. } = &mut self.geometry {
            *bold = true;
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub hotspots: Vec<Hotspot>,
    pub table: Table,
    pub(crate) shapes: Vec<Shape>,
    /// The groups of shapes that are animated, in the order of `shapes`.
    pub(crate) parts: Vec<Part>,
}

impl Scene {
    /// The length of an arrowhead.
    pub(crate) const ARROWHEAD: f64 = 15.0;

    pub(crate) fn new(width: f64, height: f64) -> Self {
        Self { width, height, ..Self::default() }
    }

    /// A scene with text in every style that the figures use.
    pub fn specimen() -> Self {
        let mut scene = Self::new(1.0, 1.0);
        for size in [10.0, 12.0, 13.0] {
            scene.text((0.0, 0.0), "A → 1", size, Align::Left, Ink::Text);
        }
        for size in [11.0, 14.0] {
            scene.text((0.0, 0.0), "A", size, Align::Left, Ink::Text).bold();
        }
        scene
    }

    /// The scene with a caption below it.
    pub fn captioned(mut self, caption: &str) -> Self {
        const SIZE: f64 = 12.0;
        for line in wrapped(caption, SIZE, self.width) {
            self.height += 17.0;
            self.text((4.0, self.height - 7.0), &line, SIZE, Align::Left, Ink::Muted);
        }
        self
    }

    /// The index of the hotspot under a point.
    pub fn hit(&self, point: Point) -> Option<usize> {
        let hits = self.hotspots.iter().enumerate();
        let hits = hits.filter_map(|(place, spot)| Some((spot.hit_score(point)?, place)));
        hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
    }

    pub(crate) fn hotspot(&mut self, area: Area, target: Target, tip: String) {
        self.hotspots.push(Hotspot { target, tip, area });
    }

    fn add(&mut self, geometry: Geometry, ink: Ink) -> &mut Shape {
        let place = self.shapes.len();
        self.shapes.push(Shape { geometry, ink, opacity: 1.0 });
        &mut self.shapes[place]
    }

    pub(crate) fn line(&mut self, points: &[Point], width: f64, ink: Ink) -> &mut Shape {
        self.add(Geometry::Line { points: points.to_vec(), width }, ink)
    }

    pub(crate) fn dashes(&mut self, points: &[Point], width: f64, ink: Ink) {
        for ends in points.windows(2) {
            self.dashes_along(Curve::straight(ends[0], ends[1]), width, ink);
        }
    }

    pub(crate) fn dashes_along(&mut self, curve: Curve, width: f64, ink: Ink) {
        const PERIOD: f64 = 9.0;
        let length: f64 = curve.pieces().map(|[from, to]| distance(from, to)).sum();
        let count = (length / PERIOD).round().clamp(1.0, 500.0);
        for dash in 0..count as u32 {
            let at = |share| curve.at((f64::from(dash) + share) / count);
            self.line(&[at(0.2), at(0.8)], width, ink);
        }
    }

    /// Draws an arrowhead that points at `to` and stops `clearance` pixels short.
    pub(crate) fn arrowhead(&mut self, from: Point, to: Point, clearance: f64, ink: Ink) {
        let length = distance(from, to).max(1e-9);
        let [tip, base] =
            [0.0, Self::ARROWHEAD].map(|back| between(to, from, (clearance + back) / length));
        let wing = ((to.1 - from.1) * 7.0 / length, (from.0 - to.0) * 7.0 / length);
        let wings = [1.0, -1.0].map(|side| (base.0 + side * wing.0, base.1 + side * wing.1));
        self.polygon(vec![tip, wings[0], wings[1]], ink);
    }

    pub(crate) fn cross(&mut self, (x, y): Point, reach: f64) {
        for (width, ink) in [(7.0, Ink::Paper), (3.5, Ink::Highlight)] {
            for slope in [reach, -reach] {
                self.line(&[(x - reach, y - slope), (x + reach, y + slope)], width, ink);
            }
        }
    }

    pub(crate) fn polygon(&mut self, points: Vec<Point>, ink: Ink) -> &mut Shape {
        self.add(Geometry::Polygon(points), ink)
    }

    pub(crate) fn rect(&mut self, from: Point, to: Point, ink: Ink) -> &mut Shape {
        self.add(Geometry::Rect(from, to), ink)
    }

    pub(crate) fn frame(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        let (right, below) = ((to.0, from.1), (from.0, to.1));
        self.line(&[from, right, to, below, from, right], width, ink);
    }

    pub(crate) fn disc(&mut self, centre: Point, radius: f64, ink: Ink) -> &mut Shape {
        self.add(Geometry::Disc { centre, radius }, ink)
    }

    pub(crate) fn ring(&mut self, centre: Point, radius: f64, width: f64, ink: Ink) -> &mut Shape {
        self.add(Geometry::Ring { centre, radius, width }, ink)
    }

    /// Writes the first value, the name and the last value of a plain axis, each at its x.
    pub(crate) fn axis_labels(&mut self, y: f64, labels: [(f64, &str); 3]) {
        for ((x, label), align) in
            labels.into_iter().zip([Align::Left, Align::Centre, Align::Right])
        {
            self.text((x, y), label, 12.0, align, Ink::Muted);
        }
    }

    pub(crate) fn text(
        &mut self,
        at: Point,
        text: &str,
        size: f64,
        align: Align,
        ink: Ink,
    ) -> &mut Shape {
        // XML cannot hold these characters at all.
        let text =
            text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
        self.add(Geometry::Text { at, text, size, align, bold: false }, ink)
    }
}

/// Estimates a text's width from Helvetica's, because neither a worker nor the command line can
/// measure text. The page's own typeface is no wider.
pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        'i' | 'j' | 'l' => 0.24,
        't' | 'f' | 'I' | ' ' | '.' | ',' | ':' | ';' => 0.29,
        'r' | '(' | ')' | '-' => 0.34,
        'c' | 'k' | 's' | 'v' | 'x' | 'y' | 'z' => 0.5,
        'm' | 'w' | 'M' | 'W' | '%' | '→' | '…' => 0.92,
        '\u{2e80}'.. => 1.05,
        _ if c.is_uppercase() => 0.72,
        _ if c.is_ascii() => 0.57,
        _ => 0.63,
    };
    size * text.chars().map(em).sum::<f64>()
}

/// Breaks a text into lines that fit `width`.
pub(crate) fn wrapped(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(line, size) + text_width(word, size) + size < width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// Points round a circle. The last repeats the first, to close the outline.
pub(crate) fn circle((x, y): Point, radius: f64) -> Vec<Point> {
    const CORNERS: u32 = 36;
    let angles = (0..=CORNERS).map(|corner| TAU * f64::from(corner) / f64::from(CORNERS));
    angles.map(|angle| (x + radius * angle.cos(), y + radius * angle.sin())).collect()
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn distance_to_line(point: Point, [a, b]: [Point; 2]) -> f64 {
    let along = (point.0 - a.0) * (b.0 - a.0) + (point.1 - a.1) * (b.1 - a.1);
    let share = (along / distance(a, b).powi(2).max(1e-9)).clamp(0.0, 1.0);
    distance(point, between(a, b, share))
}

pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share)
}
