//! The frontier. No cell holds a user's text.

use contraflow_core::frontier::Frontier;
use contraflow_core::{Plan, Summary};

/// A row for each point, and then one for each plan of the paper's methods.
pub fn frontier_csv(frontier: &Frontier) -> String {
    let row = |allowed: Option<u32>, plan: &Plan| {
        let (settings, Summary { fibres, crosstalk, average_crosstalk, .. }) =
            (&plan.settings, plan.summary);
        let (mode, method, allowed) = (settings.mode, settings.method, cell(allowed));
        let replay = cell(settings.replay.as_ref().map(|steps| format!("\"{steps}\"")));
        format!("{mode},{method},{allowed},{fibres},{crosstalk},{average_crosstalk},{replay}\n")
    };
    let points = frontier.points.iter().map(|(allowed, plan)| row(Some(*allowed), plan));
    let rows = points.chain(frontier.marks.iter().map(|plan| row(None, plan)));
    format!(
        "mode,method,max_fibres,fibres,crosstalk,average_crosstalk,replay\n{}",
        String::from_iter(rows)
    )
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
