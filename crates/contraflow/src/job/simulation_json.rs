//! The results of a simulation as JSON.

use contraflow_core::simulation::{Carried, Cause, Curve, Curves, Point, Sample};
use contraflow_core::sweeps::Estimate;
use serde_json::{Value, json};

/// The loads of a curve keep the order of its runs.
pub(super) fn simulation_json(samples: &[Sample]) -> Value {
    let curves = Curves::of(samples);
    let mut points = Vec::from_iter(&curves.points);
    points.sort_by_cached_key(|point| {
        (
            point.curve,
            samples.iter().position(|it| (it.curve, it.load) == (point.curve, point.load)),
        )
    });
    let curve = |(curve, points): (Curve, &[Point])| {
        let [high, low] = Curves::MARKS.map(|share| match Curves::carried(points, share) {
            Carried::At(load) => Some(load),
            _ => None,
        });
        joined([names(curve), json!({"load_at_1_percent": high, "load_at_0_1_percent": low})])
    };
    json!({
        "points": Vec::from_iter(points.into_iter().map(point)),
        "curves": Vec::from_iter(curves.iter().map(curve)),
    })
}

fn point(point: &Point) -> Value {
    // With nothing blocked, the interval reaches up to the limit.
    let shares = |[requests, bandwidth]: [Estimate; 2]| {
        json!({
            "blocking": requests.mean,
            "blocking_ci": point.upper_limit.or(requests.spread),
            "bandwidth_blocking": bandwidth.mean,
            "bandwidth_blocking_ci": point.upper_limit.or(bandwidth.spread),
        })
    };
    let causes = Cause::ALL.iter().zip(&point.causes).map(|(it, &both)| (it.name(), shares(both)));
    joined([
        json!({"load": point.load}),
        shares([point.blocking, point.bandwidth_blocking]),
        names(point.curve),
        json!({
            "upper_limit": point.upper_limit,
            "seeds": point.seeds,
            "requests": point.requests,
            "causes": Value::from_iter(causes),
        }),
    ])
}

fn names(Curve { mode, directions, policy, fibres, .. }: Curve) -> Value {
    let [mode, directions, policy] = [mode.name(), directions.name(), policy.name()];
    json!({"mode": mode, "directions": directions, "policy": policy, "fibres": fibres})
}

/// One object with the fields of all, in their order.
fn joined<const N: usize>(objects: [Value; N]) -> Value {
    objects.iter().filter_map(Value::as_object).flat_map(Clone::clone).collect()
}
