//! The frontier. No cell holds a user's text.

use contraflow_core::model::{Aim, Assessment, Plan, Summary};
use contraflow_core::planning::frontier::Frontier;

const HEAD: &str = "mode,method,max_fibres,fibres,crosstalk,average_crosstalk,replay,max_cost,cost,fibre_km,max_stretch,worst_cut\n";

/// A row for each point, and then one for each plan of the paper's methods.
pub fn frontier_csv(frontier: &Frontier) -> String {
    let row = |limit: Option<f64>, plan: &Plan| {
        let Summary { fibres, crosstalk, average_crosstalk, .. } = plan.summary;
        let Assessment { cost, fibre_km, max_stretch, worst_cut, .. } = plan.assessment;
        let [max_fibres, max_cost] =
            [Aim::Fibres, Aim::Cost].map(|aim| cell(limit.filter(|_| aim == frontier.aim)));
        let (mode, method) = (plan.rules.mode, plan.solver.method);
        let replay = cell(plan.solver.replay.as_ref().map(|steps| format!("\"{steps}\"")));
        format!(
            "{mode},{method},{max_fibres},{fibres},{crosstalk},{average_crosstalk},{replay},{max_cost},{cost},{fibre_km},{max_stretch},{worst_cut}\n"
        )
    };
    let points = frontier.points.iter().map(|(limit, plan)| row(Some(*limit), plan));
    let marks = frontier.marks.iter().map(|plan| row(None, plan));
    [HEAD.into()].into_iter().chain(points).chain(marks).collect()
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
