//! Lower bounds on the fibres or the cost of any plan; docs/exact.md gives the model.
//!
//! A bound holds for any routes or, when the method is `exact`, for the candidate routes.

mod borders;
mod branch;
mod cuts;
mod ducts;
mod flow;
mod outlay;
mod partitions;
mod quick;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use self::borders::Borders;
use self::branch::Prover;
pub(crate) use self::ducts::full_ducts;
use self::flow::Flow;
use self::outlay::Linear;
pub(crate) use self::quick::{Bounds, quick};
use crate::model::{Aim, Mode, Outlay};
use crate::solve::budget::{Budget, Unsettled};
use crate::solve::{Deadline, Problem};

/// Beyond this many unknowns, branching proves nothing in useful time.
const MOST_SITES: usize = 256;
/// The work done when there is no deadline.
const STEPS: u64 = 1_200_000_000;
/// A bound on cost rises by this share of a known plan's at a time.
const COST_STEP: f64 = 0.005;

/// Reports each bound on the outlay above [`quick`] as it is proved, up to that of a known plan.
pub(crate) fn tighten(
    problem: &Problem,
    known: Outlay,
    deadline: Deadline,
    report: &mut dyn FnMut(Outlay),
) {
    let mode = problem.mode();
    if sites(problem.links(), mode) > MOST_SITES || deadline.has_passed() {
        return;
    }
    let flow = Flow::new(problem, mode).with_short_routes();
    let linear = Linear::new(&flow);
    let mut prover = Prover::new(&flow, &linear, Budget::new(deadline, STEPS));
    _ = rule_out(problem, &mut prover, &linear, known, report);
}

/// Raises the bound at the root, and then by branching: a fibre, or a step of cost, at a time. Each
/// step starts its tree anew, which loses little, as each tree is much larger than the last.
fn rule_out(
    problem: &Problem,
    prover: &mut Prover,
    linear: &Linear,
    known: Outlay,
    report: &mut dyn FnMut(Outlay),
) -> Result<(), Unsettled> {
    let is_by_count = problem.tariff.aim() == Aim::Fibres;
    let unit = if is_by_count { problem.tariff.copies().into() } else { 1 };
    let mut proved = quick(problem).outlay;
    prover.at_root(&mut |total| {
        proved = proved.max(linear.outlay(total).next_multiple_of(unit)).min(known);
        report(proved);
    })?;
    if is_by_count {
        for laid in proved / unit..known / unit {
            prover.refute(laid as f64)?;
            report((laid + 1) * unit);
        }
        return Ok(());
    }
    let step = (COST_STEP * known as f64) as Outlay + 1;
    while proved < known {
        let aim = linear.total((proved + step).min(known));
        let reached = prover.least_up_to(aim)?;
        proved = proved.max(linear.outlay(reached));
        report(proved);
        if reached < aim || aim >= linear.total(known) {
            break;
        }
    }
    Ok(())
}

/// A *site* is what has its own count of fibres: a link or, with one-way fibres, one direction of it.
fn sites(links: usize, mode: Mode) -> usize {
    if mode == Mode::OneWay { 2 * links } else { links }
}
