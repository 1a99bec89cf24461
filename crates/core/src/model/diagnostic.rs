//! An error or a note as data. The cause reads the same everywhere; each front end words the cures,
//! as only it knows whether a setting is a flag or a control.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::settings::Setting;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The setting at fault, if it is one.
    pub setting: Option<&'static Setting>,
    /// The cause, in whole sentences.
    pub cause: String,
    /// The cures, any one of which will do.
    pub cures: Vec<Cure>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cure {
    Raise(&'static Setting),
    RaiseTo(&'static Setting, u64),
    Lower(&'static Setting),
    /// A setting and what to choose for it, such as "an even number".
    Choose(&'static Setting, String),
    /// A setting and the text of the value to give it.
    Set(&'static Setting, String),
    TurnOn(&'static Setting),
    LeaveOut(&'static Setting),
    /// Anything else, such as "split the demand".
    Do(String),
}

impl Diagnostic {
    pub fn new(cause: impl Into<String>, cures: impl IntoIterator<Item = Cure>) -> Self {
        Self { setting: None, cause: cause.into(), cures: cures.into_iter().collect() }
    }

    pub fn about(self, setting: &'static Setting) -> Self {
        Self { setting: Some(setting), ..self }
    }

    /// The cause, and then the cures as one sentence. `word` gives a phrase such as "lower X".
    pub fn worded(&self, word: impl Fn(&Cure) -> String) -> String {
        if self.cures.is_empty() {
            return self.cause.clone();
        }
        let cures = Vec::from_iter(self.cures.iter().map(word)).join(", or ");
        format!("{} {}.", self.cause, capitalised(&cures))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.worded(Cure::to_string))
    }
}

impl std::error::Error for Diagnostic {}

impl Cure {
    /// The setting that the cure changes.
    pub fn setting(&self) -> Option<&'static Setting> {
        match *self {
            Self::Raise(setting)
            | Self::RaiseTo(setting, _)
            | Self::Lower(setting)
            | Self::Choose(setting, _)
            | Self::Set(setting, _)
            | Self::TurnOn(setting)
            | Self::LeaveOut(setting) => Some(setting),
            Self::Do(_) => None,
        }
    }
}

/// Writes a cure in words that belong to no front end.
impl fmt::Display for Cure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Raise(setting) => write!(formatter, "raise {}", setting.noun),
            Self::RaiseTo(setting, least) => {
                write!(formatter, "raise {} to {least} or more", setting.noun)
            }
            Self::Lower(setting) => write!(formatter, "lower {}", setting.noun),
            Self::Choose(_, what) => write!(formatter, "choose {what}"),
            Self::Set(setting, value) => write!(formatter, "set {} to {value}", setting.noun),
            Self::TurnOn(setting) => write!(formatter, "turn on {}", setting.noun),
            Self::LeaveOut(setting) => write!(formatter, "leave out {}", setting.noun),
            Self::Do(action) => formatter.write_str(action),
        }
    }
}

/// The phrase with its first letter a capital, unless that is a symbol such as α.
pub(super) fn capitalised(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
