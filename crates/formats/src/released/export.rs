//! Networks and plans, for other programs.

use contraflow_core::{Ducts, Network};

/// As [`graphml_with`].
pub fn graphml(network: &Network) -> String {
    graphml_with(network, &Ducts::default())
}

/// The network as GraphML, which reads back the same.
pub fn graphml_with(network: &Network, ducts: &Ducts) -> String {
    crate::writers::graphml::graphml(&network.with_ducts(ducts))
}

/// Networks and plans as CSV, safe to open in a spreadsheet.
pub mod csv {
    use contraflow_core::{Ducts, Network, Outcome, Plan, Project, Refusal};

    use crate::released::outcome;
    use crate::writers::csv;

    /// As [`links`].
    pub fn network(network: &Network) -> String {
        links(network, &Ducts::default())
    }

    /// A row for each link, with the labels and coordinates of its ends if the network has any.
    pub fn links(network: &Network, ducts: &Ducts) -> String {
        csv::network(&network.with_ducts(ducts))
    }

    /// A row for each demand that a project has yet to serve, however it was given.
    pub fn demands(project: &Project) -> Result<String, Refusal> {
        let text = csv::demands(&project.into())?;
        project.scenario.network.validate()?;
        Ok(text)
    }

    /// As [`lightpaths_of`].
    pub fn lightpaths(plan: &Plan) -> String {
        lightpaths_of(&outcome(plan))
    }

    /// A row for each lightpath, with its backup if the plan has any.
    pub fn lightpaths_of(outcome: &Outcome) -> String {
        csv::lightpaths(&outcome.into())
    }

    /// As [`bill_of`].
    pub fn bill(plan: &Plan) -> String {
        bill_of(&outcome(plan))
    }

    /// A row for each link: its fibres, the cores lit each way, and what to buy.
    pub fn bill_of(outcome: &Outcome) -> String {
        csv::bill(&outcome.into())
    }
}
