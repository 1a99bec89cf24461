use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Options;
use super::value::Value;
use crate::model::diagnostic::capitalised;
use crate::model::refusal::{in_range, within};
use crate::model::{Cure, Diagnostic, Refusal, Unit};

/// All that there is to say about one setting. Its default is that of its field.
#[non_exhaustive]
pub struct Setting {
    /// The id of the control, and the field of a link.
    pub name: &'static str,
    /// The words beside the setting's control.
    pub label: &'static str,
    /// What the setting is called within a sentence.
    pub noun: &'static str,
    /// The unit is empty if the setting has none, or has the unit of the demands.
    pub unit: &'static str,
    pub help: &'static str,
    /// What having no value means, if it may have none.
    pub unset: &'static str,
    pub kind: Kind,
    pub section: Section,
    pub(super) scope: Scope,
    /// Whether the setting bears on nothing but crosstalk in dB.
    pub(super) is_for_decibels: bool,
    /// The field that holds the value. A table has none, as `contraflow-formats` reads it.
    pub(super) field: Option<fn(&mut Options) -> &mut dyn Value>,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind {
    Flag,
    Whole {
        least: u64,
        most: u64,
    },
    /// Three whole numbers, with commas between.
    Triple {
        least: u64,
        most: u64,
    },
    Number {
        least: f64,
        most: f64,
    },
    /// Any numbers, with commas between.
    Numbers,
    /// Two whole numbers, as in `25..100`.
    Range,
    /// Gives each choice's name and title.
    Choice(fn() -> Vec<(&'static str, &'static str)>),
    Text,
    /// The text of a table, which the command line takes from a file.
    Table,
}

/// Where a setting stands in the form and in `--help`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Section {
    /// The settings on the first screen.
    Main,
    /// The settings for listed demands.
    Listed,
    /// The settings for `search` and `exact`.
    Optimiser,
    /// What a network that is to be built asks.
    Building,
    More,
    Physical,
    /// The settings for reach by noise.
    Noise,
    /// The settings of a simulation: the first that a user needs, and the rest.
    Live,
    MoreLive,
}

/// When a setting has an effect.
pub(super) enum Scope {
    Always,
    /// Unless the test holds, the setting has no effect and the user is told so. The words say what
    /// the setting is for.
    Only(fn(&Options) -> bool, &'static str),
    /// Unless the test holds, the method refuses the setting. The words name the methods that take it.
    Methods(fn(&Options) -> bool, &'static str),
}

impl Setting {
    /// The setting's name on the command line.
    pub fn flag(&self) -> &'static str {
        self.name.trim_start_matches("live-")
    }

    pub fn default_text(&self, in_gbps: bool) -> Option<String> {
        Options::usual(Unit::gbps_if(in_gbps)).text(self)
    }

    /// The note for a user who has given the setting in vain.
    pub fn idle_because(&'static self, reason: &str) -> Diagnostic {
        let cause = format!("{} has no effect: {reason}.", capitalised(self.noun));
        Diagnostic::new(cause, [Cure::LeaveOut(self)]).about(self)
    }

    pub(super) fn check_range(&self, options: &Options) -> Result<(), Refusal> {
        let text = options.text(self).unwrap_or_default();
        match self.kind {
            Kind::Whole { least, most } | Kind::Triple { least, most } => {
                let mut values = text.split(',').filter_map(|word| word.parse::<u64>().ok());
                values.try_for_each(|value| in_range(self.name, self.noun, value, least, most))
            }
            Kind::Number { least, most } => text
                .parse()
                .map_or(Ok(()), |value| within(self.name, self.noun, value, least, most)),
            Kind::Flag
            | Kind::Numbers
            | Kind::Range
            | Kind::Choice(_)
            | Kind::Text
            | Kind::Table => Ok(()),
        }
    }

    /// Checks a range that depends on other settings.
    pub(crate) fn check_within(&self, value: u32, least: u64, most: u32) -> Result<(), Refusal> {
        in_range(self.name, self.noun, value, least, most)
    }

    pub(super) fn check_support(&self, options: &Options) -> Result<(), Refusal> {
        match self.scope {
            Scope::Methods(holds, instead) if !holds(options) && options.is_changed(self) => {
                Err(Refusal::Unsupported {
                    option: self.name,
                    method: options.solver.method,
                    instead,
                })
            }
            _ => Ok(()),
        }
    }
}

impl Kind {
    /// What the text of such a setting must be.
    pub(crate) fn expected(self) -> String {
        match self {
            Self::Flag => "1 or 0".into(),
            Self::Whole { least, most } => format!("a whole number from {least} to {most}"),
            Self::Triple { .. } => "three whole numbers, such as 100,10,1".into(),
            Self::Number { .. } => "a number".into(),
            Self::Numbers => "numbers with commas between".into(),
            Self::Range => "two whole numbers from 1 up, the lower first, such as 25..100".into(),
            Self::Choice(choices) => {
                let names = Vec::from_iter(choices().into_iter().map(|(name, _)| name));
                format!("one of {}", names.join(", "))
            }
            Self::Text | Self::Table => "some text".into(),
        }
    }
}

// A setting is known by its name, in messages between workers too.

impl PartialEq for Setting {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

impl Serialize for Setting {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}

impl<'de> Deserialize<'de> for &'static Setting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        super::named(&name).ok_or_else(|| serde::de::Error::custom("no such setting"))
    }
}
