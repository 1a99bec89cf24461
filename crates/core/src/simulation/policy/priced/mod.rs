//! Our own policy, which takes the window that uses up the least spectrum, at each hop's price.
//! docs/traffic.md has the formula.

mod crowding;
mod prices;
mod waste;

use multiversion::multiversion;

use self::crowding::Crowding;
use self::prices::Prices;
use self::waste::Waste;
use super::{Attempt, Placer};
use crate::model::{Hop, Method, Question, RouteOrder};
use crate::state::lanes::{
    BLOCK, Block, add_and_least, all_ones_if, counting_from, map2, padded_table, position, table,
};
use crate::state::{NetworkState, Offer, Placement};

const LEAST_ROUTES: usize = 20;
/// Spectrum is counted in whole parts, this many to a slot.
const SLOT: f64 = 32.0;
/// Over the whole band, a window grows dearer by this share of its width.
const SLOPE: f64 = 0.35;
/// What each hop costs, in mean widths.
const TOLL: f64 = 0.2;
/// A route is given up unless it would win if each remaining hop cost this multiple of its width
/// and toll: without the cost of [`Crowding`], and with it.
const HOPE: [f64; 2] = [1.1, 1.4];
/// The most spectrum that a hop charges for, so that no product overflows.
const MOST_SPECTRUM: u32 = 1 << 21;

pub(super) struct Priced {
    prices: Prices,
    waste: Waste,
    /// Crowding counts only in ordinary fibre, as a lightpath that can change its core gains nothing by it.
    crowding: Option<Crowding>,
    /// The total width of the lightpaths that were lit, and their count.
    total_width: f64,
    lightpaths: f64,
    /// The routes that are yet to be tried, each with the cost that it can hope for.
    prospects: Vec<(u64, usize)>,
    /// The offers of one hop. The list is kept so that no hop allocates.
    offers: Vec<Offer>,
    /// For each window, the spectrum that it takes on any hop, apart from waste and misfit.
    base_costs: Vec<Block<u32>>,
    /// The cost of each window: along one route, and on one hop.
    sums: Vec<Block<u32>>,
    costs: Vec<Block<u32>>,
}

impl Placer for Priced {
    fn new(question: &Question, state: &NetworkState) -> Self {
        Self {
            prices: Prices::new(question),
            waste: Waste::new(state),
            crowding: (question.catalogue.fibre.cores == 1).then(|| Crowding::new(question, state)),
            total_width: 0.0,
            lightpaths: 0.0,
            prospects: Vec::new(),
            offers: Vec::new(),
            base_costs: table(state.slots()),
            sums: table(state.slots()),
            costs: padded_table(state.slots()),
        }
    }

    fn routes((count, _): (usize, RouteOrder)) -> (usize, RouteOrder) {
        (count.max(LEAST_ROUTES), RouteOrder::Hops)
    }

    fn place(&mut self, attempt: &mut Attempt) -> Option<()> {
        self.prices.update(attempt.state());
        let mean_width = (self.total_width + attempt.widths[0] as f64) / (self.lightpaths + 1.0);
        self.waste.set_mean_width(mean_width);
        let (route, first_slot) = cheapest(self, attempt, mean_width)?;
        let lit = attempt.light(route, first_slot, |link, core, direction, window| {
            self.waste.of_window(link, core, direction, window).into()
        });
        // Crosstalk is priced link by link, so the whole route may still have too much.
        lit.or_else(|| attempt.light_by(Method::LeastCost))
    }

    fn lit(&mut self, placement: &Placement) {
        self.total_width += placement.width as f64;
        self.lightpaths += 1.0;
        self.count(placement, 1);
    }

    fn released(&mut self, placement: &Placement) {
        self.count(placement, 1_u32.wrapping_neg());
    }
}

/// The route and the first slot of the cheapest window.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn cheapest(priced: &mut Priced, attempt: &Attempt, mean_width: f64) -> Option<(usize, usize)> {
    let Attempt { routes, widths, .. } = *attempt;
    let state = attempt.state();
    let toll = TOLL * mean_width;
    // For one unit of price: what any window of a hop costs, and what a good one does.
    let fixed = |width: usize| (SLOT * (width as f64 + toll)) as u32;
    let hope = HOPE[usize::from(priced.crowding.is_some())];
    let hope = |width: usize| (hope * f64::from(fixed(width))) as u64;
    priced.prospects.clear();
    for (route, (hops, &width)) in routes.iter().zip(widths).enumerate() {
        let price: u64 = hops.iter().map(|&hop| u64::from(priced.prices.of(hop))).sum();
        priced.prospects.push((price * hope(width), route));
    }
    let mut best = (u64::from(u32::MAX), None);
    let mut measured_width = None;
    'routes: while let Some((mut ahead, route)) = take_least(&mut priced.prospects)
        && ahead < best.0
    {
        let (hops, width) = (&routes[route], widths[route]);
        if measured_width.replace(width) != Some(width) {
            // `Waste` is never negative, and so holds a part of the fixed cost.
            let rest = fixed(width).saturating_sub(priced.waste.offset());
            priced.fill_base_costs(state, width, rest);
        }
        let mut lowest = 0;
        priced.sums.fill([0; BLOCK]);
        for (place, &hop) in hops.iter().enumerate() {
            priced.offers.clear();
            state.add_offers(hops, place, width, None, &mut priced.offers);
            let (link, direction) = (state.link(hop.link()), state.direction(hop));
            priced.waste.fill(link, direction, &priced.offers, width, &mut priced.costs);
            priced.charge(state, hop, width);
            lowest = add_and_least(&mut priced.sums, &priced.costs);
            ahead -= u64::from(priced.prices.of(hop)) * hope(width);
            if u64::from(lowest) + ahead >= best.0 {
                continue 'routes;
            }
        }
        best = (lowest.into(), Some((route, position(&priced.sums, lowest))));
    }
    best.1
}

#[inline(always)]
fn take_least(prospects: &mut Vec<(u64, usize)>) -> Option<(u64, usize)> {
    let place = (0..prospects.len()).min_by_key(|&place| prospects[place].0)?;
    Some(prospects.swap_remove(place))
}

impl Priced {
    /// Counts a lightpath, multiplied by `times`. A wrapping -1 removes it.
    fn count(&mut self, placement: &Placement, times: u32) {
        self.prices.notice(&placement.route);
        if let Some(crowding) = &mut self.crowding {
            crowding.add(placement, times);
        }
    }

    /// Fills `base_costs` for one width. `rest` is the part of the fixed cost that the waste does not hold.
    #[inline(always)]
    fn fill_base_costs(&mut self, state: &NetworkState, width: usize, rest: u32) {
        // The slope's binary places.
        const FINE: u32 = 10;
        let slope = (SLOT * SLOPE * (width << FINE) as f64 / state.slots() as f64) as u32;
        let mut rises = map2(counting_from(0), [slope; BLOCK], u32::wrapping_mul);
        for base_costs in &mut self.base_costs {
            *base_costs = map2(rises, [rest; BLOCK], |rise, rest| rest + (rise >> FINE));
            rises = map2(rises, [slope.wrapping_mul(BLOCK as u32); BLOCK], u32::wrapping_add);
        }
    }

    /// Turns the waste in `costs` into all that a hop charges for each window.
    #[inline(always)]
    fn charge(&mut self, state: &NetworkState, hop: Hop, width: usize) {
        let price = self.prices.of(hop);
        let misfits = self.crowding.as_ref().map(|crowding| crowding.misfits(hop, width));
        let blocks = (state.slots() + 1 - width).div_ceil(BLOCK);
        for (block, (costs, &base)) in
            self.costs[..blocks].iter_mut().zip(&self.base_costs).enumerate()
        {
            let base = match &misfits {
                Some(misfits) => map2(base, misfits(block * BLOCK), u32::wrapping_add),
                None => base,
            };
            *costs = map2(*costs, base, |waste, base| {
                waste.wrapping_add(base).min(MOST_SPECTRUM).wrapping_mul(price)
                    | all_ones_if::<u32>(waste == u32::MAX)
            });
        }
    }
}
