//! The number of fibres on a link of the map.

use contraflow_core::model::Mode;

use crate::scene::Align;
use crate::{Ink, Point, Scene};

const RADIUS: f64 = 7.5;
const DIGIT: f64 = 6.2;

#[derive(Clone, Copy)]
pub(crate) enum Badge {
    One(u32, Ink),
    /// The counts of two designs that differ.
    Two([(u32, Mode); 2]),
}

fn half_width(count: u32) -> f64 {
    0.5 * DIGIT * f64::from(count.max(1).ilog10())
}

impl Badge {
    /// Half the badge's width and height.
    pub fn reach(self) -> Point {
        match self {
            Self::One(count, _) => (RADIUS + half_width(count), RADIUS),
            Self::Two([(left, _), (right, _)]) => {
                (13.0 + half_width(left) + half_width(right), RADIUS)
            }
        }
    }

    pub fn counts(self) -> [u32; 2] {
        match self {
            Self::One(count, _) => [count; 2],
            Self::Two(counts) => counts.map(|(count, _)| count),
        }
    }
}

impl Scene {
    pub(crate) fn badge(&mut self, (x, y): Point, badge: Badge) {
        let reach = badge.reach().0;
        let (left, right) = (x - reach + RADIUS, x + reach - RADIUS);
        let mut digits = Vec::new();
        match badge {
            Badge::One(count, ink) => {
                self.capsule([left, right], y, RADIUS, ink);
                self.capsule([left, right], y, RADIUS - 1.2, Ink::Paper);
                digits.push((x, count, Ink::Text));
            }
            Badge::Two([(first, one), (second, other)]) => {
                let middle = x + half_width(first) - half_width(second);
                self.capsule([left, right], y, RADIUS + 1.0, Ink::Paper);
                for (end, count, mode) in [(left, first, one), (right, second, other)] {
                    self.half_capsule(middle, (end, y), Ink::Mode(mode));
                    let outer = end + RADIUS.copysign(end - middle);
                    digits.push((middle + 0.46 * (outer - middle), count, Ink::Paper));
                }
                self.line(&[(middle, y - RADIUS), (middle, y + RADIUS)], 1.0, Ink::Paper);
            }
        }
        for (x, count, ink) in digits {
            self.text((x, y + 0.5), &count.to_string(), 11.0, Align::Centre, ink).bold();
        }
    }

    fn capsule(&mut self, [left, right]: [f64; 2], y: f64, radius: f64, ink: Ink) {
        self.disc((left, y), radius, ink);
        if right > left {
            self.line(&[(left, y), (right, y)], 2.0 * radius, ink);
            self.disc((right, y), radius, ink);
        }
    }

    /// Draws half a capsule, with its flat side at x = `middle` and its arc centred on `end`.
    fn half_capsule(&mut self, middle: f64, end: Point, ink: Ink) {
        let side = RADIUS.copysign(end.0 - middle);
        let angles = (0..=12).map(|step| f64::from(15 * step).to_radians());
        let arc = angles.map(|angle| (end.0 + side * angle.sin(), end.1 - RADIUS * angle.cos()));
        let flat = [(middle, end.1 + RADIUS), (middle, end.1 - RADIUS)];
        self.polygon(arc.chain(flat).collect(), ink);
    }
}
