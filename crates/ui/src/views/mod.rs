//! Each view binds its events once, and draws itself from the state.

pub mod asymmetry;
mod decibels;
mod focus;
mod keep;
mod lesson;
mod link;
mod map;
pub mod reading;
pub mod search;
mod studies;
pub mod verdict;

pub use self::focus::Focus;
pub use self::lesson::Lesson;
use crate::app::App;
use crate::{dom, figure, link as address};

const VIEWS: [&str; 3] = ["plan", "studies", "lesson"];

pub fn bind() {
    figure::load_fonts();
    figure::follow_window();
    verdict::bind();
    keep::bind();
    reading::bind();
    map::bind();
    link::bind();
    search::bind();
    asymmetry::bind();
    decibels::bind();
    studies::bind();
    lesson::bind();
    for view in VIEWS {
        dom::on(&format!("to-{view}"), "click", move |app| {
            address::turn_to(app, &[("view", view)])
        });
    }
}

/// Shows the chosen view. Unlike the drawing, this does not wait for a frame.
pub fn switch() -> &'static str {
    let chosen =
        show_tab("view", &VIEWS, "page", |view| [format!("{view}-view"), format!("to-{view}")]);
    dom::document().body().inspect(|body| dom::set(body, "data-view", chosen));
    chosen
}

/// Shows the tab that a control names, or else the first, and marks its button as the current `kind`.
/// `ids` gives a tab's panel and its button.
fn show_tab(
    control: &str,
    tabs: &[&'static str],
    kind: &str,
    ids: fn(&str) -> [String; 2],
) -> &'static str {
    let wanted = dom::value(control);
    let chosen = tabs.iter().copied().find(|&tab| tab == wanted).unwrap_or(tabs[0]);
    for &tab in tabs {
        let [panel, button] = ids(tab);
        dom::show(&panel, tab == chosen);
        dom::set(&dom::get(&button), "aria-current", if tab == chosen { kind } else { "false" });
    }
    chosen
}

pub fn render(app: &mut App) {
    keep::render(app);
    match switch() {
        "lesson" => lesson::render(app),
        "studies" => studies::render(app),
        _ => {
            if let Some(comparison) = &app.comparison {
                map::render(comparison, &app.focus);
                link::render(comparison, &app.focus);
            }
            decibels::render(app);
            search::render(app);
            asymmetry::render(app);
        }
    }
}
