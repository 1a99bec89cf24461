//! A line that may bend.

use serde::{Deserialize, Serialize};

use crate::Point;
use crate::scene::{between, distance};

/// A straight line, or an arc of a parabola.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub ends: [Point; 2],
    /// The step from the point halfway between the ends to the middle of the curve.
    pub bulge: Point,
}

impl Curve {
    pub fn straight(from: Point, to: Point) -> Self {
        Self { ends: [from, to], bulge: (0.0, 0.0) }
    }

    pub fn is_straight(self) -> bool {
        self.bulge == (0.0, 0.0)
    }

    pub fn reversed(self) -> Self {
        Self { ends: [self.ends[1], self.ends[0]], ..self }
    }

    /// The distance between the ends.
    pub fn span(self) -> f64 {
        distance(self.ends[0], self.ends[1])
    }

    /// The point at `share` (0 to 1) of the way along.
    pub fn at(self, share: f64) -> Point {
        let (x, y) = between(self.ends[0], self.ends[1], share);
        let rise = 4.0 * share * (1.0 - share);
        (x + rise * self.bulge.0, y + rise * self.bulge.1)
    }

    /// The part between two shares of the way along.
    pub fn part(self, from: f64, to: f64) -> Self {
        let scale = (to - from).powi(2);
        Self {
            ends: [self.at(from), self.at(to)],
            bulge: (scale * self.bulge.0, scale * self.bulge.1),
        }
    }

    /// The unit step to the left, for one who looks from the first end to the second. If the ends
    /// coincide, the step is upwards.
    pub fn side(self) -> Point {
        let ([a, b], span) = (self.ends, self.span());
        if span > 1e-9 { ((b.1 - a.1) / span, (a.0 - b.0) / span) } else { (0.0, -1.0) }
    }

    /// The ends of the straight line that touches the curve in its middle, and is as long as its span.
    pub fn tangent(self) -> [Point; 2] {
        self.ends.map(|(x, y)| (x + self.bulge.0, y + self.bulge.1))
    }

    /// The straight pieces that stand for the curve. They stray from it by about 0.1 pixels at most.
    pub fn pieces(self) -> impl Iterator<Item = [Point; 2]> {
        let count = (10.0 * self.bulge.0.hypot(self.bulge.1)).sqrt().ceil().max(1.0) as u32;
        let corner = move |corner: u32| match corner {
            0 => self.ends[0],
            _ if corner == count => self.ends[1],
            _ => self.at(f64::from(corner) / f64::from(count)),
        };
        (0..count).map(move |piece| [corner(piece), corner(piece + 1)])
    }

    /// The corners of the [pieces](Self::pieces), both ends included.
    pub fn points(self) -> Vec<Point> {
        [self.ends[0]].into_iter().chain(self.pieces().map(|[_, end]| end)).collect()
    }
}
