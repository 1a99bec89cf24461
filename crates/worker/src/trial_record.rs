//! A trial as browser storage and project files hold it.
//!
//! Users have stored trials in this shape, so it must not follow changes to the core's types.

use contraflow_core::model::Summary;
use contraflow_core::sweeps::{Case, Digest, Trial};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
pub struct TrialRecord {
    row: RowRecord,
    digest: Option<DigestRecord>,
}

#[derive(Serialize, Deserialize)]
struct RowRecord {
    case: Case,
    #[serde(with = "SummaryRecord")]
    summary: Summary,
    wasted_slots: u64,
    replay: Option<String>,
    cores_by_link: Vec<[u32; 2]>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Summary")]
struct SummaryRecord {
    fibres: u32,
    crosstalk: u64,
    average_crosstalk: f64,
    order: Option<u32>,
    lower_bound: Option<u32>,
    optimal: Option<bool>,
    crosstalk_bound: Option<u64>,
    /// The digest stores this bound. Skipping it both ways is safe in a packed message.
    #[serde(skip)]
    cost_bound: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct DigestRecord {
    new_fibres: u32,
    cost: f64,
    cost_bound: Option<f64>,
    fibre_km: f64,
    max_stretch: f64,
    worst_cut: f64,
    unprotected: usize,
}

impl From<&Trial> for TrialRecord {
    fn from(trial: &Trial) -> Self {
        let Trial { case, summary, wasted_slots, replay, cores_by_link, digest } = trial.clone();
        let digest = digest.map(|digest| DigestRecord {
            new_fibres: digest.new_fibres,
            cost: digest.cost,
            cost_bound: summary.cost_bound,
            fibre_km: digest.fibre_km,
            max_stretch: digest.max_stretch,
            worst_cut: digest.worst_cut,
            unprotected: digest.unprotected,
        });

        Self { row: RowRecord { case, summary, wasted_slots, replay, cores_by_link }, digest }
    }
}

impl From<TrialRecord> for Trial {
    fn from(TrialRecord { row, digest }: TrialRecord) -> Self {
        let RowRecord { case, summary, wasted_slots, replay, cores_by_link } = row;
        let summary =
            Summary { cost_bound: digest.as_ref().and_then(|it| it.cost_bound), ..summary };
        let digest = digest.map(|digest| Digest {
            new_fibres: digest.new_fibres,
            cost: digest.cost,
            fibre_km: digest.fibre_km,
            max_stretch: digest.max_stretch,
            worst_cut: digest.worst_cut,
            unprotected: digest.unprotected,
        });
        Self { case, summary, wasted_slots, replay, cores_by_link, digest }
    }
}

pub fn serialize<S: Serializer>(trials: &[Trial], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(trials.iter().map(TrialRecord::from))
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Trial>, D::Error> {
    Ok(Vec::<TrialRecord>::deserialize(deserializer)?.into_iter().map(Trial::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    const STORED: &str = concat!(
        r#"{"row":{"case":{"number":3,"value":2.0,"seed":1,"design":["co","search"]},"#,
        r#""summary":{"fibres":8,"crosstalk":9,"average_crosstalk":0.5,"order":null,"#,
        r#""lower_bound":6,"optimal":null,"crosstalk_bound":null},"#,
        r#""wasted_slots":4,"replay":"r","cores_by_link":[[1,2]]},"#,
        r#""digest":{"new_fibres":7,"cost":70.0,"cost_bound":60.0,"fibre_km":80.0,"#,
        r#""max_stretch":1.5,"worst_cut":0.25,"unprotected":2}}"#,
    );

    #[test]
    fn a_stored_trial_is_read_and_written_in_its_released_shape() {
        let trial = Trial::from(serde_json::from_str::<TrialRecord>(STORED).unwrap());
        assert_eq!((trial.case.number, trial.summary.cost_bound), (3, Some(60.0)));
        assert_eq!(serde_json::to_string(&TrialRecord::from(&trial)).unwrap(), STORED);
    }
}
