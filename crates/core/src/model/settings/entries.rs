//! Settings as the user gave them, and as values.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ALL, GBPS, Setting, live};
use crate::model::physics::GBPS_LIKE_A_SLOT;
use crate::model::{Live, Refusal, Rules, Settings, Traffic};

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

    /// Those of a project, in the order of its table.
    pub fn iter(&self) -> impl Iterator<Item = (&'static Setting, &str)> {
        ALL.iter().filter_map(|&setting| Some((setting, self.get(setting)?)))
    }

    /// The values, with defaults for those not given. Ranges are checked with the whole project.
    pub fn read(&self) -> Result<Options, Refusal> {
        let mut options = self.defaults();
        for (setting, text) in self.iter() {
            setting.read(&mut options, text)?;
        }
        Ok(options)
    }

    /// The same for the settings of a simulation.
    pub fn read_live(&self) -> Result<Live, Refusal> {
        let mut options = Options::default();
        for setting in live::ALL {
            self.get(setting).map_or(Ok(()), |text| setting.read(&mut options, text))?;
        }
        Ok(options.live)
    }

    /// As [`Self::read`], with defaults for what cannot be read too: for a form that is half filled.
    pub fn read_leniently(&self) -> Options {
        let mut options = self.defaults();
        for (setting, text) in self.iter() {
            setting.set(&mut options, text);
        }
        options
    }

    fn defaults(&self) -> Options {
        Options::usual(self.get(&GBPS) == Some("1"))
    }
}

/// The value of every setting: a project without its network and its list of demands.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    pub settings: Settings,
    pub rules: Rules,
    pub traffic: Traffic,
    /// Whether demands come from a list. The next two are for those alone.
    pub is_listed: bool,
    pub scale: Option<f64>,
    pub both_ways: bool,
    pub(crate) live: Live,
}

impl Options {
    /// The defaults, some of which depend on the unit of the demands.
    pub fn usual(in_gbps: bool) -> Self {
        let mut usual = Self::default();
        usual.settings.physics.in_gbps = in_gbps;
        usual.settings.guard = usual.settings.physics.usual_guard();
        if in_gbps {
            usual.traffic.x *= GBPS_LIKE_A_SLOT;
            usual.traffic.min_slots *= GBPS_LIKE_A_SLOT;
        }
        usual
    }

    /// With the usual traffic.
    pub fn of(settings: &Settings, rules: &Rules) -> Self {
        let usual = Self::usual(settings.physics.in_gbps);
        Self { settings: settings.clone(), rules: rules.clone(), ..usual }
    }

    /// The fewest entries that give these values, tables apart.
    pub fn entries(&self) -> Entries {
        let mut entries = Entries::default();
        for setting in ALL {
            if let Some(text) = setting.text(self).filter(|_| setting.is_changed(self)) {
                entries.set(setting, text);
            }
        }
        entries
    }
}

impl Live {
    /// Each setting that differs from its default, with its text.
    pub fn changed(&self) -> Vec<(&'static Setting, String)> {
        let options = self.as_options();
        let changed = live::ALL.iter().filter(|setting| setting.is_changed(&options));
        changed.filter_map(|&setting| Some((setting, setting.text(&options)?))).collect()
    }

    pub(crate) fn check_ranges(&self) -> Result<(), Refusal> {
        let options = self.as_options();
        Ok(live::ALL.iter().try_for_each(|setting| setting.check_range(&options))?)
    }

    fn as_options(&self) -> Options {
        Options { live: self.clone(), ..Options::default() }
    }
}
