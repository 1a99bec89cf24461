//! The page's fields. Each has one name, as a control's id and in a link, and holds text.
//!
//! A link leaves out a field that has its default, so the defaults are part of the link's format.

use std::sync::LazyLock;

use contraflow_core::model::settings::{self, Kind, Setting};
use contraflow_core::model::{Catalogue, Method, Mode};
use contraflow_core::simulation::Policy;
use contraflow_core::sweeps::Variable;
use contraflow_formats::writers::physical;

use crate::state::choices;
use crate::state::shape::{Shape, WEIGHT_FIELDS};

pub struct Field {
    pub name: String,
    pub default: String,
    pub part: Part,
    /// Whether the field is a checkbox, which holds `1` or `0`.
    pub is_tick: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// The fields that the plans depend on.
    Project,
    /// The choice of what is shown, the sweep's form, and an exercise.
    Page,
    /// The lesson's controls. A change makes no undo step.
    Lesson,
    /// How the page fills the window. A change makes no undo step, and outlasts undo.
    Window,
}

pub fn all() -> &'static [Field] {
    static ALL: LazyLock<Vec<Field>> = LazyLock::new(declare);
    &ALL
}

pub fn named(name: &str) -> Option<&'static Field> {
    all().iter().find(|field| field.name == name)
}

/// A field's default text, which is empty if there is no such field.
pub fn usual(name: &str) -> &'static str {
    named(name).map_or("", |field| &field.default)
}

fn declare() -> Vec<Field> {
    let mut fields = vec![
        Part::Page.text("view", "plan"),
        Part::Project.text("network", "nsfnet"),
        Part::Project.text("demands", "generated"),
        Part::Project.tick("keep", false),
        Part::Project.text("drawn-name", "My network"),
        Part::Project.tick("on-globe", false),
        Part::Project.text("drawn-nodes", ""),
        Part::Project.text("drawn-links", ""),
        Part::Project.text("drawn-link-names", ""),
        Part::Project.text("drawn-link-lines", ""),
        Part::Project.text("drawn-demands", ""),
        Part::Page.tick("editing", false),
        Part::Window.tick("wide", false),
        Part::Page.text("baseline", ""),
        Part::Page.text("study", ""),
        Part::Page.text("simulation", ""),
        Part::Page.text("live-policy", Policy::Priced.name()),
    ];
    for setting in settings::ALL {
        fields.extend(of_setting(setting));
    }
    for setting in settings::live::ALL {
        fields.push(Part::Page.text(setting.name, &default_of(setting)));
    }
    for &mode in Mode::ALL {
        fields.extend(choices::mode_switch(mode).map(|name| Part::Project.tick(name, false)));
        let is_usual = choices::mode_tick(mode).is_usual;
        fields.push(Part::Page.tick(&choices::tick_field(mode.name()), is_usual));
    }
    for &method in Method::ALL {
        let is_usual = choices::method_tick(method).is_usual;
        fields.push(Part::Page.tick(&choices::tick_field(method.name()), is_usual));
    }
    fields.extend([
        Part::Page.text("over", Variable::X.name()),
        Part::Page.text("values", choices::usual_values(Variable::X, false)),
        Part::Page.text("seeds", "5"),
        Part::Page.text("sweep-orders", "20"),
        Part::Page.text("sweep-seconds", "1"),
        Part::Page.text("step", "1"),
        Part::Page.text("part", "a"),
        Part::Lesson.text("story", "example"),
        Part::Lesson.text("sandbox-cores", "7"),
        Part::Lesson.text("larger", "8"),
        Part::Lesson.text("demand", ""),
        Part::Lesson.text("choice", ""),
        Part::Lesson.text("placed", ""),
        Part::Lesson.text("pattern", ""),
        Part::Lesson.text("leak-km", "1500"),
        Part::Lesson.tick("leak-opposed", false),
        Part::Lesson.text("severed", ""),
        Part::Lesson.tick("backups", false),
        Part::Lesson.text("arrived", "60"),
        Part::Lesson.text("load", "40"),
        Part::Page.text("question", ""),
        Part::Page.text("task", ""),
        Part::Page.text("task-mode", Mode::Counter.name()),
        Part::Page.text("lock", ""),
        Part::Page.text("free", ""),
        Part::Page.tick("hide", false),
        Part::Page.text("attempt", ""),
        Part::Page.text("checked", ""),
    ]);
    fields
}

fn of_setting(setting: &Setting) -> Vec<Field> {
    let part = Part::Project;
    let default = default_of(setting);
    let own =
        Field { is_tick: matches!(setting.kind, Kind::Flag), ..part.text(setting.name, &default) };
    match Shape::of(setting) {
        Shape::ForEachDesign => Vec::new(),
        Shape::Plain | Shape::Cores | Shape::Layout => vec![own],
        Shape::Size => vec![own, part.text("list-x", "")],
        Shape::Asymmetry => vec![part.tick("fix-ar", true), own, part.text("list-ar", "")],
        Shape::Unit => vec![part.text("unit", "slots")],
        Shape::Weights => {
            let weights = WEIGHT_FIELDS.into_iter().zip(default.split(','));
            weights.map(|(name, weight)| part.text(name, weight)).collect()
        }
    }
}

/// A setting's default on the page, which for a few settings differs from the core's.
fn default_of(setting: &Setting) -> String {
    let own = [
        (&settings::AR, "3".into()),
        (&settings::TIME_LIMIT, "10".into()),
        (&settings::live::REQUESTS, "10000".into()),
        // The guard band is empty, so that its default follows the unit.
        (&settings::GUARD, String::new()),
        (&settings::MODULATIONS, physical::write_modulations(&Catalogue::default().formats)),
        (&settings::LAYOUT, "x,y\n0,0\n40,0\n80,0".into()),
    ];
    let found = own.into_iter().find(|(known, _)| *known == setting);
    found.map(|(_, text)| text).or_else(|| setting.default_text(false)).unwrap_or_default()
}

impl Part {
    fn text(self, name: &str, default: &str) -> Field {
        Field { name: name.into(), default: default.into(), part: self, is_tick: false }
    }

    fn tick(self, name: &str, is_ticked: bool) -> Field {
        Field { is_tick: true, ..self.text(name, tick_text(is_ticked)) }
    }
}

pub fn tick_text(is_ticked: bool) -> &'static str {
    if is_ticked { "1" } else { "0" }
}

/// The text of every field, right or wrong.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Values(Vec<String>);

impl Default for Values {
    fn default() -> Self {
        Self(all().iter().map(|field| field.default.clone()).collect())
    }
}

impl Values {
    pub fn iter(&self) -> impl Iterator<Item = (&'static Field, &str)> {
        all().iter().zip(self.0.iter().map(String::as_str))
    }

    pub fn get(&self, name: &str) -> &str {
        place_of(name).map_or("", |place| &self.0[place])
    }

    pub fn is_ticked(&self, name: &str) -> bool {
        self.get(name) == "1"
    }

    pub fn set(&mut self, name: &str, text: &str) {
        if let Some(place) = place_of(name) {
            let text = if all()[place].is_tick { tick_text(text == "1") } else { text };
            self.0[place] = text.into();
        }
    }

    pub fn reset(&mut self, name: &str) {
        if let Some(field) = named(name) {
            self.set(name, &field.default);
        }
    }

    pub fn of_part(&self, part: Part) -> impl Iterator<Item = (&'static str, &str)> {
        let fields = self.iter().filter(move |(field, _)| field.part == part);
        fields.map(|(field, text)| (field.name.as_str(), text))
    }
}

fn place_of(name: &str) -> Option<usize> {
    let place = all().iter().position(|field| field.name == name);
    debug_assert!(place.is_some(), "there is no field {name}");
    place
}
