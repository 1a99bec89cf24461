//! The prices of a design in which some sites may still have any fraction of a fibre.
//!
//! Such a *relaxed* site charges each slot its share of a fibre's price. A *fixed* site charges
//! what keeps its load within its capacity (the exponential method of multipliers).

use super::congestion::{BASE_PRICE, pow15};

/// The price of a slot on a hop with no cores: finite, so that traffic with no other way shows up.
pub(super) const CLOSED_PRICE: f64 = 1e5;
/// Even a paid hop charges this share of its unit cost, so that traffic takes no needless detour.
const PREPAID_SHARE: f64 = 0.04;
/// A relaxed hop's price rises by this share with each fibre of load, which spreads the traffic.
const SPREAD: f64 = 0.02;

#[derive(Clone, Copy)]
pub(super) struct HopTerms {
    pub is_relaxed: bool,
    /// The price of the hop's fibres relative to the mean; infinite if the hop may have none.
    pub unit_cost: f64,
    /// The slots that are paid for.
    pub capacity: f64,
    /// The congestion price when the hop is exactly full.
    pub multiplier: f64,
}

#[derive(Clone)]
pub(super) struct Relaxation {
    pub terms: Vec<HopTerms>,
    pub slots_per_fibre: f64,
}

impl Relaxation {
    /// The price of one more slot on a hop, and how fast that rises.
    #[inline]
    pub fn price(&self, hop: usize, load: f64) -> (f64, f64) {
        let HopTerms { is_relaxed, unit_cost, capacity, multiplier } = self.terms[hop];
        let slope = unit_cost * SPREAD / self.slots_per_fibre;
        let unpaid = if is_relaxed {
            (unit_cost + slope * load, slope)
        } else {
            (CLOSED_PRICE.max(unit_cost), 0.0)
        };
        if capacity == 0.0 {
            return unpaid;
        }
        let congestion = multiplier * pow15(load / capacity);
        let price = BASE_PRICE + PREPAID_SHARE * unit_cost + congestion;
        if is_relaxed && unpaid.0 < price {
            return unpaid;
        }
        (price, 15.0 * congestion.max(1e-9) / load.max(1.0))
    }
}
