use super::{Error, Project, Refusal, Scenario};
use crate::solve;

/// A checked project with its candidate routes.
pub struct Problem {
    pub(super) inner: solve::Problem,
    scenario: Scenario,
}

impl Problem {
    pub fn of(project: &Project) -> Result<Self, Refusal> {
        let inner = solve::Problem::new(&project.validated()?)?;
        Ok(Self { inner, scenario: project.scenario.clone() })
    }

    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        Ok(Self::of(&scenario.clone().into())?)
    }

    pub fn quick(project: &Project) -> Option<Self> {
        let inner = solve::Problem::for_tuned_pass(&project.validated().ok()?)?;
        Some(Self { inner, scenario: project.scenario.clone() })
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }
}

/// The paper's integer program.
pub mod exact {
    pub fn lp_file(problem: &super::Problem) -> Result<String, super::Error> {
        Ok(crate::solve::exact::lp_file(&problem.inner)?)
    }
}
