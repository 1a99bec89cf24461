//! Settings as the user gave them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ALL, Setting, live};

/// The settings that were given, as text, right or wrong. A flag is `1` or `0`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entries(BTreeMap<String, String>);

impl Entries {
    pub fn get(&self, setting: &Setting) -> Option<&str> {
        self.0.get(setting.name).map(String::as_str)
    }

    pub fn set(&mut self, setting: &Setting, text: impl Into<String>) {
        self.0.insert(setting.name.into(), text.into());
    }

    pub fn remove(&mut self, setting: &Setting) {
        self.0.remove(setting.name);
    }

    /// The entries of a project, in the order of its table.
    pub fn iter(&self) -> impl Iterator<Item = (&'static Setting, &str)> {
        ALL.iter().filter_map(|&setting| Some((setting, self.get(setting)?)))
    }

    /// The entries of a simulation, in the order of its table.
    pub(super) fn live(&self) -> impl Iterator<Item = (&'static Setting, &str)> {
        live::ALL.iter().filter_map(|&setting| Some((setting, self.get(setting)?)))
    }
}
