//! The frames between two drawings of one figure.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::scene::{Geometry, Shape, between, circle};
use crate::{Point, Scene};

/// A group of shapes that move together. Parts of two drawings are matched by their keys.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    key: u64,
    /// A hash of what the part shows. If the hash changes, the part flips over rather than slides.
    face: u64,
    centre: Point,
    shapes: Range<usize>,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Scene {
    pub(crate) fn part(
        &mut self,
        key: impl Hash,
        face: impl Hash,
        centre: Point,
        draw: impl FnOnce(&mut Self),
    ) {
        let first = self.shapes.len();
        draw(self);
        let shapes = first..self.shapes.len();
        self.parts.push(Part { key: hash(key), face: hash(face), centre, shapes });
    }

    fn shapes_of(&self, part: &Part) -> &[Shape] {
        &self.shapes[part.shapes.clone()]
    }

    fn counterpart(&self, part: &Part) -> Option<&Part> {
        self.parts.iter().find(|own| own.key == part.key)
    }

    /// Whether there is anything to animate on the way from an earlier drawing.
    #[doc(hidden)]
    pub fn moves_from(&self, earlier: &Self) -> bool {
        const MOST_PARTS: usize = 600;
        let differs = |part| {
            earlier.counterpart(part).map(|old| earlier.shapes_of(old))
                != Some(self.shapes_of(part))
        };
        self.width == earlier.width
            && self.parts.len() <= MOST_PARTS
            && !earlier.parts.is_empty()
            && self.parts.iter().any(differs)
    }

    /// The animation frame at `share` (0 to 1) of the way from `earlier`, without hotspots or a
    /// table.
    #[doc(hidden)]
    pub fn on_the_way_from(&self, earlier: &Self, share: f64) -> Self {
        let mut frame = Self::new(self.width, self.height);
        let mut done = 0;
        for part in &self.parts {
            frame.shapes.extend_from_slice(&self.shapes[done..part.shapes.start]);
            done = part.shapes.end;
            let new = self.shapes_of(part);
            match earlier.counterpart(part).map(|old| (old, earlier.shapes_of(old))) {
                Some((old, shapes)) if old.face != part.face => {
                    let (shapes, centre) =
                        if share < 0.5 { (shapes, old.centre) } else { (new, part.centre) };
                    let (to, width) =
                        (between(old.centre, part.centre, share), (2.0 * share - 1.0).abs());
                    frame.shapes.extend(shapes.iter().map(|it| narrowed(it, centre, to, width)));
                }
                Some((_, shapes)) if shapes.len() == new.len() => {
                    frame
                        .shapes
                        .extend(shapes.iter().zip(new).map(|(a, b)| interpolated(a, b, share)));
                }
                Some(_) => frame.shapes.extend_from_slice(new),
                None => frame.shapes.extend(
                    new.iter()
                        .map(|shape| Shape { opacity: share * shape.opacity, ..shape.clone() }),
                ),
            }
        }
        frame.shapes.extend_from_slice(&self.shapes[done..]);
        frame
    }
}

/// The shape scaled to `share` of its width about `centre`, and moved so that `centre` lies at
/// `to`.
fn narrowed(shape: &Shape, centre: Point, to: Point, share: f64) -> Shape {
    let place = |&(x, y): &Point| (to.0 + (x - centre.0) * share, to.1 + y - centre.1);
    let all = |points: &[Point]| points.iter().map(place).collect();
    let mut geometry = shape.geometry.clone();
    match &mut geometry {
        Geometry::Line { points, .. } | Geometry::Polygon(points) => *points = all(points),
        Geometry::Rect(from, to) => (*from, *to) = (place(from), place(to)),
        &mut Geometry::Disc { centre, radius } => {
            geometry = Geometry::Polygon(all(&circle(centre, radius)));
        }
        &mut Geometry::Ring { centre, radius, width } => {
            geometry = Geometry::Line { points: all(&circle(centre, radius)), width };
        }
        Geometry::Text { at, size, .. } => (*at, *size) = (place(at), (*size * share).max(1.0)),
    }
    Shape { geometry, ..*shape }
}

/// The new shape, with its position and size at `share` of the way from the old shape's.
fn interpolated(old: &Shape, new: &Shape, share: f64) -> Shape {
    use Geometry::{Disc, Line, Polygon, Rect, Ring, Text};
    let slide = |from: &Point, to: &mut Point| *to = between(*from, *to, share);
    let mut geometry = new.geometry.clone();
    match (&old.geometry, &mut geometry) {
        (Line { points: from, .. }, Line { points: to, .. }) | (Polygon(from), Polygon(to))
            if from.len() == to.len() =>
        {
            from.iter().zip(to).for_each(|(from, to)| slide(from, to));
        }
        (Rect(a, b), Rect(c, d)) => [(a, c), (b, d)].into_iter().for_each(|(a, b)| slide(a, b)),
        (Disc { centre: from, radius: before }, Disc { centre, radius })
        | (Ring { centre: from, radius: before, .. }, Ring { centre, radius, .. }) => {
            slide(from, centre);
            *radius = before + (*radius - before) * share;
        }
        (Text { at: from, .. }, Text { at, .. }) => slide(from, at),
        _ => {}
    }
    Shape { geometry, ..*new }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Ink;

    fn disc(x: f64, ink: Ink) -> Scene {
        let mut scene = Scene::new(100.0, 100.0);
        scene.part("core", ink == Ink::Forward, (x, 0.0), |it| _ = it.disc((x, 0.0), 10.0, ink));
        scene
    }

    #[test]
    fn a_part_slides_unless_its_face_has_changed_and_then_it_turns_over() {
        let old = disc(20.0, Ink::Forward);
        assert!(!old.moves_from(&old));
        let moved = disc(60.0, Ink::Forward);
        assert_eq!(moved.on_the_way_from(&old, 0.25).shapes, disc(30.0, Ink::Forward).shapes);

        let turned = disc(20.0, Ink::Backward);
        assert!(turned.moves_from(&old));
        for (share, ink) in [(0.25, Ink::Forward), (0.75, Ink::Backward)] {
            let Shape { geometry, ink: shown, .. } = &turned.on_the_way_from(&old, share).shapes[0];
            let Geometry::Polygon(points) = geometry else { panic!("{geometry:?}") };
            let right = points.iter().map(|point| point.0).fold(0.0, f64::max);
            assert_eq!((*shown, right), (ink, 25.0));
        }
    }
}
