//! Lays out scenes in a grid, and adds margins.

use crate::curve::Curve;
use crate::scene::{Area, Geometry};
use crate::{Ink, Point, Scene};

impl Scene {
    pub(crate) const GUTTER: f64 = 20.0;

    /// Joins scenes into one, row by row, with `columns` scenes in each row.
    pub fn grid(scenes: impl IntoIterator<Item = Self>, columns: usize) -> Self {
        let (mut sheet, mut corner) = (Self::default(), (0.0, 0.0));
        for (place, mut scene) in scenes.into_iter().enumerate() {
            if place % columns == 0 {
                corner = (0.0, sheet.height);
            }
            scene.shift((corner.0 + Self::GUTTER / 2.0, corner.1 + Self::GUTTER / 2.0));
            corner.0 += scene.width + Self::GUTTER;
            (sheet.width, sheet.height) = (
                sheet.width.max(corner.0),
                sheet.height.max(corner.1 + scene.height + Self::GUTTER),
            );
            sheet.shapes.append(&mut scene.shapes);
            sheet.hotspots.append(&mut scene.hotspots);
            sheet.table.head = scene.table.head;
            sheet.table.rows.append(&mut scene.table.rows);
        }
        sheet
    }

    /// The scene with a blank margin all round, as a printed figure needs.
    pub fn with_margin(mut self) -> Self {
        const MARGIN: f64 = 12.0;
        let [width, height] = [self.width, self.height].map(|side| side + 2.0 * MARGIN);
        self.shift((MARGIN, MARGIN));
        // A map that is zoomed in runs over its edges.
        for (from, to) in [
            ((0.0, 0.0), (width, MARGIN - 1.0)),
            ((0.0, 0.0), (MARGIN - 1.0, height)),
            ((width - MARGIN + 1.0, 0.0), (width, height)),
            ((0.0, height - MARGIN + 1.0), (width, height)),
        ] {
            self.rect(from, to, Ink::Paper);
        }
        Self { width, height, ..self }
    }

    fn shift(&mut self, by: Point) {
        let shift = |point: &mut Point| *point = (point.0 + by.0, point.1 + by.1);
        for shape in &mut self.shapes {
            match &mut shape.geometry {
                Geometry::Line { points, .. } | Geometry::Polygon(points) => {
                    points.iter_mut().for_each(shift)
                }
                Geometry::Rect(from, to) => [from, to].into_iter().for_each(shift),
                Geometry::Disc { centre: at, .. }
                | Geometry::Ring { centre: at, .. }
                | Geometry::Text { at, .. } => shift(at),
            }
        }
        // A sheet is not animated.
        self.parts.clear();
        for spot in &mut self.hotspots {
            let (Area::Box(from, to)
            | Area::Near(from, to, _)
            | Area::NearArc(Curve { ends: [from, to], .. }, _)) = &mut spot.area;
            [from, to].into_iter().for_each(shift);
        }
    }
}
