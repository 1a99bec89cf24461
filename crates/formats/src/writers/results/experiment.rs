//! A sweep with all that its rows must say about it.

use contraflow_core::model::settings::{self, Options, Setting};
use contraflow_core::model::{Demands, Project, Summary};
use contraflow_core::sweeps::{Sweep, Trial};
use serde::{Deserialize, Serialize};

use super::{Record, fingerprint};
use crate::readers::table::escape::escape;
use crate::writers::settings::changed_arguments;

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
pub struct Experiment {
    pub sweep: Sweep,
    pub network: String,
    pub demands: Option<String>,
    /// The arguments that say how those files are read.
    pub options: String,
}

impl Experiment {
    /// A hash that the runs of one sweep share, whatever its number of seeds, and no others.
    pub fn fingerprint(&self) -> String {
        fingerprint::of_sweep(&self.sweep)
    }

    pub fn record(&self, fingerprint: &str, trial: &Trial) -> Record {
        let Summary {
            fibres, crosstalk, average_crosstalk, lower_bound, optimal, cost_bound, ..
        } = trial.summary;
        let digest = trial.digest;
        let project = self.sweep.project(trial.case);
        let Project { question, solver } = &project;
        let traffic = question.demands.traffic();
        let (x, ar) = match question.demands {
            Demands::Generated(traffic) => (Some(traffic.x), traffic.ar),
            Demands::Listed(_) => (None, None),
            Demands::Reshaped { x, ar, .. } => (x, ar),
        };
        let arguments = changed_arguments(&Options::of(&project), &COLUMNS);
        Record {
            x,
            ar,
            mode: question.rules.mode,
            method: solver.method,
            seed: solver.seed,
            fibres,
            crosstalk,
            average_crosstalk,
            wasted_slots: trial.wasted_slots,
            lower_bound,
            optimal,
            network: escape(&self.network).into(),
            demands: self.demands.as_deref().map(|file| escape(file).into()),
            requests: traffic.map(|traffic| traffic.requests),
            min_slots: traffic.map(|traffic| traffic.min_slots),
            cores: question.catalogue.fibre.cores,
            slots: question.rules.slots,
            routes: solver.routes,
            orders: solver.orders,
            time_limit: solver.time_limit,
            max_fibres: question.rules.max_fibres,
            alpha: question.rules.alpha,
            replay: trial.replay.clone(),
            coupling: question.catalogue.fibre.coupling,
            options: format!("{arguments} {}", self.options).trim_end().into(),
            cores_by_link: Vec::from_iter(
                trial.cores_by_link.iter().map(|[out, back]| format!("{out}+{back}")),
            )
            .join(" "),
            over: self.sweep.over.to_string(),
            value: trial.case.value,
            run: trial.case.number + 1,
            runs: self.sweep.runs(),
            sweep: fingerprint.into(),
            revision: solver.method.revision(),
            new_fibres: digest.map(|digest| digest.new_fibres),
            cost: digest.map(|digest| digest.cost),
            cost_bound,
            fibre_km: digest.map(|digest| digest.fibre_km),
            max_stretch: digest.map(|digest| digest.max_stretch),
            worst_cut: digest.map(|digest| digest.worst_cut),
            unprotected: digest.map(|digest| digest.unprotected),
        }
    }

    pub fn caption(&self, seeds: usize) -> String {
        let blank = Trial {
            case: self.sweep.case(0),
            summary: Summary::default(),
            wasted_slots: 0,
            replay: None,
            cores_by_link: Vec::new(),
            digest: None,
        };
        self.record("", &blank).caption(seeds)
    }

    pub fn records<'a>(&self, trials: impl IntoIterator<Item = &'a Trial>) -> Vec<Record> {
        let fingerprint = self.fingerprint();
        let mut records =
            Vec::from_iter(trials.into_iter().map(|trial| self.record(&fingerprint, trial)));
        records.sort_by_key(|record| record.run);
        records
    }
}
