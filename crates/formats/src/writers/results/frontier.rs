//! The frontier. No cell holds a user's text.

use contraflow_core::frontier::TradeOff;
use contraflow_core::{Aim, Assessment, Outcome, Summary};

const HEAD: &str = "mode,method,max_fibres,fibres,crosstalk,average_crosstalk,replay,max_cost,cost,fibre_km,max_stretch,worst_cut\n";

/// A row for each point, and then one for each plan of the paper's methods.
pub fn trade_off_csv(trade_off: &TradeOff) -> String {
    let row = |limit: Option<f64>, outcome: &Outcome| {
        let settings = &outcome.plan.settings;
        let Summary { fibres, crosstalk, average_crosstalk, .. } = outcome.plan.summary;
        let Assessment { cost, fibre_km, max_stretch, worst_cut, .. } = outcome.assessment;
        let [max_fibres, max_cost] =
            [Aim::Fibres, Aim::Cost].map(|aim| cell(limit.filter(|_| aim == trade_off.aim)));
        let (mode, method) = (settings.mode, settings.method);
        let replay = cell(settings.replay.as_ref().map(|steps| format!("\"{steps}\"")));
        format!(
            "{mode},{method},{max_fibres},{fibres},{crosstalk},{average_crosstalk},{replay},{max_cost},{cost},{fibre_km},{max_stretch},{worst_cut}\n"
        )
    };
    let points = trade_off.points.iter().map(|(limit, outcome)| row(Some(*limit), outcome));
    let marks = trade_off.marks.iter().map(|outcome| row(None, outcome));
    [HEAD.into()].into_iter().chain(points).chain(marks).collect()
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
