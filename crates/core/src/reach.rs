//! How wide a demand is on a route, and which demands no format can serve.

use std::collections::BTreeMap;

use crate::physics::GBPS;
use crate::routes::Router;
use crate::{Demand, Error, Hop, Metres, Network, Scenario, Settings, Slots};

const MOST_NAMED: usize = 5;

impl Network {
    pub fn metres(&self, route: impl IntoIterator<Item = Hop>) -> Metres {
        route.into_iter().map(|hop| self.links[hop.link()].metres).sum()
    }
}

impl Settings {
    /// The slots that carry a demand over so many metres, guard apart; none if no format reaches.
    pub(crate) fn slots_for(&self, size: u32, metres: Metres) -> Option<Slots> {
        let physics = &self.physics;
        if physics.in_gbps {
            Some(physics.modulations[physics.modulation_for(metres)?].slots(size))
        } else {
            Some(size)
        }
    }
}

/// Splits demands into those that can be served and those that cannot, if the settings allow any such.
pub(crate) fn sift(scenario: &Scenario, demands: Vec<Demand>) -> Result<[Vec<Demand>; 2], Error> {
    let Scenario { network, settings, .. } = scenario;
    if !settings.physics.in_gbps {
        return Ok([demands, Vec::new()]);
    }
    let (mut router, mut distances) = (
        Router::new(network),
        BTreeMap::from_iter(demands.iter().map(|demand| ((demand.target, demand.source), 0))),
    );
    for (&(target, source), metres) in &mut distances {
        *metres = network.metres(router.shortest(source, target, 1).concat());
    }
    let metres = |demand: &Demand| distances[&(demand.target, demand.source)];
    let (served, mut unserved): (Vec<_>, Vec<_>) = demands
        .into_iter()
        .partition(|demand| settings.slots_for(demand.size, metres(demand)).is_some());
    for demand in &served {
        let asked = settings
            .slots_for(demand.size, metres(demand))
            .unwrap_or(0)
            .saturating_add(settings.guard);
        if asked > settings.slots {
            return Err(Error::TooWide {
                from: network.name(demand.source).into(),
                to: network.name(demand.target).into(),
                asked,
                slots: settings.slots,
            });
        }
    }
    if unserved.is_empty() || (settings.physics.skip_unreachable && !served.is_empty()) {
        return Ok([served, unserved]);
    }
    let count = unserved.len();
    unserved.sort_by_key(|demand| (Metres::MAX - metres(demand), demand.source, demand.target));
    unserved.dedup_by_key(|demand| (demand.source, demand.target));
    let name = |demand: &Demand| {
        let (from, to, gbps) = (
            network.name(demand.source),
            network.name(demand.target),
            f64::from(demand.size) / f64::from(GBPS),
        );
        format!("{from} → {to} ({gbps} Gb/s, {} km)", metres(demand) as f64 / 1000.0)
    };
    let more =
        unserved.len().checked_sub(MOST_NAMED + 1).map(|more| format!("{} more pairs", more + 1));
    let named = Vec::from_iter(unserved.iter().take(MOST_NAMED).map(name).chain(more)).join(", ");
    let reach =
        settings.physics.modulations.iter().map(|format| format.reach_km).fold(0.0, f64::max);
    let cure = if served.is_empty() { "" } else { ", or plan the rest with --skip-unreachable" };
    Err(Error::OutOfReach { count, named, reach, cure })
}
