//! The cut-set inequalities of short borders, as a quick test for a design.

use super::cuts;
use super::flow::Flow;
use super::simplex::Row;
use crate::model::LinkId;
use crate::solve::budget::Budget;
use crate::solve::{Deadline, Problem};

/// Traffic can spread over a longer border, which then loses little to whole cores.
const MOST_SITES: usize = 4;
/// Some hundredths of a second.
const STEPS: u64 = 40_000_000;

/// They count fibres, or conventional pairs, in the sites of the problem's mode.
pub(crate) struct Borders {
    /// For each link, those that it crosses.
    by_link: Vec<Vec<Row>>,
}

impl Borders {
    pub fn new(problem: &Problem) -> Self {
        let flow = Flow::new(problem, problem.mode());
        let mut by_link = vec![Vec::new(); problem.links()];
        _ = cuts::visit(&flow, &mut Budget::new(Deadline::after(None), STEPS), |row| {
            for &(site, _) in row.terms().iter().filter(|_| row.size() <= MOST_SITES) {
                by_link[flow.link(site)].push(row.clone());
            }
        });
        Self { by_link }
    }

    /// Whether each border across a link has enough, with so many `laid` in each site. Adds to `ticks`.
    pub fn hold_at(&self, link: LinkId, laid: impl Fn(usize) -> u32, ticks: &mut usize) -> bool {
        self.by_link[link].iter().all(|row| {
            *ticks += 4 * row.size();
            row.is_met_by(|site| laid(site).into())
        })
    }
}
