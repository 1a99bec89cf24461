//! Crosstalk in dB: the worst lightpaths, the distribution, and what disturbs one lightpath.

use std::cell::RefCell;

use contraflow_core::physics::Leakage;
use contraflow_core::{Mode, Plan};
use contraflow_figures::words::{self, counted};
use contraflow_figures::{Target, link, plots, tables};

use crate::app::App;
use crate::comparison::Comparison;
use crate::dom;
use crate::figure::{self, Handlers};

/// What is on screen, which is too slow to work out for every frame.
#[derive(Default)]
struct Shown {
    stamp: Option<u64>,
    levels: Vec<Vec<Option<f64>>>,
    chosen: Option<(Mode, usize)>,
}

thread_local! {
    static SHOWN: RefCell<Shown> = RefCell::default();
}

pub fn bind() {
    figure::bind("decibels", Handlers::NONE);
    for (place, &mode) in Mode::ALL.iter().enumerate() {
        let button = dom::add(&dom::get("worst"), "button", "");
        dom::set(&button, "id", format!("worst-{mode}"));
        dom::set(&button, "class", mode);
        dom::on(&button.id(), "click", move |app| {
            let index = SHOWN.with_borrow(|shown| worst(shown.levels.get(place)?));
            if let Some(((index, _), comparison)) = index.zip(app.comparison.as_ref()) {
                app.focus
                    .choose_link(comparison.plans[place].lightpaths[index].cores[0].hop.link());
                app.focus.pinned = Some(Target::Lightpath { mode, index });
            }
        });
    }
}

fn worst(levels: &[Option<f64>]) -> Option<(usize, f64)> {
    levels
        .iter()
        .enumerate()
        .filter_map(|(index, level)| Some((index, (*level)?)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

pub fn render(app: &App) {
    let Some(comparison) = &app.comparison else { return };
    let physics = &comparison.plans[0].settings.physics;
    let is_wanted =
        dom::get("physical").has_attribute("open") || physics.in_gbps || physics.crosstalk_limit;
    dom::show("decibels-panel", is_wanted);
    if is_wanted {
        SHOWN.with_borrow_mut(|shown| {
            if shown.stamp.replace(comparison.stamp) != Some(comparison.stamp) {
                (shown.levels, shown.chosen) =
                    (comparison.plans.iter().map(|plan| plan.decibels()).collect(), None);
                render_summary(comparison, &shown.levels);
            }
            let plans = Vec::from_iter(
                comparison
                    .plans
                    .iter()
                    .zip(&shown.levels)
                    .map(|(plan, levels)| (&**plan, &levels[..])),
            );
            figure::draw("decibels", comparison.stamp, |width| {
                plots::decibels(&plans).scene(width, 300.0)
            });
            let chosen = match app.focus.pinned {
                Some(Target::Lightpath { mode, index }) => (mode, index),
                _ => (Mode::Counter, worst(&shown.levels[0]).map_or(0, |(index, _)| index)),
            };
            if let Some(plan) =
                comparison.plan(chosen.0).filter(|_| shown.chosen.replace(chosen) != Some(chosen))
            {
                render_sources(plan, chosen.1);
            }
        });
    }
}

fn render_summary(comparison: &Comparison, levels: &[Vec<Option<f64>>]) {
    Mode::ALL
        .iter()
        .for_each(|&mode| dom::show(&format!("worst-{mode}"), comparison.plan(mode).is_some()));
    for (plan, levels) in comparison.plans.iter().zip(levels) {
        let mode = plan.settings.mode;
        dom::set_text(
            &format!("worst-{mode}"),
            &format!("{}: {}", mode.title(), words::worst_crosstalk(plan, levels)),
        );
    }
    let plan = &comparison.plans[0];
    dom::show("unserved", !plan.unserved.is_empty());
    dom::set_text(
        "unserved-title",
        &format!("Unserved, out of all reach: {}", counted(plan.unserved.len(), "demand")),
    );
    dom::set_table(&dom::get("unserved-table"), &tables::unserved(plan), 500);
}

fn render_sources(plan: &Plan, index: usize) {
    let Ok(leakage) = Leakage::new(plan) else { return };
    let level = leakage.decibels(index).map_or("no crosstalk".into(), words::decibels);
    let name = link::describe(plan, &plan.lightpaths[index]).replace('\n', ". ");
    dom::set_text(
        "sources-title",
        &format!("{}, {name}. In its worst slot: {level}.", plan.settings.mode.title()),
    );
    dom::set_table(
        &dom::get("sources"),
        &tables::disturbers(plan, &leakage.worst_sources(index)),
        60,
    );
}
