//! The fibres of one link: each one's cross-section beside its spectrum of cores × slots.

mod describe;
pub(crate) mod section;
mod sections;
pub(crate) mod usage;

use std::ops::Range;

use contraflow_core::model::{Fibre, Hop, LinkId, Plan};

pub use self::describe::describe;
use self::describe::describe_with;
use self::usage::{CoreUse, crosstalk_sources, fibres_of};
use crate::key::Swatch;
use crate::scene::{Align, Area, text_width};
use crate::text::words::{self, RouteWriter, counted, grouped, shortened};
use crate::{Ink, Point, Scene, Table, Target};

const SMALL: f64 = 12.0;
/// A spectrum of at most this many slots gets lines between them, so that a reader can count them.
const COUNTABLE_SLOTS: u32 = 12;
const LINE: f64 = 20.0;
const HEAD: [&str; 5] = ["Fibre", "Core", "Direction", "Lightpaths", "Slots held"];
/// A drawing holds whole fibres of about this many cores in all.
const CORES_PER_PAGE: u32 = 84;

pub struct LinkFigure<'a> {
    pub plan: &'a Plan,
    pub link: LinkId,
    /// The page of fibres to draw, from 0, when there are too many for one drawing.
    pub page: u32,
    /// A lightpath or a core to highlight.
    pub lit: Option<Target>,
}

/// The number of fibres on one page. The number is even, to keep conventional pairs together.
pub fn fibres_per_page(cores: u32) -> u32 {
    (CORES_PER_PAGE / cores.max(7) / 2).max(2) * 2
}

/// One fibre, and where it is drawn.
struct Row<'a> {
    fibre: &'a Fibre,
    number: u32,
    cores: &'a [CoreUse<'a>],
    top: f64,
    height: f64,
    numbers_cores: bool,
    /// The left and right edges of the spectrum.
    span: Point,
}

impl LinkFigure<'_> {
    /// Draws one page of the link's fibres. Backups are thin bars.
    pub fn scene(&self, width: f64) -> Scene {
        self.draw(false, width)
    }

    /// Draws the link for print: every fibre, with numbered cores and a key.
    pub fn print(&self, width: f64) -> Scene {
        let mut scene = self.draw(true, width);
        let mut key = self.key_of_cores();
        key.push((Swatch::Line(Ink::Muted, 9.0, 1.0), "lightpath".into()));
        if self.plan.wasted_slots() > 0 || self.plan.rules.guard > 0 {
            key.push((Swatch::Line(Ink::Muted, 9.0, 0.3), "reserved but empty".into()));
        }
        if self.plan.has_backups() {
            key.push((Swatch::Line(Ink::Muted, 3.0, 1.0), "backup".into()));
        }
        scene.add_key(&key);
        scene
    }

    fn key_of_cores(&self) -> Vec<(Swatch, String)> {
        let hops = [true, false].map(|is_forward| Hop::new(self.link, is_forward));
        let used = hops.map(|hop| (Swatch::Core(Some(hop)), self.direction(hop, 14)));
        used.into_iter().chain([(Swatch::Core(None), "unused core".into())]).collect()
    }

    /// The indices of the fibres to draw, out of `fibres` in all.
    fn places(&self, fibres: usize, is_for_print: bool) -> Range<usize> {
        let per_page = fibres_per_page(self.plan.catalogue.fibre.cores) as usize;
        let first = (self.page as usize * per_page).min(fibres);
        if is_for_print { 0..fibres } else { first..fibres.min(first + per_page) }
    }

    /// The title, which gives the link's fibre count and, if only some are drawn, their range.
    fn title(&self, fibres: usize, drawn: &Range<usize>, is_for_print: bool) -> String {
        let design = words::design(self.plan.rules.mode, self.plan.catalogue.fibre.cores);
        let remark = match drawn.len() {
            _ if is_for_print => format!(" in {}", self.plan.network.link_name(self.link)),
            count if count == fibres => String::new(),
            0 => ", all on earlier pages".into(),
            _ => format!(", {}–{} shown", drawn.start + 1, drawn.end),
        };
        format!("{design}: {}{remark}", counted(fibres, "fibre"))
    }

    fn draw(&self, is_for_print: bool, width: f64) -> Scene {
        let mut scene = Scene::new(width, 0.0);
        let Ok(fibre) = self.plan.catalogue.cross_section() else { return scene };
        let fibres = fibres_of(self.plan, self.link, fibre.cores());
        let mode = self.plan.rules.mode;
        let drawn = self.places(fibres.len(), is_for_print);
        let title = self.title(fibres.len(), &drawn, is_for_print);
        scene.text((0.0, 10.0), &title, 14.0, Align::Left, Ink::Mode(mode)).bold();
        scene.table = Table::headed(&HEAD);
        let (height, share) = match fibre.cores() as f64 {
            cores if is_for_print => (40.0 * cores.sqrt().max(2.0), 0.45),
            cores => ((cores * 5.5).clamp(77.0, 185.0), 0.3),
        };
        let span = (height.min(width * share) + 26.0, width - 2.0);
        let writer = RouteWriter::new(&self.plan.network);
        let mut top = 20.0;
        for (&number, cores) in fibres.iter().skip(drawn.start).take(drawn.len()) {
            top = self.draw_caption(&mut scene, number, cores, top);
            let numbers_cores = is_for_print;
            let row = Row { fibre: &fibre, number, cores, top, height, numbers_cores, span };
            self.draw_section(&mut scene, &row);
            self.draw_spectrum(&mut scene, &row, &writer);
            top += height + 2.0;
        }
        if top > 20.0 {
            let slots = self.plan.rules.slots.to_string();
            let name = (span.0.midpoint(span.1), "slots of spectrum (one row for each core)");
            scene.axis_labels(top + 8.0, [(span.0, "1"), name, (span.1, &slots)]);
        }
        scene.height = (top + LINE).ceil();
        scene
    }

    fn direction(&self, hop: Hop, longest: usize) -> String {
        let (from, to) = self.plan.network.ends(hop);
        let name = |node| shortened(self.plan.network.name(node), longest);
        format!("{} → {}", name(from), name(to))
    }

    /// Writes how many of a fibre's cores run each way, and returns the top of the drawing below.
    fn draw_caption(&self, scene: &mut Scene, number: u32, cores: &[CoreUse], top: f64) -> f64 {
        let title = format!("Fibre {}", u64::from(number) + 1);
        let (mut x, mut y) = (text_width(&title, SMALL) + 14.0, top + LINE / 2.0 + 1.0);
        scene.text((0.0, y), &title, SMALL, Align::Left, Ink::Text);
        for direction in [Some(Hop::new(self.link, true)), Some(Hop::new(self.link, false)), None] {
            let count = cores.iter().filter(|core| core.direction == direction).count();
            let words = match direction {
                _ if count == 0 => continue,
                Some(hop) => format!("{}: {}", self.direction(hop, 14), counted(count, "core")),
                None => format!("{count} unused"),
            };
            let width = text_width(&words, SMALL) + 16.0;
            if x + width > scene.width {
                (x, y) = (0.0, y + LINE - 3.0);
            }
            section::core(scene, (x + 6.0, y), 6.0, direction);
            scene.text((x + 16.0, y), &words, SMALL, Align::Left, Ink::Muted);
            x += width + 10.0;
        }
        y + LINE / 2.0 + 1.0
    }

    fn draw_section(&self, scene: &mut Scene, row: &Row) {
        let (mode, radius) = (self.plan.rules.mode, (row.span.0 - 26.0) / 2.0);
        let centre = (radius + 1.0, row.top + row.height / 2.0);
        let (places, radius) = section::cladding(scene, row.fibre, centre, radius);
        for (index, (core, &at)) in row.cores.iter().zip(&places).enumerate() {
            if row.numbers_cores {
                section::numbered_core(scene, at, radius, core.direction, index + 1);
            } else {
                section::core(scene, at, radius, core.direction);
            }
            let target = Target::Core { mode, fibre: row.number, core: index as u32 };
            let carries =
                |&(index, _): &(usize, _)| self.lit == Some(Target::Lightpath { mode, index });
            if self.lit == Some(target) || core.lightpaths.iter().any(carries) {
                scene.ring(at, radius + 1.0, 2.5, Ink::Highlight);
            }
            self.describe_core(scene, (row.fibre, row.number, row.cores), index, (at, radius));
        }
    }

    /// Gives a core of a fibre its tip and its row of the table.
    fn describe_core(
        &self,
        scene: &mut Scene,
        (fibre, number, cores): (&Fibre, u32, &[CoreUse]),
        index: usize,
        (at, radius): (Point, f64),
    ) {
        let core = &cores[index];
        let target = Target::Core { mode: self.plan.rules.mode, fibre: number, core: index as u32 };
        scene.hotspot(Area::Near(at, at, radius + 1.0), target, self.core_tip(fibre, cores, index));
        let way = core.direction.map_or("unused".into(), |hop| self.direction(hop, 60));
        let number = u64::from(number) + 1;
        scene.table.push(&[&number, &(index + 1), &way, &core.lightpaths.len(), &core.load()]);
    }

    fn core_tip(&self, fibre: &Fibre, cores: &[CoreUse], index: usize) -> String {
        let core = &cores[index];
        let Some(hop) = core.direction else { return format!("Core {}: unused", index + 1) };
        let sources = crosstalk_sources(fibre, cores, index, self.plan.rules.guard);
        let total: u64 = sources.iter().map(|&(_, factor)| factor).sum();
        let shares = sources.iter().take(6).map(|&(other, factor)| {
            format!("\n  {:.0} % from core {}", 100.0 * factor as f64 / total as f64, other + 1)
        });
        format!(
            "Core {}: {}\n{} of {} slots held by {}\nCrosstalk score {}{}",
            index + 1,
            self.direction(hop, 60),
            core.load(),
            self.plan.rules.slots,
            counted(core.lightpaths.len(), "lightpath"),
            grouped(total),
            String::from_iter(shares)
        )
    }

    fn draw_spectrum(&self, scene: &mut Scene, row: &Row, writer: &RouteWriter) {
        let (mode, (left, right)) = (self.plan.rules.mode, row.span);
        let x =
            |slot: u32| left + (right - left) * f64::from(slot) / f64::from(self.plan.rules.slots);
        let pitch = row.height / row.cores.len() as f64;
        let mut frames = Vec::new();
        for (number, core) in row.cores.iter().enumerate() {
            let top = row.top + pitch * number as f64;
            let bottom = top + pitch - 1.0;
            if number % (10.0 / pitch).ceil() as usize == 0 {
                let at = (left - 5.0, top.midpoint(bottom) + 0.5);
                scene.text(at, &(number + 1).to_string(), 10.0, Align::Right, Ink::Muted);
            }
            scene.rect((left, top), (right, bottom), Ink::Empty);
            if self.lit == Some(Target::Core { mode, fibre: row.number, core: number as u32 }) {
                frames.push(((left, top), (right, bottom)));
            }
            let Some(ink) = core.direction.map(Ink::of_direction) else { continue };
            for &(index, lightpath) in &core.lightpaths {
                let segment = lightpath.segment;
                let start = x(segment.first_slot);
                let end = (x(segment.window().end) - 1.0).max(start + 0.5);
                let asked = x(segment.first_slot + segment.slots).min(end);
                let inset = if lightpath.is_backup { (bottom - top) / 3.0 } else { 0.0 };
                scene.rect((start, top + inset), (asked, bottom - inset), ink);
                if asked < end {
                    scene.rect((asked, top + inset), (end, bottom - inset), ink).opacity = 0.3;
                }
                let target = Target::Lightpath { mode, index };
                let area = Area::Box((start, top), (end + 1.0, bottom + 1.0));
                scene.hotspot(area, target, describe_with(writer, self.plan, lightpath));
                if self.lit == Some(target) {
                    frames.push(((start, top), (end, bottom)));
                }
            }
        }
        if self.plan.rules.slots <= COUNTABLE_SLOTS {
            for slot in 1..self.plan.rules.slots {
                let ends = [row.top, row.top + row.height].map(|y| (x(slot) - 0.5, y));
                scene.line(&ends, 1.0, Ink::Paper).opacity = 0.4;
            }
        }
        for (from, to) in frames {
            scene.frame(from, to, 2.5, Ink::Highlight);
        }
    }
}
