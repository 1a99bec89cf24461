//! What one hop asks of a lightpath, for each window.

use std::collections::BTreeMap;

use super::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::model::{Direction, Hop, LinkId, Outlay};
use crate::state::lanes::{BLOCK, Block, Windows, all_ones_if, map2, padded_table};
use crate::state::{LinkState, NetworkState, Offer};

/// The crosstalk that a shared backup is charged for each slot that no other lights yet, so that it
/// shares where it can.
const LIGHT_A_SLOT: u32 = 1000;

/// A cost in few bits, so that many go to a vector: twice its whole units of crosstalk, and 1 for
/// entering a used core.
type Quote = u32;
/// No core offers the window, so it takes a new fibre.
const NO_QUOTE: Quote = Quote::MAX;

#[inline(always)]
fn quote(crosstalk: u32, is_unused: bool) -> Quote {
    crosstalk.wrapping_mul(2).wrapping_add(if is_unused {
        2 * ENTER_UNUSED / CROSSTALK_UNIT
    } else {
        1
    })
}

#[inline(always)]
fn cost(quote: Quote) -> u64 {
    u64::from(CROSSTALK_UNIT) * u64::from(quote / 2) + u64::from(ENTER_USED * (quote % 2))
}

pub(super) struct HopQuotes {
    offers: Vec<Offer>,
    link: LinkId,
    direction: Direction,
    width: usize,
    is_shared: bool,
    /// The price of one more fibre, and the quote for a window in that fibre.
    price: Outlay,
    quote_of_new: Quote,
    /// The cheapest quote for each window, once [worked out](Self::work_out).
    cheapest: Vec<Block<Quote>>,
    /// For some windows, the dearest core that is ruled out, with its quote. So are all cheaper ones.
    ruled_out: BTreeMap<usize, (Quote, usize)>,
}

impl HopQuotes {
    #[inline(always)]
    pub fn new(
        state: &NetworkState,
        hop: Hop,
        offers: Vec<Offer>,
        width: usize,
        is_shared: bool,
    ) -> Self {
        let lit = state.link(hop.link()).lit(0..width).len();
        Self {
            offers,
            link: hop.link(),
            direction: state.direction(hop),
            width,
            is_shared,
            price: state.next_price(hop.link()),
            quote_of_new: quote(if is_shared { LIGHT_A_SLOT * lit as u32 } else { 0 }, true),
            cheapest: Vec::new(),
            ruled_out: BTreeMap::new(),
        }
    }

    /// Works out what the hop [asks](Self::asks) for each window, unless that is known.
    #[inline(always)]
    pub fn work_out(&mut self, state: &NetworkState) {
        if !self.cheapest.is_empty() {
            return;
        }
        let link = state.link(self.link);
        let mut cheapest = vec![[NO_QUOTE; BLOCK]; state.slots().div_ceil(BLOCK)];
        if self.is_shared {
            for Offer { core, windows } in &self.offers {
                let own = self.quote_shared(link, *core, windows.clone());
                for (cheapest, own) in
                    cheapest.as_flattened_mut()[windows.clone()].iter_mut().zip(own)
                {
                    *cheapest = own.min(*cheapest);
                }
            }
        } else {
            for is_unused in [true, false] {
                self.lower(link, is_unused, &mut cheapest);
            }
        }
        self.cheapest = cheapest;
    }

    /// Fills `table` with each window's least exposure in the unused cores, or in the used ones.
    #[inline(always)]
    pub fn find_exposures(&self, link: &LinkState, is_unused: bool, table: &mut [Block<u32>]) {
        table.fill([u32::MAX; BLOCK]);
        for offer in self.offers_in(link, is_unused) {
            link.price_offer(offer, self.direction, self.width, table);
        }
    }

    #[inline(always)]
    fn offers_in(&self, link: &LinkState, is_unused: bool) -> impl Iterator<Item = &Offer> {
        self.offers.iter().filter(move |offer| link.is_unused(offer.core) == is_unused)
    }

    /// The price of the fibre that a window needs laid, and its cost.
    #[inline(always)]
    pub fn asks(&self, window: usize) -> (Outlay, u64) {
        self.asked_for(self.cheapest.as_flattened()[window])
    }

    /// Adds what the hop [asks](Self::asks) for each window.
    #[inline(always)]
    pub fn add_to(&self, prices: &mut [Outlay], costs: &mut [u64]) {
        for ((price, cost), &quote) in
            prices.iter_mut().zip(costs).zip(self.cheapest.as_flattened())
        {
            let asked = self.asked_for(quote);
            *price += asked.0;
            *cost += asked.1;
        }
    }

    /// The cheapest core for a window: if none offers the window, the first of a new fibre.
    pub fn core(&self, state: &NetworkState, window: usize) -> usize {
        let link = state.link(self.link);
        self.cheapest_core(link, window).map_or(link.cores(), |(_, core)| core)
    }

    /// Passes over the cheapest core for a window, if there is one.
    pub fn rule_out(&mut self, state: &NetworkState, window: usize) -> Option<()> {
        let link = state.link(self.link);
        self.ruled_out.insert(window, self.cheapest_core(link, window)?);
        let next = self.cheapest_core(link, window);
        self.cheapest.as_flattened_mut()[window] = next.map_or(NO_QUOTE, |(quote, _)| quote);
        Some(())
    }

    #[inline(always)]
    fn asked_for(&self, quote: Quote) -> (Outlay, u64) {
        let is_new = quote == NO_QUOTE;
        (
            self.price & all_ones_if::<Outlay>(is_new),
            cost(if is_new { self.quote_of_new } else { quote }),
        )
    }

    fn cheapest_core(&self, link: &LinkState, window: usize) -> Option<(Quote, usize)> {
        let quoted = |&Offer { core, .. }: &Offer| {
            let quote = if self.is_shared {
                self.quote_shared(link, core, window..window + 1)[0]
            } else {
                let exposure = link.exposure(core, self.direction, &(window..window + self.width));
                quote(exposure, link.is_unused(core))
            };
            (quote, core)
        };
        let ruled_out = self.ruled_out.get(&window).copied();
        let offers = self.offers.iter().filter(|offer| offer.windows.contains(&window));
        offers.map(quoted).filter(|&quoted| Some(quoted) > ruled_out).min()
    }

    /// Lowers the quotes to those of the unused cores, or of the used ones.
    #[inline(always)]
    fn lower(&self, link: &LinkState, is_unused: bool, quotes: &mut [Block<Quote>]) {
        if self.offers_in(link, is_unused).next().is_none() {
            return;
        }
        let mut exposures = padded_table(quotes.len() * BLOCK);
        self.find_exposures(link, is_unused, &mut exposures);
        for (quotes, exposures) in quotes.iter_mut().zip(exposures) {
            *quotes = map2(*quotes, exposures, |other, exposure| {
                other.min(quote(exposure, is_unused) | all_ones_if::<Quote>(exposure == u32::MAX))
            });
        }
    }

    /// A shared backup pays only for the light that it adds.
    fn quote_shared(&self, link: &LinkState, core: usize, windows: Windows) -> Vec<Quote> {
        let is_unused = link.is_unused(core);
        let exposures =
            link.added_exposures(core, self.direction, windows, self.width, LIGHT_A_SLOT);
        exposures.map(|exposure| quote(exposure, is_unused)).collect()
    }
}
