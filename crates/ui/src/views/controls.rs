//! Builds the controls that follow from the core's tables: one for each plain setting, and the
//! lists of methods, modes, policies and what a sweep may change.

use contraflow_core::model::settings::{self, Kind, Section, Setting};
use contraflow_core::model::{Method, Mode};
use contraflow_core::simulation::Policy;
use contraflow_core::sweeps::Variable;
use contraflow_figures::text::words;
use web_sys::{Element, HtmlElement};

use crate::platform::dom;
use crate::state::choices::{self, Tick};
use crate::state::shape::{self, Shape};
use crate::state::{fields, live};

pub fn build() {
    for setting in settings::ALL.iter().chain(settings::live::ALL) {
        place(setting);
    }
    dom::set(&dom::get(settings::REQUESTS.name), "step", 2);
    for &method in Method::ALL {
        dom::add_option(&dom::get("method"), method.name(), choices::method_option(method));
        add_sweep_tick("sweep-methods", method.name(), choices::method_tick(method));
    }
    for &mode in Mode::ALL {
        dom::add_option(&dom::get("story"), mode.name(), choices::story_option(mode));
        add_sweep_tick("sweep-modes", mode.name(), choices::mode_tick(mode));
    }
    for policy in Policy::ALL.iter().rev() {
        dom::add_option(&dom::get(live::POLICY), policy.name(), words::policy(*policy));
    }
    let policies = Vec::from_iter(Policy::ALL.iter().map(|policy| policy.name()));
    dom::add_option(&dom::get(live::POLICY), &policies.join(","), "Compare all");
    for &variable in Variable::ALL {
        dom::add_option(&dom::get("over"), variable.name(), choices::variable_option(variable));
    }
}

fn place(setting: &Setting) {
    let Some(control) = shape::control_of(setting, false) else { return };
    let section = dom::get(match setting.section {
        Section::Main => "main-settings",
        Section::Listed => "listed-settings",
        Section::Optimiser => "optimiser-settings",
        Section::Building => "building-settings",
        Section::Physical => "physical-settings",
        Section::Noise => "noise-settings",
        Section::Live => "live-settings",
        Section::MoreLive => "more-live-settings",
        _ => "more-settings",
    });
    match dom::find(&format!("{control}-field")) {
        None => add_field(&section, setting),
        // index.html has this setting's field, which only needs moving into order.
        Some(field) if matches!(Shape::of(setting), Shape::Unit | Shape::Weights) => {
            _ = section.append_child(&field);
        }
        Some(_) => {}
    }
}

fn add_field(section: &Element, setting: &Setting) {
    let name = setting.name;
    let field = dom::add(section, "div", "");
    dom::set(&field, "id", format!("{name}-field"));
    let is_wide = matches!(setting.kind, Kind::Flag | Kind::Table | Kind::Numbers)
        || matches!(setting.section, Section::Live | Section::MoreLive);
    dom::set(&field, "class", if is_wide { "field" } else { "field inline" });
    let control = match setting.kind {
        Kind::Flag => add_tick(&field, setting.label),
        _ => {
            dom::set(&dom::add(&field, "label", &label(setting)), "for", name);
            add_control(&field, setting)
        }
    };
    name_control(&control, name);
    dom::set(&control, "aria-describedby", format!("{name}-hint"));
    dom::set(&dom::add(&field, "small", &hint(setting)), "id", format!("{name}-hint"));
}

fn label(Setting { label, unit, .. }: &Setting) -> String {
    if unit.is_empty() { (*label).into() } else { format!("{label}, {unit}") }
}

fn hint(setting: &Setting) -> String {
    let addition = match setting.kind {
        Kind::Table => " Edit it, or open a file like it.",
        _ if [&settings::MAX_FIBRES, &settings::MAX_COST].contains(&setting) => {
            " It holds for the counter-propagating design."
        }
        _ => "",
    };
    format!("{}{addition}", setting.help)
}

fn add_control(field: &Element, setting: &Setting) -> HtmlElement {
    let add_input = |kind| {
        let input = dom::add(field, "input", "");
        dom::set(&input, "type", kind);
        dom::set(&input, "placeholder", setting.unset);
        input
    };
    let add_number = |least: f64, step| {
        let input = add_input("number");
        dom::set(&input, "min", least);
        dom::set(&input, "step", step);
        input
    };
    match setting.kind {
        Kind::Whole { least, .. } => add_number(least as f64, "1"),
        Kind::Number { least, .. } => add_number(least, "any"),
        Kind::Choice(choices) => {
            let select = dom::add(field, "select", "");
            if !setting.unset.is_empty() {
                dom::add_option(&select, "", setting.unset);
            }
            for (name, title) in choices() {
                dom::add_option(&select, name, title);
            }
            select
        }
        Kind::Table => {
            let lines = fields::named(setting.name).map_or(0, |it| it.default.lines().count());
            let area = dom::add(field, "textarea", "");
            dom::set(&area, "rows", lines + 1);
            dom::set(&area, "spellcheck", false);
            area
        }
        _ => add_input("text"),
    }
}

pub fn add_tick(parent: &Element, text: &str) -> HtmlElement {
    let label = dom::add_classed(parent, "label", "check");
    let tick = dom::add(&label, "input", "");
    dom::set(&tick, "type", "checkbox");
    dom::add(&label, "span", text);
    tick
}

fn add_sweep_tick(group: &str, mode_or_method: &str, tick: Tick) {
    name_control(&add_tick(&dom::get(group), tick.label), &choices::tick_field(mode_or_method));
}

fn name_control(control: &Element, name: &str) {
    dom::set(control, "id", name);
    dom::set(control, "name", name);
}
