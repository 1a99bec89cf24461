//! How far apart two nodes are, and which demands no format can serve.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Router;
use crate::model::physics::gbps;
use crate::model::{
    Demand, Error, Impairment, Metres, Network, NodeId, Optics, Physics, Project, Refusal, Route,
    Rules, Scenario,
};

const MOST_NAMED: usize = 5;

/// What lies between two nodes, be the ducts open or not.
pub(crate) struct Survey {
    pub shortest: Metres,
    /// No route has less.
    pub least_impairment: Impairment,
    /// The least impaired route or, if that strays too far, the shortest.
    pub route: Route,
}

/// Quickest when asked for one target after another.
pub(crate) struct Surveyor<'a> {
    network: &'a Network,
    rules: &'a Rules,
    optics: &'a Optics,
    by_length: Router,
    by_noise: Option<Router>,
}

impl<'a> Surveyor<'a> {
    pub fn new(Project { scenario, rules, .. }: &'a Project, optics: &'a Optics) -> Self {
        let network = &scenario.network;
        let by_noise =
            optics.is_by_noise().then(|| Router::by_impairment(network, optics, |_| true));
        Self { network, rules, optics, by_length: Router::new(network), by_noise }
    }

    /// The nodes must have a route.
    pub fn survey(&mut self, source: NodeId, target: NodeId) -> Survey {
        let metres = |route: &Route| self.network.metres(route.iter().copied());
        let route = self.by_length.shortest(source, target, 1).concat();
        let shortest = metres(&route);
        let Some(by_noise) = &mut self.by_noise else {
            return Survey { shortest, least_impairment: shortest, route };
        };
        let quietest = by_noise.shortest(source, target, 1).concat();
        Survey {
            shortest,
            least_impairment: self.optics.of_route(&quietest),
            route: if metres(&quietest) <= self.rules.longest_working(shortest) {
                quietest
            } else {
                route
            },
        }
    }
}

/// Both lists keep the order given.
pub(crate) struct Sifted {
    pub served: Vec<Demand>,
    pub unserved: Vec<Demand>,
}

/// Sets apart the checked demands that are out of reach, if the settings allow any such.
pub(crate) fn sift(project: &Project, demands: Vec<Demand>) -> Result<Sifted, Refusal> {
    let Scenario { network, settings, .. } = &project.scenario;
    let physics = &settings.physics;
    if !physics.in_gbps {
        return Ok(Sifted { served: demands, unserved: Vec::new() });
    }
    let optics = Optics::new(network, settings, &project.rules);
    let mut surveyor = Surveyor::new(project, &optics);
    let mut by_target = BTreeMap::new();
    for demand in &demands {
        by_target.insert((demand.target, demand.source), [0; 2]);
    }
    for (&(target, source), found) in &mut by_target {
        let survey = surveyor.survey(source, target);
        *found = [survey.shortest, optics.of_route(&survey.route)];
    }
    let metres = |demand: &Demand| by_target[&(demand.target, demand.source)][0];
    let impairment = |demand: &Demand| by_target[&(demand.target, demand.source)][1];
    let format = |demand: &Demand| optics.formats(impairment(demand)).next();
    let (served, unserved): (Vec<_>, Vec<_>) =
        demands.into_iter().partition(|demand| format(demand).is_some());
    for demand in &served {
        if let Some(needed) = optics.slots_held(demand.size, impairment(demand))
            && needed > settings.slots.into()
            && let Some(format) = format(demand)
        {
            return Err(Refusal::RateTooHigh {
                from: network.name(demand.source).into(),
                to: network.name(demand.target).into(),
                mbps: demand.size,
                format: physics.modulations[format].name.clone(),
                needed,
                slots: settings.slots,
            });
        }
    }
    let has_rest = !served.is_empty();
    if unserved.is_empty() || physics.skip_unreachable && has_rest {
        return Ok(Sifted { served, unserved });
    }
    let count = unserved.len();
    let named = name_longest(network, unserved, metres);
    if optics.is_by_noise() {
        let (has_launch, has_margin) = (project.rules.launch.is_some(), project.rules.margin > 0.0);
        let has_long_spans = physics.span_km > Physics::default().span_km;
        return Err(Refusal::TooNoisy {
            count,
            named,
            has_rest,
            has_launch,
            has_margin,
            has_long_spans,
        });
    }
    let reach = physics.modulations.iter().map(|format| format.reach_km).fold(0.0, f64::max);
    let cure = if has_rest { ", or plan the rest" } else { "" };
    Err(Error::OutOfReach { count, named, reach, cure }.into())
}

fn name_longest(
    network: &Network,
    mut demands: Vec<Demand>,
    metres: impl Fn(&Demand) -> Metres,
) -> String {
    demands.sort_by_key(|demand| (Reverse(metres(demand)), demand.source, demand.target));
    demands.dedup_by_key(|demand| (demand.source, demand.target));
    let name = |demand: &Demand| {
        let [from, to] = [demand.source, demand.target].map(|node| network.name(node));
        let km = metres(demand).div_ceil(1000);
        format!("{from} → {to} ({} Gb/s, {km} km)", gbps(demand.size))
    };
    let mut names = Vec::from_iter(demands.iter().take(MOST_NAMED).map(name));
    if demands.len() > MOST_NAMED {
        names.push(format!("{} more pairs", demands.len() - MOST_NAMED));
    }
    names.join(", ")
}
