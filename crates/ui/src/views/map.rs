//! The topology, with zoom and pan.

use contraflow_figures::Target;
use contraflow_figures::topology::{Topology, Viewport};
use contraflow_figures::words::counted;
use web_sys::{KeyboardEvent, PointerEvent, WheelEvent};

use super::Focus;
use crate::comparison::Comparison;
use crate::figure::{self, Handlers};
use crate::{app, dom};

const ZOOM_STEP: f64 = 1.5;
const PAN_STEP: f64 = 40.0;

pub fn bind() {
    let pick = |app: &mut app::App, target| {
        if let Target::Link(link) = target {
            app.focus.choose_link(link);
        }
    };
    let canvas = figure::bind("map", Handlers { pick, ..Handlers::NONE });
    for (id, factor) in [("zoom-in", ZOOM_STEP), ("zoom-out", 1.0 / ZOOM_STEP)] {
        dom::on(id, "click", move |app| app.focus.viewport.zoom(factor, (0.0, 0.0)));
    }
    dom::on("zoom-fit", "click", |app| app.focus.viewport = Viewport::default());
    let pan = |by| app::update(|app| app.focus.viewport.pan(by));
    dom::listen(&canvas, "pointermove", move |event: PointerEvent| {
        if event.buttons() == 1 {
            let moved = |pixels| f64::from(pixels) / figure::zoom();
            pan((moved(event.movement_x()), moved(event.movement_y())));
        }
    });
    dom::listen(&canvas, "keydown", move |event: KeyboardEvent| match event.key().as_str() {
        _ if !event.shift_key() => {}
        "ArrowLeft" => pan((PAN_STEP, 0.0)),
        "ArrowRight" => pan((-PAN_STEP, 0.0)),
        "ArrowUp" => pan((0.0, PAN_STEP)),
        "ArrowDown" => pan((0.0, -PAN_STEP)),
        _ => {}
    });
    dom::listen(&canvas.clone(), "wheel", move |event: WheelEvent| {
        if event.ctrl_key() || event.meta_key() {
            event.prevent_default();
            let from_centre = |offset, size| f64::from(offset - size / 2) / figure::zoom();
            let x = from_centre(event.offset_x(), canvas.client_width());
            let y = from_centre(event.offset_y(), canvas.client_height());
            let factor = ZOOM_STEP.powf((-event.delta_y() / 100.0).clamp(-1.0, 1.0));
            app::update(|app| app.focus.viewport.zoom(factor, (x, y)));
        }
    });
}

pub fn render(comparison: &Comparison, focus: &Focus) {
    let network = comparison.network();
    let (nodes, links) =
        (counted(network.nodes.len(), "node"), counted(network.links.len(), "link"));
    dom::set_text("map-title", &format!("{}: {nodes}, {links}", comparison.name));
    let route = match focus.lit() {
        Some(Target::Lightpath { mode, index }) => {
            comparison.plan(mode).and_then(|plan| Some(plan.lightpaths.get(index)?.path(network)))
        }
        _ => None,
    };
    let key = (comparison.stamp, focus.link, &route, format!("{:?}", focus.viewport));
    figure::draw("map", key, |width| {
        let modes = comparison.plans.iter().map(|plan| plan.settings.mode);
        let topology = Topology {
            network,
            places: &comparison.places,
            fibres: &Vec::from_iter(modes.zip(comparison.fibres_by_link.iter().map(Vec::as_slice))),
            chosen: Some(focus.link),
            route: route.as_deref().unwrap_or_default(),
            other_routes: &[],
            viewport: focus.viewport,
        };
        topology.scene(width, (0.72 * width).min(420.0).round())
    });
}
