//! The demands that one row of a list stands for.

use contraflow_core::model::limits;

use super::columns::ListLayout;
use super::grid::Row;
use super::values::Values;
use super::{number, words};
use crate::input::blanks::{is_blank, is_one_of};
use crate::input::limits::check_count;
use crate::input::units::Unit;
use crate::input::{Column, Result, TableKind};
use crate::sketch::DemandRow;

/// The columns that bear on a row's demands.
pub(super) struct DemandColumns {
    size: Option<usize>,
    /// The columns that count channels, as in `10G,100G`, with each rate. The first is that of `size`.
    channels: Vec<(usize, Unit)>,
    count: Option<usize>,
    both_ways: Option<usize>,
}

impl DemandColumns {
    pub fn find(layout: &ListLayout) -> Self {
        let size = layout.preview.columns.iter().position(|it| it.is_demand());
        let is_demands = layout.preview.kind == TableKind::Demands;
        let is_both_ways = |&at: &usize| {
            words::is_both_ways(layout.heading(at))
                && layout.body.iter().all(|row| runs_both_ways(row.get(at)).is_some())
        };
        Self {
            size,
            channels: channel_columns(layout, size),
            count: match size {
                None => layout.counts(words::counts_channels).filter(|_| is_demands),
                Some(at) if words::is_of_total(layout.heading(at)) => None,
                Some(at) => layout.counts(words::is_count).or_else(|| {
                    layout
                        .counts(words::counts_channels)
                        .filter(|&count| is_rate_of_each(layout, at, count))
                }),
            },
            both_ways: size.and(layout.unread().find(is_both_ways)),
        }
    }

    pub fn reads(&self, column: usize) -> bool {
        [self.count, self.both_ways].contains(&Some(column))
            || self.channels.iter().any(|&(at, _)| at == column)
    }

    pub fn notes(&self, layout: &ListLayout) -> impl Iterator<Item = String> {
        let in_gbps = layout.at(Column::Gbps);
        let is_doubtful =
            |&at: &usize| self.channels.is_empty() && words::mentions_channels(layout.heading(at));
        let meanings = [
            (
                in_gbps.filter(is_doubtful),
                "was read in Gb/s. If it counts channels, head it like \"Number of 100G\"",
            ),
            (
                in_gbps
                    .and(layout.counts(words::counts_channels))
                    .filter(|_| self.count.is_none() && self.channels.is_empty()),
                "was not used, so each row is one demand. If the Gb/s are those of each channel, head them \"rate (Gb/s)\"",
            ),
            (self.count, "says how many such demands there are"),
            (self.both_ways, "says which demands also run the other way"),
        ];
        let remarks = meanings.into_iter().filter_map(|(column, meaning)| {
            Some(format!("The column \"{:.40}\" {meaning}.", layout.heading(column?)))
        });
        remarks.chain(self.note_on_channels(layout))
    }

    fn note_on_channels(&self, layout: &ListLayout) -> Option<String> {
        let subject = if self.channels.len() > 1 { "columns" } else { "column" };
        let headings =
            self.channels.iter().map(|&(at, _)| format!("\"{:.40}\"", layout.heading(at)));
        let is_multiple = |&(at, rate): &(usize, Unit)| {
            whole_numbers(layout, at).all(|count| {
                count.zip(rate.gbps()).is_some_and(|(count, gbps)| count as f64 % gbps == 0.0)
            })
        };
        let doubt = match self.channels.iter().all(is_multiple) {
            true => {
                " But all the figures are multiples of their rate. If they are Gb/s, give them under \"Gb/s\"."
            }
            false => "",
        };
        (!self.channels.is_empty()).then(|| {
            format!(
                "Each channel that is counted in the {subject} {} is a demand of that rate.{doubt}",
                Vec::from_iter(headings).join(", ")
            )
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
        let mut sizes = Vec::new();
        for &(at, rate) in &self.channels {
            match row.get(at) {
                "" | "-" | "–" | "—" => {}
                cell if is_blank(cell) => {
                    values.tally("Cells with no number of channels, taken for none", row, at)
                }
                _ => sizes.push(values.channels(row, at, rate)?),
            }
        }
        sizes.retain(|&(_, channels)| channels > 0);
        if sizes.is_empty() {
            let size = match self.size {
                Some(_) if !self.channels.is_empty() => 0.0,
                Some(at) => values.size(row, at, unit)?,
                None => between.size,
            };
            sizes.push((size, 1));
        }
        let count = self.count.and_then(|at| number::count(row.get(at))).unwrap_or(1);
        let both_ways = self.both_ways.is_some_and(|at| runs_both_ways(row.get(at)) == Some(true));
        for (size, channels) in sizes {
            add(
                demands,
                DemandRow { size, ..between.clone() },
                count.saturating_mul(channels),
                both_ways,
            )?;
        }
        Ok(())
    }
}

/// The columns that count channels, from that of `size` on. A user who chooses a later one means to skip the earlier.
fn channel_columns(layout: &ListLayout, size: Option<usize>) -> Vec<(usize, Unit)> {
    let Some(size) = size.filter(|_| size == layout.at(Column::Gbps)) else { return Vec::new() };
    let mut columns = Vec::new();
    for at in [size].into_iter().chain(layout.unread().filter(|&at| at > size)) {
        // A second column of one rate, as in `100G 2027,100G 2028`, may count the same channels.
        let is_new = |rate: &Unit| columns.iter().all(|(_, other)| other != rate);
        let rate = words::channel_rate(layout.heading(at))
            .or_else(|| rate_by_figures(layout, at).filter(is_new));
        columns.extend(rate.map(|rate| (at, rate)));
        if columns.is_empty() {
            break;
        }
    }
    columns
}

/// The rate in a heading such as `100G working`, if the figures are too small to be Gb/s.
fn rate_by_figures(layout: &ListLayout, column: usize) -> Option<Unit> {
    let heading = layout.heading(column).to_lowercase();
    let names_unit = ["b/s", "bps", "bit"].iter().any(|unit| heading.contains(unit));
    let gbps = words::mentioned_rate(layout.heading(column)).filter(|_| !names_unit)?;
    let counts: Vec<_> = whole_numbers(layout, column).collect::<Option<_>>()?;
    let are_small = counts.iter().all(|&count| (count as f64) < gbps)
        && counts.iter().any(|count| (1..10).contains(count));
    are_small.then_some(Unit::Rate(gbps))
}

/// The filled cells of a column, as whole numbers.
fn whole_numbers<'a>(
    layout: &'a ListLayout,
    column: usize,
) -> impl Iterator<Item = Option<usize>> + 'a {
    layout
        .body
        .iter()
        .map(move |row| row.get(column))
        .filter(|cell| !is_blank(cell))
        .map(number::count)
}

/// Whether the column `size` gives the rate of each of a row's channels, and not their total: by its
/// heading, or as its figures are rates of channels that could not all be such totals.
fn is_rate_of_each(layout: &ListLayout, size: usize, count: usize) -> bool {
    let figures =
        |row: &Row| Some((row.get(size).parse::<f64>().ok()?, number::count(row.get(count))?));
    let rows = || layout.body.iter().map(figures);
    words::is_per_channel(layout.heading(size))
        || Some(size) == layout.at(Column::Gbps)
            && rows().all(|row| row.is_some_and(|(gbps, _)| words::is_line_rate(gbps)))
            && rows()
                .flatten()
                .any(|(gbps, count)| count > 1 && !words::is_line_rate(gbps / count as f64))
}

/// Adds a demand `count` times.
pub(super) fn add(
    demands: &mut Vec<DemandRow>,
    forth: DemandRow,
    count: usize,
    both_ways: bool,
) -> Result<()> {
    if count > 1 {
        // Long names count for more, as each copy takes memory.
        let own_name = forth.name.as_deref().unwrap_or_default();
        let weight = 1 + (forth.source.len() + forth.target.len() + own_name.len()) / 500;
        let total = demands.len().saturating_add(count.saturating_mul(weight));
        check_count("demands", total, limits::DEMANDS as usize)?;
    }
    let back = both_ways.then(|| forth.reversed());
    for _ in 0..count {
        demands.extend([&forth].into_iter().chain(&back).cloned());
    }
    Ok(())
}

fn runs_both_ways(cell: &str) -> Option<bool> {
    let is_yes = is_one_of(cell, &["1", "1.0", "y", "x", "full"]);
    let is_no = is_one_of(cell, &["0", "0.0", "n", "half", "simplex"]) || is_blank(cell);
    number::truth(cell).or((is_yes || is_no).then_some(is_yes))
}
