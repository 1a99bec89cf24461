//! The cut-set inequalities of short borders, as a quick test for a design.

use super::cuts;
use super::flow::Flow;
use super::simplex::Row;
use crate::model::LinkId;
use crate::solve::budget::Budget;
use crate::solve::{Deadline, Problem};

/// The most sites in a border. Traffic can spread over a longer one, which loses little to whole cores.
const MOST_SITES: usize = 4;
/// The work spent on finding borders: some hundredths of a second.
const STEPS: u64 = 40_000_000;

/// Inequalities that count fibres, or conventional pairs, in the sites of the problem's mode.
pub(crate) struct Borders {
    /// For each link, the inequalities of the borders that it crosses.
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

    /// Whether each border across a link has enough fibres, given those `laid` in each site. Adds to `ticks`.
    pub fn hold_at(&self, link: LinkId, laid: impl Fn(usize) -> u32, ticks: &mut usize) -> bool {
        self.by_link[link].iter().all(|row| {
            *ticks += 4 * row.size();
            row.is_met_by(|site| laid(site).into())
        })
    }
}
