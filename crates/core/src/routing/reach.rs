//! How far apart two nodes are, and which demands no format can serve.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Router;
use crate::model::{
    Catalogue, Demand, Impairment, Length, Network, NodeId, Optics, Question, Refusal, Route,
    Rules, Size,
};

const MOST_NAMED: usize = 5;

/// What lies between two nodes, be the ducts open or not.
pub(crate) struct Survey {
    pub shortest: Length,
    /// No route has less impairment.
    pub least_impairment: Impairment,
    /// The least impaired route or, if that strays too far, the shortest.
    pub route: Route,
}

/// Surveys pairs of nodes. It is quickest when asked for one target after another.
pub(crate) struct Surveyor<'a> {
    network: &'a Network,
    rules: &'a Rules,
    optics: &'a Optics,
    by_length: Router,
    by_noise: Option<Router>,
}

impl<'a> Surveyor<'a> {
    pub fn new(Question { network, rules, .. }: &'a Question, optics: &'a Optics) -> Self {
        let by_noise =
            optics.is_by_noise().then(|| Router::by_impairment(network, optics, |_| true));
        Self { network, rules, optics, by_length: Router::new(network), by_noise }
    }

    /// Surveys two nodes, which must be connected.
    pub fn survey(&mut self, source: NodeId, target: NodeId) -> Survey {
        let route = self.by_length.shortest(source, target, 1).concat();
        let shortest = self.network.length(&route);
        let Some(by_noise) = &mut self.by_noise else {
            return Survey { shortest, least_impairment: shortest.metres(), route };
        };
        let least_noisy = by_noise.shortest(source, target, 1).concat();
        Survey {
            shortest,
            least_impairment: self.optics.of_route(&least_noisy),
            route: if self.network.length(&least_noisy) <= self.rules.longest_working(shortest) {
                least_noisy
            } else {
                route
            },
        }
    }
}

/// The demands within reach and those beyond, each in the order given.
pub(crate) struct Sifted {
    pub served: Vec<Demand>,
    pub unserved: Vec<Demand>,
}

/// Sets apart the checked demands that are out of reach, if the rules allow any such.
pub(crate) fn sift(question: &Question, demands: Vec<Demand>) -> Result<Sifted, Refusal> {
    let Question { network, catalogue, rules, .. } = question;
    if !rules.in_gbps() {
        return Ok(Sifted { served: demands, unserved: Vec::new() });
    }
    let optics = Optics::new(network, catalogue, rules);
    let mut surveyor = Surveyor::new(question, &optics);
    let mut by_target = BTreeMap::new();
    for demand in &demands {
        by_target.insert((demand.target, demand.source), (Length::default(), 0));
    }
    for (&(target, source), found) in &mut by_target {
        let survey = surveyor.survey(source, target);
        *found = (survey.shortest, optics.of_route(&survey.route));
    }
    let length = |demand: &Demand| by_target[&(demand.target, demand.source)].0;
    let impairment = |demand: &Demand| by_target[&(demand.target, demand.source)].1;
    let format = |demand: &Demand| optics.formats(impairment(demand)).next();
    let (served, unserved): (Vec<_>, Vec<_>) =
        demands.into_iter().partition(|demand| format(demand).is_some());
    for demand in &served {
        if let Size::Rate(rate) = demand.size
            && let Some(needed) = optics.slots_held(rate.mbps(), impairment(demand))
            && needed > rules.slots.into()
            && let Some(format) = format(demand)
        {
            return Err(Refusal::RateTooHigh {
                demand: demand.label(network),
                rate,
                format: catalogue.formats[format].name.clone(),
                needed,
                slots: rules.slots,
            });
        }
    }
    // A kept plan serves some demands, even if none can be added.
    let has_rest = !served.is_empty() || question.kept.is_some();
    if unserved.is_empty() || rules.skip_unreachable && has_rest {
        return Ok(Sifted { served, unserved });
    }
    let count = unserved.len();
    let named = name_longest(network, unserved, length);
    if optics.is_by_noise() {
        let (has_launch, has_margin) = (catalogue.line.launch.is_some(), rules.margin > 0.0);
        let has_long_spans = catalogue.line.span_km > Catalogue::default().line.span_km;
        return Err(Refusal::TooNoisy {
            count,
            named,
            has_rest,
            has_launch,
            has_margin,
            has_long_spans,
        });
    }
    let reach = catalogue.formats.iter().map(|format| format.reach_km).fold(0.0, f64::max);
    Err(Refusal::OutOfReach { count, named, reach, has_rest })
}

fn name_longest(
    network: &Network,
    mut demands: Vec<Demand>,
    length: impl Fn(&Demand) -> Length,
) -> String {
    demands.sort_by_key(|demand| (Reverse(length(demand)), demand.source, demand.target));
    demands.dedup_by_key(|demand| (demand.source, demand.target));
    let name = |demand: &Demand| {
        let km = length(demand).metres().div_ceil(1000);
        format!("{} ({}, {km} km)", demand.label(network), demand.size)
    };
    let mut names = Vec::from_iter(demands.iter().take(MOST_NAMED).map(name));
    if demands.len() > MOST_NAMED {
        names.push(format!("{} more pairs", demands.len() - MOST_NAMED));
    }
    names.join(", ")
}
