//! Each view binds its events once, and draws itself from the state.

pub mod asymmetry;
mod focus;
mod keep;
mod link;
mod map;
pub mod reading;
pub mod search;
pub mod verdict;

pub use self::focus::Focus;
use crate::app::App;
use crate::figure;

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
}

pub fn render(app: &App) {
    if let Some(comparison) = &app.comparison {
        map::render(comparison, &app.focus);
        link::render(comparison, &app.focus);
    }
    keep::render(app);
    search::render(app);
    asymmetry::render(app);
}
