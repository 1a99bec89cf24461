//! Traffic that comes and goes.

use super::settings::{Options, Setting};
use super::{Diagnostic, Mode, Outcome, Project, each};
pub use crate::model::{Arrivals, Directions, Live, RouteOrder, Sizes};
use crate::simulation;
pub use crate::simulation::{
    Carried, Cause, Counts, Curve, Curves, Point, Policy, REVISION, Sample,
};

#[derive(Clone)]
pub struct Simulation {
    inner: simulation::Simulation,
    project: Project,
}

impl AsRef<simulation::Simulation> for Simulation {
    fn as_ref(&self) -> &simulation::Simulation {
        &self.inner
    }
}

impl Simulation {
    pub fn new(
        project: &Project,
        plans: &[Outcome],
        modes: &[Mode],
        policies: &[Policy],
        live: Live,
    ) -> Result<Self, Diagnostic> {
        project.scenario.network.validate()?;
        let plans: Vec<_> = each(plans);
        let inner = simulation::Simulation::new(&project.into(), &plans, modes, policies, live)?;
        Ok(Self { project: inner.project().into(), inner })
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn live(&self) -> &Live {
        self.inner.live()
    }

    pub fn runs(&self) -> usize {
        self.inner.runs()
    }

    pub fn is_in_shard(&self, run: usize, shard: usize, shards: usize) -> bool {
        self.inner.is_in_shard(run, shard, shards)
    }

    pub fn essence(&self) -> impl serde::Serialize {
        let live = Live { seeds: 0, ..self.live().clone() };
        (&self.project.scenario, &self.project.rules, live, self.inner.curves_with_fibres())
    }

    pub fn ignores(setting: &Setting) -> bool {
        simulation::Simulation::ignores(setting)
    }

    pub fn idle(&self, setting: &'static Setting, options: &Options) -> Option<Diagnostic> {
        self.inner.idle(setting, &options.into())
    }

    pub fn doubts(&self, samples: &[Sample]) -> Vec<Diagnostic> {
        self.inner.doubts(samples)
    }
}

pub struct Simulator(simulation::Simulator);

impl Simulator {
    pub fn new(simulation: &Simulation) -> Self {
        Self(simulation::Simulator::new(&simulation.inner))
    }

    pub fn run(&mut self, run: usize) -> Sample {
        self.0.run(run)
    }
}
