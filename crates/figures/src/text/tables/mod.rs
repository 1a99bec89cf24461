//! Results as tables, the same in the page, the terminal and the manual.

mod building;
mod live;

use contraflow_core::model::physics::{Leak, decibels};
use contraflow_core::model::{Aim, Demand, Plan};
use contraflow_core::sweeps::paper::{self, Claim, FIGURES, Findings, Gain, Judgement, Verdict};
use contraflow_core::sweeps::{Estimate, Measure, Quantity, Results};

pub use self::building::{bill, cut, failures, unprotected};
pub use self::live::{blocking, carried};
use crate::Table;
use crate::text::words::{self, rounded};

fn estimate(estimate: Option<Estimate>) -> String {
    estimate.map_or("–".into(), |Estimate { mean, spread }| words::within(mean, spread))
}

fn percent(estimate: Option<Estimate>) -> String {
    let Some(Estimate { mean, spread }) = estimate else { return "–".into() };
    let spread = spread.map(|spread| format!(" ± {spread:.1}"));
    format!("{mean:.1}{} %", spread.unwrap_or_default()).replace('-', "−")
}

/// The table of a sweep's means, with 95 % intervals. Savings are paired with the conventional
/// design by seed.
pub fn sweep(results: &Results) -> Table {
    let [fibres, crosstalk, wasted] = Measure::ALL.map(Quantity::from);
    let mut means =
        vec![("fibres", fibres), ("average crosstalk", crosstalk), ("wasted slots", wasted)];
    let mut savings = vec![("fibres saved", fibres), ("crosstalk saved", crosstalk)];
    if results.aim == Aim::Cost {
        means.insert(0, ("cost", Quantity::Cost));
        savings.insert(0, ("cost saved", Quantity::Cost));
    }
    let mut table = Table::headed(&[results.over.name(), "mode", "method"]);
    table.head.extend(means.iter().chain(&savings).map(|&(name, _)| name.into()));
    for value in results.values() {
        let has_runs = |&design: &_| results.at(design, value).next().is_some();
        for design in results.designs().into_iter().filter(has_runs) {
            let means = means.iter().map(|&(_, quantity)| results.mean(quantity, design, value));
            let savings =
                savings.iter().map(|&(_, quantity)| results.saving(quantity, design, value));
            let names = [rounded(value), design.0.to_string(), design.1.to_string()];
            table.rows.push(names.into_iter().chain(means.chain(savings).map(estimate)).collect());
        }
    }
    table
}

fn verdict(verdict: Verdict, is_consistent: bool) -> &'static str {
    match verdict {
        Verdict::Holds => "yes",
        _ if is_consistent => "consistent",
        Verdict::Close => "no, but close",
        Verdict::Fails => "no",
    }
}

pub(crate) fn claim_row(claim: &Claim, is_consistent: bool) -> Vec<String> {
    let Claim { figure, words, stated, ours, .. } = claim;
    let verdict = verdict(claim.verdict, is_consistent);
    vec![figure.to_string(), words.clone(), stated.clone(), percent(Some(*ours)), verdict.into()]
}

/// The table of the paper's claims, each with its verdict and any qualifications.
pub fn claims(judgements: &[Judgement]) -> Table {
    let mut table = Table::headed(&["Figure", "Claim", "Paper", "Ours", "Holds?"]);
    for Judgement { claim, is_consistent, is_uncertain, other_reading, .. } in judgements {
        let mut row = claim_row(claim, *is_consistent);
        if *is_uncertain {
            row[4] = "too uncertain to tell".into();
        }
        if let Some(other) = other_reading {
            row[2] += " †";
            let ours = percent(Some(other.claim.ours));
            let holds = verdict(other.claim.verdict, other.is_consistent);
            row[4] += &format!("; as co above counter, {ours}: {holds}");
        }
        table.rows.push(row);
    }
    table
}

/// The table that splits each figure's saving into its two sources, sizing and opposing.
pub fn sources(findings: &Findings) -> Table {
    let head = ["Fibres: sizing", "Fibres: opposing", "Crosstalk: sizing", "Crosstalk: opposing"];
    by_figure(findings, &head, |fibres, crosstalk| {
        vec![fibres.sizing, fibres.opposing, crosstalk.sizing, crosstalk.opposing]
    })
}

/// The table of how much of each figure's greedy saving remains under `search`.
pub fn remainders(findings: &Findings) -> Table {
    let head = ["Fibres: lc", "Fibres: search", "Crosstalk: lc", "Crosstalk: search", "Ceiling"];
    by_figure(findings, &head, |fibres, crosstalk| {
        vec![fibres.greedy, fibres.searched, crosstalk.greedy, crosstalk.searched, fibres.ceiling]
    })
}

fn by_figure(
    findings: &Findings,
    head: &[&str],
    cells: fn(Gain, Gain) -> Vec<Option<Estimate>>,
) -> Table {
    let row = |figure: &paper::Figure| {
        let gain = |measure| Some(paper::gain(findings.get(figure.name)?, measure));
        let cells = cells(gain(Measure::Fibres)?, gain(Measure::AverageCrosstalk)?)
            .into_iter()
            .map(percent);
        Some([format!("{}: {}", figure.name, figure.title())].into_iter().chain(cells).collect())
    };
    Table::of(&[&["Figure"], head].concat(), FIGURES.iter().filter_map(row))
}

pub fn unserved(plan: &Plan) -> Table {
    let row = |Demand { source, target, size, .. }: &Demand| {
        let [from, to] = [source, target].map(|&node| plan.network.name(node).into());
        vec![from, to, rounded(size.number())]
    };
    let rows = plan.unserved.iter().map(|demand| (row(demand), demand.name.as_deref()));
    of_demands(&["From", "To", "Gb/s"], rows)
}

/// A table of demands, each with its cells and its name. A last column holds the names, if any
/// demand has one.
fn of_demands<'a>(
    head: &[&str],
    rows: impl Iterator<Item = (Vec<String>, Option<&'a str>)>,
) -> Table {
    let (rows, names): (Vec<_>, Vec<_>) = rows.unzip();
    let mut table = Table::of(head, rows);
    if names.iter().any(Option::is_some) {
        table.head.push("Name".into());
        for (row, name) in table.rows.iter_mut().zip(names) {
            row.push(name.unwrap_or_default().into());
        }
    }
    table
}

/// The neighbours that disturb a lightpath, grouped by link, the link with most crosstalk first.
pub fn disturbers(plan: &Plan, leaks: &[Leak]) -> Table {
    let link_of = |leak: &Leak| leak.at.hop.link();
    let of_link = |link| {
        leaks.iter().filter(|leak| link_of(leak) == link).map(|leak| leak.power).sum::<f64>()
    };
    let total: f64 = leaks.iter().map(|leak| leak.power).sum();
    let mut ranked = Vec::from_iter(leaks.iter().map(|leak| (of_link(link_of(leak)), leak)));
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(link_of(a.1).cmp(&link_of(b.1))));
    let demands = Vec::from_iter(plan.lightpaths().map(|lightpath| lightpath.demand));
    let row = |&(power, leak): &(f64, &Leak)| {
        let way = if leak.is_same_way { "same way" } else { "opposite" };
        vec![
            format!("{} ({:.0} %)", plan.network.link_name(link_of(leak)), 100.0 * power / total),
            format!("{}, {way}", leak.at.core + 1),
            demands[leak.lightpath].label(&plan.network).to_string(),
            words::decibels(decibels(leak.power)),
        ]
    };
    Table::of(&["Link (share)", "Core", "Lightpath", "Adds"], ranked.iter().map(row))
}

impl Table {
    pub fn markdown(&self) -> String {
        let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
        let rows = String::from_iter(self.rows.iter().map(|row| line(row)));
        format!("{}|{}\n{rows}", line(&self.head), "---|".repeat(self.head.len()))
    }

    /// The table as plain text, padded so that the columns line up.
    pub fn aligned(&self) -> String {
        let lines = || std::iter::once(&self.head).chain(&self.rows);
        let widths = Vec::from_iter(
            (0..self.head.len())
                .map(|column| lines().map(|line| line[column].chars().count()).max().unwrap_or(0)),
        );
        let line = |cells: &Vec<String>| {
            let padded = String::from_iter(
                cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")),
            );
            format!("{}\n", padded.trim_end())
        };
        lines().map(line).collect()
    }
}
