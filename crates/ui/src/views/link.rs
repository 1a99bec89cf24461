//! The fibres of the chosen link, in each mode.

use contraflow_figures::Target;
use contraflow_figures::link::{LinkFigure, describe, fibres_per_page};

use super::Focus;
use crate::comparison::Comparison;
use crate::dom;
use crate::figure::{self, Handlers};

const FIGURES: [&str; 3] = ["link-counter", "link-co", "link-one-way"];

pub fn bind() {
    let handlers = Handlers {
        point: |app, target| app.focus.pointed = target,
        pick: |app, target| {
            app.focus.pinned = Some(target).filter(|_| app.focus.pinned != Some(target))
        },
    };
    FIGURES.into_iter().for_each(|id| _ = figure::bind(id, handlers));
    dom::on("why", "click", |app| {
        if let Some(Target::Lightpath { mode, index }) = app.focus.pinned {
            super::lesson::explain(app, mode, index);
        }
    });
    dom::on("link", "change", |app| app.focus.choose_link(dom::value("link").parse().unwrap_or(0)));
    for (id, step) in [("page-back", -1), ("page-on", 1)] {
        dom::on(id, "click", move |app| {
            if let Some(comparison) = &app.comparison {
                app.focus.page = paging(comparison, &app.focus).0.saturating_add_signed(step);
            }
        });
    }
}

/// The page to show, and the number of pages.
fn paging(comparison: &Comparison, focus: &Focus) -> (u32, u32) {
    let most = comparison.fibres_by_link.iter().map(|fibres| fibres[focus.link]).max();
    let pages =
        most.unwrap_or(0).div_ceil(fibres_per_page(comparison.plans[0].settings.cores)).max(1);
    (focus.page.min(pages - 1), pages)
}

pub fn render(comparison: &Comparison, focus: &Focus) {
    let ((page, pages), link, lit) = (paging(comparison, focus), focus.link, focus.lit());
    if dom::value("link") != link.to_string() {
        dom::set_value("link", link);
    }
    dom::show("link-one-way", comparison.plans.len() > 2);
    let pinned = match focus.pinned {
        Some(Target::Lightpath { mode, index }) => comparison.plan(mode).map(|plan| (plan, index)),
        _ => None,
    };
    dom::show("why", pinned.is_some_and(|(plan, _)| plan.summary.order.is_some()));
    let words =
        pinned.map(|(plan, index)| describe(plan, &plan.lightpaths[index]).replace('\n', ". "));
    dom::set_text("pinned", words.as_deref().unwrap_or("Each bar is a lightpath; click one to ask about it. Its pale part is held but was not asked for."));
    dom::show("pages", pages > 1);
    dom::set_text("page", &format!("{} of {pages}", page + 1));
    for (id, plan) in FIGURES.into_iter().zip(&comparison.plans) {
        figure::draw(id, (comparison.stamp, link, page, lit), |width| {
            LinkFigure { plan, link, page, lit }.scene(width)
        });
    }
}
