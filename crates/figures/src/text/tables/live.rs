//! The results of a simulation.

use contraflow_core::simulation::{Cause, Curve, Curves, Point};
use contraflow_core::sweeps::Estimate;

use crate::Table;
use crate::text::words::{self, rounded};

const CURVE_HEAD: [&str; 4] = ["mode", "directions", "policy", "fibres"];

fn curve_cells(Curve { mode, directions, policy, fibres, .. }: Curve) -> Vec<String> {
    vec![mode.to_string(), directions.to_string(), policy.to_string(), fibres.to_string()]
}

/// The table of each curve's load at each of [`Curves::MARKS`].
pub fn carried(curves: &Curves) -> Table {
    let mut table = Table::headed(&CURVE_HEAD);
    table.head.extend(Curves::MARKS.map(|share| format!("Erlang at {}", words::share(share))));
    for (curve, points) in curves.iter() {
        let mut row = curve_cells(curve);
        row.extend(Curves::MARKS.map(|share| words::carried(Curves::carried(points, share))));
        table.rows.push(row);
    }
    table
}

/// The table of mean blocking, with 95 % intervals. Causes get columns only if some request was
/// blocked for a reason other than spectrum.
pub fn blocking(curves: &Curves) -> Table {
    let has_other_cause =
        |point: &Point| point.causes[1..].iter().any(|[requests, _]| requests.mean > 0.0);
    let causes = if curves.points.iter().any(has_other_cause) { Cause::ALL } else { &[] };
    let mut table = Table::headed(&CURVE_HEAD);
    table.head.extend(["Erlang", "requests blocked, %", "bandwidth, %"].map(String::from));
    table.head.extend(causes.iter().map(|cause| format!("for {cause}, %")));
    for point in &curves.points {
        let percent = |Estimate { mean, spread }| match point.upper_limit {
            Some(limit) => format!("under {}", rounded(100.0 * limit)),
            None => words::within(100.0 * mean, spread.map(|spread| 100.0 * spread)),
        };
        let mut row = curve_cells(point.curve);
        row.extend([
            point.load.to_string(),
            percent(point.blocking),
            percent(point.bandwidth_blocking),
        ]);
        row.extend(point.causes[..causes.len()].iter().map(|&[requests, _]| percent(requests)));
        table.rows.push(row);
    }
    table
}
