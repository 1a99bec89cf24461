//! Branch and cut over the number of fibres in each site.

use super::cuts;
use super::flow::Flow;
use super::outlay::Linear;
use super::partitions::Partitioner;
use super::simplex::{Row, Vertex};
use crate::solve::budget::{Budget, Unsettled};

const TOLERANCE: f64 = 1e-6;
/// Rounds spent looking for an overload: the proof ends if none is found in whole fibres.
const ROUNDS: u32 = 40;
const ROUNDS_WHEN_WHOLE: u32 = 1000;
/// Below this depth only whole points are searched for an overload.
const OVERLOAD_DEPTH: usize = 4;
/// Tries at a broken partition inequality, before any branching and after.
const PARTITION_TRIES_AT_ROOT: u32 = 30;
const PARTITION_TRIES: u32 = 2;
const GOMORY_ROUNDS: u32 = 20;
/// After a round of cuts, a row with this much to spare is put in reserve or, if it has more than
/// `LONG_ROW` terms, dropped.
const SLACK: f64 = 1e-4;
const LONG_ROW: usize = 48;
/// The limit on depth, which keeps the stack and the memory small.
const MOST_DEPTH: usize = 200;

pub(super) struct Prover<'a> {
    flow: &'a Flow<'a>,
    partitioner: Partitioner<'a>,
    origin: Vertex,
    budget: Budget,
    /// The sum to rule out. If `is_yielding`, it is lowered when cheaper fibres are found to carry
    /// the traffic.
    total: f64,
    is_yielding: bool,
    /// Rows that have mattered, checked at every pivot; and the rest, checked when those hold.
    active: Vec<Row>,
    reserve: Vec<Row>,
    /// This many of the first active rows state the problem, and stay.
    lasting: usize,
    /// The choices that lead to the present branch.
    choices: Vec<Row>,
    /// For each site, how much branching on it has raised the sum, and in how many tries.
    record: Vec<(f64, f64)>,
}

impl<'a> Prover<'a> {
    pub fn new(flow: &'a Flow<'a>, linear: &Linear, mut budget: Budget) -> Self {
        let signs = (0..linear.prices.len()).map(|unknown| Row::new([(unknown, 1.0)], 0.0));
        Self {
            flow,
            reserve: cuts::rows(flow, &mut budget).unwrap_or_default(),
            budget,
            partitioner: Partitioner::new(flow),
            origin: Vertex::origin(&linear.prices),
            total: 0.0,
            lasting: linear.prices.len() + linear.rows.len(),
            is_yielding: false,
            active: signs.chain(linear.rows.iter().cloned()).collect(),
            choices: Vec::new(),
            record: linear.prices.iter().map(|&price| (price, 1.0)).collect(),
        }
    }

    /// Proves that fibres of this total price cannot carry the traffic, however they are laid.
    pub fn refute(&mut self, total: f64) -> Result<(), Unsettled> {
        self.total = total;
        self.is_yielding = false;
        self.close(self.origin.clone(), None)
    }

    /// The highest total, up to this one, that can be refuted.
    pub fn least_up_to(&mut self, total: f64) -> Result<f64, Unsettled> {
        self.total = total;
        self.is_yielding = true;
        self.close(self.origin.clone(), None).map(|()| self.total)
    }

    /// Reports what can be refuted without branching, even if the work ends before that is all known.
    pub fn at_root(&mut self, report: &mut dyn FnMut(f64)) -> Result<(), Unsettled> {
        let mut vertex = self.origin.clone();
        self.total = f64::MAX;
        let mut outcome = self.relax(&mut vertex);
        report(vertex.proved());
        for _ in 0..GOMORY_ROUNDS {
            outcome?;
            outcome = self.cut(&mut vertex);
            report(vertex.proved());
        }
        self.origin = vertex;
        outcome.map(drop)
    }

    /// Meets a round of Gomory's cuts, and keeps those that matter.
    fn cut(&mut self, vertex: &mut Vertex) -> Result<bool, Unsettled> {
        // No site counts more fibres than two for each lightpath, be they installed or new.
        let (sites, most) = (self.flow.sites, 2.0 * self.flow.problem.lightpaths() as f64);
        self.budget.spend(sites * sites * sites)?;
        self.active.extend((0..sites).filter_map(|site| vertex.gomory_cut(site, sites, most)));
        let outcome = self.relax(vertex);
        // A long row would slow every branch, and a short one may matter again.
        let is_slack = |row: &mut Row| row.shortfall(&vertex.point) < -SLACK;
        let slack = self.active.extract_if(self.lasting.., is_slack);
        self.reserve.extend(slack.filter(|row| row.size() <= LONG_ROW));
        outcome
    }

    /// `parent` holds the site last branched on, and the sum before that.
    fn close(&mut self, mut vertex: Vertex, parent: Option<(usize, f64)>) -> Result<(), Unsettled> {
        let is_open = self.relax(&mut vertex)?;
        if let Some((site, before)) = parent {
            self.record[site].0 += vertex.sum().min(self.total) - before;
            self.record[site].1 += 1.0;
        }
        if !is_open {
            return Ok(());
        }
        let is_shallow = self.choices.len() < MOST_DEPTH;
        let Some(site) = self.fractional(&vertex.point).filter(|_| is_shallow) else {
            self.total = self.total.min(vertex.proved());
            return if self.is_yielding { Ok(()) } else { Err(Unsettled) };
        };
        let below = vertex.point[site].floor();
        for choice in [Row::new([(site, 1.0)], below + 1.0), Row::new([(site, -1.0)], -below)] {
            self.choices.push(choice);
            let outcome = self.close(vertex.clone(), Some((site, vertex.sum())));
            self.choices.pop();
            outcome?;
        }
        Ok(())
    }

    /// Meets one broken row after another, and tells whether the total may still be enough.
    fn relax(&mut self, vertex: &mut Vertex) -> Result<bool, Unsettled> {
        let total = self.total;
        while !(vertex.sum() > total && vertex.proved() > total) {
            let Some(row) = self.broken_row(&vertex.point)? else { return Ok(true) };
            self.budget.spend(self.flow.sites * self.flow.sites)?;
            if !vertex.meet(&row) {
                return vertex.rules_out_with(&row, total).then_some(false).ok_or(Unsettled);
            }
        }
        Ok(false)
    }

    fn broken_row(&mut self, point: &[f64]) -> Result<Option<Row>, Unsettled> {
        for rows in [&self.choices, &self.active] {
            if let Some(index) = most_broken(rows, point, &mut self.budget)? {
                return Ok(Some(rows[index].clone()));
            }
        }
        let broken = match most_broken(&self.reserve, point, &mut self.budget)? {
            None => self.partition(point)?,
            broken => broken,
        };
        let row = match broken {
            Some(index) => Some(self.reserve.swap_remove(index)),
            None if self.fractional(point).is_none() => {
                self.flow.overload(point, ROUNDS_WHEN_WHOLE, &mut self.budget)?
            }
            None if self.choices.len() < OVERLOAD_DEPTH => {
                self.flow.overload(point, ROUNDS, &mut self.budget)?
            }
            None => None,
        };
        let row = row.filter(|row| row.shortfall(point) > TOLERANCE);
        self.active.extend(row.clone());
        Ok(row)
    }

    /// Adds broken partition inequalities to the reserve, and gives the place of the last.
    fn partition(&mut self, point: &[f64]) -> Result<Option<usize>, Unsettled> {
        for _ in 0..if self.choices.is_empty() { PARTITION_TRIES_AT_ROOT } else { PARTITION_TRIES }
        {
            self.budget.spend(self.partitioner.steps_for_a_try())?;
            let rows = self.partitioner.broken_rows(point);
            if !rows.is_empty() {
                self.reserve.extend(rows);
                return Ok(Some(self.reserve.len() - 1));
            }
        }
        Ok(None)
    }

    /// The site to branch on: far from whole, and with a record of raising the sum.
    fn fractional(&self, point: &[f64]) -> Option<usize> {
        let distance = |site: usize| (point[site] - point[site].round()).abs();
        let promise = |site: usize| distance(site) * self.record[site].0 / self.record[site].1;
        let sites = (0..self.flow.sites).filter(|&site| distance(site) > 10.0 * TOLERANCE);
        sites.max_by(|&a, &b| promise(a).total_cmp(&promise(b)))
    }
}

fn most_broken(
    rows: &[Row],
    point: &[f64],
    budget: &mut Budget,
) -> Result<Option<usize>, Unsettled> {
    budget.spend(rows.iter().map(Row::size).sum())?;
    let shortfalls = rows.iter().map(|row| row.shortfall(point)).enumerate();
    let broken = shortfalls.filter(|&(_, shortfall)| shortfall > TOLERANCE);
    Ok(broken.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index))
}
