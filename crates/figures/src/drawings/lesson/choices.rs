use contraflow_core::model::Mode;
use contraflow_core::teaching::{Combination, Decision};

use super::cost;
use crate::scene::{Align, Area, between};
use crate::text::words::counted;
use crate::{Ink, Scene, Table, Target};

const LEFT: f64 = 60.0;
const ROW: f64 = 50.0;
const CELL: f64 = 28.0;

/// Draws how many new fibres each route and window needs. A cell's target is its index among the
/// combinations.
pub fn choices(decision: &Decision, shown: usize, width: f64) -> Scene {
    let all = &decision.combinations;
    let windows = all.iter().map(|each| each.window.start + 1).max().unwrap_or(1);
    let pitch = (width - LEFT - 12.0) / windows as f64;
    let (fewest, bottom) = (all[decision.first_fit].new_fibres, ROW * decision.routes.len() as f64);
    let corner = |each: &Combination| {
        (LEFT + pitch * each.window.start as f64, ROW * each.route as f64 + ROW - CELL - 2.0)
    };
    let mut scene = Scene::new(width, bottom + 22.0);
    scene.table = Table::headed(&["Route", "Slots", "New fibres", "Cost"]);
    for (place, each) in all.iter().enumerate() {
        let ((x, y), is_kept) = (corner(each), each.new_fibres == fewest);
        let (ink, opacity) = if is_kept {
            (Ink::Mode(Mode::Counter), 0.4)
        } else {
            (Ink::Muted, (0.12 * (each.new_fibres - fewest) as f64).min(0.4))
        };
        let right = x + if pitch > 8.0 { pitch - 1.0 } else { pitch };
        scene.rect((x, y), (right, y + CELL), ink).opacity = opacity;
        let (route, middle) = (format!("Route {}", each.route + 1), y + CELL / 2.0);
        let count = each.new_fibres.to_string();
        // Where cells are too narrow for a digit, a wide run of equal ones gets one.
        let run = all[place..]
            .iter()
            .take_while(|other| (other.route, other.new_fibres) == (each.route, each.new_fibres));
        let starts_run = each.window.start == 0 || all[place - 1].new_fibres != each.new_fibres;
        let label_width = if pitch >= 12.0 {
            pitch
        } else if starts_run {
            pitch * run.count() as f64
        } else {
            0.0
        };
        if label_width >= 12.0 {
            scene.text((x + label_width / 2.0, middle), &count, 13.0, Align::Centre, Ink::Text);
        }
        let slots = format!("{}–{}", each.window.start + 1, each.window.end);
        let (fibres, cost) = (counted(each.new_fibres, "new fibre"), cost(each.cost));
        let tip = format!("{route}, slots {slots}\n{fibres}, cost {cost}");
        scene.hotspot(Area::Box((x, y), (x + pitch, y + CELL)), Target::Datum(place), tip);
        scene.table.push(&[&(each.route + 1), &slots, &count, &cost]);
        if each.window.start == 0 {
            scene.text((0.0, middle), &route, 13.0, Align::Left, Ink::Text);
        }
    }
    let (first_fit, least_cost) =
        (corner(&all[decision.first_fit]), corner(&all[decision.least_cost]));
    let is_crowded = first_fit.1 == least_cost.1 && (first_fit.0 - least_cost.0).abs() < 66.0;
    let names = match is_crowded {
        true => vec![(between(first_fit, least_cost, 0.5), "first fit, least cost")],
        false => vec![(first_fit, "first fit"), (least_cost, "least cost")],
    };
    for ((x, y), name) in names {
        let x = (x + pitch / 2.0).min(width - 60.0);
        scene.text((x, y - 9.0), name, 13.0, Align::Centre, Ink::Text).bold();
    }
    let (x, y) = corner(&all[shown]);
    scene.frame((x, y), (x + pitch.max(3.0) - 1.0, y + CELL), 2.5, Ink::Highlight);
    let name = (LEFT.midpoint(width), "first slot of the window");
    scene.axis_labels(bottom + 11.0, [(LEFT, "1"), name, (width - 12.0, &windows.to_string())]);
    scene
}
