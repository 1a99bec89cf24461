//! Coasts and borders under a geographic network.

use serde::{Deserialize, Serialize};

use super::frame::Lens;
use crate::drawings::layout::{Projection, extent};
use crate::{Ink, Point, Scene};

/// In pixels. Points that lie closer are one.
const GRAIN: f64 = 2.0;
/// Outlines are for the whole Earth, and would mislead on a map of fewer degrees than this.
const LEAST_DEGREES: f64 = 1.5;

/// Each outline is a list of steps east and north, in hundredths of a degree. The first is from 0°, 0°.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Land {
    coasts: Vec<Vec<(i32, i32)>>,
    lakes: Vec<Vec<(i32, i32)>>,
    borders: Vec<Vec<(i32, i32)>>,
}

impl Land {
    pub(super) fn draw(&self, scene: &mut Scene, projection: Projection, lens: Lens) {
        let size = (scene.width, scene.height);
        if lens.place(size).1 - lens.place((0.0, 0.0)).1 < LEAST_DEGREES {
            return;
        }
        let in_view = |outlines: &[Vec<(i32, i32)>]| {
            Vec::from_iter(outlines.iter().flat_map(|steps| pixels(steps, projection, lens, size)))
        };
        for (outlines, ink) in [(&self.coasts, Ink::Empty), (&self.lakes, Ink::Paper)] {
            for points in in_view(outlines) {
                scene.polygon(points.clone(), ink);
                scene.line(&points, 0.8, Ink::Grid);
            }
        }
        for points in in_view(&self.borders) {
            scene.line(&points, 0.8, Ink::Grid);
        }
    }
}

/// An outline, once for each turn of the Earth in which it can be seen.
fn pixels(
    steps: &[(i32, i32)],
    projection: Projection,
    lens: Lens,
    size: Point,
) -> Vec<Vec<Point>> {
    let mut at = (0.0, 0.0);
    let mut degrees = Vec::with_capacity(steps.len());
    for &(east, north) in steps {
        at = (at.0 + f64::from(east) / 100.0, at.1 + f64::from(north) / 100.0);
        degrees.push(at);
    }
    let (min, max) = extent(degrees.iter().copied()).unwrap_or_default();
    let in_turn = |turn: f64| {
        let pixel = |(lon, lat): Point| {
            lens.pixel(((lon - projection.cut + 360.0 * turn) * projection.squeeze, -lat))
        };
        let ((left, bottom), (right, top)) = (pixel(min), pixel(max));
        let is_seen = right > 0.0 && left < size.0 && bottom > 0.0 && top < size.1;
        let is_speck = right - left + bottom - top < 2.0 * GRAIN;
        (is_seen && !is_speck).then(|| thinned(degrees.iter().copied().map(pixel), size))
    };
    [-1.0, 0.0, 1.0, 2.0].into_iter().filter_map(in_turn).collect()
}

/// What lies outside the view is pressed against its edge, just out of sight.
fn thinned(points: impl Iterator<Item = Point>, (width, height): Point) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for (x, y) in points {
        let point = (x.clamp(-GRAIN, width + GRAIN), y.clamp(-GRAIN, height + GRAIN));
        match &mut kept[..] {
            [.., last] if (last.0 - point.0).abs() + (last.1 - point.1).abs() < GRAIN => {}
            [.., before, last]
                if (before.0, last.0) == (point.0, point.0) && point.0 != x
                    || (before.1, last.1) == (point.1, point.1) && point.1 != y =>
            {
                *last = point
            }
            _ => kept.push(point),
        }
    }
    kept
}
