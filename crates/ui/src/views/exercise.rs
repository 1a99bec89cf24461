//! An exercise as the student sees it.

use contraflow_core::model::{Aim, Project};
use web_sys::Event;

use crate::platform::{app, dom};
use crate::state::edit::{self, Edit};
use crate::state::exercise::{self, Exercise, Task};
use crate::state::page::State;
use crate::state::score::{self, Score};
use crate::state::{painter, statement};
use crate::views::{memo, tabs};

const MOST_LINKS: usize = 200;
const MOST_ROWS: usize = 1000;
/// The id of each tool, and whether its click on the map removes a fibre.
const TOOLS: [(&str, bool); 2] = [("tool-lay", false), ("tool-take", true)];

pub fn bind() {
    app::on("exercise-end", "click", |state| edit::update(state, Edit::EndExercise));
    app::on("reveal", "click", |state| {
        let exercise = Exercise(state.values());
        let (mode, hides) = (exercise.mode(), exercise.hides_answer());
        state.focus.mode = Some(mode);
        edit::update(state, Edit::set("hide", u8::from(!hides)));
    });
    app::on("check", "click", |state| {
        edit::update(state, Edit::set("checked", Exercise(state.values()).attempt()));
    });
    for (id, takes_back) in TOOLS {
        app::on(id, "click", move |state| state.focus.takes_back = takes_back);
    }
    app::on_input("guess", |state, text| edit::update(state, Edit::Type("attempt", text.into())));
    dom::listen(&dom::get("laid"), "input", |event: Event| {
        let link = dom::attribute_of_target(&event, "data-link").and_then(|link| link.parse().ok());
        let count = dom::entered(&event).parse().map_or(0, |count: f64| count as u32);
        app::update(move |state| {
            let links = state.placed_network().map_or(0, |placed| placed.network.links.len());
            let attempt =
                Exercise(state.values()).with_fibres(links, link.unwrap_or(links), |_| count);
            edit::update(state, Edit::set("attempt", attempt));
        });
    });
}

pub fn show(state: &State) {
    let exercise = Exercise(state.values());
    let task = exercise.task();
    let is_about_a_plan = matches!(task, Some(Task::Lay | Task::Guess));
    dom::set_mode("exercising", exercise.is_set());
    dom::set_mode("handing-in", task.is_some());
    dom::set_mode("answer-hidden", exercise.hides_answer());
    dom::show("exercise-panel", exercise.is_set());
    dom::show("attempt-panel", is_about_a_plan);
    dom::enable("sandbox-cores", task != Some(Task::Pattern));
    dom::show("laying-tools", exercise.is_laying() && state.editor.is_none());
    dom::enable("reset", !exercise.is_set() || !exercise.attempt().is_empty());
    if !exercise.is_set() {
        return;
    }
    let view = tabs::view(state.values());
    if memo::is_new("exercise", view) {
        _ = dom::get(&format!("{view}-view")).prepend_with_node_1(&dom::get("exercise-panel"));
    }
    dom::set_text("exercise-question", state.values().get("question"));
    dom::set_text(
        "reveal",
        if exercise.hides_answer() { "Show the answer" } else { "Hide the answer" },
    );
    for (id, takes_back) in TOOLS {
        dom::set(&dom::get(id), "aria-pressed", takes_back == state.focus.takes_back);
    }
    dom::show("handing-in", task.is_some());
    dom::show("guess-field", task == Some(Task::Guess));
    dom::show("laying", task == Some(Task::Lay));
    let is_by_cost = state.draft().options().rules.minimise == Aim::Cost;
    dom::set_text(
        "guess-label",
        if is_by_cost { "The least cost is" } else { "The fewest fibres are" },
    );
    let obstacle = exercise::obstacle(state.fault(), state.finished(), exercise.mode());
    let obstacle = obstacle.filter(|_| is_about_a_plan);
    dom::show("unsolvable", obstacle.is_some());
    dom::set_text("unsolvable-reason", &obstacle.unwrap_or_default());
    let pattern = painter::pattern(state.values());
    dom::set_mode("partly-lit", task == Some(Task::Pattern) && !painter::is_full(&pattern));
    dom::set_value("guess", exercise.attempt());
    dom::enable("check", !exercise.attempt().is_empty() && !exercise.is_checked());
    let score = match score::of(state) {
        Some(Score { points, reason }) => format!("{points} of 100 points. {reason}"),
        None if !exercise.is_checked() => String::new(),
        None => state.alert().map_or("Checking…".into(), |alert| alert.message.clone()),
    };
    dom::set_text("score", &score);
    dom::set_text("answer", &score::answer(state).unwrap_or_default());
    if let Some(project) = state.project().filter(|_| is_about_a_plan) {
        show_statement(state, project, exercise);
    }
}

fn show_statement(state: &State, project: &Project, exercise: Exercise) {
    let network = &project.question.network;
    let best = state.current().and_then(|result| result.design(exercise.mode()));
    let answer = best.filter(|_| !exercise.hides_answer());
    let job = state.current().map(|result| result.job);
    let widths = state.finished().and(best).map(|best| &best.plan);
    let key = (job, exercise.mode(), answer.map(|it| &it.fibres_by_link), widths.is_some());
    if memo::is_new("givens", key) {
        dom::set_text("givens", &statement::rules(project, exercise.mode()));
        // The links' limits are a part of the question, whatever is handed in.
        let terms = |link| {
            format!("{}: {}.", network.link_name(link), statement::link_terms(project, link))
        };
        let links = (0..network.links.len().min(MOST_LINKS))
            .filter(|_| exercise.task() == Some(Task::Guess));
        dom::set_text("given-links", &Vec::from_iter(links.map(terms)).join(" "));
        dom::set_table(&dom::get("given-demands"), &statement::demands(project, widths), MOST_ROWS);
        let laid = dom::get("laid");
        dom::clear(&laid);
        for link in 0..network.links.len().min(MOST_LINKS) {
            let given = exercise::given_fibres(project, link);
            let terms = statement::link_terms(project, link);
            let best = answer
                .map(|it| format!("; best: {}", it.fibres_by_link[link].saturating_sub(given)))
                .unwrap_or_default();
            let label = dom::add(&laid, "label", "");
            let name = dom::add(&label, "span", &network.link_name(link));
            dom::add(&name, "small", &(terms + &best));
            let step = &exercise.step().to_string();
            let attributes = [
                ("type", "number"),
                ("min", "0"),
                ("step", step),
                ("data-link", &link.to_string()),
            ];
            dom::add_with(&label, "input", "", &attributes);
        }
    }
    let fibres = exercise.fibres(network.links.len());
    for (input, count) in dom::all("#laid input").zip(&fibres) {
        if *count > 0 || !dom::has_focus(&input) {
            dom::fill(&input, &count.to_string());
        }
    }
    let total = best.map(|best| format!("Your fibres: {}", score::laid_words(&best.plan, &fibres)));
    dom::set_text("laid-total", &total.unwrap_or("Your fibres".into()));
}
