//! What a planner knows of a link beside its length.

use serde::{Deserialize, Serialize};

use super::{limits, readable};

/// A link's price, installed fibres, capacity and risks, each only if it was given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Duct {
    /// The price of one new fibre.
    pub price: Option<f64>,
    /// The number of fibres that lie there already, and cost nothing.
    pub installed: Option<u32>,
    /// The most fibres that the duct holds, the installed ones included.
    pub max_fibres: Option<u32>,
    /// The names of the link's shared-risk groups. The links of one group fail together.
    pub risks: Vec<String>,
}

impl Duct {
    /// What is wrong with the duct, as the end of a sentence about its link.
    pub fn fault(&self) -> Option<String> {
        match (self.price, self.installed, self.max_fibres) {
            (Some(price), ..) if price < 0.0 => {
                Some(format!("has the negative price {}", readable(price)))
            }
            (Some(price), ..) if !(0.0..=limits::PRICE).contains(&price) => {
                Some(format!("has the price {price:e}, and the limit is {:e}", limits::PRICE))
            }
            (_, Some(installed), Some(most)) if installed > most => {
                Some(format!("has {installed} installed, but its max_fibres is {most}"))
            }
            _ => None,
        }
    }

    /// Whether this many fibres fit.
    pub(crate) fn holds(&self, fibres: u32) -> bool {
        self.max_fibres.is_none_or(|most| fibres <= most)
    }
}
