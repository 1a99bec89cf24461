//! An error in the page's words, with the control at fault.

use contraflow_core::model::settings::{self, Kind, Setting};
use contraflow_core::model::{Cure, Diagnostic, Method};

use crate::state::shape::{Shape, control_of};

/// The control that stands for the files, and for any fault without a control of its own.
pub const FILES: &str = "network";

#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Alert {
    /// The id of the control at fault. The element `<id>-field` contains the control.
    pub control: &'static str,
    pub message: String,
    pub remedies: Vec<Remedy>,
}

/// A fix that takes one click.
#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Remedy {
    pub label: String,
    pub fields: Vec<(&'static str, String)>,
}

/// The fields of a case that the exact method solves in a moment.
const SMALL_CASE: [(&str, &str); 10] = [
    ("network", "n6s8"),
    ("demands", "generated"),
    ("unit", "slots"),
    ("cores", "7"),
    ("requests", "16"),
    ("slots", "8"),
    ("x", "5"),
    ("min-slots", "2"),
    ("fix-ar", "1"),
    ("ar", "3"),
];

impl Alert {
    pub fn about(control: &'static str, message: impl Into<String>) -> Self {
        Self { control, message: message.into(), remedies: Vec::new() }
    }

    pub fn about_files(message: impl Into<String>) -> Self {
        Self::about(FILES, message)
    }

    pub fn of(diagnostic: &Diagnostic, is_listed: bool) -> Self {
        let control = diagnostic.setting.and_then(|setting| control_of(setting, is_listed));
        let remedies = diagnostic.cures.iter().flat_map(remedies).collect();
        Self { remedies, ..Self::about(control.unwrap_or(FILES), worded(diagnostic)) }
    }
}

fn remedies(cure: &Cure) -> Vec<Remedy> {
    let remedy = |label: &str, fields: &[(&'static str, &str)]| Remedy {
        label: label.into(),
        fields: fields.iter().map(|&(name, text)| (name, text.into())).collect(),
    };
    let text = match cure {
        Cure::Choose(setting, what) if **setting == settings::METHOD && what.contains("search") => {
            let search = remedy("Use Search", &[(setting.name, Method::Search.name())]);
            let is_too_large = what == "the method search";
            let small = is_too_large.then(|| remedy("Try it on a small case", &SMALL_CASE));
            return small.into_iter().chain([search]).collect();
        }
        Cure::TurnOn(_) => "1".into(),
        Cure::Set(_, text) => text.clone(),
        Cure::RaiseTo(_, least) => least.to_string(),
        _ => return Vec::new(),
    };
    let setting = cure.setting().filter(|setting| Shape::of(setting) == Shape::Plain);
    let label = |setting: &Setting| match cure {
        Cure::TurnOn(_) => setting.label.into(),
        _ => format!("Set “{}” to {text}", setting.label),
    };
    setting.map(|setting| remedy(&label(setting), &[(setting.name, &text)])).into_iter().collect()
}

pub fn worded(diagnostic: &Diagnostic) -> String {
    diagnostic.worded(|cure| match cure {
        Cure::Raise(setting) => format!("raise {}", name(setting)),
        Cure::RaiseTo(setting, least) => format!("raise {} to {least} or more", name(setting)),
        Cure::Lower(setting) => format!("lower {}", name(setting)),
        Cure::Choose(setting, what) if diagnostic.setting != Some(setting) => {
            format!("choose {what} under {}", name(setting))
        }
        Cure::Set(setting, value) => match setting.kind {
            Kind::Choice(choices) => {
                let title = choices()
                    .into_iter()
                    .find(|(name, _)| name == value)
                    .map_or(&value[..], |(_, title)| title);
                format!("choose “{title}” under {}", name(setting))
            }
            _ => format!("set {} to {value}", name(setting)),
        },
        Cure::TurnOn(setting) if **setting == settings::GBPS => {
            "choose Gb/s under “Demands are in”".into()
        }
        Cure::LeaveOut(setting) if **setting == settings::GBPS => {
            "choose slots under “Demands are in”".into()
        }
        Cure::TurnOn(setting) => format!("tick {}", name(setting)),
        Cure::LeaveOut(setting) if matches!(setting.kind, Kind::Flag) => {
            format!("untick {}", name(setting))
        }
        Cure::LeaveOut(setting) => match setting.default_text(false) {
            Some(usual) => format!("set {} back to {usual}", name(setting)),
            None => format!("clear {}", name(setting)),
        },
        other => other.to_string(),
    })
}

/// A setting's name in a message. X and AR have several labels, so they go by their letters.
fn name(setting: &Setting) -> String {
    if [&settings::X, &settings::AR].contains(&setting) {
        setting.noun.into()
    } else {
        format!("“{}”", setting.label)
    }
}
