//! Step 4: a whole network filling up.

use contraflow_core::lesson::Story;
use contraflow_core::{LinkId, Plan};
use contraflow_figures::link::{LinkFigure, fibres_per_page};
use contraflow_figures::topology::{Topology, Viewport};
use contraflow_figures::words::{counted, grouped};
use contraflow_figures::{Point, Target};

use super::{number, set_slider};
use crate::app::{self, App};
use crate::dom;
use crate::figure::{self, Handlers};

const BEAT_MS: i32 = 220;
/// A long story takes several demands a beat, so that it plays in about this many.
const BEATS: usize = 200;

#[derive(Default)]
pub struct State {
    /// The story's stamp and the demands placed, with the plan at that moment.
    moment: Option<((u64, usize), Plan)>,
    /// Until the user picks one, the link shown is that of the newest lightpath.
    link: Option<LinkId>,
    is_playing: bool,
    is_beat_due: bool,
}

pub fn bind() {
    let pick = |app: &mut App, target| {
        if let Target::Link(link) = target {
            app.lesson.filling.link =
                Some(link).filter(|&link| app.lesson.filling.link != Some(link));
        }
    };
    figure::bind("filling-map", Handlers { pick, ..Handlers::NONE });
    figure::bind("filling-link", Handlers::NONE);
    for (id, by) in [("filling-back", -1), ("filling-on", 1)] {
        dom::on(id, "click", move |app| {
            app.lesson.filling.is_playing = false;
            dom::set_value("placed", placed(app).0.saturating_add_signed(by));
        });
    }
    dom::on("scrubber", "input", |app| {
        app.lesson.filling.is_playing = false;
        dom::set_value("placed", dom::value("scrubber"));
    });
    dom::on("filling-play", "click", |app| {
        let (placed, all) = placed(app);
        dom::set_value("placed", if placed == all { 0 } else { placed });
        app.lesson.filling.is_playing ^= true;
        wait_a_beat(app);
    });
    dom::on("filling-why", "click", |app| {
        super::open_demand(app, &dom::value("story"), placed(app).0.saturating_sub(1))
    });
}

/// The demands placed, and all.
fn placed(app: &App) -> (usize, usize) {
    let all = app.lesson.story.as_ref().map_or(0, Story::steps);
    (number("placed", 0..=all, || 0), all)
}

fn wait_a_beat(app: &mut App) {
    if app.lesson.filling.is_playing
        && !std::mem::replace(&mut app.lesson.filling.is_beat_due, true)
    {
        dom::after(BEAT_MS, || app::update(beat));
    }
}

fn beat(app: &mut App) {
    let ((placed, all), state) = (placed(app), &mut app.lesson.filling);
    state.is_beat_due = false;
    state.is_playing &= placed < all && dom::get("step-4").offset_parent().is_some();
    if state.is_playing {
        dom::set_value("placed", all.min(placed + all.div_ceil(BEATS)));
    }
    wait_a_beat(app);
}

pub fn render(state: &mut State, story: &Story, stamp: u64, places: &[Point]) {
    let (placed, network) = (number("placed", 0..=story.steps(), || 0), &story.plan.network);
    if state.moment.as_ref().is_none_or(|(key, _)| *key != (stamp, placed)) {
        state.link = state.link.filter(|&link| link < network.links.len());
        state.moment = Some(((stamp, placed), story.after(placed)));
    }
    let Some((_, plan)) = &state.moment else { return };
    set_slider("scrubber", 0, story.steps(), placed);
    dom::set_text("filling-play", if state.is_playing { "Pause" } else { "Play" });
    dom::enable("filling-why", placed > 0);
    let (fibres, crosstalk) =
        (counted(plan.summary.fibres, "fibre"), grouped(plan.summary.crosstalk));
    dom::set_text(
        "filling-words",
        &format!("{placed} of {} placed: {fibres}, crosstalk {crosstalk}", story.steps()),
    );
    let newest = placed.checked_sub(1).map(|step| &story.plan.lightpaths[story.lightpath(step)]);
    let link = state.link.or(newest.map(|path| path.cores[0].hop.link())).unwrap_or(0);
    dom::set_text("filling-link-title", &format!("Inside link {}", network.link_name(link)));
    let (key, mode) = ((stamp, placed, link), plan.settings.mode);
    figure::draw("filling-map", key, |width| {
        let (fibres, route) =
            (plan.fibres_by_link(), newest.map(|path| path.path(network)).unwrap_or_default());
        let map = Topology {
            network,
            places,
            fibres: &[(mode, &fibres)],
            chosen: Some(link),
            route: &route,
            other_routes: &[],
            viewport: Viewport::default(),
        };
        map.scene(width, (0.62 * width).min(420.0).round())
    });
    figure::draw("filling-link", key, |width| {
        let lit = plan
            .lightpaths
            .iter()
            .rposition(|path| Some(path) == newest)
            .map(|index| Target::Lightpath { mode, index });
        let fibre = newest
            .and_then(|path| path.cores.iter().find(|at| at.hop.link() == link))
            .map_or(0, |at| at.fibre);
        LinkFigure { plan, link, page: fibre / fibres_per_page(plan.settings.cores), lit }
            .scene(width)
    });
}
