//! Line charts with named axes, a legend and confidence bands.

mod axis;
mod series;

pub use self::axis::Axis;
use self::axis::Scale;
pub use self::series::{Datum, Marker, Series, Stroke, Style};
use crate::scene::{Align, Area, text_width, wrapped};
use crate::text::words::{rounded, shortened, within};
use crate::{Ink, Point, Scene, Table, Target};

const TEXT: f64 = 13.0;
const LINE: f64 = 19.0;

#[derive(Clone, Debug, Default)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

/// The part of a scene between a chart's axes.
pub(crate) struct Plot {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    xs: Scale,
    ys: Scale,
}

impl Plot {
    pub fn x(&self, value: f64) -> f64 {
        self.left + (self.right - self.left) * self.xs.share(value)
    }

    pub fn y(&self, value: f64) -> f64 {
        self.bottom - (self.bottom - self.top) * self.ys.share(value)
    }

    pub fn place(&self, datum: &Datum) -> Point {
        (self.x(datum.x), self.y(datum.y))
    }
}

impl Chart {
    pub fn scene(&self, width: f64, height: f64) -> Scene {
        let mut scene = Scene::new(width, height);
        if self.series.iter().all(|series| series.data.is_empty()) {
            scene.rect((0.0, 0.0), (width, height), Ink::Empty);
            let (x, y) = (width / 2.0, height / 2.0);
            scene.text((x, y - LINE / 2.0), &self.y.name, TEXT, Align::Centre, Ink::Muted);
            scene.text((x, y + LINE / 2.0), "No points to show", TEXT, Align::Centre, Ink::Muted);
            return scene;
        }
        // The plot keeps most of its height, however long the legend.
        let top = self.draw_legend(&mut scene) + 8.0;
        scene.height = height.max(top + 0.75 * height).round();
        let plot = self.draw_axes(&mut scene, top);
        for series in &self.series {
            let edge =
                |side: usize| series.data.iter().map(move |datum| (datum.x, datum.edges()[side]));
            if series.data.iter().any(|datum| datum.spread.is_some()) {
                let band = edge(0).chain(edge(1).rev()).map(|(x, y)| (plot.x(x), plot.y(y)));
                scene.polygon(band.collect(), series.style.ink).opacity = 0.16;
            }
        }
        for series in &self.series {
            let points = Vec::from_iter(series.data.iter().map(|datum| plot.place(datum)));
            series.style.draw_line(&mut scene, &points);
            points.into_iter().for_each(|at| series.style.draw_marker(&mut scene, at));
        }
        self.describe(&mut scene, &plot);
        scene
    }

    /// Fits the axes to the series, and draws them from `top` to the bottom of the scene.
    pub(crate) fn draw_axes(&self, scene: &mut Scene, top: f64) -> Plot {
        let bottom = scene.height - 44.0;
        let data = || self.series.iter().flat_map(|series| &series.data);
        let floor = if data().all(|datum| datum.y >= 0.0) { 0.0 } else { f64::MIN };
        // On a logarithmic axis a band may reach far down, or to 0.
        let floor = |datum: &Datum| if self.y.logarithmic { datum.y / 2.0 } else { floor };
        let heights = data().flat_map(|datum| datum.edges().map(|y| y.max(floor(datum))));
        let ys = self.y.fit(heights, ((bottom - top) / 30.0) as usize);
        let widest = ys.ticks.iter().map(|(_, label)| text_width(label, TEXT)).fold(0.0, f64::max);
        let (left, right) = (widest + 32.0, scene.width - 14.0);
        let xs = self.x.fit(data().map(|datum| datum.x), ((right - left) / 42.0) as usize);
        let plot = Plot { left, right, top, bottom, xs, ys };

        for (tick, label) in &plot.ys.ticks {
            let y = plot.y(*tick);
            scene.line(&[(left, y), (right, y)], 1.0, Ink::Grid);
            scene.text((left - 7.0, y), label, TEXT, Align::Right, Ink::Muted);
        }
        for (tick, label) in &plot.xs.ticks {
            let x = plot.x(*tick);
            scene.line(&[(x, bottom), (x, bottom + 4.0)], 1.0, Ink::Muted);
            scene.text((x, bottom + 14.0), label, TEXT, Align::Centre, Ink::Muted);
        }
        for (value, name) in &self.x.marks {
            let (x, name) = (plot.x(*value), shortened(name, 14));
            scene.dashes(&[(x, top), (x, bottom)], 1.0, Ink::Muted);
            let y = top + 3.0 + text_width(&name, 12.0) / 2.0;
            scene.text((x - 8.0, y), &name, 12.0, Align::Up, Ink::Muted);
        }
        for (value, name) in &self.y.marks {
            let y = plot.y(*value);
            scene.dashes(&[(left, y), (right, y)], 1.0, Ink::Muted);
            scene.text((right, y + 10.0), name, 12.0, Align::Right, Ink::Muted);
        }
        scene.line(&[(left, bottom), (right, bottom)], 1.0, Ink::Muted);
        let (x, y) = (left.midpoint(right), top.midpoint(bottom));
        scene.text((x, bottom + 34.0), &self.x.name, TEXT, Align::Centre, Ink::Text);
        scene.text((9.0, y), &self.y.name, TEXT, Align::Up, Ink::Text);
        plot
    }

    /// Gives each point its tip and its row of the table.
    pub(crate) fn describe(&self, scene: &mut Scene, plot: &Plot) {
        scene.table = Table::headed(&["Series", &self.x.name, &self.y.name]);
        for series in &self.series {
            for datum in &series.data {
                let at = plot.place(datum);
                let note = datum.note.as_ref().map(|note| format!(" ({note})"));
                let x = rounded(datum.x);
                let y = within(datum.y, datum.spread) + &note.unwrap_or_default();
                let tip = format!("{}\n{}: {x}\n{}: {y}", series.name, self.x.name, self.y.name);
                let target = datum.id.map_or(Target::Note, Target::Datum);
                scene.hotspot(Area::Near(at, at, 14.0), target, tip);
                scene.table.push(&[&series.name, &x, &y]);
            }
        }
    }

    /// Draws the legend, and returns the y of its lower edge.
    fn draw_legend(&self, scene: &mut Scene) -> f64 {
        let (mut x, mut y) = (0.0, LINE / 2.0);
        for alike in self.series.chunk_by(|a, b| a.name == b.name) {
            let Series { name, style, .. } = &alike[0];
            let width = 34.0 + text_width(name, TEXT);
            if x > 0.0 && x + width > scene.width {
                (x, y) = (0.0, y + LINE);
            }
            style.draw_line(scene, &[(x + 1.0, y), (x + 28.0, y)]);
            style.draw_marker(scene, (x + 14.5, y));
            for (number, line) in wrapped(name, TEXT, scene.width - 34.0).iter().enumerate() {
                y += if number > 0 { LINE - 3.0 } else { 0.0 };
                scene.text((x + 34.0, y), line, TEXT, Align::Left, Ink::Text);
            }
            x += width + 14.0;
        }
        y + LINE / 2.0
    }
}
