//! What is asked, and how it is to be answered.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Catalogue, Demands, Kept, Link, Method, Network, Rules};

/// All that decides which plans are valid, and which of them is best. It is cheap to clone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub network: Arc<Network>,
    /// These demands come on top of those that are kept.
    pub demands: Demands,
    pub kept: Option<Arc<Kept>>,
    pub catalogue: Catalogue,
    pub rules: Rules,
}

/// How a plan is sought, and for how long.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solver {
    pub method: Method,
    /// The number of candidate routes of one demand.
    pub routes: u32,
    /// The number of demand orders that a greedy method tries. The first is the order given.
    pub orders: u32,
    /// Drives every random choice, which includes drawing generated demands.
    pub seed: u64,
    /// In seconds. Without a limit, `search` and `exact` do a fixed amount of work.
    pub time_limit: Option<f64>,
    /// The steps that led `search` to a plan. If they are given, the search takes just those.
    pub replay: Option<String>,
}

/// A question with the solver that is to answer it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Project {
    pub question: Question,
    pub solver: Solver,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            method: Method::LeastCost,
            routes: 3,
            orders: 1000,
            seed: 1,
            time_limit: None,
            replay: None,
        }
    }
}

impl Question {
    /// The network, with the fibres of the kept plan counted as installed.
    pub fn network_with_kept(&self) -> Arc<Network> {
        let mut network = self.network.clone();
        if let Some(kept) = &self.kept {
            let links = Arc::make_mut(&mut network).links.iter_mut();
            for (Link { duct, .. }, &fibres) in links.zip(&kept.installed) {
                duct.installed = duct.installed.max((fibres > 0).then_some(fibres));
            }
        }
        network
    }
}

impl Project {
    /// A project in which every setting has its default.
    pub fn new(network: impl Into<Arc<Network>>, demands: Demands) -> Self {
        let question = Question {
            network: network.into(),
            demands,
            kept: None,
            catalogue: Catalogue::default(),
            rules: Rules::default(),
        };
        Self { question, solver: Solver::default() }
    }

    /// A changed copy.
    pub fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut changed = self.clone();
        change(&mut changed);
        changed
    }

    /// Changes the method, and drops the settings that only some methods take.
    pub fn switch_to(&mut self, method: Method) {
        self.solver = Solver { method, time_limit: None, replay: None, ..self.solver };
        let rules = &mut self.question.rules;
        (rules.max_fibres, rules.max_cost, rules.alpha) = (None, None, None);
    }
}
