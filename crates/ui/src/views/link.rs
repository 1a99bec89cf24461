//! The fibres of the chosen link, in each mode.

use contraflow_core::model::{Hop, Mode};
use contraflow_figures::Target;
use contraflow_figures::drawings::link::{LinkFigure, describe, fibres_per_page};
use contraflow_figures::text::words::decibels;

use crate::platform::{app, dom};
use crate::state::comparison::Comparison;
use crate::state::focus::Focus;
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::{lesson, memo};

const FIGURES: [(&str, Mode); 3] =
    [("link-counter", Mode::Counter), ("link-co", Mode::Co), ("link-one-way", Mode::OneWay)];

pub fn bind() {
    let handlers = Handlers {
        point: |state, target| state.focus.pointed = target,
        pick: |state, target| {
            state.focus.pinned = Some(target).filter(|_| state.focus.pinned != Some(target));
            state.focus.shows_slots = true;
        },
    };
    for (id, _) in FIGURES {
        figure::bind(id, handlers);
    }
    app::on("why", "click", |state| {
        if let Some(Target::Lightpath { mode, index }) = state.focus.pinned {
            lesson::explain(state, mode, index);
        }
    });
    app::on("slots-view", "click", |State { focus, .. }| {
        focus.shows_slots ^= true;
        focus.pinned = None;
    });
    app::on_input("link", |state, link| state.focus.choose_link(link.parse().unwrap_or(0)));
    for (id, step) in [("page-back", -1), ("page-on", 1)] {
        app::on(id, "click", move |state| {
            if let Some(shown) = &state.shown {
                state.focus.page = page(shown, &state.focus).saturating_add_signed(step);
            }
        });
    }
}

/// The fibres in the link, in the design that has most there.
fn most_fibres(shown: &Comparison, focus: &Focus) -> u32 {
    shown.designs.iter().map(|design| design.fibres_by_link[focus.link]).max().unwrap_or(0)
}

fn pages(shown: &Comparison, focus: &Focus) -> u32 {
    most_fibres(shown, focus).div_ceil(fibres_per_page(shown.cores())).max(1)
}

fn page(shown: &Comparison, focus: &Focus) -> u32 {
    focus.page.min(pages(shown, focus) - 1)
}

pub fn show(state: &State) {
    let Some(shown) = &state.shown else { return };
    if memo::is_new("links", shown.network_stamp) {
        dom::set_options("link", shown.network().link_names().into_iter().enumerate());
    }
    dom::set_value("link", state.focus.link);
    dom::show("link-panel", state.focus.cut.is_none());
    dom::set_class(&dom::get("link-panel"), "slots", state.focus.shows_slots);
    dom::set_text("slots-view", if state.focus.shows_slots { "Show cores" } else { "Show slots" });
    for (id, is_forward) in [("way-forward", true), ("way-backward", false)] {
        let (from, to) = shown.network().ends(Hop::new(state.focus.link, is_forward));
        let [from, to] = [from, to].map(|node| shown.network().name(node));
        dom::set_text(id, &format!("{from} → {to}"));
    }
    // The lesson follows only a plan that answers the settings.
    let pinned = match state.focus.pinned {
        Some(Target::Lightpath { mode, .. }) => state.current().and_then(|it| it.design(mode)),
        _ => None,
    };
    dom::show("why", pinned.is_some_and(|design| design.has_story));
}

pub fn draw(State { shown, focus, .. }: &State) {
    let Some(shown) = shown else { return };
    const HINT: &str = "Each bar is a lightpath: the slots that carry one demand along its whole route. Click one to ask about it.";
    let has_backups = shown.designs[0].plan.has_backups();
    let hint = || format!("{HINT}{}", if has_backups { " Thin bars are backups." } else { "" });
    dom::set_text("pinned", &pinned_words(shown, focus).unwrap_or_else(hint));
    let page = page(shown, focus);
    let pages = pages(shown, focus);
    dom::show("pages", pages > 1);
    dom::set_text("page", &format!("{} of {pages}", page + 1));
    FIGURES.into_iter().for_each(|(id, mode)| dom::show(id, shown.design(mode).is_some()));
    for (id, mode) in FIGURES {
        let Some(design) = shown.design(mode) else { continue };
        let height = if focus.shows_slots { 0.0 } else { figure::size(id).1 };
        let key = memo::hash((shown.stamp, focus.link, page, focus.lit(), height as u32));
        figure::animate_on(id, (shown.job, focus.link));
        figure::draw_or_print(id, key, &|width, is_for_print| {
            let figure =
                LinkFigure { plan: &design.plan, link: focus.link, page, lit: focus.lit() };
            let plain = LinkFigure { lit: None, ..figure };
            match (focus.shows_slots, is_for_print) {
                (true, true) => plain.print(width),
                (true, false) => figure.scene(width),
                (false, true) => plain.printed_sections(width),
                (false, false) => figure.sections(most_fibres(shown, focus), (width, height)),
            }
        });
    }
}

fn pinned_words(shown: &Comparison, focus: &Focus) -> Option<String> {
    let Target::Lightpath { mode, index } = focus.pinned? else { return None };
    let design = shown.design(mode)?;
    let words = describe(&design.plan, design.plan.lightpath(index)?).replace('\n', ". ");
    let margin = design.quality(index).map(|quality| decibels(quality.margin_db()));
    let margin = margin.map(|margin| format!(". Margin with crosstalk: {margin}"));
    const NO_STORY: &str = ". “Why here?” follows only plans by first fit or least cost, with nothing set under “Cost and protection”.";
    Some(words + &margin.unwrap_or_default() + if design.has_story { "" } else { NO_STORY })
}
