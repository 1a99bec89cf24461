//! What is kept of one run.

use serde::{Deserialize, Serialize};

use super::Policy;
use crate::model::{Directions, Mode, named};

/// One line of a chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    pub mode: Mode,
    /// Whether cores may turn round, which they can only in the mode `counter`.
    pub directions: Directions,
    pub policy: Policy,
    /// The number of fibres in the whole network.
    pub fibres: u32,
}

impl Curve {
    pub fn new(mode: Mode, directions: Directions, policy: Policy, fibres: u32) -> Self {
        Self { mode, directions, policy, fibres }
    }
}

/// Why a request was blocked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No route had a free window.
    Spectrum,
    /// Every free window broke the crosstalk limit.
    Crosstalk,
    /// Even an empty network has no route for the request.
    Reach,
}

named!(Cause {
    Spectrum => "spectrum", "No spectrum";
    Crosstalk => "crosstalk", "Crosstalk";
    Reach => "reach", "Reach";
});

/// The counts of the requests after the warm-up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    pub requests: u64,
    /// The blocked requests, in the order of [`Cause::ALL`].
    pub blocked: [u64; 3],
    /// The bandwidth asked for, in slots or Gb/s.
    pub bandwidth: f64,
    pub blocked_bandwidth: [f64; 3],
}

impl Counts {
    #[inline]
    pub(super) fn add(&mut self, bandwidth: f64, result: Result<(), Cause>) {
        self.requests += 1;
        self.bandwidth += bandwidth;
        if let Err(cause) = result {
            self.blocked[cause as usize] += 1;
            self.blocked_bandwidth[cause as usize] += bandwidth;
        }
    }

    /// The share of the requests that were blocked for these causes.
    pub fn blocking(&self, causes: &[Cause]) -> f64 {
        let blocked: u64 = causes.iter().map(|&cause| self.blocked[cause as usize]).sum();
        blocked as f64 / self.requests.max(1) as f64
    }

    /// The share of the bandwidth that was blocked for these causes.
    pub fn bandwidth_blocking(&self, causes: &[Cause]) -> f64 {
        let blocked: f64 = causes.iter().map(|&cause| self.blocked_bandwidth[cause as usize]).sum();
        blocked / self.bandwidth.max(f64::MIN_POSITIVE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sample {
    /// The run's number counts from 0, seed after seed, so more seeds leave the numbers as they are.
    pub run: usize,
    pub curve: Curve,
    /// The load in Erlang.
    pub load: f64,
    pub seed: u64,
    pub counts: Counts,
}

impl Sample {
    pub fn new(run: usize, curve: Curve, load: f64, seed: u64, counts: Counts) -> Self {
        Self { run, curve, load, seed, counts }
    }
}
