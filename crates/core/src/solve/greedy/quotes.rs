//! What each window of some routes would cost a lightpath, as the network state offers them.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::ops::Range;

use multiversion::multiversion;

use super::hop_quotes::HopQuotes;
use super::rule::Choice;
use super::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::model::{FailureSet, Hop, Method, Outlay, Route};
use crate::state::lanes::{BLOCK, add_and_least, padded_table, position, table};
use crate::state::{Blocked, NetworkState, Placement};

pub(crate) struct Quotes<'r> {
    pub routes: &'r [Route],
    widths: &'r [usize],
    is_first_fit: bool,
    triggers: Option<FailureSet>,
    /// The places of the routes that are in the running.
    running: Range<usize>,
    /// For each route, the quotes of its first hops: a route is quoted only while it may win.
    hops: Vec<Vec<HopQuotes>>,
}

impl<'r> Quotes<'r> {
    /// For a backup that may share slots, `triggers` has the failures that activate it.
    pub fn new(
        method: Method,
        routes: &'r [Route],
        widths: &'r [usize],
        triggers: Option<FailureSet>,
    ) -> Self {
        Self {
            routes,
            widths,
            is_first_fit: method == Method::FirstFit,
            triggers,
            running: 0..routes.len(),
            hops: routes.iter().map(|_| Vec::new()).collect(),
        }
    }

    /// Drops all routes but this one.
    pub(super) fn only(self, route: usize) -> Self {
        Self { running: route..route + 1, ..self }
    }

    pub(super) fn best(&mut self, state: &NetworkState) -> Choice {
        best(self, state)
    }

    /// Takes the best choice that `light` accepts, unless its new fibres would cost over `budget`.
    ///
    /// If a choice is blocked along its whole route, its core on the hop to blame is ruled out, and
    /// it is ranked anew.
    pub fn place<'s>(
        mut self,
        state: &mut NetworkState<'s>,
        budget: Outlay,
        light: impl Fn(&mut NetworkState<'s>, Placement) -> Result<(), Blocked>,
    ) -> Option<()> {
        // The first choice is seldom blocked, so it goes before the others are ranked.
        let best = Some(self.best(state)).filter(|best| best.price <= budget)?;
        let mut placement = Placement::default();
        self.describe(state, best, &mut placement);
        if light(state, std::mem::take(&mut placement)).is_ok() {
            return Some(());
        }
        let mut queue = BinaryHeap::from_iter(self.choices(state, budget).into_iter().map(Reverse));
        while let Some(mut next) = queue.peek_mut().filter(|next| next.0.price <= budget) {
            self.describe(state, next.0, &mut placement);
            // Most choices here fail by their own crosstalk, which is quick to find out.
            let tried = bears_own_crosstalk(state, &placement)
                .and_then(|()| light(state, placement.clone()));
            let Err(Blocked::Crosstalk(hop) | Blocked::Taken(hop)) = tried else { return Some(()) };
            match self.rule_out(state, next.0, hop) {
                Some(choice) => next.0 = choice,
                None => _ = PeekMut::pop(next),
            }
        }
        None
    }

    /// Every window of every route that keeps within the budget.
    fn choices(&mut self, state: &NetworkState, budget: Outlay) -> Vec<Choice> {
        let mut choices = Vec::with_capacity(self.running.len() * state.slots());
        let mut sums = Sums::default();
        for route in self.running.clone() {
            sums.reset(self.windows(state, route));
            for place in 0..self.routes[route].len() {
                let hop = self.of_hop(state, route, place);
                sums.add(hop, state);
                hop.remember_cores();
            }
            for (first_slot, (&price, &cost)) in sums.prices.iter().zip(&sums.costs).enumerate() {
                if price <= budget {
                    choices.push(Choice { price, cost: self.counted(cost), route, first_slot });
                }
            }
        }
        choices
    }

    /// Makes `placement` that of a choice, and reuses its memory.
    fn describe(
        &mut self,
        state: &NetworkState,
        Choice { route, first_slot, .. }: Choice,
        placement: &mut Placement,
    ) {
        placement.route.clone_from(&self.routes[route]);
        (placement.first_slot, placement.width) = (first_slot, self.widths[route]);
        placement.cores.clear();
        placement.cores.extend(self.hops[route].iter_mut().map(|hop| hop.core(state, first_slot)));
    }

    /// Puts the next core in the place of a choice's on one hop, unless that takes a new fibre already.
    fn rule_out(
        &mut self,
        state: &NetworkState,
        Choice { route, first_slot, .. }: Choice,
        hop: usize,
    ) -> Option<Choice> {
        self.hops[route][hop].rule_out(state, first_slot)?;
        let asked = self.hops[route].iter().map(|hop| hop.asks(first_slot));
        let (price, cost) = asked.fold((0, 0), |sum, (price, cost)| (sum.0 + price, sum.1 + cost));
        Some(Choice { price, cost: self.counted(cost), route, first_slot })
    }

    fn windows(&self, state: &NetworkState, route: usize) -> usize {
        state.slots() + 1 - self.widths[route]
    }

    /// First fit takes no heed of costs.
    fn counted(&self, cost: u64) -> u64 {
        if self.is_first_fit { 0 } else { cost }
    }

    /// The quotes of one hop. The earlier hops of its route must have been quoted.
    #[inline(always)]
    fn of_hop(&mut self, state: &NetworkState, route: usize, place: usize) -> &mut HopQuotes {
        if self.hops[route].len() == place {
            let (hops, width, triggers) = (&self.routes[route], self.widths[route], &self.triggers);
            let quotes = match self.on_another_route(state, hops[place], width) {
                Some(quotes) => quotes.clone(),
                None => {
                    let offers = state.offers(hops, place, width, triggers.as_ref());
                    HopQuotes::new(state, hops[place], offers, width, triggers.is_some())
                }
            };
            self.hops[route].push(quotes);
        }
        &mut self.hops[route][place]
    }

    /// A shared backup's quotes for a hop, if another route has them. They are dear to work out, and only
    /// the crosstalk limit makes them depend on the route.
    #[inline(always)]
    fn on_another_route(&self, state: &NetworkState, hop: Hop, width: usize) -> Option<&HopQuotes> {
        (self.triggers.is_some() && state.margins().is_none()).then_some(())?;
        let alike = (0..self.routes.len()).filter(|&route| self.widths[route] == width);
        let mut quoted = alike.flat_map(|route| self.routes[route].iter().zip(&self.hops[route]));
        quoted.find(|&(&other, _)| other == hop).map(|(_, quotes)| quotes)
    }

    /// The cheapest choice in the used cores, if it costs less than entering any other core. That
    /// holds for most lightpaths, and narrow lanes then suffice.
    #[inline(always)]
    fn best_in_used_cores(&mut self, state: &NetworkState) -> Option<Choice> {
        let mut best = Choice { price: 0, cost: ENTER_UNUSED.into(), route: 0, first_slot: 0 };
        let mut sums = table(state.slots());
        let mut exposures = padded_table(state.slots());
        'routes: for route in self.running.clone() {
            let hops = &self.routes[route];
            let entries = u64::from(ENTER_USED) * hops.len() as u64;
            let cost = |exposure: u32| u64::from(CROSSTALK_UNIT) * u64::from(exposure) + entries;
            let mut lowest = 0;
            sums.fill([0; BLOCK]);
            for (place, hop) in hops.iter().enumerate() {
                if cost(lowest) >= best.cost {
                    continue 'routes;
                }
                let link = state.link(hop.link());
                self.of_hop(state, route, place).find_exposures(link, false, &mut exposures);
                lowest = add_and_least(&mut sums, &exposures);
            }
            if cost(lowest) < best.cost {
                best = Choice {
                    cost: cost(lowest),
                    route,
                    first_slot: position(&sums, lowest),
                    ..best
                };
            }
        }
        (best.cost < ENTER_UNUSED.into()).then_some(best)
    }

    #[inline(always)]
    fn best_in_any_cores(&mut self, state: &NetworkState) -> Choice {
        let mut best = Choice { price: Outlay::MAX, cost: 0, route: 0, first_slot: 0 };
        let mut sums = Sums::default();
        'routes: for route in self.running.clone() {
            let hops = self.routes[route].len();
            sums.reset(self.windows(state, route));
            let (mut price, mut cost) = (0, 0);
            for place in 0..hops {
                let at_least = cost + u64::from(ENTER_USED) * (hops - place) as u64;
                if (price, self.counted(at_least)) >= (best.price, best.cost) {
                    continue 'routes;
                }
                sums.add(self.of_hop(state, route, place), state);
                (price, cost) = sums.least();
            }
            let cost = self.counted(cost);
            let is_least =
                |(&its_price, &its_cost)| (its_price, self.counted(its_cost)) == (price, cost);
            let first_slot = sums.prices.iter().zip(&sums.costs).position(is_least).unwrap_or(0);
            best = best.min(Choice { price, cost, route, first_slot });
        }
        best
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn best(quotes: &mut Quotes, state: &NetworkState) -> Choice {
    if !quotes.is_first_fit
        && quotes.triggers.is_none()
        && let Some(choice) = quotes.best_in_used_cores(state)
    {
        return choice;
    }
    quotes.best_in_any_cores(state)
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn bears_own_crosstalk(state: &NetworkState, placement: &Placement) -> Result<(), Blocked> {
    state.bears_own_crosstalk(placement)
}

/// The prices and costs of each window of a route, summed over its hops so far.
#[derive(Default)]
struct Sums {
    prices: Vec<Outlay>,
    costs: Vec<u64>,
}

impl Sums {
    #[inline(always)]
    fn reset(&mut self, windows: usize) {
        for sums in [&mut self.prices, &mut self.costs] {
            sums.clear();
            sums.resize(windows, 0);
        }
    }

    #[inline(always)]
    fn add(&mut self, hop: &mut HopQuotes, state: &NetworkState) {
        hop.work_out(state);
        hop.add_to(&mut self.prices, &mut self.costs);
    }

    /// The least price, and the least cost at that price.
    #[inline(always)]
    fn least(&self) -> (Outlay, u64) {
        let price = self.prices.iter().copied().fold(Outlay::MAX, Outlay::min);
        let cost_at_price = |(&own, &cost)| if own == price { cost } else { u64::MAX };
        (price, self.prices.iter().zip(&self.costs).map(cost_at_price).fold(u64::MAX, u64::min))
    }
}
