//! What each single failure does.

use std::collections::BTreeSet;

use crate::model::{Failure, FailureId, FailureSet, Failures, LinkId, Obstacle, Plan};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impact {
    pub failure: Failure,
    /// The links that the failure takes down.
    pub links: Vec<LinkId>,
    /// The places of the services that go dark, and of those that move to a backup.
    pub lost: Vec<usize>,
    pub moved: Vec<usize>,
    /// The shares of the traffic that is lost, and that moves.
    pub lost_share: f64,
    pub moved_share: f64,
}

impl Plan {
    /// The impact of each link in the network's order, then each risk group and, if they can fail, each node.
    pub fn impacts(&self) -> Vec<Impact> {
        let failures = self.failures();
        let harmless = |(failure, id): (&Failure, FailureId)| Impact {
            failure: failure.clone(),
            links: failures.links(id).to_vec(),
            lost: Vec::new(),
            moved: Vec::new(),
            lost_share: 0.0,
            moved_share: 0.0,
        };
        let mut impacts = Vec::from_iter(failures.all.iter().zip(0..).map(harmless));
        for (place, breaking) in self.breaks(&failures) {
            for failure in breaking.iter() {
                let Impact { lost, moved, .. } = &mut impacts[failure as usize];
                if self.services[place].backup.is_some() { moved } else { lost }.push(place);
            }
        }
        let asked = self.traffic_asked();
        for impact in &mut impacts {
            let share = |places: &[usize]| {
                places.iter().map(|&place| self.size(place)).sum::<u64>() as f64 / asked
            };
            impact.lost_share = share(&impact.lost);
            impact.moved_share = share(&impact.moved);
        }
        impacts
    }

    /// The failure that loses most, and its share; none if no failure loses anything. Among equals it
    /// is the first, or the first that stands in the way of a backup.
    pub(super) fn worst_cut(&self, unprotected: &[(usize, Obstacle)]) -> Option<(Failure, f64)> {
        let failures = self.failures();
        let mut losses = vec![0; failures.all.len()];
        for (place, breaking) in
            self.breaks(&failures).filter(|&(place, _)| self.services[place].backup.is_none())
        {
            breaking.iter().for_each(|failure| losses[failure as usize] += self.size(place));
        }
        let culprits =
            BTreeSet::from_iter(unprotected.iter().filter_map(|(_, obstacle)| obstacle.culprit()));
        let gravity = |(failure, lost): &(Failure, u64)| (*lost, culprits.contains(failure));
        let (failure, lost) = failures.all.into_iter().zip(losses).rev().max_by_key(gravity)?;
        (lost > 0).then(|| (failure, lost as f64 / self.traffic_asked()))
    }

    /// The place of each demand's service, with the failures that break its working path.
    fn breaks(&self, failures: &Failures) -> impl Iterator<Item = (usize, FailureSet)> {
        let served = self.services.iter().enumerate().filter(|(_, service)| service.is_asked());
        let mut route = Vec::new();
        served.map(move |(place, service)| {
            route.clear();
            route.extend(service.working.cores().map(|at| at.hop));
            (place, failures.breaking(&route))
        })
    }

    fn size(&self, service: usize) -> u64 {
        self.services[service].demand.size.amount().into()
    }

    fn traffic_asked(&self) -> f64 {
        self.demands().map(|demand| u64::from(demand.size.amount())).sum::<u64>().max(1) as f64
    }
}
