//! What is kept of one run of a sweep.

use serde::{Deserialize, Serialize};

use super::Case;
use crate::model::{Assessment, Plan, Summary};

/// A larger network's layout would swamp a table.
const MOST_LINKS_LISTED: usize = 64;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub case: Case,
    pub summary: Summary,
    pub wasted_slots: u64,
    pub replay: Option<String>,
    /// The cores in use each way, for each link of a small network.
    pub cores_by_link: Vec<[u32; 2]>,
    /// A run that was read from a file may lack these figures.
    pub digest: Option<Digest>,
}

/// The figures of a plan's [`Assessment`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Digest {
    pub new_fibres: u32,
    pub cost: f64,
    pub fibre_km: f64,
    pub max_stretch: f64,
    pub worst_cut: f64,
    /// The number of demands that lack the backup asked for.
    pub unprotected: usize,
}

impl Trial {
    pub fn new(case: Case, plan: &Plan) -> Self {
        let Assessment { new_fibres, cost, fibre_km, max_stretch, worst_cut, .. } = plan.assessment;
        let unprotected = plan.assessment.unprotected.len();
        let is_small = plan.network.links.len() <= MOST_LINKS_LISTED;
        Self {
            case,
            summary: plan.summary,
            wasted_slots: plan.wasted_slots(),
            replay: plan.solver.replay.clone(),
            cores_by_link: if is_small { plan.cores_by_link() } else { Vec::new() },
            digest: Some(Digest {
                new_fibres,
                cost,
                fibre_km,
                max_stretch,
                worst_cut,
                unprotected,
            }),
        }
    }
}
