//! The value of every setting.

use std::sync::Arc;

use super::setting::Scope;
use super::{ALL, Entries, GBPS, GUARD, LOSS, MARGIN, SPAN, Setting, live};
use crate::model::{
    Catalogue, Demands, Diagnostic, Live, Network, Plan, Project, Question, Refusal, Replay, Rules,
    Solver, Traffic, Unit,
};

/// Generated traffic is about as heavy with this many Gb/s as with one slot.
pub const GBPS_LIKE_A_SLOT: u32 = 10;

/// A project without its network and its list of demands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    pub catalogue: Catalogue,
    pub rules: Rules,
    pub solver: Solver,
    pub traffic: Traffic,
    /// Whether the demands come from a list. `scale` and `both_ways` apply only to a list.
    pub is_listed: bool,
    pub scale: Option<f64>,
    pub both_ways: bool,
    pub live: Live,
}

impl Options {
    /// The defaults, some of which depend on the unit of the demands.
    pub fn usual(unit: Unit) -> Self {
        let mut usual = Self::default();
        usual.rules.unit = unit;
        if unit == Unit::Gbps {
            usual.rules.guard = 1;
            usual.traffic.x *= GBPS_LIKE_A_SLOT;
            usual.traffic.min_slots *= GBPS_LIKE_A_SLOT;
        }
        usual
    }

    /// The settings of a project, but with the usual traffic.
    pub fn of(project: &Project) -> Self {
        let Project { question: Question { catalogue, rules, .. }, solver } = project.clone();
        let usual = Self::usual(rules.unit);
        Self { catalogue, rules, solver, ..usual }
    }

    pub fn of_plan(plan: &Plan) -> Self {
        Self::of(&plan.project_for(Demands::none()))
    }

    pub fn into_project(self, network: Arc<Network>, demands: Demands) -> Project {
        let Self { catalogue, rules, solver, .. } = self;
        Project { question: Question { network, demands, kept: None, catalogue, rules }, solver }
    }

    /// Reads the entries of a project, with defaults for the rest. Their ranges are checked later.
    pub fn read(entries: &Entries) -> Result<Self, Refusal> {
        Self::usual_for(entries).with_entries(entries.iter())
    }

    /// Reads the entries of a simulation.
    pub fn read_live(entries: &Entries) -> Result<Live, Refusal> {
        Ok(Self::default().with_entries(entries.live())?.live)
    }

    /// Reads a form that is half filled, and takes the default for any entry that cannot be read.
    pub fn read_leniently(entries: &Entries) -> Self {
        let mut options = Self::usual_for(entries);
        entries.iter().for_each(|(setting, text)| _ = options.set(setting, text));
        options
    }

    fn usual_for(entries: &Entries) -> Self {
        Self::usual(Unit::gbps_if(entries.get(&GBPS) == Some("1")))
    }

    fn with_entries<'a>(
        mut self,
        mut entries: impl Iterator<Item = (&'static Setting, &'a str)>,
    ) -> Result<Self, Refusal> {
        entries.try_for_each(|(setting, text)| self.set(setting, text))?;
        Ok(self)
    }

    fn set(&mut self, setting: &'static Setting, text: &str) -> Result<(), Refusal> {
        let done = setting.field.map_or(Some(()), |field| field(self).set(text));
        done.ok_or_else(|| Refusal::Unreadable { setting, text: text.into() })
    }

    /// The value of a setting as text; none if it is not set, or is a table.
    pub fn text(&self, setting: &Setting) -> Option<String> {
        setting.field?(&mut self.clone()).text()
    }

    pub(super) fn is_changed(&self, setting: &Setting) -> bool {
        // The unit is the one setting that its own default cannot depend on.
        self.text(setting) != setting.default_text(self.rules.in_gbps() && *setting != GBPS)
    }

    /// The fewest entries that give these values, tables apart.
    pub fn entries(&self) -> Entries {
        let mut entries = Entries::default();
        self.changed(ALL).for_each(|(setting, text)| entries.set(setting, text));
        entries
    }

    fn changed(
        &self,
        among: &[&'static Setting],
    ) -> impl Iterator<Item = (&'static Setting, String)> {
        let changed = among.iter().filter(|setting| self.is_changed(setting));
        changed.filter_map(|&setting| Some((setting, self.text(setting)?)))
    }

    /// Whether a setting has an effect beside the other values.
    pub fn applies(&self, setting: &Setting) -> bool {
        match setting.scope {
            Scope::Always => true,
            Scope::Only(holds, _) | Scope::Methods(holds, _) => holds(self),
        }
    }

    /// The note for a user who has given a setting that has no effect on a plan.
    pub fn idle(&self, setting: &'static Setting) -> Option<Diagnostic> {
        match setting.scope {
            Scope::Only(holds, words) | Scope::Methods(holds, words) if !holds(self) => {
                Some(setting.idle_because(&format!("it is only for {words}")))
            }
            _ => None,
        }
    }

    /// The note of [`Self::idle`], for a result that does not state crosstalk in dB.
    pub fn idle_in_counts(&self, setting: &'static Setting) -> Option<Diagnostic> {
        self.idle(setting).or_else(|| self.idle_but_for_decibels(setting))
    }

    pub(crate) fn idle_but_for_decibels(&self, setting: &'static Setting) -> Option<Diagnostic> {
        let shapes_noise = [&LOSS, &SPAN].contains(&setting) && self.applies(&MARGIN);
        let is_idle = setting.is_for_decibels && !self.rules.crosstalk_limit && !shapes_noise;
        is_idle.then(|| setting.idle_because("here it is only for the crosstalk limit"))
    }

    /// Checks each setting of a project, and that they go together.
    pub fn check(&self) -> Result<(), Refusal> {
        let Self { catalogue, rules, solver, .. } = self;
        catalogue.cross_section()?;
        ALL.iter().try_for_each(|setting| setting.check_range(self))?;
        GUARD.check_within(rules.guard, 0, rules.slots - 1)?;
        catalogue.check_formats()?;
        if rules.crosstalk_limit && !rules.in_gbps() && rules.threshold_db.is_none() {
            return Err(Refusal::NoThreshold);
        }
        solver.replay.as_deref().map(str::parse::<Replay>).transpose()?;
        ALL.iter().try_for_each(|setting| setting.check_support(self))?;
        if rules.is_by_noise() {
            catalogue.check_noise()?;
        }
        rules.check_aim()
    }
}

impl Live {
    /// Each setting that differs from its default, with its text.
    pub fn changed(&self) -> Vec<(&'static Setting, String)> {
        self.as_options().changed(live::ALL).collect()
    }

    pub(crate) fn check_ranges(&self) -> Result<(), Refusal> {
        let options = self.as_options();
        live::ALL.iter().try_for_each(|setting| setting.check_range(&options))
    }

    fn as_options(&self) -> Options {
        Options { live: self.clone(), ..Options::default() }
    }
}
