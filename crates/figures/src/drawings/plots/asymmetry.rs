//! Each design against the asymmetry, with the present AR marked on it.

use crate::chart::{Axis, Chart, Datum, Plot, Series};
use crate::scene::{Align, between, text_width};
use crate::text::words::rounded;
use crate::{Ink, Point, Scene};

const TEXT: f64 = 13.0;
const TOP: f64 = 18.0;
/// The width allowed for a value beside the mark of the present AR.
const VALUE: f64 = 60.0;
/// The factor by which the y axis exceeds the highest value, to fit that value's label.
const HEADROOM: f64 = 1.13;

/// Draws a quantity against the asymmetry AR. `curves` has one series for each design, and
/// `present` has the same designs at the present AR, or is empty. Up to that AR the curves are bold
/// and the gap between them is shaded, to show how they diverge.
pub fn asymmetry(quantity: &str, curves: Vec<Series>, present: Vec<Series>, size: Point) -> Scene {
    let count = curves.len();
    let data = curves.iter().chain(&present).flat_map(|series| &series.data);
    let highest = data.map(|datum| datum.y).fold(0.0, f64::max);
    let chart = Chart {
        x: Axis::new("Asymmetry AR (1 is the same traffic both ways)", &[]).whole(),
        y: Axis::new(quantity, &[0.0, HEADROOM * highest]).whole(),
        series: [curves, present].concat(),
    };
    let (curves, present) = chart.series.split_at(count);
    if curves.iter().all(|curve| curve.data.is_empty()) {
        return Chart { series: Vec::new(), ..chart }.scene(size.0, size.1);
    }
    let mut scene = Scene::new(size.0, size.1);
    let plot = chart.draw_axes(&mut scene, TOP);
    let ar = present.iter().find_map(|series| series.data.first()).map(|datum| datum.x);
    let limit = ar.map_or(plot.right, |ar| plot.x(ar));
    let places = |curve: &Series| Vec::from_iter(curve.data.iter().map(|it| plot.place(it)));
    let lines = Vec::from_iter(curves.iter().map(places));
    if let [lower, upper] = &lines[..] {
        let outline = up_to(lower, limit).into_iter().chain(up_to(upper, limit).into_iter().rev());
        scene.part("gap", (), (0.0, 0.0), |scene| {
            scene.polygon(outline.collect(), curves[0].style.ink).opacity = 0.14;
        });
    }
    for (curve, line) in curves.iter().zip(&lines).filter(|(_, line)| !line.is_empty()) {
        scene.part(&curve.name, (), (0.0, 0.0), |scene| {
            scene.line(line, 1.5, curve.style.ink).opacity = 0.5;
            scene.line(&up_to(line, limit), 3.0, curve.style.ink);
            line.iter().for_each(|&at| _ = scene.disc(at, 2.4, curve.style.ink));
        });
    }
    name_curves(&mut scene, &plot, curves, limit);
    if let Some(ar) = ar {
        mark_present(&mut scene, &plot, ar, present);
    }
    chart.describe(&mut scene, &plot);
    scene
}

/// A line cut off at x = `limit`. Later points move to the cut rather than being dropped, because
/// animation needs the same number of points in every frame.
fn up_to(line: &[Point], limit: f64) -> Vec<Point> {
    let crossing = line.windows(2).find(|ends| ends[1].0 >= limit).map(|ends| {
        between(ends[0], ends[1], ((limit - ends[0].0) / (ends[1].0 - ends[0].0)).max(0.0))
    });
    line.iter().map(|&at| crossing.filter(|_| at.0 > limit).unwrap_or(at)).collect()
}

/// Names the highest curve from above and the others from below, clear of the present AR's mark.
fn name_curves(scene: &mut Scene, plot: &Plot, curves: &[Series], mark: f64) {
    let sum = |curve: &Series| curve.data.iter().map(|datum| datum.y).sum::<f64>();
    let highest = curves.iter().map(sum).fold(0.0, f64::max);
    let upper = curves.iter().rposition(|curve| sum(curve) == highest);
    for (place, curve) in curves.iter().enumerate() {
        let width = 1.08 * text_width(&curve.name, TEXT);
        let right = if mark + VALUE < plot.right - width { plot.right } else { mark - VALUE };
        let near = curve.data.iter().map(|datum| plot.place(datum));
        let heights = near.filter(|at| (right - width - 40.0..right + 40.0).contains(&at.0));
        let y = match Some(place) == upper {
            true => heights.map(|at| at.1 - 11.0).reduce(f64::min),
            false => heights.map(|at| at.1 + 13.0).reduce(f64::max),
        };
        // A curve along the axis has no room below it.
        let Some(y) = y.map(|y| if y > plot.bottom - 7.0 { y - 28.0 } else { y }) else { continue };
        scene.part(("name", place), (), (right, y), |scene| {
            scene.text((right, y), &curve.name, TEXT, Align::Right, curve.style.ink).bold();
        });
    }
}

fn mark_present(scene: &mut Scene, plot: &Plot, ar: f64, present: &[Series]) {
    let x = plot.x(ar);
    scene.part("present", (), (x, 0.0), |scene| {
        scene.line(&[(x, plot.top - 4.0), (x, plot.bottom)], 1.5, Ink::Text);
        let name = format!("AR {}", rounded(ar));
        scene.text((x, plot.top - 12.0), &name, TEXT, Align::Centre, Ink::Text).bold();
    });
    let highest = present.iter().flat_map(|it| &it.data).map(|it| it.y).fold(0.0, f64::max);
    for (place, series) in present.iter().enumerate() {
        let Some(datum @ Datum { y: value, .. }) = series.data.first() else { continue };
        let (_, y) = plot.place(datum);
        let words = rounded(*value);
        let is_left = x + 10.0 + text_width(&words, 14.0) > plot.right;
        let (side, align) = if is_left { (-8.0, Align::Right) } else { (8.0, Align::Left) };
        let rise =
            if *value == highest && place > 0 || y > plot.bottom - 20.0 { -13.0 } else { 13.0 };
        scene.part(("plan", place), (), (x, y), |scene| {
            scene.disc((x, y), 7.5, Ink::Paper);
            series.style.draw_marker(scene, (x, y));
            scene.text((x + side, y + rise), &words, 14.0, align, series.style.ink).bold();
        });
    }
}
