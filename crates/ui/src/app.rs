//! The page's state, and the one way to change it.

use std::cell::RefCell;
use std::sync::Arc;

use contraflow_core::Plan;
use wasm_bindgen::prelude::*;

use crate::clerk::Clerk;
use crate::comparison::Comparison;
use crate::inputs::Inputs;
use crate::pool::{self, Job, Owner, Pool};
use crate::study::Study;
use crate::views::{Focus, Lesson, asymmetry, search};
use crate::{alert, controls, dom, figure, link, views};

const FIRST_DRAWING_MS: i32 = 300;
const LINK_MS: i32 = 350;
const REFRESH_MS: i32 = 200;

#[derive(Default)]
pub struct App {
    pub inputs: Inputs,
    pub pool: Pool,
    pub clerk: Clerk,
    /// What is on screen.
    pub comparison: Option<Comparison>,
    /// Whether that answers the controls as they stand.
    pub is_current: bool,
    pub focus: Focus,
    pub lesson: Lesson,
    pub study: Option<Study>,
    /// Files that are on their way in.
    pub opening: usize,
    frame_requested: bool,
    refresh_due: bool,
    link_due: bool,
    shown_busy: bool,
}

thread_local! {
    static APP: RefCell<App> = RefCell::default();
}

/// Changes the state; then the workers and the screen follow it.
pub fn update(change: impl FnOnce(&mut App)) {
    APP.with_borrow_mut(|app| {
        let was_busy = app.shown_busy;
        change(app);
        app.advance();
        app.shown_busy = app.is_busy();
        // Scripts read the counts as soon as the page is not busy, so these cannot wait for a frame.
        views::verdict::render(app);
        views::switch();
        request_frame(app);
        // Browsers limit how often the address may change.
        if was_busy && !app.is_busy() {
            link::write(app);
        } else if !std::mem::replace(&mut app.link_due, true) {
            dom::after(LINK_MS, || {
                APP.with_borrow_mut(|app| {
                    app.link_due = false;
                    link::write(app);
                });
            });
        }
    });
}

/// Changes the state for a worker's sake. The screen follows a few times a second, and at the end:
/// drawing every step would take processor time from the workers.
pub fn update_gently(change: impl FnOnce(&mut App)) {
    let is_news = APP.with_borrow_mut(|app| {
        let before = (app.is_current, app.is_busy());
        change(app);
        app.advance();
        if !std::mem::replace(&mut app.refresh_due, true) {
            dom::after(REFRESH_MS, || update(|app| app.refresh_due = false));
        }
        before != (app.is_current, app.is_busy())
    });
    if is_news {
        update(|_| {});
    }
}

fn request_frame(app: &mut App) {
    if std::mem::replace(&mut app.frame_requested, true) {
        return;
    }
    let render = Closure::once_into_js(|| {
        APP.with_borrow_mut(|app| {
            app.frame_requested = false;
            if !figure::one_at_a_time(|| views::render(app)) {
                request_frame(app);
            }
        });
    });
    dom::window().request_animation_frame(render.unchecked_ref()).unwrap_throw();
}

impl App {
    /// Drops what the controls have made stale, and starts on what they ask for.
    pub fn replan(&mut self) {
        self.replan_with(&[]);
    }

    /// As [`Self::replan`], with plans that are already there for some of the modes.
    pub fn replan_with(&mut self, given: &[Arc<Plan>]) {
        let replays = std::mem::take(&mut self.inputs.replays);
        self.is_current = false;
        self.pool.cancel(Owner::Comparison);
        dom::set_text("notice", "");
        controls::render(&self.inputs);
        match controls::scenario(&self.inputs) {
            Ok(scenario) => {
                alert::clear();
                self.pool.start(Owner::Comparison, Comparison::batch(&scenario, given, &replays));
                search::keep_frontier_of(&mut self.pool, &scenario);
                asymmetry::start(&mut self.pool, &scenario);
            }
            Err(alert) => {
                self.pool.cancel(Owner::Asymmetry);
                self.pool.cancel(Owner::Frontier);
                alert.show();
            }
        }
    }

    /// Keeps the workers busy, and takes in what they have found.
    fn advance(&mut self) {
        self.pool.dispatch();
        self.adopt_plans();
        self.study.iter_mut().for_each(|study| study.harvest(&mut self.pool));
    }

    /// Puts the newest plans on screen, once every mode has one.
    fn adopt_plans(&mut self) {
        let is_shown = |job: &&Job| {
            self.is_current && self.comparison.as_ref().is_some_and(|shown| shown.is_of(&job.batch))
        };
        let job = self.pool.job(Owner::Comparison).filter(|job| !is_shown(job));
        if let Some(next) = job.and_then(|job| Comparison::of(&job.batch, &self.inputs)) {
            if self.comparison.is_none() {
                pool::end_ration_after(FIRST_DRAWING_MS);
            }
            self.focus.follow(self.comparison.as_ref(), &next);
            (self.comparison, self.is_current) = (Some(next), true);
        }
    }

    /// The plans on screen, once they answer the controls and can no longer change.
    pub fn final_plans(&self) -> &[Arc<Plan>] {
        let shown = self.comparison.as_ref().filter(|_| self.is_current && !self.is_busy());
        shown.map_or(&[], |shown| &shown.plans)
    }

    pub fn is_busy(&self) -> bool {
        let is_open = |job: &Job| job.is_working() && !Comparison::is_finished(&job.batch);
        self.opening > 0 || self.pool.job(Owner::Comparison).is_some_and(is_open)
    }
}
