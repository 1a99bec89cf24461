//! The pieces of work that a job hands to threads or workers, and what comes back.

use std::sync::Arc;

use contraflow_core::model::settings::{Entries, Options};
use contraflow_core::model::{Diagnostic, Mode, Plan, Project};
use contraflow_core::planning;
use contraflow_core::simulation::{Policy, Sample, Simulation, Simulator};
use contraflow_formats::writers::results::Heading;
use serde::{Deserialize, Serialize};

#[derive(Clone)]
pub struct Task {
    /// Many tasks have one subject, so a thread or worker prepares it once and keeps the result.
    pub subject: Subject,
    pub work: Work,
    /// The place of the task's run in its batch.
    pub(super) place: usize,
}

#[derive(Clone)]
pub enum Subject {
    Project(Arc<Project>),
    Traffic(Arc<TrafficSetup>),
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Work {
    Plan(planning::Task),
    /// Checks a simulation, and tells what its runs are.
    Check,
    /// Simulates the run of this number.
    Simulate(usize),
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Report {
    Plan(Box<planning::Report>),
    Checked(Heading),
    /// A finished run, with the doubts that it raises.
    Simulated(Sample, Vec<Diagnostic>),
}

impl Report {
    /// Whether the task is over with this report.
    pub fn is_last(&self) -> bool {
        match self {
            Self::Plan(report) => report.is_last(),
            Self::Checked(_) | Self::Simulated(..) => true,
        }
    }
}

/// All that a simulation is made of, before it is checked.
#[derive(Clone, Serialize, Deserialize)]
pub struct TrafficSetup {
    pub project: Project,
    /// Their fibres are used, unless the entries give a number of fibres.
    pub plans: Vec<Plan>,
    pub modes: Vec<Mode>,
    pub policies: Vec<Policy>,
    /// The settings of a simulation.
    pub entries: Entries,
    /// The network's name and the arguments that make the runs again, for their rows.
    pub network: String,
    pub arguments: Vec<String>,
}

/// What one thread or worker needs for the tasks of a simulation.
pub struct TrafficWorker {
    pub(super) simulation: Simulation,
    pub(super) heading: Heading,
    /// The simulator is built for the first run.
    simulator: Option<Simulator>,
}

impl TrafficWorker {
    pub fn new(setup: &TrafficSetup) -> Result<Self, Diagnostic> {
        let TrafficSetup { project, plans, modes, policies, entries, network, arguments } = setup;
        let simulation =
            Simulation::new(project, plans, modes, policies, Options::read_live(entries)?)?;
        let heading = Heading::of(&simulation, network, arguments.clone());
        Ok(Self { simulation, heading, simulator: None })
    }

    /// Does the work, unless that is planning.
    pub fn execute(&mut self, work: &Work) -> Option<Report> {
        match *work {
            Work::Plan(_) => None,
            Work::Check => Some(Report::Checked(self.heading.clone())),
            Work::Simulate(run) => {
                let simulator =
                    self.simulator.get_or_insert_with(|| Simulator::new(&self.simulation));
                let sample = simulator.run(run);
                Some(Report::Simulated(sample, self.simulation.doubts(&[sample])))
            }
        }
    }
}
