//! Numbers and results as people read them.

mod building;
mod live;
mod route;
mod signal;

use contraflow_core::model::{Method, Mode, Plan, Size, Solver, Summary};

pub use self::building::{
    availability, detour, impact, proof, purchase, reliability, stated, worst_cut,
};
pub use self::live::{carried, curve, load, policy};
pub use self::route::{RouteWriter, route};
pub use self::signal::{failing, noise_sources, quality, worst_signal};

/// A number with its thousands separated: `4,225,200`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join(",")
}

/// A count with its noun: `1 fibre`, `1,200 fibres`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or_default();
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number rounded for reading, typically to three or four digits, without trailing zeros.
pub fn rounded(number: f64) -> String {
    let decimals = match number.abs() {
        0.0 => 0,
        1000.0.. => {
            let sign = if number < 0.0 { "−" } else { "" };
            return format!("{sign}{}", grouped(number.abs().round() as u64));
        }
        10.0.. => 1,
        0.1.. => 2,
        0.001.. => 4,
        _ => return format!("{number:.1e}").replace(".0e", "e").replace('-', "−"),
    };
    let text = format!("{number:.decimals$}").replace('-', "−");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

/// A mean with the half-width of its interval, if it has one: `12.5 ± 0.3`.
pub(crate) fn within(mean: f64, spread: Option<f64>) -> String {
    spread.map_or(rounded(mean), |spread| format!("{} ± {}", rounded(mean), rounded(spread)))
}

/// A share from 0 to 1, as `12.5 %`.
pub fn share(share: f64) -> String {
    match 100.0 * share {
        percent if percent > 0.0 && percent < 0.001 => "under 0.001 %".into(),
        percent => format!("{} %", rounded(percent)),
    }
}

/// The name of a design. Single-core designs have their own names, as no cores run against each
/// other.
pub fn design(mode: Mode, cores: u32) -> &'static str {
    match (mode, cores) {
        (Mode::Counter, 1) => "Single fibres",
        (Mode::Co, 1) => "Fibre pairs",
        _ => mode.title(),
    }
}

/// A demand's size: `12 slots`, or `400 Gb/s`.
pub fn size(size: Size) -> String {
    match size {
        Size::Slots(slots) => counted(slots, "slot"),
        Size::Rate(rate) => format!("{} Gb/s", rounded(rate.gbps())),
    }
}

/// A statement of what is proved about a plan's number of fibres, if anything.
pub(crate) fn fibre_bound(summary: Summary) -> Option<String> {
    let count = match summary.lower_bound? {
        bound if bound >= summary.fibres => "the fibre count is optimal".into(),
        1 => "at least 1 fibre is needed".into(),
        bound => format!("at least {bound} fibres are needed"),
    };
    Some(within_routes(summary, count))
}

/// Qualifies a proof by the exact model, which holds only on the candidate routes and also covers
/// crosstalk.
fn within_routes(
    Summary { crosstalk, optimal, crosstalk_bound, .. }: Summary,
    proof: String,
) -> String {
    match (optimal, crosstalk_bound) {
        (None, _) => proof,
        (Some(true), _) => "optimal on its candidate routes".into(),
        (Some(false), None) => format!("on its candidate routes, {proof}"),
        (Some(false), Some(bound)) => {
            let gap = crosstalk.saturating_sub(bound) as f64 / crosstalk.max(1) as f64;
            format!("on its candidate routes, {proof}, and the gap in crosstalk is {}", share(gap))
        }
    }
}

pub fn decibels(level: f64) -> String {
    format!("{level:.1} dB").replace('-', "−")
}

/// The worst of a plan's levels of crosstalk, and how many are over their threshold.
pub fn worst_crosstalk(plan: &Plan, levels: &[Option<f64>]) -> String {
    let Some(worst) = levels.iter().flatten().copied().reduce(f64::max) else {
        return "no lightpath has a lit neighbour".into();
    };
    let margins = plan
        .lightpaths()
        .zip(levels)
        .filter_map(|(lightpath, level)| Some(plan.threshold(lightpath.segment)? - (*level)?));
    let over = margins.map(|margin| usize::from(margin < -1e-9)).reduce(|a, b| a + b);
    let over = over.map(|over| format!("; {} over the threshold", counted(over, "lightpath")));
    format!("{} at worst{}", decibels(worst), over.unwrap_or_default())
}

/// The method and its effort: `least cost, best of 1,000 orders`.
pub fn method(solver: &Solver) -> String {
    let title = solver.method.title();
    match (solver.method, solver.time_limit) {
        (Method::FirstFit | Method::LeastCost, _) => {
            format!("{title}, best of {}", counted(solver.orders, "order"))
        }
        (Method::Search | Method::Exact, Some(limit)) => {
            format!("{title}, in up to {} s", rounded(limit))
        }
        (Method::Search | Method::Exact, None) => title.into(),
    }
}

/// A name cut to fit a drawing.
pub(crate) fn shortened(name: &str, most: usize) -> String {
    if name.chars().nth(most).is_none() {
        name.into()
    } else {
        name.chars().take(most - 1).chain(['…']).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([counted(1, "fibre"), counted(1200, "slot")], ["1 fibre", "1,200 slots"]);
        let texts = [0.0, 20.0, 211.26, -0.5, 4225200.4, 1e-10].map(rounded);
        assert_eq!(texts, ["0", "20", "211.3", "−0.5", "4,225,200", "1e−10"]);
        assert_eq!([0.0, 8.9e-6, 0.125].map(share), ["0 %", "under 0.001 %", "12.5 %"]);
    }
}
