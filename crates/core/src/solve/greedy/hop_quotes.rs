//! What one hop asks of a lightpath, for each window.

use super::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::model::{Direction, Hop, LinkId, Outlay};
use crate::state::lanes::{BLOCK, Block, all_ones_if, map2, padded_table};
use crate::state::{LinkState, NetworkState, Offer, SharedCost};

/// A cost in few bits, so that many go to a vector: twice its whole units of crosstalk, and 1 for
/// entering a used core.
type Quote = u32;
/// No core offers the window, so it takes a new fibre.
const NO_QUOTE: Quote = Quote::MAX;

/// A core with its quote. The number of the core is void with `NO_QUOTE`.
type Quoted = (Quote, u32);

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

#[derive(Clone)]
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
    /// Once choices are [tried in turn](Self::remember_cores): for each window that has been asked
    /// about, its cheapest core that is not ruled out.
    current: Vec<Option<Quoted>>,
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
            quote_of_new: quote(
                if is_shared { SharedCost::Surcharged.surcharge(lit) } else { 0 },
                true,
            ),
            cheapest: Vec::new(),
            current: Vec::new(),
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
        for is_unused in [true, false] {
            self.lower(link, is_unused, &mut cheapest);
        }
        self.cheapest = cheapest;
    }

    /// Fills `table` with each window's least exposure in the unused cores, or in the used ones.
    #[inline(always)]
    pub fn find_exposures(&self, link: &LinkState, is_unused: bool, table: &mut [Block<u32>]) {
        table.fill([u32::MAX; BLOCK]);
        for offer in self.offers_in(link, is_unused) {
            if self.is_shared {
                link.price_shared_offer(
                    offer,
                    self.direction,
                    self.width,
                    SharedCost::Surcharged,
                    table,
                );
            } else {
                link.price_offer(offer, self.direction, self.width, table);
            }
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
    pub fn core(&mut self, state: &NetworkState, window: usize) -> usize {
        let link = state.link(self.link);
        match self.current(link, window) {
            (NO_QUOTE, _) => link.cores(),
            (_, core) => core as usize,
        }
    }

    /// Prepares for cores to be [ruled out](Self::rule_out).
    pub fn remember_cores(&mut self) {
        self.current.resize(self.cheapest.len() * BLOCK, None);
    }

    /// Passes over the cheapest core for a window, if there is one.
    pub fn rule_out(&mut self, state: &NetworkState, window: usize) -> Option<()> {
        let link = state.link(self.link);
        let current = Some(self.current(link, window)).filter(|&(quote, _)| quote != NO_QUOTE)?;
        let next = self.cheapest_core(link, window, Some(current));
        self.current[window] = Some(next);
        self.cheapest.as_flattened_mut()[window] = next.0;
        Some(())
    }

    fn current(&mut self, link: &LinkState, window: usize) -> Quoted {
        let known = self.current.get(window).copied().flatten();
        let quoted = known.unwrap_or_else(|| self.cheapest_core(link, window, None));
        if let Some(current) = self.current.get_mut(window) {
            *current = Some(quoted);
        }
        quoted
    }

    #[inline(always)]
    fn asked_for(&self, quote: Quote) -> (Outlay, u64) {
        let is_new = quote == NO_QUOTE;
        (
            self.price & all_ones_if::<Outlay>(is_new),
            cost(if is_new { self.quote_of_new } else { quote }),
        )
    }

    /// The cheapest core for a window, of those that are dearer than one that is ruled out.
    fn cheapest_core(&self, link: &LinkState, window: usize, ruled_out: Option<Quoted>) -> Quoted {
        let quoted = |&Offer { core, .. }: &Offer| {
            let slots = window..window + self.width;
            let exposure = if self.is_shared {
                link.shared_cost(core, self.direction, &slots, SharedCost::Surcharged)
            } else {
                link.exposure(core, self.direction, &slots)
            };
            (quote(exposure, link.is_unused(core)), core as u32)
        };
        let offers = self.offers.iter().filter(|offer| offer.windows.contains(&window));
        offers
            .map(quoted)
            .filter(|&quoted| Some(quoted) > ruled_out)
            .fold((NO_QUOTE, 0), Quoted::min)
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
}
