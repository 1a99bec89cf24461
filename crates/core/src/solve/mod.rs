//! The methods. Each takes a checked [`Problem`], with its objective, and gives a solution or a bound.

pub(crate) mod bound;
mod budget;
mod clock;
mod connection;
pub mod exact;
pub mod greedy;
mod kept;
mod problem;
mod routes;
pub(crate) mod search;
mod solution;

pub(crate) use self::clock::Deadline;
pub(crate) use self::connection::Connection;
pub use self::problem::Problem;
use crate::model::settings::METHOD;
use crate::model::{Cure, Demand, Kept, Method, Project, Refusal};

impl Method {
    /// The method's revision, which rises whenever it comes to give another result for the same
    /// input, so that stored steps and rows are known to be stale. `tests/revisions.rs` notices
    /// such a change.
    pub fn revision(self) -> u32 {
        match self {
            Self::FirstFit | Self::LeastCost => 1,
            Self::Search | Self::Exact => 5,
        }
    }
}

impl Project {
    /// Checks that the method can plan the project, as far as can be told without finding routes.
    pub fn check(&self) -> Result<(), Refusal> {
        self.demands_for_method().map(drop)
    }

    pub(crate) fn demands_for_method(&self) -> Result<Vec<Demand>, Refusal> {
        let demands = self.demands()?;
        let kept = self.question.kept.as_deref();
        if let Some(kept) = kept {
            kept::check(self, kept)?;
        }
        match self.solver.method {
            Method::Exact if kept.is_some_and(|kept| kept.plan.has_backups()) => {
                let fault = "it has backups, and the method exact does not support protection";
                let cure = Some(Cure::Set(&METHOD, Method::Search.to_string()));
                return Err(Refusal::KeptAgainst { fault: fault.into(), cure });
            }
            Method::Exact => {
                let all = kept.into_iter().flat_map(Kept::served).chain(&demands);
                exact::check_size(self, &Vec::from_iter(all.cloned()))?;
            }
            Method::FirstFit | Method::LeastCost | Method::Search => {}
        }
        Ok(demands)
    }
}
