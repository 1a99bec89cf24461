//! Proves that ducts are too small for the traffic.

use super::cuts;
use super::flow::{Flow, UNLIMITED};
use super::simplex::Row;
use crate::model::{LinkId, Mode};
use crate::solve::budget::Budget;
use crate::solve::{Deadline, Problem};

/// The work spent on the borders of sets of nodes, and again on other lengths: some tenths of a second.
const STEPS: u64 = 200_000_000;
const ROUNDS: u32 = 1000;
/// A link that weighs less in a proof, beside the heaviest, is not named.
const LEAST_SHARE: f64 = 0.2;

/// Links that no plan on any routes can keep from overflowing, all at once; none if no proof is found.
pub(crate) fn full_ducts(problem: &Problem) -> Option<Vec<LinkId>> {
    // A pair takes a closed duct only if it has no other way.
    let hops = problem.pairs.iter().flat_map(|pair| &pair.routes[0]);
    let mut closed = Vec::from_iter(
        hops.map(|hop| hop.link()).filter(|&link| problem.tariff.capacity(link) == 0),
    );
    closed.sort_unstable();
    closed.dedup();
    if !closed.is_empty() {
        return Some(closed);
    }
    // One-way fibres can do nothing that counter-propagating ones cannot, and these count by the link.
    let mode = if problem.mode() == Mode::Co { Mode::Co } else { Mode::Counter };
    let mut flow = Flow::new(problem, mode);
    // The proof must hold on any routes, even if the method keeps to a few.
    flow.commodities.iter_mut().for_each(|commodity| commodity.routes = None);
    let flow = flow.with_short_routes();
    let capacity = Vec::from_iter(
        (0..problem.links()).map(|link| (problem.tariff.capacity(link) as f64).min(UNLIMITED)),
    );
    let budget = || Budget::new(Deadline::after(None), STEPS);
    let is_broken = |row: &Row| row.shortfall(&capacity) > 1e-6;
    let mut proof: Option<Row> = None;
    _ = cuts::visit(&flow, &mut budget(), |row| {
        if is_broken(&row) && proof.as_ref().is_none_or(|proof| row.size() < proof.size()) {
            proof = Some(row);
        }
    });
    let proof = proof
        .or_else(|| flow.overload(&capacity, ROUNDS, &mut budget()).ok()?.filter(is_broken))?;
    let heaviest = proof.terms().iter().map(|&(_, weight)| weight).fold(0.0, f64::max);
    let named = proof.terms().iter().filter(|&&(_, weight)| weight >= LEAST_SHARE * heaviest);
    let mut links = Vec::from_iter(named.map(|&(link, _)| link));
    links.sort_unstable();
    Some(links)
}
