//! Converts the fields to the core's settings, and back.

use contraflow_core::model::settings::{
    self, Entries, GBPS_LIKE_A_SLOT, Options, Section, Setting,
};
use contraflow_core::model::{Mode, Project, Reach};
use contraflow_core::sweeps::Variable;
use contraflow_formats::writers;

use crate::state::choices;
use crate::state::drawing::{Drawing, DrawnDemand};
use crate::state::fields::{self, Values, tick_text};
use crate::state::shape::{OWN_LAYOUT, Shape, WEIGHT_FIELDS};

/// The state of a setting's control, given the other settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ControlState {
    Active,
    /// A hidden or disabled setting is left out of the project.
    Hidden,
    Disabled,
    /// The setting has no effect, but is passed on, so that a method which cannot honour it refuses.
    Idle,
}

impl ControlState {
    pub fn of(setting: &Setting, options: &Options) -> Self {
        let of_one_unit = [
            &settings::REACH,
            &settings::SKIP_UNREACHABLE,
            &settings::MODULATIONS,
            &settings::THRESHOLD,
        ];
        let of_generated_demands = [&settings::REQUESTS, &settings::MIN_SLOTS];
        match setting.section {
            Section::Optimiser if options.solver.method.is_greedy() => Self::Hidden,
            _ if options.applies(setting) => Self::Active,
            Section::Optimiser | Section::Listed | Section::Noise => Self::Hidden,
            _ if *setting == settings::MAX_COST => Self::Hidden,
            _ if of_one_unit.contains(&setting) => Self::Hidden,
            _ if of_generated_demands.contains(&setting) => Self::Disabled,
            _ => Self::Idle,
        }
    }

    pub fn is_in_project(self) -> bool {
        matches!(self, Self::Active | Self::Idle)
    }
}

/// The settings as far as they can be read, which is enough to find each [`ControlState`].
pub fn options(values: &Values, is_listed: bool) -> Options {
    let mut entries = Entries::default();
    for setting in settings::ALL {
        if let Some(text) = entry(setting, values, is_listed) {
            entries.set(setting, text);
        }
    }
    let mut options = Options::read_leniently(&entries);
    options.is_listed = is_listed;
    options
}

/// The settings that the fields give to the project.
pub fn entries(values: &Values, is_listed: bool) -> Entries {
    let options = options(values, is_listed);
    let mut entries = Entries::default();
    for setting in settings::ALL {
        if ControlState::of(setting, &options).is_in_project()
            && let Some(text) = entry(setting, values, is_listed)
        {
            entries.set(setting, text);
        }
    }
    entries
}

fn entry(setting: &Setting, values: &Values, is_listed: bool) -> Option<String> {
    let text = |name| String::from(values.get(name));
    let filled = |name| Some(text(name)).filter(|text| !text.is_empty());
    let has_layout = values.get("cores") == OWN_LAYOUT;
    match Shape::of(setting) {
        Shape::ForEachDesign => None,
        Shape::Plain if may_be_empty(setting) => filled(setting.name),
        Shape::Size if is_listed => filled("list-x"),
        Shape::Plain | Shape::Size => Some(text(setting.name)),
        Shape::Asymmetry if is_listed => filled("list-ar"),
        Shape::Asymmetry => values.is_ticked("fix-ar").then(|| text("ar")),
        Shape::Cores => (!has_layout).then(|| text("cores")),
        Shape::Layout => has_layout.then(|| text("layout")),
        Shape::Unit => Some(tick_text(in_gbps(values)).into()),
        Shape::Weights => Some(WEIGHT_FIELDS.map(text).join(",")),
    }
}

fn may_be_empty(setting: &Setting) -> bool {
    !setting.unset.is_empty() || fields::named(setting.name).is_some_and(|it| it.default.is_empty())
}

/// Makes the fields describe a project, apart from its network and its list of demands. Fields with no
/// bearing on the project stay as they are.
pub fn describe(values: &mut Values, project: &Project) {
    let rules = &project.question.rules;
    let entries = writers::settings::entries(project);
    let mut options = Options::read_leniently(&entries);
    options.is_listed = project.question.demands.traffic().is_none();
    set_unit(values, rules.in_gbps());
    for setting in settings::ALL {
        if ControlState::of(setting, &options).is_in_project() {
            set_entry(values, setting, entries.get(setting), &options);
        }
    }
    if !options.is_listed {
        values.reset("demands");
    }
    if rules.mode != Mode::Counter {
        values.reset(settings::MAX_FIBRES.name);
        values.reset(settings::MAX_COST.name);
    }
    if let Some(switch) = choices::mode_switch(rules.mode) {
        values.set(switch, "1");
    }
}

/// Sets a setting's fields. `given` is none if the setting has the core's default.
fn set_entry(values: &mut Values, setting: &Setting, given: Option<&str>, options: &Options) {
    let text = options.text(setting).unwrap_or_default();
    match (Shape::of(setting), given) {
        (Shape::ForEachDesign | Shape::Unit, _) | (Shape::Layout, None) => {}
        (Shape::Size, _) if options.is_listed => values.set("list-x", given.unwrap_or_default()),
        (Shape::Asymmetry, _) if options.is_listed => values.set("list-ar", &text),
        (Shape::Asymmetry, None) => values.set("fix-ar", "0"),
        (Shape::Asymmetry, Some(ar)) => {
            values.set("fix-ar", "1");
            values.set("ar", ar);
        }
        (Shape::Layout, Some(layout)) => set_layout(values, layout),
        (Shape::Weights, _) => {
            for (name, weight) in WEIGHT_FIELDS.into_iter().zip(text.split(',')) {
                values.set(name, weight);
            }
        }
        (Shape::Plain, Some(given)) => values.set(setting.name, given),
        (Shape::Plain, None) if may_be_empty(setting) => values.set(setting.name, ""),
        (Shape::Plain, None) if text.is_empty() => values.reset(setting.name),
        (Shape::Plain | Shape::Size | Shape::Cores, _) => values.set(setting.name, &text),
    }
}

/// Sets a field as its control does, with the others that follow from it.
pub fn enter(values: &mut Values, name: &str, text: &str) {
    match name {
        "unit" => return set_unit(values, text == "gbps"),
        "layout" => return set_layout(values, text),
        "fix-ar" => return fix_asymmetry(values, text == "1"),
        _ => values.set(name, text),
    }
    match name {
        "sandbox-cores" => values.reset("pattern"),
        "over" => values.set("values", usual_values(values)),
        "story" => {
            for name in ["demand", "choice", "placed"] {
                values.reset(name);
            }
        }
        "demand" => values.reset("choice"),
        _ => {}
    }
}

/// Toggles the fixed asymmetry, under which X counts both directions. X changes to keep the load.
fn fix_asymmetry(values: &mut Values, is_fixed: bool) {
    let number = |name| values.get(name).parse::<u32>().ok();
    let x = number(settings::X.name).filter(|_| is_fixed != values.is_ticked("fix-ar"));
    let least = number(settings::MIN_SLOTS.name).unwrap_or(1);
    if let Some(x) = x {
        let x = if is_fixed { x.saturating_mul(2) } else { x.div_ceil(2).max(least) };
        values.set(settings::X.name, &x.to_string());
    }
    values.set("fix-ar", tick_text(is_fixed));
}

pub fn set_layout(values: &mut Values, layout: &str) {
    values.set("layout", layout);
    values.set("cores", OWN_LAYOUT);
}

pub fn in_gbps(values: &Values) -> bool {
    values.get("unit") == "gbps"
}

pub fn unit(options: &Options) -> &'static str {
    if options.rules.in_gbps() { "Gb/s" } else { "slots" }
}

/// Changes the unit, and converts sizes and a sweep's values so that the load stays about the same.
pub fn set_unit(values: &mut Values, to_gbps: bool) {
    if to_gbps == in_gbps(values) {
        return;
    }
    let has_usual_values = values.get("values") == usual_values(values);
    values.set("unit", if to_gbps { "gbps" } else { "slots" });
    values.reset(settings::SCALE.name);
    // The table's reaches are too short for a continent.
    values.set(settings::REACH.name, if to_gbps { Reach::Noise } else { Reach::Table }.name());
    if has_usual_values {
        values.set("values", usual_values(values));
    }
    let convert = if to_gbps { u32::saturating_mul } else { u32::div_ceil };
    for name in [settings::X.name, settings::MIN_SLOTS.name, "list-x"] {
        if let Ok(size) = values.get(name).parse() {
            values.set(name, &convert(size, GBPS_LIKE_A_SLOT).to_string());
        }
    }
    if let Some(mut drawing) = Drawing::read(values).filter(|it| !it.demands.is_empty()) {
        let factor = f64::from(GBPS_LIKE_A_SLOT);
        for DrawnDemand { size, .. } in &mut drawing.demands {
            *size = if to_gbps { *size * factor } else { *size / factor };
        }
        drawing.write(values);
    }
}

pub fn swept_variable(values: &Values) -> Variable {
    values.get("over").parse().unwrap_or(Variable::X)
}

pub fn usual_values(values: &Values) -> &'static str {
    choices::usual_values(swept_variable(values), in_gbps(values))
}
