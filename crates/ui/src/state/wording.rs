//! Says how a result was made and how far it got. The words come from the result, never from the settings.

use contraflow_core::model::Solver;
use contraflow_figures::text::words::{self, grouped};

use crate::state::comparison::Comparison;
use crate::state::design::Design;
use crate::state::provenance::Stop;

/// A count such as `1 try` or `1,000 tries`. Each try is one order of the demands.
pub fn tries(count: u32) -> String {
    format!("{} {}", grouped(count.into()), if count == 1 { "try" } else { "tries" })
}

/// The method in words, such as `least cost, best of 1,000 tries`.
pub fn method(solver: &Solver) -> String {
    match solver.method.is_greedy() {
        true => format!("{}, best of {}", solver.method.title(), tries(solver.orders)),
        false => words::method(solver),
    }
}

fn of_design(design: &Design) -> String {
    let solver = &design.plan.solver;
    match design.stop {
        Some(Stop::Orders { tried, .. }) => {
            format!("{}, but stopped early after {}", solver.method.title(), tries(tried))
        }
        Some(Stop::Percent(done)) => format!("{}, but stopped early at {done} %", method(solver)),
        None if design.is_stated => format!("{}, as the opened file states", method(solver)),
        None => method(solver),
    }
}

/// How the plans were made, once they are final: `by least cost, best of 1,000 tries`.
pub fn how_made(result: &Comparison) -> String {
    let [first, others @ ..] = &result.designs[..] else { return String::new() };
    let usual = of_design(first);
    let unusual = |design: &Design| {
        let own = Some(of_design(design)).filter(|own| *own != usual)?;
        // What the two have in common up to a comma is said once.
        let common = usual.split_once(", ").and_then(|(start, _)| own.strip_prefix(start));
        let rest = common.and_then(|rest| rest.strip_prefix(", ")).unwrap_or(&own);
        let rest = rest.trim_start_matches("but stopped early ");
        let rest = if first.stop.is_some() { rest } else { &own };
        Some(format!(" ({}: {rest})", design.title().to_lowercase()))
    };
    format!("by {usual}{}", String::from_iter(others.iter().filter_map(unusual)))
}

/// A change in words, such as `27 % fewer fibres`, where `less` is "fewer".
pub fn change(new: f64, old: f64, less: &str, what: &str) -> String {
    match (100.0 * (old - new) / old).round() {
        percent if percent > 0.0 => format!("{percent}\u{a0}% {less} {what}"),
        percent if percent.is_infinite() => format!("more {what}"),
        percent if percent < 0.0 => format!("{}\u{a0}% more {what}", -percent),
        _ => format!("the same {what}"),
    }
}
