//! Blocking against load, over the seeds that have run.

use super::{Cause, Counts, Curve, Sample};
use crate::sweeps::Estimate;

/// If none of n trials fails, the chance of failing is below 3 / n with 95 % confidence.
const RULE_OF_THREE: f64 = 3.0;

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Curves {
    /// Curve after curve, each from its lowest load up.
    pub points: Vec<Point>,
}

/// One curve at one load. Shares run from 0 to 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    pub curve: Curve,
    pub load: f64,
    pub seeds: usize,
    /// The number of requests over all seeds.
    pub requests: u64,
    pub blocking: Estimate,
    pub bandwidth_blocking: Estimate,
    /// For each of [`Cause::ALL`], its part of `blocking` and of `bandwidth_blocking`.
    pub causes: Vec<[Estimate; 2]>,
    /// If nothing was blocked, what the blocking is likely to be below.
    pub upper_limit: Option<f64>,
}

/// The load at which a curve blocks some share.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Carried {
    At(f64),
    /// The curve blocks more at this load, and no lower load tells where it crosses the share.
    Below(f64),
    /// The curve blocks less even at this, its highest load.
    Above(f64),
}

impl Point {
    fn of(samples: &[&Sample]) -> Option<Self> {
        let estimate = |share: &dyn Fn(&Counts) -> f64| {
            Estimate::of(samples.iter().map(|sample| share(&sample.counts)))
        };
        let both = |causes: &[Cause]| {
            Some([
                estimate(&|counts| counts.blocking(causes))?,
                estimate(&|counts| counts.bandwidth_blocking(causes))?,
            ])
        };
        let [blocking, bandwidth_blocking] = both(Cause::ALL)?;
        let requests: u64 = samples.iter().map(|sample| sample.counts.requests).sum();
        Some(Self {
            curve: samples[0].curve,
            load: samples[0].load,
            seeds: samples.len(),
            requests,
            blocking,
            bandwidth_blocking,
            causes: Cause::ALL.iter().filter_map(|&cause| both(&[cause])).collect(),
            upper_limit: (blocking.mean == 0.0).then(|| (RULE_OF_THREE / requests as f64).min(1.0)),
        })
    }

    /// The point's blocking or, with nothing blocked, the upper limit.
    pub fn height(&self) -> f64 {
        self.upper_limit.unwrap_or(self.blocking.mean)
    }
}

impl Curves {
    /// The shares of blocked requests whose loads are marked.
    pub const MARKS: [f64; 2] = [0.01, 0.001];

    pub fn of(samples: &[Sample]) -> Self {
        // The bits of a load sort as it does.
        let point = |sample: &Sample| (sample.curve, sample.load.to_bits());
        let mut samples = Vec::from_iter(samples);
        samples.sort_by_key(|sample| (point(sample), sample.seed));
        let points = samples.chunk_by(|a, b| point(a) == point(b)).filter_map(Point::of);
        Self { points: points.collect() }
    }

    /// Each curve with its points.
    pub fn iter(&self) -> impl Iterator<Item = (Curve, &[Point])> {
        self.points.chunk_by(|a, b| a.curve == b.curve).map(|points| (points[0].curve, points))
    }

    /// Where some points of one curve first pass this share of blocked requests. Between two loads,
    /// the logarithm of the blocking is taken to be straight.
    pub fn carried(points: &[Point], share: f64) -> Carried {
        let Some(place) = points.iter().position(|point| point.blocking.mean >= share) else {
            let is_sure = |point: &&Point| point.height() < share;
            return Carried::Above(points.iter().rfind(is_sure).map_or(0.0, |point| point.load));
        };
        let above = &points[place];
        let Some(below) = points[..place].last().filter(|below| below.height() < share) else {
            return Carried::Below(above.load);
        };
        let part = libm::log(share / below.height()) / libm::log(above.height() / below.height());
        Carried::At(below.load + part * (above.load - below.load))
    }
}
