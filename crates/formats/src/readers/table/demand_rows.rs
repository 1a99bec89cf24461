//! The demands that one row of a list stands for.

use contraflow_core::model::limits;

use super::columns::ListLayout;
use super::grid::Row;
use super::values::Values;
use super::{number, words};
use crate::input::blanks::{is_blank, is_one_of};
use crate::input::limits::check_count;
use crate::input::units::Unit;
use crate::input::{Column, Result};
use crate::sketch::DemandRow;

/// The columns that bear on a row's demands.
pub(super) struct DemandColumns {
    size: Option<usize>,
    /// The columns that count channels of further rates, as in `10G,100G`, with each rate.
    channels: Vec<(usize, Unit)>,
    count: Option<usize>,
    both_ways: Option<usize>,
}

impl DemandColumns {
    pub fn find(layout: &ListLayout) -> Self {
        let size = layout.preview.columns.iter().position(|it| it.is_demand());
        let rate = |at| Some((at, words::channel_rate(layout.heading(at))?));
        let counts_channels = size.and_then(rate).is_some();
        let is_both_ways = |&at: &usize| {
            words::is_both_ways(layout.heading(at))
                && layout.body.iter().all(|row| runs_both_ways(row.get(at)).is_some())
        };
        Self {
            size,
            channels: layout.unread().filter(|_| counts_channels).filter_map(rate).collect(),
            count: size
                .filter(|&at| !words::is_of_total(layout.heading(at)))
                .and(layout.counts(words::is_count)),
            both_ways: size.and(layout.unread().find(is_both_ways)),
        }
    }

    pub fn reads(&self, column: usize) -> bool {
        [self.count, self.both_ways].contains(&Some(column))
            || self.channels.iter().any(|&(at, _)| at == column)
    }

    pub fn notes(&self, layout: &ListLayout) -> impl Iterator<Item = String> {
        let in_gbps = layout.at(Column::Gbps);
        let rate = in_gbps.and_then(|at| words::channel_rate(layout.heading(at)));
        let is_doubtful =
            |&at: &usize| rate.is_none() && words::mentions_channels(layout.heading(at));
        let meanings = [
            (
                in_gbps.filter(is_doubtful),
                "was read in Gb/s. If it counts channels, head it like \"Number of 100G\"",
            ),
            (rate.and(in_gbps), "counts channels of the rate that it names"),
            (self.count, "says how many such demands there are"),
            (self.both_ways, "says which demands also run the other way"),
        ];
        let others = self.channels.iter().map(|&(at, _)| (Some(at), "counts further channels"));
        meanings.into_iter().chain(others).filter_map(|(column, meaning)| {
            Some(format!("The column \"{:.40}\" {meaning}.", layout.heading(column?)))
        })
    }

    /// Adds a row's demands. `between` gives the place and ends, and `unit` is the row's own.
    pub fn read(
        &self,

        row: &Row,
        between: &DemandRow,
        unit: Option<Unit>,
        values: &mut Values,
        demands: &mut Vec<DemandRow>,
    ) -> Result<()> {
        let is_empty = |at| !self.channels.is_empty() && is_blank(row.get(at));
        let mut size = match self.size {
            Some(at) if is_empty(at) => 0.0,
            Some(at) => values.size(row, at, unit)?,
            None => between.size,
        };
        for &(at, rate) in self.channels.iter().filter(|&&(at, _)| !is_empty(at)) {
            size += values.size(row, at, Some(rate))?;
        }
        let count = self.count.and_then(|at| number::count(row.get(at))).unwrap_or(1);
        let forth = DemandRow { size, ..between.clone() };
        let says_both = |at| runs_both_ways(row.get(at)) == Some(true);
        let back = self.both_ways.is_some_and(says_both).then(|| forth.reversed());
        if count > 1 {
            // Long names count for more, as each copy takes memory.
            let own_name = forth.name.as_deref().unwrap_or_default();
            let weight = 1 + (forth.source.len() + forth.target.len() + own_name.len()) / 500;
            let total = demands.len().saturating_add(count.saturating_mul(weight));
            check_count("demands", total, limits::DEMANDS as usize)?;
        }
        for _ in 0..count {
            demands.extend([&forth].into_iter().chain(&back).cloned());
        }
        Ok(())
    }
}

fn runs_both_ways(cell: &str) -> Option<bool> {
    let is_yes = is_one_of(cell, &["1", "1.0", "y", "x", "full"]);
    let is_no = is_one_of(cell, &["0", "0.0", "n", "half", "simplex"]) || is_blank(cell);
    number::truth(cell).or((is_yes || is_no).then_some(is_yes))
}
