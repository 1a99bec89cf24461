//! The key under a figure.

use contraflow_core::model::{Hop, Mode};

use crate::drawings::link::section;
use crate::drawings::topology::Badge;
use crate::scene::{Align, text_width, wrapped};
use crate::{Ink, Point, Scene};

const SIZE: f64 = 12.0;
const LINE: f64 = 19.0;
const SWATCH: f64 = 26.0;

#[derive(Clone, Copy)]
pub(crate) enum Swatch {
    /// A line, with its width and opacity.
    Line(Ink, f64, f64),
    Dashes,
    /// A link with a number of fibres on it.
    Count(Ink),
    /// A link with the fibre counts of two designs.
    Counts([(u32, Mode); 2]),
    Core(Option<Hop>),
    Cross,
    Dot,
}

impl Scene {
    /// Draws the key below the scene, which grows by as many lines as the entries take.
    pub(crate) fn add_key(&mut self, entries: &[(Swatch, String)]) {
        let backing = self.shapes.len();
        let top = self.height;
        let (mut x, mut y) = (0.0, top + LINE / 2.0 + 3.0);
        for (swatch, words) in entries {
            let width = SWATCH + 6.0 + text_width(words, SIZE);
            if x > 0.0 && x + width > self.width {
                (x, y) = (0.0, y + LINE);
            }
            self.draw_swatch(*swatch, (x + SWATCH / 2.0, y));
            for (number, line) in wrapped(words, SIZE, self.width - SWATCH).iter().enumerate() {
                y += if number > 0 { LINE } else { 0.0 };
                self.text((x + SWATCH + 6.0, y), line, SIZE, Align::Left, Ink::Muted);
            }
            x += width + 10.0;
        }
        self.height = (y + LINE / 2.0).ceil();
        self.rect((0.0, top), (self.width, self.height), Ink::Paper);
        self.shapes[backing..].rotate_right(1);
    }

    fn draw_swatch(&mut self, swatch: Swatch, (x, y): Point) {
        let ends = [(x - SWATCH / 2.0, y), (x + SWATCH / 2.0, y)];
        match swatch {
            Swatch::Line(ink, width, opacity) => self.line(&ends, width, ink).opacity = opacity,
            Swatch::Dashes => self.dashes(&ends, 3.0, Ink::Highlight),
            Swatch::Count(ink) => {
                self.line(&ends, 3.0, ink);
                self.badge((x, y), Badge::One(2, ink));
            }
            Swatch::Counts(counts) => self.badge((x, y), Badge::Two(counts)),
            Swatch::Core(direction) => section::core(self, (x, y), 7.0, direction),
            Swatch::Dot => _ = self.disc((x, y), 5.0, Ink::Forward),
            Swatch::Cross => self.cross((x, y), 5.0),
        }
    }
}
