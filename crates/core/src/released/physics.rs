//! Bit rates, noise and crosstalk in dB.

use std::marker::PhantomData;

use super::{Error, Metres, Plan};
pub use super::{Modulation, Physics};
pub use crate::model::physics::{Leak as Source, Noise, Quality, decibels};
pub use crate::model::settings::GBPS_LIKE_A_SLOT;
use crate::model::{self, Length, Rate, Unit};

/// The size of a demand of 1 Gb/s.
pub const GBPS: u32 = Unit::Gbps.amount();

/// The delay of a route, in milliseconds.
pub fn delay(metres: Metres) -> f64 {
    Length::from_metres(metres).delay_ms()
}

pub fn gbps(size: u32) -> f64 {
    Unit::Gbps.size(size).number()
}

pub fn size_of_gbps(gbps: f64) -> Option<u32> {
    Rate::from_gbps(gbps).map(Rate::mbps)
}

pub struct Leakage<'a>(model::physics::Leakage, PhantomData<&'a Plan>);

impl<'a> Leakage<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self, Error> {
        Ok(Self(model::physics::Leakage::new(&plan.into())?, PhantomData))
    }

    pub fn worst_sources(&self, index: usize) -> Vec<Source> {
        self.0.worst_leaks(index)
    }

    pub fn decibels(&self, index: usize) -> Option<f64> {
        self.0.decibels(index)
    }
}
