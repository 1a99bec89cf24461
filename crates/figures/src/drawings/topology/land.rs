//! Coasts and borders under a geographic network.

use serde::{Deserialize, Serialize};

use super::frame::Transform;
use crate::drawings::layout::{Projection, extent};
use crate::{Ink, Point, Scene};

/// Points of an outline that lie closer than this many pixels are merged.
const RESOLUTION: f64 = 2.0;
/// The least latitude that a map must span to show land. The outlines are too coarse for closer
/// views.
const LEAST_DEGREES: f64 = 1.5;

/// The outlines of coasts, lakes and borders. Each is a list of steps east and north, in hundredths
/// of a degree, starting from 0°, 0°.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Land {
    coasts: Vec<Vec<(i32, i32)>>,
    lakes: Vec<Vec<(i32, i32)>>,
    borders: Vec<Vec<(i32, i32)>>,
}

impl Land {
    pub(super) fn draw(&self, scene: &mut Scene, projection: Projection, transform: Transform) {
        let size = (scene.width, scene.height);
        if transform.place(size).1 - transform.place((0.0, 0.0)).1 < LEAST_DEGREES {
            return;
        }
        let in_view = |outlines: &[Vec<(i32, i32)>]| {
            Vec::from_iter(
                outlines.iter().flat_map(|steps| pixels(steps, projection, transform, size)),
            )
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

/// An outline in pixels, with one copy for each shift by 360° of longitude that is in view.
fn pixels(
    steps: &[(i32, i32)],
    projection: Projection,
    transform: Transform,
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
            transform
                .pixel(((lon - projection.cut + 360.0 * turn) * projection.longitude_scale, -lat))
        };
        let ((left, bottom), (right, top)) = (pixel(min), pixel(max));
        let is_seen = right > 0.0 && left < size.0 && bottom > 0.0 && top < size.1;
        let is_tiny = right - left + bottom - top < 2.0 * RESOLUTION;
        (is_seen && !is_tiny).then(|| simplified(degrees.iter().copied().map(pixel), size))
    };
    [-1.0, 0.0, 1.0, 2.0].into_iter().filter_map(in_turn).collect()
}

/// Drops needless points of an outline, and clamps the points outside the view to just beyond its
/// edge.
fn simplified(points: impl Iterator<Item = Point>, (width, height): Point) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for (x, y) in points {
        let point =
            (x.clamp(-RESOLUTION, width + RESOLUTION), y.clamp(-RESOLUTION, height + RESOLUTION));
        match &mut kept[..] {
            [.., last] if (last.0 - point.0).abs() + (last.1 - point.1).abs() < RESOLUTION => {}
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
