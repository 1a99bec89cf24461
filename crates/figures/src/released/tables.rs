//! Results as tables, the same in the page, the terminal and the manual.

use contraflow_core::physics::Source;
use contraflow_core::study::Results;
use contraflow_core::study::paper::{self, Claim, Findings, Judgement};
use contraflow_core::{Impact, Outcome, Plan};

use crate::Table;
use crate::text::tables;
pub use crate::text::tables::{blocking, carried};

/// The bill, with a row for each link that has any fibre, and then the totals.
pub fn bill(outcome: &Outcome) -> Table {
    tables::bill(&outcome.into())
}

/// The table of failures and their effects, the worst first.
pub fn failures(outcome: &Outcome, impacts: &[Impact]) -> Table {
    tables::failures(&outcome.into(), impacts)
}

/// The table of the demands that a failure breaks and where each moves, the lost ones first.
pub fn cut(outcome: &Outcome, impact: &Impact) -> Table {
    tables::cut(&outcome.into(), impact)
}

/// The demands that lack the backup asked for, counted by their ends and the reason.
pub fn unprotected(outcome: &Outcome) -> Table {
    tables::unprotected(&outcome.into())
}

pub fn unserved(plan: &Plan) -> Table {
    tables::unserved(&plan.into())
}

/// The neighbours that disturb a lightpath, grouped by link, the link with most crosstalk first.
pub fn disturbers(plan: &Plan, sources: &[Source]) -> Table {
    tables::disturbers(&plan.into(), sources)
}

/// The table of a sweep's means, with 95 % intervals. Savings are paired with the conventional
/// design by seed.
pub fn sweep(results: &Results) -> Table {
    tables::sweep(&results.into())
}

/// The table of the paper's claims with plain verdicts. [`judgements`] adds the qualifications.
pub fn claims(claims: &[Claim]) -> Table {
    let rows = claims.iter().map(|claim| tables::claim_row(claim, false)).collect();
    Table { rows, ..tables::claims(&[]) }
}

pub fn judgements(judgements: &[Judgement]) -> Table {
    tables::claims(judgements)
}

/// The table that splits each figure's saving into its two sources, sizing and opposing.
pub fn sources(findings: &Findings) -> Table {
    tables::sources(&paper::in_model(findings))
}

/// The table of how much of each figure's greedy saving remains under `search`.
pub fn remainders(findings: &Findings) -> Table {
    tables::remainders(&paper::in_model(findings))
}
