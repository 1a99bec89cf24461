//! What the page asks of a simulator, and what it answers.

use contraflow_core::model::settings::{Entries, Options};
use contraflow_core::model::{Demands, Diagnostic, Mode, Plan, Project};
use contraflow_core::simulation::{Policy, Sample, Simulation};
use contraflow_formats::writers::results::Heading;
use serde::{Deserialize, Serialize};

use crate::Packed;

#[derive(Clone, Serialize, Deserialize)]
pub struct SimulationInputs {
    pub project: Project,
    /// Their fibres and demands are used; none if the entries give a number of fibres.
    pub plans: Vec<Plan>,
    pub modes: Vec<Mode>,
    /// Their names, with commas between.
    pub policies: String,
    /// The settings of a simulation.
    pub entries: Entries,
    /// As for [`Heading::of`].
    pub network: String,
    pub arguments: Vec<String>,
}

impl SimulationInputs {
    pub fn simulation(&self) -> Result<Simulation, Diagnostic> {
        let Self { project, plans, modes, policies, entries, .. } = self;
        let policies: Result<Vec<Policy>, _> = policies.split(',').map(str::parse).collect();
        let policies =
            policies.map_err(|reason| Diagnostic::new(format!("The policy {reason:.200}."), []))?;
        let mut project = project.clone();
        if let Some(plan) = plans.first() {
            project.question.demands = Demands::Listed(plan.demands().cloned().collect());
        }
        Simulation::new(&project, plans, modes, &policies, Options::read_live(entries)?)
    }
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// It comes first.
    Pose(Packed<SimulationInputs>),
    Run(usize),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Posed(Heading),
    Refused(Packed<Diagnostic>),
    /// With what the user should know about it.
    Ran(Sample, Vec<Packed<Diagnostic>>),
}
