//! The Lesson view, which asks the lesson worker for each step and shows the answer.

mod fibre;
mod filling;
mod one_demand;
mod player;

use std::cell::Cell;

use contraflow_core::model::Mode;
use contraflow_core::teaching::Story;
use contraflow_figures::{Point, Target};
use contraflow_worker::lesson::{Facts, Request, Step, StepView};

use crate::platform::{app, dom, lesson_worker};
use crate::state::edit::{self, Edit};
use crate::state::lesson;
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::{memo, print};

/// In a narrower or lower window than this, the steps scroll and their figures keep their size.
const LEAST_WINDOW: Point = (1000.0, 600.0);
const LEAST_ROOM: f64 = 150.0;
const OF_HIDDEN_FIGURE: Point = (600.0, 360.0);

thread_local! {
    /// A hash of the last request.
    static ASKED: Cell<u64> = const { Cell::new(0) };
}

pub fn bind() {
    for id in [
        "anatomy",
        "leak",
        "pair-counter",
        "pair-co",
        "tide-fixed",
        "tide-free",
        "conclusion-fibres",
        "conclusion-crosstalk",
    ] {
        figure::bind(id, Handlers::NONE);
    }
    let pick = |state: &mut State, target| {
        if let Target::Link(link) = target {
            edit::update(state, Edit::set("severed", link));
        }
    };
    figure::bind("severed-map", Handlers { pick, ..Handlers::NONE });
    app::on("lesson-retry", "click", |state| {
        state.lesson.has_failed = false;
        ASKED.set(0);
    });
    fibre::bind();
    one_demand::bind();
    filling::bind();
    player::bind();
}

/// Opens the step on one demand, for a lightpath of the plan on screen.
pub fn explain(state: &mut State, mode: Mode, lightpath: usize) {
    let story = state.current().and_then(|current| Story::new(current.plan(mode)?.clone()));
    if let Some(step) = story.and_then(|story| story.step_of(lightpath)) {
        // Another order could yet win, and put another demand at this step.
        state.stop();
        one_demand::open(state, mode.name().into(), step);
    }
}

pub fn draw(state: &State) {
    let values = state.values();
    let own = state
        .finished()
        .and_then(|finished| Some((finished, lesson::own_design(values, finished)?)));
    let lacks_story = lesson::own_mode(values).is_some() && own.is_none();
    dom::show(&format!("step-{}", lesson::step_name(values)), !lacks_story);
    dom::show("lesson-retry", state.lesson.has_failed);
    let note = match lacks_story {
        _ if state.lesson.has_failed => "The lesson could not be fetched, or has stopped.",
        false => "",
        true if state.is_busy() => "Planning…",
        true => {
            "The lesson follows plans by first fit or least cost, with nothing set under “Cost and protection” and no full ducts. Make one in the Plan view, or choose the example."
        }
    };
    dom::set_text("story-note", note);
    let Some(step) = state.lesson.step(values).filter(|_| !lacks_story) else { return };
    let stamp = memo::hash(own.map(|(finished, design)| (finished.stamp, design.mode())));
    let request = |sizes, is_for_print| Request {
        step: step.clone(),
        own: own.map(|(finished, design)| {
            (design.plan.clone(), finished.placed_network.places.clone())
        }),
        sizes,
        is_for_print,
    };
    let sizes = Vec::from_iter(step.figures().iter().map(|id| size(id)));
    for (place, id) in step.figures().iter().enumerate() {
        if let Some(print_request) = print::take(id) {
            let sizes = sizes
                .iter()
                .map(|&(width, _)| (print_request.width(width), f64::INFINITY))
                .collect();
            let save = move |_: &mut State, step_view: StepView| {
                if let Some(scene) = step_view.scenes.into_iter().nth(place) {
                    print_request.finish(scene);
                }
            };
            lesson_worker::ask(request(sizes, true), stamp, save);
        }
    }
    let wanted = memo::hash((&step, stamp, format!("{sizes:?}")));
    if !lesson_worker::is_busy() && !state.lesson.has_failed && ASKED.replace(wanted) != wanted {
        let asked = step.clone();
        lesson_worker::ask(request(sizes, false), stamp, move |state, step_view| {
            take(state, asked, wanted, step_view)
        });
    }
    show_step_view(state, &step);
}

fn size(figure: &str) -> Point {
    let (width, room) = figure::room(figure);
    if width == 0.0 {
        return OF_HIDDEN_FIGURE;
    }
    let window = dom::window_size();
    let must_fit = window.0 >= LEAST_WINDOW.0 && window.1 >= LEAST_WINDOW.1;
    // Round the height, so that a small change of the text above causes no new request.
    (
        width,
        if must_fit { 10.0 * (room / 10.0).floor().max(LEAST_ROOM / 10.0) } else { f64::INFINITY },
    )
}

fn take(state: &mut State, step: Step, stamp: u64, step_view: StepView) {
    let is_wanted = state.lesson.step(state.values()).as_ref() == Some(&step);
    if let Facts::OneDemand(choices) = &step_view.facts
        && is_wanted
        && let Step::OneDemand { demand, .. } = step
        && demand != Some(choices.demand)
        // An empty box may be one that the user is about to type in.
        && (demand.is_some() || !dom::has_focus(&dom::get("demand")))
    {
        edit::update(state, Edit::set("demand", choices.demand));
    }
    state.lesson.step_view = Some(((step, stamp), step_view));
}

fn show_step_view(state: &State, step: &Step) {
    let Some(((answered, stamp), step_view)) = &state.lesson.step_view else { return };
    if answered.figures() != step.figures() {
        return;
    }
    if memo::is_new("stage", stamp) {
        for (id, text) in &step_view.texts {
            dom::set_text(id, text);
        }
        // The new texts may have moved the figures.
        app::refresh();
    }
    match &step_view.facts {
        Facts::OneDemand(choices) if answered == step => one_demand::show(choices),
        Facts::Playback { .. } => {
            player::show(state);
            filling::show(state);
        }
        _ => {}
    }
    for (id, scene) in step.figures().iter().zip(&step_view.scenes) {
        figure::draw(id, stamp, |_| scene.clone());
    }
}
