//! Networks and plans, for other programs.

use contraflow_core::{Ducts, Network, Plan};

use super::outcome;
pub use crate::writers::graphml::graphml_with;

/// As [`graphml_with`].
pub fn graphml(network: &Network) -> String {
    graphml_with(network, &Ducts::default())
}

/// Networks and plans as CSV, safe to open in a spreadsheet.
pub mod csv {
    use super::{Ducts, Network, Plan, outcome};
    pub use crate::writers::csv::{bill_of, demands, lightpaths_of, links};

    /// As [`links`].
    pub fn network(network: &Network) -> String {
        links(network, &Ducts::default())
    }

    /// As [`lightpaths_of`].
    pub fn lightpaths(plan: &Plan) -> String {
        lightpaths_of(&outcome(plan))
    }

    /// As [`bill_of`].
    pub fn bill(plan: &Plan) -> String {
        bill_of(&outcome(plan))
    }
}
