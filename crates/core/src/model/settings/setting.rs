use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Options;
use super::value::Value;
use crate::model::diagnostic::capitalised;
use crate::model::error::{in_range, within};
use crate::model::{Cure, Diagnostic, Error, Refusal};

/// All that there is to say about one setting. Its default is that of its field.
#[non_exhaustive]
pub struct Setting {
    /// The id of the control, and the field of a link.
    pub name: &'static str,
    /// Beside its control.
    pub label: &'static str,
    /// Within a sentence.
    pub noun: &'static str,
    /// Empty if it has none, or if that is the unit of the demands.
    pub unit: &'static str,
    pub help: &'static str,
    /// What having no value means, if it may have none.
    pub unset: &'static str,
    pub kind: Kind,
    pub section: Section,
    pub(super) scope: Scope,
    /// Whether it bears on nothing but crosstalk in dB.
    pub(super) is_for_decibels: bool,
    /// None for a table, which `contraflow-formats` reads.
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
    /// On the first screen.
    Main,
    /// For listed demands.
    Listed,
    /// For `search` and `exact`.
    Optimiser,
    /// What a network that is to be built asks.
    Building,
    More,
    Physical,
    /// For reach by noise.
    Noise,
    /// For a simulation: the first that a user needs, and the rest.
    Live,
    MoreLive,
}

/// When a setting has an effect.
pub(super) enum Scope {
    Always,
    /// Elsewhere it is idle, and the user is told so. The words say what it is for.
    Only(fn(&Options) -> bool, &'static str),
    /// Other methods refuse it. The words name those that take it.
    Methods(fn(&Options) -> bool, &'static str),
}

impl Setting {
    /// Its name on the command line.
    pub fn flag(&self) -> &'static str {
        self.name.trim_start_matches("live-")
    }

    /// Its value; none if it is not set, or is a table.
    pub fn text(&self, options: &Options) -> Option<String> {
        self.field?(&mut options.clone()).text()
    }

    pub fn default_text(&self, in_gbps: bool) -> Option<String> {
        self.field?(&mut Options::usual(in_gbps)).text()
    }

    pub(super) fn set(&self, options: &mut Options, text: &str) -> Option<()> {
        self.field.map_or(Some(()), |field| field(options).set(text))
    }

    pub(super) fn read(&'static self, options: &mut Options, text: &str) -> Result<(), Refusal> {
        self.set(options, text)
            .ok_or_else(|| Refusal::Unreadable { setting: self, text: text.into() })
    }

    pub(super) fn is_changed(&self, options: &Options) -> bool {
        // The unit is the one setting that its own default cannot depend on.
        let in_gbps = options.settings.physics.in_gbps && *self != super::GBPS;
        self.text(options) != self.default_text(in_gbps)
    }

    /// Whether it has an effect beside these other values.
    pub fn applies(&self, options: &Options) -> bool {
        match self.scope {
            Scope::Always => true,
            Scope::Only(holds, _) | Scope::Methods(holds, _) => holds(options),
        }
    }

    /// The note for a user who has given it, if it has no effect.
    pub fn idle(&'static self, options: &Options) -> Option<Diagnostic> {
        match self.scope {
            Scope::Only(holds, words) | Scope::Methods(holds, words) if !holds(options) => {
                Some(self.idle_because(&format!("it is only for {words}")))
            }
            _ => None,
        }
    }

    /// As [`Self::idle`], for a result that does not state crosstalk in dB.
    pub fn idle_without_decibels(&'static self, options: &Options) -> Option<Diagnostic> {
        let shapes_noise = [&super::LOSS, &super::SPAN].contains(&self);
        let is_idle = self.is_for_decibels
            && !options.settings.physics.crosstalk_limit
            && !(shapes_noise && super::MARGIN.applies(options));
        is_idle.then(|| self.idle_because("here it is only for the crosstalk limit"))
    }

    /// The note for a user who has given it in vain.
    pub fn idle_because(&'static self, reason: &str) -> Diagnostic {
        let cause = format!("{} has no effect: {reason}.", capitalised(self.noun));
        Diagnostic::new(cause, [Cure::LeaveOut(self)]).about(self)
    }

    pub(crate) fn check_range(&self, options: &Options) -> Result<(), Error> {
        let text = self.text(options).unwrap_or_default();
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

    /// For a range that depends on other settings.
    pub(crate) fn check_within(&self, value: u32, least: u64, most: u32) -> Result<(), Error> {
        in_range(self.name, self.noun, value, least, most)
    }

    pub(crate) fn check_support(&self, options: &Options) -> Result<(), Error> {
        match self.scope {
            Scope::Methods(holds, instead) if !holds(options) && self.is_changed(options) => {
                Err(Error::Unsupported {
                    option: self.name,
                    method: options.settings.method,
                    instead,
                })
            }
            _ => Ok(()),
        }
    }
}

impl Kind {
    /// What its text must be.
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
