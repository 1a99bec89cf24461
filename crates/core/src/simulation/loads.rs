//! Finds loads for a curve by short trial runs: from where it hardly blocks to where it blocks a few
//! per cent, so that both marks lie between them.

use super::{Cause, Counts};

pub(super) const COUNT: usize = 7;

/// The blocking at the highest load, and the most at the lowest.
const HIGH: f64 = 0.025;
const LOW: f64 = 0.0004;
const LEAST_LOAD: f64 = 5e-5;
const MOST_LOAD: f64 = 1e6;
/// The requests that a trial counts: to tell if a load blocks much, and if it blocks at all.
const FEW: u64 = 1500;
const MANY: u64 = 5000;

/// Finds the loads. `count` runs a load with given numbers of warm-up and of counted requests.
pub(super) fn where_blocking_begins(mut count: impl FnMut(f64, [u64; 2]) -> Counts) -> Vec<f64> {
    let mut blocking = |load: f64, requests: u64| {
        // Even at a light load, free cores take a while to find their directions.
        let warm_up = FEW.max((4.0 * load) as u64);
        // Reach blocks as much at any load.
        count(load, [warm_up, requests.max(warm_up / 4)])
            .blocking(&[Cause::Spectrum, Cause::Crosstalk])
    };
    let mut high = 64.0;
    while high < MOST_LOAD / 4.0 && blocking(high, FEW) < HIGH {
        high *= 4.0;
    }
    while high > LEAST_LOAD && high <= 64.0 && blocking(high / 4.0, FEW) >= HIGH {
        high /= 4.0;
    }
    // Bisection, on a logarithmic scale.
    let mut factor: f64 = 4.0;
    for _ in 0..5 {
        factor = factor.sqrt();
        if blocking(high / factor, FEW) >= HIGH {
            high /= factor;
        }
    }
    let mut span: f64 = 1.25;
    while high / span > LEAST_LOAD && blocking(high / span, MANY) > LOW {
        span *= span.sqrt();
    }
    // With some to spare, as the trials are short and have one seed.
    let step = libm::pow(span, 1.2 / (COUNT - 1) as f64);
    (0..COUNT).rev().map(|steps| rounded(high / libm::pow(step, steps as f64))).collect()
}

/// Rounds a load to three digits.
fn rounded(load: f64) -> f64 {
    format!("{load:.2e}").parse().unwrap_or(load)
}
