//! Picks a demand's route and window, costing all the windows of a link at once.

use multiversion::multiversion;
use num_traits::{Bounded, Zero};

use super::links::Links;
use super::shortcut::Shortcut;
use crate::model::{Hop, Method, Outlay, Route};
use crate::solve::Problem;
use crate::solve::greedy::rule::Choice;
use crate::solve::greedy::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::state::lanes::{
    BLOCK, Block, Lane, Windows, all_ones_if, blocks_of, close_around, holds, least, map2,
    padded_table, position, table,
};

/// Scratch tables, each with an entry for every window. The largest number means "no core".
pub(super) struct Tables<L: Lane> {
    slots: usize,
    first_fit: bool,
    shortcut: Shortcut<L>,
    /// The price of every fibre, if they all have one.
    flat_price: Option<Outlay>,
    /// On one link: the least crosstalk in a core that is in use, and in one that is not.
    used: Vec<Block<L>>,
    unused: Vec<Block<L>>,
    /// Along one route: new fibres, and the whole cost.
    new_fibres: Vec<Block<L>>,
    cost: Vec<Block<L::Wide>>,
    /// The price of the new fibres, where fibres differ in price.
    prices: Vec<Outlay>,
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub(super) fn choose<L: Lane>(
    tables: &mut Tables<L>,
    links: &Links<L>,
    routes: &[Route],
    widths: &[usize],
) -> Choice {
    if !tables.first_fit
        && let Some(choice) = tables.shortcut.choose(links, routes, widths)
    {
        return choice;
    }
    tables.among_all_cores(links, routes, widths)
}

impl<L: Lane> Tables<L> {
    pub fn new(problem: &Problem) -> Self {
        let slots = problem.slots();
        Self {
            slots,
            first_fit: problem.project.solver.method == Method::FirstFit,
            flat_price: problem.tariff.is_flat().then(|| problem.tariff.copies().into()),
            prices: Vec::new(),
            used: padded_table(slots),
            unused: padded_table(slots),
            shortcut: Shortcut::new(slots),
            new_fibres: table(slots),
            cost: table(slots),
        }
    }

    /// The whole rule: the least price of new fibres, then the first or the cheapest.
    #[inline(always)]
    fn among_all_cores(&mut self, links: &Links<L>, routes: &[Route], widths: &[usize]) -> Choice {
        let mut best = Choice { price: Outlay::MAX, cost: 0, route: 0, first_slot: 0 };
        let mut to_beat = L::Wide::max_value();
        for (index, (route, &width)) in routes.iter().zip(widths).enumerate() {
            let windows = 0..self.slots + 1 - width;
            // The windows of the least price have this mark in `new_fibres`.
            let (price, mark) = match self.flat_price {
                Some(each) => {
                    let fewest = self.count_new_fibres(links, route, &windows, width);
                    (each * fewest.into(), fewest)
                }
                None => (self.price_new_fibres(links, route, &windows, width), L::zero()),
            };
            if price < best.price {
                to_beat = L::Wide::max_value();
                best = Choice {
                    price,
                    cost: 0,
                    route: index,
                    first_slot: position(&self.new_fibres, mark),
                };
            }
            if self.first_fit {
                if best.price == 0 {
                    break;
                }
            } else if price == best.price
                && let Some((cost, first_slot)) =
                    self.cheapest_window(links, route, width, mark, to_beat)
            {
                best = Choice { price, cost: cost.into(), route: index, first_slot };
                to_beat = cost;
            }
        }
        best
    }

    /// Returns the least price of new fibres, and sets `new_fibres` to 0 just for the windows that have it.
    #[inline(always)]
    fn price_new_fibres(
        &mut self,
        links: &Links<L>,
        route: &[Hop],
        windows: &Windows,
        width: usize,
    ) -> Outlay {
        self.prices.clear();
        self.prices.resize(windows.end, 0);
        for &hop in route.iter().filter(|&&hop| !links.channel(hop).has_unused()) {
            links.channel(hop).offer_used(windows, width, &mut self.used);
            let price = links.next_price(hop);
            for (sum, &link) in self.prices.iter_mut().zip(self.used.as_flattened()) {
                *sum += price & all_ones_if::<Outlay>(link == L::max_value());
            }
        }
        let lowest = self.prices.iter().copied().fold(Outlay::MAX, Outlay::min);
        let (within, beyond) = self.new_fibres.as_flattened_mut().split_at_mut(windows.end);
        for (mark, &price) in within.iter_mut().zip(&self.prices) {
            *mark = all_ones_if(price != lowest);
        }
        beyond.fill(L::max_value());
        lowest
    }

    /// Fills `new_fibres` and returns its least entry.
    #[inline(always)]
    fn count_new_fibres(
        &mut self,
        links: &Links<L>,
        route: &[Hop],
        windows: &Windows,
        width: usize,
    ) -> L {
        let blocks = blocks_of(windows);
        let (within, beyond) = self.new_fibres.as_flattened_mut().split_at_mut(windows.end);
        within.fill(L::zero());
        beyond.fill(L::max_value());
        for channel in
            route.iter().map(|&hop| links.channel(hop)).filter(|channel| !channel.has_unused())
        {
            channel.offer_used(windows, width, &mut self.used);
            for (count, link) in self.new_fibres.iter_mut().zip(&self.used[blocks.clone()]) {
                *count = map2(*count, *link, |count, link| {
                    count.saturating_add(L::of(usize::from(link == L::max_value())))
                });
            }
        }
        least(&self.new_fibres[blocks])
    }

    /// The cheapest of the windows whose entry in `new_fibres` is `fewest`, if it costs less than `to_beat`.
    #[inline(always)]
    fn cheapest_window(
        &mut self,
        links: &Links<L>,
        route: &[Hop],
        width: usize,
        fewest: L,
        to_beat: L::Wide,
    ) -> Option<(L::Wide, usize)> {
        let wide = <L::Wide as From<u32>>::from;
        let hundredths = |crosstalk: L, entry| {
            <L::Wide as From<L>>::from(crosstalk) * wide(CROSSTALK_UNIT) + wide(entry)
        };
        let full_links =
            route.iter().filter(|&&hop| !links.channel(hop).gaps.any_fits(width)).count();
        if wide(ENTER_UNUSED) * wide(full_links as u32) >= to_beat {
            return None;
        }
        let last = self.new_fibres.iter().rposition(|block| holds(block, fewest))?;
        let windows =
            position(&self.new_fibres, fewest)..((last + 1) * BLOCK).min(self.slots + 1 - width);
        let blocks = blocks_of(&windows);
        self.cost[blocks.clone()].fill([L::Wide::zero(); BLOCK]);
        for channel in route.iter().map(|&hop| links.channel(hop)) {
            channel.offer_used(&windows, width, &mut self.used);
            channel.offer_unused(&windows, width, &mut self.unused);
            close_around(&mut self.unused, &windows);
            let link = self.used[blocks.clone()].iter().zip(&self.unused[blocks.clone()]);
            for (cost, (used, unused)) in self.cost[blocks.clone()].iter_mut().zip(link) {
                let none = [L::Wide::max_value(); BLOCK];
                let priced = |crosstalk: &Block<L>, entry| {
                    map2(none, *crosstalk, |_, crosstalk| {
                        hundredths(crosstalk, entry) | all_ones_if(crosstalk == L::max_value())
                    })
                };
                let cheapest =
                    map2(priced(used, ENTER_USED), priced(unused, ENTER_UNUSED), Ord::min);
                *cost = map2(*cost, cheapest, |cost, cheapest| {
                    cost + if cheapest == L::Wide::max_value() {
                        wide(ENTER_UNUSED)
                    } else {
                        cheapest
                    }
                });
            }
        }
        for (cost, count) in
            self.cost[blocks.clone()].iter_mut().zip(&self.new_fibres[blocks.clone()])
        {
            *cost = map2(*cost, *count, |cost, count| cost | all_ones_if(count != fewest));
        }
        let lowest = least(&self.cost[blocks.clone()]);
        (lowest < to_beat)
            .then(|| (lowest, blocks.start * BLOCK + position(&self.cost[blocks], lowest)))
    }
}
