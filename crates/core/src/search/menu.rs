//! The routes that a step may use: the cheapest over the links that have cores.

use super::meter::Meter;
use crate::problem::Connection;
use crate::routes::{Route, Router};
use crate::{Hop, Problem};

/// The toll of an average hop.
pub(super) const TOLL: u32 = 64;

pub(super) struct Offer {
    pub route: Route,
    /// Its place in the pair's list of routes, which sets the width of a bit rate.
    pub place: usize,
    /// How much more it takes of scarce links than the cheapest route does.
    pub toll: u32,
}

/// For each pair of nodes, the cheapest offer first.
pub(super) struct Menu(Vec<Vec<Offer>>);

impl Menu {
    /// `tolls` has an entry for each hop, and none if it is closed. No offer costs over
    /// `detour` average hops more than the cheapest. Fails if a pair has no route.
    pub fn new(
        problem: &Problem,
        tolls: &[Option<u32>],
        detour: f64,
        meter: &mut Meter,
    ) -> Option<Self> {
        let network = &problem.scenario.network;
        let mut router = Router::by_length(network, |hop| tolls[hop.index()].map(u64::from));
        let toll_of =
            |route: &[Hop]| route.iter().map(|hop| tolls[hop.index()]).sum::<Option<u32>>();
        let mut pairs = Vec::from_iter(&problem.connections);
        // A route that fits the largest connection of a pair fits all.
        pairs.sort_by_key(|connection| (connection.pair, u32::MAX - connection.size));
        pairs.dedup_by_key(|connection| connection.pair);
        // Many pairs balance the load with fewer choices each.
        let count = (10_000 / pairs.len()).clamp(3, 8);
        let offers = |connection: &Connection| {
            let routes = match problem.confined_to(connection) {
                Some(routes) => routes.to_vec(),
                None => router.shortest(connection.source, connection.target, count),
            };
            meter.spend(350 * routes.iter().map(Vec::len).sum::<usize>())?;
            let offer = |(place, route): (usize, Route)| {
                let toll = u64::from(toll_of(&route)?)
                    * problem.width_on(connection, place)? as u64
                    / connection.width as u64;
                Some(Offer { toll: toll.min(1 << 24) as u32, route, place })
            };
            let mut offers = Vec::from_iter(routes.into_iter().enumerate().filter_map(offer));
            offers.sort_by_key(|offer| offer.toll);
            let cheapest = offers.first()?.toll;
            offers.iter_mut().for_each(|offer| offer.toll -= cheapest);
            offers.retain(|offer| offer.toll <= (detour * f64::from(TOLL)) as u32);
            Some(offers)
        };
        pairs.into_iter().map(offers).collect::<Option<_>>().map(Self)
    }

    #[inline]
    pub fn offers(&self, connection: &Connection) -> &[Offer] {
        &self.0[connection.pair]
    }
}

impl Offer {
    #[inline]
    pub fn width(&self, problem: &Problem, connection: &Connection) -> usize {
        problem.width_on(connection, self.place).unwrap_or(connection.width)
    }
}
