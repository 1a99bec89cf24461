//! The results of a simulation as JSON.

use contraflow_core::simulation::{Carried, Cause, Curve, Curves, Point, Sample};
use contraflow_core::sweeps::Estimate;
use serde_json::{Map, Value, json};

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
        let mut object = names(curve);
        for (key, share) in
            ["load_at_1_percent", "load_at_0_1_percent"].into_iter().zip(Curves::MARKS)
        {
            let load = if let Carried::At(load) = Curves::carried(points, share) {
                Some(load)
            } else {
                None
            };
            object.insert(key.into(), load.into());
        }
        object
    };
    json!({
        "points": Vec::from_iter(points.into_iter().map(point)),
        "curves": Vec::from_iter(curves.iter().map(curve)),
    })
}

fn point(point: &Point) -> Map<String, Value> {
    // With nothing blocked, the interval reaches up to the limit.
    let shares = |[requests, bandwidth]: [Estimate; 2]| {
        fields([
            ("blocking", requests.mean.into()),
            ("blocking_ci", point.upper_limit.or(requests.spread).into()),
            ("bandwidth_blocking", bandwidth.mean.into()),
            ("bandwidth_blocking_ci", point.upper_limit.or(bandwidth.spread).into()),
        ])
    };
    let causes = Cause::ALL
        .iter()
        .zip(&point.causes)
        .map(|(cause, &both)| (cause.name(), shares(both).into()));
    let mut object = fields([("load", point.load.into())]);
    object.extend(shares([point.blocking, point.bandwidth_blocking]));
    object.extend(names(point.curve));
    object.extend(fields([
        ("upper_limit", point.upper_limit.into()),
        ("seeds", point.seeds.into()),
        ("requests", point.requests.into()),
        ("causes", fields(causes).into()),
    ]));
    object
}

fn names(Curve { mode, directions, policy, fibres, .. }: Curve) -> Map<String, Value> {
    fields([
        ("mode", mode.name().into()),
        ("directions", directions.name().into()),
        ("policy", policy.name().into()),
        ("fibres", fibres.into()),
    ])
}

fn fields(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Map<String, Value> {
    fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
}
