//! What to buy.

use crate::model::{Link, Plan};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bill {
    /// The items of each link, in the order of the network.
    pub links: Vec<Items>,
    pub total: Items,
}

/// What one link needs, or what all need together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Items {
    /// The number of fibres that are lit.
    pub fibres: u32,
    pub installed: u32,
    pub new_fibres: u32,
    /// The length of the fibres that are lit, and that of the new ones.
    pub fibre_km: f64,
    pub new_km: f64,
    /// The sites between the spans of a link that is lit. One site serves all the link's fibres.
    pub amplifier_sites: u32,
    pub cost: f64,
}

impl Plan {
    pub fn bill(&self) -> Bill {
        let of_link = |(link, fibres): (&Link, u32)| {
            let installed = link.duct.installed.unwrap_or(0);
            let new_fibres = fibres.saturating_sub(installed);
            let spans = self.catalogue.spans(link) as u32;
            Items {
                fibres,
                installed,
                new_fibres,
                fibre_km: tidy(link.length.km() * f64::from(fibres)),
                new_km: tidy(link.length.km() * f64::from(new_fibres)),
                amplifier_sites: if fibres > 0 { spans - 1 } else { 0 },
                cost: tidy(self.catalogue.price(link) * f64::from(new_fibres)),
            }
        };
        let links =
            Vec::from_iter(self.network.links.iter().zip(self.fibres_by_link()).map(of_link));
        let count = |part: fn(&Items) -> u32| links.iter().map(part).fold(0, u32::saturating_add);
        let sum = |part: fn(&Items) -> f64| {
            tidy(links.iter().map(part).fold(0.0, |sum, item| sum + item))
        };
        let total = Items {
            fibres: count(|items| items.fibres),
            installed: count(|items| items.installed),
            new_fibres: count(|items| items.new_fibres),
            fibre_km: sum(|items| items.fibre_km),
            new_km: sum(|items| items.new_km),
            amplifier_sites: count(|items| items.amplifier_sites),
            cost: sum(|items| items.cost),
        };
        Bill { links, total }
    }
}

/// Rounds to twelve digits, so that 3 × 0.1 is written as 0.3.
fn tidy(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
