//! A sweep's runs, one a row. Each row holds the options that make it again with `plan`.

use contraflow_core::model::{Aim, Catalogue, Method, Mode, Summary};
use contraflow_core::sweeps::{Case, Digest, Trial, Variable};
use serde::{Deserialize, Deserializer, Serialize};

use super::rows::{read_rows, write_rows};
use crate::input::ReadError;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub(super) x: Option<u32>,
    pub(super) ar: Option<f64>,
    pub(super) mode: Mode,
    pub(super) method: Method,
    pub(super) seed: u64,
    pub(super) fibres: u32,
    pub(super) crosstalk: u64,
    pub(super) average_crosstalk: f64,
    pub(super) wasted_slots: u64,
    pub(super) lower_bound: Option<u32>,
    pub(super) optimal: Option<bool>,
    pub(super) network: String,
    pub(super) demands: Option<String>,
    pub(super) requests: Option<u32>,
    pub(super) min_slots: Option<u32>,
    pub(super) cores: u32,
    pub(super) slots: u32,
    pub(super) routes: u32,
    pub(super) orders: u32,
    pub(super) time_limit: Option<f64>,
    pub(super) max_fibres: Option<u32>,
    pub(super) alpha: Option<f64>,
    pub(super) replay: Option<String>,
    pub(super) coupling: f64,
    /// Further options of the command line.
    pub(super) options: String,
    pub(super) cores_by_link: String,
    #[serde(deserialize_with = "variable")]
    pub(super) over: String,
    pub(super) value: f64,
    /// The run's number, counting from 1.
    pub run: usize,
    pub runs: usize,
    /// A hash that the runs of one sweep share, whatever its number of seeds, and no others.
    pub sweep: String,
    /// The revision of the method when it made the run. The first release did not write this column.
    #[serde(default = "first_revision")]
    pub(super) revision: u32,
    // The first release wrote none of the following either.
    pub(super) new_fibres: Option<u32>,
    pub(super) cost: Option<f64>,
    pub(super) cost_bound: Option<f64>,
    pub(super) fibre_km: Option<f64>,
    pub(super) max_stretch: Option<f64>,
    pub(super) worst_cut: Option<f64>,
    pub(super) unprotected: Option<usize>,
}

/// The name of what a sweep changes, and no other text.
fn variable<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    let name = String::deserialize(deserializer)?;
    name.parse::<Variable>().map(|_| name).map_err(serde::de::Error::custom)
}

fn first_revision() -> u32 {
    1
}

impl Record {
    /// The method and the revision of it that made this run.
    pub fn maker(&self) -> (Method, u32) {
        (self.method, self.revision)
    }

    /// Whether the run's method would still give this result.
    pub fn is_current(&self) -> bool {
        self.revision == self.method.revision()
    }

    pub fn over(&self) -> Variable {
        self.over.parse().unwrap_or(Variable::X)
    }

    pub fn in_gbps(&self) -> bool {
        self.options.split(' ').any(|option| option == "--gbps")
    }

    pub fn aim(&self) -> Aim {
        if self.options.contains("--minimise cost") { Aim::Cost } else { Aim::Fibres }
    }

    fn digest(&self) -> Option<Digest> {
        Some(Digest {
            new_fibres: self.new_fibres?,
            cost: self.cost?,
            fibre_km: self.fibre_km?,
            max_stretch: self.max_stretch?,
            worst_cut: self.worst_cut?,
            unprotected: self.unprotected?,
        })
    }

    #[doc(hidden)]
    pub fn to_trial(&self) -> Trial {
        let Self { fibres, crosstalk, average_crosstalk, lower_bound, optimal, cost_bound, .. } =
            *self;
        let both_ways = |cell: &str| {
            cell.split_once('+')
                .and_then(|(out, back)| Some([out.parse().ok()?, back.parse().ok()?]))
        };
        Trial {
            case: Case {
                number: self.run.saturating_sub(1),
                value: self.value,
                seed: self.seed,
                design: (self.mode, self.method),
            },
            summary: Summary {
                fibres,
                crosstalk,
                average_crosstalk,
                lower_bound,
                optimal,
                cost_bound,
                ..Summary::default()
            },
            wasted_slots: self.wasted_slots,
            replay: self.replay.clone(),
            cores_by_link: self.cores_by_link.split(' ').filter_map(both_ways).collect(),
            digest: self.digest(),
        }
    }

    /// The settings that all runs of this sweep share, in words.
    pub fn caption(&self, seeds: usize) -> String {
        let numbers = [
            ("requests", self.requests.map(f64::from)),
            ("x", self.x.map(f64::from)),
            ("ar", self.ar),
            ("cores", Some(self.cores.into())),
            ("slots", Some(self.slots.into())),
            ("routes", Some(self.routes.into())),
            ("orders", Some(self.orders.into())),
            (
                "coupling",
                Some(self.coupling)
                    .filter(|&coupling| coupling != Catalogue::default().fibre.coupling),
            ),
        ];
        let word = |name| match name {
            "x" => "X",
            "ar" => "AR",
            "orders" => "tries",
            other => other,
        };
        let fixed = numbers.into_iter().filter(|&(name, _)| name != self.over);
        let fixed = String::from_iter(
            fixed.filter_map(|(name, number)| Some(format!(", {} {}", word(name), number?))),
        );
        let demands =
            self.demands.as_ref().map(|file| format!(", demands {file}")).unwrap_or_default();
        let Self { network, seed, .. } = self;
        let options = crate::writers::settings::in_words(&self.options);
        format!(
            "{network}{demands}{fixed}{}{options}. Seeds: {seeds}, from {seed}. Bands are 95 % confidence intervals of the mean.",
            if options.is_empty() { "" } else { ", " }
        )
    }
}

pub fn write_runs(records: &[Record], with_header: bool) -> String {
    write_rows(records, with_header)
}

/// Reads a sweep's runs, leaving out a last line that was cut short.
pub fn read_runs(file: &str, bytes: &[u8]) -> Result<Vec<Record>, ReadError> {
    let refusal = |error| {
        ReadError::new(
            file,
            format!(
                "These are not a sweep's runs ({error}). Give a file as `sweep --csv` wrote it."
            ),
        )
    };
    read_rows(bytes).map_err(refusal)
}
