//! Every setting of a project, by name.

use super::project::split;
use super::{Diagnostic, Refusal, Rules, Settings, Traffic};
pub use crate::model::settings::table::*;
pub use crate::model::settings::{Entries, Kind, Section, Setting, live, named};
use crate::model::{Live, Unit, settings};

/// The value of every setting.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    pub settings: Settings,
    pub rules: Rules,
    pub traffic: Traffic,
    pub is_listed: bool,
    pub scale: Option<f64>,
    pub both_ways: bool,
}

impl From<settings::Options> for Options {
    fn from(options: settings::Options) -> Self {
        let settings::Options { traffic, is_listed, scale, both_ways, .. } = options;
        let (settings, rules) = split(options);
        Self { settings, rules, traffic, is_listed, scale, both_ways }
    }
}

impl From<&Options> for settings::Options {
    fn from(options: &Options) -> Self {
        let &Options { traffic, is_listed, scale, both_ways, .. } = options;
        Self { traffic, is_listed, scale, both_ways, ..options.settings.under(&options.rules) }
    }
}

impl Options {
    pub fn usual(in_gbps: bool) -> Self {
        settings::Options::usual(Unit::gbps_if(in_gbps)).into()
    }

    pub fn of(settings: &Settings, rules: &Rules) -> Self {
        settings.under(rules).into()
    }

    pub fn entries(&self) -> Entries {
        settings::Options::from(self).entries()
    }
}

impl Entries {
    pub fn read(&self) -> Result<Options, Refusal> {
        Ok(settings::Options::read(self)?.into())
    }

    pub fn read_live(&self) -> Result<Live, Refusal> {
        Ok(settings::Options::read_live(self)?)
    }

    pub fn read_leniently(&self) -> Options {
        settings::Options::read_leniently(self).into()
    }
}

impl Setting {
    pub fn text(&self, options: &Options) -> Option<String> {
        settings::Options::from(options).text(self)
    }

    pub fn applies(&self, options: &Options) -> bool {
        settings::Options::from(options).applies(self)
    }

    pub fn idle(&'static self, options: &Options) -> Option<Diagnostic> {
        settings::Options::from(options).idle(self)
    }

    pub fn idle_without_decibels(&'static self, options: &Options) -> Option<Diagnostic> {
        settings::Options::from(options).idle_but_for_decibels(self)
    }
}
