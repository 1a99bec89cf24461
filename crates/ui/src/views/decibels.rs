//! Crosstalk in dB: the worst lightpaths, the distribution, and what disturbs one lightpath.

use contraflow_core::model::Mode;
use contraflow_core::model::physics::Leakage;
use contraflow_figures::Target;
use contraflow_figures::drawings::{link, plots};
use contraflow_figures::text::tables;
use contraflow_figures::text::words::{self, counted};

use crate::platform::{app, dom};
use crate::state::comparison::Comparison;
use crate::state::design::Design;
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::memo;

pub fn bind() {
    figure::bind("decibels", Handlers::NONE);
    for &mode in Mode::ALL {
        let button = dom::add_classed(&dom::get("worst"), "button", mode.name());
        dom::set(&button, "id", format!("worst-{mode}"));
        app::on(&button.id(), "click", move |state| pin_worst(state, mode));
    }
}

fn pin_worst(state: &mut State, mode: Mode) {
    if let Some(design) = state.shown.as_ref().and_then(|shown| shown.design(mode))
        && let Some(index) = design.worst_lightpath()
        && let Some(lightpath) = design.plan.lightpath(index)
    {
        state.focus.choose_link(lightpath.segment.cores[0].hop.link());
        state.focus.pinned = Some(Target::Lightpath { mode, index });
        state.focus.shows_slots = true;
    }
}

pub fn draw(state: &State) {
    let Some(shown) = &state.shown else { return };
    // One core has no crosstalk, but its signal still has noise.
    let has_figures = shown.cores() > 1 || shown.designs[0].plan.rules.in_gbps();
    let is_wanted = has_figures && (state.needs_decibels() || dom::is_open("physical"));
    dom::show("decibels-panel", is_wanted);
    if !is_wanted {
        return;
    }
    if memo::is_new("decibels", shown.stamp) {
        write_summary(shown);
    }
    figure::draw("decibels", shown.stamp, |width| {
        let plans = Vec::from_iter(shown.designs.iter().map(|it| (&it.plan, it.decibels())));
        let mut chart = plots::decibels(&plans);
        // When noise decides the formats, each lightpath has a threshold of its own.
        chart.x.marks.retain(|_| shown.designs[0].quality(0).is_none());
        chart.scene(width, 300.0)
    });
    let pinned = match state.focus.pinned {
        Some(Target::Lightpath { mode, index }) => Some((mode, index)),
        _ => None,
    };
    if memo::is_new("sources", (shown.stamp, pinned)) {
        let design = shown.design_or_first(pinned.map(|(mode, _)| mode));
        let index = pinned.map(|(_, index)| index).or_else(|| design.worst_lightpath());
        write_sources(design, index.unwrap_or(0));
    }
}

fn write_summary(shown: &Comparison) {
    for &mode in Mode::ALL {
        let button = format!("worst-{mode}");
        dom::show(&button, shown.design(mode).is_some());
        if let Some(design) = shown.design(mode) {
            let worst = words::worst_signal(&design.plan, design.decibels());
            dom::set_text(&button, &format!("{}: {worst}", design.title()));
        }
    }
    let plan = &shown.designs[0].plan;
    let count = counted(plan.unserved.len(), "demand");
    dom::show("unserved", !plan.unserved.is_empty());
    dom::set_text("unserved-title", &format!("Unserved, out of all reach: {count}"));
    dom::set_table(&dom::get("unserved-table"), &tables::unserved(plan), 500);
}

fn write_sources(design: &Design, index: usize) {
    let plan = &design.plan;
    let signal = design.quality(index).map(|quality| {
        let [figures, sources] =
            [words::quality, words::noise_sources].map(|words| words(&quality));
        format!("With crosstalk: {figures}. Its noise comes from: {sources}.")
    });
    dom::show("signal", signal.is_some());
    let heading = if signal.is_some() { "signal quality" } else { "crosstalk in dB" };
    dom::set_text("signal", &signal.unwrap_or_default());
    dom::set_text("decibels-title", &format!("Estimated {heading}"));
    let Some(lightpath) = plan.lightpath(index) else { return };
    let Ok(leakage) = Leakage::new(plan) else { return };
    let level = leakage.decibels(index).map_or("none".into(), words::decibels);
    let name = link::describe(plan, lightpath).replace('\n', ". ");
    let design = design.title();
    dom::set_text(
        "sources-title",
        &format!("{design}, {name}. Crosstalk in its worst slot: {level}."),
    );
    let disturbers = tables::disturbers(plan, &leakage.worst_leaks(index));
    dom::set_table(&dom::get("sources"), &disturbers, 60);
}
