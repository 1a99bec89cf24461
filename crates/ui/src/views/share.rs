//! Shares the page's link, as it is or as an exercise.

use contraflow_core::model::{Aim, Method, Mode, settings};
use contraflow_figures::text::words::counted;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::platform::{address, app, dom};
use crate::state::edit::{self, Edit};
use crate::state::exercise::{self, Exercise};
use crate::state::page::State;
use crate::state::{link, statement};

pub fn bind() {
    app::on("share", "click", |state| share(state));
    for &mode in &[Mode::Counter, Mode::Co] {
        dom::add_option(&dom::get("set-mode"), mode.name(), mode.title());
    }
    for id in ["set-exercise", "make-exercise"] {
        app::on(id, "click", |state| ask_for_exercise(state));
    }
    for id in ["set-task", "set-mode"] {
        app::on(id, "input", |_| {});
    }
    app::on("set-done", "click", |state| {
        edit::update(state, Edit::Set(exercise_fields(state)));
        // Wait for the exercise's dialog to close.
        dom::after(0, || app::read(share));
    });
}

/// An exercise that is scored needs a plan to be scored against.
pub fn show(state: &State) {
    dom::enable("make-exercise", !Exercise(state.values()).is_set());
    if !dom::is_open("exercise-dialog") {
        return;
    }
    let mode = dom::input("set-mode").value().parse().unwrap_or(Mode::Counter);
    let obstacle = exercise::obstacle(state.fault(), state.finished(), mode);
    let obstacle = state.lack().map(String::from).or(obstacle);
    let obstacle =
        obstacle.filter(|_| ["lay", "guess"].contains(&&dom::input("set-task").value()[..]));
    dom::show("set-obstacle", obstacle.is_some());
    dom::enable("set-done", obstacle.is_none());
    dom::set_text("set-reason", &obstacle.unwrap_or_default());
}

fn ask_for_exercise(state: &State) {
    let is_in_lesson = state.values().get("view") == "lesson";
    dom::offer("set-lay", !is_in_lesson);
    dom::offer("set-guess", !is_in_lesson);
    dom::offer("set-pattern", is_in_lesson);
    dom::set_value("set-task", if is_in_lesson { "" } else { "lay" });
    let demands = state.project().and_then(|it| it.demands().ok()).map_or(0, |all| all.len());
    dom::show("set-warning", !is_in_lesson && demands > statement::MOST_LISTED);
    dom::set_text("set-demands", &counted(demands, "demand"));
    dom::show_dialog("exercise-dialog");
}

fn exercise_fields(state: &State) -> Vec<(&'static str, String)> {
    let text = |id| dom::input(id).value();
    let free = Vec::from_iter(
        dom::all("#set-free :checked").filter_map(|tick| tick.get_attribute("value")),
    );
    let task = text("set-task");
    let has_laid_fibres = state.placed_network().is_some_and(|placed| {
        placed.network.links.iter().any(|link| link.duct.installed > Some(0))
    });
    // Only cost tells laid fibres from new ones.
    let needs_cost = task == "lay" && has_laid_fibres;
    let is_by_cost = needs_cost || state.draft().options().rules.minimise == Aim::Cost;
    let question = Some(text("set-question")).filter(|it| !it.trim().is_empty());
    let mut fields = vec![
        ("question", question.unwrap_or(usual_question(&task, is_by_cost).into())),
        ("task-mode", text("set-mode")),
        ("lock", "all".into()),
        ("free", free.join(",")),
        ("hide", u8::from(dom::input("set-hide").checked()).to_string()),
    ];
    fields.extend(["attempt", "checked", "editing", "wide"].map(|name| (name, String::new())));
    match task.as_str() {
        "pattern" => fields.extend([("step", "1".into()), ("pattern", String::new())]),
        // A score is against the optimum, which a search finds the same for every student without a clock.
        "lay" | "guess" if state.draft().options().solver.method != Method::Exact => {
            fields.extend([
                (settings::METHOD.name, Method::Search.name().into()),
                (settings::TIME_LIMIT.name, String::new()),
                ("view", "plan".into()),
            ])
        }
        _ => {}
    }
    if needs_cost {
        fields.push((settings::MINIMISE.name, Aim::Cost.name().into()));
    }
    fields.push(("task", task));
    fields
}

fn usual_question(task: &str, is_by_cost: bool) -> &'static str {
    match task {
        "lay" if is_by_cost => "Lay the cheapest network that carries these demands.",
        "lay" => "Lay as few fibres as will carry these demands.",
        "guess" if is_by_cost => "What does the cheapest network for these demands cost?",
        "guess" => "How few fibres will carry these demands?",
        "pattern" => "Turn the cores so that the crosstalk is as low as it can be.",
        _ => "What do you expect the result to be?",
    }
}

fn share(state: &State) {
    const TOO_LARGE: &str = "Your network or demands are too large for a link. Send the project file instead, which holds everything.";
    let is_exercise = Exercise(state.values()).is_set();
    let contents = match is_exercise {
        true => "It holds the exercise, and any attempt at it.",
        false => "It holds the settings, and the chosen network and demands.",
    };
    let is_whole = link::is_whole(state.draft());
    let address = address::shareable(state);
    dom::show("share-link", is_whole);
    dom::show("share-files", !is_whole);
    dom::show("set-exercise", !is_exercise);
    dom::set_value("share-link", &address);
    dom::show_dialog("share-dialog");
    if !is_whole {
        return dom::set_text("share-note", TOO_LARGE);
    }
    dom::set_text("share-note", &format!("Copy this link. {contents}"));
    dom::input("share-link").select();
    if dom::window().is_secure_context() {
        let copying = JsFuture::from(dom::window().navigator().clipboard().write_text(&address));
        spawn_local(async move {
            if copying.await.is_ok() {
                dom::set_text("share-note", &format!("The link is copied. {contents}"));
            }
        });
    }
}
