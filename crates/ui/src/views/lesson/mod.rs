//! The Lesson view: four steps, each driven by the core.

mod fibre;
mod filling;
mod one_demand;
mod one_link;

use std::ops::RangeInclusive;
use std::sync::Arc;

use contraflow_core::lesson::{self, Story};
use contraflow_core::{Mode, Plan};
use contraflow_figures::layout;

use crate::app::App;
use crate::pool::Owner;
use crate::{dom, link};

const STEPS: [&str; 4] = ["1", "2", "3", "4"];

/// What the lesson keeps beside its controls.
#[derive(Default)]
pub struct Lesson {
    fibre: fibre::State,
    example: Option<Arc<Plan>>,
    story: Option<Story>,
    /// Differs from one story to the next.
    stamp: u64,
    one_demand: one_demand::State,
    filling: filling::State,
}

pub fn bind() {
    for step in STEPS {
        dom::on(&format!("to-step-{step}"), "click", move |app| {
            link::turn_to(app, &[("step", step)])
        });
    }
    dom::on("story", "input", |_| {
        ["demand", "choice", "placed"].iter().for_each(|id| dom::set_value(id, ""))
    });
    fibre::bind();
    one_link::bind();
    one_demand::bind();
    filling::bind();
}

/// Opens step 3 on a lightpath of the plan on screen.
pub fn explain(app: &mut App, mode: Mode, lightpath: usize) {
    let story = app.comparison.as_ref().and_then(|shown| Story::new(shown.plan(mode)?.clone()));
    if let Some(step) = story.and_then(|story| story.step_of(lightpath)) {
        // Another order could yet win, and put another demand at this step.
        app.pool.stop(Owner::Comparison);
        open_demand(app, mode.name(), step);
    }
}

fn open_demand(app: &App, story: &str, step: usize) {
    link::turn_to(
        app,
        &[
            ("view", "lesson"),
            ("step", "3"),
            ("story", story),
            ("demand", &(step + 1).to_string()),
            ("choice", ""),
        ],
    );
    dom::window().scroll_to_with_x_and_y(0.0, 0.0);
    super::switch();
    _ = dom::get("to-step-3").focus();
}

/// A number that a control holds, within a range; `usual` if it holds none.
fn number(id: &str, range: RangeInclusive<usize>, usual: impl FnOnce() -> usize) -> usize {
    dom::value(id).parse().unwrap_or_else(|_| usual()).clamp(*range.start(), *range.end())
}

/// Sets a slider's range before its value, which the range would cut.
fn set_slider(id: &str, least: usize, most: usize, value: usize) {
    let slider = dom::get(id);
    dom::set(&slider, "min", least);
    dom::set(&slider, "max", most);
    dom::set_value(id, value);
}

/// Shows the chosen step. Unlike the drawing, this does not wait for a frame.
pub fn switch() -> &'static str {
    let chosen = super::show_tab("step", &STEPS, "step", |step| {
        [format!("step-{step}"), format!("to-step-{step}")]
    });
    dom::show("story-field", chosen >= "3");
    chosen
}

pub fn render(app: &mut App) {
    match switch() {
        "1" => fibre::render(&mut app.lesson.fibre),
        "2" => one_link::render(),
        step => {
            follow_story(app);
            let places = match &app.comparison {
                Some(shown) if dom::value("story") != "example" => shown.places.to_vec(),
                _ => app
                    .lesson
                    .example
                    .as_ref()
                    .map(|plan| layout::places(&plan.network))
                    .unwrap_or_default(),
            };
            let Lesson { story, stamp, one_demand, filling, .. } = &mut app.lesson;
            dom::show(&format!("step-{step}"), story.is_some());
            match story {
                Some(story) if step == "3" => {
                    one_demand::render(one_demand, story, *stamp, &places)
                }
                Some(story) => filling::render(filling, story, *stamp, &places),
                None => {}
            }
        }
    }
}

fn follow_story(app: &mut App) {
    let (is_busy, lesson) = (app.is_busy(), &mut app.lesson);
    let plan = match dom::value("story").parse() {
        Ok(mode) => app.comparison.as_ref().filter(|_| !is_busy).and_then(|shown| shown.plan(mode)),
        Err(_) => {
            lesson.example = lesson.example.take().or_else(|| lesson::example().ok().map(Arc::new));
            lesson.example.as_ref()
        }
    };
    if !lesson.story.as_ref().zip(plan).is_some_and(|(story, plan)| Arc::ptr_eq(&story.plan, plan))
    {
        (lesson.story, lesson.stamp) = (plan.cloned().and_then(Story::new), lesson.stamp + 1);
    }
    let reason = match &lesson.story {
        Some(_) => "",
        None if is_busy => "Planning…",
        None => {
            "There is no such plan by first fit or least cost. Make one in the Plan view, or choose the example."
        }
    };
    dom::set_text("story-note", reason);
}
