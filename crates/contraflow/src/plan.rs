//! A plan, as the library's users see it.

use contraflow_core::model;
use contraflow_formats::plans::{self, PlanFile};
use contraflow_formats::writers::csv;

use crate::{Error, Note};

/// A valid plan: a route, slots and cores for every demand. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan(pub(crate) model::Plan);

impl Plan {
    /// Reads a plan file, and checks it against every rule. `file` is the name that errors give.
    pub fn read(file: &str, bytes: &[u8]) -> Result<(Self, Vec<Note>), Error> {
        let PlanFile { plan, notes, .. } = plans::read(file, bytes)?;
        Ok((Self(plan), notes.into_iter().map(Note::new).collect()))
    }

    /// The number of fibres that are lit.
    pub fn fibres(&self) -> u32 {
        self.0.summary.fibres
    }

    /// The paper's crosstalk score.
    pub fn crosstalk(&self) -> u64 {
        self.0.summary.crosstalk
    }

    /// The price of the new fibres.
    pub fn cost(&self) -> f64 {
        self.0.assessment.cost
    }

    /// The plan file, as `contraflow plan --json` prints it.
    pub fn to_json(&self) -> String {
        plans::write(&self.0)
    }

    /// A row for each lightpath, as `contraflow export --to lightpaths` prints it.
    pub fn lightpaths_csv(&self) -> String {
        csv::lightpaths(&self.0)
    }

    /// A row for each link, as `contraflow export --to bill` prints it.
    pub fn bill_csv(&self) -> String {
        csv::bill(&self.0)
    }

    #[doc(hidden)]
    pub fn model(&self) -> &model::Plan {
        &self.0
    }
}
