use std::f64::consts::TAU;

use contraflow_core::model::Mode;

use crate::{Ink, Point, Scene};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Pentagon,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stroke {
    Solid,
    Dashed,
    None,
}

/// How a series looks. Marker and stroke tell series apart in grey, too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub ink: Ink,
    pub marker: Marker,
    pub hollow: bool,
    pub stroke: Stroke,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Datum {
    pub x: f64,
    pub y: f64,
    /// Half the height of the confidence band at this point.
    pub spread: Option<f64>,
    /// The number that the point's hotspot reports as a [`crate::Target::Datum`].
    pub id: Option<usize>,
    pub note: Option<String>,
}

impl Datum {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x, y, ..Self::default() }
    }

    /// The lower and upper edges of the confidence band at this point.
    pub(super) fn edges(&self) -> [f64; 2] {
        [-1.0, 1.0].map(|side| self.y + side * self.spread.unwrap_or(0.0))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    pub style: Style,
    pub data: Vec<Datum>,
}

impl Style {
    pub fn of_mode(mode: Mode) -> Self {
        let marker = match mode {
            Mode::Counter => Marker::Circle,
            Mode::Co => Marker::Square,
            Mode::OneWay => Marker::Triangle,
        };
        Self { ink: Ink::Mode(mode), marker, hollow: false, stroke: Stroke::Solid }
    }

    pub(super) fn draw_line(&self, scene: &mut Scene, points: &[Point]) {
        match self.stroke {
            Stroke::Solid if points.len() > 1 => _ = scene.line(points, 2.0, self.ink),
            Stroke::Dashed => scene.dashes(points, 1.5, self.ink),
            _ => {}
        }
    }

    pub(crate) fn draw_marker(&self, scene: &mut Scene, (x, y): Point) {
        let (corners, turn, radius) = match self.marker {
            Marker::Circle => (20, 0.0, 4.5),
            Marker::Square => (4, 0.5, 5.7),
            Marker::Triangle => (3, 0.0, 6.5),
            Marker::Diamond => (4, 0.0, 6.0),
            Marker::Wedge => (3, 0.5, 6.5),
            Marker::Pentagon => (5, 0.0, 5.5),
            Marker::None => return,
        };
        let outline = |radius: f64| {
            let angles =
                (0..corners).map(|corner| TAU * (f64::from(corner) + turn) / f64::from(corners));
            angles.map(|angle| (x + radius * angle.sin(), y - radius * angle.cos())).collect()
        };
        scene.polygon(outline(radius), self.ink);
        if self.hollow {
            scene.polygon(outline(radius * 0.58), Ink::Paper);
        }
    }
}
