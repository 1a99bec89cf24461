//! The fibres of one link as large cross-sections, in which each core shows its direction and load.

use contraflow_core::model::Hop;

use super::usage::{CoreUse, fibres_of};
use super::{HEAD, LinkFigure, section};
use crate::key::Swatch;
use crate::scene::{Align, circle, text_width};
use crate::{Ink, Point, Scene, Table, Target};

const TITLE: f64 = 26.0;
const GAP: f64 = 10.0;
/// The height under a fibre for the counts of its cores.
const COUNTS_HEIGHT: f64 = 24.0;
/// The least share of a used core's area that is filled, so that the direction symbol fits.
const LEAST_AREA: f64 = 0.12;

/// The arrangement of cross-sections in rows and columns.
struct Grid {
    columns: usize,
    radius: f64,
    /// The height left free under each fibre.
    below: f64,
}

impl Grid {
    /// The grid that fits `count` fibres into the given size at the largest radius.
    fn within(count: usize, (width, height): Point, below: f64) -> Self {
        let grid = |columns: usize| {
            let across = (width - 2.0 + GAP) / columns as f64 - GAP;
            let down = (height - TITLE - 2.0 + GAP) / count.div_ceil(columns) as f64 - GAP - below;
            Self { columns, radius: (across.min(down) / 2.0).max(4.0), below }
        };
        let grids = (1..count).map(grid);
        grids.fold(grid(count), |best, next| if next.radius > best.radius { next } else { best })
    }

    fn centre(&self, place: usize) -> Point {
        let pitch = 2.0 * self.radius + GAP;
        let (column, row) = ((place % self.columns) as f64, (place / self.columns) as f64);
        (1.0 + self.radius + pitch * column, TITLE + self.radius + (pitch + self.below) * row)
    }
}

impl LinkFigure<'_> {
    /// Draws the link's fibres as cross-sections. `most` is the largest fibre count of any design
    /// on this link: it gives all designs one scale, and the fibres that this design saves are
    /// outlined.
    pub fn sections(&self, most: u32, size: Point) -> Scene {
        let cells = self.places(most as usize, false).len();
        let mut scene = Scene::new(size.0, size.1);
        let [without_counts, with_counts] =
            [0.0, COUNTS_HEIGHT].map(|below| Grid::within(cells.max(1), size, below));
        let counts_fit = with_counts.radius >= (0.88 * without_counts.radius).max(45.0);
        let grid = if counts_fit { with_counts } else { without_counts };
        self.draw_sections(&mut scene, &grid, cells, false);
        scene
    }

    /// Draws the cross-sections for print: every fibre, with its number and a key.
    pub fn printed_sections(&self, width: f64) -> Scene {
        let count = self.plan.fibres_by_link()[self.link].max(1) as usize;
        let columns = ((width / 110.0) as usize).max(2);
        let grid = Grid { columns, ..Grid::within(columns, (width, width), 18.0) };
        let height = grid.centre(count - 1).1 + grid.radius + grid.below + 2.0;
        let mut scene = Scene::new(width, height.ceil());
        self.draw_sections(&mut scene, &grid, 0, true);
        let mut key = self.key_of_cores();
        key.push((Swatch::Line(Ink::Muted, 9.0, 1.0), "slots with traffic, by area".into()));
        key.push((Swatch::Line(Ink::Muted, 9.0, 0.3), "reserved but empty".into()));
        scene.add_key(&key);
        scene
    }

    /// Draws the fibres into the grid, and outlines any of the first `cells` cells that stay empty.
    fn draw_sections(&self, scene: &mut Scene, grid: &Grid, cells: usize, is_for_print: bool) {
        let Ok(fibre) = self.plan.catalogue.cross_section() else { return };
        let mode = self.plan.rules.mode;
        let fibres = fibres_of(self.plan, self.link, fibre.cores());
        let drawn = self.places(fibres.len(), is_for_print);
        let title = self.title(fibres.len(), &drawn, is_for_print);
        let size = ((scene.width - 34.0) / text_width(&title, 1.06)).min(16.0);
        scene.text((0.0, 11.0), &title, size, Align::Left, Ink::Mode(mode)).bold();
        scene.table = Table::headed(&HEAD);
        for (place, (&number, cores)) in
            fibres.iter().skip(drawn.start).take(drawn.len()).enumerate()
        {
            let centre = grid.centre(place);
            let (mut places, mut radius) = (Vec::new(), 0.0);
            scene.part(place, (), centre, |scene| {
                (places, radius) = section::cladding(scene, &fibre, centre, grid.radius);
            });
            for (index, (core, &at)) in cores.iter().zip(&places).enumerate() {
                let face = core.direction.map(Hop::is_forward);
                scene.part((place, index), face, at, |it| self.draw_core(it, core, at, radius));
                if self.lit == Some(Target::Core { mode, fibre: number, core: index as u32 }) {
                    scene.ring(at, radius + 1.0, 2.5, Ink::Highlight);
                }
                self.describe_core(scene, (&fibre, number, cores), index, (at, radius));
            }
            if is_for_print {
                let (name, at) =
                    (format!("Fibre {}", u64::from(number) + 1), centre.1 + grid.radius);
                scene.text((centre.0, at + 10.0), &name, 12.0, Align::Centre, Ink::Text);
            } else if grid.below > 0.0 {
                self.draw_core_counts(scene, cores, (centre.0, centre.1 + grid.radius + 13.0));
            }
        }
        for place in drawn.len()..cells {
            let centre = grid.centre(place);
            scene.part(("spared", place), (), centre, |scene| {
                for dash in circle(centre, grid.radius - 1.0).chunks_exact(2) {
                    scene.line(dash, 1.2, Ink::Muted).opacity = 0.55;
                }
                if grid.radius > 36.0 {
                    scene.text(centre, "not needed", 13.0, Align::Centre, Ink::Muted);
                }
            });
        }
    }

    /// Writes how many of a fibre's cores run each way.
    fn draw_core_counts(&self, scene: &mut Scene, cores: &[CoreUse], (middle, y): Point) {
        const PITCH: f64 = 44.0;
        let hops = [true, false].map(|is_forward| Some(Hop::new(self.link, is_forward)));
        let count = |hop| cores.iter().filter(|core| core.direction == hop).count();
        let used = Vec::from_iter(hops.into_iter().filter(|&hop| count(hop) > 0));
        for (place, &hop) in used.iter().enumerate() {
            let x = middle + PITCH * (place as f64 - (used.len() - 1) as f64 / 2.0);
            scene.text((x - 3.0, y), &count(hop).to_string(), 14.0, Align::Right, Ink::Text).bold();
            section::core(scene, (x + 7.0, y), 6.5, hop);
        }
    }

    /// Draws a core's load by area: solid for the slots with traffic, and pale for all slots held.
    fn draw_core(&self, scene: &mut Scene, core: &CoreUse, at: Point, radius: f64) {
        let Some(hop) = core.direction else { return section::core(scene, at, radius, None) };
        let ink = Ink::of_direction(hop);
        let radius_for = |slots: u32| {
            let share = f64::from(slots) / f64::from(self.plan.rules.slots);
            radius * (LEAST_AREA + (1.0 - LEAST_AREA) * share).sqrt()
        };
        scene.disc(at, radius, Ink::Paper);
        scene.ring(at, radius - 0.5, 1.0, ink);
        scene.disc(at, radius_for(core.load()), ink).opacity = 0.28;
        scene.disc(at, radius_for(core.traffic()), ink);
        section::symbol(scene, at, radius_for(core.traffic()).min(0.72 * radius), hop);
    }
}
