//! The outlay as a linear function of the fibres in each site, with the limits that ducts and kept plans set.
//!
//! Installed fibres cost nothing, so a plan may as well have them all: they become a least number, and
//! their price is taken off the total.

use super::flow::Flow;
use super::simplex::Row;
use crate::model::{Outlay, Terms};

/// The simplex needs every price above 0. The dearest is 1.
const LEAST_PRICE: f64 = 1e-8;

pub(super) struct Linear {
    /// The price of each site's fibres, and then of each installed fibre that a conventional design
    /// may leave dark for lack of a partner.
    pub prices: Vec<f64>,
    pub rows: Vec<Row>,
    /// The outlay is `unit` × (prices · unknowns − `offset`).
    unit: f64,
    offset: f64,
    least_difference: Outlay,
}

impl Linear {
    pub fn new(flow: &Flow) -> Self {
        let problem = flow.problem;
        let copies = problem.tariff.copies();
        let dearest = (0..problem.links())
            .map(|link| problem.tariff.terms(link).price)
            .max()
            .unwrap_or(0)
            .max(1);
        // No plan lights more in one link.
        let plenty = problem.lightpaths() as u32;
        let mut linear = Self {
            prices: vec![0.0; flow.sites],
            rows: Vec::new(),
            unit: dearest as f64 * f64::from(copies),
            offset: 0.0,
            least_difference: problem.tariff.least_difference(),
        };
        let per_link = flow.sites / problem.links();
        for link in 0..problem.links() {
            let Terms { price, free, most } = problem.tariff.terms(link);
            let free = free.min(copies * plenty);
            let sites = per_link * link..per_link * (link + 1);
            let all = |weight: f64| sites.clone().map(move |site| (site, weight));
            let price = price as f64 / dearest as f64;
            let raised = price.max(LEAST_PRICE);
            linear.prices[sites.clone()].fill(raised);
            linear.offset +=
                raised * f64::from(free) / f64::from(copies) + (raised - price) * f64::from(plenty);
            let least = (free / copies).max(problem.kept_fibres(link) as u32);
            linear.rows.extend((least > 0).then(|| Row::new(all(1.0), least.into())));
            linear.rows.extend(
                (most < copies * plenty).then(|| Row::new(all(-1.0), -f64::from(most / copies))),
            );
            if free % copies != 0 {
                let dark = linear.prices.len();
                linear.prices.push(raised);
                linear.rows.push(Row::new(
                    all(1.0).chain([(dark, 1.0)]),
                    f64::from(free) / f64::from(copies),
                ));
            }
        }
        linear
    }

    /// An outlay as a total of `prices`.
    pub fn total(&self, outlay: Outlay) -> f64 {
        outlay as f64 / self.unit + self.offset
    }

    /// The least outlay that a plan can have, if none has a lower total.
    pub fn outlay(&self, total: f64) -> Outlay {
        let outlay = ((total - self.offset) * self.unit) as Outlay;
        outlay.checked_next_multiple_of(self.least_difference).unwrap_or(outlay)
    }
}
