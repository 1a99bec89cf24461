//! The charts of results, the same in the page and in files.

use contraflow_core::frontier::{Frontier, TradeOff};
use contraflow_core::planning::Milestone;
use contraflow_core::run::Run;
use contraflow_core::study::{Quantity, Results};
use contraflow_core::{LinkId, Plan, Summary, model};

use crate::Scene;
use crate::chart::Chart;
use crate::drawings::plots;
pub use crate::drawings::plots::{bandwidth_blocking, blocking, blocking_sheet};

/// The chart of the share of each plan's lightpaths at or above a level of crosstalk, with the
/// thresholds in use. Each plan comes with its lightpaths' crosstalk in dB.
pub fn decibels(plans: &[(&Plan, &[Option<f64>])]) -> Chart {
    let plans = Vec::from_iter(plans.iter().map(|&(plan, levels)| (plan.into(), levels)));
    plots::decibels(&Vec::from_iter(plans.iter().map(|(plan, levels)| (plan, *levels))))
}

/// The chart of crosstalk against the fibres or cost allowed. A point's id is its index in
/// [`TradeOff::outcomes`].
pub fn trade_off(trade_off: &TradeOff) -> Chart {
    plots::frontier(&trade_off.into())
}

/// The [`trade_off`] chart for the paper's problem.
pub fn frontier(frontier: &Frontier) -> Chart {
    trade_off(&frontier.into())
}

/// One link in several plans, as in the paper's figure 14.
pub fn layouts<'a>(link: LinkId, plans: impl Iterator<Item = &'a Plan>, width: f64) -> Scene {
    plots::layouts(link, Vec::from_iter(plans.map(model::Plan::from)).iter(), width)
}

/// The chart of a search's progress up to `now`, against the paper's method and the lower bound.
pub fn search_progress(
    search: &Run,
    paper: &Run,
    quantity: impl Into<Quantity>,
    now: f64,
) -> Chart {
    let milestone = |(&(seconds, summary), &(cost, cost_bound))| {
        let Summary { fibres, average_crosstalk, lower_bound, .. } = summary;
        let summary = model::Summary {
            fibres,
            average_crosstalk,
            lower_bound,
            cost_bound,
            ..Default::default()
        };
        Milestone { seconds, summary, cost }
    };
    let history = Vec::from_iter(search.history().iter().zip(search.cost_history()).map(milestone));
    let paper = paper.outcome().filter(|_| paper.fits_ducts()).map(model::Plan::from);
    plots::history_chart(&search.project().into(), &history, paper.as_ref(), quantity.into(), now)
}

/// The chart of a quantity's mean over seeds, with its confidence band. A point's id is the number
/// of its first run.
pub fn sweep(results: &Results, quantity: impl Into<Quantity>) -> Chart {
    plots::sweep(&results.into(), quantity)
}

/// The chart of the fibres, or the cost, that each design saves against the conventional one.
pub fn saving(results: &Results) -> Chart {
    plots::saving(&results.into())
}

/// All four charts of a sweep on one sheet.
pub fn sweep_sheet(results: &Results) -> Scene {
    plots::sweep_sheet(&results.into())
}
