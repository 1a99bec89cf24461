//! What the fibres of each link add to the aim, and how many fit.

use super::{Aim, LinkId, Question, Tally};

/// What is minimised: fibres, or their cost. A cost is in whole quanta, so that equal ones tie.
pub(crate) type Outlay = u64;

/// The dearest fibre has at most this many quanta.
const MOST_QUANTA: f64 = 1e11;
/// Each level of cost is this much above the one before.
const LEVEL_STEP: f64 = 0.002;

/// One link's part of a tariff, in fibres.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub price: Outlay,
    /// The number of fibres that add nothing.
    pub free: u32,
    pub most: u32,
}

/// The terms of every link. The methods count what is *laid*: fibres or, in the conventional mode, pairs.
#[derive(Clone)]
pub(crate) struct Tariff {
    terms: Vec<Terms>,
    copies: u32,
    aim: Aim,
    /// The quanta in one unit of the user's prices.
    quanta: f64,
    /// The lowest price above 0.
    least_price: Outlay,
}

impl Tariff {
    /// The greedy rule's price for a fibre beyond its duct's capacity.
    const OVERFULL: Outlay = 1 << 50;

    pub fn new(question: &Question) -> Self {
        let Question { catalogue, rules, .. } = question;
        let network = question.network_with_kept();
        let links = network.links.iter();
        let price = |link| catalogue.price(link);
        let dearest = links.clone().map(price).fold(1e-200, f64::max);
        // A power of ten keeps decimal prices exact.
        let quanta = libm::exp10(libm::log10(MOST_QUANTA / dearest).floor());
        let terms = Vec::from_iter(links.map(|link| {
            let duct = &link.duct;
            let most = duct.max_fibres.unwrap_or(u32::MAX);
            match rules.minimise {
                Aim::Fibres => Terms { price: 1, free: 0, most },
                Aim::Cost => {
                    let price = (price(link) * quanta).round() as Outlay;
                    Terms { price, free: duct.installed.unwrap_or(0), most }
                }
            }
        }));
        let prices = terms.iter().map(|terms| terms.price).filter(|&price| price > 0);
        let least_price = prices.min().unwrap_or(1);
        let copies = rules.mode.copies();
        Self { terms, copies, aim: rules.minimise, quanta, least_price }
    }

    pub fn aim(&self) -> Aim {
        self.aim
    }

    /// The fibres that are laid at a time.
    #[inline]
    pub fn copies(&self) -> u32 {
        self.copies
    }

    /// Whether every fibre counts as one and fits, as in the paper.
    pub fn is_flat(&self) -> bool {
        self.aim == Aim::Fibres && self.terms.iter().all(|terms| terms.most == u32::MAX)
    }

    pub fn terms(&self, link: LinkId) -> Terms {
        self.terms[link]
    }

    #[inline]
    pub fn outlay(&self, link: LinkId, laid: usize) -> Outlay {
        let Terms { price, free, .. } = self.terms[link];
        price * Outlay::from((self.copies * laid as u32).saturating_sub(free))
    }

    /// The fibres beyond the duct's capacity.
    #[inline]
    pub fn excess(&self, link: LinkId, laid: usize) -> u32 {
        (self.copies * laid as u32).saturating_sub(self.terms[link].most)
    }

    /// The most fibres, or conventional pairs, that can be laid in a link.
    pub fn capacity(&self, link: LinkId) -> usize {
        (self.terms[link].most / self.copies) as usize
    }

    /// What the greedy rule charges for laying one more fibre.
    #[inline]
    pub fn next_price(&self, link: LinkId, laid: usize) -> Outlay {
        let overfull = if laid < self.capacity(link) { 0 } else { Self::OVERFULL };
        overfull + self.outlay(link, laid + 1) - self.outlay(link, laid)
    }

    pub fn cost(&self, outlay: Outlay) -> f64 {
        outlay as f64 / self.quanta
    }

    /// The most outlay that stays within a cost.
    pub fn within(&self, cost: f64) -> Outlay {
        (cost * self.quanta * (1.0 + 1e-12)) as Outlay
    }

    /// The lowest *level* that covers an outlay. The optimiser aims at levels: each is a number of
    /// fibres, or a cost a little above that of the level before.
    pub fn level(&self, outlay: Outlay) -> u32 {
        if self.aim == Aim::Fibres {
            return outlay.try_into().unwrap_or(u32::MAX);
        }
        let estimate = libm::log1p(outlay as f64 / self.least_price as f64) / LEVEL_STEP;
        (estimate as u32..).find(|&level| self.budget(level) >= outlay).unwrap_or(u32::MAX)
    }

    /// The most outlay of a level.
    pub fn budget(&self, level: u32) -> Outlay {
        match self.aim {
            Aim::Fibres => level.into(),
            Aim::Cost => {
                (libm::expm1(f64::from(level) * LEVEL_STEP) * self.least_price as f64) as Outlay
            }
        }
    }

    /// No two outlays differ by less, unless they tie: the greatest common divisor of the prices.
    pub fn least_difference(&self) -> Outlay {
        let divisor = |mut a: Outlay, mut b: Outlay| {
            while b > 0 {
                (a, b) = (b, a % b);
            }
            a
        };
        self.terms.iter().map(|terms| terms.price).fold(0, divisor).max(1)
    }

    /// An outlay that should be ample to carry a plan's traffic without overfilling any duct.
    pub fn ample(&self, tally: Tally) -> Outlay {
        let dearest = self.terms.iter().map(|terms| terms.price).max().unwrap_or(0);
        2 * tally.outlay + 4 * dearest * Outlay::from(tally.excess + self.copies)
    }

    /// The levels between two outlays that plans can have.
    pub fn level_stride(&self) -> u32 {
        if self.aim == Aim::Fibres { self.copies } else { 1 }
    }
}
