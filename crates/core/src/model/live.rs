//! What is asked about traffic that comes and goes.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::settings::live::WARM_UP;
use super::{Cure, Diagnostic, named};

/// The arrivals that go uncounted by default: a least number, and a number for each Erlang.
const LEAST_WARM_UP: u64 = 3000;
const USUAL_HOLDING_TIMES: f64 = 10.0;
/// After five holding times, an empty network is within 1 % of its load.
const FEWEST_HOLDING_TIMES: f64 = 5.0;

/// The settings of a simulation, as `settings::live` declares them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Live {
    /// The loads in Erlang. Without any, each curve gets the loads at which it begins to block.
    pub loads: Option<Vec<f64>>,
    /// The number of fibres on each link, in place of a plan's.
    pub fibres: Option<u32>,
    pub sizes: Option<Sizes>,
    pub arrivals: Arrivals,
    /// Each choice has a curve of its own in the mode `counter`.
    pub directions: Vec<Directions>,
    pub route_order: RouteOrder,
    /// The number of requests that count, for each seed.
    pub requests: u64,
    pub warm_up: Option<u64>,
    pub seeds: u32,
}

impl Default for Live {
    fn default() -> Self {
        Self {
            loads: None,
            fibres: None,
            sizes: None,
            arrivals: Arrivals::Connections,
            directions: vec![Directions::Free],
            route_order: RouteOrder::Km,
            requests: 100_000,
            warm_up: None,
            seeds: 5,
        }
    }
}

impl Live {
    pub(crate) fn warm_up_at(&self, load: f64) -> u64 {
        self.warm_up.unwrap_or(LEAST_WARM_UP.max((USUAL_HOLDING_TIMES * load) as u64))
    }

    /// The note for a user whose warm-up is too short for the highest of these loads.
    pub fn short_warm_up(&self, loads: impl IntoIterator<Item = f64>) -> Option<Diagnostic> {
        let load = loads.into_iter().fold(0.0, f64::max);
        let needed = (FEWEST_HOLDING_TIMES * load).ceil() as u64;
        let given = self.warm_up.filter(|&given| given < needed)?;
        let cause = format!(
            "A warm-up of {given} requests is too short for {load} Erlang: the network is still filling up when counting begins, so it blocks too little."
        );
        Some(Diagnostic::new(cause, [Cure::RaiseTo(&WARM_UP, needed)]).about(&WARM_UP))
    }
}

/// What one request asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Arrivals {
    /// A demand each way. It is blocked if either is.
    Connections,
    Demands,
}

named!(Arrivals {
    Connections => "connections", "A demand each way";
    Demands => "demands", "One demand";
});

/// Whether a core may turn round while the network runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Directions {
    /// An empty core takes the direction of its next lightpath.
    Free,
    /// A core runs as in the plan, or as in the even split with the least crosstalk.
    Fixed,
}

named!(Directions {
    Free => "free", "Free";
    Fixed => "fixed", "Fixed";
});

/// Which routes are the shortest. Ties go to the other measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RouteOrder {
    Km,
    Hops,
}

named!(RouteOrder {
    Km => "km", "Length";
    Hops => "hops", "Hops";
});

/// Whole sizes that are all as likely, both ends included. As text, `25..100`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sizes {
    pub(crate) low: u32,
    pub(crate) high: u32,
}

impl FromStr for Sizes {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (low, high) = text.split_once("..").unwrap_or((text, text));
        let number = |text: &str| text.trim().parse().map_err(drop);
        let sizes = Self { low: number(low)?, high: number(high)? };
        (1..=sizes.high).contains(&sizes.low).then_some(sizes).ok_or(())
    }
}

impl fmt::Display for Sizes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}..{}", self.low, self.high)
    }
}
