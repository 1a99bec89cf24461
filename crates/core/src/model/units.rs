//! Quantities that must not be mixed up, as types.

use std::fmt;
use std::iter::Sum;

use serde::{Deserialize, Serialize};

/// Light takes this long to cross a kilometre of fibre.
const MILLISECONDS_PER_KM: f64 = 0.0049;
const MBPS_PER_GBPS: u32 = 1000;

/// A length in whole metres, so that no rounding decides a tie between routes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Length(u64);

impl Length {
    pub const MAX: Self = Self(u64::MAX);

    pub const fn from_metres(metres: u64) -> Self {
        Self(metres)
    }

    /// Rounds to the nearest metre.
    pub fn from_km(km: f64) -> Self {
        Self((km * 1000.0).round() as u64)
    }

    pub fn metres(self) -> u64 {
        self.0
    }

    pub fn km(self) -> f64 {
        self.0 as f64 / 1000.0
    }

    /// The milliseconds that light takes to cross this length of fibre.
    pub fn delay_ms(self) -> f64 {
        MILLISECONDS_PER_KM * self.0 as f64 / 1000.0
    }
}

impl Sum for Length {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        Self(lengths.map(Self::metres).sum())
    }
}

/// A bit rate in whole Mb/s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Rate(u32);

impl Rate {
    pub const MAX: Self = Self(u32::MAX);

    /// Rounds to the nearest Mb/s. A rate that is negative or above [`Self::MAX`] gives none.
    pub fn from_gbps(gbps: f64) -> Option<Self> {
        let mbps = (gbps * f64::from(MBPS_PER_GBPS)).round();
        (0.0..=u32::MAX.into()).contains(&mbps).then_some(Self(mbps as u32))
    }

    pub fn mbps(self) -> u32 {
        self.0
    }

    pub fn gbps(self) -> f64 {
        f64::from(self.0) / f64::from(MBPS_PER_GBPS)
    }
}

/// What a demand asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Size {
    Slots(u32),
    /// The slots that a bit rate takes depend on its route.
    Rate(Rate),
}

impl Size {
    pub fn unit(self) -> Unit {
        match self {
            Self::Slots(_) => Unit::Slots,
            Self::Rate(_) => Unit::Gbps,
        }
    }

    /// The whole number that the methods count with: slots, or Mb/s.
    pub fn amount(self) -> u32 {
        match self {
            Self::Slots(amount) | Self::Rate(Rate(amount)) => amount,
        }
    }

    /// The number that users write: slots, or Gb/s.
    pub fn number(self) -> f64 {
        f64::from(self.amount()) / f64::from(self.unit().amount())
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Slots(1) => formatter.write_str("1 slot"),
            Self::Slots(slots) => write!(formatter, "{slots} slots"),
            Self::Rate(rate) => write!(formatter, "{} Gb/s", rate.gbps()),
        }
    }
}

/// The unit in which users give the demands of a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unit {
    Slots,
    Gbps,
}

impl Unit {
    pub fn gbps_if(in_gbps: bool) -> Self {
        if in_gbps { Self::Gbps } else { Self::Slots }
    }

    /// The [amount](Size::amount) of one slot, or of 1 Gb/s.
    pub const fn amount(self) -> u32 {
        match self {
            Self::Slots => 1,
            Self::Gbps => MBPS_PER_GBPS,
        }
    }

    /// The size that has this [amount](Size::amount).
    pub fn size(self, amount: u32) -> Size {
        match self {
            Self::Slots => Size::Slots(amount),
            Self::Gbps => Size::Rate(Rate(amount)),
        }
    }
}

/// A number for a message. One that is very large or very small has an exponent in place of its zeros.
pub fn readable(number: f64) -> String {
    let is_extreme = number != 0.0 && !(1e-6..1e15).contains(&number.abs());
    if is_extreme { format!("{number:e}") } else { number.to_string() }
}
