//! Numbers and results as people read them.

use contraflow_core::model::{self, Service};
use contraflow_core::{Impact, Lightpath, Outcome, Plan, Reliability, Rules, Settings};

use crate::text::words;
pub use crate::text::words::{
    availability, carried, counted, curve, decibels, grouped, load, noise_sources, quality,
    rounded, share,
};

/// A lightpath's size: `12 slots`, or `400 Gb/s`.
pub fn size(lightpath: &Lightpath) -> String {
    words::size(Service::from(lightpath).demand.size)
}

/// A lightpath's route: `A → C → B`.
pub fn route(plan: &Plan, lightpath: &Lightpath) -> String {
    words::route(&(&*plan.network).into(), &lightpath.route())
}

/// The method and its effort: `least cost, best of 1,000 orders`.
pub fn method(settings: &Settings) -> String {
    words::method(&settings.under(&Rules::default()).solver)
}

/// A statement of what is proved about a plan whose aim is fibres, if anything.
pub fn proof(plan: &Plan) -> Option<String> {
    words::fibre_bound(model::Plan::from(plan).summary)
}

/// A statement of what is proved about the aim, if anything. A claim of optimality also warns of a
/// single point of failure.
pub fn proved(outcome: &Outcome) -> Option<String> {
    words::proof(&outcome.into())
}

/// The statement of [`proved`] for a plan read from a file, whose bounds have not been checked.
pub fn stated(outcome: &Outcome) -> Option<String> {
    words::stated(&outcome.into())
}

pub fn detour(outcome: &Outcome) -> String {
    words::detour(&outcome.into())
}

pub fn worst_cut(outcome: &Outcome) -> String {
    words::worst_cut(&outcome.into())
}

/// A sentence on the effect of one failure.
pub fn impact(outcome: &Outcome, impact: &Impact) -> String {
    words::impact(&outcome.into(), impact)
}

/// The totals of the bill.
pub fn purchase(outcome: &Outcome) -> String {
    words::purchase(&outcome.into())
}

/// The assumptions behind an availability figure.
pub fn reliability(outcome: &Outcome, reliability: Reliability) -> String {
    words::reliability(&outcome.into(), reliability)
}

/// The worst of a plan's levels of crosstalk, and how many are over their threshold.
pub fn worst_crosstalk(plan: &Plan, levels: &[Option<f64>]) -> String {
    words::worst_crosstalk(&plan.into(), levels)
}

/// The number of lightpaths with a negative margin. `levels` gives the crosstalk of each lightpath
/// of [`Outcome::with_backups`].
pub fn failing(outcome: &Outcome, levels: &[Option<f64>]) -> usize {
    words::failing(&outcome.into(), levels)
}

/// The worst crosstalk, and the number of lightpaths that fall short of their margin.
pub fn worst_signal(outcome: &Outcome, levels: &[Option<f64>]) -> String {
    words::worst_signal(&outcome.into(), levels)
}
