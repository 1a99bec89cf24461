//! The keys of a plan file.

use std::collections::BTreeMap;
use std::sync::Arc;

use contraflow_core::model::physics::Quality;
use serde::{Deserialize, Serialize};

use super::settings::SettingsRecord;

#[derive(Serialize, Deserialize)]
pub(super) struct Document {
    pub format: String,
    pub version: u64,
    pub settings: SettingsRecord,
    pub network: NetworkRecord,
    pub summary: SummaryRecord,
    /// How many were asked for, so that a lost lightpath shows.
    pub demands: Option<usize>,
    /// So many of the first lightpaths are those of an earlier plan.
    pub kept: Option<usize>,
    pub unprotected: Option<Vec<UnprotectedRecord>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unserved: Vec<UnservedRecord>,
    pub lightpaths: Vec<LightpathRecord>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct UnservedRecord {
    pub source: String,
    pub target: String,
    pub name: Option<Arc<str>>,
    pub gbps: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct UnprotectedRecord {
    pub lightpath: usize,
    pub source: String,
    pub target: String,
    pub name: Option<Arc<str>>,
    pub reason: String,
}

/// The first release wrote no key after `crosstalk_bound`.
#[derive(Serialize, Deserialize)]
pub(super) struct SummaryRecord {
    pub fibres: u32,
    pub crosstalk: u64,
    pub average_crosstalk: f64,
    pub order: Option<u32>,
    pub lower_bound: Option<u32>,
    pub optimal: Option<bool>,
    pub crosstalk_bound: Option<u64>,
    pub new_fibres: Option<u32>,
    pub cost: Option<f64>,
    pub cost_bound: Option<f64>,
    pub fibre_km: Option<f64>,
    pub max_stretch: Option<f64>,
    pub worst_cut: Option<f64>,
}

/// What every version of the file begins with.
#[derive(Deserialize)]
pub(super) struct Header {
    pub format: Option<String>,
    pub version: Option<u64>,
    #[serde(default)]
    pub settings: serde_json::Value,
    #[serde(default)]
    pub summary: serde_json::Value,
    #[serde(default)]
    pub network: serde_json::Value,
}

#[derive(Serialize, Deserialize)]
pub(super) struct NetworkRecord {
    pub nodes: Vec<NodeRecord>,
    pub links: Vec<LinkRecord>,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct NodeRecord {
    pub id: String,
    pub label: Option<String>,
    pub lat: Option<f64>,
    pub lon: Option<f64>,
    pub x: Option<f64>,
    pub y: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct LinkRecord {
    pub a: String,
    pub b: String,
    pub km: f64,
    /// Skipped when absent, so that a key such as `names` is not refused as a slip of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub price: Option<f64>,
    pub installed: Option<u32>,
    pub max_fibres: Option<u32>,
    pub risks: Option<Vec<String>>,
    /// In dB/km, for the link or for each span.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loss: Option<OneOrList<f64>>,
    /// The number of equal spans, or the km of each.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spans: Option<OneOrList<u32>>,
}

#[derive(Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "a link's `loss` or `spans` is neither a number nor a list of numbers"
)]
pub(super) enum OneOrList<T> {
    One(T),
    List(Vec<f64>),
}

/// A lightpath or its backup. A backup has no backup, and none of the keys that describe the demand.
/// One type serves both, since serde cannot name the unknown keys among flattened fields.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct LightpathRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Arc<str>>,
    pub slots: i64,
    pub reserved: i64,
    pub first_slot: i64,
    pub path: Vec<String>,
    /// The places of its links in the network, from 1, if parallel links leave its path in doubt.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<Vec<i64>>,
    pub cores: Vec<CoreRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gbps: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulation: Option<String>,
    pub crosstalk_db: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub snr_db: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub osnr_db: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quality: Option<QualityRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backup: Option<Box<Self>>,
}

impl LightpathRecord {
    /// The keys that this record has, among those that a backup does not take.
    pub fn keys_of_no_backup(&self) -> impl Iterator<Item = &'static str> {
        let keys = [
            ("source", self.source.is_some()),
            ("target", self.target.is_some()),
            ("name", self.name.is_some()),
            ("gbps", self.gbps.is_some()),
            ("backup", self.backup.is_some()),
        ];
        keys.into_iter().filter_map(|(key, is_given)| is_given.then_some(key))
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct CoreRecord {
    pub fibre: i64,
    pub core: i64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct QualityRecord {
    pub margin_db: f64,
    pub thz: f64,
    /// Each source's share.
    pub noise: BTreeMap<String, f64>,
}

impl From<Quality> for QualityRecord {
    fn from(quality: Quality) -> Self {
        let share = |(name, share): (&str, f64)| (name.into(), (share * 1e6).round() / 1e6);
        Self {
            margin_db: quality.margin_db(),
            thz: quality.terahertz,
            noise: quality.noise.shares().map(share).into(),
        }
    }
}
