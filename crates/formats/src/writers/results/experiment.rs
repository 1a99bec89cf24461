//! A sweep with all that its rows must say about it.

use contraflow_core::settings::{self, Kind, Options, Setting};
use contraflow_core::study::{Case, Row, Sweep, Trial};
use contraflow_core::{Demands, Project, Refusal, Rules, Settings, Summary};
use serde::{Deserialize, Serialize};

use super::{Record, rows};
use crate::readers::table::escape::escape;
use crate::writers::settings::argument;

/// The settings that have a column of their own. Any other goes into `options`, if it is changed.
static COLUMNS: [&Setting; 12] = [
    &settings::MODE,
    &settings::METHOD,
    &settings::SEED,
    &settings::CORES,
    &settings::SLOTS,
    &settings::ROUTES,
    &settings::ORDERS,
    &settings::TIME_LIMIT,
    &settings::MAX_FIBRES,
    &settings::ALPHA,
    &settings::REPLAY,
    &settings::COUPLING,
];

/// A sweep, with the names by which the command line would find its inputs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sheet {
    pub sweep: Sweep,
    pub network: String,
    pub demands: Option<String>,
    pub options: String,
}

/// A sheet, and the project that it varies.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Experiment {
    pub sheet: Sheet,
    /// All but its scenario holds for every run.
    pub base: Project,
}

/// Of the paper's problem.
impl From<Sheet> for Experiment {
    fn from(sheet: Sheet) -> Self {
        Self { base: sheet.sweep.base.clone().into(), sheet }
    }
}

impl Experiment {
    pub fn new(sheet: Sheet, base: Project) -> Self {
        Self { sheet, base }
    }

    /// Checks every value and method before any work is done.
    pub fn check(&self) -> Result<(), Refusal> {
        self.sheet.sweep.check_under(&self.base)
    }

    pub fn project(&self, case: Case) -> Project {
        self.sheet.sweep.project(case, &self.base)
    }

    /// Rules, ducts and a kept plan count only where they are given, which leaves stored fingerprints
    /// as they are.
    pub fn fingerprint(&self) -> String {
        let mut sweep = serde_json::to_value(Sweep { seeds: 0, ..self.sheet.sweep.clone() })
            .unwrap_or_default();
        crate::plans::drop_nulls(&mut sweep);
        let Project { rules, ducts, kept, .. } = &self.base;
        let mut text = format!("{sweep}{}", arguments(&Settings::default(), rules));
        if !ducts.is_empty() || kept.is_some() {
            text += &serde_json::to_string(&(ducts, kept)).unwrap_or_default();
        }
        rows::fingerprint(&text)
    }

    pub fn record(&self, fingerprint: &str, Trial { row, digest, .. }: &Trial) -> Record {
        let Summary { fibres, crosstalk, average_crosstalk, lower_bound, optimal, .. } =
            row.summary;
        let Project { scenario, rules, .. } = self.project(row.case);
        let settings = &scenario.settings;
        let traffic = scenario.demands.traffic();
        let (x, ar) = match scenario.demands {
            Demands::Generated(traffic) => (Some(traffic.x), traffic.ar),
            Demands::Listed(_) => (None, None),
            Demands::Reshaped { x, ar, .. } => (x, ar),
        };
        Record {
            x,
            ar,
            mode: settings.mode,
            method: settings.method,
            seed: settings.seed,
            fibres,
            crosstalk,
            average_crosstalk,
            wasted_slots: row.wasted_slots,
            lower_bound,
            optimal,
            network: escape(&self.sheet.network).into(),
            demands: self.sheet.demands.as_deref().map(|file| escape(file).into()),
            requests: traffic.map(|traffic| traffic.requests),
            min_slots: traffic.map(|traffic| traffic.min_slots),
            cores: settings.cores,
            slots: settings.slots,
            routes: settings.routes,
            orders: settings.orders,
            time_limit: settings.time_limit,
            max_fibres: settings.max_fibres,
            alpha: settings.alpha,
            replay: row.replay.clone(),
            coupling: settings.physics.coupling,
            options: format!("{} {}", arguments(settings, &rules), self.sheet.options)
                .trim_end()
                .into(),
            cores_by_link: Vec::from_iter(
                row.cores_by_link.iter().map(|[out, back]| format!("{out}+{back}")),
            )
            .join(" "),
            over: self.sheet.sweep.over.to_string(),
            value: row.case.value,
            run: row.case.number + 1,
            runs: self.sheet.sweep.runs(),
            sweep: fingerprint.into(),
            revision: settings.method.revision(),
            new_fibres: digest.map(|digest| digest.new_fibres),
            cost: digest.map(|digest| digest.cost),
            cost_bound: digest.and_then(|digest| digest.cost_bound),
            fibre_km: digest.map(|digest| digest.fibre_km),
            max_stretch: digest.map(|digest| digest.max_stretch),
            worst_cut: digest.map(|digest| digest.worst_cut),
            unprotected: digest.map(|digest| digest.unprotected),
        }
    }

    pub fn caption(&self, seeds: usize) -> String {
        let blank = Row {
            case: self.sheet.sweep.case(0),
            summary: Summary::default(),
            wasted_slots: 0,
            replay: None,
            cores_by_link: Vec::new(),
        };
        self.record("", &blank.into()).caption(seeds)
    }

    pub fn records<'a>(&self, trials: impl IntoIterator<Item = &'a Trial>) -> Vec<Record> {
        let fingerprint = self.fingerprint();
        let mut records =
            Vec::from_iter(trials.into_iter().map(|trial| self.record(&fingerprint, trial)));
        records.sort_by_key(|record| record.run);
        records
    }
}

/// For the changed settings that have no column, flags first. Each begins with a space, which
/// keeps a spreadsheet from taking the dashes for a formula.
fn arguments(settings: &Settings, rules: &Rules) -> String {
    let entries = Options::of(settings, rules).entries();
    let mut entries =
        Vec::from_iter(entries.iter().filter(|(setting, _)| !COLUMNS.contains(setting)));
    entries.sort_by_key(|(setting, _)| !matches!(setting.kind, Kind::Flag));
    let arguments = entries.into_iter().filter_map(|(setting, text)| argument(setting, text));
    arguments.map(|argument| format!(" {argument}")).collect()
}
